"""Searching a large wave: one long cooling, in groups of trolleys that change every round."""

import math
import random
from itertools import count, islice, pairwise

from msgspec.structs import replace

from pickwave._pipeline.methods.groups import TrolleyClustering, in_wave_numbers, job_seconds
from pickwave._pipeline.methods.search.found import Found
from pickwave._pipeline.methods.search.pacing import cost_of_a_try, is_paced_by_clock
from pickwave._pipeline.methods.search.parameters import GROUPS, PACING
from pickwave._pipeline.methods.search.teams import PickerTeams
from pickwave._pipeline.steps import Clock, Steps
from pickwave_common.messages.batching import SearchJob
from pickwave_common.problem import Batches, Problem
from pickwave_workers.batching.first_fit import OPEN_TROLLEYS, first_fit
from pickwave_workers.lengths.regions import far_first


def cool_in_groups(
    problem: Problem,
    seed: int,
    clock: Clock,
    effort: float | None,
    start: Batches | None,
    hot: float,
) -> Steps[Found]:
    num_orders, rng = len(problem.orders), random.Random(seed)
    tries = (effort or 1) * GROUPS.tries_per_order * max(num_orders, 1_000) / cost_of_a_try(problem)
    by_clock = is_paced_by_clock(clock, tries, effort)
    if by_clock:
        tries = clock.left() * clock.width * PACING.tries_a_second
    # Without the clock, the groups must not depend on the cores.
    width = clock.width if by_clock else 2 if num_orders < 1_000 else 4
    num_groups = _num_groups(problem, width)
    num_rounds = _num_rounds(num_orders, num_groups, tries, clock if by_clock else None)

    rounds_without_opening = _rounds_without_opening(problem, num_rounds)
    if start is None and rounds_without_opening:
        start = first_fit(problem, far_first(problem), OPEN_TROLLEYS)

    clustering = TrolleyClustering(problem, seed)
    batches = start or [[order] for order in far_first(problem)]
    best, teams = Found(batches, math.inf), None
    if problem.pickers:
        (first,) = yield [SearchJob(problem=problem, start=start, split=True, rough=True)]
        start, teams = first.batches, PickerTeams(first.sequences, seed)
        best = Found(start, first.length, [], first.sequences, first.lateness, first.placements)
        problem = problem.placed(first.placements)
    for done in range(num_rounds):
        has_plan = bool(start or done)
        if teams:
            is_last_chance = any(best.lateness) and num_rounds - done <= GROUPS.joint_rounds
            fewest_groups = math.ceil(num_orders / GROUPS.most_orders)
            groups = teams.split(min(fewest_groups, num_groups) if is_last_chance else num_groups)
        elif has_plan:
            groups = clustering.split(batches, num_groups)
        else:
            groups = _slices(batches, num_groups)
        members = [[order for batch in group for order in batch] for group in groups]
        seconds = job_seconds(clock, len(groups), 1 / (num_rounds - done)) if by_clock else None
        progress_after = (done + 1) / num_rounds
        caps, spares = _trolley_caps(problem, groups), _shares_of_spare(problem, len(groups), done)
        jobs = [
            SearchJob(
                problem=replace(problem.subset(orders), spare=spare).with_rules(trolleys=cap),
                start=_renumbered(group) if has_plan else None,
                seed=rng.getrandbits(63),
                seconds=seconds,
                tries=int(min(tries / num_rounds / len(groups), 1e18)),
                hot=_heat(hot, done / num_rounds),
                cold=_heat(hot, progress_after),
                segment=progress_after < 1,
                rough=progress_after <= GROUPS.rough_until or done == 0,
                opens_trolleys=done >= rounds_without_opening,
            )
            for group, orders, cap, spare in zip(groups, members, caps, spares, strict=True)
        ]
        results = yield teams.assign(jobs) if teams else [*jobs]
        batches = [
            batch
            for orders, result in zip(members, results, strict=True)
            for batch in in_wave_numbers(result.batches, orders)
        ]
        for orders, result in zip(members, results, strict=True):
            problem = problem.placed(result.placements, orders)
        found = Found(batches, sum(result.length for result in results))
        if any(result.placements for result in results):
            found.placements = problem.placements()
        if teams:
            teams.join(results, members)
            found.sequences, found.lateness = teams.sequences, teams.lateness
        if found.rank() <= best.rank():
            best, setups = found, len(batches) * problem.rules.setup_length
            clock.best = found.length - setups if found.length < math.inf else None
        if clock.left() == 0 or any(result.too_slow for result in results):
            break
    return best


def _num_groups(problem: Problem, width: int) -> int:
    """A multiple of the cores, unless the groups would get too small."""
    num_orders = len(problem.orders)
    groups_a_core = math.ceil(num_orders / GROUPS.most_orders / width)
    most_by_orders = num_orders // GROUPS.fewest_orders
    most_by_trolleys = problem.least_trolleys() // GROUPS.fewest_trolleys
    return max(1, min(groups_a_core * width, most_by_orders, most_by_trolleys))


def _num_rounds(num_orders: int, num_groups: int, tries: float, clock: Clock | None) -> int:
    """`clock` is given if it paces the search."""
    worth_setting_up = int(tries / num_orders / GROUPS.fewest_tries_per_order)
    usual = max(1, min(GROUPS.rounds, worth_setting_up))
    if clock is None:
        return usual
    seconds_a_group = job_seconds(clock, num_groups) or 0
    for_short_jobs = math.ceil(seconds_a_group / PACING.longest_job_seconds)
    if num_groups == 1:
        return max(usual, for_short_jobs)
    pairs_a_round = num_orders**2 / num_groups
    affordable = min(
        GROUPS.most_rounds,
        tries / pairs_a_round / GROUPS.fewest_tries_per_pair,
        clock.left() / GROUPS.shortest_round_seconds,
    )
    return max(usual, for_short_jobs, int(affordable))


def _rounds_without_opening(problem: Problem, num_rounds: int) -> int:
    """So many rounds add no trolley. A tour time or a deadline may need one at any moment."""
    if problem.pickers or problem.rules.has_side_limits:
        return 0
    return int(GROUPS.opening_from * num_rounds)


def _slices(batches: Batches, num_slices: int) -> list[Batches]:
    cuts = [len(batches) * number // num_slices for number in range(num_slices + 1)]
    return [batches[first:last] for first, last in pairwise(cuts)]


def _heat(hot: float, progress: float) -> float:
    return hot * (GROUPS.cold / hot) ** progress


def _trolley_caps(problem: Problem, groups: list[Batches]) -> list[int | None]:
    """Each group keeps its trolleys, and gets its share of those still free."""
    if problem.rules.trolleys is None:
        return [None] * len(groups)
    free = problem.rules.trolleys - sum(map(len, groups))
    each, odd = divmod(free, len(groups))
    return [len(group) + each + (number < odd) for number, group in enumerate(groups)]


def _shares_of_spare(problem: Problem, num_groups: int, turn: int) -> list[dict[int, float]]:
    """Groups run side by side, so they take turns at each source's spare stock."""
    return [
        {
            source: spare if (source + turn) % num_groups == group else 0.0
            for source, spare in problem.spare.items()
        }
        for group in range(num_groups)
    ]


def _renumbered(group: Batches) -> Batches:
    """The group's trolleys in the numbering of its own problem."""
    numbers = count()
    return [list(islice(numbers, len(batch))) for batch in group]
