"""Idempotency keys: finding the wave that an earlier submission stored.

A wave's id is a digest of its key. Several files may be submitted under one key, so each has a few
keys that it may be stored under, and takes the first that is free. Which one that was depends on
the files before it, so a repeat looks under them all.
"""

import os
from collections.abc import Sequence
from contextlib import suppress
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from msgspec import structs

from pickwave_common.ledger.broker import Broker, key
from pickwave_common.ledger.submission import Submission, unpack
from pickwave_common.ledger.waves import KeyConflictError, wave_id_for
from pickwave_common.wave import Wave

_ACCOUNT = ("notes", "source", "tables", "unplanned", "time_question", "unasked_due_column")
"""The fields of a wave that tell how it was read, and may hold the spelling of a path."""

_LINE_IN_FORMAT_1 = attrgetter("sku", "quantity", "bin", "weight", "volume")
_ORDER_IN_FORMAT_1 = attrgetter("id", "baskets", "rank", "part")


class StoredFile(NamedTuple):
    """A stored wave, with its file's name and real path. Format 1 kept no path."""

    wave_id: str
    name: str
    path: str


def as_text(name: object) -> str:
    """A name or path that Redis can hold, though the file system's bytes were no text."""
    return str(name).encode(errors="backslashreplace").decode()


def real_path(path: Path) -> str:
    return as_text(os.path.realpath(path))


class KeyedWaves:
    """Finds the ids for one submission of the files at `paths`, or of one wave without a file."""

    def __init__(self, broker: Broker, user_key: str, paths: Sequence[Path]) -> None:
        self._broker, self._key = broker, user_key
        self._paths = {real_path(path) for path in paths}
        self._ids: dict[str, str] = {}

    def find(self, submission: Submission, path: Path | None) -> tuple[str, bool]:
        """The wave's id, and whether it is stored already. Raises `KeyConflictError`."""
        if path is None:
            wave_id = wave_id_for(self._key)
            is_stored = bool(self._stored_files([wave_id]))
            if is_stored:
                self._insist_on_match(wave_id, submission)
            return wave_id, is_stored
        if real_path(path) in self._ids:
            return self._ids[real_path(path)], True
        wave_id, is_stored = self._find_file(submission, path)
        self._ids[real_path(path)] = wave_id
        return wave_id, is_stored

    def _find_file(self, submission: Submission, path: Path) -> tuple[str, bool]:
        name, location = as_text(path.name), real_path(path)
        # Format 1 stored each of several files under KEY/PATH, with the path as it was typed.
        # Scripts give that key to repeat one of them alone.
        shared_key = self._key.removesuffix(f"/{path}")
        earlier_homes = self._unused_ids(
            [*(f"{shared_key}/{typed}" for typed in _spellings(path)), *_homes(shared_key, path)]
        )
        homes = self._unused_ids(_homes(self._key, path))
        stored = self._stored_files([*earlier_homes, *homes])
        for file in stored:
            if file.path == location or (not file.path and file.name == name):
                self._insist_on_match(file.wave_id, submission)
                return file.wave_id, True
        for file in stored:
            if self._may_have_moved(file, name) and self._matches(file.wave_id, submission):
                return file.wave_id, True
        taken = {file.wave_id for file in stored}
        free = [wave_id for wave_id in homes if wave_id not in taken]
        if not free:
            raise self._conflict(homes[-1])
        return free[0], False

    def _may_have_moved(self, file: StoredFile, name: str) -> bool:
        """Whether a wave from another path may be this file's, copied or fetched anew."""
        if file.path in self._paths:
            return False
        return file.name == name or (len(self._paths) == 1 and not os.path.exists(file.path))

    def _unused_ids(self, keys: list[str]) -> list[str]:
        ids = dict.fromkeys(map(wave_id_for, keys))
        return [wave_id for wave_id in ids if wave_id not in self._ids.values()]

    def _stored_files(self, ids: list[str]) -> list[StoredFile]:
        with self._broker.reach() as client:
            reads = client.pipeline(transaction=False)
            for wave_id in ids:
                reads.hmget(key("wave", wave_id), ["name", "path"])
            rows = reads.execute()
        return [
            StoredFile(wave_id, name.decode(), (path or b"").decode())
            for wave_id, (name, path) in zip(ids, rows, strict=True)
            if name is not None
        ]

    def _matches(self, wave_id: str, submission: Submission) -> bool:
        with self._broker.reach() as client:
            data = client.get(key("wave", wave_id, "input"))
        return data is not None and asks_the_same(data, submission)

    def _insist_on_match(self, wave_id: str, submission: Submission) -> None:
        if not self._matches(wave_id, submission):
            raise self._conflict(wave_id)

    def _conflict(self, wave_id: str) -> KeyConflictError:
        return KeyConflictError(
            f"the key {self._key!r} belongs to wave {wave_id}, which has other orders or options"
        )


def _homes(user_key: str, path: Path) -> list[str]:
    """The keys that a file may be stored under, in the order in which it tries them."""
    return [user_key, f"{user_key}/{as_text(path.name)}", f"{user_key}/{real_path(path)}"]


def _spellings(path: Path) -> list[object]:
    """The likely ways in which this file's path was typed before: from here, or a folder above."""
    absolute = Path(os.path.abspath(path))
    spellings: list[object] = [path, absolute]
    # On Windows, no relative path leads to another drive.
    with suppress(ValueError):
        spellings.append(os.path.relpath(path))
    return spellings + [absolute.relative_to(folder) for folder in reversed(absolute.parents)]


def asks_the_same(stored: bytes, given: Submission) -> bool:
    """Whether a packed submission has the orders and options of this one.

    Meanings are compared, not bytes, which change with every field that a release adds. Fields
    that the stored one lacks count as their defaults, so a new option or floor is a difference.
    """
    earlier, stored_format = unpack(stored), stored[0]
    return earlier.options == given.options and (
        _essence(earlier.wave, stored_format) == _essence(given.wave, stored_format)
    )


def _essence(wave: Wave, stored_format: int) -> object:
    """What two waves must share to be the same, if one of them was stored in this format."""
    if stored_format > 1:
        fields = {name: part for name, part in structs.asdict(wave).items() if name not in _ACCOUNT}
        return fields, [left_out.order for left_out in wave.unplanned]
    # Today's reader takes more from the same rows, such as a product's name.
    orders = [
        (_ORDER_IN_FORMAT_1(order), [*map(_LINE_IN_FORMAT_1, order.lines)]) for order in wave.orders
    ]
    return wave.layout, wave.trolley, wave.bins, wave.stock, orders
