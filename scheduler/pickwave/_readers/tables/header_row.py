"""Finds a table's header among title rows, separators and sheets, and the columns it names."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from msgspec import Struct, field

from pickwave._readers.problems import quote, refusal, suggest
from pickwave._readers.tables.header_names import Names, header_key, header_keys
from pickwave._readers.tables.sheet import Sheet
from pickwave_common.errors import InputError

MAX_TITLE_ROWS = 100
MAX_COLUMNS = 2_000
_HEADERS_SHOWN = 30

JOINED_PART = re.compile(r"\{([^{}]+)\}")
"""A header within a template that joins columns, such as {Aisle}-{Bay}."""

Candidates = dict[str, list[int]]
"""For each role, the positions of the columns that could have it."""


class Wanted(Struct, frozen=True, kw_only=True):
    """The table to look for.

    `given` holds the headers that the user named, by role. `flag` starts the option that names
    one, where there is such an option. `topic` is the name of the sheet to prefer.
    `match` finds a row's clear and vague candidates, where the `roles` alone do not tell them.
    `also_read` gives the positions of further columns to load, which have none of the roles.
    """

    roles: Mapping[str, Names]
    required: frozenset[str]
    given: Mapping[str, str] = field(default_factory=dict)
    flag: str = ""
    topic: str = ""
    match: Callable[[list[str]], tuple[Candidates, Candidates]] | None = None
    also_read: Callable[[list[str]], Iterable[int]] | None = None

    def needed(self) -> list[str]:
        """The roles that the user named a column for, and the required ones not turned off."""
        return [role for role in self.roles if self.given.get(role, role in self.required)]


class Header(NamedTuple):
    """A row, and for each role the columns that could have it, clear and vague ones."""

    sheet: Sheet
    line: int
    names: list[str]
    clear: dict[str, list[int]]
    vague: dict[str, list[int]]

    @property
    def roles(self) -> set[str]:
        return self.clear.keys() | self.vague.keys()


def find_header(sheets: list[Sheet], wanted: Wanted) -> Header:
    """Raises `InputError`, saying what the nearest row lacks, if no row has the needed columns."""
    needed = set(wanted.needed())
    complete: list[Header] = []
    partial: list[Header] = []
    errors: list[InputError] = []
    for sheet in sheets:
        try:
            for header in _top_rows(sheet, wanted):
                if needed <= header.roles:
                    complete.append(header)
                    break
                partial.append(header)
        except InputError as error:
            # Quotes make no sense under the wrong separator; a damaged sheet is never passed over.
            if sheet.name:
                raise
            errors.append(error)
    if complete:
        return _one_of(complete, wanted)
    if not partial:
        raise errors[0] if errors else InputError(f"{sheets[0].file}: the file is empty")
    nearest = max(partial, key=lambda header: (len(header.roles), len(header.names)))
    raise refusal(nearest.sheet.file, nearest.line, _say_what_lacks(nearest, wanted))


def _top_rows(sheet: Sheet, wanted: Wanted) -> Iterator[Header]:
    """Each row that might be the header."""
    for line, cells in islice(sheet.rows(), MAX_TITLE_ROWS + 1):
        if len(cells) > MAX_COLUMNS:
            raise refusal(sheet.file, line, f"more than {MAX_COLUMNS:,} columns")
        names = [str(cell).strip() for cell in cells]
        if any(names):
            yield Header(sheet, line, names, *_match(names, wanted))


def _match(names: list[str], wanted: Wanted) -> tuple[Candidates, Candidates]:
    """The clear and the vague candidates. A column that the user named has no other role."""
    given = {role: found for role, text in wanted.given.items() if (found := _given(text, names))}
    taken = {index for indices in given.values() for index in indices}

    def still_open(candidates: Candidates) -> Candidates:
        return {
            role: free
            for role, indices in candidates.items()
            if role not in wanted.given and (free := [i for i in indices if i not in taken])
        }

    clear, vague = wanted.match(names) if wanted.match else _match_by_name(names, wanted.roles)
    return given | still_open(clear), still_open(vague)


def _match_by_name(names: list[str], roles: Mapping[str, Names]) -> tuple[Candidates, Candidates]:
    clear: Candidates = {}
    vague: Candidates = {}
    for index, keys in enumerate(map(header_keys, names)):
        for role, known in roles.items():
            if keys & (known.clear | known.vague):
                (clear if keys & known.clear else vague).setdefault(role, []).append(index)
    return clear, vague


def joined_parts(text: str, names: list[str]) -> list[str]:
    """The headers within a template; none if the text is itself a header."""
    return [] if text in names else JOINED_PART.findall(text)


def _given(text: str, names: list[str]) -> list[int]:
    """The columns that --column names: by a header, or all the parts of a template."""
    parts = [named(part, names) for part in joined_parts(text, names)]
    if not parts:
        return named(text, names)
    return [found[0] for found in parts] if all(parts) else []


def named(name: str, names: list[str]) -> list[int]:
    """The columns that a user means by a header, or by "Qty#2" for the second of that header."""
    if not name:
        return []
    if exact := [index for index, other in enumerate(names) if other == name]:
        return exact
    if numbered := re.fullmatch(r"(.+)#([1-9]\d{0,3})", name):
        header, number = numbered[1], int(numbered[2])
        namesakes = [index for index, other in enumerate(names) if other == header]
        if number <= len(namesakes):
            return [namesakes[number - 1]]
    key = header_key(name)
    return [index for index, other in enumerate(names) if key and header_key(other) == key]


def _one_of(headers: list[Header], wanted: Wanted) -> Header:
    """Of a text file's separators, the one that finds most roles. Sheets need the user's word."""
    is_workbook = bool(headers[0].sheet.name)
    if len(headers) == 1 or not is_workbook:
        return max(headers, key=lambda header: len(header.roles))
    for header in headers:
        if wanted.topic and header_key(header.sheet.name) == wanted.topic:
            return header
    names = " and ".join(quote(header.sheet.name) for header in headers[:_HEADERS_SHOWN])
    advice = "choose one with --sheet NAME" if "order" in wanted.roles else "save the one alone"
    if wanted.topic:
        advice += f", or call it {wanted.topic!r}"
    raise InputError(f"{headers[0].sheet.file}: the sheets {names} all hold such a table; {advice}")


def _say_what_lacks(header: Header, wanted: Wanted) -> str:
    """Each needed role that has no column, with the near misses among the spare headers."""
    names = [name for name in header.names if name]
    used = {i for found in (*header.clear.values(), *header.vague.values()) for i in found}
    spare = [name for index, name in enumerate(header.names) if name and index not in used]
    lacks = []
    for role in wanted.needed():
        if role in header.roles:
            continue
        if name := wanted.given.get(role):
            name = next((p for p in joined_parts(name, names) if not named(p, names)), name)
            lacks.append(f"no column {quote(name)} to read as {role}{suggest(name, names)}")
        else:
            option = f" (name it with {wanted.flag}{role}=NAME)" if wanted.flag else ""
            lacks.append(f"no {role} column{option}{suggest(role, spare)}")
    shown = ", ".join(map(quote, names[:_HEADERS_SHOWN]))
    if len(names) > _HEADERS_SHOWN:
        shown += ", ..."
    return "\n  ".join([f"the header is {shown}, with", *lacks])
