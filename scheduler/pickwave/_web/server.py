"""Starting the server."""

import logging
import socket
from collections.abc import Callable

import uvicorn

from pickwave._web.app import make_app
from pickwave._web.config import Config
from pickwave._web.data_folder import DataFolder
from pickwave._web.guard import Guard
from pickwave._web.metrics import MeasuredApp
from pickwave._web.reader_pool import ReaderPool
from pickwave._web.waves.backend import Backend
from pickwave._web.waves.farm import FarmBackend
from pickwave._web.waves.local import LocalBackend
from pickwave_common.errors import FarmError, InputError
from pickwave_workers.farm.endpoint import serve_endpoint

_SHUTDOWN_SECONDS = 10


def run_server(config: Config, announce: Callable[[str], None]) -> None:
    """Serve until a signal comes. `announce` gets the page's URL once requests are taken."""
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s")
    listener = _listen(config.host, config.port)
    data, pool = DataFolder(config.data), ReaderPool()
    backend: Backend
    if config.broker:
        backend = FarmBackend(config.broker, data, pool, config.limits)
        backend.counts()  # A wrong address is reported now, and not with the first wave.
    else:
        backend = LocalBackend(data, pool, config.limits)
    app = MeasuredApp(Guard(make_app(config, data, pool, backend), config.token), backend)
    if config.metrics_address:
        serve_endpoint(config.metrics_address, app.registry, lambda: _trouble(backend))
    settings = uvicorn.Config(
        app,
        lifespan="on",
        ws="none",
        log_level="warning",
        access_log=False,
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
    )
    host = f"[{config.host}]" if ":" in config.host else config.host
    announce(f"http://{host}:{listener.getsockname()[1]}")
    uvicorn.Server(settings).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}, port {port}: {cause}") from None
    # Without this, a reply's body waits 40 ms for the client to acknowledge its head.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _trouble(backend: Backend) -> str | None:
    try:
        backend.counts()
    except FarmError as error:
        return str(error)
    return None
