"""Waves whose tours take times that can be worked out by hand."""

from pickwave import solve
from pickwave_common.floor.grid import Aisle, Bin, Layout
from pickwave_common.wave import Line, Order, Trolley, Wave

START = "2026-01-05 06:00"


def at(minutes):
    """The ISO time so many minutes after `START`."""
    return f"2026-01-05T{6 + minutes // 60:02}:{minutes % 60:02}:00"


def order(id, minutes, *, due=None, release=None, **terms):
    """An order whose tour takes so many minutes, due and released in minutes from `START`."""
    times = {"due": due, "release": release}
    written = {name: at(time) if type(time) is int else time or "" for name, time in times.items()}
    return Order(id, (Line(f"S{minutes}", 1, minutes - 1),), **written, **terms)


def wave_of(*orders, baskets=1, **more):
    """One aisle. The walk to bin Bn and back takes n minutes, and passes all lower bins."""
    return Wave(
        layout=Layout(aisles=(Aisle("A", 0.0),), cross_aisles=(0.0, 2000.0), depot=(0.0, 0.0)),
        trolley=Trolley(baskets=baskets),
        bins=tuple(Bin(f"B{minutes}", 0, 30.0 * minutes) for minutes in range(1, 61)),
        orders=orders,
        **more,
    )


def plan_of(wave, **options):
    if "pickers" in options:
        options.setdefault("start", START)
    return solve(wave, **{"method": "fifo", "router": "dp", **options})


def timetable(plan):
    """Each trolley's orders, picker, start and end, in minutes."""
    return [("".join(r.orders), r.picker, r.start / 60, r.end / 60) for r in plan.trolleys]


def hours(*spans):
    """The rows of a pickers table, from texts such as "Ann 06:00 07:00 06:10-06:20"."""
    names = ("picker", "start", "end", "breaks")
    return [dict(zip(names, span.split(), strict=False)) for span in spans]
