"""The flags that say how a wave is planned, shared by `solve` and `submit`."""

import functools
import re
from collections.abc import Callable
from typing import Any, get_args

import click

from pickwave._options import with_day_start, with_files_read
from pickwave_common.errors import InputError
from pickwave_common.options import (
    Balance,
    Lateness,
    Method,
    Options,
    Router,
    Routing,
    make_options,
)

_KEYWORD = re.compile(rf"\b({'|'.join(Options.__struct_fields__)})\b")


def _as_flag(keyword: re.Match[str]) -> str:
    return "--" + keyword[0].replace("_", "-")


def _seconds_list(
    _: click.Context, __: click.Parameter, text: str | None
) -> tuple[float, ...] | None:
    try:
        return None if text is None else tuple(map(float, text.split(",")))
    except ValueError:
        raise click.BadParameter(f"write seconds with commas between, not {text!r}") from None


def _trolley_ids(_: click.Context, __: click.Parameter, text: str | None) -> tuple[int, ...] | None:
    """1,2,5-7 as (1, 2, 5, 6, 7)."""
    if text is None:
        return None
    ids: list[int] = []
    for item in filter(None, text.replace(" ", "").split(",")):
        span = re.fullmatch(r"(\d{1,6})(?:-(\d{1,6}))?", item)
        if not span or int(span[1]) > int(span[2] or span[1]):
            raise click.BadParameter(f"write trolley numbers such as 1,2,5-7, not {text!r}")
        ids += range(int(span[1]), int(span[2] or span[1]) + 1)
    return tuple(ids)


def _number_or_file(_: click.Context, __: click.Parameter, text: str | None) -> int | str | None:
    return int(text) if text and re.fullmatch(r"[-+]?\d{1,18}", text.strip()) else text


def _choice(kind: Any, text: str) -> dict[str, Any]:
    return {"type": click.Choice(get_args(kind)), "help": text}


def _number(kind: type, metavar: str, text: str) -> dict[str, Any]:
    return {"type": kind, "metavar": metavar, "help": text}


def _ablation(text: str) -> dict[str, Any]:
    return {"is_flag": True, "flag_value": False, "default": None, "help": text}


_FLAGS: dict[str, dict[str, Any]] = {
    "--method": _choice(Method, "How orders are batched. Default: search."),
    "--routing": _choice(
        Routing,
        "The shortest walk, with or without turning round in a subaisle, or a policy's. "
        "Default: reversal.",
    ),
    "--router": _choice(Router, "Branch-and-cut or dynamic programming. Default: scip."),
    "--time-limit": _number(float, "S", "Seconds for batching and routing together."),
    "--seed": _number(int, "N", "Default: 0."),
    "--jobs": _number(int, "N", "Jobs at once. Default: every core."),
    "--trolleys": _number(int, "N", "Use at most N."),
    "--max-tour-time": _number(float, "S", "The longest that a trolley may be out."),
    "--speed": _number(float, "V", "Layout units walked a second. Default: 1."),
    "--line-time": _number(float, "S", "Seconds to pick a line."),
    "--unit-time": _number(float, "S", "Further seconds for each unit."),
    "--level-times": {
        "metavar": "S,S,...",
        "callback": _seconds_list,
        "help": "Further seconds for a line on shelf level 1, 2, ...",
    },
    "--balance": _choice(Balance, "Even this out among the trolleys, before all else."),
    "--max-spread": _number(float, "X", "With --balance: be content with this spread."),
    "--pickers": {
        "metavar": "N|FILE",
        "callback": _number_or_file,
        "help": "Schedule the tours for N pickers, or for a file of their hours and breaks. "
        "Due times become deadlines.",
    },
    "--start": {
        "metavar": "TIME",
        "help": 'With --pickers: such as 06:00 or "2026-01-05 06:00 Europe/Berlin".',
    },
    "--setup-time": _number(float, "S", "With --pickers: seconds added to every tour."),
    "--lateness": _choice(
        Lateness, "With --pickers: seek the fewest late orders (default) or least total lateness."
    ),
    "--replan": {"metavar": "PLAN.json", "help": "Plan again, starting from this earlier plan."},
    "--started": {
        "metavar": "N,N,...",
        "callback": _trolley_ids,
        "help": "With --replan: the trolleys that are under way or done, and stay as printed.",
    },
    "--tau": _number(int, "N", "pio: trolleys fixed at each stage. Default: 1."),
    "--no-constraint-39": _ablation("mip, pio: leave out the paper's symmetry constraint."),
    "--no-constraints-40-47": _ablation("mip, pio: leave out the paper's valid inequalities."),
}


def solver_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a command, which gets those given as `settings`: keywords of `Options`."""

    @functools.wraps(command)
    def gather(*arguments: Any, **keywords: Any) -> Any:
        given = {name: keywords.pop(name) for name in Options.__struct_fields__}
        settings = {name: value for name, value in given.items() if value is not None}
        settings = with_files_read(settings, keywords.get("inputs", {}).get("encoding"))
        try:
            options = make_options(settings)
        except InputError as error:
            raise InputError(_KEYWORD.sub(_as_flag, str(error))) from None
        if "inputs" in keywords:
            keywords["inputs"] = with_day_start(keywords["inputs"], options)
        return command(*arguments, settings=settings, **keywords)

    for flag, details in reversed(_FLAGS.items()):
        name = flag.removeprefix("--").removeprefix("no-").replace("-", "_")
        click.option(flag, name, **details)(gather)
    return gather
