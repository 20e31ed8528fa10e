"""Holding any method's batches to the number of trolleys, the tour time and the balance."""

from dataclasses import replace

from pickwave._pipeline.methods.packing import pack
from pickwave._pipeline.methods.search import explore, quick_batches
from pickwave._pipeline.steps import Clock, Outcome, Steps
from pickwave_common.errors import InfeasibleError
from pickwave_common.messages.batching import SearchJob, SearchResult
from pickwave_common.problem import Batches, Problem

_REPAIRED = (
    "The method's own batches missed a limit or the best balance on their real routes, and were "
    "repaired by search; batching.objective is that of the batches before."
)


class TooSlowError(InfeasibleError):
    """These orders of a problem break the tour time even alone."""

    def __init__(self, orders: list[int]) -> None:
        super().__init__("an order takes longer than the maximum tour time")
        self.orders = orders


def seeks_least_spread(problem: Problem) -> bool:
    return problem.rules.balance is not None and problem.rules.max_spread is None


def settle_trolleys(problem: Problem, seed: int, clock: Clock) -> Steps[Problem]:
    """Give a search for the least spread the fewest trolleys, unless the user named a number.

    Otherwise a trolley for every order would often be the best balance.
    """
    if not seeks_least_spread(problem) or problem.rules.trolleys is not None:
        return problem
    if problem.rules.max_tour_time is None:
        batches = yield from pack(problem, clock)
    else:
        batches = yield from quick_batches(problem.with_rules(balance=None), seed, clock, 0.2)
    return problem.with_rules(trolleys=len(batches))


def keep_limits(
    problem: Problem, outcome: Outcome, seed: int, clock: Clock, *, searched: bool
) -> Steps[Outcome]:
    """The outcome if its real routes keep the rules, or else a repair of it.

    Batches that were `searched` under these rules are not searched again.
    """
    too_many = len(outcome.batches) > (problem.rules.trolleys or len(problem.orders))
    if not too_many and not problem.rules.has_side_limits:
        return outcome
    before = yield from judge(problem.placed(outcome.placements), outcome.batches)
    outcome = replace(outcome, placements=before.placements)
    sound = before.sound and not too_many
    if sound and (searched or not seeks_least_spread(problem)):
        return outcome
    if not searched:
        found = yield from explore(problem, seed, clock, effort=1, start=outcome.batches)
        after = yield from judge(problem.placed(found.placements), found.batches)
        if sound and after.spread >= before.spread:
            return outcome
        if after.sound:
            notes = (*outcome.notes, _REPAIRED)
            repaired = replace(outcome, batches=found.batches, placements=after.placements)
            return replace(repaired, proven=False, notes=notes)
    raise InfeasibleError(f"no plan was found with {_describe(problem)}")


def judge(problem: Problem, batches: Batches, *, split: bool = False) -> Steps[SearchResult]:
    """Measure batches on real routes; with `split`, after halving those that are too slow."""
    (result,) = yield [SearchJob(problem=problem, start=batches, split=split)]
    if result.too_slow:
        raise TooSlowError(result.too_slow)
    return result


def _describe(problem: Problem) -> str:
    rules = problem.rules
    limits = {
        f"at most {rules.trolleys} trolleys": rules.trolleys,
        f"tours of at most {rules.max_tour_time} s": rules.max_tour_time,
        f"a spread in {rules.balance} of at most {rules.max_spread}": rules.max_spread,
    }
    return " and ".join(text for text, limit in limits.items() if limit is not None)
