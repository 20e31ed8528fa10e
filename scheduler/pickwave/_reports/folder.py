"""Replacing a folder's output files together, and leaving its other files alone."""

import os
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import takewhile
from pathlib import Path

from pickwave_common.errors import InputError

PLAN, PICK_LISTS, PAGE = "plan.json", "picklists.csv", "report.html"

# plan.json leaves first and arrives last, so even after a kill its presence means a whole set.
_ARRIVAL = (PAGE, PICK_LISTS, PLAN)
_STAGE_PREFIX = ".pickwave-"

Write = Callable[[str, Iterable[str]], None]


def ensure_writable(directory: str | os.PathLike[str]) -> None:
    """Raise `InputError` now if a plan could not be written there. Leaves nothing behind."""
    with _staging(Path(directory)):
        pass


@contextmanager
def replace_files(directory: str | os.PathLike[str]) -> Iterator[Write]:
    """Gives `write(name, pieces)`. The files take their places only if the block ends well."""
    folder = Path(directory)
    with _staging(folder) as stage:
        yield partial(_write, stage)
        _swap(stage, folder)


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """A scratch folder inside `folder`, since a rename is atomic only within one file system."""
    created: list[Path] = []
    try:
        created += takewhile(_is_missing, (folder, *folder.parents))
        _refuse_obstacles(folder)
        folder.mkdir(parents=True, exist_ok=True)
        stage = _new_folder(folder, _STAGE_PREFIX)
        try:
            yield stage
        finally:
            shutil.rmtree(stage, ignore_errors=True)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{folder}: cannot write the plan there: {cause}") from None
    finally:
        # Only those still empty go, so a written plan keeps its folders.
        for path in created:
            with suppress(OSError):
                path.rmdir()


def _is_missing(path: Path) -> bool:
    return not os.path.lexists(path)


def _new_folder(parent: Path, prefix: str) -> Path:
    """Not `mkdtemp`: on Windows, files keep its owner-only rights when they are moved out."""
    folder = parent / f"{prefix}{secrets.token_hex(8)}"
    folder.mkdir()
    return folder


def _refuse_obstacles(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: cannot write the plan there: it is a file, not a folder")
    for name in _ARRIVAL:
        if (folder / name).is_dir():
            raise InputError(f"{folder}: cannot write the plan there: {name} is a folder")


def _write(stage: Path, name: str, pieces: Iterable[str]) -> None:
    with open(stage / name, "w", encoding="utf-8", newline="") as file:
        file.writelines(pieces)
        file.flush()
        os.fsync(file.fileno())


def _swap(stage: Path, folder: Path) -> None:
    """All old files go before any new one comes, and come back if a move fails."""
    old = _new_folder(folder, f"{_STAGE_PREFIX}old-")
    present = [name for name in reversed(_ARRIVAL) if os.path.lexists(folder / name)]
    moves = [(folder / name, old / name) for name in present]
    moves += [(stage / name, folder / name) for name in _ARRIVAL]
    try:
        for source, target in moves:
            os.replace(source, target)
    except BaseException:
        for source, target in reversed(moves):
            if not os.path.lexists(source):
                os.replace(target, source)
        old.rmdir()
        raise
    shutil.rmtree(old, ignore_errors=True)
