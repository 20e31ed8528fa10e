"""What a cell says about a line or about stock: open, done, cancelled, blocked and so on."""

import re
from enum import StrEnum

from pickwave._readers.orders.vocabulary import state_words as sw
from pickwave._readers.orders.vocabulary.words import Phrase, words_of


class State(StrEnum):
    """What a cell says of its row. The first four do not, by themselves, leave the row out."""

    OPEN = "open"
    PARTLY_DONE = "partly done"
    DOUBTFUL = "doubtful"
    """A known word that means one thing in some warehouses and another in others."""
    UNKNOWN = "unknown"
    DONE = "done"
    CANCELLED = "cancelled"
    REFUNDED = "refunded"
    HELD = "held"
    QUOTED = "only quoted"
    NO_GOODS = "no goods"
    NOT_OUTBOUND = "not picked here"
    BLOCKED = "blocked"

    @property
    def leaves_out(self) -> bool:
        return self not in (State.OPEN, State.PARTLY_DONE, State.DOUBTFUL, State.UNKNOWN)


CellStates = dict[str, State]
"""For each distinct cell of a column, what it says."""

_TICKS = frozenset("\u2713\u2714\u2611\u2705")
# What databases write for no date at all.
_NO_VALUE = re.compile(
    r"[-0.,:/ ]*|\u2610|n/?a|null|none|nan|nat|\\n"
    r"|(0001|1753|1900)-01-01.*|0?1[./]0?1[./](0001|1753|1900).*",
    re.IGNORECASE,
)


_DATE = re.compile(
    r"\w+[-./:, ]+\w+[-./:, ]+\d.*|\w+, .*\d{4}.*|\d\d?([-./ ][^\W\d]+|[:.]\d\d)\.?"
    r"|\d{8}|\d{14}|1\d{9}(\d{3})?"  # 20260316, with its time, and Unix time.
)


def is_date(cell: str) -> bool:
    """Whether the cell has the shape of a date or a time."""
    return bool(_DATE.fullmatch(cell))


def is_yes(cell: str) -> bool:
    """Whether a flag is set: by a word for yes, a one or a tick."""
    words = words_of(cell)
    return cell in _TICKS or cell == "1.0" or (len(words) == 1 and sw.YES.covers(words))


def is_unset(cell: str) -> bool:
    """Whether a flag or a date says no, or says nothing."""
    words = words_of(cell)
    return bool(_NO_VALUE.fullmatch(cell)) or (len(words) == 1 and sw.NO.covers(words))


def order_state(cell: str) -> State:
    """What a cell of a status column says. A phrase counts only if all its words are known."""
    words = tuple(word for word in words_of(cell) if not word.isdecimal())
    if not cell:
        return State.OPEN
    if words == ("sent",):
        return State.DOUBTFUL  # The goods, or only a quotation or an invoice.
    if sw.OPEN.covers(words):
        return State.OPEN
    if sw.PARTLY.any_in(words):
        return _partial_state(words)
    for state, listed in _CLOSED.items():
        rest = listed.without(words)
        if rest != words and not sw.FILLERS.without(rest):
            return state
    if words[:1] in (("cancelled",), ("canceled",), ("storniert",)):
        return State.CANCELLED  # A reason follows.
    if words[:2] == ("on", "hold") or words in (("quotation", "sent"), ("quote", "sent")):
        return State.HELD if "hold" in words else State.QUOTED
    if sw.NOT_YET.any_in(words):
        return _awaited_state(sw.FILLERS.without(sw.NOT_YET.without(words)))
    return State.OPEN if sw.OPEN.covers(sw.FILLERS.without(words)) else State.UNKNOWN


_CLOSED = {
    State.CANCELLED: sw.CANCELLED,
    State.REFUNDED: sw.REFUNDED,
    State.HELD: sw.HELD,
    State.QUOTED: sw.QUOTED,
    State.DONE: sw.DONE,
}


def _partial_state(words: Phrase) -> State:
    if sw.REFUNDED.any_in(words) or sw.CANCELLED.any_in(words):
        return State.DOUBTFUL
    return State.OPEN if sw.OPEN.covers(sw.PARTLY.without(words)) else State.PARTLY_DONE


def _awaited_state(awaited: Phrase) -> State:
    """The state of a line that is not yet, or is waiting for, what these words say."""
    if sw.PAYMENT.any_in(awaited) or sw.APPROVAL.any_in(awaited):
        return State.HELD
    if awaited and not sw.WORK.without(sw.DONE.without(awaited)):
        return State.OPEN
    return State.UNKNOWN


def payment_state(cell: str) -> State:
    """What a payment's status says. Some shops ship before they are paid, and some do not."""
    words = words_of(cell)
    if sw.REFUNDED.any_in(words) and sw.NOT_YET.has(words[0]):
        return State.OPEN
    if sw.REFUNDED.any_in(words):
        return State.DOUBTFUL if sw.PARTLY.any_in(words) else State.REFUNDED
    if sw.CANCELLED.any_in(words):
        return State.CANCELLED
    return State.DOUBTFUL if sw.UNPAID.any_in(words) or sw.HELD.any_in(words) else State.OPEN


def stock_state(cell: str) -> State:
    """What a cell of the stock's status column says."""
    words = words_of(cell)
    if not cell or sw.GOOD_STOCK.covers(words):
        return State.OPEN
    if not sw.BLOCKED_STOCK.any_in(words):
        negated = words[:1] in (("not",), ("nicht",), ("non",)) and sw.GOOD_STOCK.covers(words[1:])
        return State.BLOCKED if negated else State.UNKNOWN
    # "QC passed" and "not blocked" hold a word for blocked, and are not.
    cleared = sw.GOOD_STOCK.any_in(words) or words[0] in ("not", "no", "nicht", "non")
    return State.UNKNOWN if cleared and "stock" not in words else State.BLOCKED
