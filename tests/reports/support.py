"""Plans for the output tests."""

from msgspec.structs import replace

from pickwave_common.floor.grid import Bin
from pickwave_common.plan import Pick, Route
from pickwave_common.wave import Line, Order, Trolley
from tests.checker.by_hand import DEPOT, FIRST, SECOND, WAVE, plan_of


def named(name):
    """The hand-made plan and wave, with `name` wherever a user's text can stand."""
    aisles = (replace(WAVE.layout.aisles[0], name=name), *WAVE.layout.aisles[1:])
    order = WAVE.orders[2]
    lines = (order.lines[0], replace(order.lines[1], sku=name))
    wave = replace(
        WAVE,
        layout=replace(WAVE.layout, aisles=aisles),
        bins=(*WAVE.bins[:-1], replace(WAVE.bins[-1], name=name)),
        orders=(*WAVE.orders[:2], replace(order, id=name, lines=lines)),
        unplanned=(replace(WAVE.unplanned[0], order=f"{name} too", reason=name),),
    )
    jam, oil = SECOND.picks
    picks = replace(jam, order=name), replace(oil, order=name, sku=name, bin=name)
    second = replace(SECOND, orders=(name,), picks=picks)
    return plan_of(FIRST, second, notes=(name,), unplanned=wave.unplanned), wave


def repeated(times):
    """A plan of many trolleys, each a copy of the first hand-made one."""
    orders, routes = [], []
    for number in range(1, times + 1):
        orders += [replace(order, id=f"{number}/{order.id}") for order in WAVE.orders[:2]]
        picks = tuple(replace(pick, order=f"{number}/{pick.order}") for pick in FIRST.picks)
        routes.append(replace(FIRST, id=number, orders=(f"{number}/1", f"{number}/2"), picks=picks))
    stock = {"jam": tuple(replace(held, quantity=None) for held in WAVE.stock["jam"])}
    return plan_of(*routes), replace(WAVE, orders=tuple(orders), stock=stock)


def loaded(*sizes):
    """A trolley for each size, with that many picks under names of a usual length."""
    bins = tuple(Bin(f"A-{slot:03}-1", 0, 0.5 + slot / 25) for slot in range(max(sizes)))
    orders, routes = [], []
    for number, size in enumerate(sizes, 1):
        ids = [f"SO-{number:02}{basket}" for basket in range(8)]
        picks = tuple(
            Pick(place.name, f"SKU-{number:02}{slot:03}", 1, ids[slot % 8], slot % 8 + 1)
            for slot, place in enumerate(bins[:size])
        )
        for basket, order in enumerate(ids):
            lines = (Line(picks[slot].sku, 1, slot) for slot in range(basket, size, 8))
            orders.append(Order(order, tuple(lines)))
        path = (DEPOT, (0, 20), (0, 0), DEPOT)
        routes.append(Route(id=number, orders=tuple(ids), distance=48, path=path, picks=picks))
    wave = replace(WAVE, trolley=Trolley(baskets=8), bins=bins, orders=tuple(orders), stock={})
    return plan_of(*routes), wave
