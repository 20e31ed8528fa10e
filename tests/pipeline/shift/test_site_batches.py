"""A site's own batches."""

import pytest

from pickwave import InfeasibleError, InputError
from tests.shift.support import order, plan_of, timetable, wave_of

# Each batch pairs a near order with a far one, where file order pairs like with like.
WAVE = wave_of(
    *(order("a", 1, batch="X"), order("b", 2, batch="Y")),
    *(order("c", 20, batch="X"), order("d", 21, batch="Y")),
    baskets=2,
)
OVERLOADED = wave_of(*(order(id, 1, batch="X") for id in "abc"), baskets=2)


def test_the_saving_is_against_the_sites_batches():
    plan = plan_of(WAVE)
    assert (plan.distance, plan.baseline.distance) == (23 * 60, 41 * 60)


def test_given_keeps_them_and_may_schedule_them():
    assert [route.orders for route in plan_of(WAVE, method="given").trolleys] == [
        ("a", "c"),
        ("b", "d"),
    ]
    assert {row[0] for row in timetable(plan_of(WAVE, method="given", pickers=2))} == {"ac", "bd"}


def test_given_batches_may_mix_urgencies_and_leave_orders_over():
    ranked = [order("a", 1, batch="X", rank=1), order("b", 1, batch="Y", rank=2)]
    wave = wave_of(*ranked, order("c", 1, batch="Y"), order("d", 1), baskets=2)
    plan = plan_of(wave, method="given")
    assert [route.orders for route in plan.trolleys] == [("b", "c"), ("a",), ("d",)]
    assert "In none of the site's batches" in plan.notes[0]


def test_an_overloaded_batch_is_named_when_it_is_only_the_baseline():
    assert "batch 'X' (baskets 3, limit 2)" in plan_of(OVERLOADED).notes[-1]


@pytest.mark.parametrize(
    ("wave", "options", "error", "cause"),
    [
        (OVERLOADED, {}, InfeasibleError, r"batch 'X' \(baskets 3, limit 2\)"),
        (WAVE, {"max_tour_time": 1230}, InfeasibleError, "batch 'Y' takes 1,260.0 s"),
        (WAVE, {"balance": "time"}, InputError, "given cannot be combined with balance"),
        (wave_of(order("a", 1)), {}, InputError, "--column batch=NAME"),
    ],
)
def test_given_batches_are_never_altered_to_fit(wave, options, error, cause):
    with pytest.raises(error, match=cause):
        plan_of(wave, method="given", **options)
