"""Which schedulers and workers are alive, and how much there is to do."""

import os
import secrets
import socket
from typing import Literal

import msgspec
from msgspec import Struct

from pickwave_common.ledger.broker import QUEUES, RELEASE, Broker, key

PRESENCE_SECONDS = 5
"""How long a silent process counts as alive, and a silent leader keeps the lead."""


class Member(Struct, frozen=True):
    """A live process. A worker's `slots` say how many jobs of each queue it runs at once."""

    role: Literal["scheduler", "worker"]
    name: str
    slots: dict[str, int] = {}
    release: str = RELEASE


class Census(Struct, frozen=True):
    """The farm in figures.

    `waves` counts by state, and `at_risk` those that may miss their deadline. By queue, `depth`
    counts unclaimed jobs, and `age` is the oldest one's in seconds. `totals` never fall.
    """

    waves: dict[str, int]
    depth: dict[str, int]
    age: dict[str, float]
    leases: int
    at_risk: int
    totals: dict[str, float]


def process_name() -> str:
    # A restarted container has the same host name and process id as before.
    return f"{socket.gethostname()}-{os.getpid()}-{secrets.token_hex(2)}"


def count_slots(members: list[Member], release: str = RELEASE) -> dict[str, int]:
    """Workers take only the jobs of their own release."""
    able = [member for member in members if member.release == release]
    return {queue: sum(member.slots.get(queue, 0) for member in able) for queue in QUEUES}


class Roster:
    def __init__(self, broker: Broker) -> None:
        self._broker = broker

    def announce(self, member: Member) -> None:
        self._broker.call("announce", msgspec.json.encode(member), PRESENCE_SECONDS)

    def leave(self, member: Member) -> None:
        with self._broker.reach() as client:
            client.zrem(key("members"), msgspec.json.encode(member))
        self._broker.call("resign", member.name)

    def lead(self, scheduler: Member, keep_seconds: float) -> bool:
        """Take or keep the lead, unless another scheduler has it."""
        return bool(self._broker.call("lead", scheduler.name, PRESENCE_SECONDS, keep_seconds))

    def members(self) -> list[Member]:
        return [msgspec.json.decode(text, type=Member) for text in self._broker.call("members")]

    def census(self) -> Census:
        return msgspec.json.decode(self._broker.call("census"), type=Census)

    def missing(self) -> list[str]:
        """What the farm lacks before it can finish a wave."""
        members = self.members()
        releases = [member.release for member in members if member.role == "scheduler"]
        missing = [] if releases else ["no scheduler is running: start `pickwave scheduler`"]
        if others := set(releases) - {RELEASE}:
            missing.append(f"a scheduler of release {min(others)} may refuse waves from {RELEASE}")
        if not any(member.role == "worker" for member in members):
            return [*missing, "no worker is running: start `pickwave worker`"]
        release = releases[0] if releases else RELEASE
        idle = [queue for queue, slots in count_slots(members, release).items() if not slots]
        return [*missing, *(f"no worker of release {release} serves the {q} queue" for q in idle)]
