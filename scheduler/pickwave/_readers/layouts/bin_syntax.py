"""A bin pattern such as "{aisle}-{slot}-{level}", turned into a regular expression."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from itertools import groupby
from typing import NamedTuple

from pickwave._readers.layouts.bin_names import tidy
from pickwave_common.errors import InputError

MAX_FIELDS = 10

_FIELD = re.compile(r"\{ ?(\w+) ?(?::0?([1-9])d?)? ?\}")
_ROLES = ("aisle", "slot", "level")
_LETTER = r"[^\W\d_]"
_DIGITS, _LETTERS = frozenset({"digits"}), frozenset({"letters"})


class Field(NamedTuple):
    """A pattern's {name} or {name:width}, and the plain text before it."""

    before: str
    name: str
    width: int


class _Form(NamedTuple):
    """A field's expression, and the kinds of character it may start and end with."""

    regex: str
    first: frozenset[str]
    last: frozenset[str]


def split_pattern(pattern: str, noun: str) -> tuple[list[Field], str]:
    """The fields, and the plain text after the last.

    `noun` is "face" where the faces have names of their own; {face} then does as {aisle} does.
    """
    *parts, ending = _FIELD.split(tidy(pattern))
    fields = [
        Field(before, "aisle" if name.lower() == noun else name.lower(), int(width or 0))
        for before, name, width in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    ]
    if set("{}") & set(ending + "".join(field.before for field in fields)):
        raise InputError("a field is written {name}, or {name:2} with a width from 1 to 9")
    if len(fields) > MAX_FIELDS:
        raise InputError(f"a pattern has at most {MAX_FIELDS} fields")
    names = [field.name for field in fields]
    absent = [role for role in _ROLES if role not in names]
    for name in names:
        if name not in _ROLES and (close := get_close_matches(name, absent, n=1, cutoff=0.75)):
            raise InputError(f"the pattern has {{{name}}}; did you mean {{{close[0]}}}?")
    if names.count("aisle") != 1 or names.count("slot") != 1 or names.count("level") > 1:
        raise InputError(
            f"the pattern needs {{{noun}}} and {{slot}} once each, and {{level}} at most once"
        )
    return fields, ending


def pattern_regex(fields: list[Field], ending: str, aisles: Iterable[str]) -> str:
    """An expression with one group for each field."""
    aisle = _aisle_form(list(aisles))
    runs: list[list[Field]] = []
    for field in fields:
        if field.before or not runs:
            runs.append([])
        runs[-1].append(field)
    parts = (re.escape(run[0].before) + _run_regex(run, aisle) for run in runs)
    return "".join(parts) + re.escape(ending)


def _run_regex(run: list[Field], aisle: _Form) -> str:
    """Fields with no separator between them, which must leave only one way to split a code."""
    if len(run) == 1:
        return f"({_form(run[0]._replace(width=0), aisle, crowded=False).regex})"
    crowded = sum(not field.width for field in run) > 1
    forms = [_form(field, aisle, crowded) for field in run]
    # The kinds of character that an earlier field of no fixed width could still take for its own.
    contested: frozenset[str] = frozenset()
    for field, form in zip(run, forms, strict=True):
        has_unclear_start = bool(contested & form.first)
        if has_unclear_start and not field.width:
            raise InputError(
                f"it is unclear where {{{field.name}}} starts in a code; give widths to fields "
                "with no separator between them, as in {aisle:2}{slot:3}"
            )
        contested = form.last if has_unclear_start or not field.width else frozenset()
    return "".join(f"({form.regex})" for form in forms)


def _form(field: Field, aisle: _Form, crowded: bool) -> _Form:
    """The field's form. A `crowded` run has several fields with no width and no separator.

    There, only letters set a level or a side apart from the numbers next to it.
    """
    either = _DIGITS | _LETTERS
    count = f"{{{field.width}}}" if field.width else "{1,9}"
    if field.name == "aisle":
        return aisle._replace(regex=rf"[^\W_]{count}") if field.width else aisle
    if field.name == "slot":
        return _Form(f"[0-9]{count}", _DIGITS, _DIGITS)
    if crowded and not field.width:
        return _Form("[a-z]" if field.name == "level" else _LETTER + count, _LETTERS, _LETTERS)
    if field.name == "level":
        return _Form(f"[0-9]{count}" + ("|[a-z]" if field.width <= 1 else ""), either, either)
    return _Form(rf"[^\W_]{count}", either, either)


def _aisle_form(names: list[str]) -> _Form:
    """Match by shape, not by name: it is quick, and lets an error name the unknown aisle."""

    def piece(character: str) -> str:
        if character.isdecimal():
            return r"\d+"
        return f"{_LETTER}+" if character.isalpha() else re.escape(character) + "+"

    def kinds(characters: Iterable[str]) -> frozenset[str]:
        return frozenset("digits" if c.isdecimal() else "letters" for c in characters)

    shapes = {"".join(shape for shape, _ in groupby(name, piece)) for name in names}
    regex = "|".join(sorted(shapes, key=lambda shape: (-len(shape), shape)))
    return _Form(regex, kinds(name[0] for name in names), kinds(name[-1] for name in names))
