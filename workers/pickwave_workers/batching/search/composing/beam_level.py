"""One level of a beam search for a partition of the orders among ranked columns."""

from typing import NamedTuple

import numpy as np

from pickwave_workers.batching.search.composing.parameters import BEAM
from pickwave_workers.batching.search.composing.relaxation import EntropicRelaxation, relax
from pickwave_workers.jit import fill, inline, kernel

# Kernels can read plain constants, but not a dataclass.
_PROXIMAL_WEIGHT, _CEILING = BEAM.proximal_weight, BEAM.ceiling
_MOST_LOOKED_AT = BEAM.most_looked_at


class RankedColumns(NamedTuple):
    """Trolleys by rising reduced cost. `bits[w, j]` is word w of the set of trolley j's orders.

    Each trolley's `members` rise. `centre` holds the prices for the whole wave. `rows`, `clashes`
    and `columns` are working memory.
    """

    bits: np.ndarray
    members: np.ndarray
    sizes: np.ndarray
    costs: np.ndarray
    loads: np.ndarray
    centre: np.ndarray
    rows: np.ndarray
    clashes: np.ndarray
    columns: np.ndarray


class BeamLevel(NamedTuple):
    """Partial plans that each have `trolleys` to go, for the orders not `placed`.

    `load_left` is what those weigh. The kernel improves `prices`, sets `values` to the relaxed
    cost of the rest, and names the likeliest next trolleys in `choices`, with their `uses`.
    """

    trolleys: int
    placed: np.ndarray
    load_left: np.ndarray
    prices: np.ndarray
    values: np.ndarray
    choices: np.ndarray
    uses: np.ndarray


@inline
def _list_rows(
    ranked: RankedColumns, level: BeamLevel, plan: int, model: EntropicRelaxation
) -> int:
    """A row for each order still to place, and a last one for the number of trolleys."""
    rows, orders = 0, len(ranked.centre) - 1
    for order in range(orders + 1):
        ranked.rows[order] = -1
        if order == orders or not level.placed[plan, order >> 6] >> (order & 63) & 1:
            ranked.rows[order] = rows
            model.demands[rows] = level.trolleys if order == orders else 1
            model.centre[rows] = ranked.centre[order]
            model.prices[rows] = level.prices[plan, order]
            rows += 1
    return rows


@inline
def _is_worth_a_column(ranked: RankedColumns, level: BeamLevel, plan: int, trolley: int) -> bool:
    """Whether the rest would still fit the other trolleys, and the reduced cost is low."""
    for limit in range(ranked.loads.shape[1]):
        if level.load_left[plan, limit] - ranked.loads[trolley, limit] > level.trolleys - 1 + 1e-9:
            return False
    reduced = ranked.costs[trolley] - level.prices[plan, -1]
    for place in range(ranked.sizes[trolley]):
        reduced -= level.prices[plan, ranked.members[trolley, place]]
    return reduced < _CEILING


@inline
def _list_columns(
    ranked: RankedColumns, level: BeamLevel, plan: int, model: EntropicRelaxation
) -> int:
    """Enter the best columns that share no order with the plan, and return their number."""
    columns = entries = looked_at = 0
    clashes = ranked.clashes
    for first in range(0, len(ranked.sizes), len(clashes)):
        count = min(len(clashes), len(ranked.sizes) - first)
        fill(clashes, count, 0)
        for word in range(len(ranked.bits)):
            bits, placed = ranked.bits[word, first : first + count], level.placed[plan, word]
            for offset in range(count):
                clashes[offset] |= bits[offset] & placed
        for offset in range(count):
            trolley = first + offset
            if clashes[offset]:
                continue
            looked_at += 1
            if _is_worth_a_column(ranked, level, plan, trolley):
                for place in range(ranked.sizes[trolley]):
                    model.entries[entries + place] = ranked.rows[ranked.members[trolley, place]]
                entries += ranked.sizes[trolley] + 1
                model.entries[entries - 1] = ranked.rows[-1]
                model.costs[columns], ranked.columns[columns] = ranked.costs[trolley], trolley
                columns += 1
                model.starts[columns] = entries
            if looked_at == _MOST_LOOKED_AT or columns == len(model.costs):
                return columns
    return columns


@inline
def _most_decided_row(model: EntropicRelaxation, rows: int, columns: int) -> int:
    """The order whose use is most concentrated on one column. The plan branches on that."""
    concentration = model.step
    fill(concentration, rows, 0)
    for column in range(columns):
        for entry in range(model.starts[column], model.starts[column + 1]):
            concentration[model.entries[entry]] += model.uses[column] ** 2
    decided = 0
    for row in range(rows - 1):
        if concentration[row] > concentration[decided]:
            decided = row
    return decided


@inline
def _offer(choices: np.ndarray, uses: np.ndarray, trolley: int, use: float) -> None:
    """Insert a column into the list of those with the highest uses."""
    place = len(uses)
    while place and uses[place - 1] < use:
        place -= 1
        if place + 1 < len(uses):
            choices[place + 1], uses[place + 1] = choices[place], uses[place]
    if place < len(uses):
        choices[place], uses[place] = trolley, use


@kernel
def relax_partial_plans(
    ranked: RankedColumns, level: BeamLevel, model: EntropicRelaxation, first: int, last: int
) -> None:
    """Relax the rest of each plan from `first` to before `last`."""
    for plan in range(first, last):
        rows = _list_rows(ranked, level, plan, model)
        columns = _list_columns(ranked, level, plan, model)
        level.values[plan] = relax(model, rows, columns, _PROXIMAL_WEIGHT)
        for order in range(len(ranked.rows)):
            if ranked.rows[order] >= 0:
                level.prices[plan, order] = model.prices[ranked.rows[order]]
        decided = _most_decided_row(model, rows, columns)
        for column in range(columns):
            for entry in range(model.starts[column], model.starts[column + 1] - 1):
                if model.entries[entry] == decided:
                    trolley, use = ranked.columns[column], model.uses[column]
                    _offer(level.choices[plan], level.uses[plan], trolley, use)
