"""How a grid's racks are labelled: the name of each rack face, and the numbers along it."""

import re
from typing import Any, NamedTuple

from pickwave._readers.layouts.bin_names import NearMisses, did_you_mean, name_key, tidy
from pickwave._readers.layouts.bin_table import misplaced
from pickwave._readers.layouts.hall import FIRST_NAME, MAX_SLOTS, Hall, count_on
from pickwave._readers.layouts.section import Section
from pickwave_common.floor.grid import Layout

_NUMBER_RANGE = re.compile(r"(\d{1,9})(?: ?(?:-|to) ?(\d{1,9})(?: by ([1-9]\d{0,8}))?)?")
_RUNS_SHOWN = 4


class Face(NamedTuple):
    """What the first part of a bin's name stands for: one side of an aisle, or the whole aisle.

    On an `is_reversed` face the numbers run the other way. They are all raised by `offset`.
    """

    name: str
    aisle: int
    is_reversed: bool = False
    offset: int = 0


class RackLabels:
    """The faces, and the number and the y of each slot. `noun` is "aisle" or "face"."""

    def __init__(self, faces: list[Face], numbers: list[int], ys: list[float], noun: str) -> None:
        self.faces = faces
        self.noun = noun
        self._ys = ys
        self._position = {number: position for position, number in enumerate(numbers)}

    def numbers(self, face: Face) -> list[int]:
        return [number + face.offset for number in self._position]

    def y_of(self, face: Face, number: int) -> float | None:
        position = self._position.get(number - face.offset)
        if position is None:
            return None
        return self._ys[-1 - position] if face.is_reversed else self._ys[position]

    def spell_numbers(self, face: Face) -> str:
        """Such as "1 to 12, 21 to 32"."""
        numbers = set(self.numbers(face))
        firsts = sorted(number for number in numbers if number - 1 not in numbers)
        lasts = sorted(number for number in numbers if number + 1 not in numbers)
        runs = [f"{a} to {b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True)]
        if len(runs) > _RUNS_SHOWN:
            runs[_RUNS_SHOWN - 1 : -1] = ["..."]
        return ", ".join(runs)


def read_rack_labels(bins: Section, layout: Layout, hall: Hall | None) -> RackLabels:
    ys = hall.slots() if hall and "slots" not in bins else bins.numbers("slots")
    if len(ys) > MAX_SLOTS:
        raise bins.error("slots", f"an aisle has at most {MAX_SLOTS:,} slots, not {len(ys):,}")
    numbers = _read_numbers(bins, len(ys))
    for number, y in zip(numbers, ys, strict=True):
        if cause := misplaced(y, layout):
            raise bins.error("slots", f"slot {number}: {cause}")

    faces = _read_faces(bins, layout)
    backwards = _read_reversed(bins, faces)
    is_continuous = "continuous" in bins and bins.flag("continuous")
    span = max(numbers) - min(numbers) + 1 if is_continuous else 0
    faces = [Face(name, aisle, name in backwards, aisle * span) for name, aisle, *_ in faces]
    return RackLabels(faces, numbers, ys, "face" if "faces" in bins else "aisle")


def _read_numbers(bins: Section, count: int) -> list[int]:
    if "slot_numbers" not in bins:
        first = bins.whole("first_slot", least=0) if "first_slot" in bins else 1
        return list(range(first, first + count))
    if "first_slot" in bins:
        raise bins.error("first_slot", "give either first_slot or slot_numbers")
    value = bins.get("slot_numbers")
    entries = value if isinstance(value, list) else str(value).split(",")
    runs = [_read_run(bins, entry) for entry in entries]
    if (total := sum(map(len, runs))) != count:
        cause = f"slot_numbers gives {total:,} numbers, and an aisle has {count:,} slots"
        raise bins.error("slot_numbers", cause)
    numbers = [number for run in runs for number in run]
    if len(set(numbers)) < count:
        raise bins.error("slot_numbers", "slot_numbers gives a number twice")
    return numbers


def _read_run(bins: Section, entry: Any) -> range:
    parts = _NUMBER_RANGE.fullmatch(tidy(str(entry)))
    if parts is None:
        cause = f'slot_numbers takes entries such as 7, "1-12" or "10-90 by 10", not {entry!r:.60}'
        raise bins.error("slot_numbers", cause)
    first, last, step = int(parts[1]), int(parts[2] or parts[1]), int(parts[3] or 1)
    return range(first, last + 1, step) if first <= last else range(first, last - 1, -step)


def _read_faces(bins: Section, layout: Layout) -> list[Face]:
    aisles = [Face(tidy(aisle.name), index) for index, aisle in enumerate(layout.aisles)]
    if "faces" not in bins:
        return aisles
    value = bins.get("faces")
    if isinstance(value, str) and FIRST_NAME.fullmatch(value):
        names = count_on(value, 2 * len(aisles))
        return [Face(name, position // 2) for position, name in enumerate(names)]
    if not isinstance(value, dict) or not value:
        raise bins.error(
            "faces",
            'faces must be the first face\'s name, such as "A", or give each face its aisle, such '
            'as { A = "01", B = "01" }',
        )
    by_key = {name_key(aisle.name): aisle for aisle in aisles}
    faces: dict[str, Face] = {}
    for name, aisle_name in value.items():
        face = Face(tidy(name), _look_up(bins, "faces", aisle_name, by_key).aisle)
        if not 1 <= len(face.name) <= 60:
            raise bins.error("faces", "a face needs a name of 1 to 60 characters")
        if (twin := faces.setdefault(name_key(face.name), face)) is not face:
            raise bins.error(
                "faces", f"faces {twin.name} and {name} differ only in case or padding"
            )
    return list(faces.values())


def _read_reversed(bins: Section, faces: list[Face]) -> set[str]:
    """The names of the faces whose numbers run the other way."""
    value = bins.values.get("reversed", [])
    if isinstance(value, str) and (word := tidy(value).lower()) in ("odd", "even"):
        # Aisles count from 1 here, and their indices from 0.
        return {face.name for face in faces if face.aisle % 2 == (word == "even")}
    if not isinstance(value, list):
        raise bins.error("reversed", 'reversed must be "even", "odd" or a list such as ["B", "D"]')
    by_key = {name_key(face.name): face for face in faces}
    return {_look_up(bins, "reversed", name, by_key).name for name in value}


def _look_up(bins: Section, key: str, name: Any, by_key: dict[str, Face]) -> Face:
    text = tidy(str(name))
    if name_key(text) not in by_key:
        noun = "face" if key == "reversed" and "faces" in bins else "aisle"
        hint = did_you_mean(NearMisses([face.name for face in by_key.values()])(text))
        raise bins.error(key, f"{key}: there is no {noun} {text!r:.60}{hint}")
    return by_key[name_key(text)]
