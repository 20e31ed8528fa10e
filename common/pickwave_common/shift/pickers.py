"""The people who walk the tours, and when they work."""

from msgspec import Struct

MAX_PICKERS = 10_000

Window = tuple[float, float]
"""A time of unbroken work, in seconds from the start. A tour lies wholly within one."""


class Picker(Struct, frozen=True):
    """A picker's name and working hours.

    `hours` holds the start and end of each spell of work, in their order, so a break is the gap
    between two. Times are ISO 8601 text: all times of day, or all with a date.
    """

    name: str
    hours: tuple[tuple[str, str], ...]
