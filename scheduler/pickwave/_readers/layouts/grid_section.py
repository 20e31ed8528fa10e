"""The keys of a layout file that describe a grid of aisles and cross-aisles."""

from itertools import pairwise
from typing import Any

from msgspec import structs

from pickwave._readers.layouts.bin_names import NearMisses, did_you_mean, name_key, tidy
from pickwave._readers.layouts.hall import Hall, HallError
from pickwave._readers.layouts.keys import FORMAT_1_TOP_KEYS, KEYS
from pickwave._readers.layouts.section import Section
from pickwave_common.errors import InputError
from pickwave_common.floor.geometry import Point, Stretch, spell_point
from pickwave_common.floor.grid import MAX_AISLES, MAX_BLOCKS, Aisle, Layout, link_length

MAX_STRETCHES = 5_000
"""The most in `closed`, and in `one_way`."""


def read_hall(top: Section) -> Hall:
    for key in ("aisles", "cross_aisles"):
        if key in top:
            raise top.error(key, f"give either [hall] or {key}: [hall] sets them already")
    section = top.section("hall")
    values: dict[str, Any] = {key: section.whole(key) for key in ("aisles", "slots_per_block")}
    for key in ("aisle_spacing", "slot_width", "cross_aisle_width"):
        values[key] = section.number(key)
    if "blocks" in section:
        values["blocks"] = section.whole("blocks")
    if "first_aisle" in section:
        values["first_aisle"] = section.text("first_aisle")
    if "odd_even" in section:
        values["odd_even"] = section.flag("odd_even")
    try:
        return Hall(**values)
    except HallError as error:
        raise section.error(error.field, str(error)) from None


def read_grid(top: Section, hall: Hall | None) -> Layout:
    aisles = hall.named_aisles() if hall else _read_aisles(top)
    cross_aisles = hall.cross_aisles() if hall else _read_cross_aisles(top)
    depot = (0.0, 0.0) if hall and "depot" not in top else top.point("depot")
    with top.blaming("depot"):
        layout = Layout(aisles=aisles, cross_aisles=cross_aisles, depot=depot)
    finish = top.point("finish") if "finish" in top else depot
    closed, one_way = (_read_stretches(top, key, layout) for key in ("closed", "one_way"))
    _refuse_opposite_ways(top, one_way)
    with top.blaming("finish"):
        layout = Layout(
            aisles=aisles,
            cross_aisles=cross_aisles,
            depot=depot,
            finish=None if finish == depot else finish,
            closed=closed,
            one_way=one_way,
        )
    return structs.replace(layout, depot_links=_read_depot_links(top, layout))


def _read_depot_links(top: Section, layout: Layout) -> tuple[float | None, ...]:
    heads = {aisle: (aisle.x, layout.depot_y) for aisle in layout.aisles}
    joined = set(layout.aisles)
    if "depot_aisle" in top:
        aisle = _read_depot_aisle(top, layout.aisles)
        if heads[aisle] != layout.depot and heads[aisle] not in layout.start_links():
            raise top.error(
                "depot_aisle",
                "depot_aisle is for a depot in front of the racks; this one is on a walkway, or in "
                "line with one, and pickers leave it along that",
            )
        joined = {aisle}
    return tuple(
        link_length(layout.depot, head) if aisle in joined else None
        for aisle, head in heads.items()
    )


def _read_stretches(top: Section, key: str, layout: Layout) -> tuple[Stretch, ...]:
    stretches = top.stretches(key) if key in top else []
    if len(stretches) > MAX_STRETCHES:
        raise top.error(key, f"{key} has at most {MAX_STRETCHES:,} stretches")
    for stretch in stretches:
        try:
            layout.check_stretch(stretch)
        except InputError as error:
            raise top.error(key, f"{key}: {error}{_nearest_walkway(stretch, layout)}") from None
    return tuple(stretches)


def _nearest_walkway(stretch: Stretch, layout: Layout) -> str:
    (x1, y1), (x2, y2) = stretch
    xs, ys = [aisle.x for aisle in layout.aisles], layout.cross_aisles
    if x1 == x2 and y1 != y2:
        nearest = min(xs, key=lambda x: abs(x - x1))
        return f" (the nearest aisle is at x = {nearest:.10g}, from y = {ys[0]:g} to {ys[-1]:g})"
    if y1 == y2 and x1 != x2:
        nearest = min(ys, key=lambda y: abs(y - y1))
        extent = f"from x = {xs[0]:g} to {xs[-1]:g}"
        return f" (the nearest cross-aisle is at y = {nearest:.10g}, {extent})"
    return ""


def _refuse_opposite_ways(top: Section, one_way: tuple[Stretch, ...]) -> None:
    """Such a pair would close the part that they share, which is more likely a slip."""

    def line_of(stretch: Stretch) -> tuple[int, float]:
        (x1, y1), (x2, _) = stretch
        return (0, x1) if x1 == x2 else (1, y1)

    # How far the stretches seen so far reach, by line and direction.
    reach: dict[tuple[tuple[int, float], bool], Point] = {}
    for stretch in sorted(one_way, key=min):
        line, rises = line_of(stretch), stretch[0] < stretch[1]
        low, high = sorted(stretch)
        if reach.get((line, not rises), low) > low:
            raise top.error(
                "one_way",
                f"one_way: the stretch from {' to '.join(map(spell_point, stretch))} overlaps one "
                "that leads the other way",
            )
        reach[line, rises] = max(high, reach.get((line, rises), high))


def _read_aisles(top: Section) -> tuple[Aisle, ...]:
    section = top.section("aisles")
    if not 1 <= len(section.values) <= MAX_AISLES:
        raise top.error(
            "aisles",
            f"list 1 to {MAX_AISLES:,} aisles under [aisles] as name = x, or describe a [hall]",
        )
    by_key: dict[str, str] = {}
    by_x: dict[float, str] = {}
    for name, value in section.values.items():
        if name in FORMAT_1_TOP_KEYS or (name in KEYS[""] and isinstance(value, list)):
            raise section.error(name, f"{name} belongs at the top, above every [section]")
        if isinstance(value, dict):
            raise section.error(name, "write an aisle as name = x, and a name with a dot in quotes")
        if not 1 <= len(tidy(name)) <= 60:
            raise section.error(name, "an aisle needs a name of 1 to 60 characters")
        if (twin := by_key.setdefault(name_key(tidy(name)), name)) != name:
            raise section.error(name, f"aisles {twin} and {name} differ only in case or padding")
        if (twin := by_x.setdefault(section.number(name), name)) != name:
            raise section.error(name, f"aisles {twin} and {name} both stand at x = {value}")
    return tuple(Aisle(name.strip(), x) for x, name in sorted(by_x.items()))


def _read_cross_aisles(top: Section) -> tuple[float, ...]:
    ys = sorted(top.numbers("cross_aisles"))
    if not 2 <= len(ys) <= MAX_BLOCKS + 1:
        raise top.error(
            "cross_aisles",
            f"a layout needs 2 to {MAX_BLOCKS + 1} cross-aisles, one at each end, not {len(ys):,}",
        )
    if twice := [near for near, far in pairwise(ys) if near == far]:
        raise top.error("cross_aisles", f"two cross-aisles lie at y = {twice[0]:g}")
    return tuple(ys)


def _read_depot_aisle(top: Section, aisles: tuple[Aisle, ...]) -> Aisle:
    name = tidy(top.text("depot_aisle"))
    for aisle in aisles:
        if name_key(tidy(aisle.name)) == name_key(name):
            return aisle
    hint = did_you_mean(NearMisses([aisle.name for aisle in aisles])(name))
    raise top.error("depot_aisle", f"depot_aisle {name!r:.60} is not one of the aisles{hint}")
