"""The batches that the site made itself."""

from collections.abc import Iterator

from pickwave_common.errors import InfeasibleError, InputError
from pickwave_common.options import Options
from pickwave_common.plan import Route
from pickwave_common.problem import Batches
from pickwave_common.wave import TOLERANCE, Wave

_SHOWN = 10


def site_batches(wave: Wave) -> dict[str, list[int]]:
    """The indices of each batch's orders, by its name, as they first appear."""
    batches: dict[str, list[int]] = {}
    for index, order in enumerate(wave.orders):
        if order.batch:
            batches.setdefault(order.batch, []).append(index)
    return batches


def overloaded(wave: Wave) -> str:
    """Names the site's batches that break a limit of the trolley; empty if none does."""
    return _first_few(list(_overloads(wave)))


def validate_given(wave: Wave, options: Options) -> None:
    """Raise if the site's batches cannot be kept as they are."""
    if options.balance is not None:
        raise InputError("method given cannot be combined with balance, which would alter batches")
    if wave.orders and not any(order.batch for order in wave.orders):
        raise InputError("method given needs the site's batches: add --column batch=NAME")
    if faults := overloaded(wave):
        raise InfeasibleError(f"method given cannot keep what no trolley holds: {faults}")


def require_limits_kept(
    wave: Wave, options: Options, batches: Batches, routes: list[Route]
) -> None:
    """Given batches are never repaired, so one that breaks a rule ends the run."""
    kept = set(map(frozenset, batches))
    if split := [
        repr(name) for name, own in site_batches(wave).items() if frozenset(own) not in kept
    ]:
        raise InfeasibleError(
            f"no walk reaches all bins of these batches, for one-way branches: {_first_few(split)}"
        )
    if len(batches) > (options.trolleys or len(batches)):
        raise InfeasibleError(
            f"the given batches take {len(batches):,} trolleys; the limit is {options.trolleys}"
        )
    if (limit := options.max_tour_time) is None:
        return
    too_slow = []
    for batch, route in zip(batches, routes, strict=True):
        seconds, first = options.setup_time + route.tour_time, wave.orders[batch[0]]
        if seconds > limit * (1 + TOLERANCE):
            name = f"batch {first.batch!r}" if first.batch else f"the trolley of order {first.id!r}"
            too_slow.append(f"{name} takes {seconds:,.1f} s")
    if too_slow:
        raise InfeasibleError(f"over the maximum tour time of {limit:g} s: {_first_few(too_slow)}")


def _overloads(wave: Wave) -> Iterator[str]:
    limits = wave.trolley.limits()
    for name, batch in site_batches(wave).items():
        loads = [wave.trolley.load_of(wave.orders[order]) for order in batch]
        for measure, limit in limits.items():
            total = sum(load[measure] for load in loads)
            if total > limit * (1 + TOLERANCE):
                yield f"batch {name!r} ({measure} {total:.10g}, limit {limit:.10g})"


def _first_few(texts: list[str]) -> str:
    more = len(texts) - _SHOWN
    return ", ".join(texts[:_SHOWN]) + (f" and {more:,} more" if more > 0 else "")
