"""One level of a beam search for a partition of the orders among a catalogue's trolleys."""

from typing import NamedTuple

import numpy as np

from pickwave_workers.batching.search.composing.relaxation import Relaxation, relax
from pickwave_workers.jit import fill, inline, kernel

_PULL = 0.03
_NEGLIGIBLE = 20
"""A trolley of this reduced cost would hardly be used."""

_MOST_LOOKED_AT = 4_000


class Shelf(NamedTuple):
    """Trolleys by rising reduced cost. `bits[w, j]` is word w of the set of trolley j's orders.

    Each trolley's `members` rise. `anchors` are the prices for the whole wave. `rows`, `clashes`
    and `columns` are working memory.
    """

    bits: np.ndarray
    members: np.ndarray
    sizes: np.ndarray
    costs: np.ndarray
    loads: np.ndarray
    anchors: np.ndarray
    rows: np.ndarray
    clashes: np.ndarray
    columns: np.ndarray


class Level(NamedTuple):
    """Partial plans that each have `trolleys` to go, for the orders not `placed`.

    `load_left` is what those weigh. The kernel improves `prices`, sets `values` to the relaxed
    cost of the rest, and names the likeliest next trolleys in `choices`, with their `odds`.
    """

    trolleys: int
    placed: np.ndarray
    load_left: np.ndarray
    prices: np.ndarray
    values: np.ndarray
    choices: np.ndarray
    odds: np.ndarray


@inline
def _list_rows(shelf: Shelf, level: Level, plan: int, model: Relaxation) -> int:
    """A row for each order still to place, and a last one for the number of trolleys."""
    rows, orders = 0, len(shelf.anchors) - 1
    for order in range(orders + 1):
        shelf.rows[order] = -1
        if order == orders or not level.placed[plan, order >> 6] >> (order & 63) & 1:
            shelf.rows[order] = rows
            model.demands[rows] = level.trolleys if order == orders else 1
            model.anchors[rows] = shelf.anchors[order]
            model.prices[rows] = level.prices[plan, order]
            rows += 1
    return rows


@inline
def _is_worth_a_column(shelf: Shelf, level: Level, plan: int, trolley: int) -> bool:
    for limit in range(shelf.loads.shape[1]):
        if level.load_left[plan, limit] - shelf.loads[trolley, limit] > level.trolleys - 1 + 1e-9:
            return False
    reduced = shelf.costs[trolley] - level.prices[plan, -1]
    for place in range(shelf.sizes[trolley]):
        reduced -= level.prices[plan, shelf.members[trolley, place]]
    return reduced < _NEGLIGIBLE


@inline
def _list_columns(shelf: Shelf, level: Level, plan: int, model: Relaxation) -> int:
    columns = entries = looked_at = 0
    clashes = shelf.clashes
    for first in range(0, len(shelf.sizes), len(clashes)):
        count = min(len(clashes), len(shelf.sizes) - first)
        fill(clashes, count, 0)
        for word in range(len(shelf.bits)):
            bits, placed = shelf.bits[word, first : first + count], level.placed[plan, word]
            for offset in range(count):
                clashes[offset] |= bits[offset] & placed
        for offset in range(count):
            trolley = first + offset
            if clashes[offset]:
                continue
            looked_at += 1
            if _is_worth_a_column(shelf, level, plan, trolley):
                for place in range(shelf.sizes[trolley]):
                    model.entries[entries + place] = shelf.rows[shelf.members[trolley, place]]
                entries += shelf.sizes[trolley] + 1
                model.entries[entries - 1] = shelf.rows[-1]
                model.costs[columns], shelf.columns[columns] = shelf.costs[trolley], trolley
                columns += 1
                model.starts[columns] = entries
            if looked_at == _MOST_LOOKED_AT or columns == len(model.costs):
                return columns
    return columns


@inline
def _surest_row(model: Relaxation, rows: int, columns: int) -> int:
    """The order whose trolley is least in doubt."""
    sureness = model.step
    fill(sureness, rows, 0)
    for column in range(columns):
        for entry in range(model.starts[column], model.starts[column + 1]):
            sureness[model.entries[entry]] += model.uses[column] ** 2
    surest = 0
    for row in range(rows - 1):
        if sureness[row] > sureness[surest]:
            surest = row
    return surest


@inline
def _offer(choices: np.ndarray, odds: np.ndarray, trolley: int, use: float) -> None:
    place = len(odds)
    while place and odds[place - 1] < use:
        place -= 1
        if place + 1 < len(odds):
            choices[place + 1], odds[place + 1] = choices[place], odds[place]
    if place < len(odds):
        choices[place], odds[place] = trolley, use


@kernel
def weigh(shelf: Shelf, level: Level, model: Relaxation, first: int, last: int) -> None:
    """Relax the rest of each plan from `first` to before `last`."""
    for plan in range(first, last):
        rows = _list_rows(shelf, level, plan, model)
        columns = _list_columns(shelf, level, plan, model)
        level.values[plan] = relax(model, rows, columns, _PULL)
        for order in range(len(shelf.rows)):
            if shelf.rows[order] >= 0:
                level.prices[plan, order] = model.prices[shelf.rows[order]]
        surest = _surest_row(model, rows, columns)
        for column in range(columns):
            for entry in range(model.starts[column], model.starts[column + 1] - 1):
                if model.entries[entry] == surest:
                    trolley, use = shelf.columns[column], model.uses[column]
                    _offer(level.choices[plan], level.odds[plan], trolley, use)
