"""Sixteen 32-bit integers as one value, for kernels that work on sixteen trolleys at once.

The operations are LLVM vector instructions, so they do not depend on the auto-vectoriser. LLVM
splits them up on processors with narrower registers.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

LANES = 16
_INT = ir.IntType(32)
VECTOR = ir.VectorType(_INT, LANES)
_ZERO = ir.Constant(VECTOR, None)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes_type: Any) -> None:
        super().__init__(manager, lanes_type, VECTOR)


_LANES = _LanesType()


def zeros(rows: int, columns: int = LANES) -> np.ndarray:
    """An int32 matrix that starts on a cache line, so that no vector straddles two."""
    spare = np.zeros(rows * columns + LANES, np.int32)
    start = -spare.ctypes.data % 64 // 4
    return spare[start : start + rows * columns].reshape(rows, columns)


def emit(result: Any, arguments: tuple[Any, ...], build: Callable[..., Any]) -> Any:
    """An intrinsic's signature and code. `build` gets an array as a pointer to its data."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = [
            context.make_array(kind)(context, builder, value).data
            if isinstance(kind, types.Array)
            else value
            for kind, value in zip(signature.args, values, strict=True)
        ]
        value = build(builder, *operands)
        return context.get_dummy_value() if result is types.none else value

    return result(*arguments), generate


def address(builder: Any, data: Any, index: Any) -> Any:
    return builder.gep(builder.bitcast(data, VECTOR.as_pointer()), [index])


def _splat(builder: Any, value: Any) -> Any:
    first = builder.insert_element(_ZERO, value, _INT(0))
    return builder.shuffle_vector(first, _ZERO, _ZERO)


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """The `index`-th run of sixteen values."""
    return emit(
        _LANES, (array, types.intp), lambda b, data, i: b.load(address(b, data, i), align=4)
    )


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    return emit(
        types.none,
        (array, types.intp, _LANES),
        lambda b, data, i, v: b.store(v, address(b, data, i), align=4),
    )


@intrinsic
def gather(_: Any, array: Any, start: Any, stride: Any) -> Any:
    """Sixteen values that lie `stride` apart."""

    def build(builder: Any, data: Any, index: Any, step: Any) -> Any:
        vector = _ZERO
        for lane in range(LANES):
            value = builder.load(builder.gep(data, [index]))
            vector = builder.insert_element(vector, value, _INT(lane))
            index = builder.add(index, step)
        return vector

    return emit(_LANES, (array, types.intp, types.intp), build)


@intrinsic
def splat(_: Any, value: Any) -> Any:
    return emit(_LANES, (types.int32,), _splat)


def _pairwise(build: Callable[..., Any]) -> Any:
    return intrinsic(lambda _, a, b: emit(_LANES, (_LANES, _LANES), build))


add = _pairwise(lambda builder, a, b: builder.add(a, b))
subtract = _pairwise(lambda builder, a, b: builder.sub(a, b))
union = _pairwise(lambda builder, a, b: builder.or_(a, b))
least = _pairwise(lambda builder, a, b: builder.select(builder.icmp_signed("<", a, b), a, b))
most = _pairwise(lambda builder, a, b: builder.select(builder.icmp_signed(">", a, b), a, b))


@intrinsic
def where_any(_: Any, value: Any, bits: Any, then: Any, otherwise: Any) -> Any:
    """`then` in the lanes whose value has any of `bits`, `otherwise` in the rest."""

    def build(builder: Any, vector: Any, mask: Any, yes: Any, no: Any) -> Any:
        shared = builder.and_(vector, _splat(builder, mask))
        return builder.select(builder.icmp_signed("!=", shared, _ZERO), yes, no)

    return emit(_LANES, (_LANES, types.int32, _LANES, _LANES), build)


@intrinsic
def count_bits(_: Any, value: Any) -> Any:
    return emit(types.int64, (types.int64,), lambda builder, bits: builder.ctpop(bits))


@intrinsic
def lowest_bit(_: Any, value: Any) -> Any:
    """The index of the lowest set bit of a value that is not zero."""
    return emit(
        types.int64, (types.int64,), lambda builder, bits: builder.cttz(bits, cgutils.true_bit)
    )
