"""A submission with a key is safe to repeat."""

import shutil
from datetime import datetime

import pytest
from msgspec.structs import replace

from pickwave_common.errors import InputError
from pickwave_common.wave import Unplanned
from tests.farm.redis_sample import STORED
from tests.farm.support import invoke
from tests.support import random_wave

WAVE = random_wave(2)


@pytest.fixture
def submit(rig, tmp_path, monkeypatch):
    """Submits under one key, from a folder of order files, and returns the ids."""
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "exports"))

    def submit(*files):
        done = invoke(rig, "submit", *files, f"--layout={STORED / 'layout.toml'}", "--key=tonight")
        return done.stdout.split() if done.exit_code == 0 else done.stderr

    return submit


@pytest.mark.parametrize(
    ("wave", "options"),
    [
        (WAVE, {"seed": 1}),
        (replace(WAVE, orders=WAVE.orders[1:]), {}),
        (replace(WAVE, unplanned=(Unplanned("77", "its bin is unknown"),)), {}),
    ],
    ids=["options", "orders", "orders left out"],
)
def test_a_key_names_one_wave(rig, wave, options):
    assert rig.farm.submit(WAVE, key="night 1") == rig.farm.submit(WAVE, key="night 1")
    with pytest.raises(InputError, match="other orders or options"):
        rig.farm.submit(wave, key="night 1", **options)
    assert len(rig.waves.statuses()) == 1


@pytest.mark.parametrize("share_of_used", [1.1, 0.5], ids=["nearly full", "full"])
def test_a_repeat_needs_no_room(rig, share_of_used):
    wave_id = rig.farm.submit(WAVE, key="night 1")
    used = rig.broker.redis.info()["used_memory"]
    rig.broker.redis.config_set("maxmemory", int(used * share_of_used))
    assert rig.farm.submit(WAVE, key="night 1") == wave_id


def test_a_repeat_after_the_deadline_gives_the_id(rig):
    wave_id = rig.farm.submit(WAVE, key="night 1")
    assert rig.farm.submit(WAVE, key="night 1", finish_by=datetime(2000, 1, 1)) == wave_id


def test_a_file_keeps_its_id_whatever_is_submitted_with_it(rig, submit):
    (north,) = submit("north.csv")
    south, again = submit("south.csv", "north.csv")
    assert again == north
    assert submit("south.csv") == [south]
    assert submit("north.csv", "night/east.csv", "south.csv")[::2] == [north, south]
    assert len(rig.waves.statuses()) == 3


def test_a_file_keeps_its_id_however_its_path_is_spelt(rig, submit, tmp_path, monkeypatch):
    ids = submit("night/east.csv", "night/west.csv")
    assert submit("./night/../night/east.csv", tmp_path / "exports/night/west.csv") == ids
    (tmp_path / "link").symlink_to(tmp_path / "exports/night")
    monkeypatch.chdir(tmp_path)
    assert submit("link/east.csv", "link/west.csv") == ids
    shutil.copytree("exports/night", "fetched again")
    assert submit("fetched again/east.csv", "fetched again/west.csv") == ids
    assert len(rig.waves.statuses()) == 2


def test_files_of_one_name_in_two_folders_are_two_waves(submit):
    shutil.copy("north.csv", "night/north.csv")
    first, second = submit("north.csv", "night/north.csv")
    assert first != second
    assert submit("night/north.csv", "north.csv") == [second, first]


def test_a_file_that_has_changed_is_refused_and_nothing_is_added(rig, submit):
    submit("north.csv")
    shutil.copy("south.csv", "north.csv")
    assert "other orders or options" in submit("night/east.csv", "north.csv")
    assert len(rig.waves.statuses()) == 1
