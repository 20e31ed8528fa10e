"""How the summary, the report and the pick lists spell a schedule's terms."""

import math
from collections.abc import Sequence
from itertools import groupby

from pickwave_common.shift.pickers import Picker


def picker_name(pickers: int | tuple[Picker, ...] | None, number: int | None) -> str:
    """The name of the picker with this number, from 1; the number itself if they have none."""
    if number is None:
        return ""
    if isinstance(pickers, tuple) and 1 <= number <= len(pickers):
        return pickers[number - 1].name
    return str(number)


def span(seconds: float) -> str:
    """A length of time in its two largest units. It is rounded up, so that late is never 0 s."""
    minutes, seconds = divmod(math.ceil(round(seconds, 6)), 60)
    hours, minutes = divmod(minutes, 60)
    if hours:
        return f"{hours:,} h {minutes} min"
    return f"{minutes} min {seconds} s" if minutes else f"{seconds} s"


def id_ranges(ids: Sequence[int]) -> str:
    """Rising trolley ids as 1-3, 7; or "none"."""
    runs = groupby(enumerate(ids), key=lambda numbered: numbered[1] - numbered[0])
    texts = []
    for _, run in runs:
        first, *rest = (id for _, id in run)
        texts.append(f"{first}-{rest[-1]}" if rest else str(first))
    return ", ".join(texts) or "none"
