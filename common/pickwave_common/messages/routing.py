"""The job that turns a trolley's picks into a walk."""

from typing import ClassVar

from msgspec import Struct, field

from pickwave_common.floor.grid import Layout, Point, Spot
from pickwave_common.messages.base import Job, Result
from pickwave_common.options import Policy, Router

Takes = tuple[tuple[int, float], ...]
"""Pairs of an index into `RouteJob.bins` and the quantity that is taken there."""


class BinStock(Struct, frozen=True, gc=False, array_like=True):
    """One product in one bin, and how much of it the job may take; None means enough."""

    spot: Spot
    quantity: float | None = None


class Need(Struct, frozen=True, gc=False, array_like=True):
    """So much of a product, from any of these `RouteJob.bins`. `start` is one way to get it."""

    quantity: float
    bins: tuple[int, ...]
    start: Takes


class PickList(Struct, frozen=True, gc=False, array_like=True):
    """What one trolley collects: at `spots` in any case, and `needs` where it likes.

    Batching may know a good walk: the route is never longer than that of `spots` in their order.
    With needs, `order` gives that walk, by the spots of their `start` too.
    """

    spots: tuple[Spot, ...]
    needs: tuple[Need, ...] = ()
    order: tuple[Spot, ...] = ()


class RouteJob(Job, tag="route", kw_only=True):
    """Route one trolley, a few that compete for the same `bins`, or many that need no SCIP.

    With `keep_order`, each list's spots are walked just as they are given.
    """

    queue: ClassVar[str] = "routing"

    layout: Layout
    reversal: bool = True
    policy: Policy | None = None
    router: Router = "scip"
    keep_order: bool = False
    lists: tuple[PickList, ...]
    bins: tuple[BinStock, ...] = field(default=(), name="shelves")


class Walk(Struct, frozen=True, gc=False, array_like=True):
    """A trolley's path, its stops in walking order, and what it takes for each need.

    `path` and `points` are as in `Route`.
    """

    distance: float
    path: tuple[Point, ...]
    stops: tuple[Spot, ...]
    takes: tuple[Takes, ...] = ()
    points: tuple[str, ...] = ()


class RouteResult(Result, tag="route", kw_only=True):
    """A walk for each list. `proven` says that their total length is least.

    `exact` says of each list whether its walk is known to be shortest even without SCIP.
    """

    walks: tuple[Walk, ...]
    proven: bool = False
    exact: tuple[bool, ...] = ()
