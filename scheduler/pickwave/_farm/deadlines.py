"""Sharing the workers' time among the waves that have a deadline. Nothing here does I/O.

Such waves start a few at a time: the earliest deadline first and then the largest wave, so that
small ones fill the last gaps. Each starts with a time limit in proportion to its orders. The shares
are worked out anew all night. As workers die or join, queued waves get other limits, and running
ones another pace: the real seconds that each second of their limit lasts. So a pipeline's limit
never changes, and it replays as it ran. Whatever is still open at the last call is told to finish.

Work is counted in slot-seconds: one job running for one second.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate

from pickwave_common.ledger.timetable import Allotment, FarmTimetable, OpenWave


@dataclass(frozen=True)
class DeadlineParameters:
    safety_share: float = 0.06
    """The share of the time from submission to deadline that no search is planned for."""
    least_safety_seconds: float = 4.0
    """Enough for a worker to hear of a finish, and for the last steps to pass the scheduler."""
    most_safety_seconds: float = 300.0
    """Enough for a failover and a restart. More would only cost a long night its search."""
    last_call_share: float = 2 / 3
    """The part of the safety left at the last call. The rest lets waves end by themselves."""
    closing_seconds: float = 0.05
    closing_seconds_per_order: float = 0.001
    """What it takes to route, check and store an interrupted wave, by wave and by order."""
    spare_width: float = 1.5
    """A wave may use this multiple of its share of the slots, to catch up after waiting."""
    least_seconds: float = 0.05
    """The shortest limit that a wave starts with."""
    least_pace: float = 0.02
    most_pace: float = 4.0
    """A higher pace would make jobs, which nothing can preempt, minutes long."""
    unlimited_seconds: float = 60.0
    """The time assumed for a wave with neither a limit nor a deadline."""


PARAMETERS = DeadlineParameters()


@dataclass
class TimeShare:
    """A wave's claim on the time before its deadline, and the `work` that it is granted.

    `weight` is its orders, less the part of its limit that it has used. It can use `most_work`.
    The other times are in seconds from now: until its search should end, and until its last call.
    """

    wave: OpenWave
    finish_by: float
    horizon: float
    last_call: float
    weight: float = 0.0
    width: int = 1
    most_work: float = 0.0
    work: float = 0.0


def seconds_left(wave: OpenWave) -> float | None:
    """How much of its time limit the wave has not used, if it has one."""
    limit = wave.allotted or wave.time_limit
    if limit is None:
        return None
    jobs_at_once = max(1, min(wave.width or 1, wave.jobs))
    return max(0.0, limit - wave.elapsed - wave.step_used / jobs_at_once)


def closing_seconds(wave: OpenWave) -> float:
    return PARAMETERS.closing_seconds + PARAMETERS.closing_seconds_per_order * wave.orders


def share_time(waves: list[OpenWave], slots: int, now: float) -> list[TimeShare]:
    """The shares of the waves that have a deadline, in the order in which they start."""
    by_deadline: dict[float, list[OpenWave]] = defaultdict(list)
    for wave in waves:
        if wave.finish_by is not None:
            by_deadline[wave.finish_by].append(wave)
    groups: list[list[TimeShare]] = []
    closing = 0.0
    for finish_by, group in sorted(by_deadline.items()):
        closing += sum(map(closing_seconds, group))
        groups.append([_claim(wave, finish_by, finish_by - closing - now) for wave in group])
    shares = [share for group in groups for share in group]
    if slots:
        _set_widths(groups, slots)
        _grant_work(groups, [_capacity(group, waves, slots) for group in groups])
    return sorted(shares, key=lambda s: (s.finish_by, -s.wave.priority, -s.wave.orders))


def make_timetable(shares: list[TimeShare], slots: int) -> FarmTimetable:
    """Which of these waves to start, at what pace to run the others, and which to finish."""
    timetable = FarmTimetable()
    searching = [share for share in shares if not share.wave.finishing]
    timetable.interrupts = [share.wave.id for share in searching if share.last_call <= 0]
    if not slots:
        return timetable
    searching = [share for share in searching if share.last_call > 0]
    running = [share for share in searching if share.wave.state == "running"]
    for share in running:
        if share.wave.allotted and seconds_left(share.wave):
            timetable.paces[share.wave.id] = _pace(share)
    for share in searching:
        ahead = [other for other in running if other.finish_by <= share.finish_by]
        # One wave more than fills the slots covers the pauses between the steps of the others.
        if share.wave.state == "queued" and sum(map(_slots_in_use, ahead)) <= slots:
            seconds = max(PARAMETERS.least_seconds, share.work / share.width)
            timetable.starts[share.wave.id] = Allotment(seconds, share.width)
            running.append(share)
    return timetable


def _claim(wave: OpenWave, finish_by: float, seconds_to_close: float) -> TimeShare:
    safety = PARAMETERS.safety_share * (finish_by - wave.submitted)
    safety = min(max(safety, PARAMETERS.least_safety_seconds), PARAMETERS.most_safety_seconds)
    horizon = max(0.0, seconds_to_close - safety)
    last_call = seconds_to_close - PARAMETERS.last_call_share * safety
    share_left = (seconds_left(wave) or 0.0) / wave.allotted if wave.allotted else 1.0
    weight = 0.0 if wave.finishing else max(wave.orders, 1) * share_left
    return TimeShare(wave, finish_by, horizon, last_call, weight)


def _set_widths(groups: list[list[TimeShare]], slots: int) -> None:
    """Give each wave its width, and with that the most work that it can use."""
    weight_so_far = 0.0
    for group in groups:
        weight_so_far += sum(share.weight for share in group)
        for share in group:
            wave = share.wave
            fair_slots = slots * share.weight / weight_so_far if share.weight else 1
            share.width = wave.width or min(slots, math.ceil(PARAMETERS.spare_width * fair_slots))
            if wave.allotted:
                own_seconds = (seconds_left(wave) or 0.0) * _most_pace(wave, wave.allotted)
            else:
                own_seconds = wave.time_limit or math.inf
            in_time = share.horizon * min(share.width, slots)
            share.most_work = min(own_seconds * share.width, in_time)


def _capacity(group: list[TimeShare], waves: list[OpenWave], slots: int) -> float:
    """The work that can be done for this deadline and earlier ones.

    Workers take turns among all running waves, so the others take some of it.
    """
    finish_by, horizon = group[0].finish_by, min(share.horizon for share in group)
    running = [wave for wave in waves if wave.state == "running" or wave.finish_by is None]
    others = [wave for wave in running if (wave.finish_by or math.inf) > finish_by]
    their_work = sum(
        (seconds_left(wave) or PARAMETERS.unlimited_seconds) * (wave.width or 1) for wave in others
    )
    their_turns = len(others) / max(len(running), len(others) + 1)
    return slots * horizon - min(their_work, slots * horizon * their_turns)


def _grant_work(groups: list[list[TimeShare]], capacities: list[float]) -> None:
    """Water-filling: equal work for each order, as far as every deadline allows.

    What a wave cannot use goes to those after it, so the ones that can use least come first.
    """
    weights = [sum(share.weight for share in group) for group in groups]
    granted = 0.0
    for first, group in enumerate(groups):
        claims = [share for share in group if share.weight]
        for share in sorted(claims, key=lambda share: share.most_work / share.weight):
            limits = zip(capacities[first:], accumulate(weights[first:]), strict=True)
            per_order = min((room - granted) / max(weight, share.weight) for room, weight in limits)
            share.work = min(share.most_work, max(0.0, per_order) * share.weight)
            granted += share.work
            weights[first] -= share.weight


def _most_pace(wave: OpenWave, allotted: float) -> float:
    """A wave is never stretched past the user's own time limit."""
    return min(PARAMETERS.most_pace, (wave.time_limit or math.inf) / allotted)


def _pace(share: TimeShare) -> float | None:
    wave = share.wave
    pace = share.work / ((seconds_left(wave) or math.inf) * share.width)
    has_its_whole_limit = math.isclose(pace * (wave.allotted or 0), wave.time_limit or math.inf)
    if has_its_whole_limit and math.isclose(pace, 1):
        return None
    return max(pace, PARAMETERS.least_pace)


def _slots_in_use(share: TimeShare) -> int:
    return min(share.width, share.wave.jobs or share.width)
