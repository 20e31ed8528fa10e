"""What each cell of a column of flags, dates or reasons says about its row."""

from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary import state_words as sw
from pickwave._readers.orders.vocabulary import states
from pickwave._readers.orders.vocabulary.flag_headers import (
    flag_state,
    is_about_the_line,
    says_blocked,
)
from pickwave._readers.orders.vocabulary.states import (
    CellStates,
    State,
    is_date,
    is_unset,
    is_yes,
    order_state,
)
from pickwave._readers.orders.vocabulary.words import words_of
from pickwave._readers.tables.table import Column


def order_flag(export: Export, column: Column, cells: list[str]) -> CellStates:
    """A yes, a date or a reason under a header such as Cancelled, or a no under Released."""
    words = export.header_words(column)
    meaning = flag_state(words)
    if words[-1:] in (("paid",), ("bezahlt",)) or words[:1] == ("paid",):
        return _go_ahead_flag(cells, State.UNKNOWN)
    if meaning is None:
        is_unsure = hw.MAY_BE_DONE_OR_APPROVED.any_in(words) or hw.PARTY.any_in(words)
        is_unsure |= not is_about_the_line(words)
        return _go_ahead_flag(cells, State.UNKNOWN if is_unsure else State.HELD)
    if sw.NOT_YET.has(words[0]):
        meaning = State.DOUBTFUL  # As in "To be shipped".
    # Where a status says that the order is open, a date may be of a part shipment or an old hold.
    has_status = bool(export.columns("state"))
    # Quantities tell what is done, but not what is cancelled or held.
    says_stop = sw.CANCELLED.any_in(words) or sw.HELD.any_in(words)
    has_amounts = export.tells_outstanding() and not says_stop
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
        if is_date(cell):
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


def stock_flag(export: Export, column: Column, cells: list[str]) -> CellStates:
    """A yes or a reason under a header such as Blocked, or a no under Pickable."""
    words = export.header_words(column)
    if sw.RESERVED.any_in(words):
        return {cell: State.OPEN if is_unset(cell) else State.UNKNOWN for cell in cells}
    # "QC passed" and "Not blocked" hold a word for blocked, and say the opposite.
    is_cleared = sw.BLOCKED_STOCK.any_in(words[1:]) and sw.NEGATION.has(words[0])
    is_cleared |= sw.GOOD_STOCK.any_in(sw.BLOCKED_STOCK.without(words)) and "stock" not in words
    if not says_blocked(words) or (is_cleared and sw.BLOCKED_STOCK.any_in(words)):
        return _go_ahead_flag(cells, State.BLOCKED)
    gives_reason = hw.REASON.any_in(words) or words[-1] in ("since", "seit")

    def state_of(cell: str) -> State:
        if is_unset(cell) or words_of(cell) == ("inbound",):  # Only putting away is blocked.
            return State.OPEN
        return State.BLOCKED if is_yes(cell) or gives_reason else states.stock_state(cell)

    return {cell: state_of(cell) for cell in cells}


def _go_ahead_flag(cells: list[str], refused: State) -> CellStates:
    """A no means `refused`. A blank may mean no, or that nobody has filled the cell in."""
    says_yes = any(is_yes(cell) or not is_unset(cell) for cell in cells)
    found = dict.fromkeys(cells, State.OPEN)
    for cell in filter(is_unset, cells):
        if sw.NO.covers(words_of(cell)):
            found[cell] = refused if says_yes else State.UNKNOWN
        elif says_yes:
            found[cell] = State.UNKNOWN
    return found
