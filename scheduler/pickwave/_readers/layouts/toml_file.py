"""A TOML file as people type it, with the line of every key for error messages."""

import re
import tomllib
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pickwave._readers.tables.text import with_line_feeds
from pickwave_common.errors import InputError
from pickwave_common.floor.geometry import MAX_COORDINATE

MAX_CHARACTERS = 1_000_000

# What word processors and web pages make of quotes, spaces and minus signs.
_TYPOGRAPHY = str.maketrans(
    "\u201c\u201d\u201e\u2018\u2019\u00a0\u202f\u2212\u2013", '"""\'\'  --', "\u200b\ufeff"
)
_HEADING = re.compile(r"""\s*\[\s*["']?([^\]"'\s,]+)["']?\s*\]\s*(?:#.*)?$""")
_KEY = re.compile(r"""\s*(?:"([^"]*)"|'([^']*)'|([\w-]+))\s*[=.]""")
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_HINTS = (
    (r"=\s*[-+]?\d+,\d", "write decimals with a point, and no thousands separator"),
    (r"=.*\d\s*;\s*[-+]?\d", "separate a list's numbers with commas"),
    (r"[=\[,]\s*-?0\d", "numbers take no leading zero; a name needs quotes"),
    (r"=\s*[-+]?[\d.]+\s*[a-zA-Z]", "write the number without its unit"),
    (r"=.*\\", "write paths with / or in single quotes"),
    (r"=\s*(?!true|false)([^\W\d]|\{\w+[:}])", 'text needs quotes, as in name = "text"'),
    (r"^[^=]*:", "write key = value"),
    (r"^\s*[^\s\"'=\[]*([^\w\s\"'=\[-]|[^\x00-\x7f]| +[^\s=])[^=]*=", "such a name needs quotes"),
)


@dataclass(frozen=True)
class Section:
    """One table of the file; the top of the file has the name ""."""

    path: Path
    name: str
    values: dict[str, Any]
    lines: dict[tuple[str, str], int]

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def error(self, key: str, cause: str) -> InputError:
        line = self.lines.get((self.name, key)) or self.lines.get(("", self.name), 1)
        return InputError(f"{self.path}, line {line}: {cause}")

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

    def _as_number(self, key: str, value: Any) -> float:
        if isinstance(value, str) and _PLAIN_NUMBER.fullmatch(value):
            value = float(value)
        if type(value) not in (int, float):
            raise self.error(key, f"{key} takes a number such as 2.5, not {value!r:.60}")
        if not abs(value) <= MAX_COORDINATE:
            raise self.error(key, f"{key} must be within {MAX_COORDINATE:,.0f} of zero")
        return float(value)


def parse_toml(text: str, path: Path) -> Section:
    """The top of the file."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"{path}: a layout file has at most {MAX_CHARACTERS:,} characters")
    text = with_line_feeds(text)
    try:
        values = _load(text, path)
    except InputError:
        text = _CODE_FENCE.sub("", text.translate(_TYPOGRAPHY))
        values = _load(text, path)
    lines = text.split("\n")
    _refuse_decimal_commas(lines, path)
    return Section(path, "", values, _key_lines(lines))


def _load(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        cause, _, place = str(error).partition(" (at ")
        lines = text.rstrip("\n").split("\n")
        found = re.match(r"line (\d+)", place)
        number = min(int(found[1]), len(lines)) if found else len(lines)
        line = lines[number - 1].strip()[:80]
        hints = (f"; {hint}" for sign, hint in _HINTS if re.search(sign, line.partition("#")[0]))
        hint = "; the key is given twice" if "overwrite" in cause else next(hints, "")
        raise InputError(
            f"{path}, line {number}: {line!r} is not valid TOML ({cause[:100]}){hint}"
        ) from None


def _refuse_decimal_commas(lines: list[str], path: Path) -> None:
    """[2,5, 4,5] is valid TOML for four numbers, but was likely typed as two."""
    for number, line in enumerate(lines, start=1):
        code = re.split("[#\"']", line, maxsplit=1)[0]
        tight = re.search(r"(?<![\d.])\d+,\d+(?![\d.])", code)
        if tight and re.search(r", +[-+]?\d", code):
            raise InputError(
                f"{path}, line {number}: {tight[0]} may be one number or two; write decimals "
                "with a point, and put a space after each comma of the list"
            )


def _key_lines(lines: list[str]) -> dict[tuple[str, str], int]:
    found: dict[tuple[str, str], int] = {}
    section = ""
    for number, line in enumerate(lines, start=1):
        if heading := _HEADING.match(line):
            section = heading[1]
            found.setdefault(("", section), number)
        elif key := _KEY.match(line):
            found.setdefault((section, key[1] or key[2] or key[3] or ""), number)
    return found
