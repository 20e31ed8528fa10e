"""The keys that a layout file may have; docs/layout.md describes them."""

from pickwave._readers.layouts.hall import Hall
from pickwave_common.wave import Trolley

FORMAT = 2
"""The newest format. Each one only adds keys, and a release refuses a key that it does not know."""

FORMAT_1_TOP_KEYS = (
    *("format", "cross_aisles", "depot", "depot_aisle"),
    *("aisles", "hall", "bins", "trolley"),
)

GRID_KEYS = (
    *("cross_aisles", "depot", "depot_aisle", "finish", "closed", "one_way"),
    *("aisles", "hall"),
)

PATTERN_KEYS = ("slots", "first_slot", "slot_numbers", "faces", "reversed", "continuous")

KEYS = {
    "": ("format", *GRID_KEYS, "network", "map", "bins", "trolley"),
    "hall": tuple(Hall.__dataclass_fields__),
    "network": ("points", "links", "start", "finish"),
    "map": ("file", "cell", "sheet"),
    "bins": ("pattern", *PATTERN_KEYS, "table"),
    "trolley": Trolley.__struct_fields__,
}
"""By section; the top of the file is ""."""
