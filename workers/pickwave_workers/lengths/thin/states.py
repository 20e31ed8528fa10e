"""The states of the dynamic programme, and what each way to walk a corridor does to them."""

from collections.abc import Iterator
from typing import NamedTuple

from pickwave_workers.lengths.grid.slots import BACK, BOTH_ENDS, FRONT, ONCE, SKIP, TWICE

UNTOUCHED = 0

JUNCTION_SKIPPED, JUNCTION_PASSED, STARTS_HERE, FINISHES_HERE, BOTH_HERE = range(5)

# For each way, the others that never cost more, wherever the picks are.
JUNCTION_DOMINANCE: dict[int, tuple[int, ...]] = {JUNCTION_SKIPPED: (JUNCTION_PASSED,)}
CORRIDOR_DOMINANCE: dict[int, tuple[int, ...]] = {
    SKIP: (FRONT, BACK, BOTH_ENDS),
    TWICE: (FRONT, BACK, BOTH_ENDS),
    FRONT: (BOTH_ENDS,),
    BACK: (BOTH_ENDS,),
}


class TourState(NamedTuple):
    """What the rest of the floor must know of a partial tour.

    For each junction on the frontier: the connected piece of the tour that it lies on, from 1, and
    whether an odd number of walks end at it. A `closed` tour is complete, and can take no more.
    """

    pieces: tuple[int, ...] = ()
    odd: tuple[bool, ...] = ()
    has_start: bool = False
    has_finish: bool = False
    closed: bool = False


def with_junctions(state: TourState, count: int) -> TourState:
    """So many junctions enter the frontier, at its end."""
    return state._replace(
        pieces=state.pieces + (UNTOUCHED,) * count, odd=state.odd + (False,) * count
    )


def corridor_ways(state: TourState, front: int, back: int) -> Iterator[tuple[int, TourState]]:
    """Each way to work a corridor between these places of the frontier, and where it leads."""
    yield SKIP, state
    if state.closed:
        return
    from_front, from_back = _touched(state, front), _touched(state, back)
    from_both = _touched(from_front, back)
    joined = _joined(from_both, front, back)
    yield ONCE, _flipped(_flipped(joined, front), back)
    yield TWICE, joined
    yield FRONT, from_front
    yield BACK, from_back
    yield BOTH_ENDS, from_both


def junction_ways(
    state: TourState, place: int, may_start: bool, may_finish: bool
) -> Iterator[tuple[int, TourState]]:
    """A junction is skipped or passed, and may be where the tour starts, finishes, or both."""
    yield JUNCTION_SKIPPED, state
    if state.closed:
        return
    passed = _touched(state, place)
    yield JUNCTION_PASSED, passed
    can_start, can_finish = may_start and not state.has_start, may_finish and not state.has_finish
    if can_start:
        yield STARTS_HERE, _flipped(passed, place)._replace(has_start=True)
    if can_finish:
        yield FINISHES_HERE, _flipped(passed, place)._replace(has_finish=True)
    if can_start and can_finish:
        yield BOTH_HERE, passed._replace(has_start=True, has_finish=True)


def without_junction(state: TourState, place: int) -> TourState | None:
    """A junction leaves the frontier; None if no tour can come of that."""
    piece, pieces = state.pieces[place], state.pieces[:place] + state.pieces[place + 1 :]
    if state.odd[place]:
        return None
    is_cut_off = piece != UNTOUCHED and piece not in pieces
    if is_cut_off and (any(pieces) or not (state.has_start and state.has_finish)):
        return None
    odd = state.odd[:place] + state.odd[place + 1 :]
    return state._replace(pieces=pieces, odd=odd, closed=state.closed or is_cut_off)


def renumbered(state: TourState) -> TourState:
    """With its pieces numbered in order, so that equal states are equal."""
    numbers = {UNTOUCHED: UNTOUCHED}
    pieces = tuple([numbers.setdefault(piece, len(numbers)) for piece in state.pieces])
    return TourState(pieces, *state[1:])


def _touched(state: TourState, place: int) -> TourState:
    if state.pieces[place] != UNTOUCHED:
        return state
    pieces = list(state.pieces)
    pieces[place] = max(pieces) + 1
    return TourState(tuple(pieces), *state[1:])


def _joined(state: TourState, one: int, other: int) -> TourState:
    kept, merged = state.pieces[one], state.pieces[other]
    return TourState(
        tuple([kept if piece == merged else piece for piece in state.pieces]), *state[1:]
    )


def _flipped(state: TourState, place: int) -> TourState:
    odd = list(state.odd)
    odd[place] = not odd[place]
    return TourState(state.pieces, tuple(odd), *state[2:])
