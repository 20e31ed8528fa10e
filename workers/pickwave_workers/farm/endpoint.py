"""The /metrics and /health pages of a scheduler or a worker."""

from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

from prometheus_client import CollectorRegistry, generate_latest

from pickwave_common.errors import InputError
from pickwave_common.ledger.url import Address


def serve_endpoint(
    address: Address, registry: CollectorRegistry, trouble: Callable[[], str | None]
) -> None:
    """Serve from a thread. `trouble` says what is wrong with the service, if anything."""

    class Handler(BaseHTTPRequestHandler):
        timeout = 10

        def do_GET(self) -> None:
            path = self.path.partition("?")[0]
            if path == "/metrics":
                self._reply(HTTPStatus.OK, generate_latest(registry))
            elif path != "/health":
                self._reply(HTTPStatus.NOT_FOUND, b"try /metrics or /health\n")
            elif reason := trouble():
                self._reply(HTTPStatus.SERVICE_UNAVAILABLE, f"{reason}\n".encode())
            else:
                self._reply(HTTPStatus.OK, b"ok\n")

        def _reply(self, status: HTTPStatus, body: bytes) -> None:
            self.send_response(status)
            self.send_header("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_: object, **__: object) -> None:
            """Scrapes are not news."""

    try:
        server = ThreadingHTTPServer(address, Handler)
    except OSError as error:
        raise InputError(f"cannot serve metrics on {address[0]}:{address[1]}: {error}") from None
    Thread(target=server.serve_forever, daemon=True).start()
