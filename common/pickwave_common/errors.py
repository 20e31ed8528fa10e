"""The errors a user can meet, each with its exit code."""

from collections.abc import Sequence
from typing import Any, NamedTuple


class InputFault(NamedTuple):
    """One thing that is wrong in a file.

    Leaving out `order`, if there is one, gets rid of it. `infeasible` says that the file itself is
    sound, and that the order is too large or the stock too small.
    """

    file: str
    line: int
    cause: str
    order: str | None = None
    infeasible: bool = False


class Answer(NamedTuple):
    """One way to settle a question: in words, as flags, and as keywords of `read_wave`.

    A keyword that is a mapping or a list adds to what was given before. Where the user must supply
    a number, the flags have N and the keywords None.
    """

    label: str
    flags: str
    keywords: dict[str, Any]


class Question(NamedTuple):
    """A column that can be read in several ways. With `several`, answers may be combined."""

    file: str
    line: int
    text: str
    column: str
    values: tuple[str, ...]
    answers: tuple[Answer, ...]
    several: bool = False


class PickwaveError(Exception):
    """Base of every error that Pickwave raises on purpose.

    `faults` holds the message's files, lines and causes as data, where it is about a table.
    """

    exit_code = 1

    def __init__(self, *args: object, faults: Sequence[InputFault] = ()) -> None:
        super().__init__(*args)
        self.faults = tuple(faults)


class InputError(PickwaveError):
    """A file, a wave or an option is wrong; the message says where and why."""

    exit_code = 2


class QuestionError(InputError):
    """The files can be read in several ways, and each of `questions` needs an answer."""

    def __init__(
        self, *args: object, faults: Sequence[InputFault] = (), questions: Sequence[Question] = ()
    ) -> None:
        super().__init__(*args, faults=faults)
        self.questions = tuple(questions)


class InfeasibleError(PickwaveError):
    """No plan was found that keeps the limits."""

    exit_code = 3


class FarmError(PickwaveError):
    """The farm is out of reach, or the wave failed on it."""

    exit_code = 4
