"""The answers to a question about a file, as keywords of `read_wave` and as flags."""

import shlex
from collections.abc import Iterator
from typing import Any

from pickwave_common.errors import Answer, Question

_ANSWERS_SHOWN = 8


def answer(label: str, **keywords: Any) -> Answer:
    """An answer whose flags say the same as these keywords. The label continues "to ..."."""
    flags = [flag for name, value in keywords.items() for flag in _flags(name, value)]
    return Answer(label, " ".join(flags), keywords)


def spell_question(question: Question) -> str:
    """The question for a terminal, with a line for each answer."""
    shown = question.answers[:_ANSWERS_SHOWN]
    return "\n    ".join([question.text, *(f"to {one.label}, add {one.flags}" for one in shown)])


def _flags(keyword: str, value: Any) -> Iterator[str]:
    if keyword == "columns":
        for role, header in value.items():
            yield f"--column {role}={_in_quotes(header) if header else ''}"
    elif keyword in ("only", "exclude"):
        flag = "--only" if keyword == "only" else "--except"
        for header, cells in value.items():
            listed = ",".join(map(_list_item, cells))
            yield f"{flag} {_shell_word(f'{header}={listed}')}"
    elif keyword == "units":
        for unit, size in value.items():
            yield "--unit " + _shell_word(f"{unit}={'N' if size is None else size}")
    else:
        flag = "--limit-unit" if keyword == "limit_units" else "--" + keyword.replace("_", "-")
        for item in value if isinstance(value, list) else [value]:
            yield flag if item is True else f"{flag} {_shell_word(str(item))}"


def _list_item(cell: str) -> str:
    """A cell within a comma-separated list, quoted as in CSV."""
    if "," in cell or '"' in cell:
        return '"' + cell.replace('"', '""') + '"'
    return cell


def _shell_word(text: str) -> str:
    # No control character reaches the terminal. A header is matched without its punctuation, and
    # in a cell * stands for any text, so the flag still works.
    return shlex.quote("".join(letter if letter.isprintable() else "*" for letter in text))


def _in_quotes(text: str) -> str:
    word = _shell_word(text)
    return word if word.startswith("'") else f"'{word}'"
