"""What a search has found."""

from dataclasses import dataclass, field

from pickwave_common.problem import Batches


@dataclass
class Found:
    """The best batches, their length, and other good trolleys, the most promising first."""

    batches: Batches
    length: float
    pool: Batches = field(default_factory=list)
