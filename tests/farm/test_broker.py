"""Broker URLs: passwords, TLS and mistakes."""

import select
import shutil
import socket
import ssl
import subprocess
from contextlib import suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer
from threading import Thread

import pytest
from kombu.exceptions import OperationalError

import pickwave
from pickwave_common.errors import FarmError, InputError
from pickwave_common.ledger.broker import Broker
from pickwave_workers.farm.app import SERVE, make_app
from tests.support import random_wave, require


@pytest.fixture
def tls(rig):
    """A TLS front for the rig's Redis: its URL, and the file of its self-signed certificate."""
    require(shutil.which("openssl"), "openssl is not installed")
    certificate, secret = rig.folder / "certificate.pem", rig.folder / "key.pem"
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = ["openssl", *request.split(), "-out", certificate, "-keyout", secret]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, secret)

    class Relay(BaseRequestHandler):
        def handle(self):
            with (
                suppress(OSError),
                context.wrap_socket(self.request, server_side=True) as client,
                socket.create_connection(("127.0.0.1", rig.port)) as redis,
            ):
                other = {client: redis, redis: client}
                while data := (source := select.select(other, [], [])[0][0]).recv(65536):
                    other[source].sendall(data)

    with ThreadingTCPServer(("127.0.0.1", 0), Relay) as server:
        server.daemon_threads = True
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"rediss://:{rig.password}@127.0.0.1:{server.server_address[1]}", certificate
        server.shutdown()


def test_a_farm_works_over_tls_with_a_password_that_needs_encoding(rig, tls):
    rig.broker.redis.config_set("requirepass", "p@ss/w:r#d;%")
    url = f"{tls[0].replace(rig.password, 'p%40ss%2Fw%3Ar%23d%3B%25')}/2?ssl_ca_certs={tls[1]}"
    rig.scheduler("--broker", url)
    rig.worker("--broker", url)
    farm = pickwave.Farm(url)
    assert farm.result(farm.submit(random_wave(1), method="fifo"), timeout=120).trolleys


def test_an_unknown_certificate_is_refused_by_the_ledger_and_by_celery(tls):
    with pytest.raises(FarmError, match="CERTIFICATE_VERIFY_FAILED"):
        pickwave.Farm(tls[0]).status("ab")
    with pytest.raises(OperationalError, match="CERTIFICATE_VERIFY_FAILED"):
        make_app(Broker(tls[0])).send_task(SERVE, ["routing"], queue="routing", ignore_result=True)


def test_a_wrong_password_is_reported_and_not_repeated(rig):
    with pytest.raises(FarmError, match="refused") as caught:
        pickwave.Farm(rig.url.replace(rig.password, "hunter2")).status("ab")
    assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize(
    "url",
    [
        "",
        "redis://",
        "127.0.0.1:1",
        "amqp://:hunter2@127.0.0.1:1",
        "redis://me:hunter2/x@127.0.0.1:1",
        "redis://:hunter2@127.0.0.1:port",
        "redis://:hunter2@127.0.0.1:1/first",
        "redis://127.0.0.1:1?password=hunter2",
        "redis://:hunter2@127.0.0.1:1,127.0.0.1:2",
        "redis+sentinel://:hunter2@127.0.0.1:1",
        "redis+sentinel://:hunter2@127.0.0.1:1,/name",
        "redis+sentinel://:hunter2@127.0.0.1:1/name/first",
    ],
)
def test_a_malformed_url_is_refused_without_being_repeated(url):
    with pytest.raises(InputError) as caught:
        Broker(url)
    assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize("wave_id", ["", "*", "{}:input", "0123456789abcdef"])
def test_only_a_waves_id_finds_a_wave(rig, wave_id):
    known = rig.farm.submit(random_wave(1))
    for action in (rig.farm.status, rig.farm.cancel, rig.farm.result):
        with pytest.raises(InputError, match="no wave"):
            action(wave_id.format(known))
