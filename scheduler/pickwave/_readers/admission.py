"""Decides, for every format alike, which orders go into the wave."""

from msgspec import structs

from pickwave._readers.orders.stock.shortages import shortages
from pickwave._readers.problems import Problems, plural, quote
from pickwave._readers.settings import Settings
from pickwave._readers.splitting import Unsplittable, split
from pickwave_common.errors import InputError
from pickwave_common.wave import TOLERANCE, Order, Trolley, Unplanned, Wave

MAX_ORDERS = 1_000_000


def admit(wave: Wave, lines: list[int], file: str, settings: Settings, problems: Problems) -> Wave:
    """The wave with oversize orders split and bad ones left out, as far as the user allows.

    `lines` holds each order's line number. Raises every problem that remains, as one error.
    """
    line_of = {order.id: line for order, line in zip(wave.orders, lines, strict=True)}
    limits = wave.trolley.limits()
    parts: dict[str, list[Order]] = {}
    count = len(wave.orders)
    for order in wave.orders:
        if count > MAX_ORDERS:
            break
        if not (excess := _excess(order, wave.trolley, limits)):
            continue
        cause = f"order {quote(order.id)} is too large for a trolley ({excess}); "
        if not settings.split_orders:
            cause += "--split-orders spreads it over several"
        else:
            try:
                parts[order.id] = split(order, wave)
                count += len(parts[order.id]) - 1
                continue
            except Unsplittable as error:
                cause += f"it cannot be split, as {error}"
        problems.add(file, line_of[order.id], cause, order.id, infeasible=True)
    if count > MAX_ORDERS:
        raise InputError(f"{file}: more than {MAX_ORDERS:,} orders, which is the limit")

    for order, cause in shortages(wave, _sound(wave, problems)):
        problems.add(file, line_of[order.id], cause, order.id, infeasible=True)
    problems.stop_if_any(settings.skip_bad_orders)

    orders = _sound(wave, problems)
    were_split = sum(order.id in parts for order in orders)
    note = f"split {plural(were_split, 'order')} too large for one trolley"
    left_out = sorted(problems.spoiled, key=lambda order: min(problems.spoiled[order]))
    return structs.replace(
        wave,
        orders=tuple(part for order in orders for part in parts.get(order.id, (order,))),
        unplanned=tuple(Unplanned(order, problems.reason(order)) for order in left_out),
        notes=wave.notes + (note,) * (were_split > 0),
    )


def _sound(wave: Wave, problems: Problems) -> list[Order]:
    return [order for order in wave.orders if order.id not in problems.spoiled]


def _excess(order: Order, trolley: Trolley, limits: dict[str, float]) -> str:
    if len(limits) == 1 and trolley.baskets and trolley.baskets_for(order) <= trolley.baskets:
        return ""  # The usual trolley, for which the other sums are wasted.
    load = trolley.load_of(order)
    over = [name for name, limit in limits.items() if load[name] > limit * (1 + TOLERANCE)]
    return ", ".join(f"{name} {load[name]:.10g}, limit {limits[name]:.10g}" for name in over)
