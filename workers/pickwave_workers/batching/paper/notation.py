"""A problem in the paper's terms, and the value of the approximation for one trolley."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import accumulate, chain

from pickwave_common.problem import Batches, Demand, Problem
from pickwave_workers.lengths.grid.geometry import Grid, Subaisle

Edges = frozenset[Subaisle]
"""A set of subaisles, which the paper calls edges."""


class Notation:
    """The data of the formulation, under the paper's letters. Distances are the layout's.

    - `problem` has its orders in the paper's order, and `original[o]` is the caller's number.
    - `D[block]` is the length of a block's subaisles.
    - `d0[a]` is the walk from the depot to aisle a, and `d1[a]` that from the first aisle.
    - `b[o]` is an order's load, and `B` the trolley's, by the trolley's first limit.
    - `Q[o]` has for each product of an order the edges from which it can be picked.
    - `reach[o]` are all edges with one of its products, `forced[o]` those that it cannot avoid,
      and `drawn[o]` those of the fast choice of bins.
    - `phi[edge]` lists the orders that cannot avoid the edge.
    """

    def __init__(self, problem: Problem) -> None:
        grid = Grid(problem.layout)
        self.aisles, self.blocks = range(grid.num_aisles), range(grid.num_blocks)
        self.edges = [(a, b) for a in self.aisles for b in self.blocks]
        self.D = [grid.block_length(b) for b in self.blocks]
        self.d1 = [x - grid.x[0] for x in grid.x]
        self.d0 = _walks_from_depot(grid)

        products = [_edges_by_product(grid, order) for order in problem.orders]
        self.original = index_orders(problem, products)
        self.problem = problem.subset(self.original)
        self.orders = range(len(self.original))
        self.b = [order.load[0] for order in self.problem.orders]
        self.B = problem.capacity[0]
        self.Q = [drop_redundant_products(products[o]) for o in self.original]
        self.reach = [frozenset().union(*products[o]) for o in self.original]
        self.forced = [_unavoidable_edges(order_products) for order_products in self.Q]
        self.drawn = [
            frozenset(grid.locate(spot)[0] for spot in order.spots) for order in self.problem.orders
        ]
        self.phi: dict[Subaisle, list[int]] = defaultdict(list)
        for o, edges in enumerate(self.forced):
            for edge in sorted(edges):
                self.phi[edge].append(o)

    def indexed(self, batches: Batches) -> Batches:
        """A caller's batches in the paper's numbering, labelled so that (37)-(39) hold."""
        index = {order: o for o, order in enumerate(self.original)}
        return relabel([[index[order] for order in batch] for batch in batches])

    def restored(self, batches: Batches) -> Batches:
        return [[self.original[o] for o in batch] for batch in batches]

    def holds(self, batch: list[int]) -> bool:
        return self.problem.holds(self.problem.load(batch))

    def walk(self, batch: Iterable[int], offered: Edges = frozenset()) -> Edges:
        """The cheapest x for a batch, given the bins: those in `offered`, or else the fast ones."""
        if not offered:
            return self.completed(frozenset(chain.from_iterable(self.drawn[o] for o in batch)))
        needed: set[Subaisle] = set()
        for q in sorted((q for o in batch for q in self.Q[o]), key=len):
            if not q & needed:
                needed.add(min(q & offered))
        return min(self.completed(frozenset(needed)), offered, key=self.length)

    def completed(self, needed: Edges) -> Edges:
        """These edges, with those of the first block that (9) demands or that shorten (36).

        Only the outermost aisles can: they spare the detours of (29) and (33).
        """
        west, east = (min(needed)[0], 0), (max(needed)[0], 0)
        if west in needed and east in needed:
            return needed
        options = [needed, needed | {west}, needed | {east}, needed | {west, east}]
        return min((x for x in options if any(b == 0 for _, b in x)), key=self.length)

    def length(self, x: Edges) -> float:
        """One trolley's term of (36)."""
        front = [a for a, b in x if b == 0]
        first, last = min(front), max(front)
        counts = Counter(b for _, b in x)
        along = sum(self.D[b] * (count + count % 2) for b, count in sorted(counts.items()))
        across = self.d1[last] - self.d1[first] + sum(self.detours(x))
        return along + self.d0[first] + self.d0[last] + across

    def detours(self, x: Edges) -> tuple[float, float]:
        """z^F and z^L: the walks beyond the first block's outermost aisles, and back."""
        front = [self.d1[a] for a, b in x if b == 0]
        return 2 * (min(front) - self.d1[min(x)[0]]), 2 * (self.d1[max(x)[0]] - max(front))

    def workload(self, batch: list[int], x: Edges) -> float:
        """What the rules balance, by the approximation."""
        rules, orders = self.problem.rules, [self.problem.orders[o] for o in batch]
        if rules.balance == "baskets":
            return sum(order.baskets for order in orders)
        if rules.balance == "time":
            return self.length(x) / rules.speed + sum(order.pick_seconds for order in orders)
        return self.length(x)


def index_orders(problem: Problem, products: list[set[Edges]]) -> list[int]:
    """The "Symmetry" section: by falling baskets, then by falling number of edges."""

    def size(o: int) -> tuple[float, int]:
        return problem.orders[o].load[0], len(frozenset().union(*products[o]))

    return sorted(range(len(products)), key=size, reverse=True)


def relabel(batches: Batches) -> Batches:
    """Trolleys in the order of their lowest order, which satisfies (37)-(39)."""
    return sorted(sorted(batch) for batch in batches if batch)


def drop_redundant_products(products: set[Edges]) -> list[Edges]:
    """The "Redundant constraints" section: Q(p) goes if it contains another product's Q."""
    forced = _unavoidable_edges(products)
    open_choices = [q for q in products if not q & forced]
    kept = [q for q in open_choices if not any(other < q for other in open_choices)]
    return [frozenset([edge]) for edge in sorted(forced)] + sorted(kept, key=sorted)


def _unavoidable_edges(products: Iterable[Edges]) -> Edges:
    """The edges of the products that lie on only one."""
    return frozenset(edge for q in products if len(q) == 1 for edge in q)


def _edges_by_product(grid: Grid, order: Demand) -> set[Edges]:
    choices = order.choices or [(spot,) for spot in order.spots]
    return {frozenset(grid.locate(spot)[0] for spot in spots) for spots in choices if spots}


def _walks_from_depot(grid: Grid) -> list[float]:
    """d_0a: the shortest walk to the head of each aisle, by its own link or by another's."""
    heads = list(zip(grid.links, grid.x, strict=True))
    from_west = accumulate((link - x for link, x in heads), min)
    from_east = list(accumulate((link + x for link, x in reversed(heads)), min))[::-1]
    return [min(w + x, e - x) for w, e, x in zip(from_west, from_east, grid.x, strict=True)]
