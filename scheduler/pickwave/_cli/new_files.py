"""Write a few files that belong together, whole or not at all."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from pickwave_common.errors import InputError


def refuse_existing(paths: Iterable[Path]) -> None:
    for path in paths:
        if os.path.lexists(path):
            raise InputError(f"{path} exists already; choose another place, or add --force")


def write_files(texts: dict[Path, str]) -> None:
    """No file takes its name before all are on the disk."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in texts}
    try:
        for path, draft in drafts.items():
            if path.exists() and not path.is_file():
                raise InputError(f"{path} is a folder or a device, and cannot be replaced")
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("w", encoding="utf-8", newline="\n") as file:
                file.write(texts[path])
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        cause = "a file is in the way" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"{path} cannot be written: {cause}") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
