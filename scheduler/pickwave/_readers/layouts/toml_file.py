"""A TOML file as people type it, with the line of every key for error messages."""

import re
import tomllib
from pathlib import Path
from typing import Any

from pickwave._readers.layouts.section import Section
from pickwave._readers.tables.text import with_line_feeds
from pickwave_common.errors import InputError

MAX_CHARACTERS = 1_000_000

# What word processors and web pages make of quotes, spaces and minus signs.
_TYPOGRAPHY = str.maketrans(
    "\u201c\u201d\u201e\u2018\u2019\u00a0\u202f\u2212\u2013", '"""\'\'  --', "\u200b\ufeff"
)
_HEADING = re.compile(r"""\s*\[\s*["']?([^\]"'\s,]+)["']?\s*\]\s*(?:#.*)?$""")
_KEY = re.compile(r"""\s*(?:"([^"]*)"|'([^']*)'|([\w-]+))\s*[=.]""")
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
# What a line that is not valid TOML looks like, and the advice for it; the first match counts.
_HINTS = (
    (r"=\s*[-+]?\d+,\d", "write decimals with a point, and no thousands separator"),
    (r"=.*\d\s*;\s*[-+]?\d", "separate a list's numbers with commas"),
    (r"[=\[,]\s*-?0\d", "numbers take no leading zero; a name needs quotes"),
    (r"^(weight|volume)\s*=\s*[\d.]+\s*[a-zA-Z]", 'a unit needs quotes, as in weight = "25 kg"'),
    (r"=\s*[-+]?[\d.]+\s*[a-zA-Z]", "write the number without its unit"),
    (r"=.*\\", "write paths with / or in single quotes"),
    (r"=\s*(?!true|false)([^\W\d]|\{\w+[:}])", 'text needs quotes, as in name = "text"'),
    (r"^[^=]*:", "write key = value"),
    (r"^\s*[^\s\"'=\[]*([^\w\s\"'=\[-]|[^\x00-\x7f]| +[^\s=])[^=]*=", "such a name needs quotes"),
)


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
        hints = (f"; {hint}" for slip, hint in _HINTS if re.search(slip, line.partition("#")[0]))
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
