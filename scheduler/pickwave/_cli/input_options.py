"""The flags that say how a wave's files are read, shared by every command that reads one."""

import csv
import functools
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click


def _columns(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for text in given:
        role, equals, name = (part.strip() for part in text.partition("="))
        if not equals:
            raise click.BadParameter(f"write ROLE=NAME, such as order=Auftrag, not {text!r}")
        if columns.setdefault(role.lower(), name) != name:
            raise click.BadParameter(f"{role} is given twice")
    return columns


def _cells(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, list[str]]:
    cells: dict[str, list[str]] = {}
    for text in given:
        header, equals, listed = text.partition("=")
        if not equals or not header.strip():
            raise click.BadParameter(f"write COLUMN=A,B, such as Status=Open, not {text!r}")
        items = next(csv.reader([" ".join(listed.splitlines())], skipinitialspace=True))
        cells.setdefault(header.strip(), []).extend(items or [""])
    return cells


def _unit_sizes(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, float]:
    sizes = {}
    for text in given:
        unit, _equals, size = text.rpartition("=")
        if not unit or not re.fullmatch(r"\d+(\.\d+)?", size.strip()):
            raise click.BadParameter(
                f"write UNIT=N with a number for N, as in Box=12, not {text!r}"
            )
        sizes[unit.strip()] = float(size)
    return sizes


# The readers report a missing or unreadable file themselves, in the same words as from Python.
_FILE = click.Path(path_type=Path, readable=False)

_FLAGS: dict[str, tuple[str, dict[str, Any]]] = {
    "layout": ("--layout", {"type": _FILE, "metavar": "FILE", "help": "The floor and trolley."}),
    "stock": ("--stock", {"type": _FILE, "metavar": "FILE", "help": "The bins of each product."}),
    "columns": (
        "--column",
        {
            "multiple": True,
            "callback": _columns,
            "metavar": "ROLE=NAME",
            "help": "Read the column NAME as order, sku, quantity, bin, priority, due, stock.bin "
            "and so on. NAME may join columns, as in {Aisle}-{Bay}. Without a NAME, read none in "
            "that role.",
        },
    ),
    "only": (
        "--only",
        {
            "multiple": True,
            "callback": _cells,
            "metavar": "COLUMN=A,B",
            "help": "Keep only the rows with these cells; * is any text. Or stock.COLUMN.",
        },
    ),
    "exclude": (
        "--except",
        {
            "multiple": True,
            "callback": _cells,
            "metavar": "COLUMN=A,B",
            "help": "Leave out the rows with these cells.",
        },
    ),
    "ignore": (
        "--ignore",
        {"multiple": True, "metavar": "COLUMN", "help": "This column changes nothing."},
    ),
    "fill_down": (
        "--fill-down",
        {"multiple": True, "metavar": "COLUMN", "help": "A blank cell continues the one above."},
    ),
    "units": (
        "--unit",
        {
            "multiple": True,
            "callback": _unit_sizes,
            "metavar": "[SKU:]UNIT=N",
            "help": "One UNIT is N of the stock's unit, as in Box=12.",
        },
    ),
    "limit_units": (
        "--limit-unit",
        {
            "multiple": True,
            "metavar": "UNIT",
            "help": "The unit of the trolley's weight or volume, if the layout names none.",
        },
    ),
    "kits": (
        "--kits",
        {"type": _FILE, "metavar": "FILE", "help": "A table of kit, sku and quantity."},
    ),
    "sheet": ("--sheet", {"metavar": "NAME", "help": "The workbook's sheet of orders."}),
    "encoding": ("--encoding", {"metavar": "NAME", "help": "Such as cp1250; default: detected."}),
    "decimal": (
        "--decimal",
        {
            "type": click.Choice(["point", "comma"]),
            "help": "The decimal mark, where 1,000 or 1.000 can be read both ways.",
        },
    ),
    "dates": (
        "--dates",
        {
            "type": click.Choice(["day-first", "month-first"]),
            "help": "How to read a due date such as 01/02/2026.",
        },
    ),
    "urgent": (
        "--urgent",
        {
            "metavar": "low|high|LIST",
            "help": "Whether low or high priority numbers are urgent, or the priorities from "
            "most to least urgent, such as gold,silver.",
        },
    ),
    "due_window": (
        "--due-window",
        {
            "type": float,
            "metavar": "MINUTES",
            "help": "Treat orders due within one such window as equally urgent.",
        },
    ),
    "day_starts": (
        "--day-starts",
        {"metavar": "HH:MM", "help": "Due times with no date are counted from this time of day."},
    ),
    "skip_bad_orders": (
        "--skip-bad-orders",
        {"is_flag": True, "help": "Plan the rest, and list the orders left out (exit code 5)."},
    ),
    "split_orders": (
        "--split-orders",
        {"is_flag": True, "help": "Split an order that is too large for one trolley."},
    ),
    "profile": (
        "--profile",
        {"type": _FILE, "metavar": "FILE", "help": "Reading options that were saved before."},
    ),
    "save_profile": (
        "--save-profile",
        {"type": _FILE, "metavar": "FILE", "help": "Save the reading options for --profile."},
    ),
}


def input_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a command, which gets them as `inputs`: the keywords of `read_wave`."""

    @functools.wraps(command)
    def gather(*arguments: Any, **keywords: Any) -> Any:
        inputs = {name: keywords.pop(name) for name in _FLAGS}
        return command(*arguments, inputs=inputs, **keywords)

    for name, (flag, settings) in reversed(_FLAGS.items()):
        click.option(flag, name, **settings)(gather)
    return gather
