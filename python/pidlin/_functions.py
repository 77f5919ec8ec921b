"""The public functions. Each converts its input, makes one native call, and wraps the answer."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import IO, Any, Literal

from . import _inputs
from ._call import Call, Limits, Progress, as_list, check_alignment
from ._matrices import Entry, Matrix, SparseMatrix
from ._results import (
    Certificate,
    Group,
    Hermite,
    Homology,
    Nullspace,
    Reduction,
    Smith,
    Solution,
    Structure,
    Verdict,
)

Form = Literal["compact", "reduced", "canonical"]
Method = Literal[
    "auto", "prime-steps", "invariant-factors", "elementary-divisors", "prime-shortcut", "smith"
]
Format = Literal["plain", "csv", "gp", "json", "4ti2", "mtx", "sms"]
Edges = Literal["auto", "none", "rows", "columns", "both"]


def nullspace(
    a: Any,
    *,
    form: Form | None = None,
    left: bool = False,
    method: Method = "auto",
    delta: float | None = None,
    shift: Sequence[int] | None = None,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Nullspace:
    """A basis of all x with A x = 0, or with `left` of all y with y A = 0, one vector a row.

    The `form` "compact", the default, is as short as comes cheaply; "reduced" is LLL with `delta`,
    or weak Popov; "canonical" is Hermite or Popov. `shift` adds degrees to the columns of a basis
    of polynomials. Each equation is scaled to clear its denominators.

    >>> nullspace([[4, 6]], form="canonical")
    Nullspace(rank=1, basis=[[3, -2]])
    """
    call = Call(ring, minpoly, progress, limits).on(a)
    rank, basis, factors = call.run(
        "nullspace", form=form, left=left, method=method, delta=delta, shift=shift
    )
    return Nullspace(rank, call.wrap(basis, call.unknowns(left)), factors)


def solve(
    a: Any,
    b: Any,
    *,
    form: Form | None = None,
    left: bool = False,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Solution:
    """All x with A x = b, or with `left` x A = b: one solution and a basis, or a proof that there is none.

    >>> solve([[3, 5]], [1], form="canonical")
    Solution(solution=[2, -1], basis=[[5, -3]])
    >>> solve([[2, 4]], [1]).certificate
    Certificate(row=[1], modulus=2)
    """
    call = Call(ring, minpoly, progress, limits).on(a).on_vector(b)
    solution, basis, refutation = call.run("solve", form=form, left=left)
    for labels in call.labels[1]:
        check_alignment(call.unknowns(not left), labels, "the right-hand side")
    certificate = None if refutation is None else Certificate(*refutation)
    return Solution(solution, call.wrap(basis, call.unknowns(left)), certificate)


def reduce(
    a: Any,
    *,
    delta: float | None = None,
    shift: Sequence[int] | None = None,
    transforms: bool = False,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Reduction:
    """A reduced basis of the span of the rows: LLL over Z, and weak Popov over polynomials.

    >>> reduce([[1001, 1000], [1000, 1000], [1, 0]]).rank
    2
    """
    call = Call(ring, minpoly, progress, limits).on(a)
    basis, transform = call.run("reduce", delta=delta, shift=shift, transforms=transforms)
    basis = call.wrap(basis, call.unknowns())
    return Reduction(len(basis), basis, call.wrap(transform, call.unknowns(left=True)))


def hermite(
    a: Any,
    *,
    transforms: bool = False,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Hermite:
    """The nonzero rows of the Hermite form, and with `transforms` a unimodular matrix that gives it.

    >>> hermite([[4, 6], [2, 8], [6, 14]])
    Hermite(rank=2, form=[[2, 8], [0, 10]])
    """
    call = Call(ring, minpoly, progress, limits).on(a)
    form, transform = call.run("hermite", transforms=transforms)
    form = call.wrap(form, call.unknowns())
    return Hermite(len(form), form, call.wrap(transform, call.unknowns(left=True)))


def smith(
    a: Any,
    *,
    transforms: bool = False,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Smith:
    """The nonzero invariant factors, and with `transforms` the unimodular matrices on both sides.

    >>> smith([[0, 3], [4, 0]])
    Smith(rank=2, invariant_factors=[1, 12])
    """
    call = Call(ring, minpoly, progress, limits).on(a)
    factors, left, right = call.run("smith", transforms=transforms)
    return Smith(len(factors), factors, call.wrap(left), call.wrap(right))


def cokernel(
    a: Any,
    *,
    left: bool = False,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Group:
    """The group that the columns of A are the relations of, or with `left` its rows.

    >>> print(cokernel([[2, 0], [0, 3], [0, 0]]))
    Z/6 ⊕ Z
    """
    return Group(*Call(ring, minpoly, progress, limits).on(a).run("cokernel", left=left))


def homology(
    maps: Sequence[Any],
    *,
    left: bool = False,
    cycles: bool = False,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Homology:
    """H₀, H₁, … of the chain complex with the boundary `maps` D₁, D₂, …, where Dᵢ·Dᵢ₊₁ = 0.

    With `left` each map is transposed. With `cycles` each group comes with generators.

    >>> print(homology([[[0]], [[2]]]))  # the projective plane
    Z, Z/2, 0
    """
    call = Call(ring, minpoly, progress, limits)
    for boundary in as_list(maps):
        call.on(boundary)
    groups = call.run("homology", left=left, cycles=cycles)
    edges = [labels[::-1] if left else labels for labels in call.labels]
    for k in range(1, len(edges)):
        check_alignment(edges[k - 1][1], edges[k][0], f"map {k + 1}", f"map {k}")
    return Homology(
        [Group(rank, factors, text, call.wrap(found)) for (rank, factors, text), found in groups]
    )


def rank(
    a: Any,
    *,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> int:
    """The rank over the field of fractions.

    >>> rank([[1, 1], [1, -1]]), rank([[1, 1], [1, -1]], ring="GF(2)")
    (2, 1)
    """
    return int(Call(ring, minpoly, progress, limits).on(a).run("rank"))


def determinant(
    a: Any,
    *,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Entry:
    """The determinant of a square matrix.

    >>> determinant([[2, 3], [3, -5]])
    -19
    """
    value: Entry = Call(ring, minpoly, progress, limits).on(a).run("determinant")
    return value


def structure(
    a: Any,
    *,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Structure:
    """How many solutions of A x = 0 are missed by clearing the denominators of the rational ones.

    >>> structure([[2, 3, 5, 4], [3, -5, 2, -7]])
    Structure(rank=2, pivots=[0, 1], d=19, s_mod_m=[19], u_mod_s=[19])
    """
    return Structure(*Call(ring, minpoly, progress, limits).on(a).run("structure"))


def explain(
    a: Any,
    *,
    method: Method = "auto",
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> str:
    """A worked solution of A x = 0 by a `method` of Szechtman's paper, as text.

    >>> "Z/19" in explain([[2, 3, 5, 4], [3, -5, 2, -7]])
    True
    """
    return str(Call(ring, minpoly, progress, limits).on(a).run("explain", method=method))


def verify(
    a: Any,
    basis: Any,
    *,
    left: bool = False,
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Verdict:
    """Whether the rows of `basis` are a basis of the whole nullspace, and if not, why.

    >>> print(verify([[2, 1, 1]], [[-1, 2, 0], [-1, 0, 2]]))
    not a basis: the vectors span a sublattice of index 2
    """
    call = Call(ring, minpoly, progress, limits).on(a).on(basis)
    is_basis, text, details = call.run("verify", left=left)
    check_alignment(call.unknowns(left), call.labels[1][1], "the basis")
    return Verdict(is_basis, text, **dict(details))


def read(
    file: str | os.PathLike[str] | IO[Any],
    *,
    format: Format | None = None,
    labels: Edges = "auto",
    ring: str | None = None,
    minpoly: str | None = None,
    progress: Progress = None,
    limits: Limits = None,
) -> Matrix | SparseMatrix:
    """The matrix in a file, with its labels, in any format of the command. A `str` is a path here.

    Matrix Market and SMS files stay sparse. `labels` says which edges of a table hold labels.

    >>> import io
    >>> read(io.StringIO("a,b\\n1,0.5")).column_labels
    ['a', 'b']
    """
    call = Call(ring, minpoly, progress, limits).on_operand(_inputs.Operand(_inputs.source(file)))
    matrix: Matrix | SparseMatrix = call.wrap(call.run("read", format=format, labels=labels))
    matrix.row_labels, matrix.column_labels = call.labels[0]
    return matrix
