"""Compiling kernels, with a cache that is neither stale nor in the installed package."""

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from threading import RLock
from typing import Any

import numba
import platformdirs

_SETTING = RLock()


@cache
def cache_directory() -> Path | None:
    """A writable folder named after all kernel sources, or None if there is none.

    Numba dates a cached function by its own file only, and would miss a change in a callee.
    """
    digest = hashlib.sha256(numba.__version__.encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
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
def caching() -> Iterator[bool]:
    """Whether functions decorated within can be cached. The host program's setting is put back."""
    folder = cache_directory()
    with _SETTING:
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
        try:
            yield folder is not None
        finally:
            numba.config.CACHE_DIR = theirs


def kernel(function: Callable[..., Any]) -> Any:
    """A compiled function that Python may call. It releases the GIL."""
    with caching() as cached:
        return _compile(function, cache=cached)


def inline(function: Callable[..., Any]) -> Any:
    """A compiled function for other kernels only, built into each caller."""
    return _compile(function, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


@inline
def fill(array: Any, count: int, value: float) -> None:
    """Compiles far quicker than assigning to a slice."""
    for index in range(count):
        array[index] = value
