"""What the cells of a spreadsheet map mean: walkways, arrows, walls, bins, start and finish."""

import re
from collections.abc import Container

from pickwave._readers.layouts.bin_names import MAX_NAME, tidy
from pickwave._readers.layouts.map_cells import Cell, cell_name, is_start
from pickwave._readers.problems import quote
from pickwave_common.errors import InputError

Heading = tuple[int, int]
"""A step in rows and in columns."""

LEFT, RIGHT, UP, DOWN = HEADINGS = (0, -1), (0, 1), (-1, 0), (1, 0)

_ARROW_SIGNS = {LEFT: "←⇐⇦⬅◄◀", RIGHT: "→⇒⇨➡➔⮕►▶", UP: "↑⇑⇧⬆▲", DOWN: "↓⇓⇩⬇▼"}
_SIGNS = {sign: heading for heading, signs in _ARROW_SIGNS.items() for sign in signs}
_ARROWS = _SIGNS | {"<": LEFT, "<-": LEFT, ">": RIGHT, "->": RIGHT, "^": UP, "v": DOWN, "V": DOWN}
_TWO_WAY_ARROWS = ("↔", "↕", "<>", "<->")
# Keyboards and word processors add this to an arrow, to show it in colour.
_EMOJI_MARK = "\ufe0f"
_OTHER_WORDS_FOR_FINISH = ("end", "stop", "goal", "finnish", "ende", "ziel", "fin", "einde")
_BIN_SEPARATOR = re.compile(r"[,;\r\n]")


def step(cell: Cell, heading: Heading) -> Cell:
    return cell[0] + heading[0], cell[1] + heading[1]


def connected(first: Cell, cells: Container[Cell]) -> set[Cell]:
    """Those of the cells that are joined to the first, side by side."""
    found, waiting = {first}, [first]
    while waiting:
        cell = waiting.pop()
        beside = [step(cell, heading) for heading in HEADINGS]
        fresh = [other for other in beside if other in cells and other not in found]
        found.update(fresh)
        waiting += fresh
    return found


class MapDrawing:
    """A map's cells, sorted by meaning.

    `walkways` has each walkway's arrow, or None. `bins` has the cells of each bin, and `fronts`
    the side from which a cell's bins are picked, where an arrow beside their names says so.
    """

    def __init__(self, rows: list[list[str]], file: str) -> None:
        self.file = file
        self.num_rows = len(rows)
        self.walkways: dict[Cell, Heading | None] = {}
        self.walls: set[Cell] = set()
        self.racks: set[Cell] = set()
        self.bins: dict[str, list[Cell]] = {}
        self.fronts: dict[Cell, Heading] = {}
        self._ends: dict[str, list[Cell]] = {"START": [], "FINISH": []}
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                self._add((row, column), text.replace(_EMOJI_MARK, "").strip())
        if not self._ends["START"]:
            raise InputError(f"{file}: no cell says START; write it where the tours begin")
        if not self.bins:
            raise InputError(f"{file}: no cell names a bin")
        self._refuse_misnamed_finish()
        self.start = self._end("START")
        self.finish = self._end("FINISH") if self._ends["FINISH"] else self.start
        for name, cells in self.bins.items():
            self._refuse_scattered(f"bin {quote(name)}", cells, "; a wall is written #")

    def allows(self, cell: Cell, heading: Heading) -> bool:
        """Whether a picker may step from this walkway: onto another, and against no arrow."""
        following = step(cell, heading)
        if following not in self.walkways:
            return False
        backwards = -heading[0], -heading[1]
        return backwards not in (self.walkways[cell], self.walkways[following])

    def _add(self, cell: Cell, text: str) -> None:
        if not text or text in _ARROWS or text in _TWO_WAY_ARROWS:
            self.walkways[cell] = _ARROWS.get(text)
        elif not text.strip("#"):
            self.walls.add(cell)
        elif is_start(text) or text.upper() == "FINISH":
            self.walkways[cell] = None
            for word in text.upper().split("/"):
                self._ends[word].append(cell)
        else:
            self._add_bins(cell, text)

    def _add_bins(self, cell: Cell, text: str) -> None:
        self.racks.add(cell)
        if front := _SIGNS.get(text[0]) or _SIGNS.get(text[-1]):
            self.fronts[cell] = front
            text = text.strip("".join(_SIGNS))
        names = list(filter(None, map(tidy, _BIN_SEPARATOR.split(text))))
        if not any(character.isalnum() for character in text):
            raise self._error(
                cell, "this is no bin's name, no wall (#) and no arrow (one of < > ^ v ← → ↑ ↓)"
            )
        for name in names:
            if len(name) > MAX_NAME:
                raise self._error(cell, f"a bin's name has at most {MAX_NAME} characters")
            self.bins.setdefault(name, []).append(cell)

    def _refuse_misnamed_finish(self) -> None:
        """Read as a bin, END would leave the tours returning to the start."""
        for name, cells in self.bins.items() if not self._ends["FINISH"] else ():
            if name.casefold() in _OTHER_WORDS_FOR_FINISH:
                advice = "write FINISH where the tours end, or # for a wall"
                raise self._error(cells[0], f"{quote(name)} would be read as a bin; {advice}")

    def _end(self, word: str) -> Cell:
        """The middle cell, if several side by side are merged or have the word."""
        cells = self._ends[word]
        self._refuse_scattered(word, cells, "")
        return cells[(len(cells) - 1) // 2]

    def _refuse_scattered(self, what: str, cells: list[Cell], hint: str) -> None:
        if len(cells) > 1 and (apart := set(cells) - connected(cells[0], set(cells))):
            raise self._error(min(apart), f"{what} is also in cell {cell_name(cells[0])}{hint}")

    def _error(self, cell: Cell, cause: str) -> InputError:
        return InputError(f"{self.file}, line {cell[0] + 1}, cell {cell_name(cell)}: {cause}")
