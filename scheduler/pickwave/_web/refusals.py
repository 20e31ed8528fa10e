"""Errors as the API reports them."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from msgspec import Struct

from pickwave._readers.answers import spell_question
from pickwave_common.errors import (
    FarmError,
    InfeasibleError,
    InputError,
    PickwaveError,
    Question,
    QuestionError,
)
from pickwave_common.ledger.waves import KeyConflictError, UnknownWaveError

MAX_FAULTS = 200

# The first class that fits counts.
_KINDS = (
    (UnknownWaveError, 404, "not-found"),
    (KeyConflictError, 409, "conflict"),
    (QuestionError, 422, "question"),
    (InputError, 422, "input"),
    (InfeasibleError, 422, "infeasible"),
    (FarmError, 503, "unavailable"),
    (PickwaveError, 500, "internal"),
)


class Fault(Struct, frozen=True):
    """One thing that is wrong. Leaving out `order`, if there is one, gets rid of it."""

    file: str | None
    line: int | None
    cause: str
    order: str | None = None


class Outline(Struct, frozen=True):
    """The likely headers of a table that could not be read, and its workbook's sheets."""

    headers: list[str]
    sheets: list[str]


class ErrorBody(Struct, kw_only=True):
    """`error` is the whole message. `file`, `line` and `cause` are those of the first fault.

    `bad_orders` is how many orders `skip_bad_orders` would leave out, if that settles every fault.
    `key` is the key at fault in a layout that was sent as JSON.
    """

    kind: str
    error: str
    file: str | None
    line: int | None
    cause: str
    faults: list[Fault]
    num_faults: int = 1
    bad_orders: int = 0
    questions: list[dict[str, Any]] = []
    outlines: dict[str, Outline] = {}
    key: str | None = None


class Refusal(Exception):
    """An HTTP status, and the body that goes with it."""

    def __init__(self, status: int, body: ErrorBody) -> None:
        super().__init__(status, body)
        self.status, self.body = status, body


def refusal(status: int, kind: str, cause: str, file: str | None = None) -> Refusal:
    """A refusal that is about no line."""
    message = f"{file}: {cause}" if file else cause
    return Refusal(status, _body(kind, message, [Fault(file, None, cause)]))


def refusal_for(error: PickwaveError, folder: Path | None = None) -> Refusal:
    """Files in the upload's `folder` are called by their names alone."""

    def without_folder(text: str) -> str:
        if folder is None:
            return text
        prefix = f"{folder}{os.sep}"
        return text.replace(prefix, "").replace(repr(prefix)[1:-1], "")

    status, kind = next((status, kind) for cls, status, kind in _KINDS if isinstance(error, cls))
    message = without_folder(str(error))
    questions = error.questions if isinstance(error, QuestionError) else ()
    bare_questions = {spell_question(question): question.text for question in questions}
    faults = [
        Fault(
            without_folder(fault.file),
            fault.line,
            without_folder(bare_questions.get(fault.cause, fault.cause)),
            fault.order,
        )
        for fault in sorted(error.faults, key=lambda fault: (fault.file, fault.line))[:MAX_FAULTS]
    ]
    names = [path.name for path in folder.iterdir()] if folder else []
    body = _body(kind, message, faults or [_fault_in(message, names)])
    body.num_faults = len(error.faults) or 1
    orders = {fault.order for fault in error.faults}
    body.bad_orders = 0 if None in orders else len(orders)
    body.questions = [_as_data(question) for question in questions]
    return Refusal(status, body)


def _body(kind: str, message: str, faults: list[Fault]) -> ErrorBody:
    first = faults[0]
    return ErrorBody(
        kind=kind, error=message, file=first.file, line=first.line, cause=first.cause, faults=faults
    )


def _fault_in(message: str, file_names: Iterable[str]) -> Fault:
    """Errors that are not about a table's rows have their file and line in the message only."""
    files = "|".join([*map(re.escape, file_names), r"<\w+>"])
    found = re.fullmatch(rf"({files})(?:, (?:line|row) (\d+))?[:,] (.*)", message, re.DOTALL)
    if found is None:
        return Fault(None, None, message)
    file, line, cause = found.groups()
    return Fault(file, int(line) if line else None, cause)


def _as_data(question: Question) -> dict[str, Any]:
    answers = [{"label": one.label, "options": one.keywords} for one in question.answers]
    return question._asdict() | {"answers": answers}
