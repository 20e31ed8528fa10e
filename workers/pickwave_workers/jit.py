"""Compiling kernels, with a cache that is neither stale nor in the installed package."""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from threading import RLock
from typing import Any

import numba
import platformdirs
from numba.core import ccallback, dispatcher

from pickwave_workers.kernel_cache import KernelCache

_SETTING = RLock()
_PACKAGE_FOLDER = Path(__file__).parent
_IMPORT = re.compile(rf"^from ({__package__}[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _imports_of(module: str) -> tuple[Path, set[str]] | None:
    """The source file of one of this package's modules, and the names that it imports from it."""
    source = _PACKAGE_FOLDER.joinpath(*module.split(".")[1:]).with_suffix(".py")
    if not module.startswith(f"{__package__}.") or not source.is_file():
        return None
    imported = set()
    for parent, names in _IMPORT.findall(source.read_text(encoding="utf-8")):
        imported.add(parent)
        imported.update(f"{parent}.{name}" for name in re.findall(r"\w+", names))
    return source, imported


def sources_of(module: str) -> list[Path]:
    """The files of a module and of all that it imports from this package, directly or not."""
    sources, waiting = set(), [module]
    while waiting:
        found = _imports_of(waiting.pop())
        if found is not None and found[0] not in sources:
            sources.add(found[0])
            waiting.extend(found[1])
    return sorted(sources)


@cache
def cache_directory(module: str) -> Path | None:
    """A writable folder for a module's compiled kernels, or None if there is none.

    Numba dates a cached function by its own file only, and would miss a change in a callee. So
    the folder is named after every source that the module imports.
    """
    digest = hashlib.sha256(numba.__version__.encode())
    for source in sources_of(module):
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("pickwave")
    folder = Path(root, f"kernels-{digest.hexdigest()[:16]}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _compile(function: Callable[..., Any], **options: bool) -> Any:
    # No kernel allocates, so reference counting (_nrt), which would dominate small calls, is off.
    return numba.njit(_nrt=False, nogil=True, error_model="numpy", **options)(function)


@contextmanager
def caching(module: str) -> Iterator[bool]:
    """Whether functions decorated within can be cached. The host program's settings return."""
    folder = cache_directory(module)
    with (
        _SETTING,
        _replaced(numba.config, "CACHE_DIR", str(folder or "")),
        _replaced(dispatcher, "FunctionCache", KernelCache),
        _replaced(ccallback, "FunctionCache", KernelCache),
    ):
        yield folder is not None


@contextmanager
def _replaced(owner: object, name: str, value: object) -> Iterator[None]:
    original = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, original)


def kernel(function: Callable[..., Any]) -> Any:
    """A compiled function that Python may call. It releases the GIL."""
    with caching(function.__module__) as cached:
        return _compile(function, cache=cached)


def inline(function: Callable[..., Any]) -> Any:
    """A compiled function for other kernels only, built into each caller."""
    return _compile(function, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


@inline
def fill(array: Any, count: int, value: float) -> None:
    """Compiles far quicker than assigning to a slice."""
    for index in range(count):
        array[index] = value
