"""A site's reading options in a TOML file, whose keys are the keywords of `read_wave`."""

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pickwave._readers.named_files import named_file
from pickwave._readers.problems import suggest
from pickwave._readers.settings import Settings
from pickwave._readers.tables.text import read_text
from pickwave_common.errors import InputError

FORMAT = 1

# The stock is not among these: it changes with every wave, and yesterday's must never be read.
_PATHS = ("layout", "kits")
_SWITCHES = ("skip_bad_orders", "split_orders")
_KEYS = ("format", "layout", *Settings.__struct_fields__)
_HEADING = "# Reading options for Pickwave; use them with --profile.\n"


def with_profile(path: Path, given: dict[str, Any]) -> dict[str, Any]:
    """The profile's options, overlaid with those given: by key in mappings, added to in lists."""
    options = _read(path)
    for name, value in given.items():
        saved = options.get(name)
        if isinstance(value, Mapping) and isinstance(saved, Mapping):
            value = {**saved, **value}
        elif isinstance(value, list | tuple) and isinstance(saved, list):
            value = list(dict.fromkeys([*saved, *value]))
        options[name] = value
    return options


def write_profile(path: Path, options: dict[str, Any]) -> None:
    """Write the file whole or not at all. Only another profile is replaced."""
    import tomli_w

    if os.path.lexists(path):
        try:
            _read(path)
        except InputError:
            raise InputError(f"{path} exists and is no profile; choose another name") from None
    saved: dict[str, Any] = {"format": FORMAT}
    for name, value in options.items():
        if name not in _PATHS:
            saved[name] = value
        elif isinstance(value, Path):
            saved[name] = _seen_from(path.parent, value)
    if "columns" in saved:
        saved["columns"] = {role: header or "" for role, header in saved["columns"].items()}
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_text(_HEADING + tomli_w.dumps(saved), "utf-8", errors="replace")
        draft.replace(path)
    except OSError as error:
        if os.path.exists(draft):
            draft.unlink()
        raise InputError(f"{path} cannot be written: {error.strerror}") from None


def _seen_from(folder: Path, path: Path) -> str:
    """The path from the folder if it lies within, so that the two can move together."""
    target, folder = path.resolve(), folder.resolve()
    return (target.relative_to(folder) if target.is_relative_to(folder) else target).as_posix()


def _read(path: Path) -> dict[str, Any]:
    try:
        options = tomllib.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not a profile in TOML: {error}") from None
    for key in options.keys() - _KEYS:
        raise InputError(f"{path}: a profile has no key {key!r}{suggest(key, _KEYS)}")
    if (version := options.pop("format", FORMAT)) != FORMAT:
        raise InputError(
            f"{path}: profile format {version!r} is unknown to this release of Pickwave"
        )
    for key in options.keys() & _PATHS:
        if not isinstance(options[key], str):
            raise InputError(f"{path}: {key} must be the path of a file, in quotes")
        options[key] = named_file(path, options[key])
    for key in options.keys() & _SWITCHES:
        if not isinstance(options[key], bool):
            raise InputError(f"{path}: {key} must be true or false")
    try:
        Settings(**{key: value for key, value in options.items() if key != "layout"})
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return options
