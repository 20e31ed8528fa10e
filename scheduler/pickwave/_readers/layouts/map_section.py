"""The layout file's [map]: a floor drawn in a spreadsheet, made into a network.

Each walkway cell is a point at the cell's middle, named as the spreadsheet names the cell.
"""

import math
from collections import deque
from itertools import groupby

from pickwave._readers.layouts.bin_list import BinList
from pickwave._readers.layouts.map_cells import Cell, cell_name, read_cells
from pickwave._readers.layouts.map_drawing import (
    DOWN,
    HEADINGS,
    LEFT,
    RIGHT,
    UP,
    Heading,
    MapDrawing,
    connected,
    step,
)
from pickwave._readers.layouts.named_tables import TableFormat, open_named
from pickwave._readers.layouts.section import Section
from pickwave_common.floor.geometry import Box, Point
from pickwave_common.floor.grid import Bin
from pickwave_common.floor.network import Link, Network

_CELL_SIZES = (0.001, 10_000)


def read_map(section: Section, format: TableFormat) -> tuple[Network, BinList, dict[str, Point]]:
    """The network, its bins, and the middle of the rack cell in which each bin is drawn."""
    size = section.number("cell")
    if not _CELL_SIZES[0] <= size <= _CELL_SIZES[1]:
        least, most = _CELL_SIZES
        raise section.error(
            "cell", f"cell is a cell's side, from {least} to {most:,}, not {size:g}"
        )
    source = open_named(section, "file", "map", format)
    sheet = section.text("sheet") if "sheet" in section else None
    drawing = MapDrawing(*read_cells(source, sheet))

    # Blank cells outside the walls are no part of the floor.
    floor = connected(drawing.start, drawing.walkways)
    stands = _Stands(drawing, floor)
    chosen = {name: stands.choose(cells) for name, cells in drawing.bins.items()}
    stand_of = {name: stand for name, (_, stand) in chosen.items()}
    cells = sorted({*floor, drawing.finish, *stand_of.values()})
    index_of = {cell: index for index, cell in enumerate(cells)}
    network = Network(
        names=tuple(map(cell_name, cells)),
        points=tuple(_point(*cell, drawing.num_rows, size) for cell in cells),
        links=_links(drawing, {cell: index_of[cell] for cell in sorted(floor)}, size),
        start=index_of[drawing.start],
        finish=index_of[drawing.finish],
        walls=_boxes(drawing.walls, drawing.num_rows, size),
        racks=_boxes(drawing.racks, drawing.num_rows, size),
    )
    bins = (Bin.at_point(name, index_of[cell]) for name, cell in stand_of.items())
    shelves = {name: _point(*cell, drawing.num_rows, size) for name, (cell, _) in chosen.items()}
    return network, BinList(bins, source.path.name), shelves


class _Stands:
    """Chooses the walkway cell from which a bin is picked."""

    def __init__(self, drawing: MapDrawing, floor: set[Cell]) -> None:
        self._drawing = drawing
        self._floor = floor
        self._from_start = self._steps(drawing.start, backwards=False)
        self._to_finish = self._steps(drawing.finish, backwards=True)
        self._width = _run_lengths(drawing.racks, RIGHT)
        self._height = _run_lengths(drawing.racks, DOWN)

    def choose(self, cells: list[Cell]) -> tuple[Cell, Cell]:
        """One of the bin's cells, and the walkway beside it.

        A rack's long side comes before its end, and then the side with the shorter tour.
        A bin with no walkway beside it keeps its own cell, which no link leads to.
        """
        sides = [(cell, heading) for cell in cells for heading in self._sides(cell)]
        if not sides:
            return cells[0], cells[0]
        cell, heading = min(sides, key=lambda side: self._rank(*side))
        return cell, step(cell, heading)

    def _sides(self, cell: Cell) -> list[Heading]:
        front = self._drawing.fronts.get(cell)
        return [
            side for side in ([front] if front else HEADINGS) if step(cell, side) in self._floor
        ]

    def _rank(self, cell: Cell, side: Heading) -> tuple[bool, int, float]:
        stand = step(cell, side)
        tour = self._from_start.get(stand, math.inf) + self._to_finish.get(stand, math.inf)
        rack_length = self._width[cell] if side in (UP, DOWN) else self._height[cell]
        return tour == math.inf, -rack_length, tour

    def _steps(self, source: Cell, backwards: bool) -> dict[Cell, int]:
        """The fewest steps from the source to each cell, or `backwards` from each cell to it."""
        steps, waiting = {source: 0}, deque([source])
        while waiting:
            cell = waiting.popleft()
            for heading in HEADINGS:
                other = step(cell, heading)
                if other in steps or other not in self._floor:
                    continue
                move = (other, (-heading[0], -heading[1])) if backwards else (cell, heading)
                if self._drawing.allows(*move):
                    steps[other] = steps[cell] + 1
                    waiting.append(other)
        return steps


def _links(drawing: MapDrawing, index_of: dict[Cell, int], size: float) -> tuple[Link, ...]:
    links = []
    for cell, index in index_of.items():
        for heading, opposite in ((RIGHT, LEFT), (DOWN, UP)):
            other = step(cell, heading)
            if other not in index_of:
                continue
            there, back = drawing.allows(cell, heading), drawing.allows(other, opposite)
            if there:
                links.append(Link(index, index_of[other], size, one_way=not back))
            elif back:
                links.append(Link(index_of[other], index, size, one_way=True))
    return tuple(links)


def _runs(cells: set[Cell], heading: Heading) -> list[list[Cell]]:
    """The unbroken rows (RIGHT) or columns (DOWN) of these cells."""
    ordered = sorted(cells, key=lambda cell: cell if heading == RIGHT else cell[::-1])

    def origin(numbered: tuple[int, Cell]) -> Cell:
        """Going back one step for each earlier cell leads to the same place throughout a run."""
        number, (row, column) = numbered
        return row - number * heading[0], column - number * heading[1]

    return [[cell for _, cell in run] for _, run in groupby(enumerate(ordered), origin)]


def _run_lengths(cells: set[Cell], heading: Heading) -> dict[Cell, int]:
    return {cell: len(run) for run in _runs(cells, heading) for cell in run}


def _boxes(cells: set[Cell], num_rows: int, size: float) -> tuple[Box, ...]:
    """Few rectangles that cover the cells: equal runs in rows that follow each other are one."""
    top_rows: dict[tuple[int, int, int], int] = {}
    for run in _runs(cells, RIGHT):
        (row, left), (_, right) = run[0], run[-1]
        top_rows[row, left, right] = top_rows.pop((row - 1, left, right), row)
    return tuple(
        (
            *_point(bottom + 0.5, left - 0.5, num_rows, size),
            *_point(top - 0.5, right + 0.5, num_rows, size),
        )
        for (bottom, left, right), top in top_rows.items()
    )


def _point(row: float, column: float, num_rows: int, size: float) -> Point:
    """The first row is at the top of a drawing, so it has the greatest y."""
    return round(column * size, 9), round((num_rows - 1 - row) * size, 9)
