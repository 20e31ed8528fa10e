import pytest
from hypothesis import settings

from benchmarks.instances import DATA
from tests.support import require

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public instances."""
    require(DATA.is_dir(), "the public instances are not in ../shared/data or PICKWAVE_DATA")
    return DATA
