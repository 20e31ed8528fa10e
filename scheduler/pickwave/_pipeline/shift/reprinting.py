"""Numbering a new plan's trolleys after an earlier plan's, and telling which lists to print."""

from collections.abc import Iterable

from msgspec import structs

from pickwave._pipeline.shift.started import keys_on
from pickwave_common.plan import Route

_SAME_START_SECONDS = 60
"""A list shows its start to the minute."""


def renumber(
    routes: Iterable[Route], printed: list[Route], last_id: int, in_release_order: bool
) -> tuple[list[Route], list[int]]:
    """The routes with their ids, and the ids of those whose list is new or altered.

    A trolley with the same orders as a `printed` one keeps its id. The others get ids above
    `last_id`, so that no old list passes for theirs. With `in_release_order`, ids must also rise.
    """
    printed_with = {keys_on(route): route for route in printed}
    numbered: list[Route] = []
    reprint = []
    for route in routes:
        old = printed_with.get(keys_on(route))
        if old and in_release_order and numbered and old.id < numbered[-1].id:
            old = None
        if old is None:
            last_id += 1
        numbered.append(structs.replace(route, id=old.id if old else last_id))
        if old is None or not _reads_the_same(route, old):
            reprint.append(numbered[-1].id)
    return numbered, sorted(reprint)


def _reads_the_same(new: Route, old: Route) -> bool:
    same_walk = (new.picks, new.path) == (old.picks, old.path)
    if new.start is None or old.start is None:
        return same_walk and new.start == old.start
    same_start = abs(new.start - old.start) < _SAME_START_SECONDS
    return same_walk and same_start and new.picker == old.picker
