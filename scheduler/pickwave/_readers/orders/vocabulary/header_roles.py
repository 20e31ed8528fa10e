"""The role of a column in any system, as far as its header tells."""

from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary import state_words as sw
from pickwave._readers.orders.vocabulary.flag_headers import (
    flag_state,
    is_flag_whatever_else,
    is_go_ahead,
    says_blocked,
    unglued,
)
from pickwave._readers.orders.vocabulary.words import Phrase, Words, any_of

HARMLESS = "harmless"
"""The role of a column that changes nothing, and that is not even loaded."""
UNKNOWN = "unknown"
"""The role of a column whose header says nothing, so that its cells are looked at."""
OTHER = "other"
"""The role of a column that is likely a label or a code, unless its cells read like states."""


_ORDERED_ALONE = Words("ordered required requested bestellt besteld bestallt bestilt")
_CHECKS = Words("inspection qc qa quality")


def order_role(words: Phrase) -> str:
    """The role of a column of the orders."""
    words = unglued(words)
    if hw.FULFILLER.any_in(words):
        return "fulfiller"
    if hw.OF_THE_GOODS.any_in(words) and not hw.QUANTITY.any_in(words):
        return HARMLESS
    if is_flag_whatever_else(words):
        return "flag"
    if hw.REMARKS.any_in(words) or hw.CONTACT.any_in(words):
        return "remote_state" if "status" in words else HARMLESS
    if sw.DONE.any_in(words) and hw.PERCENT.any_in(words):
        return "share_done"
    if hw.BASE_UNIT.covers(words):
        return UNKNOWN  # As "Total units", which may be of the line or of the order.
    if hw.QUANTITY.any_in(words) or _counts_pieces(words):
        return _quantity_role(words)
    if hw.STATUS.any_in(words):
        return _status_role(words)
    if hw.RISK.any_in(words) and hw.CHECK.any_in(words):
        return "side_state"
    if hw.REFUND.any_in(words) and not sw.REFUNDED.covers(words):
        return HARMLESS if any_of(words, hw.PAPERWORK, hw.DESTINATION) else "refund"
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
    if flag_state(words) or is_go_ahead(words):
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


def stock_role(words: Phrase) -> str:
    """The role of a column of the stock."""
    words = unglued(words)
    if hw.REMARKS.any_in(words) and sw.HELD.any_in(words):
        return "flag"
    if any_of(words, hw.REMARKS, hw.CONTACT, hw.NOT_IN_THE_BIN):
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
    if hw.TIME.any_in(words) and not any_of(words, hw.ON_HAND, hw.QUANTITY):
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
    if hw.TYPE.any_in(words) and any_of(words, hw.SITE, hw.ZONE, hw.STORAGE):
        return "zone"
    role = UNKNOWN if counts else _shared_role(words)
    names_an_amount = any_of(words, hw.ON_HAND, hw.VAGUE_AMOUNT, hw.PIECES)
    may_count = names_an_amount and not hw.IDENTIFIER.has(words[-1])
    return UNKNOWN if may_count and role in (HARMLESS, OTHER) else role


def _counts_pieces(words: Phrase) -> bool:
    """As "Units shipped" and "Pieces per box" do, and "Units" alone may not."""
    rest = hw.PIECES.without(words)
    return rest != words and any_of(rest, hw.ORDERED, hw.OUTSTANDING, sw.DONE, hw.PER_PACK)


def _quantity_role(words: Phrase) -> str:
    if hw.UNIT_OF_QUANTITY.covers(words):
        return "unit"
    if hw.PER_PACK.any_in(words) and not hw.BASE_UNIT.any_in(words):
        if hw.MONEY.any_in(words):
            return HARMLESS
        return "factor" if hw.OF_A_UNIT.any_in(words) else "pack_size"
    is_orders_total = "total" in words and any_of(words, hw.OUTSTANDING, sw.DONE)
    if hw.PAPERWORK.any_in(words) or hw.RETURN.any_in(words) or is_orders_total:
        return "billed_quantity"
    if hw.OUTSTANDING.any_in(words):
        return HARMLESS if hw.NOT_THE_LINES.any_in(hw.BASE_UNIT.without(words)) else "outstanding"
    if any_of(words, sw.CANCELLED, hw.REFUND):
        return "quantity" if hw.NET_OF.any_in(words) else "cancelled"
    if any_of(words, sw.DONE, hw.DONE_AMOUNT):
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
    if any_of(words, hw.PARTY, hw.PAPERWORK) and "order" not in words:
        return "remote_state"
    words = hw.PARTY.without(words)
    subject = tuple(filter(None, (word.replace("status", "") for word in words)))
    return "side_state" if hw.ORDER_PROGRESS.without(hw.STATUS.without(subject)) else "state"


def _type_role(words: Phrase) -> str | None:
    if any_of(words, hw.PARTY, hw.PAPERWORK, sw.PAYMENT):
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
    if hw.PACK_SIZE.any_in(words) or words == ("pack",):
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
    # As in "Requested lot" and "N° de lot".
    asked_for = tuple(word for word in hw.ORDERED.without(own) if word != "n")
    for role, listed in _VARIANTS.items():
        if listed.any_in(asked_for[:1]) and not any_of(words, hw.TIME, hw.MONEY):
            return role
    if hw.NAME.covers(hw.LINE.without(words)):
        return "name"
    if words in (("code",), ("ref",), ("reference",), ("no",), ("nr",), ("number",)):
        return UNKNOWN
    if not words or any_of(words, hw.TIME, hw.PAPERWORK, hw.WEIGHT, hw.VOLUME, sw.PAYMENT):
        return HARMLESS
    return OTHER if any_of(words, hw.IDENTIFIER, hw.CATALOGUE, hw.NAME) else UNKNOWN


_VARIANTS = {"size": hw.SIZE, "colour": hw.COLOUR, "variant": hw.VARIANT, "lot": hw.LOT}


def _names_a_unit(words: Phrase) -> bool:
    """As "Weight unit" and "Unit of weight" do, and "Unit weight" and "Weight per unit" do not."""
    unit_comes_first = words[0] == "unit" and "of" not in words
    return not unit_comes_first and not hw.PER_PACK.any_in(words)
