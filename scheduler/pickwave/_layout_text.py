"""Write a commented layout file."""

import json
from collections.abc import Iterable
from textwrap import fill

from pickwave._readers.layouts.hall import Hall
from pickwave_common.floor.geometry import Point
from pickwave_common.wave import Trolley

_HALL_NOTES = {
    "aisles": "",
    "first_aisle": "the others count on from it",
    "aisle_spacing": "from the middle of one aisle to the middle of the next",
    "blocks": "stretches of rack along an aisle, parted by cross-aisles",
    "slots_per_block": "slot numbers along one aisle in one block",
    "slot_width": "along the aisle",
    "cross_aisle_width": "",
    "odd_even": "true if slots 1 and 2 face each other across the aisle",
}
# Each limit's note, and the value shown where it is left unset.
_TROLLEY_NOTES = {
    "baskets": ("a basket holds one order only", 8),
    "basket_units": ("an order of more units takes more baskets", 40),
    "weight": ('in the unit of the orders\' column, or as "200 kg"', 200),
    "volume": ('in the unit of the orders\' column, or as "500 l"', 500),
    "lines": ("order lines", 60),
    "units": ("the sum of the quantities", 300),
}


def layout_text(
    hall: Hall, depot: Point, pattern: str, trolley: Trolley, *, itemised: bool = False
) -> str:
    """`itemised` lists every aisle and slot, for a floor that is to be made uneven by hand."""
    top = [
        "# A Pickwave layout. Use one unit of length throughout. Aisles run along y from the",
        "# first cross-aisle (y = 0) and stand side by side along x from the first aisle (x = 0).",
        "# After an edit, see it with: pickwave init --draw FILE",
        _entry("format", 2 if trolley.units else 1),
        _entry("depot", depot, "x and y; in front of the racks, or on any walkway"),
        _entry("# depot_aisle", hall.first_aisle, "if the depot leads into one aisle only"),
        *_irregular_examples(hall),
    ]
    bins = ["[bins]", _entry("pattern", pattern, "how a bin's name tells where it is")]
    if itemised:
        top.append(_entry("cross_aisles", hall.cross_aisles(), "the y of the middle of each"))
        grid = ["[aisles]", "# name = the x of its middle"]
        grid += [_entry(aisle.name, aisle.x) for aisle in hall.named_aisles()]
        bins += ["# The y of slot 1, slot 2, ...", f"slots = [\n{_wrapped(hall.slots())}\n]"]
    else:
        grid = ["[hall]", *(_entry(k, getattr(hall, k), note) for k, note in _HALL_NOTES.items())]
    sections = (top, grid, bins, _trolley_lines(trolley))
    return "\n\n".join("\n".join(lines) for lines in sections) + "\n"


def _irregular_examples(hall: Hall) -> list[str]:
    """Lines that are commented out, with values that fit this hall."""
    last_x, back = hall.named_aisles()[-1].x, hall.cross_aisles()[-1]
    first_slot = hall.slots()[0]
    return [
        _entry("# finish", (last_x, back), "if tours do not end at the depot"),
        _entry("# closed", (((last_x, 0), (last_x, first_slot)),), "stretches that nobody walks"),
        _entry("# one_way", (((0, 0), (0, back)),), "walked from the first point only"),
    ]


def _trolley_lines(trolley: Trolley) -> list[str]:
    lines = ["[trolley]", "# Every limit is optional."]
    for key, (note, example) in _TROLLEY_NOTES.items():
        limit = getattr(trolley, key)
        lines.append(_entry(key, limit, note) if limit else _entry(f"# {key}", example, note))
    return lines


def _entry(key: str, value: object, note: str = "") -> str:
    entry = f"{key} = {_literal(value)}"
    return f"{entry:<24}  # {note}" if note else entry


def _wrapped(values: Iterable[float]) -> str:
    text = ", ".join(map(_literal, values))
    return fill(text, width=90, initial_indent="    ", subsequent_indent="    ")


def _literal(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    # JSON spells numbers, truth values and strings as TOML does.
    return json.dumps(value, ensure_ascii=False)
