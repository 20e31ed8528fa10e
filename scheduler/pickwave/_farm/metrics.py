"""The farm's metrics, read from the ledger at each scrape.

They survive a restart, count each wave once, and are the same on every scheduler.
"""

from collections.abc import Iterator, Mapping

from prometheus_client import CollectorRegistry, Metric, ProcessCollector
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily
from prometheus_client.registry import Collector

from pickwave_common.ledger.broker import BrokerError
from pickwave_common.ledger.roster import Census, Member, Roster, count_slots

_TOTALS = {
    "retries": ("job_retries", "Jobs sent again after an error or a lapsed lease."),
    "vanished": ("waves_vanished", "Open waves that Redis lost."),
    "orders": ("orders_planned", "Orders in finished plans."),
    "distance": ("distance_planned", "Length of finished plans, in the layouts' units."),
    "saved": ("distance_saved", "Length saved against the baseline, in the layouts' units."),
}


def farm_registry(roster: Roster) -> CollectorRegistry:
    registry = CollectorRegistry()
    registry.register(LedgerCollector(roster))
    ProcessCollector(namespace="pickwave", registry=registry)
    return registry


class LedgerCollector(Collector):
    def __init__(self, roster: Roster) -> None:
        self._roster = roster

    def collect(self) -> Iterator[Metric]:
        up = "pickwave_broker_up", "Whether the scheduler reaches Redis."
        try:
            census, members = self._roster.census(), self._roster.members()
        except BrokerError:
            yield GaugeMetricFamily(*up, value=0)
            return
        yield GaugeMetricFamily(*up, value=1)
        yield from _work(census)
        yield from _members(members)
        yield from _totals(census.totals)


def _work(census: Census) -> Iterator[Metric]:
    yield _gauge("waves", "Waves that have not expired.", "state", census.waves)
    yield _gauge("queue_depth", "Jobs that wait for a worker.", "queue", census.depth)
    yield _gauge("queue_age_seconds", "Age of the oldest waiting job.", "queue", census.age)
    yield GaugeMetricFamily("pickwave_jobs_running", "Jobs under lease.", value=census.leases)
    at_risk = "pickwave_waves_at_risk", "Open waves that may miss their deadline."
    yield GaugeMetricFamily(*at_risk, value=census.at_risk)


def _members(members: list[Member]) -> Iterator[Metric]:
    for role in ("scheduler", "worker"):
        count = sum(member.role == role for member in members)
        yield GaugeMetricFamily(f"pickwave_{role}s", f"Live {role}s.", value=count)
    yield _gauge("worker_slots", "Jobs that can run at once.", "queue", count_slots(members))


def _totals(totals: dict[str, float]) -> Iterator[Metric]:
    ended = CounterMetricFamily("pickwave_waves_ended", "Waves that have ended.", labels=["state"])
    for state in ("done", "failed", "cancelled"):
        ended.add_metric([state], totals[state])
    yield ended
    for total, (name, meaning) in _TOTALS.items():
        yield CounterMetricFamily(f"pickwave_{name}", meaning, value=totals[total])


def _gauge(name: str, meaning: str, label: str, values: Mapping[str, float]) -> Metric:
    family = GaugeMetricFamily(f"pickwave_{name}", meaning, labels=[label])
    for text, value in values.items():
        family.add_metric([text], value)
    return family
