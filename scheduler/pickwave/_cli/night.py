"""Collecting many waves from a farm as one thing: a folder each, one summary, one exit code."""

import os
import re
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from pickwave._cli.console import Console, printable
from pickwave._cli.output import ORDERS_LEFT_OUT, check_out
from pickwave_common.errors import FarmError, InfeasibleError, InputError, PickwaveError

if TYPE_CHECKING:
    from pickwave._farm.connection import FarmConnection
    from pickwave_common.ledger.waves import WaveStatus

_EXIT_CODES_WORST_FIRST = (
    PickwaveError.exit_code,
    FarmError.exit_code,
    InfeasibleError.exit_code,
    InputError.exit_code,
    ORDERS_LEFT_OUT,
    0,
)
_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*]')


class WaveOutcome(NamedTuple):
    """What became of one wave: its exit code, a line for the summary, and its plan's distance."""

    exit_code: int
    text: str
    distance: float | None = None


def folder_names(paths: Sequence[Path]) -> list[str]:
    """Each file's name without its ending, or as much more as tells it from the others.

    Names that differ only in case count as one, as they do on Windows and macOS.
    """
    names = [_safe(path.stem) for path in paths]
    with_endings = [_safe(path.name) for path in paths]
    with_folders = [_safe(f"{path.absolute().parent.name}-{path.stem}") for path in paths]
    for longer in (with_folders, with_endings):
        clashing = _clashing(names)
        tried = [longer[place] if place in clashing else name for place, name in enumerate(names)]
        settled = clashing - _clashing(tried)
        names = [tried[place] if place in settled else name for place, name in enumerate(names)]
    while clashing := _clashing(names):
        names = [f"{name}-{n + 1}" if n in clashing else name for n, name in enumerate(names)]
    return names


def check_folders(out: Path | None, names: list[str]) -> None:
    if out is not None:
        for name in names:
            check_out(out / name)


def collect_night(
    farm: "FarmConnection", waves: list[tuple[str, str]], out: Path | None, timeout: float | None
) -> None:
    """Write each of the `waves`, an id and a folder's name, as it ends. Then report, and exit."""
    outcomes: dict[str, WaveOutcome] = {}
    try:
        outcomes |= _unknown_waves(farm, waves)
        known_ids = [wave_id for wave_id, name in waves if name not in outcomes]
        for status in farm.as_they_end(known_ids, timeout):
            for name in (name for wave_id, name in waves if wave_id == status.id):
                outcomes[name] = _collect(farm, status, out and out / name)
    except FarmError as error:
        unheard = WaveOutcome(error.exit_code, f"no plan: {error}")
        outcomes = {name: unheard for _, name in waves} | outcomes
    console = Console()
    for line in _summary({name: outcomes[name] for _, name in waves}, out):
        console.say(printable(line))
    if console.failure:
        console.say(f"warning: cannot write to standard output: {console.failure}", err=True)
    exit_codes = {outcome.exit_code for outcome in outcomes.values()}
    sys.exit(min(exit_codes, key=_EXIT_CODES_WORST_FIRST.index))


def _unknown_waves(farm: "FarmConnection", waves: list[tuple[str, str]]) -> dict[str, WaveOutcome]:
    """By folder, the waves that have expired or were lost. They must not keep the others back."""
    outcomes = {}
    for wave_id, name in waves:
        try:
            farm.status(wave_id)
        except InputError as error:
            Console().say(f"warning: {error}", err=True)
            outcomes[name] = WaveOutcome(error.exit_code, f"no plan: {error}")
    return outcomes


def _collect(farm: "FarmConnection", status: "WaveStatus", folder: Path | None) -> WaveOutcome:
    from pickwave._reports import write_plan

    try:
        plan = farm.plan(status)
    except PickwaveError as error:
        return WaveOutcome(error.exit_code, f"no plan: {error}")
    try:
        if folder is not None:
            write_plan(plan, farm.wave(status.id), folder)
    except PickwaveError as error:
        return WaveOutcome(error.exit_code, f"not written: {error} (wave {status.id})")
    details = [
        f"orders {status.orders:,}",
        f"trolleys {len(plan.trolleys):,}",
        f"distance {plan.distance:,.2f}",
    ]
    if plan.baseline.distance:
        details.append(f"saving {1 - plan.distance / plan.baseline.distance:.1%}")
    if plan.unplanned:
        details.append(f"orders left out {len(plan.unplanned):,}")
    if plan.late:
        details.append(f"late orders {len(plan.late):,}")
    if status.finish_by and status.ended and status.ended > status.finish_by:
        details.append(f"{status.ended - status.finish_by:,.0f} s after its deadline")
    return WaveOutcome(ORDERS_LEFT_OUT if plan.unplanned else 0, ", ".join(details), plan.distance)


def _summary(outcomes: dict[str, WaveOutcome], out: Path | None) -> list[str]:
    width = max(map(len, outcomes))
    lines = []
    for name, outcome in outcomes.items():
        lines.append(f"{name:<{width}}  {outcome.text}")
        if outcome.distance is None and out and _holds_a_plan(out / name):
            lines.append(f"{'':<{width}}  the files in {out / name} are of an EARLIER run")
    distances = [outcome.distance for outcome in outcomes.values() if outcome.distance is not None]
    where = "" if out is None else f" and written to {out}"
    total = f"{len(distances):,} of {len(outcomes):,} waves planned{where}"
    return ["", *lines, f"{total}; distance {sum(distances):,.2f}"]


def _holds_a_plan(folder: Path) -> bool:
    from pickwave._reports.folder import PAGE, PICK_LISTS, PLAN

    return any(os.path.exists(folder / name) for name in (PLAN, PICK_LISTS, PAGE))


def _safe(name: str) -> str:
    """A wave's name is anybody's text, and must stay one folder's name."""
    return _NOT_IN_A_NAME.sub("_", name).strip(". ") or "wave"


def _clashing(names: list[str]) -> set[int]:
    """The places of the names that occur more than once."""
    counts = Counter(name.casefold() for name in names)
    return {place for place, name in enumerate(names) if counts[name.casefold()] > 1}
