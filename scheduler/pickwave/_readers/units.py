"""Units of weight and volume, by the names that people and systems write.

The pound, the inch and the US gallon have their exact legal values (NIST Handbook 44, appendix C).
Names with two meanings, such as ton and gallon, are left out.
"""

import unicodedata
from typing import Literal, NamedTuple

Measure = Literal["weight", "volume"]


class Unit(NamedTuple):
    """A unit's usual short name, and its `size` in grams or in millilitres."""

    name: str
    measure: Measure
    size: float


_POUND = 453.59237
_CUBIC_INCH = 2.54**3

# Each unit's other names; those of three capitals are its UN/ECE Recommendation 20 code.
_OTHER_NAMES = {
    Unit("mg", "weight", 0.001): "milligram, milligramm, milligramme, MGM",
    Unit("g", "weight", 1): "gr, gm, gram, gramm, gramme, gramo, GRM",
    Unit("kg", "weight", 1_000): "kilo, kilogram, kilogramm, kilogramme, kilogramo, KGM",
    Unit("t", "weight", 1_000_000): "tonne, metric ton, TNE",
    Unit("oz", "weight", _POUND / 16): "ounce, ONZ",
    Unit("lb", "weight", _POUND): "pound, LBR",
    Unit("ml", "volume", 1): "millilitre, milliliter, MLT",
    Unit("cm3", "volume", 1): "cc, ccm, cubic centimetre, cubic centimeter, CMQ",
    Unit("cl", "volume", 10): "centilitre, centiliter, CLT",
    Unit("dl", "volume", 100): "decilitre, deciliter, DLT",
    Unit("l", "volume", 1_000): "litre, liter, litro, LTR",
    Unit("dm3", "volume", 1_000): "cdm, cubic decimetre, cubic decimeter, DMQ",
    Unit("hl", "volume", 100_000): "hectolitre, hectoliter, HLT",
    Unit("m3", "volume", 1_000_000): "cbm, cubic metre, cubic meter, MTQ",
    Unit("in3", "volume", _CUBIC_INCH): "cu in, cubic inch, cubic inches, INQ",
    Unit("ft3", "volume", 1_728 * _CUBIC_INCH): "cu ft, cft, cubic foot, cubic feet, FTQ",
    Unit("US gal", "volume", 231 * _CUBIC_INCH): "US gallon, gal (US), GLL",
}


def _key(name: str) -> str:
    """Letters and digits alone, in lower case, with a raised 3 as a plain one."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


_UNITS = {
    _key(name): unit
    for unit, others in _OTHER_NAMES.items()
    for name in (unit.name, *others.split(", "))
}


def find_unit(text: str) -> Unit | None:
    """The unit that the text names, in any letter case, singular or plural."""
    key = _key(text)
    return _UNITS.get(key) or (_UNITS.get(key.removesuffix("s")) if len(key) > 2 else None)


def unit_names(measure: Measure) -> list[str]:
    return [unit.name for unit in _OTHER_NAMES if unit.measure == measure]
