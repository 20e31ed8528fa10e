"""How quickly `pickwave serve` answers clients that poll a wave's status while it is solved.

    python -m benchmarks.serving [--orders 5000] [--seconds 60] [--clients 50] [--pause 0]

Each client keeps one connection, and asks again `--pause` seconds after each answer. The clients
run on the server's machine, and so compete with it and with the solver for the cores.
"""

import argparse
import asyncio
import json
import re
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

import numpy as np

from benchmarks.serve_rig import Server
from pickwave._synthetic import Recipe, wave_files


def submit(server: Server, orders: int, seconds: float) -> str:
    texts = wave_files(Recipe(orders=orders))
    files = {Path(name).stem: (name, text) for name, text in texts.items()}
    options = {"options": json.dumps({"time_limit": seconds})}
    reply = server.client.post("/v1/waves", files=files, data=options)
    return reply.raise_for_status().json()["id"]


async def poll(url: str, wave_id: str, pause: float) -> list[float]:
    """The seconds that each answer took, until the wave has ended.

    This is bare HTTP, as a client library would take more of the cores than the server does.
    """
    address = urlsplit(url)
    request = f"GET /v1/waves/{wave_id} HTTP/1.1\r\nHost: {address.netloc}\r\n\r\n".encode()
    reader, writer = await asyncio.open_connection(address.hostname, address.port)
    waits = []
    while True:
        asked = time.perf_counter()
        writer.write(request)
        head = await reader.readuntil(b"\r\n\r\n")
        length = int(re.search(rb"content-length: (\d+)", head)[1])
        status = json.loads(await reader.readexactly(length))
        waits.append(time.perf_counter() - asked)
        if status["ended"]:
            writer.close()
            return waits
        await asyncio.sleep(pause)


async def poll_together(url: str, wave_id: str, clients: int, pause: float) -> list[float]:
    each = await asyncio.gather(*(poll(url, wave_id, pause) for _ in range(clients)))
    return [wait for waits in each for wait in waits]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=5000)
    parser.add_argument("--seconds", type=float, default=60, help="the wave's time limit")
    parser.add_argument("--clients", type=int, default=50)
    parser.add_argument("--pause", type=float, default=0, help="seconds between a client's polls")
    arguments = parser.parse_args()

    with TemporaryDirectory() as folder, Server(Path(folder)) as server:
        # A small wave first, so that no compiling is measured.
        server.wait_until(submit(server, 100, 1), "ended")
        wave_id = submit(server, arguments.orders, arguments.seconds)
        waits = asyncio.run(poll_together(server.url, wave_id, arguments.clients, arguments.pause))
        status = server.status(wave_id)
    if status["state"] != "done":
        raise SystemExit(f"the wave was not planned: {status}")
    median, p95, p99, longest = 1000 * np.percentile(waits, [50, 95, 99, 100])
    print(
        f"{arguments.orders:,} orders, done after {status['ended'] - status['submitted']:.1f} s "
        f"with distance {status['distance']:,.0f}; {arguments.clients} clients, "
        f"{len(waits):,} answers: median {median:.0f} ms, 95th percentile {p95:.0f} ms, "
        f"99th {p99:.0f} ms, longest {longest:.0f} ms"
    )


if __name__ == "__main__":
    main()
