"""Changing the pickers' sequences: a tour moves to another place, or two change places."""

from pickwave_workers.batching.search.scheduling.parameters import SCHEDULING
from pickwave_workers.batching.search.scheduling.timetable import NO_PICKER, Timetable
from pickwave_workers.batching.search.scheduling.timing import head_of
from pickwave_workers.jit import inline
from pickwave_workers.splitmix import below, random_bits

_PARTNER_DRAWS = SCHEDULING.partner_draws


@inline
def link_after(timetable: Timetable, index: int, previous: int) -> None:
    """Put a tour that is in no sequence behind another, or behind a picker's head."""
    tour, before = timetable.tours[index], timetable.tours[previous]
    tour.picker, tour.previous, tour.next = before.picker, previous, before.next
    timetable.tours[before.next].previous = index
    before.next = index


@inline
def unlink(timetable: Timetable, index: int) -> None:
    tour = timetable.tours[index]
    timetable.tours[tour.previous].next = tour.next
    timetable.tours[tour.next].previous = tour.previous
    tour.picker = NO_PICKER


@inline
def _move_behind(timetable: Timetable, index: int, previous: int) -> None:
    if index != previous:
        unlink(timetable, index)
        link_after(timetable, index, previous)


@inline
def _swap(timetable: Timetable, one: int, other: int) -> None:
    if timetable.tours[one].previous == other:
        one, other = other, one
    before_one = timetable.tours[one].previous
    _move_behind(timetable, one, other)
    _move_behind(timetable, other, before_one)


@inline
def random_tour(timetable: Timetable, bits: int) -> int:
    """The tour of a random order."""
    return timetable.orders[below(bits, len(timetable.orders))].tour


@inline
def _partner_in_time(timetable: Timetable, index: int) -> int:
    """A random tour; if one is soon found, such that each would be on time in the other's place."""
    tour, partner = timetable.tours[index], index
    for _ in range(_PARTNER_DRAWS):
        partner = random_tour(timetable, random_bits(timetable.seed))
        other = timetable.tours[partner]
        if partner != index and other.end <= tour.deadline and tour.end <= other.deadline:
            break
    return partner


@inline
def resequence(timetable: Timetable, index: int) -> int:
    """Give the tour a random other place, and return the picker whose place that is."""
    change, bits = timetable.resequencing[0], random_bits(timetable.seed)
    # Of sixteen changes, nine are swaps, as pickers are mostly busy; two reach an idle picker.
    kind = (bits >> 20) & 15
    if kind < 2:
        head = head_of(timetable, below(bits, len(timetable.pickers)))
        partner = head if kind else timetable.tours[head].previous
    elif (bits >> 24) & 3:
        partner = _partner_in_time(timetable, index)
    else:
        partner = random_tour(timetable, bits)

    change.tour, change.partner, change.is_swap = index, partner, kind >= 7
    change.followed, change.is_made = timetable.tours[index].previous, True
    picker = timetable.tours[partner].picker
    if change.is_swap:
        _swap(timetable, index, partner)
    else:
        _move_behind(timetable, index, partner)
    return picker


@inline
def undo_resequencing(timetable: Timetable) -> None:
    change = timetable.resequencing[0]
    if change.is_made and change.is_swap:
        _swap(timetable, change.tour, change.partner)
    elif change.is_made:
        _move_behind(timetable, change.tour, change.followed)
    change.is_made = False
