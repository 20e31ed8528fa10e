"""Plans for the output tests."""

from msgspec.structs import replace

from tests.checker.by_hand import FIRST, SECOND, WAVE, plan_of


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
