"""The sheets of a workbook: xlsx, xls or ods, told apart by their content."""

from pathlib import Path

from pickwave._readers.problems import quote
from pickwave._readers.tables.sheet import Sheet
from pickwave._readers.tables.workbooks.archive import Archive
from pickwave._readers.tables.workbooks.limits import reporting_damage
from pickwave_common.errors import InputError


def sheets(data: bytes, path: Path, name: str | None) -> list[Sheet]:
    """The sheet of this name, or else every visible one."""
    with reporting_damage(str(path)):
        every = _all_sheets(data, str(path))
    if name is None:
        chosen = [sheet for sheet in every if not sheet.hidden]
    else:
        chosen = [sheet for sheet in every if sheet.name.strip().lower() == name.strip().lower()]
    if not chosen:
        wanted = "visible sheet" if name is None else f"sheet {quote(name)}"
        names = ", ".join(quote(sheet.name) for sheet in every)
        raise InputError(f"{path}: no {wanted} among {names}")
    for sheet in chosen:
        sheet.file = f"{path}, sheet {quote(sheet.name)}" if len(every) > 1 else str(path)
    return chosen


def _all_sheets(data: bytes, file: str) -> list[Sheet]:
    """Each kind's library is imported only when a file needs it."""
    if not data.startswith(b"PK"):
        from pickwave._readers.tables.workbooks.xls import xls_sheets

        return xls_sheets(data, file)
    archive = Archive(data, file)
    if "xl/workbook.xml" in archive.members:
        from pickwave._readers.tables.workbooks.xlsx import xlsx_sheets

        return xlsx_sheets(data, archive)
    from pickwave._readers.tables.workbooks.ods import is_ods, ods_sheets

    if is_ods(archive):
        return ods_sheets(archive)
    raise InputError(f"{file}: a zip archive but no xlsx or ods workbook; save it as xlsx or CSV")
