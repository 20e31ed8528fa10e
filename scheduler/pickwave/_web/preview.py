"""How an upload is read, told before anything is planned. This runs in the reader pool."""

from contextlib import suppress
from itertools import islice
from pathlib import Path

from msgspec import Struct

from pickwave._readers.tables import delimited
from pickwave._readers.tables.sheet import Sheet
from pickwave._readers.tables.table import open_source
from pickwave._web.reading import read_json, read_upload, within
from pickwave._web.refusals import Outline, Refusal
from pickwave._web.uploads import Upload
from pickwave_common.errors import InputError
from pickwave_common.reading import TableReading
from pickwave_common.wave import Unplanned

MAX_UNPLANNED = 200
_TOP_ROWS = 20
_MAX_HEADERS = 500


class Preview(Struct, frozen=True, kw_only=True):
    """`unplanned` holds the first of the orders left out. `notes` say what `tables` do not."""

    orders: int
    lines: int
    tables: tuple[TableReading, ...]
    notes: list[str]
    num_unplanned: int
    unplanned: tuple[Unplanned, ...]


class _Choices(Struct):
    """The options that decide where a table's header is found."""

    sheet: str | None = None
    encoding: str | None = None


def preview(upload: Upload) -> Preview:
    """Raises `Refusal`, with the tables' outlines so that columns can be chosen from them."""
    try:
        wave = read_upload(upload).submission.wave
    except Refusal as refused:
        refused.body.outlines = _outlines(upload)
        raise
    return Preview(
        orders=len({order.id for order in wave.orders}),
        lines=sum(len(order.lines) for order in wave.orders),
        tables=wave.tables,
        notes=[note for note in wave.notes if not _repeats(note, wave.tables)],
        num_unplanned=len(wave.unplanned),
        unplanned=wave.unplanned[:MAX_UNPLANNED],
    )


def _repeats(note: str, tables: tuple[TableReading, ...]) -> bool:
    """Whether the note only puts a table's roles or its account into words."""
    return any(
        note in table.account()
        or note.startswith((f"{table.file}: read '", f'{table.file}: read "'))
        for table in tables
    )


def _outlines(upload: Upload) -> dict[str, Outline]:
    outlines, choices = {}, _Choices()
    with within(upload):
        with suppress(KeyError, InputError):
            choices = read_json(upload.parts["options"], _Choices)
        for role in upload.parts.keys() & {"orders", "stock"}:
            with suppress(InputError):
                sheets = _sheets(Path(upload.parts[role]), choices.encoding)
                outlines[role] = _outline(sheets, choices.sheet if role == "orders" else None)
    return outlines


def _sheets(path: Path, encoding: str | None) -> list[Sheet]:
    """A workbook's sheets, or a text file as each of its likely separators parts it."""
    source = open_source(path, encoding)
    if not source.workbook:
        return list(delimited.readings(source.text, source.path))
    from pickwave._readers.tables import workbook

    return workbook.sheets(source.workbook, source.path, None)


def _outline(sheets: list[Sheet], chosen: str | None) -> Outline:
    """Of the top rows, the first with the most filled cells is taken for the header."""
    rows = [
        [text for cell in cells if (text := str(cell).strip())]
        for sheet in [sheet for sheet in sheets if sheet.name == chosen] or sheets
        for _, cells in islice(sheet.rows(), _TOP_ROWS)
    ]
    headers = max(rows, key=len, default=[])
    return Outline(headers[:_MAX_HEADERS], [sheet.name for sheet in sheets if sheet.name])
