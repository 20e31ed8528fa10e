"""The ledger as workers use it: claim a job, keep its lease, hand in the result."""

import os
from typing import Literal, NamedTuple

from pickwave_common.ledger.broker import RELEASE, Broker, BrokerError, key

Ending = Literal["fault", "loss", "handed back"]
"""How an attempt came to give no result. jobs.lua says how often each may happen."""


class Terms(NamedTuple):
    """How a wave's jobs are to be run just now.

    If it is `finishing`, they return what they have. With a `pace`, each second of their time
    limit lasts that many real seconds.
    """

    finishing: bool = False
    pace: float | None = None


class Claim(NamedTuple):
    """One attempt at a job: the name of its lease, the job's message, and the terms."""

    lease: str
    message: bytes
    terms: Terms


class HeldLease(NamedTuple):
    """A lease, and the id of the process that has it. It `is_overdue` once half has run out."""

    lease: str
    process: int
    is_overdue: bool


def wave_of(lease: str) -> str:
    return lease.partition(":")[0]


class Jobs:
    """`seconds` is the length of a lease wherever one is taken or kept."""

    def __init__(self, broker: Broker) -> None:
        self._broker = broker

    def claim(self, queue: str, worker: str, seconds: float) -> Claim | None:
        """Lease the queue's most deserving job to this process, if it has any."""
        found = self._broker.call("claim", queue, worker, os.getpid(), seconds, RELEASE)
        if not found:
            return None
        lease, message, terms = found
        return Claim(lease.decode(), message, _terms(terms))

    def layout(self, lease: str, name: str) -> bytes:
        """A layout that the job's message refers to."""
        with self._broker.reach() as client:
            data = client.hget(key("wave", wave_of(lease), "results"), f"layout:{name}")
        if data is None:
            raise BrokerError("the job's layout is gone, so its wave has ended or started again")
        return data

    def renew(self, lease: str, seconds: float, used: float | None = None) -> Terms | None:
        """Extend the lease of a job that has `used` so much of its limit. None: it is unwanted."""
        terms = self._broker.call("renew", lease, seconds, "" if used is None else used)
        return _terms(terms) if terms else None

    def complete(self, lease: str, result: bytes, worked: float, used: float = 0.0) -> bool:
        """Store the result of `worked` real seconds. False if it is not the first, or unwanted."""
        return bool(self._broker.call("complete", lease, result, worked, used))

    def retry(self, lease: str, ending: Ending, cause: str) -> str:
        """Queue the job again, or after its last attempt fail its wave. Says which it did."""
        outcome = self._broker.call("retry", lease, ending, cause.encode(errors="backslashreplace"))
        return outcome.decode() if outcome else "job no longer wanted"

    def reap(self) -> list[tuple[str, str]]:
        """Retry every job whose lease has lapsed. Returns the leases, and what came of each."""
        return [(lease.decode(), outcome.decode()) for lease, outcome in self._broker.call("reap")]

    def held_by(self, worker: str, seconds: float) -> list[HeldLease]:
        return [
            HeldLease(lease.decode(), int(process), bool(is_overdue))
            for lease, process, is_overdue in self._broker.call("held", worker, seconds)
        ]


def _terms(reply: list[bytes | None]) -> Terms:
    finishing, pace = reply
    return Terms(finishing is not None, None if pace is None else float(pace))
