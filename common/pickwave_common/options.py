"""What the user asks of a plan (`Rules`), and how to look for it (`Options`)."""

from collections.abc import Mapping
from numbers import Integral, Real
from typing import Literal, cast, get_args

from msgspec import Struct, ValidationError, convert

from pickwave_common.errors import InputError
from pickwave_common.shift.clock import ShiftClock
from pickwave_common.shift.pickers import MAX_PICKERS, Picker

Method = Literal["search", "mip", "pio", "savings", "exact", "fifo", "given"]
Policy = Literal["s-shape", "return", "midpoint", "largest-gap", "combined"]
Routing = Literal["reversal", "no-reversal", Policy]
Router = Literal["scip", "dp"]
Balance = Literal["baskets", "distance", "time"]
Lateness = Literal["count", "total"]

MAX_JOBS = 1024
MAX_WHOLE = 2**63 - 1
MAX_AMOUNT = 1e9


class Rules(Struct, frozen=True, kw_only=True):
    """The limits that a plan keeps besides the trolley's. A plan carries them, for its checker.

    A tour takes distance / `speed` seconds, plus for each visit of an order line to a bin
    `line_time`, `unit_time` a unit and the bin's `level_times` entry (level 1 first; higher
    shelves take the last). The spread is the largest less the smallest `balance` measure over the
    trolleys used: at most `max_spread`, or without that as small as can be found.

    With `pickers`, a number or each one's hours, the tours are scheduled from `start` (see
    `ShiftClock`), and each takes `setup_time` seconds more. Where not all deadlines can be met,
    `lateness` says whether the count of late orders or their total lateness is made least.
    """

    routing: Routing = "reversal"
    trolleys: int | None = None
    max_tour_time: float | None = None
    speed: float = 1.0
    line_time: float = 0.0
    unit_time: float = 0.0
    level_times: tuple[float, ...] = ()
    balance: Balance | None = None
    max_spread: float | None = None
    pickers: int | tuple[Picker, ...] | None = None
    start: str | None = None
    setup_time: float = 0.0
    lateness: Lateness = "count"

    def __post_init__(self) -> None:
        _check_choice("routing", self.routing, get_args(Routing))
        _check_amount("speed", self.speed, above_zero=True)
        _check_amount("line_time", self.line_time)
        _check_amount("unit_time", self.unit_time)
        for seconds in self.level_times:
            _check_amount("level_times", seconds)
        if self.trolleys is not None:
            _check_whole("trolleys", self.trolleys, 1)
        if self.max_tour_time is not None:
            _check_amount("max_tour_time", self.max_tour_time, above_zero=True)
        if self.balance is not None:
            _check_choice("balance", self.balance, get_args(Balance))
        if self.max_spread is not None:
            _check_amount("max_spread", self.max_spread)
            if self.balance is None:
                raise InputError("max_spread needs balance: baskets, distance or time")
        self._check_shift()

    def _check_shift(self) -> None:
        _check_amount("setup_time", self.setup_time)
        _check_choice("lateness", self.lateness, get_args(Lateness))
        if self.pickers is not None:
            count = len(self.pickers) if isinstance(self.pickers, tuple) else self.pickers
            _check_whole("pickers", count, 1, MAX_PICKERS)
            ShiftClock(self.start)
            return
        for name, default in (("start", None), ("setup_time", 0), ("lateness", "count")):
            if getattr(self, name) != default:
                raise InputError(f"{name} needs pickers")

    @property
    def reversal(self) -> bool:
        """Whether a picker may turn round within a subaisle, as every policy has them do."""
        return self.routing != "no-reversal"

    @property
    def policy(self) -> Policy | None:
        """The rule that fixes each walk, or None if the shortest one is sought."""
        return cast(Policy, self.routing) if self.routing in get_args(Policy) else None

    @property
    def setup_length(self) -> float:
        """How far a picker walks in a tour's set-up time."""
        return self.setup_time * self.speed

    @property
    def has_side_limits(self) -> bool:
        """Whether a tour time or a workload balance is asked for."""
        return self.max_tour_time is not None or self.balance is not None

    def pick_seconds(self, quantity: float, level: int) -> float:
        """The time to take `quantity` of one line from one bin."""
        times = self.level_times
        reach = times[min(max(level, 1), len(times)) - 1] if times else 0.0
        return self.line_time + self.unit_time * quantity + reach


class Options(Rules, frozen=True, kw_only=True):
    """The rules, with the method and its settings.

    `replan` is the text of an earlier plan's file, and `started` lists those of its trolleys
    that are under way or done.
    """

    method: Method = "search"
    router: Router = "scip"
    time_limit: float | None = None
    seed: int = 0
    jobs: int | None = None
    tau: int = 1
    constraint_39: bool = True
    constraints_40_47: bool = True
    replan: str | None = None
    started: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_choice("method", self.method, get_args(Method))
        _check_choice("router", self.router, get_args(Router))
        _check_whole("seed", self.seed, 0)
        _check_whole("tau", self.tau, 1)
        if self.time_limit is not None:
            _check_amount("time_limit", self.time_limit, above_zero=True)
        if self.jobs is not None:
            _check_whole("jobs", self.jobs, 1, MAX_JOBS)
        if self.started and self.replan is None:
            raise InputError("started needs replan")
        if self.tau != 1 and self.method != "pio":
            raise InputError(f"tau needs method pio, not {self.method}")
        ablated = not (self.constraint_39 and self.constraints_40_47)
        if ablated and self.method not in ("mip", "pio"):
            raise InputError(f"leaving out constraints needs method mip or pio, not {self.method}")

    def rules(self) -> Rules:
        return Rules(**{name: getattr(self, name) for name in Rules.__struct_fields__})


def make_options(keywords: Mapping[str, object]) -> Options:
    """Options from a caller's keywords. An unknown name or a wrong type is an `InputError`."""
    for name in keywords:
        _check_choice("an option", name, Options.__struct_fields__)
    choices = {"method": Method, "routing": Routing, "router": Router, "lateness": Lateness}
    for name, kind in choices.items():
        if name in keywords:
            _check_choice(name, keywords[name], get_args(kind))
    try:
        return convert({name: _plain(value) for name, value in keywords.items()}, Options)
    except ValidationError as error:
        raise InputError(f"bad option: {str(error).replace('$.', '')}") from None


def _plain(value: object) -> object:
    """NumPy's numbers as Python's."""
    if isinstance(value, bool) or not isinstance(value, Real):
        return value
    return int(value) if isinstance(value, Integral) else float(value)


def _check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def _check_amount(name: str, value: object, *, above_zero: bool = False) -> None:
    least = 1 / MAX_AMOUNT if above_zero else 0
    if not isinstance(value, Real) or not least <= float(value) <= MAX_AMOUNT:
        span = "above zero (1e-9 or more)" if above_zero else "not below zero"
        raise InputError(f"{name} must be a number {span} and at most 1e9; got {value!r}")


def _check_whole(name: str, value: object, least: int, most: int = MAX_WHOLE) -> None:
    if not isinstance(value, int) or not least <= value <= most:
        span = f"{least} or more" if most == MAX_WHOLE else f"from {least} to {most}"
        raise InputError(f"{name} must be a whole number, {span}; got {value!r}")
