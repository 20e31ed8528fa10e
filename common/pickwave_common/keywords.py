"""The fields of `Options` as typed keywords, for editors and type checkers."""

from collections.abc import Mapping, Sequence
from datetime import datetime, time
from os import PathLike
from typing import TypedDict

from pickwave_common.options import Balance, Lateness, Method, Router, Routing
from pickwave_common.plan import Plan


class SolveKeywords(TypedDict, total=False):
    """What `solve` and `Farm.submit` take. `Options` has each one's meaning and default."""

    routing: Routing
    trolleys: int | None
    max_tour_time: float | None
    speed: float
    line_time: float
    unit_time: float
    level_times: Sequence[float]
    balance: Balance | None
    max_spread: float | None
    pickers: int | str | PathLike[str] | Sequence[Mapping[str, object]] | None
    start: str | datetime | time | None
    setup_time: float
    lateness: Lateness
    method: Method
    router: Router
    time_limit: float | None
    seed: int
    jobs: int | None
    tau: int
    constraint_39: bool
    constraints_40_47: bool
    replan: Plan | str | PathLike[str] | None
    started: Sequence[int]
