"""Tables with named columns."""

import csv
import io
from collections.abc import Iterator
from pathlib import Path

from pickwave._readers.text import decode, read_bytes
from pickwave_common.errors import InputError


def read_table(
    path: Path, columns: dict[str, tuple[str, ...]], required: set[str]
) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line number and its cells by role."""
    rows = csv.reader(io.StringIO(decode(read_bytes(path), path)[0], newline=""))
    header = [cell.strip().lower() for cell in next(rows, [])]
    at = {role: header.index(n) for role, names in columns.items() for n in names if n in header}
    if missing := required - at.keys():
        raise InputError(f"{path}: no column for {', '.join(sorted(missing))}")
    for row in filter(None, rows):
        yield rows.line_num, {role: row[index].strip() for role, index in at.items()}
