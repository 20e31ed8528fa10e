"""The proof by patterns, for waves without reversal on a floor of few subaisles."""

import pytest

from pickwave_common.messages.exact import ExactJob
from pickwave_workers.batching.exact.patterns import visits
from pickwave_workers.batching.exact.patterns.listing import list_patterns, suits_patterns
from pickwave_workers.batching.first_fit import first_fit, largest_first
from pickwave_workers.jobs import run_job
from pickwave_workers.lengths.grid.provider import GridLengths
from tests.batching.exact.support import all_trolleys, basket_problem, one_each, optimum


def assert_proves_optimum(problem, start):
    result = run_job(ExactJob(problem=problem, start=start))
    trolleys = all_trolleys(problem)
    assert result.proven
    assert sorted(order for batch in result.batches for order in batch) == list(range(11))
    assert sum(trolleys[tuple(sorted(b))] for b in result.batches) == pytest.approx(result.length)
    assert result.length == pytest.approx(optimum(problem))


def test_patterns_are_used_only_where_subaisles_and_baskets_decide_everything():
    problem = basket_problem(0, 11)
    assert suits_patterns(problem, GridLengths(problem))
    for other in (problem.with_rules(routing="reversal"), problem.with_rules(max_tour_time=1e6)):
        assert not suits_patterns(other, GridLengths(other))


@pytest.mark.parametrize("seed", range(8))
def test_every_trolley_is_as_long_as_the_shortest_pattern_that_covers_it(seed):
    problem = basket_problem(seed, 9)
    provider = GridLengths(problem)
    riders = list_patterns(provider).riders
    patterns = list(zip(map(set, riders.batches()), riders.lengths / provider.scale, strict=True))
    for orders, length in all_trolleys(problem).items():
        covering = [its_length for passed, its_length in patterns if passed.issuperset(orders)]
        assert min(covering) == pytest.approx(length)


@pytest.mark.parametrize("seed", range(24))
def test_the_optimum_is_found_from_the_worst_start(seed):
    problem = basket_problem(seed, 11)
    assert_proves_optimum(problem, one_each(problem))


@pytest.mark.parametrize("seed", range(30, 38))
def test_a_cap_on_trolleys_is_kept(seed):
    problem = basket_problem(seed, 11)
    start = first_fit(problem, largest_first(problem), 32)
    assert_proves_optimum(problem.with_rules(trolleys=len(start)), start)


def test_an_assignment_left_undecided_gives_no_proof(monkeypatch):
    monkeypatch.setattr(visits, "assign", lambda *_: ([], False))
    problem = basket_problem(3, 6)
    result = run_job(ExactJob(problem=problem, start=one_each(problem)))
    assert not result.proven
    assert result.bound <= optimum(problem) * (1 + 1e-7) < result.length
