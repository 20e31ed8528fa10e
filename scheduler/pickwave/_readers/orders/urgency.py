"""The terms on which each order is picked: its priority, due and release times, and batch."""

import math
import re
from collections.abc import Mapping
from typing import Any

from pickwave._readers.answers import answer
from pickwave._readers.orders.priorities import Urgency, blame_cells, read_priorities
from pickwave._readers.orders.time_columns import (
    MINUTES_A_DAY,
    TimeColumn,
    either_side_of_midnight,
    is_whole_day,
    on_one_clock,
    read_time_column,
)
from pickwave._readers.problems import place, quote
from pickwave._readers.settings import Settings
from pickwave._readers.tables.table import Column, Table

_MANY_LEVELS = 10
_DAY_NUMBER = re.compile(r"\d{5}[.,]\d+")
_DATE_DOUBT = "may have the day or the month first"
_DATE_ADVICE = "say which with --dates day-first or --dates month-first"

_MAX_DIGITS = 5
"""A due column may hold plain numbers, such as minutes from now. Longer ones would be dates."""


class OrderTerms:
    """What a table says of its orders besides their lines. `orders` holds each row's order id.

    An order is as urgent as its most urgent line, and is released with its last line. What matters
    only to a schedule does not stop the reading: it is kept as the `question`.
    """

    def __init__(self, table: Table, orders: list[str], settings: Settings) -> None:
        self._table, self._orders, self._settings = table, orders, settings
        self._fields: dict[str, Mapping[str, Any]] = {}
        self.question = ""
        self.unasked_due_column = ""
        urgencies = []
        if column := self._filled("priority"):
            urgency = self._by_order(column, read_priorities(table, column, orders, settings))
            self._fields["priority"] = _dense_ranks(urgency)
            urgencies.append(urgency)
        if column := self._filled("due"):
            urgencies.append(self._by_order(column, self._read_dues(column)))
            if "due" not in settings.columns and not settings.due_window:
                self.unasked_due_column = column.name
        if column := self._release_column():
            self._read_releases(column)
        if column := self._filled("batch"):
            self._read_batches(column)
        self._require_column("--urgent", settings.urgent, "priority")
        self._require_column("--due-window", settings.due_window, "due")
        if urgencies:
            self._rank(urgencies)

    def of(self, order: str) -> dict[str, Any]:
        """The order's terms, as keywords of `Order`."""
        return {name: values[order] for name, values in self._fields.items() if order in values}

    def _filled(self, role: str) -> Column | None:
        column = self._table.column(role)
        return column if column and any(column.cells) else None

    def _release_column(self) -> Column | None:
        """A vague header may stand over a flag or a product's launch date, so it needs times."""
        header = self._table.header
        if len(header.clear.get("release") or header.vague.get("release", ())) > 1:
            where = place(self._table.file, header.line)
            advice = "choose one with --column release=NAME"
            self.question = f"{where}: several columns could hold the release times; {advice}"
            return None
        column = self._table.column("release", lambda vague: any(":" in c for c in vague.cells))
        return column if column and any(column.cells) else None

    def _require_column(self, flag: str, value: object, role: str) -> None:
        table = self._table
        if value and role not in table.chosen:
            cause = f"{flag} needs a {role} column; name it with --column {role}=NAME"
            table.problems.add(table.file, table.header.line, cause)

    def _rank(self, urgencies: list[dict[str, float]]) -> None:
        """Priority counts first, then the due time."""
        keys = {order: tuple(urgency[order] for urgency in urgencies) for order in urgencies[0]}
        self._fields["rank"] = ranks = _dense_ranks(keys)
        levels = max(ranks.values()) + 1
        if levels > _MANY_LEVELS:
            role = "due" if "due" in self._table.chosen else "priority"
            window = "round them with --due-window MINUTES, or " if role == "due" else ""
            self._table.remark(
                f"without --pickers, {levels:,} levels of urgency leave little freedom to shorten "
                f"the walk; {window}ignore them with --column {role}="
            )

    def _by_order(self, column: Column, urgency: Urgency) -> dict[str, float]:
        """A blank cell counts only if all the order's cells are blank."""
        least = {order: urgency[text] for order, text in self._least(column, urgency).items()}
        return {order: least.get(order, urgency.get("", math.inf)) for order in self._orders}

    def _least(self, column: Column, values: Mapping[str, float]) -> dict[str, str]:
        """For each order, that text among its cells which has the least value."""
        least: dict[str, str] = {}
        for order, text in zip(self._orders, column.cells, strict=True):
            if text and text in values and values[text] < values[least.setdefault(order, text)]:
                least[order] = text
        return least

    def _read_dues(self, column: Column) -> Urgency:
        table, settings = self._table, self._settings
        times = read_time_column(column.cells, settings.dates)
        if not times.moments:
            return self._read_due_numbers(column)
        blame_cells(table, column, self._orders, times.faults)
        minutes = on_one_clock(times.moments, settings.day_starts)
        self._settle_dates(column, times, minutes)
        if settings.day_starts is None:
            self._ask_about_midnight(column, times)
        deadlines = {
            text: minutes[text] + (MINUTES_A_DAY if is_whole_day(moment) else 0)
            for text, moment in times.moments.items()
        }
        self._keep_times("due", times, self._least(column, deadlines))
        return self._in_windows(minutes)

    def _settle_dates(self, column: Column, times: TimeColumn, minutes: Urgency) -> None:
        """Ask about day and month at once if the ranks depend on it, or else with a schedule."""
        if text := times.in_doubt():
            other_minutes = on_one_clock(times.other_way, self._settings.day_starts)
            one, other = (_dense_ranks(self._in_windows(m)) for m in (minutes, other_minutes))
            if one != other:
                ways = [answer(f"read the {p} first", dates=f"{p}-first") for p in ("day", "month")]
                question = f"{column.name} {quote(text)} {_DATE_DOUBT}"
                self._table.ask(column, question, ways, column.cells.index(text))
            self._ask_later(column, text, f"{_DATE_DOUBT}; {_DATE_ADVICE}")
        elif telling := next((t for t in times.moments if t not in times.other_way), None):
            self._table.remark(f"due dates are {times.way}, as {quote(telling)}")

    def _ask_about_midnight(self, column: Column, times: TimeColumn) -> None:
        if texts := either_side_of_midnight(times.moments):
            early, late = map(quote, texts)
            evening = "23:59" if texts[1].startswith("24:") else f"{times.moments[texts[1]]:%H:%M}"
            answers = [
                answer(f"put {early} after midnight", day_starts=evening),
                answer("keep all times on one day", day_starts="00:00"),
            ]
            question = f"{column.name} {early} has no date: is it before {late}, or after midnight?"
            self._table.ask(column, question, answers, column.cells.index(texts[0]))

    def _read_due_numbers(self, column: Column) -> Urgency:
        texts = [text for text in dict.fromkeys(column.cells) if text]
        numbers = {t: float(t) for t in texts if t.isdecimal() and len(t) <= _MAX_DIGITS}
        fault = "is not a date or time"
        if _DAY_NUMBER.fullmatch(texts[0]):
            fault += "; if it is a spreadsheet's day number, format the cells as dates"
        faults = {text: fault for text in texts if text not in numbers}
        blame_cells(self._table, column, self._orders, faults)
        self._ask_later(column, texts[0], "is not a date or time, which a deadline must be")
        return self._in_windows(numbers)

    def _in_windows(self, minutes: Urgency) -> Urgency:
        window = self._settings.due_window
        return {text: value // window for text, value in minutes.items()} if window else minutes

    def _read_releases(self, column: Column) -> None:
        times = read_time_column(column.cells, self._settings.dates)
        for text, fault in times.faults.items():
            self._ask_later(column, text, f"{fault}; to ignore the column, add --column release=")
        if doubtful := times.in_doubt():
            self._ask_later(column, doubtful, f"{_DATE_DOUBT}; {_DATE_ADVICE}")
        minutes = on_one_clock(times.moments, self._settings.day_starts)
        latest = self._least(column, {text: -value for text, value in minutes.items()})
        self._keep_times("release", times, latest)

    def _keep_times(self, field: str, times: TimeColumn, texts: dict[str, str]) -> None:
        iso = {text: moment.isoformat() for text, moment in times.moments.items()}
        self._fields[field] = {order: iso[text] for order, text in texts.items()}

    def _read_batches(self, column: Column) -> None:
        """The batch may stand on any or all of an order's lines."""
        batches: dict[str, str] = {}
        for row, (order, text) in enumerate(zip(self._orders, column.cells, strict=True)):
            if text and batches.setdefault(order, text) != text:
                cause = (
                    f"order {quote(order)} is in {column.name} {quote(text)} here and "
                    f"{quote(batches[order])} above, but an order rides on one trolley"
                )
                self._table.fault(row, cause, order)
        self._fields["batch"] = batches

    def _ask_later(self, column: Column, text: str, cause: str) -> None:
        if not self.question:
            where = self._table.place(column.cells.index(text))
            self.question = f"{where}: {column.name} {quote(text)} {cause}"


def _dense_ranks(keys: Mapping[str, Any]) -> dict[str, int]:
    """0 for the least key, 1 for the next, and so on."""
    ranks = {key: rank for rank, key in enumerate(sorted(set(keys.values())))}
    return {name: ranks[key] for name, key in keys.items()}
