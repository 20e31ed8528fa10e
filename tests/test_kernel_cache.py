"""A damaged or unwritable cache of compiled code costs a compilation, and nothing else."""

import errno
import shutil

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from pickwave_workers import jit


def double(number):
    return 2 * number


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "cache_directory", lambda module: tmp_path / "kernels")
    return tmp_path / "kernels"


def is_loaded_from_cache():
    compiled = jit.kernel(double)
    assert compiled(21) == 42
    return bool(compiled.stats.cache_hits)


def flip_a_byte(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 0xFF]) + content[middle + 1 :]


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda content: content[:99], flip_a_byte])
def test_a_damaged_file_is_compiled_again_and_replaced(folder, files, damage):
    assert not is_loaded_from_cache()
    (path,) = folder.rglob(files)
    path.write_bytes(damage(path.read_bytes()))
    assert not is_loaded_from_cache()
    assert is_loaded_from_cache()


def test_a_damaged_c_callback_is_compiled_again(folder):
    for _ in range(2):
        with jit.caching(__name__) as cached:
            assert numba.cfunc("int64(int64)", cache=cached)(double).ctypes(4) == 8
        (path,) = folder.rglob("*.nbc")
        path.write_bytes(b"")


def test_a_full_disk_only_loses_the_cache(folder, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", refuse)
    assert not is_loaded_from_cache()
    assert not is_loaded_from_cache()


def test_a_cache_folder_that_is_taken_away_only_loses_the_cache(folder):
    compiled = jit.kernel(double)
    shutil.rmtree(folder)
    folder.write_text("a file in its place")
    assert compiled(21) == 42
