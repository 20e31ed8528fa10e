"""Order and product codes, which stay as written unless an export has dressed or spoilt them."""

import re
import unicodedata
from itertools import filterfalse

from pickwave._readers.problems import quote
from pickwave._readers.tables.table import Column, Table

MAX_CODE = 500

_PLAIN = re.compile(r"[A-Za-z0-9#/_-]{1,99}")
_NO_VALUE = frozenset(
    ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#NV", "#BEZUG!", "#WERT!")
) | {"n/a", "N/A", "NaN", "nan", "inf", "NULL", "null", "<NA>", "\\N"}
_DITTO_MARKS = frozenset(('"', "''", '-"-', "\u201d", "\u3003"))
_ROUNDED = re.compile(r"\d[.,]\d+[eE]\+?\d{1,3}|\d[eE]\+\d{1,3}")
# Exports write '007 or ="007" to keep a spreadsheet from dropping the zeros.
_GUARDED = re.compile(r"""'(\d+)|="(\d+)\"""")
# Codes that look the same on paper are the same: no-break spaces, full-width digits.
_LOOK_ALIKES = {0xA0: " ", 0x202F: " ", 0x200B: ""} | {0xFF10 + n: str(n) for n in range(10)}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_FLOAT = re.compile(r"\d+\.0")
_ODOO_PRODUCT = re.compile(r"\[([^\]]+)\] ")


def read_codes(table: Table, column: Column) -> tuple[list[str], dict[str, str]]:
    """The column's codes, one string for each distinct code, and the fault of each bad one."""
    codes = {text: text for text in column.cells}
    odd = [*filterfalse(_PLAIN.fullmatch, codes), *_NO_VALUE.intersection(codes)]
    codes.update((text, _undress(text, column)) for text in odd)
    if any(codes) and all(_FLOAT.fullmatch(text) for text in codes if text):
        codes = {text: text.removesuffix(".0") for text in codes}
        table.remark(f"dropped the .0 that ends every {quote(column.name)}")
    faults = {codes[t]: f"{column.name} {fault}" for t in odd if (fault := _fault(codes[t]))}
    return list(map(codes.__getitem__, column.cells)), faults


def _undress(text: str, column: Column) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_LOOK_ALIKES))
    if text.startswith(("'", "=")) and (guarded := _GUARDED.fullmatch(text)):
        return guarded[1] or guarded[2]
    if text.startswith("[") and "product" in column.key and (odoo := _ODOO_PRODUCT.match(text)):
        return odoo[1]
    return str(text)


def _fault(code: str) -> str | None:
    if not code:
        return "is empty"
    if len(code) > MAX_CODE:
        return f"{quote(code)} is longer than the limit of {MAX_CODE} characters"
    if code in _NO_VALUE:
        return f"is {quote(code)}, which stands for a missing value"
    if code in _DITTO_MARKS:
        return f"is the ditto mark {quote(code)}; write the code in full"
    if _CONTROL.search(code):
        return f"{quote(code)} holds a control character"
    if _ROUNDED.fullmatch(code):
        return f"{quote(code)} is in exponent form, which loses digits; export the column as text"
    return None
