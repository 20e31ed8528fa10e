"""The ledger as workers use it: claim a job, keep its lease, hand in the result."""

from typing import NamedTuple

from pickwave_common.ledger.broker import RELEASE, Broker


class Claim(NamedTuple):
    """One attempt at a job: the name of its lease, and the job's message."""

    lease: str
    message: bytes


def wave_of(lease: str) -> str:
    return lease.partition(":")[0]


class Jobs:
    def __init__(self, broker: Broker) -> None:
        self._broker = broker

    def claim(self, queue: str, worker: str, seconds: float) -> Claim | None:
        """Lease the queue's most deserving job, if it has any."""
        found = self._broker.call("claim", queue, worker, seconds, RELEASE)
        return Claim(found[0].decode(), found[1]) if found else None

    def renew(self, lease: str, seconds: float) -> bool:
        """Extend the lease. False means that nobody wants the result any more."""
        return bool(self._broker.call("renew", lease, seconds))

    def complete(self, lease: str, result: bytes, seconds: float) -> bool:
        """Store the result. False means that another came first, or the wave has ended."""
        return bool(self._broker.call("complete", lease, result, seconds))

    def retry(self, lease: str, cause: str) -> str:
        """Queue the job again, or after its last attempt fail its wave. Says which it did."""
        outcome = self._broker.call("retry", lease, cause.encode(errors="backslashreplace"))
        return outcome.decode() if outcome else "job no longer wanted"

    def reap(self) -> list[tuple[str, str]]:
        """Retry every job whose lease has lapsed. Returns the leases, and what came of each."""
        return [(lease.decode(), outcome.decode()) for lease, outcome in self._broker.call("reap")]
