"""The keys of a layout, each read as the type that it must have."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from pickwave_common.errors import InputError
from pickwave_common.floor.geometry import MAX_COORDINATE, Point, Stretch

_PLAIN_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_MAX_DEPTH = 4
"""The deepest value is a coordinate of a point of a stretch in a list."""
_MAX_RANGE = 100_000
_TABLE_KEYS = ("table", "points", "links")
"""In a mapping, these may hold a table's rows."""


@dataclass(frozen=True)
class Section:
    """One table of the file; the top of the file has the name "".

    `lines` has each key's line by section and key. It is None for a layout given as a mapping.
    """

    path: Path
    name: str
    values: dict[str, Any]
    lines: dict[tuple[str, str], int] | None

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def error(self, key: str, cause: str) -> InputError:
        if self.lines is None:
            return InputError(f"{self.path}{f'[{self.name!r}]' if self.name else ''}: {cause}")
        line = self.lines.get((self.name, key)) or self.lines.get(("", self.name), 1)
        return InputError(f"{self.path}, line {line}: {cause}")

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        """Give an error from the model the line of the key that caused it."""
        try:
            yield
        except InputError as error:
            raise self.error(key, str(error)) from None

    def section(self, name: str) -> "Section":
        values = self.values.get(name, {})
        if not isinstance(values, dict):
            raise self.error(name, f"{name} must be a section: [{name}] on a line of its own")
        return Section(self.path, name, values, self.lines)

    def check_keys(self, schema: dict[str, tuple[str, ...]]) -> None:
        """Refuse unknown keys, as a misspelt limit would otherwise be no limit."""
        for key in self.values:
            if key in schema[self.name]:
                continue
            if homes := [name for name, keys in schema.items() if key in keys]:
                home = f"under [{homes[0]}]" if homes[0] else "at the top, above every [section]"
                raise self.error(key, f"{key} belongs {home}")
            close = get_close_matches(key.lower(), schema[self.name], n=1)
            known = f"known keys are {', '.join(schema[self.name])}"
            hint = f"did you mean {close[0]}?" if close else known
            raise self.error(key, f"unknown key {key!r:.60}; {hint}")

    def get(self, key: str) -> Any:
        if key not in self.values:
            where = f"from [{self.name}]" if self.name else "from the top of the file"
            raise self.error(key, f"{key} is missing {where}")
        return self.values[key]

    def text(self, key: str) -> str:
        value = self.get(key)
        if type(value) not in (str, int) or not str(value).strip():
            raise self.error(key, f"{key} must be text in quotes, not {value!r:.60}")
        return str(value).strip()

    def flag(self, key: str) -> bool:
        if not isinstance(value := self.get(key), bool):
            raise self.error(key, f"{key} must be true or false, not {value!r:.60}")
        return value

    def whole(self, key: str, least: int = 1) -> int:
        value = self.number(key)
        if value < least or not value.is_integer():
            raise self.error(key, f"{key} must be a whole number from {least} up, not {value:g}")
        return int(value)

    def number(self, key: str) -> float:
        return self._as_number(key, self.get(key))

    def numbers(self, key: str) -> list[float]:
        if not isinstance(values := self.get(key), list) or not values:
            raise self.error(key, f"{key} must be a list of numbers, such as [0, 12.5]")
        return [self._as_number(key, value) for value in values]

    def point(self, key: str) -> Point:
        numbers = self.numbers(key)
        if len(numbers) != 2:
            raise self.error(key, f"{key} must be [x, y], not {len(numbers)} numbers")
        return numbers[0], numbers[1]

    def stretches(self, key: str) -> list[Stretch]:
        values = self.get(key)
        stretches = []
        for value in values if isinstance(values, list) else [values]:
            match value:
                case [[x1, y1], [x2, y2]]:
                    x1, y1, x2, y2 = (self._as_number(key, number) for number in (x1, y1, x2, y2))
                    stretches.append(((x1, y1), (x2, y2)))
                case _:
                    raise self.error(
                        key,
                        f"{key} must be a list of stretches with two points each, such as "
                        f"[[[3, 5], [3, 7]]], and {value!r:.60} is no stretch",
                    )
        return stretches

    def _as_number(self, key: str, value: Any) -> float:
        if isinstance(value, str) and _PLAIN_NUMBER.fullmatch(value):
            value = float(value)
        if type(value) not in (int, float):
            raise self.error(key, f"{key} takes a number such as 2.5, not {value!r:.60}")
        if not abs(value) <= MAX_COORDINATE:
            raise self.error(key, f"{key} must be within {MAX_COORDINATE:,.0f} of zero")
        return float(value)


def section_of_mapping(mapping: Mapping[str, Any]) -> Section:
    """The top of a layout that is given in memory. Its paths start at the working folder."""
    return Section(Path("layout"), "", _as_toml(mapping, depth=0), None)


def _as_toml(value: Any, depth: int) -> Any:
    """The value in the types that a TOML file would give. A key that is None is left out."""
    if depth > _MAX_DEPTH or isinstance(value, str | bool):
        return value
    if isinstance(value, Mapping):
        given = {str(key): item for key, item in value.items() if item is not None}
        return {
            key: item if key in _TABLE_KEYS else _as_toml(item, depth + 1)
            for key, item in given.items()
        }
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, list | tuple) or (isinstance(value, range) and not value[_MAX_RANGE:]):
        return [_as_toml(item, depth + 1) for item in value]
    return value
