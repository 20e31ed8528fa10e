"""Corrects the roles that the headers suggested, by what the columns hold."""

import re

from pickwave._readers.orders.cell_values import numbers_in, sample
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary import state_words as sw
from pickwave._readers.orders.vocabulary import states
from pickwave._readers.orders.vocabulary.flag_headers import flag_state
from pickwave._readers.orders.vocabulary.header_roles import HARMLESS, UNKNOWN
from pickwave._readers.orders.vocabulary.packing import packing_of, says_piece
from pickwave._readers.orders.vocabulary.states import State
from pickwave._readers.orders.vocabulary.words import Words, words_of
from pickwave._readers.tables.table import Column

# Numbers from here on are dates, as 20260316 is.
_LEAST_DATE = 1e7
_AMOUNT_ROLES = (
    *("outstanding", "done", "cancelled", "other_quantity", "billed_quantity", "base_quantity"),
    *("factor", "pack_size", "available", "reserved", "blocked"),
)
_WAREHOUSE = Words("warehouse whse wh lager entrepot almacen magazzino magazijn magazyn")
# The postal abbreviations of the United States, Canada, Australia and Brazil.
_PROVINCES = frozenset(
    re.findall(
        r"\w+",
        """
        AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ
        NM NY NC ND OH OK OR PA PR RI SC SD TN TX UT VT VA WA WV WI WY AB BC MB NB NL NS NT NU ON PE
        QC SK YT ACT NSW QLD SA TAS VIC AC AM AP BA CE DF ES GO MG PB PI RJ RN RO RR RS SE SP TO
        """,
    )
)
_ADDRESS_PARTS = Words("city town zip zipcode postcode postal country street address*")


def refine_roles(export: Export) -> None:
    """Look at the cells of each column whose role the user did not give."""
    given = {at for role in export.given for at in export.table.header.clear.get(role, ())}
    for position, role in list(export.roles.items()):
        if position not in given:
            column = export.table.columns[position]
            cells = sample(column)
            export.roles[position] = _role(export, column, role, cells) if cells else HARMLESS


def _role(export: Export, column: Column, role: str, cells: list[str]) -> str:
    if export.system.states(column.name):
        return role if role == "line_type" else "state"
    numbers, words = numbers_in(cells), export.header_words(column)
    if role in ("flag", "done") and "%" in column.name and flag_state(words) is State.DONE:
        return "share_done"
    if role == "state" and numbers and export.kind == "stock" and not hw.STATUS.any_in(words):
        return "blocked" if "inspection" in words or "qc" in words else role
    if role == "flag" and numbers:
        return _numeric_flag_role(export, column, numbers)
    if role in ("reserved", "blocked") and not numbers:
        return "flag"
    if role == "available" and any(sw.SOLD_OUT.covers(words_of(cell)) for cell in cells):
        return "state"
    if role == "pack_size" and not numbers and not export.columns("unit") and _are_units(cells):
        return "unit"
    if role in _AMOUNT_ROLES and not numbers:
        return "flag" if any(map(states.is_yes, cells)) or _all_say_no(cells) else UNKNOWN
    if role == "state" and _is_part_of_address(export, column, cells):
        return HARMLESS
    if role in ("site", "zone") and _is_of_a_house(export, column):
        return HARMLESS
    if role == "unit" and numbers:
        return "other_quantity" if export.kind == "orders" else UNKNOWN
    if role == "quantity" and export.kind == "orders":
        return "other_quantity" if numbers else UNKNOWN
    if role == UNKNOWN and words in (("demand",), ("pcs",), ("pieces",)):
        return "other_quantity"
    if role == UNKNOWN and not export.columns("unit") and _are_units(cells):
        return "unit"
    if role == UNKNOWN and _are_warehouses(cells) and not hw.DESTINATION.any_in(words):
        return "site"
    return role


def _all_say_no(cells: list[str]) -> bool:
    return all(sw.NO.covers(words_of(cell)) for cell in cells)


def _numeric_flag_role(export: Export, column: Column, numbers: list[float]) -> str:
    """A column called Shipped may hold a quantity, or 0 and 1 for no and yes, or a date."""
    words = export.header_words(column)
    is_a_time = hw.TIME.any_in(words) and words[-2:] != ("to", "date")
    if is_a_time or hw.REASON.any_in(words) or words[:1] in (("is",), ("has",)):
        return "flag"
    only_zero_and_one = set(numbers) <= {0, 1}
    # Some databases write -1 for yes.
    if set(numbers) <= {0, -1} or (only_zero_and_one and hw.NEVER_COUNTS.any_in(words)):
        return "flag"
    if export.kind == "stock":
        return "flag" if only_zero_and_one or hw.USABLE.any_in(words) else "blocked"
    state = flag_state(words)
    if state is State.DONE and not hw.IDENTIFIER.any_in(words) and max(numbers) < _LEAST_DATE:
        return "done"
    if only_zero_and_one:
        return "flag"
    if state is State.CANCELLED and max(numbers) < _LEAST_DATE:
        return "cancelled"
    if hw.PAPERWORK.any_in(words):
        return "billed_quantity"
    if state is State.REFUNDED:
        return "other_quantity" if hw.RETURN.any_in(words) else "refund"
    if words == ("sent",) and max(numbers) < _LEAST_DATE:
        return "done"
    may_count = sw.DONE.any_in(words) and not hw.IDENTIFIER.any_in(words)
    is_a_quantity = words[0].startswith("back") or (may_count and max(numbers) < _LEAST_DATE)
    return "other_quantity" if is_a_quantity else "flag"


def _is_part_of_address(export: Export, column: Column, cells: list[str]) -> bool:
    """Whether a column called State holds such states as Ohio."""
    if not Words("state estado stato").any_in(export.header_words(column)):
        return False
    if any(states.order_state(cell) is not State.UNKNOWN for cell in cells if len(cell) > 2):
        return False
    return _PROVINCES.issuperset(cells) or _stands_by_address(export, column)


def _is_of_a_house(export: Export, column: Column) -> bool:
    """Whether a Building or a Floor is the customer's."""
    is_named_so = Words("building floor").any_in(export.header_words(column))
    return is_named_so and _stands_by_address(export, column)


def _stands_by_address(export: Export, column: Column) -> bool:
    neighbours = export.table.header.names[max(column.position - 2, 0) : column.position + 3]
    return any(_ADDRESS_PARTS.any_in(words_of(name)) for name in neighbours)


def _are_units(cells: list[str]) -> bool:
    """Whether the cells name pieces and packs, as "each" and "box" do."""
    kinds = {packing_of(cell).kind for cell in cells}
    are_words = all(len(cell) > 1 for cell in cells)
    return are_words and any(map(says_piece, cells)) and "pack" in kinds and "unknown" not in kinds


def _are_warehouses(cells: list[str]) -> bool:
    """Whether the cells read like "Warehouse North" and "Lager 2"."""
    names = [words_of(cell) for cell in cells]
    return all(1 < len(words) < 4 and _WAREHOUSE.any_in(words) for words in names)
