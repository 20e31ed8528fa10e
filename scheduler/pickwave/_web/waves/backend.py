"""What the routes ask of whoever keeps and solves the waves."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol

from pickwave._web.config import Limits
from pickwave._web.refusals import refusal
from pickwave._web.uploads import Upload
from pickwave_common.ledger.waves import WaveStatus


class Backend(Protocol):
    """Every method may block, and raises `Refusal` or `PickwaveError`.

    `key` is a request's Idempotency-Key.
    """

    def start(self) -> None: ...

    def close(self) -> None: ...

    def check_room(self, key: str | None) -> None:
        """Refuse a new wave past the limits. A repeat of a stored one needs no room."""

    def submit(self, upload: Upload, key: str | None) -> WaveStatus:
        """Once this returns, the wave outlasts the server."""

    def overview(self) -> dict[str, Any]:
        """The statuses as `waves`, oldest first, and whatever else `status --json` tells."""

    def counts(self) -> Mapping[str, int]:
        """The number of waves in each state."""

    def status(self, wave_id: str) -> WaveStatus: ...

    def finish(self, wave_id: str) -> WaveStatus: ...

    def cancel(self, wave_id: str) -> WaveStatus: ...

    def outputs(self, done: WaveStatus) -> Path:
        """The folder with the three files of a wave that is done."""


def refuse_past_limits(counts: Mapping[str, int], limits: Limits) -> None:
    waiting = counts.get("queued", 0) + counts.get("running", 0)
    if waiting >= limits.waiting:
        cause = f"the limit of {limits.waiting:,} waiting waves is reached; try when one has ended"
        raise refusal(429, "busy", cause)
    if sum(counts.values()) >= limits.kept:
        cause = (
            f"the limit of {limits.kept:,} kept waves is reached; try when old ones have expired, "
            "or start the server with a higher --max-kept"
        )
        raise refusal(507, "full", cause)
