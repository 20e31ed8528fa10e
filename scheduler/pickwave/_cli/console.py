"""Printing that survives a closed pipe, a full disk and a console of few characters."""

import os
import sys
from contextlib import suppress

import click


class Console:
    """Prints what it can. `failure` is the first cause for which standard output lost text."""

    def __init__(self) -> None:
        self.failure: str | None = None

    def say(self, text: str | bytes, *, err: bool = False) -> None:
        stream = sys.stderr if err else sys.stdout
        if isinstance(text, str):
            encoding = getattr(stream, "encoding", None) or "utf-8"
            text = text.encode(encoding, errors="backslashreplace").decode(encoding)
        try:
            click.echo(text, err=err)
        except OSError as error:
            # A reader that has left, as `head` does, wanted no more.
            if not err and not isinstance(error, BrokenPipeError):
                self.failure = self.failure or error.strerror or str(error)
            # Python would fail again on flushing at exit.
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def printable(line: str) -> str:
    """Ids come from users' files, and must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in line)
