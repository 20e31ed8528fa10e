"""Kits, which are ordered as one product and picked as their parts."""

import unicodedata
from collections import defaultdict
from pathlib import Path

from pickwave._readers.orders.codes import read_codes
from pickwave._readers.problems import quote
from pickwave._readers.settings import Settings
from pickwave._readers.tables.table import Table, open_source, read_table

Kits = dict[str, dict[str, float]]
"""For each kit, how many of each part are in one."""

_COLUMNS = {
    "kit": ("kit", "kit sku", "bundle", "bundle sku", "parent", "parent sku", "set"),
    "sku": ("sku", "part", "part sku", "component", "component sku", "child", "child sku"),
    "quantity": ("quantity", "qty"),
}


def read_kits(path: Path, settings: Settings) -> Kits:
    """The kits of a file, with those that hold other kits taken apart."""
    table = read_table(open_source(path, settings.encoding), _COLUMNS, set(_COLUMNS))
    kit_column, sku_column, quantity_column = map(table.column, _COLUMNS)
    assert kit_column and sku_column and quantity_column
    kit_codes, bad_kits = read_codes(table, kit_column)
    part_codes, bad_parts = read_codes(table, sku_column)
    quantities, faults = table.numbers(quantity_column, settings.decimal)
    kits: Kits = defaultdict(lambda: defaultdict(float))
    for row, (kit, part, count) in enumerate(zip(kit_codes, part_codes, quantities, strict=True)):
        if fault := bad_kits.get(kit) or bad_parts.get(part) or faults.get(row):
            table.fault(row, fault)
        elif not count or count < 0:
            table.fault(row, f"{quantity_column.name} must be a number above zero")
        else:
            kits[kit][part] += count
    _refuse_two_spellings(table, kit_codes)
    table.problems.stop_if_any()

    flat = dict(kits)
    while nested := [kit for kit, parts in flat.items() if any(part in flat for part in parts)]:
        for kit in nested:
            flat[kit] = _opened(flat[kit], flat)
        for kit in (kit for kit, parts in flat.items() if kit in parts):
            table.fault(kit_codes.index(kit), f"kit {quote(kit)} is a part of itself")
        table.problems.stop_if_any()
    return flat


def _refuse_two_spellings(table: Table, kit_codes: list[str]) -> None:
    """Read as two kits, SET and Set would each be picked without the other's parts."""
    spellings: dict[str, str] = {}
    for row, kit in enumerate(kit_codes):
        key = unicodedata.normalize("NFKC", kit).casefold().rstrip(".")
        if (first := spellings.setdefault(key, kit)) != kit:
            table.fault(row, f"kit {quote(kit)} is spelt {quote(first)} above; spell them alike")


def _opened(parts: dict[str, float], kits: Kits) -> dict[str, float]:
    """The parts, with each that is a kit replaced by its own."""
    opened: dict[str, float] = defaultdict(float)
    for part, count in parts.items():
        for inner, inner_count in kits.get(part, {part: 1}).items():
            opened[inner] += count * inner_count
    return opened
