import pytest

from benchmarks.farm_rig import NO_REDIS, redis_server, running_rig
from pickwave_workers.jobs import warm_up
from tests.farm.support import GatedFarm
from tests.support import require


@pytest.fixture(scope="package")
def _ready_to_run():
    """The kernels are compiled here, once, so that no test's patience runs out over that."""
    require(redis_server(), NO_REDIS)
    warm_up()


@pytest.fixture
def rig(_ready_to_run):
    """An empty Redis, with no scheduler and no worker."""
    with running_rig() as rig:
        yield rig


@pytest.fixture(scope="package")
def _shared_farm(_ready_to_run):
    with running_rig() as rig:
        yield GatedFarm(rig)


@pytest.fixture
def farm(_shared_farm):
    """A scheduler and a worker with no open wave. A test may kill them."""
    _shared_farm.reset()
    yield _shared_farm
    _shared_farm.cancel_open_waves()
