"""The cells of a floor that is drawn in a spreadsheet, as text."""

from collections import Counter
from itertools import takewhile

from pickwave._readers.problems import quote
from pickwave._readers.tables import delimited
from pickwave._readers.tables.sheet import Sheet
from pickwave._readers.tables.table import TableContent
from pickwave_common.errors import InputError

MAX_CELLS = 100_000
"""The most rows times columns of a map."""

Cell = tuple[int, int]
"""A row and a column, from 0."""


def cell_name(cell: Cell) -> str:
    """The cell as a spreadsheet calls it, such as AB7."""
    row, column = cell
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def is_start(text: str) -> bool:
    return text.strip().upper() in ("START", "START/FINISH")


def read_cells(source: TableContent, sheet_name: str | None) -> tuple[list[list[str]], str]:
    """Rows of equal length from cell A1 on, and the name that messages give their file."""
    if source.workbook:
        from pickwave._readers.tables import workbook  # Most runs need none of its libraries.

        sheets = workbook.sheets(source.workbook, source.path, sheet_name)
        drawings = [(_worksheet_rows(sheet), sheet) for sheet in sheets]
        with_start = [(rows, sheet) for rows, sheet in drawings if _has_start(rows)]
        if len(with_start) > 1:
            names = " and ".join(quote(sheet.name) for _, sheet in with_start[:10])
            raise InputError(
                f"{source.path}: the sheets {names} each hold a map; choose one with "
                'sheet = "NAME" under [map]'
            )
        rows, sheet = (with_start or drawings)[0]
        return _padded(rows), sheet.file
    return _padded(_text_rows(source)), str(source.path)


def _text_rows(source: TableContent) -> list[list[str]]:
    """The right separator leaves START alone in a cell, and makes the most cells."""
    readings, errors = [], []
    for sheet in delimited.readings(source.text, source.path):
        try:
            readings.append(_rows_of(sheet))
        except InputError as error:
            errors.append(error)
    rows = max(readings, key=lambda rows: (_has_start(rows), sum(map(len, rows))), default=[])
    if errors and not _has_start(rows):
        raise errors[0]
    first_line = 2 if source.text.startswith(("sep=", '"sep=')) else 1
    del rows[: first_line - 1]
    while rows and _is_empty_line(rows[-1]):
        rows.pop()
    width = max(map(len, rows), default=0)
    num_leading = len(list(takewhile(_is_empty_line, rows)))
    if width > 1 and _has_start(rows):
        _refuse_doubtful_lines(rows[num_leading:], first_line + num_leading, str(source.path))
    # Empty lines at the top are no part of the floor, but the cells below keep their names.
    return [["#"] * width] * num_leading + rows[num_leading:]


def _is_empty_line(cells: list[str]) -> bool:
    return len(cells) <= 1 and not any(cells)


def _refuse_doubtful_lines(rows: list[list[str]], first_line: int, file: str) -> None:
    """Either slip would open a walkway or move a rack, and the map would still look whole."""
    [(usual_width, count)] = Counter(map(len, rows)).most_common(1)
    is_regular = count > max(len(rows) / 2, 2)
    for line, cells in enumerate(rows, first_line):
        if _is_empty_line(cells):
            raise InputError(
                f"{file}, line {line}: the line is empty; remove it, or write its separators if it "
                "is a row of walkway"
            )
        if is_regular and any(cells[usual_width:]):
            raise InputError(
                f"{file}, line {line}: {len(cells)} cells where most rows have {usual_width}; put "
                "quotes round a cell with several bins, or give every row as many cells"
            )


def _worksheet_rows(sheet: Sheet) -> list[list[str]]:
    """Up to the last cell that holds anything. Each cell of a merged range has the range's text."""
    margin = [""] * sheet.first_column()
    rows = [_without_blank_end(margin + cells) for cells in _rows_of(sheet)]
    while rows and not rows[-1]:
        rows.pop()
    for (top, left), (bottom, right) in sheet.merged_ranges():
        text = rows[top][left] if top < len(rows) and left < len(rows[top]) else ""
        if not text:
            continue
        _check_size(sheet, max(len(rows), bottom + 1), max(len(rows[top]), right + 1))
        rows += ([] for _ in range(bottom + 1 - len(rows)))
        for cells in rows[top : bottom + 1]:
            cells += [""] * (right + 1 - len(cells))
            cells[left : right + 1] = [text] * (right + 1 - left)
    _check_size(sheet, len(rows), max(map(len, rows), default=0))
    return rows


def _rows_of(sheet: Sheet) -> list[list[str]]:
    rows: list[list[str]] = []
    width = 1
    for line, cells in sheet.rows():
        width = max(width, len(cells))
        _check_size(sheet, line, width)
        # A workbook may leave out its blank rows; in a text file, a cell may span several lines.
        if not isinstance(sheet, delimited.Delimited):
            rows += ([] for _ in range(line - 1 - len(rows)))
        rows.append([sheet.texts(at, [line], [cell])[0] for at, cell in enumerate(cells)])
    return rows


def _without_blank_end(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _check_size(sheet: Sheet, height: int, width: int) -> None:
    if height * width > MAX_CELLS:
        raise InputError(
            f"{sheet.file}: a map has at most {MAX_CELLS:,} cells, rows times columns; draw it "
            "with larger cells"
        )


def _has_start(rows: list[list[str]]) -> bool:
    return any(is_start(text) for cells in rows for text in cells)


def _padded(rows: list[list[str]]) -> list[list[str]]:
    width = max(map(len, rows), default=0)
    return [cells + [""] * (width - len(cells)) for cells in rows]
