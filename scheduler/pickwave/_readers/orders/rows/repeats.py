"""Rows that may state one line twice, after a join or as two revisions of an order."""

from collections.abc import Hashable, Iterable

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_values import numbers_in, sample
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary.header_roles import OTHER, UNKNOWN
from pickwave._readers.problems import quote
from pickwave._readers.tables.table import Column


def ask_about_repeats(export: Export, order: Column, skus: list[str]) -> None:
    """Lines of one order and product add up, unless a column says that they are the same line."""
    for column in export.columns(UNKNOWN, OTHER):
        if column.position in export.settled:
            continue
        words = export.header_words(column)
        subject = hw.IDENTIFIER.without(hw.OF_AN_ORDER.without(words))
        if hw.REVISION.covers(subject):
            _ask_about_revisions(export, column, order, skus)
        elif hw.LINE_NUMBER.any_in(words) and not hw.LINE_NUMBER.without(subject):
            _ask_about_copies(export, column, order, skus)


def _ask_about_revisions(export: Export, column: Column, order: Column, skus: list[str]) -> None:
    first_revisions: dict[tuple[str, str], str] = {}
    for row, (code, sku, revision) in enumerate(zip(order.cells, skus, column.cells, strict=True)):
        if first_revisions.setdefault((code, sku), revision) != revision:
            text = (
                f"order {quote(code)} lists {quote(sku)} under more than one {quote(column.name)}; "
                "if the later replaces the earlier, export only the later"
            )
            _ask(export, column, text, row)
            return


def _ask_about_copies(export: Export, column: Column, order: Column, skus: list[str]) -> None:
    """A line that is spread over bins or lots keeps its number, so all that is read must agree."""
    if _first_repeat(zip(order.cells, skus, column.cells, strict=True)) is None:
        return
    if not numbers_in(sample(column)):
        return
    table = export.table
    heeded = [
        loaded.cells
        for loaded in table.columns.values()
        if loaded.position in export.roles or loaded.name in table.chosen.values()
    ]
    rows = zip(*heeded, strict=True)
    row = _first_repeat(cells if column.cells[at] else at for at, cells in enumerate(rows))
    if row is not None:
        text = (
            f"order {quote(order.cells[row])} has {quote(column.name)} {quote(column.cells[row])} "
            "twice, with the same product and quantity; if the export repeats lines, remove the "
            "repeats"
        )
        _ask(export, column, text, row)


def _first_repeat(keys: Iterable[Hashable]) -> int | None:
    seen = set()
    for row, key in enumerate(keys):
        if key in seen:
            return row
        seen.add(key)
    return None


def _ask(export: Export, column: Column, text: str, row: int) -> None:
    add_up = answer("pick both, if they add up", ignore=[export.flag_name(column)])
    export.table.ask(column, text, [add_up], row)
