"""How the exact method shares out its time and its work."""

from dataclasses import dataclass


@dataclass
class StageParameters:
    """The searches around the proof. An effort is a multiple of the search's usual work."""

    first_effort: float = 0.1
    first_seconds_per_order: float = 0.01
    """The first search's work without a time limit, and its time under one."""

    second_effort: float = 2
    search_share: float = 0.12
    """Of the time left, the most that one of those searches takes."""

    trial_share: float = 0.08
    trial_rounds: int = 6
    """The time and the rounds that the proof has before the second search."""

    wide_gap: float = 0.04
    wide_search_share: float = 0.4
    """With such a gap after the trial a proof is unlikely, and the plan deserves more time."""


@dataclass
class RoundParameters:
    """The proof's rounds of jobs. A turn is the seconds that one job works."""

    jobs_without_limit: int = 8
    """Fixed, so that one seed gives one plan on any number of cores."""

    shortest_turn: float = 0.25
    """While there are too few nodes to keep every job busy, and for a pass's first shares."""

    turn_growth: float = 0.05
    longest_turn: float = 4
    """Each round's turn is that much longer, up to this: other waves wait for a running job."""

    shares_per_job: int = 2
    """A pass's shares differ in size, so there are more of them than jobs that run at once."""

    nodes_per_job: int = 200
    """The most nodes that a job is offered."""

    wide_tree: int = 500
    """With so many open nodes, jobs work depth first, which keeps their results small."""

    crowded_tree: int = 20_000
    """With so many, the newest go first and not the lowest, so that memory stops growing."""


STAGES = StageParameters()
ROUNDS = RoundParameters()
