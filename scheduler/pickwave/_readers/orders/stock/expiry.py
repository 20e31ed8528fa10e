"""Expiry dates in the stock. They keep no goods from being picked, so the notes say that."""

from datetime import date

from pickwave._readers.orders.export import Export
from pickwave._readers.orders.time_columns import read_time_column
from pickwave._readers.orders.vocabulary.header_words import EXPIRY
from pickwave._readers.problems import quote


def remark_on_expiry(export: Export) -> None:
    """Name the earliest expiry date of the rows that may be drawn on.

    Today's date is not asked, so that a file gives the same wave whenever it is read.
    """
    table = export.table
    for column in table.columns.values():
        if not EXPIRY.any_in(export.header_words(column)):
            continue
        times = read_time_column(column.cells, export.settings.dates)
        days = {text: at.toordinal() for text, at in times.moments.items() if isinstance(at, date)}
        if not days:
            continue
        text = f"expired goods are not left out by {quote(column.name)}"
        if not times.in_doubt():
            earliest = min(days, key=days.__getitem__)
            text += f", whose earliest date is {quote(earliest)}"
        table.remark(text)
