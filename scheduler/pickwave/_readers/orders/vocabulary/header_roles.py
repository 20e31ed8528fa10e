"""The role of a column in any system, as far as its header tells."""

import re

from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary import state_words as sw
from pickwave._readers.orders.vocabulary import states
from pickwave._readers.orders.vocabulary.words import Phrase, Words

HARMLESS = "harmless"
"""The role of a column that changes nothing, and that is not even loaded."""
UNKNOWN = "unknown"
"""The role of a column whose header says nothing, so that its cells are looked at."""
OTHER = "other"
"""The role of a column that is likely a label or a code, unless its cells read like states."""


_ORDERED_ALONE = Words("ordered required requested bestellt besteld bestallt bestilt")
_CHECKS = Words("inspection qc qa quality")
_GLUED = re.compile(r"(is|date)?(.+?)(flag|flg|date|datum|kennzeichen|kz|ind)?")
_STATE_WORDS = (sw.DONE, sw.CANCELLED, sw.HELD)


def unglued(words: Phrase) -> Phrase:
    """The words with DATESHIPPED and Erledigtkennzeichen taken apart."""
    found: list[str] = []
    for word in words:
        parts = _GLUED.fullmatch(word)
        if parts and _any_of((parts[2],), *_STATE_WORDS) and not _any_of((word,), *_STATE_WORDS):
            found += filter(None, parts.groups())
        else:
            found.append(word)
    return tuple(found)


def order_role(words: Phrase) -> str:
    """The role of a column of the orders."""
    words = unglued(words)
    if hw.FULFILLER.any_in(words):
        return "fulfiller"
    if hw.OF_THE_GOODS.any_in(words) and not hw.QUANTITY.any_in(words):
        return HARMLESS
    if _is_flag_whatever_else(words):
        return "flag"
    if hw.REMARKS.any_in(words) or hw.CONTACT.any_in(words):
        return "remote_state" if "status" in words else HARMLESS
    if sw.DONE.any_in(words) and hw.PERCENT.any_in(words):
        return "share_done"
    if hw.QUANTITY.any_in(words) or _counts_pieces(words):
        return _quantity_role(words)
    if hw.STATUS.any_in(words):
        return _status_role(words)
    if hw.REFUND.any_in(words) and not sw.REFUNDED.covers(words):
        return HARMLESS if _any_of(words, hw.PAPERWORK, hw.DESTINATION) else "refund"
    if hw.MONEY.any_in(words):
        may_count = sw.DONE.covers(hw.VAGUE_AMOUNT.without(words))
        may_be_left = hw.OUTSTANDING.covers(hw.VAGUE_AMOUNT.without(words))
        return "billed_quantity" if may_count else UNKNOWN if may_be_left else HARMLESS
    if hw.OUTSTANDING.covers(hw.LINE.without(words)):
        return "outstanding"
    if len(words) == 1 and _ORDERED_ALONE.has(words[0]):
        return "quantity"
    if words in (("allocated",), ("reserved",), ("reserviert",)):
        return "other_quantity"
    if "from" in words and hw.SITE.any_in(words):
        return "site"
    if flag_state(words) or _is_go_ahead(words):
        return "flag"
    if hw.TYPE.any_in(words) and (role := _type_role(words)):
        return role
    if hw.PARENT.any_in(words) and not hw.PARTY.any_in(words):
        return "parent"
    if words in (("unpaid",), ("unbezahlt",), ("awaiting", "payment")):
        return UNKNOWN
    if sw.PAYMENT.covers(words):
        return "payment"
    return _shared_role(words)


def _is_flag_whatever_else(words: Phrase) -> bool:
    """As "Address hold", "Cancellation note" and "Delivery note no" are, with a harmless word."""
    if not words or hw.QUANTITY.any_in(words):
        return False
    explains_a_stop = hw.REMARKS.has(words[-1]) and _any_of(words, sw.CANCELLED, sw.HELD)
    numbers_a_shipment = hw.MAYBE_DONE.any_in(words) and hw.IDENTIFIER.has(words[-1])
    is_done_so_far = sw.DONE.has(words[0]) and words[1:] == ("to", "date")
    ends_in_a_stop = words[-1] == "hold" or words[-2:] == ("order", "cancelled")
    return explains_a_stop or numbers_a_shipment or is_done_so_far or ends_in_a_stop


def _is_go_ahead(words: Phrase) -> bool:
    """Whether a no under this header may keep the line from being picked."""
    if hw.TIME.any_in(words) and hw.MAY_BE_DONE_OR_APPROVED.has(words[0]) and len(words) > 2:
        return False  # A confirmed date of delivery.
    if hw.PLAIN_ADJECTIVES.any_in(words):
        return _is_plain_flag(hw.GO_AHEAD.without(hw.DESTINATION.without(words)), ())
    return hw.GO_AHEAD.any_in(words)


def stock_role(words: Phrase) -> str:
    """The role of a column of the stock."""
    words = unglued(words)
    if hw.REMARKS.any_in(words) and sw.HELD.any_in(words):
        return "flag"
    if _any_of(words, hw.REMARKS, hw.CONTACT, hw.NOT_IN_THE_BIN):
        return HARMLESS
    if "transit" in words:
        return OTHER  # A quantity is on its way here, but a yes says that the row's goods are away.
    if hw.IDENTIFIER.without(words) in (("sales", "order"), ("order",), ("auftrag",)):
        return "reserved_for"
    counts = hw.QUANTITY.any_in(words)
    if hw.MONEY.any_in(hw.VAGUE_AMOUNT.without(words)):
        return HARMLESS
    if hw.SITE_OF_STOCK.covers(hw.NAME.without(hw.IDENTIFIER.without(words))):
        return "site"
    if (hw.TIME.any_in(words) and _CHECKS.any_in(words)) or words == ("storage", "condition"):
        return HARMLESS
    if not counts and (hw.STATUS.any_in(words) or hw.STOCK_CONDITION.any_in(words)):
        return "state"
    if says_blocked(words):
        return "blocked" if counts else "flag"
    if sw.RESERVED.any_in(words):
        return "reserved"
    if hw.TIME.any_in(words) and not _any_of(words, hw.ON_HAND, hw.QUANTITY):
        return HARMLESS
    if hw.AVAILABLE.any_in(words):
        return "available"
    if hw.USABLE.any_in(words):
        return "flag"
    if hw.PER_PACK.any_in(words) and (counts or hw.PIECES.any_in(words)):
        return "pack_size"
    rest = hw.LINE.without(hw.QUANTITY.without(hw.ON_HAND.without(words)))
    if (counts or hw.ON_HAND.any_in(words)) and words != ("level",) and rest in ((), ("bin",)):
        return "quantity"
    if hw.TYPE.any_in(words) and _any_of(words, hw.SITE, hw.ZONE, hw.STORAGE):
        return "zone"
    role = UNKNOWN if counts else _shared_role(words)
    may_count = _any_of(words, hw.ON_HAND, hw.VAGUE_AMOUNT) and not hw.IDENTIFIER.has(words[-1])
    return UNKNOWN if may_count and role in (HARMLESS, OTHER) else role


def says_blocked(words: Phrase) -> bool:
    """Whether the stock under this header is blocked, as under Damaged and Not available."""
    usable = _any_of(words, hw.USABLE, hw.AVAILABLE, sw.GOOD_STOCK)
    if sw.NEGATION.any_in(words[:1]) and usable:
        return True
    return sw.BLOCKED_STOCK.any_in(words)


def flag_state(words: Phrase) -> states.State | None:
    """What it means for a line if a flag or a date under this header is set."""
    if sw.CANCELLED.any_in(words) and words[-1].startswith("request"):
        return states.State.DOUBTFUL
    if words[-1:] == ("hold",) and not sw.NEGATION.any_in(words) and "off" not in words:
        return states.State.HELD
    if hw.PLANNED.any_in(words) or hw.PAPERWORK.any_in(hw.MAYBE_OUT.without(words)):
        return None
    is_a_message = "sent" in words and not _is_plain_flag(hw.MAYBE_OUT.without(words), ())
    if is_a_message or (sw.PAYMENT.any_in(words) and sw.DONE.any_in(words)):
        return None
    for state, listed in (
        (states.State.CANCELLED, sw.CANCELLED),
        (states.State.REFUNDED, sw.REFUNDED),
        (states.State.HELD, sw.HELD),
        (states.State.DONE, sw.DONE),
        (states.State.NO_GOODS, hw.NOT_GOODS_FLAG),
        (states.State.DOUBTFUL, hw.MAYBE_DONE),
        (states.State.DOUBTFUL, hw.MAYBE_OUT),
    ):
        if listed.any_in(words):
            return state if _is_plain_flag(listed.without(words), words) else states.State.DOUBTFUL
    named = tuple(word for word in words if word != "is")
    return states.State.QUOTED if sw.QUOTED.covers(named) else None


def _is_plain_flag(rest: Phrase, words: Phrase) -> bool:
    """Whether it is the line or the order that is done, and not, say, a survey or an invoice."""
    for listed in (hw.FLAG_FILLERS, hw.ORDER_PROGRESS, hw.TIME, hw.REASON):
        rest = listed.without(rest)
    return not rest and not hw.MAYBE_OUT.any_in(words)


def _any_of(words: Phrase, *lists: Words) -> bool:
    return any(listed.any_in(words) for listed in lists)


def _counts_pieces(words: Phrase) -> bool:
    """As "Units shipped" and "Pieces per box" do, and "Units" alone may not."""
    rest = hw.PIECES.without(words)
    return rest != words and _any_of(rest, hw.ORDERED, hw.OUTSTANDING, sw.DONE, hw.PER_PACK)


def _quantity_role(words: Phrase) -> str:
    if hw.UNIT_OF_QUANTITY.covers(words):
        return "unit"
    if hw.PER_PACK.any_in(words) and not hw.BASE_UNIT.any_in(words):
        if hw.MONEY.any_in(words):
            return HARMLESS
        return "factor" if hw.OF_A_UNIT.any_in(words) else "pack_size"
    is_orders_total = "total" in words and _any_of(words, hw.OUTSTANDING, sw.DONE)
    if hw.PAPERWORK.any_in(words) or hw.RETURN.any_in(words) or is_orders_total:
        return "billed_quantity"
    if hw.OUTSTANDING.any_in(words):
        return HARMLESS if hw.NOT_THE_LINES.any_in(hw.BASE_UNIT.without(words)) else "outstanding"
    if _any_of(words, sw.CANCELLED, hw.REFUND):
        return "quantity" if hw.NET_OF.any_in(words) else "cancelled"
    if _any_of(words, sw.DONE, hw.DONE_AMOUNT):
        return "done"
    if hw.BASE_UNIT.any_in(words):
        return "base_quantity"
    if hw.NOT_THE_LINES.any_in(words) or hw.MONEY.any_in(words):
        return HARMLESS
    qualifiers = hw.LINE.without(hw.PIECES.without(hw.ORDERED.without(words)))
    return "other_quantity" if hw.PLAIN_QUANTITY.without(qualifiers) else "quantity"


def _status_role(words: Phrase) -> str:
    """Only the state of the order's own progress says "done": a completed payment does not."""
    if hw.TIME.any_in(words):
        return HARMLESS
    if "ship_state" in "_".join(words):
        return OTHER  # Mostly part of an address.
    if sw.PAYMENT.any_in(words):
        return "payment"
    if _any_of(words, hw.PARTY, hw.PAPERWORK) and "order" not in words:
        return "remote_state"
    words = hw.PARTY.without(words)
    subject = tuple(filter(None, (word.replace("status", "") for word in words)))
    return "side_state" if hw.ORDER_PROGRESS.without(hw.STATUS.without(subject)) else "state"


def _type_role(words: Phrase) -> str | None:
    if _any_of(words, hw.PARTY, hw.PAPERWORK, sw.PAYMENT):
        return HARMLESS
    if hw.OF_A_LINE.any_in(words):
        return "line_type"
    if hw.OF_AN_ORDER.any_in(words):
        return "order_type"
    subject = hw.LINE.without(hw.TYPE.without(words))
    return None if hw.IDENTIFIER.without(subject) else "product_type"


def _shared_role(words: Phrase) -> str:
    """The roles that the orders and the stock have in common."""
    own = hw.IDENTIFIER.without(hw.LINE.without(words))
    if hw.UNIT.any_in(words) and hw.WEIGHT.any_in(words):
        return "weight_unit" if _names_a_unit(words) else HARMLESS
    if hw.UNIT.any_in(words) and hw.VOLUME.any_in(words):
        return "volume_unit" if _names_a_unit(words) else HARMLESS
    if hw.FACTOR.any_in(words):
        rest = hw.UNIT_FILLERS.without(hw.UNIT.without(hw.FACTOR.without(words)))
        return UNKNOWN if rest else "factor"
    if hw.PACK_SIZE.any_in(words):
        return "pack_size"
    if hw.UNIT.any_in(words):
        rest = hw.UNIT_FILLERS.without(hw.LINE.without(hw.UNIT.without(words)))
        if hw.STOCK_UNIT.any_in(words) and not hw.STOCK_UNIT.without(rest):
            return "stock_unit"
        if not rest:
            return "unit"
    if hw.OWNER.covers(hw.NAME.without(own)):
        return "owner"
    if hw.PARTY.any_in(words) and not hw.SITE.covers(words):
        return HARMLESS
    if hw.SITE.any_in(words) and hw.AT_A_SITE.any_in(own[-1:]):
        return OTHER
    if hw.SITE.any_in(words) and not hw.ZONE.any_in(words):
        return HARMLESS if hw.DESTINATION.any_in(words) else "site"
    if hw.ZONE.any_in(words):
        return HARMLESS if hw.DESTINATION.any_in(words) else "zone"
    place = tuple(w for w in words if w not in ("bin", "pick", "no", "nr", "number", "code"))
    for part, listed in hw.BIN_PARTS.items():
        if listed.covers(place):
            return part
    asked_for = hw.ORDERED.without(own) or own  # As in "Requested lot".
    for role, listed in _VARIANTS.items():
        if listed.any_in(asked_for[:1]) and not _any_of(words, hw.TIME, hw.MONEY):
            return role
    if hw.NAME.covers(hw.LINE.without(words)):
        return "name"
    if words in (("code",), ("ref",), ("reference",), ("no",), ("nr",), ("number",)):
        return UNKNOWN
    if not words or _any_of(words, hw.TIME, hw.PAPERWORK, hw.WEIGHT, hw.VOLUME, sw.PAYMENT):
        return HARMLESS
    return OTHER if _any_of(words, hw.IDENTIFIER, hw.CATALOGUE, hw.NAME) else UNKNOWN


_VARIANTS = {"size": hw.SIZE, "colour": hw.COLOUR, "variant": hw.VARIANT, "lot": hw.LOT}


def _names_a_unit(words: Phrase) -> bool:
    """As "Weight unit" and "Unit of weight" do, and "Unit weight" and "Weight per unit" do not."""
    unit_comes_first = words[0] == "unit" and "of" not in words
    return not unit_comes_first and not hw.PER_PACK.any_in(words)
