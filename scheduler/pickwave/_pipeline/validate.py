"""The cheap checks of a wave and its options, made before any job runs."""

import math

from pickwave._pipeline.problem import stocked_spots
from pickwave._pipeline.shift.stage import Shift
from pickwave_common.errors import InfeasibleError, InputError
from pickwave_common.options import Options
from pickwave_common.wave import TOLERANCE, Order, Wave
from pickwave_workers.routing.floors import view_of


def validate(wave: Wave, options: Options) -> None:
    """Raise `InputError` or `InfeasibleError` if the wave cannot be planned as asked."""
    if not isinstance(wave, Wave):
        raise InputError(f"expected a wave from read_wave, not {type(wave).__name__}")
    if Shift(wave, options).in_release_order:
        if options.balance is not None:
            raise InputError(_WITHOUT_PRIORITIES.format("balance"))
        if options.method == "exact":
            raise InputError(_WITHOUT_PRIORITIES.format("method exact"))
    if not wave.layout.is_plain_grid:
        _refuse_what_needs_a_grid(options)
    if options.routing in ("midpoint", "largest-gap", "combined") and wave.layout.num_blocks > 1:
        raise InputError(
            f"routing {options.routing} needs a floor of one block, and this one has "
            f"{wave.layout.num_blocks} blocks; use routing s-shape, return or reversal"
        )
    if options.method == "exact":
        _refuse_unprovable(wave, options)
    limits = wave.trolley.limits()
    totals = dict.fromkeys(limits, 0.0)
    for order in wave.orders:
        load = wave.trolley.load_of(order)
        for name, limit in limits.items():
            _check_fit(order, name, load[name], limit)
            totals[name] += load[name]
    for name, limit in limits.items():
        needed = math.ceil(totals[name] / limit / (1 + TOLERANCE))
        if needed > (options.trolleys or needed):
            raise InfeasibleError(
                f"too few trolleys: the orders' {name} ({totals[name]:.10g}, at {limit:.10g} a "
                f"trolley) need at least {needed:,}, and the limit is {options.trolleys:,}"
            )


_WITHOUT_PRIORITIES = (
    "{} cannot be combined with priorities or due times; leave one out "
    "(--column priority= and --column due= ignore those columns)"
)


def _refuse_what_needs_a_grid(options: Options) -> None:
    if options.method in ("mip", "pio"):
        feature, instead = f"method {options.method}", "method search"
    elif options.routing != "reversal":
        feature, instead = f"routing {options.routing}", "routing reversal"
    else:
        return
    raise InputError(
        f"{feature} needs a plain grid, and this floor is a network or has closed or one-way "
        f"stretches, a separate finish or a depot among the racks; use {instead}"
    )


def _refuse_unprovable(wave: Wave, options: Options) -> None:
    if options.balance is not None:
        reason = "with balance, which ties each trolley to all the others"
    elif options.policy is None and (why_inexact := view_of(wave).why_inexact):
        reason = why_inexact
    elif _has_choice_of_bins(wave):
        reason = "with a choice of bins: some products lie in several, and their lines name none"
    else:
        return
    raise InputError(f"method exact cannot prove a plan {reason}; use method search")


def _has_choice_of_bins(wave: Wave) -> bool:
    scattered = {sku for sku, spots in stocked_spots(wave).items() if len(spots) > 1}
    lines = (line for order in wave.orders for line in order.lines)
    return any(line.bin is None and line.sku in scattered for line in lines)


def _check_fit(order: Order, name: str, load: float, limit: float) -> None:
    if not order.lines:
        raise InputError(f"order {order.id} has no lines")
    if load > limit * (1 + TOLERANCE):
        raise InfeasibleError(
            f"order {order.id} is too large for a trolley: {name} {load:.10g}, limit {limit:.10g}"
        )
