"""A whole number on the command line."""

from typing import Any

import click


class Count(click.ParamType):
    """Unlike `click.IntRange`, it keeps out of the help: the real limits are lower, and vary."""

    name = "whole number"

    def __init__(self, least: int) -> None:
        self._range = click.IntRange(least, 10**9)
        self._range.name = self.name

    def convert(self, value: Any, param: Any, ctx: Any) -> int:
        return self._range.convert(value, param, ctx)
