import pytest

from pickwave._pipeline.methods import mip
from pickwave._pipeline.methods.packing import pack


@pytest.fixture
def poor_start(monkeypatch):
    """Start the MIP from a bare packing, so that it has to find the optimum itself."""
    monkeypatch.setattr(mip, "quick_batches", lambda problem, seed, clock, _: pack(problem, clock))
