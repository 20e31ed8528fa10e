"""The sample exports, and ways to write and read small files."""

import csv
import re
import shlex
from pathlib import Path

import click
import pytest

from pickwave._cli.input_options import input_options
from pickwave._readers import read_wave
from pickwave_common.errors import InputError

EXPORTS = Path(__file__).parent / "exports"
HEADER = "order,sku,quantity,bin\n"
PLAIN = (EXPORTS / "plain.csv").read_text()
ROWS = list(csv.reader(PLAIN.splitlines()))
EXPECTED = [(order, sku, int(quantity), bin) for order, sku, quantity, bin in ROWS[1:]]


def lines_of(wave):
    return [
        (order.id, line.sku, line.quantity, None if line.bin is None else wave.bins[line.bin].name)
        for order in wave.orders
        for line in order.lines
    ]


def unindented(text):
    """A table that is written within a test, as a file."""
    return "".join(line.strip() + "\n" for line in text.strip().splitlines())


def table(text):
    """A small table that is written on one line, with | between its rows."""
    return text and text.replace("|", "\n") + "\n"


def keywords_of(flags):
    """The keywords of `read_wave` that the command line makes of these flags."""
    found = {}

    @click.command()
    @input_options
    def command(inputs):
        found.update({name: value for name, value in inputs.items() if value})

    command.main(shlex.split(flags), standalone_mode=False)
    return found


def advice_in(message):
    """The flags of each answer that a message offers."""
    return re.findall(r"^    to .*?, add (--.*)$", message, re.MULTILINE)


class Desk:
    """Writes the files of a wave to a folder and reads them."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self.folder / name

    def read(self, orders, stock=None, trolley="baskets = 4\nbasket_units = 10", **keywords):
        floor = (EXPORTS / "layout.toml").read_text().partition("[trolley]")[0]
        return read_wave(
            self.write("orders.csv", orders),
            layout=self.write("layout.toml", f"{floor}[trolley]\n{trolley}\n"),
            stock=stock and self.write("stock.csv", stock),
            **keywords,
        )

    def lines(self, *arguments, **keywords):
        return lines_of(self.read(*arguments, **keywords))

    def refusal(self, *arguments, error=InputError, **keywords):
        """The message, with the folder's name taken out."""
        with pytest.raises(error) as caught:
            self.read(*arguments, **keywords)
        return str(caught.value).replace(f"{self.folder}/", "")
