"""One job's part of the branch-and-bound tree."""

import heapq
import itertools
import math
from collections.abc import Sequence

from pickwave_common.messages.exact import ExactJob, OpenNode
from pickwave_workers.batching.exact.incumbent import Incumbent
from pickwave_workers.batching.exact.node import TreeNode
from pickwave_workers.batching.exact.patterns.listing import list_patterns, suits_patterns
from pickwave_workers.batching.exact.patterns.visits import pattern_root, visit_patterns
from pickwave_workers.batching.exact.pricer import Pricer
from pickwave_workers.batching.exact.turn import Turn
from pickwave_workers.batching.exact.visits import ColumnVisits
from pickwave_workers.batching.exact.wire import Node, NodeCodec
from pickwave_workers.lengths.protocol import RouteLengths


class BranchAndPrice:
    """Holds the `best` plan, and the nodes in which a shorter one may still lie.

    Nodes are visited lowest bound first, which raises the bound soonest, or depth first once too
    many are open. The job's own are read only when their turn comes, and `taken` counts those.
    """

    def __init__(self, job: ExactJob, provider: RouteLengths, turn: Turn) -> None:
        problem, resolution = job.problem, provider.resolution()
        length = int(provider.units(job.start).sum())
        step = resolution.step if resolution else 1
        first_length = length if job.first_units is None else job.first_units
        self.best = Incumbent(job.start, length, step, problem.rules.trolleys, first_length)
        self.best.give_up(job.ceiling)
        self.pricer = Pricer(problem, provider, self.best.unit_cost, turn)
        self.columns = ColumnVisits(problem, self.pricer, self.best)
        self.codec = NodeCodec(job.listings, provider)
        self.visits = self.taken = 0
        self._job, self._turn, self._given = job, turn, job.nodes or []
        self._heap: list[tuple[float, int, Node]] = []
        self._stack: list[Node] = []
        self._awaiting_pass: list[Node] = []
        self._arrivals = itertools.count()

    def open_roots(self) -> None:
        """Begin a proof: enter nodes that hold every shorter plan."""
        problem, best, provider = self._job.problem, self.best, self.pricer.provider
        shortest = int(provider.units([[order] for order in range(best.orders)]).min())
        most = min(best.trolleys, best.length // shortest) if shortest else best.trolleys
        # Bounds lose a little for every trolley allowed, and few plans gain by one trolley more.
        used = len(best.batches)
        counts = [(problem.least_trolleys(), used)] + [(used + 1, most)] * (most > used)
        patterns = list_patterns(provider) if suits_patterns(problem, provider) else None
        for fewest, most in counts:
            if patterns is None:
                self._put(self.columns.root(fewest, most, self._job.pool))
            else:
                self._put(pattern_root(patterns, fewest, most))

    def run(self) -> None:
        """Visit nodes until none is left or the turn is over, and one at least if there is time."""
        while not self._turn.budget.spent() and (node := self._next()) is not None:
            if self.best.closes(node):
                continue
            self.visits += 1
            for child in self._visit(node, self._job.visits + self.visits):
                self._put(child)
            if self._turn.is_over():
                return

    def bound(self) -> int:
        """No plan of the job's nodes is shorter than this many of whole units."""
        bounds = [node.bound for node in self._open()]
        bounds += [node.bound for node in self._given[self.taken :]]
        return self.best.rounded_up(min(bounds, default=math.inf))

    def open_nodes(self) -> list[OpenNode]:
        """What is left of the nodes taken."""
        return [self.codec.write(node) for node in self._open() if not self.best.closes(node)]

    def _visit(self, node: Node, number: int) -> Sequence[Node]:
        if isinstance(node, TreeNode):
            return self.columns.visit(node, number)
        return visit_patterns(node, number, self.pricer, self.best)

    def _open(self) -> list[Node]:
        return [node for *_, node in self._heap] + self._awaiting_pass + self._stack

    def _next(self) -> Node | None:
        if self._stack:
            return self._stack.pop()
        if self.taken < len(self._given):
            given = self._given[self.taken]
            if not self._heap or given.bound < self._heap[0][0]:
                self.taken += 1
                return self.codec.read(given)
        return heapq.heappop(self._heap)[-1] if self._heap else None

    def _put(self, node: Node) -> None:
        if isinstance(node, TreeNode) and node.pricing and self._turn.seconds < math.inf:
            self._awaiting_pass.append(node)
        elif len(self._heap) - self.taken >= self._job.spare_nodes:
            self._stack.append(node)
        else:
            heapq.heappush(self._heap, (node.bound, -next(self._arrivals), node))
