"""Collects what is wrong with the input, so that a user can mend it all in one go."""

import difflib
from collections.abc import Iterable

from pickwave._readers.answers import spell_question
from pickwave_common.errors import (
    InfeasibleError,
    InputError,
    InputFault,
    PickwaveError,
    Question,
    QuestionError,
)

MAX_SHOWN = 40
_LINES_SHOWN = 5
_TEXT_SHOWN = 60
_VALUES_SHOWN = 8


class Problems:
    """The faults and open questions found so far, and the orders that the faults spoil."""

    def __init__(self) -> None:
        self.faults: list[InputFault] = []
        self.questions: list[Question] = []
        self.spoiled: dict[str, list[InputFault]] = {}

    def add(
        self, file: str, line: int, cause: str, order: str | None = None, infeasible: bool = False
    ) -> None:
        """Record a fault; the arguments are those of `InputFault`."""
        fault = InputFault(file, line, cause, order, infeasible)
        self.faults.append(fault)
        if order is not None:
            self.spoiled.setdefault(order, []).append(fault)

    def ask(self, question: Question) -> None:
        """Record a question. Unlike a fault, it is never settled by leaving an order out."""
        if question not in self.questions:
            self.questions.append(question)
            self.add(question.file, question.line, spell_question(question))

    def reason(self, order: str) -> str:
        """Why the order is left out."""
        faults = sorted(set(self.spoiled[order]))
        shown = [
            f"{line_name(fault.file, fault.line)}: {fault.cause}" for fault in faults[:_LINES_SHOWN]
        ]
        if len(faults) > len(shown):
            shown.append(f"and {len(faults) - len(shown):,} more")
        return "; ".join(shown)

    def stop_if_any(self, skip_bad_orders: bool = False) -> None:
        """Raise them all as one error, unless leaving orders out is allowed and is enough."""
        if self.faults and not (skip_bad_orders and self._skippable()):
            raise self.error()

    def error(self) -> PickwaveError:
        """One error that reports everything found."""
        message = _report(self.faults)
        if self.questions:
            return QuestionError(message, faults=self.faults, questions=self.questions)
        if self._skippable():
            count = plural(len(self.spoiled), "order")
            message += f"\nTo leave out {count} and plan the rest, add --skip-bad-orders."
        if all(fault.infeasible for fault in self.faults):
            return InfeasibleError(message, faults=self.faults)
        return InputError(message, faults=self.faults)

    def _skippable(self) -> bool:
        return all(fault.order is not None for fault in self.faults)


def refusal(file: str, line: int, cause: str) -> InputError:
    """The error for a fault that ends the reading at once."""
    return InputError(f"{place(file, line)}: {cause}", faults=[InputFault(file, line, cause)])


def line_name(file: str, line: int) -> str:
    """A file has lines. A table in memory, named like <orders>, has a header and then rows."""
    if not (file.startswith("<") and file.endswith(">")):
        return f"line {line}"
    return f"row {line}" if line else "header"


def place(file: str, line: int) -> str:
    """The start of a message about this line."""
    return f"{file}, {line_name(file, line)}"


def _report(faults: list[InputFault]) -> str:
    # One misspelt bin may stand on a thousand lines: it is one thing to mend.
    lines: dict[tuple[str, str], list[int]] = {}
    for fault in sorted(faults, key=lambda fault: (fault.file, fault.line)):
        lines.setdefault((fault.file, fault.cause), []).append(fault.line)
    entries = [
        f"{file}, {_name_lines(file, lines[file, cause])}: {cause}"
        for file, cause in list(lines)[:MAX_SHOWN]
    ]
    if len(lines) == 1:
        return entries[0]
    if len(lines) > MAX_SHOWN:
        entries.append(f"and {len(lines) - MAX_SHOWN:,} more")
    return "\n  ".join([f"{len(lines):,} problems:", *entries])


def _name_lines(file: str, lines: list[int]) -> str:
    first, *rest = dict.fromkeys(lines)
    if not rest:
        return line_name(file, first)
    more = f" and {len(rest) - _LINES_SHOWN:,} more" if len(rest) > _LINES_SHOWN else ""
    return f"{line_name(file, first)} (also {', '.join(map(str, rest[:_LINES_SHOWN]))}{more})"


def quote(text: str) -> str:
    """A user's text for a message: short, and with no control character left to a terminal."""
    return repr(text if len(text) <= _TEXT_SHOWN else text[:_TEXT_SHOWN] + "...")


def quote_all(texts: Iterable[str]) -> str:
    """The first few distinct cells of a column, for a message."""
    distinct = list(dict.fromkeys(texts))
    shown = ", ".join(quote(text) if text else "a blank" for text in distinct[:_VALUES_SHOWN])
    more = len(distinct) - _VALUES_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown


def plural(count: int, noun: str) -> str:
    """The count with its noun, as in "1 line" and "2 lines"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def suggest(text: str, known: Iterable[str]) -> str:
    """The end of a message that offers near misses, or nothing."""
    by_lower = {name.lower(): name for name in known}
    close = difflib.get_close_matches(text[:_TEXT_SHOWN].lower(), by_lower, n=2, cutoff=0.7)
    return f"; did you mean {' or '.join(quote(by_lower[c]) for c in close)}?" if close else ""
