"""The header of a Mainz file: the kind of instance, and the single block that it describes."""

from collections.abc import Callable

from pickwave._readers.benchmarks.rows import Row
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import MAX_AISLES, Aisle, Layout


class MainzHeader:
    """The `KEY : value` lines at the top."""

    def __init__(self, rows: list[Row]) -> None:
        self._last = rows[-1]
        self._rows = {row.words[0]: row for row in rows}

    def __getitem__(self, key: str) -> Row:
        if key not in self._rows:
            raise self._last.error(f"the header ends without {key}")
        return self._rows[key]

    def whole(self, key: str, least: int, most: int = 10**9) -> int:
        return self[key].whole(1, key, least, most)

    def positive(self, key: str) -> float:
        if not (value := self[key].amount(1, key)):
            raise self[key].error(f"{key} must be above zero")
        return value

    def choice(self, key: str, *allowed: str) -> str:
        if (word := self[key].word(1, f"the value of {key}").lower()) not in allowed:
            raise self[key].error(f"{key} must be {' or '.join(allowed)}, not {word[:40]!r}")
        return word


def is_batching(header: MainzHeader) -> bool:
    single = "single_picker_routing"
    kinds = ("order_batching", single, f"{single}_with_scattered_storage")
    return header.choice("TYPE", *kinds) == "order_batching"


def read_block(header: MainzHeader) -> tuple[Layout, Callable[[int], float]]:
    """The layout with y = 0 on the depot's cross-aisle, and the y of a cell (0 is the top one)."""
    header.choice("LAYOUT", "single-block")
    aisles = header.whole("NUM_AISLES", 1, MAX_AISLES)
    cells = header.whole("NUM_CELLS", 1)
    depot_aisle = header.whole("DEPOT_AISLE", 0, aisles - 1)
    at_top = header.choice("DEPOT_LOCATION", "top", "bottom") == "top"
    spacing, step, top, bottom = (
        header.positive(f"DISTANCE_{name}")
        for name in ("AISLE_TO_AISLE", "CELL_TO_CELL", "TOP_TO_CELL", "BOTTOM_TO_CELL")
    )
    link = float(header["DISTANCE_TOP_OR_BOTTOM_TO_DEPOT"].amount(1, "the depot's distance"))
    xs = [round(float(number * spacing), 9) for number in range(aisles)]
    try:
        layout = Layout(
            aisles=tuple(Aisle(str(number), x) for number, x in enumerate(xs)),
            cross_aisles=(0.0, round(float(top + (cells - 1) * step + bottom), 9)),
            depot=(xs[depot_aisle], 0.0 - link),
            depot_links=tuple(link if number == depot_aisle else None for number in range(aisles)),
        )
    except InputError as error:
        raise header["LAYOUT"].error(str(error)) from None

    def cell_y(cell: int) -> float:
        from_top, from_bottom = top + cell * step, bottom + (cells - 1 - cell) * step
        return round(float(from_top if at_top else from_bottom), 9)

    return layout, cell_y
