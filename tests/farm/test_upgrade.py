"""Taking over the Redis of release 1.0, and keeping that release from misreading today's waves."""

import json

import pytest

import pickwave
from pickwave_common.errors import FarmError
from pickwave_common.ledger import submission
from pickwave_common.ledger.broker import key
from tests.farm.redis_sample import KEYED_SUBMISSIONS, LAYOUT, STORED, restore
from tests.farm.support import assert_sound_plan, invoke, run_to_the_end
from tests.support import random_wave

SAMPLE = json.loads((STORED / "format-1.json").read_text())
IDS = SAMPLE["waves"]


@pytest.fixture
def old_redis(rig, monkeypatch):
    restore(rig.broker.redis, SAMPLE)
    monkeypatch.chdir(STORED)
    return rig


def is_part_of(old, new):
    """Whether the new JSON value has everything of the old one. Objects may have gained fields."""
    if isinstance(old, dict):
        return all(name in new and is_part_of(value, new[name]) for name, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(is_part_of, old, new))
    return old == new


def test_waves_left_queued_and_running_get_their_plans(old_redis):
    old_redis.start_farm(workers=1)
    files = ["south.csv", "south.csv", "night/east.csv", "night/west.csv"]
    for wave_id, file in zip(IDS["running"] + IDS["queued"], files, strict=True):
        assert_sound_plan(old_redis, wave_id, pickwave.read_wave(file, layout="layout.toml"))
    census = old_redis.roster.census()
    assert census.waves == {"queued": 0, "running": 0, "done": 5, "failed": 0, "cancelled": 1}
    assert not any(census.depth.values())


def test_a_wave_left_done_gives_its_whole_plan(old_redis, tmp_path):
    ((wave_id, old_plan),) = SAMPLE["plans"].items()
    done = invoke(old_redis, "result", wave_id, "--json", "--out", tmp_path)
    assert done.exit_code == 0, done.stderr
    assert is_part_of({**old_plan, "format": 0}, {**json.loads(done.stdout), "format": 0})
    assert (tmp_path / "picklists.csv").exists()


@pytest.mark.parametrize("state", ["done", "queued"])
def test_its_keys_still_match(old_redis, state):
    assert invoke(old_redis, "submit", *KEYED_SUBMISSIONS[state]).stdout.split() == IDS[state]


@pytest.mark.parametrize(
    ("path", "user_key"),
    [(STORED / "night/west.csv", "two files"), ("night/west.csv", "two files/night/west.csv")],
)
def test_its_key_of_several_files_finds_one_of_them(old_redis, path, user_key):
    done = invoke(old_redis, "submit", path, LAYOUT, "--router=dp", f"--key={user_key}")
    assert done.stdout.split() == IDS["queued"][1:]


def test_its_key_refuses_an_option_that_it_did_not_have(old_redis):
    done = invoke(old_redis, "submit", *KEYED_SUBMISSIONS["done"], "--routing=s-shape")
    assert "other orders or options" in done.stderr


def test_a_wave_stored_in_format_1_is_read_whole():
    stored = submission.unpack((STORED / "submission-1.bin").read_bytes())
    assert (stored.options.method, stored.options.seed) == ("fifo", 5)
    assert stored.wave.trolley.baskets == 2
    # Down the aisle to the farther of the two bins, 7 from the depot, and back.
    assert pickwave.solve(stored.wave, method="fifo").distance == 14


def test_a_new_wave_is_marked_so_that_release_1_0_refuses_it(rig):
    """That release reads an input only if its first byte is 1. It would ignore the pickers."""
    wave_id = rig.farm.submit(random_wave(1), pickers=2)
    assert rig.broker.redis.get(key("wave", wave_id, "input"))[0] == 2


def test_a_wave_of_a_later_format_fails_and_is_not_guessed_at(rig):
    wave_id = rig.farm.submit(random_wave(1))
    later = submission.FORMAT + 1
    rig.broker.redis.setrange(key("wave", wave_id, "input"), 0, bytes([later]))
    run_to_the_end(rig)
    with pytest.raises(FarmError, match=f"format {later}, unknown to this release"):
        rig.farm.result(wave_id)
