"""The measurements from which `pickwave init` writes a layout: as flags, or asked for."""

import math
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import click

from pickwave._cli.count import Count


class _Length(click.ParamType):
    """A finite number, with a decimal point or a comma that cannot mark thousands."""

    name = "number"

    def convert(self, value: Any, param: Any, ctx: Any) -> float:
        whole, comma, fraction = str(value).partition(",")
        try:
            number = float(f"{whole}.{fraction}" if comma and len(fraction) != 3 else value)
        except ValueError:
            number = math.nan
        if not abs(number) <= 1e9:
            self.fail(f"{value!r} is not a plain number such as 2.5", param, ctx)
        return number


class _Question(NamedTuple):
    """A measurement, given by a flag or asked for. Without a default it is required."""

    text: str
    type: Any
    default: Any = None
    asked: bool = True


_COUNT, _LIMIT, _LENGTH = Count(1), Count(0), _Length()
_QUESTIONS = {
    "aisles": _Question("Number of aisles", _COUNT),
    "first_aisle": _Question("Name of the first aisle, such as A, 01 or R01", str, "A"),
    "aisle_spacing": _Question("Distance from the middle of one aisle to the next", _LENGTH),
    "blocks": _Question("Stretches of rack along an aisle, parted by cross-aisles", _COUNT, 1),
    "slots_per_block": _Question("Slot numbers along one aisle in one block", _COUNT),
    "odd_even": _Question("Slots 1 and 2 face each other across the aisle", bool, False),
    "slot_width": _Question("Width of a slot along the aisle", _LENGTH),
    "cross_aisle_width": _Question("Width of a cross-aisle", _LENGTH),
    "depot_x": _Question("Depot's distance across the aisles, from the first", _LENGTH, 0),
    "depot_setback": _Question("Depot's distance before the first cross-aisle", _LENGTH, 0),
    "pattern": _Question("Pattern of a bin's name", str, "{aisle}-{slot}-{level}"),
    "baskets": _Question("Baskets on a trolley, 0 for no limit", _LIMIT, 8),
    "basket_units": _Question("Units in a basket, 0 for no limit", _LENGTH, 0),
    "weight": _Question("Weight on a trolley, 0 for no limit", _LENGTH, 0, asked=False),
    "volume": _Question("Volume on a trolley, 0 for no limit", _LENGTH, 0, asked=False),
    "lines": _Question("Order lines on a trolley, 0 for no limit", _LIMIT, 0, asked=False),
    "units": _Question("Units on a trolley, 0 for no limit", _LENGTH, 0, asked=False),
}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def measurement_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give the command a flag for each measurement."""
    for name, (text, kind, default, _) in reversed(_QUESTIONS.items()):
        if kind is bool:
            option = click.option(_flag(name), is_flag=True, default=None, help=f"{text}.")
        else:
            note = "" if default is None else f" [{default}]"
            metavar = "TEXT" if kind is str else "N"
            option = click.option(_flag(name), type=kind, metavar=metavar, help=f"{text}.{note}")
        command = option(command)
    return command


def complete_measurements(given: dict[str, Any]) -> dict[str, Any]:
    """Every measurement: given, asked for, or by default."""
    values = {name: question.default for name, question in _QUESTIONS.items()} | given
    missing = [name for name, value in values.items() if value is None]
    if missing and not sys.stdin.isatty():
        raise click.UsageError(f"give {', '.join(map(_flag, missing))}, or run this on a terminal")
    for name, question in _QUESTIONS.items():
        if missing and question.asked and name not in given:
            values[name] = _ask(question)
    while fault := _first_fault(values):
        name, cause = fault
        if not missing:
            raise click.BadParameter(cause, param_hint=_flag(name))
        click.echo(f"Error: {cause}")
        values[name] = _ask(_QUESTIONS[name])
    return values


def _ask(question: _Question) -> Any:
    if question.type is bool:
        return click.confirm(question.text, default=question.default)
    return click.prompt(question.text, type=question.type, default=question.default)


def _first_fault(values: dict[str, Any]) -> tuple[str, str] | None:
    """The measurement that no layout can have, and why."""
    from pickwave._readers.layouts.bin_pattern import BinPattern
    from pickwave._readers.layouts.hall import Hall, HallError
    from pickwave._readers.layouts.rack_labels import Face, RackLabels
    from pickwave_common.errors import InputError

    for name in ("depot_setback", "basket_units", "weight", "volume", "units"):
        if values[name] < 0:
            return name, "it cannot be below zero"
    try:
        hall = Hall(**{name: values[name] for name in Hall.__dataclass_fields__})
        faces = [Face(aisle.name, index) for index, aisle in enumerate(hall.named_aisles())]
        BinPattern(values["pattern"], RackLabels(faces, [], [], "aisle"))
    except HallError as error:
        return error.field, f"it {error.cause}"
    except InputError as error:
        return "pattern", str(error)
    return None


def measured_layout(values: dict[str, Any], itemised: bool) -> str:
    """The text of the layout file."""
    from pickwave._layout_text import layout_text
    from pickwave._readers.layouts.hall import Hall
    from pickwave_common.wave import Trolley

    hall = Hall(**{name: values[name] for name in Hall.__dataclass_fields__})
    trolley = Trolley(**{name: values[name] or None for name in Trolley.__struct_fields__})
    depot = (values["depot_x"], 0 - values["depot_setback"])
    return layout_text(hall, depot, values["pattern"], trolley, itemised=itemised)
