"""LLL by fplll."""

import copy
import importlib

from ..cases import Ring
from ..matrices import Matrix, Part
from ..timing import serve


def run(_task: str, _ring: Ring, given: Matrix) -> list[Part]:
    fpylll = importlib.import_module("fpylll")
    basis = fpylll.IntegerMatrix.from_matrix(list(given.dense()))
    reduced = serve(lambda: fpylll.LLL.reduction(copy.copy(basis)))
    return [[row for row in map(list, reduced) if any(row)]]
