"""What each cell of one column says about its row, for every kind of column that can say so."""

from collections.abc import Callable

from pickwave._readers.orders.export import Export
from pickwave._readers.orders.rows.flag_states import order_flag, stock_flag
from pickwave._readers.orders.rows.unknown_columns import doubtful_cells
from pickwave._readers.orders.systems import ANY_OTHER
from pickwave._readers.orders.vocabulary import state_words as sw
from pickwave._readers.orders.vocabulary import states
from pickwave._readers.orders.vocabulary.goods import (
    is_shipped_by_others,
    later_documents,
    type_state,
)
from pickwave._readers.orders.vocabulary.header_roles import OTHER, UNKNOWN
from pickwave._readers.orders.vocabulary.states import (
    CellStates,
    State,
    is_unset,
    order_state,
)
from pickwave._readers.orders.vocabulary.words import words_of
from pickwave._readers.tables.header_names import header_key
from pickwave._readers.tables.numbers import parse_numbers
from pickwave._readers.tables.table import Column

_LONGEST_CODE = 4


def cell_states(export: Export, column: Column) -> CellStates:
    """What the system is known to mean comes first, and then the general vocabulary."""
    cells = list(dict.fromkeys(column.cells))
    readers = _ORDER_READERS if export.kind == "orders" else _STOCK_READERS
    known = export.system.states(column.name)
    role = export.roles[column.position]
    if known and sw.PAYMENT.any_in(export.header_words(column)):
        role = "payment"
    found = readers[role](export, column, cells)
    for cell in filter(None, cells if known else ()):
        found[cell] = known.get(header_key(cell)) or known.get(ANY_OTHER) or found[cell]
    return found


def roles_with_states(export: Export) -> list[str]:
    return list(_ORDER_READERS if export.kind == "orders" else _STOCK_READERS)


def _status(export: Export, column: Column, cells: list[str]) -> CellStates:
    found = {cell: order_state(cell) for cell in cells}
    # Beside Processing, Pending is what a web shop calls an order that is not yet paid.
    if any(words_of(cell)[-1:] == ("processing",) for cell in cells):
        found |= {cell: State.DOUBTFUL for cell in cells if words_of(cell)[-1:] == ("pending",)}
    return found


def _side_status(export: Export, column: Column, cells: list[str]) -> CellStates:
    """The state of something else, such as an approval: complete there does not mean picked."""
    found = {cell: order_state(cell) for cell in cells}
    return {cell: State.OPEN if found[cell] is State.OPEN else State.UNKNOWN for cell in cells}


def _remote_status(export: Export, column: Column, cells: list[str]) -> CellStates:
    """The state of the customer or an invoice matters only if it says to stop."""
    stopping = (State.CANCELLED, State.HELD, State.REFUNDED)
    return {cell: State.UNKNOWN if order_state(cell) in stopping else State.OPEN for cell in cells}


def _share_done(export: Export, column: Column, cells: list[str]) -> CellStates:
    """A percentage that is delivered or picked."""
    values = parse_numbers([cell.rstrip("% ") for cell in cells], column.name).values
    return {
        cell: State.OPEN if not value else State.DONE if value >= 100 else State.PARTLY_DONE
        for cell, value in zip(cells, values, strict=True)
    }


def _payment(export: Export, column: Column, cells: list[str]) -> CellStates:
    found = {cell: states.payment_state(cell) for cell in cells}
    if export.columns("cancelled"):  # It says which lines a part refund was for.
        partial = [cell for cell in cells if sw.PARTLY.any_in(words_of(cell))]
        found |= {cell: State.OPEN for cell in partial if sw.REFUNDED.any_in(words_of(cell))}
    return found


def _refund(export: Export, column: Column, cells: list[str]) -> CellStates:
    """An amount refunded does not tell which line it was for."""
    counted = export.columns("cancelled")
    return {
        cell: State.OPEN if counted or is_unset(cell.strip("$£€ ")) else State.UNKNOWN
        for cell in cells
    }


def _line_type(export: Export, column: Column, cells: list[str]) -> CellStates:
    return {cell: type_state(cell) for cell in cells}


def _other_type(export: Export, column: Column, cells: list[str]) -> CellStates:
    """The type of an order or a product is mostly a category, unless it is written as a code."""
    found = _line_type(export, column, cells)
    for cell, state in found.items():
        is_code = len(cell) <= _LONGEST_CODE and (cell.isupper() or cell.isdecimal())
        is_channel = header_key(cell) in ("b2b", "b2c", "d2c", "dtc", "web", "edi", "pos", "std")
        if state is State.UNKNOWN and (is_channel or not is_code):
            found[cell] = State.OPEN
    is_of_orders = export.roles[column.position] == "order_type"
    if is_of_orders:
        # An order of the type Delivery is no charge for delivery.
        for cell in (cell for cell in cells if found[cell] is State.NO_GOODS):
            is_doubtful = is_shipped_by_others(cell) or "service" in words_of(cell)
            found[cell] = State.DOUBTFUL if is_doubtful else State.OPEN
    if is_of_orders or column.key == "type":
        found |= dict.fromkeys(later_documents(cells), State.DOUBTFUL)
    return found


def _fulfiller(export: Export, column: Column, cells: list[str]) -> CellStates:
    """Who ships the line. One name throughout is this warehouse's, whatever it is."""
    others = list(filter(is_shipped_by_others, cells)) if len(cells) > 1 else []
    return dict.fromkeys(cells, State.OPEN) | dict.fromkeys(others, State.DOUBTFUL)


def _unknown_column(export: Export, column: Column, cells: list[str]) -> CellStates:
    doubtful = doubtful_cells(export, column, cells)
    return dict.fromkeys(cells, State.OPEN) | dict.fromkeys(doubtful, State.DOUBTFUL)


def _stock_status(export: Export, column: Column, cells: list[str]) -> CellStates:
    found = {cell: states.stock_state(cell) for cell in cells}
    if "quantity" not in export.table.chosen and not export.columns("available"):
        # With no quantity to say so, the bin would count as holding enough.
        found |= {cell: State.BLOCKED for cell in cells if sw.SOLD_OUT.covers(words_of(cell))}
    return found


def _stock_place(export: Export, column: Column, cells: list[str]) -> CellStates:
    """A site or a zone such as Quarantine holds blocked goods."""
    found = dict.fromkeys(cells, State.OPEN)
    for cell in cells:
        if states.stock_state(cell) is State.BLOCKED:
            found[cell] = State.BLOCKED
        elif len(cells) > 1 and sw.IN_PASSING.covers(words_of(cell)):
            found[cell] = State.DOUBTFUL
    return found


def _reserved_for(export: Export, column: Column, cells: list[str]) -> CellStates:
    """Goods that name an order may be set aside for it."""
    is_partly_filled = any(map(is_unset, cells))
    return {
        cell: State.UNKNOWN if is_partly_filled and not is_unset(cell) else State.OPEN
        for cell in cells
    }


_Reader = Callable[[Export, Column, list[str]], CellStates]

_ORDER_READERS: dict[str, _Reader] = {
    "state": _status,
    "side_state": _side_status,
    "remote_state": _remote_status,
    "share_done": _share_done,
    "payment": _payment,
    "refund": _refund,
    "line_type": _line_type,
    "order_type": _other_type,
    "product_type": _other_type,
    "flag": order_flag,
    "fulfiller": _fulfiller,
    UNKNOWN: _unknown_column,
    OTHER: _unknown_column,
}
_STOCK_READERS: dict[str, _Reader] = {
    "state": _stock_status,
    "flag": stock_flag,
    "reserved_for": _reserved_for,
    "site": _stock_place,
    "zone": _stock_place,
    UNKNOWN: _unknown_column,
    OTHER: _unknown_column,
}
