"""The layout file's [network], with its tables of points and links."""

import math
import re
from collections.abc import Sequence
from functools import cached_property

from pickwave._readers.layouts.bin_names import MAX_NAME, NearMisses, did_you_mean, name_key, tidy
from pickwave._readers.layouts.named_tables import (
    LayoutTable,
    TableFormat,
    open_named,
    refuse_long_text,
)
from pickwave._readers.layouts.section import Section
from pickwave._readers.problems import quote
from pickwave_common.errors import InputError
from pickwave_common.floor.geometry import MAX_COORDINATE, Point, check_coordinates
from pickwave_common.floor.network import MAX_LINKS, MAX_POINTS, Link, Network

_POINT_HEADERS = {"point": ("point", "node", "name", "id"), "x": ("x",), "y": ("y",)}
_LINK_HEADERS = {
    "from": ("from", "from point", "from node", "source"),
    "to": ("to", "to point", "to node", "target"),
    "length": ("length", "len", "distance", "dist", "metres", "meters", "cost", "weight"),
    "one_way": ("one way", "is one way", "directed", "direction"),
    "two_way": ("two way", "both ways", "bidirectional"),
    "closed": ("closed", "is closed", "blocked", "disabled"),
}
# Columns that may close a link, direct it or give its length, and that are not read.
_UNREAD_OF_LINKS = re.compile(
    r"\b(open|active|enabled|status|state|passable|walkable|gesperrt|einbahn\w*|richtung|sens"
    r"|sentido|länge|laenge|entfernung|distanz|longueur|longitud|distancia|lunghezza|lengte)\b"
)
# With a spreadsheet's own words for true and false in German, French and Spanish.
_YES = frozenset({"yes", "y", "true", "1", "x", "ja", "wahr", "oui", "vrai", "sí", "verdadero"})
_NO = frozenset({"", "no", "n", "false", "0", "nein", "falsch", "non", "faux", "falso"})
# With more wrong names than this the file is the wrong one, and suggestions only cost time.
_MAX_SUGGESTIONS = 100


class PointNames:
    """Finds a point by its name; letter case and zero padding count only where they must."""

    def __init__(self, names: Sequence[str], file: str) -> None:
        self._file = file
        self._exact = {name: index for index, name in enumerate(names)}
        self._near = NearMisses(names)
        self._unknown = 0

    @cached_property
    def _loose(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for name, index in self._exact.items():
            found.setdefault(name_key(name), []).append(index)
        return found

    def index(self, text: str) -> int:
        name = text if text in self._exact else tidy(text)
        if name in self._exact:
            return self._exact[name]
        if len(alike := self._loose.get(name_key(name), [])) == 1:
            return alike[0]
        self._unknown += 1
        near = self._near(name[:MAX_NAME]) if self._unknown <= _MAX_SUGGESTIONS else []
        raise InputError(f"point {quote(name)} is not in {self._file}{did_you_mean(near)}")


def read_network(section: Section, format: TableFormat) -> tuple[Network, str]:
    """The network, and the name of the file that lists its points."""
    source = open_named(section, "points", "table of points", format)
    refuse_long_text(source, "points", MAX_POINTS)
    points = _read_points(LayoutTable(source, _POINT_HEADERS, set(_POINT_HEADERS), format))
    points_file = source.path.name
    names, places = tuple(points), tuple(points.values())
    finder = PointNames(names, points_file)
    start = _read_end(section, "start", finder)
    finish = _read_end(section, "finish", finder) if "finish" in section else start
    source = open_named(section, "links", "table of links", format)
    refuse_long_text(source, "links", MAX_LINKS)
    links = _read_links(LayoutTable(source, _LINK_HEADERS, {"from", "to"}, format), finder, places)
    network = Network(names=names, points=places, links=links, start=start, finish=finish)
    return network, points_file


def _read_end(section: Section, key: str, finder: PointNames) -> int:
    name = section.text(key)
    with section.blaming(key):
        return finder.index(name)


def _read_points(table: LayoutTable) -> dict[str, Point]:
    table.check_size("points", MAX_POINTS)
    xs, ys = table.numbers("x"), table.numbers("y")
    points: dict[str, Point] = {}
    first_lines: dict[str, int] = {}
    for line, row in table.rows.items():
        with table.noting_fault(line):
            name = tidy(row["point"])
            if not 1 <= len(name) <= MAX_NAME:
                raise InputError(f"a point needs a name of 1 to {MAX_NAME} characters")
            if line not in xs or line not in ys:
                raise InputError(f"point {quote(name)} needs an x and a y")
            place = xs[line], ys[line]
            check_coordinates(place)
            first_line = first_lines.setdefault(name, line)
            if points.setdefault(name, place) != place:
                raise InputError(f"point {quote(name)} has another place on line {first_line}")
    table.stop_if_faulty()
    return points


def _read_links(
    table: LayoutTable, finder: PointNames, places: Sequence[Point]
) -> tuple[Link, ...]:
    table.check_size("links", MAX_LINKS)
    table.refuse_misspelt("length", "one_way", "closed")
    table.refuse_unread(_UNREAD_OF_LINKS, "call it length, one_way or closed, or else remove it")
    lengths = table.numbers("length")
    links = []
    for line, row in table.rows.items():
        with table.noting_fault(line):
            tail, head = finder.index(row["from"]), finder.index(row["to"])
            length = lengths[line] if line in lengths else math.dist(places[tail], places[head])
            if length < 0:
                raise InputError(f"the link's length is negative: {length:g}")
            if length > MAX_COORDINATE:
                raise InputError(f"the link's length is above {MAX_COORDINATE:,.0f}")
            if not _is_yes("closed", row.get("closed", "")):
                links.append(Link(tail, head, length, _is_one_way(row)))
    table.stop_if_faulty()
    return tuple(links)


def _is_one_way(row: dict[str, str]) -> bool:
    if "one_way" not in row and "two_way" in row:
        return not _is_yes("two_way", row["two_way"])
    return _is_yes("one_way", row.get("one_way", ""))


def _is_yes(role: str, cell: str) -> bool:
    word = cell.casefold()
    if word not in _YES and word not in _NO:
        raise InputError(f"{role} must be yes, no or blank, not {quote(cell)}")
    return word in _YES
