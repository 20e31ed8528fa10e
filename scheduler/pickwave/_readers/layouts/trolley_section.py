"""The layout file's [trolley]."""

import re
from typing import Any

from pickwave._readers.layouts.section import Section
from pickwave._readers.problems import quote
from pickwave._readers.units import Measure, Unit, find_unit, unit_names
from pickwave_common.floor.geometry import MAX_COORDINATE
from pickwave_common.wave import Trolley

_MEASURES: dict[str, Measure] = {"weight": "weight", "volume": "volume"}
_WITH_UNIT = re.compile(r"\s*([-+]?[0-9.,]*[0-9])\s*([^\W\d].*)")


def read_trolley(section: Section) -> tuple[Trolley, dict[str, Unit]]:
    """The trolley, and the unit of each limit that names one."""
    limits: dict[str, Any] = {}
    units: dict[str, Unit] = {}
    for key, value in section.values.items():
        parts = _WITH_UNIT.fullmatch(value) if isinstance(value, str) else None
        if parts and key in _MEASURES:
            limit = _read_amount(section, key, parts[1])
            units[key] = _read_unit(section, _MEASURES[key], parts[2])
        else:
            limit = section.number(key)
        if limit <= 0:
            raise section.error(key, f"{key} must be above zero; leave it out for no limit")
        if key in ("baskets", "lines"):
            limits[key] = section.whole(key)
        else:
            limits[key] = int(limit) if limit.is_integer() else limit
    return Trolley(**limits), units


def _read_amount(section: Section, key: str, text: str) -> float:
    if "," in text or text.count(".") > 1:
        raise section.error(key, "write decimals with a point, and no thousands separator")
    if float(text) > MAX_COORDINATE:
        raise section.error(key, f"{key} must be at most {MAX_COORDINATE:,.0f}")
    return float(text)


def _read_unit(section: Section, measure: Measure, text: str) -> Unit:
    unit = find_unit(text)
    if unit is None or unit.measure != measure:
        known = ", ".join(unit_names(measure))
        raise section.error(measure, f"{quote(text)} is no unit of {measure}; use one of {known}")
    return unit
