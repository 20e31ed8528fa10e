import pytest

from pickwave_common.messages.batching import SearchJob
from pickwave_workers.batching.first_fit import first_fit, largest_first
from pickwave_workers.batching.search.composing.column_generation import ColumnGenerator
from pickwave_workers.batching.search.composing.compose import compose
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.providers import lengths_for
from tests.batching.exact.support import random_problem


def search_of(orders):
    problem = random_problem(2, orders)
    start = first_fit(problem, largest_first(problem), 32)
    return problem, lengths_for(problem), start


def test_the_most_orders_that_eight_bits_hold_keep_their_ids():
    problem, provider, start = search_of(255)
    generator = ColumnGenerator(problem, provider, start, len(start), provider.scale, 0)
    generator.run(100_000, Budget())
    ranked = generator.ranked_columns()
    batches = [row[:size].tolist() for row, size in zip(ranked.members, ranked.sizes, strict=True)]
    assert len(batches) > len(start)
    assert max(map(max, batches)) == 254
    assert ranked.costs == pytest.approx(provider.lengths(batches))


def test_one_order_more_is_not_composed():
    problem, provider, start = search_of(256)
    job = SearchJob(problem=problem, tries=1000, compose=len(start), softness=0.03)
    assert compose(job, provider, start, Budget()) == []
    with pytest.raises(ValueError, match="at most 255 orders"):
        ColumnGenerator(problem, provider, start, len(start), 1.0, 0)
