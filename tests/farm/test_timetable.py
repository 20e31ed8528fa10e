"""How the time before a deadline is shared, on a simulated farm whose clock the test turns."""

from collections import Counter

import pytest
from msgspec.structs import replace

from pickwave._farm.deadlines import make_timetable, share_time
from pickwave._farm.forecast import expected_ends
from pickwave_common.ledger.timetable import OpenWave

HOUR, TICK = 3600, 5
SIZES = [50, 100, 200, 500] * 4 + [1000] * 3 + [2000]


def queued(wave_id, orders=100, **fields):
    return OpenWave(id=wave_id, state="queued", orders=orders, submitted=0, **fields)


def simulate(waves, slots_at):
    """When each wave ends, and the slot-seconds that it gets. Running waves share the slots."""
    open_waves, paces, ends, work = {wave.id: wave for wave in waves}, {}, {}, Counter()
    for now in range(0, 10 * HOUR, TICK):
        slots = slots_at(now)
        timetable = make_timetable(share_time([*open_waves.values()], slots, now), slots)
        paces |= timetable.paces
        for wave_id, start in timetable.starts.items():
            started = {"state": "running", "allotted": start.seconds, "width": start.width}
            open_waves[wave_id] = replace(open_waves[wave_id], **started)
        running = [wave for wave in open_waves.values() if wave.state == "running"]
        wanted = sum(wave.width for wave in running)
        for wave in running:
            seconds = TICK * min(1, slots / wanted)
            work[wave.id] += seconds * wave.width
            elapsed = wave.elapsed + seconds / (paces.get(wave.id) or 1)
            open_waves[wave.id] = replace(wave, elapsed=elapsed)
        for wave in [*open_waves.values()]:
            if wave.id in timetable.interrupts or wave.elapsed >= (wave.allotted or HOUR):
                ends[open_waves.pop(wave.id).id] = now + TICK
        if not open_waves:
            return ends, work
    raise AssertionError(f"{len(open_waves)} waves never ended")


@pytest.mark.parametrize(("before", "after"), [(1, 1), (2, 1), (1, 4), (16, 2), (40, 40)])
def test_a_night_ends_in_time_and_uses_the_workers_that_it_has(before, after):
    waves = [queued(str(number), size, finish_by=HOUR) for number, size in enumerate(SIZES)]
    ends, work = simulate(waves, lambda now: before if now < HOUR / 2 else after)
    assert max(ends.values()) <= HOUR
    assert work.total() >= 0.8 * (before + after) * HOUR / 2


def test_waves_get_work_in_proportion_to_their_orders():
    waves = [queued(str(size), size, finish_by=HOUR) for size in (100, 300, 600)]
    _, work = simulate(waves, lambda _: 2)
    shares = [work[wave.id] / work.total() for wave in waves]
    assert shares == pytest.approx([0.1, 0.3, 0.6], abs=0.02)


def test_what_a_waves_own_limit_leaves_over_goes_to_the_others():
    waves = [queued("limited", finish_by=HOUR, time_limit=60), queued("free", finish_by=HOUR)]
    _, work = simulate(waves, lambda _: 1)
    assert work["limited"] == pytest.approx(60, abs=TICK)
    assert work["free"] > 0.9 * HOUR


def test_an_earlier_deadline_is_kept_beside_a_larger_later_wave():
    waves = [queued("late", 5000, finish_by=2 * HOUR), queued("early", finish_by=HOUR / 4)]
    ends, work = simulate(waves, lambda _: 2)
    assert ends["early"] <= HOUR / 4
    assert HOUR < ends["late"] <= 2 * HOUR
    assert work["early"] > 60


def test_the_expected_end_allows_for_the_waves_ahead():
    first = replace(queued("first", time_limit=100), state="running", width=1, elapsed=40)
    waves = [first, queued("second", time_limit=200), queued("unlimited")]
    ends = expected_ends(waves, [], slots=1, now=1000)
    assert ends == pytest.approx({"first": 1060, "second": 1260}, abs=1)
