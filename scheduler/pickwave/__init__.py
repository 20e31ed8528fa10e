"""Order batching and picker routing for warehouses.

The names listed here are the whole public interface. They load on first use, which keeps the
command line's start quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pickwave._api import check, draw_route, solve
    from pickwave._farm.client import Farm
    from pickwave._local import Progress
    from pickwave._readers import read_wave
    from pickwave._reports import write_plan
    from pickwave_common.errors import (
        FarmError,
        InfeasibleError,
        InputError,
        PickwaveError,
        QuestionError,
    )
    from pickwave_common.plan import Plan
    from pickwave_common.wave import Wave

__all__ = [
    "Farm",
    "FarmError",
    "InfeasibleError",
    "InputError",
    "PickwaveError",
    "Plan",
    "Progress",
    "QuestionError",
    "Wave",
    "check",
    "draw_route",
    "read_wave",
    "solve",
    "write_plan",
]

_HOMES = {
    "Farm": "pickwave._farm.client",
    "Plan": "pickwave_common.plan",
    "Progress": "pickwave._local",
    "Wave": "pickwave_common.wave",
    "check": "pickwave._api",
    "draw_route": "pickwave._api",
    "read_wave": "pickwave._readers",
    "solve": "pickwave._api",
    "write_plan": "pickwave._reports",
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'pickwave' has no attribute {name!r}")
        return getattr(import_module(_HOMES.get(name, "pickwave_common.errors")), name)
