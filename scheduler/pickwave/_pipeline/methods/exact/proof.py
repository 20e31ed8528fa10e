"""The proof between its jobs: the open nodes, and the rounds that work them off."""

import math

from msgspec import structs

from pickwave._pipeline.methods.exact.parameters import ROUNDS
from pickwave._pipeline.methods.exact.passes import deal_pass, join_pass
from pickwave._pipeline.methods.search.found import Found
from pickwave._pipeline.steps import Clock, Steps
from pickwave_common.messages.exact import ExactJob, ExactResult, OpenNode, PricingJob
from pickwave_common.problem import Problem


class Proof:
    """Any plan shorter than the `best` lies in one of the `nodes`, or costs `ceiling` or more.

    That holds after every round, so the proof can be left at any time, and go on with a better
    plan from elsewhere.
    """

    best: ExactResult

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem, self.clock = problem, clock
        self.nodes: list[OpenNode] = []
        self.ceiling = math.inf
        self._listings: dict[str, bytes] = {}
        self._rounds = self._visits = 0
        self._width = clock.width if clock.left() < math.inf else ROUNDS.jobs_without_limit

    def begin(self, found: Found) -> Steps[None]:
        turn, seconds = ROUNDS.shortest_turn, self.clock.seconds()
        start, pool = found.batches, found.pool
        job = ExactJob(problem=self.problem, start=start, pool=pool, turn=turn, seconds=seconds)
        (self.best,) = yield [job]
        self._take_in([self.best])

    def run_round(self) -> Steps[None]:
        """Share out the passes that nodes wait for, or if there is none, the nodes."""
        self._rounds += 1
        if any(node.pricing and node.pricing.stack for node in self.nodes):
            yield from self._price()
        else:
            yield from self._visit()

    def offer(self, found: Found) -> Steps[None]:
        """Go on with this plan, if it is shorter."""
        if found.length < self.best.length:
            job = structs.replace(self._job([]), start=found.batches)
            self._take_in((yield [job]))

    def verdict(self) -> Steps[ExactResult]:
        """The best plan, with a `bound` and `proven` that speak of all plans."""
        if not self.nodes and not self._rounds and self.best.proven:
            return self.best
        least = min([self.ceiling, *(node.bound for node in self.nodes)])
        result: ExactResult
        (result,) = yield [structs.replace(self._job([]), ceiling=least)]
        return result

    def _turn(self) -> float:
        return min(ROUNDS.shortest_turn + ROUNDS.turn_growth * self._rounds, ROUNDS.longest_turn)

    def _price(self) -> Steps[None]:
        due = [(node, node.pricing) for node in self.nodes if node.pricing and node.pricing.stack]
        count = math.ceil(ROUNDS.shares_per_job * self._width / len(due))
        dealt = [deal_pass(pricing, count) for _, pricing in due]
        # Shares that have to queue must still end in time.
        seconds = self.clock.seconds(1 / math.ceil(sum(map(len, dealt)) / self._width))
        turn = self._turn() / ROUNDS.shares_per_job
        results = yield [
            PricingJob(problem=self.problem, share=share, turn=turn, seconds=seconds)
            for shares in dealt
            for share in shares
        ]
        returned = (result.share for result in results)
        for (node, pricing), shares in zip(due, dealt, strict=True):
            node.pricing = join_pass(pricing, [next(returned) for _ in shares])

    def _visit(self) -> Steps[None]:
        nodes, width = self.nodes[::-1], self._width
        if len(nodes) < ROUNDS.crowded_tree:
            nodes.sort(key=lambda node: node.bound)
        offered = nodes[: ROUNDS.nodes_per_job * width]
        hands = [offered[first::width] for first in range(min(width, len(offered)))]
        turn = self._turn() if len(nodes) >= 2 * width else ROUNDS.shortest_turn
        spare_nodes = (ROUNDS.wide_tree - len(nodes)) // len(hands)
        jobs = [self._job(hand) for hand in hands]
        results = yield [structs.replace(job, turn=turn, spare_nodes=spare_nodes) for job in jobs]
        taken = {
            id(node)
            for hand, result in zip(hands, results, strict=True)
            for node in hand[: result.taken]
        }
        self.nodes = [node for node in self.nodes if id(node) not in taken]
        self._take_in(results)

    def _job(self, nodes: list[OpenNode]) -> ExactJob:
        return ExactJob(
            problem=self.problem,
            start=self.best.batches,
            nodes=nodes,
            listings={node.listing: self._listings[node.listing] for node in nodes},
            first_units=self.best.first_units,
            ceiling=self.ceiling,
            visits=self._visits,
            seconds=self.clock.seconds(),
        )

    def _take_in(self, results: list[ExactResult]) -> None:
        """Enter the results' plans and nodes, and drop what no longer matters."""
        for result in results:
            self.best = min(self.best, result, key=lambda found: found.units)
            self.ceiling = min(self.ceiling, result.ceiling)
            self.nodes += result.open_nodes
            self._listings |= result.listings
            self._visits += result.nodes
        enough = min(self.best.cutoff, self.ceiling)
        self.nodes = [node for node in self.nodes if node.bound < enough]
        self._listings = {node.listing: self._listings[node.listing] for node in self.nodes}
        self.clock.best = self.best.length
