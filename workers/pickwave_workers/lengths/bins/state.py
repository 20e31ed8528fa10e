"""What the kernels know of the orders' takes, and of the bins that can serve them."""

from typing import NamedTuple

import numpy as np

from pickwave_workers.jit import inline
from pickwave_workers.lengths.protocol import SKETCH_WORDS
from pickwave_workers.lengths.queue import Measurer, Queue

ORDER = np.dtype([("first_take", "u8"), ("end_take", "u8"), ("trolley", "i8")])
TAKE = np.dtype([("quantity", "f8"), ("first_choice", "u4"), ("end_choice", "u4")])
SOURCE = np.dtype(
    [
        ("stop", "i8"),  # Its spot, which is an order to the provider underneath.
        ("spare", "f8"),  # What no take draws of it now.
        ("sketch", "i8", SKETCH_WORDS),
    ]
)
CHANGE = np.dtype([("take", "u4"), ("source", "u4")])


class BinChoices(NamedTuple):
    """Take t draws on `sources[drawn[t]]`, and could on any of its `choices`.

    Lane i differs from that by the first `num_changes[i]` of `changes[i]`. While a lane is filled,
    `trial` is `drawn` with its changes made, and `sketch` that of the picks settled so far. `floor`
    measures lanes of stops. `order_sketches` are of the bins that each order draws on now. `listed`
    and `marks` are working memory.
    """

    queue: Queue
    floor: Measurer
    seed: np.ndarray
    orders: np.ndarray
    order_sketches: np.ndarray
    takes: np.ndarray
    choices: np.ndarray
    sources: np.ndarray
    drawn: np.ndarray
    trial: np.ndarray
    changes: np.ndarray
    num_changes: np.ndarray
    sketch: np.ndarray
    listed: np.ndarray
    marks: np.ndarray
    last_mark: np.ndarray


@inline
def change_source(bins: BinChoices, lane: int, take: int, source: int) -> None:
    """In this lane only. A lane changes each take once at most."""
    if source != bins.drawn[take]:
        change = bins.changes[lane, bins.num_changes[lane]]
        change.take, change.source = take, source
        bins.num_changes[lane] += 1
        bins.trial[take] = source


@inline
def add_to_sketch(sketch: np.ndarray, more: np.ndarray) -> None:
    for word in range(SKETCH_WORDS):
        sketch[word] |= more[word]


@inline
def clear_sketch(sketch: np.ndarray) -> None:
    for word in range(SKETCH_WORDS):
        sketch[word] = 0
