"""A wave and a sound plan, small enough to work out on paper.

y = 20  +---+---+
        |   |  C2 (y 16)
y = 10  +---+---+
       A2  B1  C1 (y 7, 5, 5)
       A1   |   | (y 3)
y = 0   +---+---+     aisles at x = 0, 3, 6; the depot at (0, -4)
"""

from msgspec.structs import replace

from pickwave_common.floor.grid import Aisle, Bin, Layout
from pickwave_common.plan import Baseline, Batching, Pick, Plan, Route
from pickwave_common.wave import Line, Order, Stock, Trolley, Unplanned, Wave

A1, A2, B1, C1, C2 = range(5)
DEPOT = (0, -4)

WAVE = Wave(
    layout=Layout(
        aisles=(Aisle("A", 0), Aisle("B", 3), Aisle("C", 6)), cross_aisles=(0, 10, 20), depot=DEPOT
    ),
    trolley=Trolley(baskets=4, basket_units=5, weight=10, volume=10, lines=4),
    bins=(Bin("A1", 0, 3), Bin("A2", 0, 7, 2), Bin("B1", 1, 5), Bin("C1", 2, 5), Bin("C2", 2, 16)),
    orders=(
        Order("1", (Line("tea", 7, A1, weight=4, volume=3), Line("tea", 1, A2))),
        Order("2", (Line("jam", 3, weight=5, volume=6),)),
        Order("3", (Line("jam", 2), Line("oil", 0.5, C2))),
    ),
    stock={"jam": (Stock(A2, 1), Stock(B1, 4), Stock(C1))},
    unplanned=(Unplanned("4", "unknown bin Z9"),),
)

FIRST = Route(
    id=1,
    orders=("1", "2"),
    distance=32,
    baskets=3,
    tour_time=32,
    path=(DEPOT, (0, 0), (0, 10), (3, 10), (3, 0), DEPOT),
    picks=(
        Pick("A1", "tea", 5, "1", 1),
        Pick("A1", "tea", 2, "1", 2),
        Pick("A2", "tea", 1, "1", 2),
        Pick("A2", "jam", 1, "2", 3),
        Pick("B1", "jam", 2, "2", 3),
    ),
)
SECOND = Route(
    id=2,
    orders=("3",),
    distance=48,
    baskets=1,
    tour_time=48,
    path=(DEPOT, (3, 0), (3, 10), (6, 10), (6, 16), (6, 0), (3, 0), DEPOT),
    picks=(Pick("B1", "jam", 2, "3", 1), Pick("C2", "oil", 0.5, "3", 1)),
)


def plan_of(*routes, **changes):
    plan = Plan(
        status="feasible",
        distance=sum(route.distance for route in routes),
        seconds=0.1,
        batching=Batching(method="fifo", objective=80),
        baseline=Baseline(100, 2),
        trolleys=routes,
        unplanned=WAVE.unplanned,
    )
    return replace(plan, **changes)


PLAN = plan_of(FIRST, SECOND)


def with_pick(route, number, **changes):
    picks = list(route.picks)
    picks[number] = replace(picks[number], **changes)
    return replace(route, picks=tuple(picks))
