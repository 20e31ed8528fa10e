"""What it says of a row if a flag or a date under some header is set."""

import re

from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary import state_words as sw
from pickwave._readers.orders.vocabulary.states import State
from pickwave._readers.orders.vocabulary.words import Phrase, any_of

_GLUED = re.compile(r"(is|date)?(.+?)(flag|flg|date|datum|kennzeichen|kz|ind)?")
_GLUED_QUANTITY = re.compile(r"(qty|quantity)(.+)|(.+)(qty|quantity)")
_STATE_WORDS = (sw.DONE, sw.CANCELLED, sw.HELD)
_KINDS_OF_QUANTITY = (
    *(*_STATE_WORDS, sw.RESERVED, sw.BLOCKED_STOCK),
    *(hw.AVAILABLE, hw.ORDERED, hw.OUTSTANDING, hw.NOT_IN_THE_BIN),
)


def unglued(words: Phrase) -> Phrase:
    """The words with DATESHIPPED, QTYONHOLD and Erledigtkennzeichen taken apart."""
    found: list[str] = []
    for word in words:
        parts = _GLUED.fullmatch(word)
        counted = _GLUED_QUANTITY.fullmatch(word)
        if counted and any_of((counted[2] or counted[3],), *_KINDS_OF_QUANTITY):
            found += filter(None, counted.groups())
        elif parts and any_of((parts[2],), *_STATE_WORDS) and not any_of((word,), *_STATE_WORDS):
            found += filter(None, parts.groups())
        else:
            found.append(word)
    return tuple(found)


def flag_state(words: Phrase) -> State | None:
    """What it means for a line if a flag or a date under this header is set."""
    if sw.CANCELLED.any_in(words) and words[-1].startswith("request"):
        return State.DOUBTFUL
    if words[-1:] == ("hold",) and not sw.NEGATION.any_in(words) and "off" not in words:
        return State.HELD
    if hw.PLANNED.any_in(words) or hw.PAPERWORK.any_in(hw.MAYBE_OUT.without(words)):
        return None
    is_a_message = "sent" in words and not _is_plain_flag(hw.MAYBE_OUT.without(words), ())
    if is_a_message or (sw.PAYMENT.any_in(words) and sw.DONE.any_in(words)):
        return None
    for state, listed in (
        (State.CANCELLED, sw.CANCELLED),
        (State.REFUNDED, sw.REFUNDED),
        (State.HELD, sw.HELD),
        (State.DONE, sw.DONE),
        (State.NO_GOODS, hw.NOT_GOODS_FLAG),
        (State.DOUBTFUL, hw.MAYBE_DONE),
        (State.DOUBTFUL, hw.MAYBE_OUT),
    ):
        if listed.any_in(words):
            return state if _is_plain_flag(listed.without(words), words) else State.DOUBTFUL
    named = tuple(word for word in words if word != "is")
    return State.QUOTED if sw.QUOTED.covers(named) else None


def says_blocked(words: Phrase) -> bool:
    """Whether the stock under this header is blocked, as under Damaged and Not available."""
    usable = any_of(words, hw.USABLE, hw.AVAILABLE, sw.GOOD_STOCK)
    if sw.NEGATION.any_in(words[:1]) and usable:
        return True
    return sw.BLOCKED_STOCK.any_in(words)


def is_flag_whatever_else(words: Phrase) -> bool:
    """As "Address hold", "Cancellation note" and "Delivery note no" are, with a harmless word."""
    if not words or hw.QUANTITY.any_in(words):
        return False
    explains_a_stop = hw.REMARKS.has(words[-1]) and any_of(words, sw.CANCELLED, sw.HELD)
    numbers_a_shipment = hw.MAYBE_DONE.any_in(words) and hw.IDENTIFIER.has(words[-1])
    is_done_so_far = sw.DONE.has(words[0]) and words[1:] == ("to", "date")
    ends_in_a_stop = words[-1] == "hold" or words[-2:] == ("order", "cancelled")
    return explains_a_stop or numbers_a_shipment or is_done_so_far or ends_in_a_stop


def is_go_ahead(words: Phrase) -> bool:
    """Whether a no under this header may keep the line from being picked."""
    if hw.TIME.any_in(words) and hw.MAY_BE_DONE_OR_APPROVED.has(words[0]) and len(words) > 2:
        return False  # A confirmed date of delivery.
    if hw.PLAIN_ADJECTIVES.any_in(words):
        return _is_plain_flag(hw.GO_AHEAD.without(hw.DESTINATION.without(words)), ())
    return hw.GO_AHEAD.any_in(words)


def is_about_the_line(words: Phrase) -> bool:
    """Whether it is the line that is released or approved, and not, say, a photo."""
    return _is_plain_flag(hw.DESTINATION.without(hw.GO_AHEAD.without(words)), ())


def _is_plain_flag(rest: Phrase, words: Phrase) -> bool:
    """Whether it is the line or the order that is done, and not, say, a survey or an invoice."""
    for listed in (hw.FLAG_FILLERS, hw.ORDER_PROGRESS, hw.TIME, hw.REASON):
        rest = listed.without(rest)
    return not rest and not hw.MAYBE_OUT.any_in(words)
