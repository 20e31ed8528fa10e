"""Calling a provider's kernel by its address, so that the caller is compiled once for all.

A provider keeps its arrays in a NamedTuple. `bind` writes where they lie into a list of 64-bit
words, and compiles an entry point that puts the tuple together again and calls the kernel.
"""

import ctypes
from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array

from pickwave_workers.jit import caching

_WORD = ir.IntType(64)
_SIGNATURE = types.int64(types.int64, types.int64, types.int64)
_PYTHON_SIGNATURE = ctypes.CFUNCTYPE(*[ctypes.c_int64] * 4)

_KERNELS: dict[str, tuple[Any, Any]] = {}
"""By name, each bound kernel and the Numba type of the tuple that it takes."""


class Callback(NamedTuple):
    """The address of a function, and of the words that describe its first argument."""

    code: int = 0
    data: int = 0


class Binding(NamedTuple):
    """A callback, which is valid for as long as this holds on to what it points at."""

    callback: Callback
    held: object


def bind(function: Any, data: tuple[Any, ...]) -> Binding:
    """Make `call(callback, a, b)` run the `inline` kernel `function(data, a, b)`.

    `data` holds numbers, C-contiguous arrays and further such tuples.
    """
    module = function.__module__
    name = f"{module}.{function.__name__}".replace(".", "_")
    words = np.array(list(_words_of(data)), np.int64)
    # Within the lock, two threads cannot compile two copies of which one would be freed.
    with caching(module) as cached:
        if name not in _KERNELS:
            _KERNELS[name] = function, numba.typeof(data)
        entry_point = _entry_point(name, cached)
    return Binding(Callback(entry_point.address, words.ctypes.data), (words, data))


def bind_python(function: Callable[[int, int], int]) -> Binding:
    """The same for a Python function of `a` and `b`: slow, but enough to try a provider out."""
    entry_point = _PYTHON_SIGNATURE(lambda _, a, b: function(a, b))
    address = ctypes.cast(entry_point, ctypes.c_void_p).value or 0
    return Binding(Callback(address), entry_point)


@intrinsic
def call(_: Any, callback: Any, a: Any, b: Any) -> Any:
    """Run a callback from a kernel, and return the whole number that it gives."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        code, data = (builder.extract_value(values[0], field) for field in range(2))
        function_type = ir.FunctionType(_WORD, [_WORD] * 3)
        function = builder.inttoptr(code, function_type.as_pointer())
        return builder.call(function, [data, *values[1:]])

    return types.int64(callback, types.int64, types.int64), generate


def _words_of(value: Any) -> Iterator[int]:
    """An array becomes its address and its shape, and a number its own 64 bits."""
    if isinstance(value, tuple):
        for field in value:
            yield from _words_of(field)
    elif isinstance(value, np.ndarray):
        if not value.flags.c_contiguous:
            raise ValueError("a provider's arrays must be C-contiguous")
        yield from (value.ctypes.data, *value.shape)
    elif isinstance(value, float):
        yield int(np.float64(value).view(np.int64))
    else:
        yield int(value)


def _from_words(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    """Generate the code that undoes `_words_of` for a value of this Numba type."""
    if isinstance(kind, types.BaseTuple):
        fields = [_from_words(context, builder, field, words) for field in kind]
        return context.make_tuple(builder, kind, fields)
    if isinstance(kind, types.Array):
        return _array_from_words(context, builder, kind, words)
    if isinstance(kind, types.Float):
        return builder.bitcast(next(words), ir.DoubleType())
    return context.cast(builder, next(words), types.int64, kind)


def _array_from_words(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    array = context.make_array(kind)(context, builder)
    data = builder.inttoptr(next(words), array.data.type)
    shape = [next(words) for _ in range(kind.ndim)]
    item_bytes = _WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))
    strides = [item_bytes]
    for size in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], size))
    populate_array(array, data, shape, strides, item_bytes, meminfo=None)
    return array._getvalue()


@cache
def _entry_point(name: str, cached: bool) -> Any:
    def enter(address: int, a: int, b: int) -> int:
        return _call_by_name(name, address, a, b)

    # Numba names the symbol and the cache file after the function.
    enter.__qualname__ = name
    return numba.cfunc(_SIGNATURE, cache=cached, _nrt=False, error_model="numpy")(enter)


@intrinsic(prefer_literal=True)
def _call_by_name(typing_context: Any, name: Any, address: Any, a: Any, b: Any) -> Any:
    function, data_type = _KERNELS[name.literal_value]
    function_type = types.Dispatcher(function)
    inner = function_type.get_call_type(typing_context, (data_type, a, b), {})

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first_word = builder.inttoptr(values[1], _WORD.as_pointer())
        words = (builder.load(builder.gep(first_word, [_WORD(index)])) for index in count())
        data = _from_words(context, builder, data_type, words)
        result = context.get_function(function_type, inner)(builder, [data, *values[2:]])
        return context.cast(builder, result, inner.return_type, types.int64)

    return types.int64(name, address, a, b), generate
