"""The folder of `--data`. Each file in it is written whole or not at all."""

import os
import secrets
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from pickwave_common.errors import InputError

FORMAT = 1
"""The version of the folder, and of each JSON record in it."""

_MARKER = "pickwave.json"

T = TypeVar("T")


class DataFolder:
    """Makes the folder if need be, and holds it against other servers until this process ends."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.site = self.path / "site.json"
        self.waves = self.path / "waves"
        self.scratch = self.path / "scratch"
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._check_marker()
            self._lock = self._take_lock()
            shutil.rmtree(self.scratch, ignore_errors=True)
            self.scratch.mkdir(exist_ok=True)
            self.waves.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"{path}: cannot keep data there: {error.strerror}") from None

    @contextmanager
    def scratch_folder(self) -> Iterator[Path]:
        """A new folder, which is removed afterwards unless it was moved away."""
        folder = self.scratch / secrets.token_hex(8)
        folder.mkdir()
        try:
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    def remove(self, folder: Path) -> None:
        """It leaves its place in one step, so that a kill leaves no half of it there."""
        with self.scratch_folder() as scratch:
            folder.rename(scratch / folder.name)

    def _check_marker(self) -> None:
        marker = self.path / _MARKER
        if marker.exists():
            read_record(marker, dict)
            return
        for path in (self.site, self.waves, self.scratch):
            if path.exists():
                raise InputError(f"{path} is not Pickwave's; give --data a folder of its own")
        write_record(marker, {})

    def _take_lock(self) -> sqlite3.Connection:
        # SQLite's lock works on every system, and ends with its process however that ends.
        try:
            lock = sqlite3.connect(self.path / "lock", timeout=1, check_same_thread=False)
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            is_busy = error.sqlite_errorcode == sqlite3.SQLITE_BUSY
            cause = "another pickwave serve is using it" if is_busy else error
            raise InputError(f"{self.path}: cannot keep data there: {cause}") from None
        return lock


def write_record(path: Path, record: object) -> None:
    """Write a struct or a dict as JSON, with the format's version."""
    write_whole(path, msgspec.json.encode({"format": FORMAT, **msgspec.to_builtins(record)}))


def read_record(path: Path, kind: type[T]) -> T:
    """Raises `InputError` if the file is damaged, or of a format that this release lacks."""
    try:
        fields = msgspec.json.decode(path.read_bytes(), type=dict[str, Any])
        if (version := fields.pop("format", None)) != FORMAT:
            raise InputError(f"{path}: format {version} is unknown to this release of Pickwave")
        return msgspec.convert(fields, kind)
    except (msgspec.DecodeError, OSError) as error:
        raise InputError(f"{path}: the file is damaged: {error}") from None


def write_whole(path: Path, data: bytes) -> None:
    """Once this returns, the file outlasts a power cut."""
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}")
    try:
        with open(draft, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        move_durably(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def move_durably(source: Path, target: Path) -> None:
    os.replace(source, target)
    if os.name == "posix":  # Windows cannot open a folder.
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
