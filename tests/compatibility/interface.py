"""The installed Pickwave's public interface as plain data.

Run under release 1.0, `python interface.py` printed release-1.0/interface.json.
"""

import inspect
import json

import click

import pickwave
from pickwave._cli.main import _pickwave
from pickwave_common.options import Options


def describe():
    public = {name: getattr(pickwave, name) for name in pickwave.__all__}
    functions = {name: value for name, value in public.items() if inspect.isfunction(value)}
    for owner in (pickwave.Farm, pickwave.Plan):
        for name, value in inspect.getmembers(owner, inspect.isroutine):
            if not name.startswith("_"):
                functions[f"{owner.__name__}.{name}"] = value
    functions["Farm"] = pickwave.Farm
    context = click.Context(_pickwave)
    commands = {
        name: _pickwave.get_command(context, name) for name in _pickwave.list_commands(context)
    }
    return {
        "names": sorted(public),
        "exit_codes": {name: value.exit_code for name, value in public.items() if "Error" in name},
        "signatures": {name: _parameters(function) for name, function in functions.items()},
        "options": {name: repr(getattr(Options(), name)) for name in Options.__struct_fields__},
        "commands": {name: _flags(command) for name, command in commands.items()},
    }


def _parameters(function):
    """Each parameter's kind and default; for one that may be given by place, its place too."""
    described = {}
    for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        described[name] = {"kind": parameter.kind.name}
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            described[name]["place"] = place
        if parameter.default is not parameter.empty:
            described[name]["default"] = repr(parameter.default)
    return described


def _flags(command):
    return {
        flag: {
            "takes_value": not getattr(parameter, "is_flag", False),
            "required": parameter.required,
            "choices": list(getattr(parameter.type, "choices", ())),
        }
        for parameter in command.params
        for flag in parameter.opts
    }


if __name__ == "__main__":
    print(json.dumps(describe(), indent=1))
