"""From priority and due columns to each order's rank, where 0 is the most urgent."""

import math
from collections.abc import Mapping

from pickwave._readers.problems import quote
from pickwave._readers.settings import Settings
from pickwave._readers.tables.table import Column, Table
from pickwave._readers.tables.times import read_due

Urgency = dict[str, float]
"""For each text of a column, a number that is lower the more urgent it is."""

_WORDS: Urgency = {
    word: level
    for level, words in enumerate(
        ("very urgent,critical", "urgent,rush,express", "high", "normal,medium,standard,", "low")
    )
    for word in words.split(",")
} | {"not urgent": 4}
_MANY_LEVELS = 10


def read_ranks(table: Table, orders: list[str], settings: Settings) -> dict[str, int]:
    """Priority counts first, then the due time. An order is as urgent as its most urgent line."""
    keys = []
    for role, read in (("priority", _read_priorities), ("due", _read_dues)):
        if (column := table.column(role)) and any(column.cells):
            keys.append(_by_order(orders, column, read(table, column, orders, settings)))
    if settings.urgent and "priority" not in table.chosen:
        _lacks(table, "--urgent", "priority")
    if settings.due_window and "due" not in table.chosen:
        _lacks(table, "--due-window", "due")
    if not keys:
        return {}
    ranks = _ranks({order: tuple(key[order] for key in keys) for order in keys[0]})
    levels = max(ranks.values()) + 1
    if levels > _MANY_LEVELS:
        role = "due" if "due" in table.chosen else "priority"
        window = "round them with --due-window MINUTES, or " * (role == "due")
        table.remark(
            f"{levels:,} levels of urgency leave little freedom to shorten the walk; "
            f"{window}ignore them with --column {role}="
        )
    return ranks


def _lacks(table: Table, flag: str, role: str) -> None:
    cause = f"{flag} needs a {role} column; name it with --column {role}=NAME"
    table.problems.add(table.file, table.header.line, cause)


def _by_order(orders: list[str], column: Column, urgency: Urgency) -> dict[str, float]:
    """A blank cell counts only if all the order's cells are blank."""
    least: dict[str, float] = {}
    for order, text in zip(orders, column.cells, strict=True):
        if text in urgency and text:
            least[order] = min(least.get(order, math.inf), urgency[text])
    return {order: least.get(order, urgency.get("", math.inf)) for order in orders}


def _ranks(keys: Mapping[str, float | tuple[float, ...]]) -> dict[str, int]:
    ranks = {key: rank for rank, key in enumerate(sorted(set(keys.values())))}
    return {name: ranks[key] for name, key in keys.items()}


def _blame(table: Table, column: Column, orders: list[str], faults: dict[str, str]) -> None:
    for row, text in enumerate(column.cells if faults else ()):
        if text in faults:
            table.fault(row, f"{column.name} {quote(text)} {faults[text]}", orders[row])


def _read_priorities(table: Table, column: Column, orders: list[str], given: Settings) -> Urgency:
    texts = [text for text in dict.fromkeys(column.cells) if text]
    urgent = (given.urgent or "").strip().lower()
    numbers = zip(column.cells, table.numbers(column, given.decimal)[0], strict=True)
    known = {text: value for text, value in numbers if value is not None}

    if urgent and not (urgent in ("low", "high") and known):
        listed = [word.strip() for word in urgent.split(",")]
        urgency: Urgency = {t: listed.index(t.lower()) for t in texts if t.lower() in listed}
        fault, reading = "is not listed in --urgent", f"in the order {', '.join(listed)}"
    elif urgent:
        urgency = {text: value if urgent == "low" else -value for text, value in known.items()}
        fault, reading = "is not a number", f"with {urgent} numbers first"
    elif all(text.lower() in _WORDS for text in texts):
        urgency = {text: _WORDS[text.lower()] for text in (*texts, "")}
        fault, reading = "", f"in the order {', '.join(sorted(texts, key=urgency.__getitem__))}"
    else:
        with_one = {order for order, text in zip(orders, column.cells, strict=True) if text}
        if len(texts) > 1 or with_one != set(orders):
            table.fault(column.cells.index(texts[0]), _ask_direction(column, texts, bool(known)))
        return {}
    _blame(table, column, orders, {text: fault for text in texts if text not in urgency})
    table.remark(f"priorities go {reading[:200]}")
    return urgency


def _ask_direction(column: Column, texts: list[str], numeric: bool) -> str:
    advice = (
        "say whether low or high numbers come first with --urgent low or --urgent high"
        if numeric
        else "list them from most to least urgent with --urgent FIRST,SECOND,..."
    )
    return (
        f"the file does not tell how urgent {column.name} {', '.join(map(quote, texts[:8]))} is; "
        f"{advice}, or ignore the column with --column priority="
    )


def _read_dues(table: Table, column: Column, orders: list[str], given: Settings) -> Urgency:
    texts = [text for text in dict.fromkeys(column.cells) if text]
    ways = [given.dates] if given.dates else ["day-first", "month-first"]
    readings = {way: _due_minutes(texts, way, given.due_window) for way in ways}
    way = max(ways, key=lambda way: len(readings[way][0]))
    minutes, faults = readings[way]
    other = readings[ways[ways.index(way) - 1]][0]
    doubtful = next((text for text in minutes if other.get(text) != minutes[text]), None)
    if doubtful and len(other) == len(minutes) and _ranks(other) != _ranks(minutes):
        table.fault(
            column.cells.index(doubtful),
            f"{column.name} {quote(doubtful)} may have the day or the month first; "
            "say which with --dates day-first or --dates month-first",
        )
    elif doubtful and len(other) < len(minutes):
        table.remark(f"due dates are {way}, as {quote(next(t for t in minutes if t not in other))}")
    _blame(table, column, orders, faults)
    return minutes


def _due_minutes(
    texts: list[str], way: str, window: float | None
) -> tuple[Urgency, dict[str, str]]:
    """Due times rounded down to the window, and what is wrong with the other texts."""
    dues = {text: due for text in texts if (due := read_due(text, way == "day-first"))}
    if not dues:
        # Minutes from now, say. Longer numbers and 20.12 are dates whose order cannot be told.
        numbers = {text: float(text) for text in texts if text.isdecimal() and len(text) <= 5}
        minutes = {text: n // window if window else n for text, n in numbers.items()}
        return minutes, {text: "is not a date or time" for text in texts if text not in minutes}
    first = next(iter(dues.values()))
    minutes, faults = {}, {}
    for text in texts:
        if text not in dues:
            faults[text] = f"is not a date ({way}) or time"
        elif dues[text].kind != first.kind:
            faults[text] = f"is {dues[text].kind}, but the first is {first.kind}"
        else:
            on_first_clock = dues[text].minutes - dues[text].offset + first.offset
            minutes[text] = on_first_clock // window if window else on_first_clock
    return minutes, faults
