"""One entry of the user's, as the native module takes it."""

from __future__ import annotations

import math
import numbers
import operator
import string
import sys
from decimal import Decimal
from typing import Any, Union

from ._errors import InputError

Cell = Union[int, tuple[int, int], str]
"""An integer, a numerator and a denominator, or a text."""


class Cells:
    """Converts the entries of one call, and gives each SymPy symbol that it meets a letter."""

    def __init__(self, minpoly: str | None) -> None:
        self.symbols: dict[str, Any] = {}
        self._generators = {c for c in minpoly or "" if c.isalpha()}

    def convert(self, x: Any, row: int, column: int) -> Cell:
        """The cell for `x`, or an `InputError` that names its position."""
        try:
            return self._convert(x)
        except (TypeError, ValueError, OverflowError) as cause:
            raise InputError(f"the entry at [{row}, {column}]: {cause}") from None

    def _convert(self, x: Any) -> Cell:
        numpy, sympy = sys.modules.get("numpy"), sys.modules.get("sympy")
        if isinstance(x, str):
            return x
        if isinstance(x, numbers.Rational):
            return fraction(operator.index(x.numerator), operator.index(x.denominator))
        if isinstance(x, Decimal) and x.is_finite():
            return str(x)
        if isinstance(x, float):
            return integer_of_float(x, sys.float_info.mant_dig)
        if numpy and isinstance(x, numpy.floating):
            return integer_of_float(x, numpy.finfo(type(x)).nmant + 1)
        if numpy and isinstance(x, numpy.bool_):
            return int(x)
        if numpy and x is numpy.ma.masked:
            raise ValueError("it is masked")
        if sympy and isinstance(x, sympy.Float):
            return integer_of_float(x, x._prec)
        if sympy and isinstance(x, sympy.Poly) and x.domain.is_FiniteField:
            # The reader holds this modulus against the ring of the call.
            return f"Mod({self._text_of(x.as_expr(), sympy)}, {x.get_modulus()})"
        if sympy and isinstance(x, (sympy.Expr, sympy.Poly)):
            return self._text_of(x.as_expr(), sympy)
        if hasattr(x, "__index__"):
            return operator.index(x)
        raise TypeError(f"a {type(x).__name__} is no integer, fraction or polynomial")

    def _text_of(self, expression: Any, sympy: Any) -> str:
        for part in sympy.preorder_traversal(expression):
            is_power = part.is_Pow and part.exp.is_Integer
            if not (part.is_Rational or part.is_Symbol or part.is_Add or part.is_Mul or is_power):
                raise ValueError(f"{part} is no rational number or polynomial")
        symbols = sorted(expression.free_symbols, key=str)
        return str(expression.xreplace({s: sympy.Symbol(self._letter(s)) for s in symbols}))

    def _letter(self, symbol: Any) -> str:
        name = str(symbol)
        for letter, known in self.symbols.items():
            if known == symbol:
                return letter
            if letter not in self._generators and name not in self._generators:
                raise ValueError(f"the polynomials use two variables, {known} and {symbol}")
        # The reader keeps e and E for exponents.
        if len(name) > 1 or not name.isalpha() or name in "eE":
            name = next(c for c in "x" + string.ascii_lowercase if c not in self._generators)
        self.symbols[name] = symbol
        return name


def fraction(numerator: int, denominator: int) -> Cell:
    return numerator if denominator == 1 else (numerator, denominator)


def integer_of_float(x: Any, precision: int) -> int:
    """The integer that a float of so many significant bits stands for beyond doubt."""
    if not math.isfinite(x) or x - int(x):
        raise ValueError(f"the float {x} is no integer; give an exact value as a Fraction or text")
    if abs(int(x)) >= 1 << precision:
        raise ValueError(f"the float {x} is so large that it may be rounded; give it as an int")
    return int(x)
