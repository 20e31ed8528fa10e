"""The server's metrics."""

import time
from collections.abc import Iterator
from contextlib import suppress
from typing import get_args

from prometheus_client import CollectorRegistry, Counter, Histogram, Metric, disable_created_metrics
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pickwave._web.waves.backend import Backend
from pickwave_common.errors import FarmError
from pickwave_common.ledger.waves import State

_SECONDS = (0.003, 0.01, 0.03, 0.1, 0.2, 0.5, 1, 3, 10, 30, 100)


class MeasuredApp:
    """ASGI middleware that counts and times requests. A label never holds a client's text."""

    def __init__(self, app: ASGIApp, backend: Backend) -> None:
        disable_created_metrics()
        self._app = app
        self.registry = CollectorRegistry()
        self.registry.register(_WaveCounts(backend))
        self._requests = Counter(
            "pickwave_http_requests",
            "Requests answered.",
            ["route", "status"],
            registry=self.registry,
        )
        self._seconds = Histogram(
            "pickwave_http_request_duration_seconds",
            "Time from a request's head to its reply's.",
            ["route"],
            buckets=_SECONDS,
            registry=self.registry,
        )
        # A series that first appears at 1 shows no rise, and the first wave would go unseen.
        self._requests.labels("submit", "202")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started = time.monotonic()

        async def measuring_send(message: Message) -> None:
            if message["type"] == "http.response.start":
                route = getattr(scope.get("route"), "name", None) or "other"
                self._requests.labels(route, str(message["status"])).inc()
                self._seconds.labels(route).observe(time.monotonic() - started)
            await send(message)

        await self._app(scope, receive, measuring_send)


class _WaveCounts(Collector):
    def __init__(self, backend: Backend) -> None:
        self._backend = backend

    def collect(self) -> Iterator[Metric]:
        family = GaugeMetricFamily("pickwave_served_waves", "Waves kept.", labels=["state"])
        with suppress(FarmError):
            counts = self._backend.counts()
            for state in get_args(State):
                family.add_metric([state], counts.get(state, 0))
        yield family
