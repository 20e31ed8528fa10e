"""Columns whose header is not understood: which of their cells may keep a row from being picked."""

from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary import state_words as sw
from pickwave._readers.orders.vocabulary.goods import is_not_picked
from pickwave._readers.orders.vocabulary.states import (
    State,
    is_date,
    is_unset,
    is_yes,
    order_state,
    stock_state,
)
from pickwave._readers.orders.vocabulary.words import Words, any_of, words_of
from pickwave._readers.tables.table import Column

# A column with more distinct cells than this holds free text, not states.
_MOST_STATES = 30
_YES_IN_OTHER_LANGUAGES = Words("igen evet da да はい 是")
_LINKS = Words("do from to at on date wave")
_EVERYDAY = Words("lost trash parked suspended")
_DIRECTIONS = ({"in", "out"}, {"i", "o"})


def doubtful_cells(export: Export, column: Column, cells: list[str]) -> list[str]:
    """Those of the column's distinct cells that are to be asked about."""
    if len(cells) == 1:
        return []
    filled = [cell for cell in cells if not is_unset(cell)]
    if is_flag(cells):
        return filled if _may_hide_a_state(export, column, filled) else []
    is_dated = len(filled) < len(cells) and all(map(is_date, filled))
    is_a_term = export.header_words(column)[-1:] in (("by",), ("until",))
    if is_dated and not is_a_term and _may_hide_a_state(export, column, filled):
        return filled
    if len(cells) > _MOST_STATES:
        return []
    return _like_stock_states(cells) if export.kind == "stock" else _like_order_states(cells)


def is_flag(cells: list[str]) -> bool:
    """Whether some of these distinct cells say yes, and all others say no or nothing."""
    filled = [cell for cell in cells if not is_unset(cell)]
    return 0 < len(filled) < len(cells) and all(map(is_yes, filled))


def _may_hide_a_state(export: Export, column: Column, filled: list[str]) -> bool:
    """A header such as Fragile is plainly about something else. One that cannot be read is not."""
    words = export.header_words(column)
    subject = hw.LINE.without(hw.IDENTIFIER.without(hw.FLAG_FILLERS.without(words)))
    is_foreign = (
        not "".join(words).isascii()
        or not export.speaks_known_language()
        or any(_YES_IN_OTHER_LANGUAGES.covers(words_of(cell)) for cell in filled)
    )
    if is_foreign or (not subject and not hw.IDENTIFIER.any_in(words)):
        return True
    if export.kind == "stock" and any_of(words, hw.SUSPECT_STOCK_FLAG, sw.CANCELLED):
        return True
    if words in (("current",), ("is", "current")):
        return True
    # Beside another word, as in "Signature service", a suspect word says nothing of the line.
    subject = _LINKS.without(sw.NEGATION.without(subject))
    return hw.SUSPECT_FLAG.covers(hw.ORDER_PROGRESS.without(subject) or subject)


def _like_order_states(cells: list[str]) -> list[str]:
    if {cell.casefold() for cell in cells if cell} in _DIRECTIONS:
        return [cell for cell in cells if cell.casefold().startswith("i")]
    said = {cell: order_state(cell) for cell in cells}
    num_known = sum(state is not State.UNKNOWN for state in said.values())
    # "Collected" may be a way of delivery; "Cancelled" and "On hold" are states among any cells.
    mostly_states = 2 * num_known >= len(cells)
    return [
        cell
        for cell, state in said.items()
        if (state in (State.CANCELLED, State.HELD) and not _EVERYDAY.any_in(words_of(cell)))
        or (mostly_states and (state.leaves_out or state in (State.PARTLY_DONE, State.DOUBTFUL)))
        or is_not_picked(cell)
    ]


def _like_stock_states(cells: list[str]) -> list[str]:
    said = {cell: stock_state(cell) for cell in cells}
    num_known = sum(state is not State.UNKNOWN for state in said.values())
    mostly_states = 2 * num_known >= len(cells)
    return [
        cell
        for cell, state in said.items()
        if (state is State.BLOCKED and (mostly_states or sw.BLOCKED_STOCK.covers(words_of(cell))))
        or sw.DOUBTFUL_STOCK.covers(words_of(cell))
    ]
