"""Finding a file that another one names, such as a layout's bin table, on disk or in an upload."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from pickwave_common.errors import InputError

_upload_folder: ContextVar[Path | None] = ContextVar("upload_folder", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Within, this thread's readers open only the files that lie directly in `folder`."""
    token = _upload_folder.set(folder)
    try:
        yield
    finally:
        _upload_folder.reset(token)


def named_file(owner: Path, name: str) -> Path:
    """The file that `owner` means by `name`: a path from `owner`'s own folder.

    An upload has no folders, so there only the last part of the name counts.
    """
    folder = _upload_folder.get()
    if folder is None:
        return owner.parent / name
    return folder / plain_file_name(name)


def plain_file_name(name: str) -> str:
    """The last part of a Windows or Unix path, which cannot lead out of a folder."""
    last_part = re.split(r"[/\\:]", name)[-1]
    return last_part if last_part.strip(". ") else "unnamed"


def refuse_outside_upload(path: Path) -> None:
    """Raise `InputError` if the readers are confined, and the path is not one of the uploads."""
    folder = _upload_folder.get()
    if folder is not None and Path(os.path.abspath(path)).parent != folder:
        raise InputError(f"{path}: this file is not among those uploaded")
