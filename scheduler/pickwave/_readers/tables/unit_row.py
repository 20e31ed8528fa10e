"""A row of units under the header, such as "", "", "pcs", "[kg]"."""

import re

_BRACKETED = re.compile(r"[(\[](.{1,20})[)\]]")
_FILLER = re.compile(r"[-\u2013\u2014#/.]*|n/?a|text|id|code|n[or]\.?", re.IGNORECASE)
_UNIT = re.compile(
    r"(?:in )?(?:[mk]?g|t|lbs?|oz|[mcd]?l|ltr|gal|(?:[mcd]?m|in|ft)\^?[23\u00b2\u00b3]?|c[bc]m|ccm"
    r"|pcs?|pieces?|ea|each|units?|items?|st|stk|stck|stück|pce|pz|uds?"
    r"|box(?:es)?|cases?|cartons?|packs?|pallets?|dozen|doz|pairs?|min|h|s)\.?"
    r"(?: ?(?:/|per) ?\w{1,10})?",
    re.IGNORECASE,
)
_DASHES = ("-", "\u2013", "\u2014")
_ROWS_LOOKED_AT = 100


def read_units(texts: dict[int, list[str]], in_roles: list[int]) -> dict[int, str] | None:
    """Each column's unit by its position, if the first row holds units. Otherwise None.

    Such a row has nothing else in the columns that have a role, and a unit or a dash over numbers.
    """
    first = {index: cells[0] for index, cells in texts.items() if cells}
    units = {index: unit for index, cell in first.items() if (unit := _unit(cell))}
    only_units = all(i in units or _FILLER.fullmatch(first[i]) for i in in_roles if i in first)
    marked = [*units, *(index for index in in_roles if first.get(index) in _DASHES)]
    if only_units and any(_is_over_numbers(texts[index]) for index in marked):
        return {index: unit for index, unit in units.items() if not _FILLER.fullmatch(unit)}
    return None


def _unit(cell: str) -> str:
    bracketed = _BRACKETED.fullmatch(cell)
    if bracketed and not bracketed[1][0].isdigit():
        return bracketed[1].strip()
    return cell.removeprefix("in ") if _UNIT.fullmatch(cell) else ""


def _is_over_numbers(cells: list[str]) -> bool:
    below = next((cell for cell in cells[1:_ROWS_LOOKED_AT] if cell), "")
    return below.lstrip("-+.,")[:1].isdigit()
