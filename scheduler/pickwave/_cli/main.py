"""The `pickwave` command."""

import atexit
import gc
import sys
from pkgutil import resolve_name

import click

from pickwave_common.errors import PickwaveError

_COMMANDS = {
    "solve": "solve",
    "check": "check",
    "init": "init",
    "generate": "generate",
    "serve": "serve",
    "submit": "farm",
    "result": "farm",
    "status": "status",
    "finish": "farm",
    "cancel": "farm",
    "scheduler": "services",
    "worker": "services",
}
_INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, context: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, context: click.Context, name: str) -> click.Command | None:
        if name not in _COMMANDS:
            return None
        return resolve_name(f"pickwave._cli.{_COMMANDS[name]}:{name}")

    def invoke(self, context: click.Context) -> object:
        try:
            return super().invoke(context)
        except PickwaveError as error:
            click.echo(f"Error: {error}", err=True)
            sys.exit(error.exit_code)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            sys.exit(_INTERRUPTED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pickwave")
def _pickwave() -> None:
    """Batch a wave of orders onto trolleys, and give each picker the shortest walk."""


def main() -> None:
    # Python's last garbage collections would spend a third of a second on Numba's objects.
    atexit.register(gc.freeze)
    _pickwave(prog_name="pickwave")
