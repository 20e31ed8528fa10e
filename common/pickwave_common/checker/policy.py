"""Whether a walk follows its routing policy: which aisles it enters, in what order and how far."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from pickwave_common.checker.numbers import at_most, same, spell
from pickwave_common.floor.grid import Bin, Layout, Point
from pickwave_common.plan import Route


class Entry(NamedTuple):
    """A walk into the aisle at `x`, with the depths at which it enters, turns and leaves."""

    x: float
    depths: tuple[float, ...]

    def matches(self, other: "Entry") -> bool:
        if not same(self.x, other.x) or len(self.depths) != len(other.depths):
            return False
        return all(map(same, self.depths, other.depths))


Picks = list[tuple[float, list[float]]]
"""Each aisle with a pick as its x and the picks' rising depths, in the policy's order."""


class PolicyCheck:
    """Depths run from the depot's cross-aisle to the `back`. With no policy there is no fault."""

    def __init__(self, layout: Layout, policy: str | None) -> None:
        self.layout, self.policy = layout, policy
        self.back = layout.cross_aisles[-1] - layout.cross_aisles[0] if layout.cross_aisles else 0

    def check_floor(self) -> Iterator[str]:
        if self.policy is None:
            return
        if not self.layout.is_plain_grid:
            yield f"routing {self.policy} means nothing on a floor that is not a plain grid"
        elif self.layout.num_blocks > 1 and self.policy not in ("s-shape", "return"):
            yield f"routing {self.policy} means nothing on more than one block"

    def check(self, route: Route, bins: list[Bin]) -> Iterator[str]:
        if self.policy is None or not bins or any(self.check_floor()):
            return
        walked = list(self._entries(route.path))
        picks = self._picks(bins)
        if self.policy == "s-shape":
            due = self._s_shape(picks)
        elif self.policy == "combined":
            due = self._combined(picks, walked)
        elif self.policy == "return" or len(picks) == 1:
            due = [Entry(x, (0, depths[-1], 0)) for x, depths in picks]
        else:
            due = self._from_both_ends(picks, walked)
            # The round may be joined anywhere along the front.
            first = next((n for n, entry in enumerate(walked) if entry.matches(due[0])), 0)
            walked = walked[first:] + walked[:first]
        # A pick at an aisle's very end is made from the cross-aisle.
        due = [entry for entry in due if not same(min(entry.depths), max(entry.depths))]
        for number in range(max(len(walked), len(due))):
            found, wanted = walked[number : number + 1], due[number : number + 1]
            if not (found and wanted and found[0].matches(wanted[0])):
                yield (
                    f"its path does not follow routing {self.policy}: it takes "
                    f"{_spell(found)}, where the policy takes {_spell(wanted)}"
                )
                return

    def _picks(self, bins: list[Bin]) -> Picks:
        """The policy starts on the side of the floor that is the shorter walk from the depot."""
        xs = [aisle.x for aisle in self.layout.aisles]
        links = [(x, d) for x, d in zip(xs, self.layout.links(), strict=True) if d is not None]
        to_left, to_right = (min(d + abs(x - side) for x, d in links) for side in (xs[0], xs[-1]))
        depths: dict[float, list[float]] = {}
        for place in bins:
            depths.setdefault(xs[place.aisle], []).append(abs(place.y - self.layout.depot_y))
        from_right = to_right < to_left * (1 - 1e-9)
        return [(x, sorted(depths[x])) for x in sorted(depths, reverse=from_right)]

    def _entries(self, path: Sequence[Point]) -> Iterator[Entry]:
        """The path's walks within the racks, each until it leaves its aisle."""
        low, high = self.layout.cross_aisles[0], self.layout.cross_aisles[-1]
        depths: list[float] = []
        for (x, y), (next_x, next_y) in pairwise(path):
            start, end = (abs(min(max(v, low), high) - self.layout.depot_y) for v in (y, next_y))
            if same(start, end):
                if depths and not same(x, next_x):
                    yield Entry(x, tuple(depths))
                    depths = []
                continue
            goes_on = len(depths) > 1 and (depths[-2] < start) == (start < end)
            depths = [*depths[:-1], end] if goes_on else [*(depths or [start]), end]
        if depths:
            yield Entry(path[-1][0], tuple(depths))

    def _s_shape(self, picks: Picks) -> list[Entry]:
        up, down = (0, self.back), (self.back, 0)
        due = [Entry(x, down if number % 2 else up) for number, (x, _) in enumerate(picks)]
        if len(picks) % 2:
            x, depths = picks[-1]
            due[-1] = Entry(x, (0, depths[-1], 0))
        return due

    def _from_both_ends(self, picks: Picks, walked: list[Entry]) -> list[Entry]:
        outward: list[Entry] = []
        homeward: list[Entry] = []
        for x, depths in picks[1:-1]:
            near, far = self._unwalked_part(x, depths, walked)
            outward.append(Entry(x, (self.back, far, self.back)))
            homeward.insert(0, Entry(x, (0, near, 0)))
        up, down = Entry(picks[0][0], (0, self.back)), Entry(picks[-1][0], (self.back, 0))
        return [up, *outward, down, *homeward]

    def _unwalked_part(
        self, x: float, depths: list[float], walked: list[Entry]
    ) -> tuple[float, float]:
        """The gap at the middle, or the largest. Of equal ones, the walk may leave out any."""
        gaps = list(pairwise([0, *depths, self.back]))
        if self.policy == "midpoint":
            return next(gap for gap in gaps if gap[1] > self.back * (0.5 + 1e-9))
        widest = max(far - near for near, far in gaps)
        largest = [(near, far) for near, far in gaps if at_most(widest, far - near)]
        from_front = [e.depths[1] for e in walked if same(e.x, x) and same(e.depths[0], 0)]
        reach = max(from_front, default=0)
        return next((gap for gap in largest if same(gap[0], reach)), largest[0])

    def _combined(self, picks: Picks, walked: list[Entry]) -> list[Entry]:
        """The shortest choice between walking through and turning back; on a tie, the walk's."""
        # For each aisle, the least that is left to walk from its front end and from its back end.
        to_go = [{0: 0.0, self.back: float("inf")}]
        for x, depths in reversed(picks):
            to_go.insert(0, {})
            for side in (0, self.back):
                ways = self._ways(x, depths, side)
                to_go[0][side] = min(_length(way) + to_go[1][way.depths[-1]] for way in ways)
        due, side = [], 0.0
        for number, (x, depths) in enumerate(picks):
            least, ahead = to_go[number][side], to_go[number + 1]
            ways = self._ways(x, depths, side)
            best = [w for w in ways if at_most(_length(w) + ahead[w.depths[-1]], least)]
            due.append(next((w for w in best if any(map(w.matches, walked))), best[0]))
            side = due[-1].depths[-1]
        return due

    def _ways(self, x: float, depths: list[float], side: float) -> tuple[Entry, Entry]:
        """Turning back after the farthest pick from this side, and walking through."""
        farthest = depths[0] if side else depths[-1]
        return Entry(x, (side, farthest, side)), Entry(x, (side, self.back - side))


def _length(entry: Entry) -> float:
    return sum(abs(end - start) for start, end in pairwise(entry.depths))


def _spell(entries: list[Entry]) -> str:
    if not entries:
        return "no further aisle"
    x, depths = entries[0]
    return f"the aisle at x = {spell(x)} by depths {', '.join(map(spell, depths))}"
