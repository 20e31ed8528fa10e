"""A release's whole Redis as a file, with waves in every state. Later releases must take it over.

    python -m tests.farm.redis_sample tests/farm/stored/format-1.json --source CHECKOUT_OF_1.0

The release's own commands fill a real Redis. A sample is made once for each format, and kept.
"""

import argparse
import base64
import json
import os
import subprocess
import time
from pathlib import Path

from benchmarks.farm_rig import frozen, running_rig, wait_for
from pickwave_common.ledger.broker import key
from tests.support import PICKWAVE, ROOT

STORED = Path(__file__).parent / "stored"
LAYOUT = "--layout=layout.toml"

KEYED_SUBMISSIONS = {
    "done": ["north.csv", LAYOUT, "--key=one file"],
    "queued": ["night/east.csv", "night/west.csv", LAYOUT, "--router=dp", "--key=two files"],
}
"""Arguments of `pickwave submit`, as typed in the folder `STORED`."""

_SCORED_BY_TIME = ("done", "failed", "cancelled", "leases", "members")


def restore(client, sample):
    """Put a sample into Redis. Whatever expires has as long to live as it had then."""
    age = time.time() - sample["time"]
    for name, (kind, milliseconds, encoded) in sample["keys"].items():
        values = [_decode(value) for value in encoded]
        if kind == "zset" and name in map(key, _SCORED_BY_TIME):
            values[::2] = [float(score) + age for score in values[::2]]
        write = {"string": "SET", "hash": "HSET", "list": "RPUSH", "set": "SADD", "zset": "ZADD"}
        client.execute_command(write.get(kind, "XADD"), name, *values)
        if milliseconds > 0:
            client.pexpire(name, milliseconds)


def _dump(client):
    def flat(pairs):
        return [part for pair in pairs for part in pair]

    def stream(name):
        ((entry, fields),) = client.xrange(name)
        return [entry, *flat(fields.items())]

    def zset(name):
        pairs = client.zrange(name, 0, -1, withscores=True)
        return flat((repr(score).encode(), member) for member, score in pairs)

    read = {
        "string": lambda name: [client.get(name)],
        "hash": lambda name: flat(client.hgetall(name).items()),
        "list": lambda name: client.lrange(name, 0, -1),
        "set": lambda name: sorted(client.smembers(name)),
        "zset": zset,
        "stream": stream,
    }
    kinds = {name.decode(): client.type(name).decode() for name in sorted(client.keys())}
    return {
        name: [kind, client.pttl(name), [_encode(value) for value in read[kind](name)]]
        for name, kind in kinds.items()
    }


def _encode(value):
    is_text = value.isascii() and value.decode().isprintable()
    return value.decode() if is_text else f"base64:{base64.b64encode(value).decode()}"


def _decode(text):
    return base64.b64decode(text[7:]) if text.startswith("base64:") else text


def _make(rig):
    def run(*arguments):
        done = subprocess.run([*PICKWAVE, *arguments], cwd=STORED, env=rig.env, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.decode()

    def submit(*arguments):
        return run("submit", *arguments).split()

    scheduler, worker = rig.scheduler(), rig.worker()
    waves = {"done": submit(*KEYED_SUBMISSIONS["done"])}
    plans = {id_: json.loads(run("result", id_, "--wait", "--json")) for id_ in waves["done"]}
    worker.end()

    # With no worker for routes, these waves stop at their last step.
    worker = rig.worker("--queues=batching")
    waves["running"] = submit("south.csv", LAYOUT, "--method=pio")
    wait_for(lambda: all(rig.waves.status(id_).stage == "routing" for id_ in waves["running"]), 900)
    with frozen(*worker.family()):
        waves["running"] += submit("south.csv", LAYOUT, "--time-limit=1")
    wait_for(lambda: rig.broker.redis.zcard(key("leases")))
    worker.end()
    scheduler.end()
    assert rig.broker.redis.zcard(key("leases")), "the job ended before its worker: try again"

    waves["queued"] = submit(*KEYED_SUBMISSIONS["queued"])
    waves["cancelled"] = submit("south.csv", LAYOUT)
    run("cancel", *waves["cancelled"])
    return {"time": time.time(), "waves": waves, "plans": plans, "keys": _dump(rig.broker.redis)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--source", type=Path, default=ROOT, help="a checkout of the release")
    flags = parser.parse_args()
    packages = [str(flags.source.resolve() / name) for name in ("common", "workers", "scheduler")]
    with running_rig() as rig:
        rig.env["PYTHONPATH"] = os.pathsep.join(packages)
        sample = _make(rig)
    flags.file.write_text(json.dumps(sample, indent=1) + "\n")


if __name__ == "__main__":
    main()
