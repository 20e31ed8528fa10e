"""Nodes and passes as parts of messages, and back.

A farm stores every result, so a node is kept small: it names the list that its pool came from,
which travels once, and its next visit narrows that list down again.
"""

import hashlib
import math
import zlib
from typing import Any

import numpy as np
from msgspec import msgpack

from pickwave_common.messages.exact import SAMPLE_SIZE, OpenNode, PricingPass
from pickwave_workers.batching.exact.columns import Columns
from pickwave_workers.batching.exact.duals import Duals, LongRouteCount, RoundingRow
from pickwave_workers.batching.exact.node import DuePass, Pairing, TreeNode, WarmStart
from pickwave_workers.batching.exact.parameters import TREE
from pickwave_workers.batching.exact.patterns.listing import Patterns, needs_of
from pickwave_workers.batching.exact.patterns.master import Fillings, PatternNode
from pickwave_workers.batching.exact.pricer import PricingSearch
from pickwave_workers.lengths.protocol import RouteLengths

Node = TreeNode | PatternNode


class NodeCodec:
    """Reads a job's nodes and writes its result's. `new_listings` has those that it lacked."""

    def __init__(self, listings: dict[str, bytes], provider: RouteLengths) -> None:
        self.new_listings: dict[str, bytes] = {}
        self._given, self._provider = listings, provider
        self._listings: dict[str, Columns] = {}
        self._patterns: Patterns | None = None

    def write(self, node: Node) -> OpenNode:
        if isinstance(node, PatternNode):
            usable = node.usable.astype(np.int32)
            fields = node.kinds, node.sides, usable, node.start, node.gains
            return OpenNode(
                node.bound, _pack(("patterns", fields)), self._name(node.patterns.riders)
            )
        columns, cuts, basis = node.start
        state = {
            "start": (columns.sets, columns.lengths, cuts, basis),
            "share": node.pricing and node.pricing.share,
            "long_routes": node.long_routes,
            "decisions": node.decisions,
            "plain": {name: getattr(node, name) for name in _PLAIN_FIELDS},
        }
        listing = node.pool if node.listing is None else node.listing
        name = self._name(listing if node.enumerated else listing[: TREE.hints_kept])
        pricing = write_search(node.pricing.search) if node.pricing else None
        return OpenNode(node.bound, _pack(("columns", state)), name, pricing)

    def read(self, node: OpenNode) -> Node:
        if node.listing not in self._listings:
            self._listings[node.listing] = Columns(*_unpack(self._given[node.listing]))
        listing = self._listings[node.listing]
        kind, state = _unpack(node.state)
        if kind == "patterns":
            self._patterns = patterns = self._patterns or Patterns(
                listing, needs_of(self._provider)
            )
            kinds, sides, usable, start, gains = state
            usable = usable.astype(np.int64)
            return PatternNode(node.bound, patterns, kinds, sides, usable, Fillings(*start), gains)
        sets, lengths, cuts, basis = state["start"]
        return TreeNode(
            bound=node.bound,
            start=WarmStart(Columns(sets, lengths), cuts, basis),
            pool=listing,
            listing=listing if state["decisions"] else None,
            long_routes=tuple(LongRouteCount(*row) for row in state["long_routes"]),
            decisions=tuple(Pairing(*decision) for decision in state["decisions"]),
            pricing=DuePass(state["share"], read_search(node.pricing)) if node.pricing else None,
            **state["plain"],
        )

    def _name(self, listing: Columns) -> str:
        for name, known in self._listings.items():
            if known is listing:
                return name
        data = _pack((listing.sets, listing.lengths))
        name = hashlib.sha256(data).hexdigest()
        self._listings[name] = listing
        if name not in self._given:
            self.new_listings[name] = data
        return name


_PLAIN_FIELDS = "fewest", "most", "enumerated", "settled", "settling_seconds", "passes"


def write_search(search: PricingSearch) -> PricingPass:
    duals, columns = search.duals, search.columns
    of_rows = (
        duals.per_order,
        duals.cuts,
        duals.cut_penalties,
        duals.per_trolley,
        duals.rounding_dual,
    )
    rounding = duals.rounding.sizes, len(duals.rounding.coefficients) - 1
    spacing = search.most / SAMPLE_SIZE
    # Counting from the top end of each step, the sample never overstates what was found.
    sampled = (
        np.ceil(spacing * np.arange(1, math.floor(len(columns) / spacing) + 1)).astype(int) - 1
    )
    return PricingPass(
        duals=_pack((of_rows, rounding, duals.unit_cost, duals.long_routes)),
        limit=search.limit,
        most=search.most,
        stack=[row.tobytes() for row in search.stack.astype("<i8")],
        found=[_pack((columns.sets, columns.lengths))] if len(columns) else [],
        sample=np.sort(search.values)[sampled.clip(max=len(columns) - 1)].tolist(),
    )


def read_search(message: PricingPass) -> PricingSearch:
    (per_order, cuts, penalties, per_trolley, rounding_dual), *rest = _unpack(message.duals)
    rounding, unit_cost, long_routes = rest
    duals = Duals(
        per_order=per_order,
        cuts=cuts,
        cut_penalties=penalties,
        per_trolley=per_trolley,
        rounding_dual=rounding_dual,
        rounding=RoundingRow.of(*rounding),
        unit_cost=unit_cost,
        long_routes=tuple((LongRouteCount(*row), dual) for row, dual in long_routes),
    )
    words = -(-len(per_order) // 64)
    stack = np.frombuffer(b"".join(message.stack), "<i8").reshape(-1, 2, words)
    columns = Columns(np.zeros((0, words), np.int64), np.zeros(0, np.int32))
    search = PricingSearch(duals, message.limit, message.most, stack, columns, np.zeros(0))
    all_sets, all_lengths = [columns.sets], [columns.lengths]
    for data in message.found:
        part = Columns(*_unpack(data))
        # Values are summed in another order here, and no column at the limit may be lost by that.
        part = part[duals.values(part) < message.limit + 1e-7]
        all_sets.append(part.sets)
        all_lengths.append(part.lengths)
    columns = Columns(np.vstack(all_sets), np.concatenate(all_lengths))
    search.keep(columns, duals.values(columns))
    return search


def _pack(value: object) -> bytes:
    """Plain values and arrays as compressed msgpack."""
    return zlib.compress(msgpack.encode(value, enc_hook=_write_array), 1)


def _unpack(data: bytes) -> Any:
    return msgpack.decode(zlib.decompress(data), ext_hook=_read_array)


def _write_array(array: np.ndarray | np.generic) -> object:
    if isinstance(array, np.generic):
        return array.item()
    # The first bytes of all rows, then their second bytes, and so on: that compresses well.
    row_bytes = array.itemsize * math.prod(array.shape[1:])
    planes = np.ascontiguousarray(array).view(np.uint8).reshape(len(array), row_bytes).T
    return msgpack.Ext(0, msgpack.encode((array.dtype.str, array.shape, planes.tobytes())))


def _read_array(_: int, data: memoryview) -> np.ndarray:
    dtype, shape, planes = msgpack.decode(data, type=tuple[str, list[int], bytes])
    array = np.empty(shape, dtype)
    if array.size:
        rows = array.view(np.uint8).reshape(len(array), -1)
        rows[:] = np.frombuffer(planes, np.uint8).reshape(-1, len(array)).T
    return array
