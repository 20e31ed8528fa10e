"""What each cell of one column says about its row, for every kind of column that can say so."""

import re
from collections.abc import Callable

from pickwave._readers.orders.export import Export
from pickwave._readers.orders.systems import ANY_OTHER
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary import states
from pickwave._readers.orders.vocabulary.goods import type_state
from pickwave._readers.orders.vocabulary.header_roles import OTHER, UNKNOWN, flag_state
from pickwave._readers.orders.vocabulary.states import State, is_unset, is_yes, order_state
from pickwave._readers.orders.vocabulary.words import words_of
from pickwave._readers.tables.header_names import header_key
from pickwave._readers.tables.numbers import parse_numbers
from pickwave._readers.tables.table import Column

CellStates = dict[str, State]
"""For each distinct cell of a column, what it says."""

# A column with more distinct cells than this holds free text, not states.
_MOST_STATES = 30
_LONGEST_CODE = 4
_DATE = re.compile(r"\w+[-./:, ]+\w+[-./:, ]+\d.*|\w+, .*\d{4}.*|\d{8}|\d\d?[-:./ ]\w+\.?")


def cell_states(export: Export, column: Column) -> CellStates:
    """What the system is known to mean comes first, and then the general vocabulary."""
    cells = list(dict.fromkeys(column.cells))
    readers = _ORDER_READERS if export.kind == "orders" else _STOCK_READERS
    known = export.system.states(column.name)
    role = export.roles[column.position]
    if known and states.PAYMENT.any_in(export.header_words(column)):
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
    return {cell: states.payment_state(cell) for cell in cells}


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
    return found


def _flag(export: Export, column: Column, cells: list[str]) -> CellStates:
    """A yes, a date or a reason under a header such as Cancelled, or a no under Released."""
    words = export.header_words(column)
    meaning = flag_state(words)
    if meaning is None or words[-1:] in (("paid",), ("bezahlt",)) or words[0] == "paid":
        return _go_ahead_flag(cells, State.HELD if meaning is None else State.UNKNOWN)
    if states.NOT_YET.has(words[0]):
        meaning = State.DOUBTFUL  # As in "To be shipped".
    # Where a status says that the order is open, a date may be of a part shipment or an old hold.
    has_status = bool(export.columns("state"))
    has_amounts = export.tells_outstanding()
    partly_filled = any(map(is_unset, cells))

    def state_of(cell: str) -> State:
        if is_unset(cell):
            return State.OPEN
        if meaning is State.DOUBTFUL:
            superseded = hw.MAYBE_DONE.any_in(words) and has_status
            return (
                State.UNKNOWN if partly_filled and not (superseded or has_amounts) else State.OPEN
            )
        if is_yes(cell):
            return meaning
        if (said := order_state(cell)) is not State.UNKNOWN:
            return said
        if _DATE.fullmatch(cell):
            return _dated_state(meaning, words, has_status, has_amounts)
        gives_reason = hw.REASON.any_in(words) and meaning in (State.HELD, State.CANCELLED)
        return meaning if gives_reason else State.UNKNOWN

    return {cell: state_of(cell) for cell in cells}


def _dated_state(meaning: State, words: tuple[str, ...], status: bool, amounts: bool) -> State:
    if "cancel" in words:
        return State.UNKNOWN if not status else State.OPEN  # Often the last day for delivery.
    if meaning is State.DONE and amounts:
        return State.OPEN
    return State.DOUBTFUL if status and meaning in (State.DONE, State.HELD) else meaning


def _go_ahead_flag(cells: list[str], refused: State) -> CellStates:
    """A no means `refused`. A blank may mean no, or that nobody has filled the cell in."""
    says_yes = any(is_yes(cell) or not is_unset(cell) for cell in cells)
    found = dict.fromkeys(cells, State.OPEN)
    for cell in filter(is_unset, cells):
        if states.NO.covers(words_of(cell)):
            found[cell] = refused if says_yes else State.UNKNOWN
        elif says_yes:
            found[cell] = State.UNKNOWN
    return found


def _unknown_column(export: Export, column: Column, cells: list[str]) -> CellStates:
    """Under a header that says nothing, cells that read like states are asked about."""
    found = dict.fromkeys(cells, State.OPEN)
    if len(cells) > _MOST_STATES or len(cells) == 1:
        return found
    if export.kind == "stock":
        said = {cell: states.stock_state(cell) for cell in cells}
    else:
        said = {cell: order_state(cell) for cell in cells}
    known = [cell for cell in cells if said[cell] is not State.UNKNOWN]
    if 2 * len(known) >= len(cells):
        closed = [c for c in known if said[c].leaves_out or said[c] is State.PARTLY_DONE]
        found |= dict.fromkeys(closed, State.DOUBTFUL)
    return found


def _stock_status(export: Export, column: Column, cells: list[str]) -> CellStates:
    return {cell: states.stock_state(cell) for cell in cells}


def _stock_flag(export: Export, column: Column, cells: list[str]) -> CellStates:
    words = export.header_words(column)
    if states.RESERVED.any_in(words):
        return {cell: State.OPEN if is_unset(cell) else State.UNKNOWN for cell in cells}
    if not states.BLOCKED_STOCK.any_in(words) or states.GOOD_STOCK.any_in(words):
        return _go_ahead_flag(cells, State.BLOCKED)
    gives_reason = hw.REASON.any_in(words)

    def state_of(cell: str) -> State:
        if is_unset(cell):
            return State.OPEN
        return State.BLOCKED if is_yes(cell) or gives_reason else states.stock_state(cell)

    return {cell: state_of(cell) for cell in cells}


def _stock_place(export: Export, column: Column, cells: list[str]) -> CellStates:
    """A site or a zone such as Quarantine holds blocked goods."""
    blocked = [cell for cell in cells if states.stock_state(cell) is State.BLOCKED]
    return dict.fromkeys(cells, State.OPEN) | dict.fromkeys(blocked, State.BLOCKED)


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
    "flag": _flag,
    UNKNOWN: _unknown_column,
    OTHER: _unknown_column,
}
_STOCK_READERS: dict[str, _Reader] = {
    "state": _stock_status,
    "flag": _stock_flag,
    "site": _stock_place,
    "zone": _stock_place,
    UNKNOWN: _unknown_column,
    OTHER: _unknown_column,
}
