"""Polynomial matrices in Sage."""

import importlib
import math
from typing import Any

from ..cases import GF256_MODULUS, Ring
from ..matrices import Entry, Matrix, Part, coefficients
from ..timing import serve


def run(task: str, ring: Ring, given: Matrix) -> list[Part]:
    for part in ("flint", "linbox"):
        importlib.import_module(f"sage.all__sagemath_{part}")
    sage = importlib.import_module("sage.all__sagemath_modules")
    if ring.size == 256:
        field = sage.GF(256, "a", modulus=GF256_MODULUS)
        scalar = field.from_integer
    else:
        field = scalar = sage.GF(ring.size) if ring.size else sage.QQ
    polynomials = sage.PolynomialRing(field, "x")
    rows = [[polynomials(list(map(scalar, coefficients(x)))) for x in r] for r in given.dense()]
    a = sage.matrix(polynomials, rows)

    def whole(vector: Any) -> list[Entry]:
        if ring.size == 256:
            return [tuple(c.to_integer() for c in x.list()) for x in vector]
        scale = 1 if ring.size else math.lcm(*(int(x.denominator()) for x in vector))
        return [tuple(map(int, (scale * x).list())) for x in vector]

    def hermite() -> Any:
        a._clear_cache()
        return a.hermite_form(include_zero_rows=False)

    if task == "hermite":
        return [[whole(row) for row in serve(hermite).rows()]]
    basis = serve(lambda: a.minimal_kernel_basis(row_wise=False))
    return [[whole(column) for column in basis.columns()]]
