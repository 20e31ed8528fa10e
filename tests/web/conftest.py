import pytest

from benchmarks.farm_rig import NO_REDIS, redis_server, running_rig
from benchmarks.serve_rig import Server
from tests.support import require


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """One that solves by itself, shared by the tests that leave no wave running."""
    with Server(tmp_path_factory.mktemp("alone")) as server:
        yield server


@pytest.fixture(scope="module")
def front_door(tmp_path_factory):
    """One that hands its waves to a farm."""
    require(redis_server(), NO_REDIS)
    with running_rig() as rig:
        rig.scheduler()
        rig.worker()
        with Server(tmp_path_factory.mktemp("farm"), env={"PICKWAVE_BROKER": rig.url}) as server:
            rig.wait_for_members(2)
            yield server
