"""Arithmetic on vectors of floats in LLVM, with an exp and a log that stay inside the loop.

The C library's versions take one value at a time, and NumPy's would split the loop into passes.
These cover ordinary arguments only, to about one unit in the last place. They mark any other as
``unusual``, so that its block is worked again by NumPy.
"""

import math
from typing import Any

from llvmlite import ir

LANES = 8
FLOAT, INTEGER = ir.DoubleType(), ir.IntType(64)
FLOATS, INTEGERS = ir.VectorType(FLOAT, LANES), ir.VectorType(INTEGER, LANES)
MASK = ir.VectorType(ir.IntType(1), LANES)

# ln 2 in two parts; the first has few enough bits that a whole multiple of it is exact.
_LN2_HIGH = float.fromhex("0x1.62e42feep-1")
_LN2_LOW = float.fromhex("0x1.a39ef35793c76p-33")
# Adding this rounds to a whole number, and leaves that number in the float's lowest bits.
_ROUNDER, _ROUNDER_BITS = 1.5 * 2**52, 0x4338_0000_0000_0000
_ROOT_HALF_BITS = 0x3FE6_A09E_667F_3BCD
_SMALLEST_NORMAL, _LARGEST = 2.2250738585072014e-308, 1.7976931348623157e308
_EXP_SERIES = [1 / math.factorial(power) for power in range(14)]
_ATANH_SERIES = [2 / (2 * power + 1) for power in range(1, 11)]


def floats(value: float) -> Any:
    return ir.Constant(FLOATS, [value] * LANES)


def _integers(value: int) -> Any:
    return ir.Constant(INTEGERS, [value] * LANES)


NOWHERE = ir.Constant(MASK, [0] * LANES)


class VectorMath:
    """One method for each operation of a program."""

    def __init__(self, builder: Any) -> None:
        self.builder = builder
        self.unusual = NOWHERE
        self.add, self.subtract = builder.fadd, builder.fsub
        self.multiply, self.divide = builder.fmul, builder.fdiv
        self.negative, self.logical_or, self.where = builder.fneg, builder.or_, builder.select

    def less(self, left: Any, right: Any) -> Any:
        return self.builder.fcmp_ordered("<", left, right)

    def less_equal(self, left: Any, right: Any) -> Any:
        return self.builder.fcmp_ordered("<=", left, right)

    def sqrt(self, x: Any) -> Any:
        return self._intrinsic("sqrt", x)

    def power(self, base: Any, exponent: Any) -> Any:
        return self.exp(self.multiply(exponent, self.log(base)))

    def exp(self, x: Any) -> Any:
        """2^k times the series for e^r, where x = k ln 2 + r."""
        builder = self.builder
        vanishes = self.less(x, floats(-746))
        self.mark(builder.and_(self.beyond(x, 708), builder.not_(vanishes)))
        rounded = self._fused(x, floats(1 / math.log(2)), floats(_ROUNDER))
        k = self.subtract(rounded, floats(_ROUNDER))
        r = self._fused(k, floats(-_LN2_LOW), self._fused(k, floats(-_LN2_HIGH), x))
        scale = builder.shl(builder.bitcast(rounded, INTEGERS), _integers(52))
        series = builder.bitcast(self._polynomial(_EXP_SERIES, r), INTEGERS)
        return self.where(vanishes, floats(0), builder.bitcast(builder.add(series, scale), FLOATS))

    def log(self, x: Any) -> Any:
        """k ln 2 + 2 atanh((m - 1) / (m + 1)), where x = 2^k m and m is near 1."""
        builder = self.builder
        is_zero = builder.fcmp_ordered("==", x, floats(0))
        abnormal = builder.or_(self.less(x, floats(_SMALLEST_NORMAL)), self.beyond(x, _LARGEST))
        self.mark(builder.and_(abnormal, builder.not_(is_zero)))
        bits = builder.bitcast(x, INTEGERS)
        whole = builder.ashr(builder.sub(bits, _integers(_ROOT_HALF_BITS)), _integers(52))
        m = builder.bitcast(builder.sub(bits, builder.shl(whole, _integers(52))), FLOATS)
        rounded = builder.bitcast(builder.add(whole, _integers(_ROUNDER_BITS)), FLOATS)
        k = self.subtract(rounded, floats(_ROUNDER))
        s = self.divide(self.subtract(m, floats(1)), self.add(m, floats(1)))
        square = self.multiply(s, s)
        tail = self.multiply(self.multiply(s, square), self._polynomial(_ATANH_SERIES, square))
        small = self._fused(s, floats(2), self._fused(k, floats(_LN2_LOW), tail))
        return self.where(is_zero, floats(-math.inf), self._fused(k, floats(_LN2_HIGH), small))

    def beyond(self, x: Any, size: float) -> Any:
        """Where x is NaN, or larger in size than this."""
        return self.builder.fcmp_unordered(">", self._intrinsic("fabs", x), floats(size))

    def mark(self, mask: Any) -> None:
        self.unusual = self.builder.or_(self.unusual, mask)

    def _polynomial(self, coefficients: list[float], x: Any) -> Any:
        """Even and odd powers are summed apart, which halves the chain of dependent steps."""
        square, halves = self.multiply(x, x), []
        for half in (coefficients[0::2], coefficients[1::2]):
            total = floats(half[-1])
            for coefficient in reversed(half[:-1]):
                total = self._fused(total, square, floats(coefficient))
            halves.append(total)
        return self._fused(halves[1], x, halves[0])

    def _fused(self, left: Any, right: Any, addend: Any) -> Any:
        return self._intrinsic("fmuladd", left, right, addend)

    def _intrinsic(self, name: str, *operands: Any) -> Any:
        module, full_name = self.builder.module, f"llvm.{name}.v{LANES}f64"
        if full_name not in module.globals:
            ir.Function(module, ir.FunctionType(FLOATS, [FLOATS] * len(operands)), full_name)
        return self.builder.call(module.globals[full_name], operands)
