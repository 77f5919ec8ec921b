"""Matrices over Z and GF(p) in FLINT."""

import importlib
from collections.abc import Callable
from typing import Any

from ..cases import Ring
from ..matrices import Matrix, Part
from ..timing import serve

# Its type stubs lack some of these calls.
flint = importlib.import_module("flint")


def nonzero_rows(a: Any) -> list[Any]:
    return [row for row in a.tolist() if any(row)]


def kernel_rows(form: Any, transform: Any) -> Any:
    return transform.tolist()[len(nonzero_rows(form)) :]


def reduced_kernel(a: Any) -> Any:
    rows = kernel_rows(*a.transpose().hnf(transform=True))
    return flint.fmpz_mat(rows).lll(delta=0.99).tolist() if rows else []


def solve(system: Any) -> list[Any]:
    """From U Aᵀ = H: write b as y H by substitution, and then x = y U."""
    *columns, b = system.transpose().tolist()
    transposed = flint.fmpz_mat(columns)

    def work() -> tuple[Any, Any, Any]:
        form, transform = transposed.hnf(transform=True)
        y: list[Any] = []
        for j in range(len(b)):
            if len(y) < len(columns) and (pivot := form[len(y), j]):
                y.append((b[j] - sum(c * form[i, j] for i, c in enumerate(y))) // pivot)
        return form, transform, flint.fmpz_mat([y + [0] * (len(columns) - len(y))]) * transform

    form, transform, x = serve(work)
    return [kernel_rows(form, transform), x.tolist()]


def modular_kernel(a: Any, prime: int) -> Any:
    columns, nullity = serve(flint.nmod_mat(a, prime).nullspace)
    entries, width = columns.entries(), columns.ncols()
    return [entries[j::width] for j in range(nullity)]


TASKS: dict[str, Callable[[Any], list[Any]]] = {
    "nullspace": lambda a: [kernel_rows(*serve(lambda: a.transpose().hnf(transform=True)))],
    "reduced": lambda a: [serve(lambda: reduced_kernel(a))],
    "lll": lambda a: [nonzero_rows(serve(lambda: a.lll(delta=0.99)))],
    "solve": solve,
    "rank": lambda a: [[[serve(a.rank)]]],
    "determinant": lambda a: [[[serve(a.det)]]],
    "hermite": lambda a: [nonzero_rows(serve(a.hnf))],
    "smith": lambda a: [[[x for x in serve(a.snf).entries() if x]]],
}


def run(task: str, ring: Ring, given: Matrix) -> list[Part]:
    a = flint.fmpz_mat(list(given.dense()))
    parts = [modular_kernel(a, ring.size)] if ring.size else TASKS[task](a)
    return [[list(map(int, row)) for row in part] for part in parts]
