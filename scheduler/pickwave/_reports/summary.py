"""What the report says of a plan as a whole, in words and figures."""

from typing import NamedTuple

from pickwave_common.options import Rules
from pickwave_common.plan import Plan
from pickwave_common.wave import Wave

_LEAST_SHOWN = 0.0005
"""A smaller share would print as 0.0%."""

_ROUTINGS = {
    "reversal": "pickers may turn round in an aisle",
    "no-reversal": "no turning round in an aisle",
}


class Saving(NamedTuple):
    """The headline. `share` is empty when there is no difference to show."""

    share: str
    words: str
    good: bool


def length(distance: float) -> str:
    return f"{distance:,.2f}"


def duration(seconds: float) -> str:
    """As hours:minutes:seconds."""
    minutes, seconds = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{seconds:02}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def saving(plan: Plan) -> Saving:
    """How the plan's distance compares with its baseline's."""
    if not plan.trolleys:
        return Saving("", "Nothing to pick", good=False)
    share = 1 - plan.distance / plan.baseline.distance if plan.baseline.distance > 0 else 0
    if abs(share) < _LEAST_SHOWN:
        return Saving("", "The same distance as the baseline", good=False)
    words = f"{'less' if share > 0 else 'more'} walking than the baseline"
    return Saving(f"{abs(share):.1%}", words, good=share > 0)


def status(plan: Plan) -> str:
    """What is proven of the plan, as a sentence."""
    if plan.status == "optimal":
        return "Optimal: it is proven that no plan under these rules is shorter."
    if plan.lower_bound is None:
        return "Feasible: the plan keeps every limit, but is not proven to be the shortest."
    gap = max(1 - plan.lower_bound / plan.distance, 0) if plan.distance > 0 else 0
    share = f"{gap:.2%}" if gap >= 0.0001 else "under 0.01%"
    return (
        "Feasible: the plan keeps every limit. No plan is shorter than the lower bound of "
        f"{length(plan.lower_bound)}, a gap of {share}."
    )


def reading_notes(plan: Plan, wave: Wave) -> list[str]:
    """How the files were read, apart from what the plan's own notes repeat."""
    return [note for note in wave.notes if note not in plan.notes]


def rules_kept(rules: Rules) -> list[str]:
    """Each rule that the user asked for, as a phrase."""
    kept = [_ROUTINGS.get(rules.routing, f"pickers follow the {rules.routing} policy")]
    if rules.trolleys is not None:
        kept.append(f"at most {count(rules.trolleys, 'trolley')}")
    if rules.max_tour_time is not None:
        kept.append(f"tours of at most {duration(rules.max_tour_time)}")
    if rules.max_spread is not None:
        kept.append(f"a spread in {rules.balance} of at most {rules.max_spread:g}")
    elif rules.balance is not None:
        kept.append(f"workload balanced by {rules.balance}")
    if rules.setup_time:
        kept.append(f"{rules.setup_time:g} s to set up each tour")
    return kept


def is_timed(rules: Rules) -> bool:
    """Whether the user gave any timing. Without one, a tour time only repeats the distance."""
    given = rules.max_tour_time, rules.line_time, rules.unit_time, rules.level_times, rules.pickers
    return any(given) or rules.speed != 1 or rules.balance == "time"
