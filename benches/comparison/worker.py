"""Time FLINT or Sage on one file: `worker.py PEER TASK INPUT OUTPUT BUDGET [PRIME]`."""

import importlib
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from .matrices import Matrix, read
from .timing import best_time

T = TypeVar("T")


def timed(work: Callable[[], T], budget: float) -> T:
    print("ready", flush=True)
    seconds, answer = best_time(work, budget)
    print("time", seconds, flush=True)
    return answer


def flint(task: str, given: Matrix, budget: float) -> Matrix:
    fmpz_mat = importlib.import_module("flint").fmpz_mat
    a = fmpz_mat(list(given.dense()))

    def kernel_rows(form: Any, transform: Any) -> Any:
        rank = sum(any(row) for row in form.tolist())
        return transform.tolist()[rank:]

    def reduced() -> Any:
        rows = kernel_rows(*a.transpose().hnf(transform=True))
        return fmpz_mat(rows).lll(delta=0.99).tolist() if rows else []

    if task == "nullspace":
        rows = kernel_rows(*timed(lambda: a.transpose().hnf(transform=True), budget))
    elif task == "reduced":
        rows = timed(reduced, budget)
    elif task == "hermite":
        rows = [row for row in timed(a.hnf, budget).tolist() if any(row)]
    else:
        rows = [[x for x in timed(a.snf, budget).entries() if x]]
    return Matrix.of((list(map(int, row)) for row in rows), len(rows[0]) if rows else given.cols)


def sage(_task: str, given: Matrix, budget: float) -> Matrix:
    for part in ("flint", "linbox"):
        importlib.import_module(f"sage.all__sagemath_{part}")
    library = importlib.import_module("sage.all__sagemath_modules")
    ring = library.PolynomialRing(library.GF(given.prime), "x")
    rows = [[ring(x if isinstance(x, int) else list(x)) for x in row] for row in given.dense()]
    a = library.matrix(ring, rows)
    basis = timed(lambda: a.minimal_kernel_basis(row_wise=False), budget)
    vectors = ([tuple(map(int, x.list())) for x in column] for column in basis.columns())
    return Matrix.of(vectors, given.cols, given.prime)


def main() -> None:
    peer, task, given, output, budget, *prime = sys.argv[1:]
    a = read(Path(given), int(prime[0]) if prime else None)
    {"flint": flint, "sage": sage}[peer](task, a, float(budget)).write(Path(f"{output}.0"))


if __name__ == "__main__":
    main()
