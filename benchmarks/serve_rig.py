"""A real `pickwave serve` on a loopback port, for its benchmark and its tests."""

import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path

import httpx

from benchmarks.farm_rig import Service, wait_for


class Server:
    """Keeps its data and its log in `folder`. `client` sends its requests, with the token."""

    def __init__(self, folder: Path, *flags: object, env: Mapping[str, str] | None = None) -> None:
        self.folder, self.data, self._flags = folder, folder / "data", flags
        settings = ("PICKWAVE_BROKER", "PICKWAVE_TOKEN")
        self._env = {name: value for name, value in os.environ.items() if name not in settings}
        self._env |= env or {}
        self.start()

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def start(self) -> None:
        command = [sys.executable, "-m", "pickwave", "serve", *self._flags]
        command += ["--port=0", f"--data={self.data}"]
        self.process = Service(command, self.folder / "serve.log", self._env)
        self.url = wait_for(self._announced_url)
        token = self._env.get("PICKWAVE_TOKEN")
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        self.client = httpx.Client(base_url=self.url, headers=headers, timeout=120, trust_env=False)

    def kill(self) -> None:
        """As `kill -9` does: the server alone, with no time to tidy up."""
        self.client.close()
        self.process.end()

    def status(self, wave_id: str) -> dict:
        return self.client.get(f"/v1/waves/{wave_id}").raise_for_status().json()

    def wait_until(self, wave_id: str, field: str) -> dict:
        """The wave's status once this field is set. A first wave may have to compile the solver."""

        def status_if_set() -> dict | None:
            status = self.status(wave_id)
            return status if status[field] or status["ended"] else None

        return wait_for(status_if_set, 600)

    def _announced_url(self) -> str | None:
        log = self.process.log.read_text()
        if self.process.poll() is not None:
            raise RuntimeError(f"the server has ended: {log}")
        found = re.search(r"Pickwave is at (\S+)\n", log)
        return found[1] if found else None
