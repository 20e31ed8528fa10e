"""The job that turns a trolley's picks into a walk."""

from typing import ClassVar

from msgspec import Struct

from pickwave_common.floor.grid import Layout, Point, Spot
from pickwave_common.messages.base import Job, Result
from pickwave_common.options import Router

Takes = tuple[tuple[int, float], ...]
"""How much is taken from which of a job's shelves."""


class Shelf(Struct, frozen=True, gc=False, array_like=True):
    """One product in one bin, and how much of it the job may take; None means enough."""

    spot: Spot
    quantity: float | None = None


class Need(Struct, frozen=True, gc=False, array_like=True):
    """So much of one product, from any of these `RouteJob.shelves`. `start` is one way."""

    quantity: float
    shelves: tuple[int, ...]
    start: Takes


class PickList(Struct, frozen=True, gc=False, array_like=True):
    """What one trolley collects: at `spots` in any case, and `needs` where it likes."""

    spots: tuple[Spot, ...]
    needs: tuple[Need, ...] = ()


class RouteJob(Job, tag="route", kw_only=True):
    """Route one trolley, or a few that compete for the same `shelves`."""

    queue: ClassVar[str] = "routing"

    layout: Layout
    reversal: bool = True
    router: Router = "scip"
    lists: tuple[PickList, ...]
    shelves: tuple[Shelf, ...] = ()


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
    """A walk for each list. `proven` says that their total length is least."""

    walks: tuple[Walk, ...]
    proven: bool = False
