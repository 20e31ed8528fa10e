"""From a caller's keywords to options, reading the files that some of them name."""

from collections.abc import Iterable, Mapping
from datetime import datetime, time
from numbers import Number
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pickwave_common.errors import InputError
from pickwave_common.options import Options, Rules, make_options
from pickwave_common.shift.clock import ShiftClock
from pickwave_common.shift.pickers import Picker

if TYPE_CHECKING:
    from pickwave_common.plan import Plan


def read_options(keywords: Mapping[str, Any]) -> Options:
    """Raises `InputError` for a bad option, or a bad file of pickers or plan to replan."""
    return make_options(with_files_read(keywords))


def with_files_read(keywords: Mapping[str, Any], encoding: str | None = None) -> dict[str, Any]:
    """The keywords as `Options` holds them. Doing this twice changes nothing more."""
    plain = dict(keywords)
    if not _are_pickers(plain.get("pickers")):
        from pickwave._readers.pickers_table import read_pickers
        from pickwave._readers.tables.memory import origin_of

        plain["pickers"] = read_pickers(origin_of("pickers", plain["pickers"]), encoding)
    if isinstance(plain.get("start"), datetime | time):
        plain["start"] = _start_text(plain["start"])
    if isinstance(started := plain.get("started"), Iterable) and not isinstance(started, str):
        plain["started"] = [id.item() if hasattr(id, "item") else id for id in started]
    if plain.get("replan") is not None:
        earlier = _earlier_plan(plain["replan"])
        plain["replan"] = earlier.to_json()
        if plain.get("pickers") is not None and plain.get("start") is None:
            plain["start"] = earlier.rules.start
    return plain


def with_day_start(inputs: dict[str, Any], rules: Rules) -> dict[str, Any]:
    """The keywords of `read_wave`, where a shift's start settles the times round midnight."""
    if rules.start is None or inputs.get("day_starts"):
        return inputs
    return inputs | {"day_starts": ShiftClock(rules.start).day_starts()}


def read_plan(path: Path) -> "Plan":
    """The plan in a file. Raises `InputError`, naming the file, if it holds none."""
    from pickwave._readers.tables.text import decode, read_bytes
    from pickwave_common.plan import Plan

    text, _ = decode(read_bytes(path), path)
    try:
        return Plan.from_json(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _are_pickers(value: object) -> bool:
    if isinstance(value, tuple) and value:
        return all(isinstance(item, Picker) for item in value)
    return value is None or isinstance(value, Number)


def _start_text(start: datetime | time) -> str:
    """A named zone is kept, as an offset alone does not tell when the clocks change."""
    zone_name = getattr(start.tzinfo, "key", None)
    return f"{start.isoformat()} {zone_name}" if zone_name else start.isoformat()


def _earlier_plan(value: object) -> "Plan":
    """From a plan, its file's text, or its file."""
    from pickwave_common.plan import Plan

    if isinstance(value, Plan):
        return value
    if isinstance(value, str) and value.startswith('{"'):
        return Plan.from_json(value)
    if isinstance(value, str | PathLike):
        return read_plan(Path(value))
    raise InputError(f"replan must be a plan or the path of its file, not a {type(value).__name__}")
