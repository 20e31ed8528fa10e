"""Collects what is wrong with the input, so that a user can mend it all in one go."""

import difflib
from collections.abc import Iterable
from typing import NamedTuple

from pickwave_common.errors import InfeasibleError, InputError

MAX_SHOWN = 40
_LINES_SHOWN = 5
_TEXT_SHOWN = 60


class Problem(NamedTuple):
    """`order` can be left out to be rid of it. `infeasible` says that the file itself is sound."""

    file: str
    line: int
    cause: str
    order: str | None = None
    infeasible: bool = False


class Problems:
    """The problems found so far, and the orders that they spoil."""

    def __init__(self) -> None:
        self.found: list[Problem] = []
        self.spoiled: dict[str, list[Problem]] = {}

    def add(
        self, file: str, line: int, cause: str, order: str | None = None, infeasible: bool = False
    ) -> None:
        problem = Problem(file, line, cause, order, infeasible)
        self.found.append(problem)
        if order is not None:
            self.spoiled.setdefault(order, []).append(problem)

    def reason(self, order: str) -> str:
        """Why the order is left out."""
        problems = sorted(set(self.spoiled[order]))
        shown = [f"line {problem.line}: {problem.cause}" for problem in problems[:_LINES_SHOWN]]
        more = len(problems) - len(shown)
        return "; ".join(shown + [f"and {more:,} more"] * (more > 0))

    def stop_if_any(self, skip_bad_orders: bool = False) -> None:
        """Raise them all as one error, unless leaving orders out is allowed and is enough."""
        skippable = all(problem.order is not None for problem in self.found)
        if not self.found or (skippable and skip_bad_orders):
            return
        message = _report(self.found)
        if skippable:
            count = plural(len(self.spoiled), "order")
            message += f"\nTo leave out {count} and plan the rest, add --skip-bad-orders."
        sound = all(problem.infeasible for problem in self.found)
        raise (InfeasibleError if sound else InputError)(message)


def _report(problems: list[Problem]) -> str:
    # One misspelt bin may stand on a thousand lines: it is one thing to mend.
    lines: dict[tuple[str, str], list[int]] = {}
    for problem in sorted(problems, key=lambda problem: (problem.file, problem.line)):
        lines.setdefault((problem.file, problem.cause), []).append(problem.line)
    entries = [
        f"{file}, {_name_lines(lines[file, cause])}: {cause}"
        for file, cause in list(lines)[:MAX_SHOWN]
    ]
    if len(lines) == 1:
        return entries[0]
    if len(lines) > MAX_SHOWN:
        entries.append(f"and {len(lines) - MAX_SHOWN:,} more")
    return "\n  ".join([f"{len(lines):,} problems:", *entries])


def _name_lines(lines: list[int]) -> str:
    first, *rest = dict.fromkeys(lines)
    if not rest:
        return f"line {first}"
    more = f" and {len(rest) - _LINES_SHOWN:,} more" if len(rest) > _LINES_SHOWN else ""
    return f"line {first} (also {', '.join(map(str, rest[:_LINES_SHOWN]))}{more})"


def quote(text: str) -> str:
    """A user's text for a message: short, and with no control character left to a terminal."""
    return repr(text if len(text) <= _TEXT_SHOWN else text[:_TEXT_SHOWN] + "...")


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def suggest(text: str, known: Iterable[str]) -> str:
    """The end of a message that offers near misses, or nothing."""
    by_lower = {name.lower(): name for name in known}
    close = difflib.get_close_matches(text[:_TEXT_SHOWN].lower(), by_lower, n=2, cutoff=0.7)
    return f"; did you mean {' or '.join(quote(by_lower[c]) for c in close)}?" if close else ""
