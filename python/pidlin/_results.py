"""What the functions return. The fields have the names of the command's JSON keys."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any

from ._matrices import Entry, Matrix, SparseMatrix, glance


@dataclass(repr=False)
class Result:
    """A record whose repr leaves out the fields that are `None`, and shortens long ones."""

    def __repr__(self) -> str:
        values = ((f.name, getattr(self, f.name)) for f in fields(self) if f.repr)
        shown = (f"{name}={glance(value)}" for name, value in values if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


class WithBasis:
    """The conversions of `basis`, on the result itself."""

    basis: Matrix | SparseMatrix

    def to_numpy(self, dtype: Any = None) -> Any:
        """The basis, as `Matrix.to_numpy` gives it."""
        return self.basis.to_numpy(dtype)

    def to_scipy(self, dtype: Any = "int64") -> Any:
        """The basis, as `Matrix.to_scipy` gives it."""
        return self.basis.to_scipy(dtype)

    def to_sympy(self) -> Any:
        """The basis, as `Matrix.to_sympy` gives it."""
        return self.basis.to_sympy()

    def to_pandas(self) -> Any:
        """The basis, as `Matrix.to_pandas` gives it."""
        return self.basis.to_pandas()


@dataclass(repr=False)
class Nullspace(Result, WithBasis):
    """A `basis` of all solutions, one vector a row, and the `rank` of the matrix.

    Over Z/n there is no rank. The rows are then generators in Howell form, and `invariant_factors`
    are those of the group of solutions.
    """

    rank: int | None
    basis: Matrix | SparseMatrix
    invariant_factors: list[Entry] | None = None


@dataclass(repr=False)
class Certificate(Result):
    """A `row` y with y·A = 0 and y·b ≠ 0, or so modulo `modulus`: proof that no x solves A x = b."""

    row: list[Entry]
    modulus: Entry | None


@dataclass(repr=False)
class Solution(Result, WithBasis):
    """One `solution` or else a `certificate`, and a `basis` for b = 0. True if there is a solution."""

    solution: list[Entry] | None
    basis: Matrix | SparseMatrix
    certificate: Certificate | None

    def __bool__(self) -> bool:
        return self.solution is not None


@dataclass(repr=False)
class Reduction(Result, WithBasis):
    """A reduced `basis`. If it was asked for, `left`·A is the basis followed by zero rows."""

    rank: int
    basis: Matrix
    left: Matrix | None = None


@dataclass(repr=False)
class Hermite(Result):
    """The nonzero rows of the Hermite `form`. If it was asked for, `left`·A is those and zero rows."""

    rank: int
    form: Matrix
    left: Matrix | None = None


@dataclass(repr=False)
class Smith(Result):
    """The nonzero diagonal of the Smith form, which is `left`·A·`right` if those were asked for."""

    rank: int
    invariant_factors: list[Entry]
    left: Matrix | None = None
    right: Matrix | None = None


@dataclass(repr=False)
class Group(Result):
    """A sum of R/g over the `invariant_factors`, none a unit, and of `free_rank` copies of R.

    `str` gives it as in `Z/2 ⊕ Z`. For homology, `cycles` generate the summands in that order.
    """

    free_rank: int
    invariant_factors: list[Entry]
    _text: str = field(repr=False, compare=False)
    cycles: SparseMatrix | None = None

    def __str__(self) -> str:
        return self._text


@dataclass(repr=False)
class Homology(Result):
    """The `groups` H₀, H₁, … of a chain complex."""

    groups: list[Group]

    def __str__(self) -> str:
        return ", ".join(map(str, self.groups))


@dataclass(repr=False)
class Structure(Result):
    """How far the obvious solutions fall short.

    Setting one free variable to `d` and the others to zero gives solutions that span M, and the
    nullspace S lies between M and U = M/d. The last two fields are invariant factors.
    """

    rank: int
    pivots: list[int]
    d: Entry
    s_mod_m: list[Entry]
    u_mod_s: list[Entry]


@dataclass(repr=False)
class Verdict(Result):
    """Whether vectors are a basis of the nullspace. It is true if so, and `str` gives a sentence.

    The `reason` is "not-a-solution" (with `vector` and `equation`, from 0), "dependent" (`vectors`,
    `rank`), "too-few" (`vectors`, `nullity`) or "sublattice" (`index`).
    """

    is_basis: bool
    _text: str = field(repr=False, compare=False)
    reason: str | None = None
    vector: int | None = None
    equation: int | None = None
    vectors: int | None = None
    rank: int | None = None
    nullity: int | None = None
    index: Entry | None = None

    def __bool__(self) -> bool:
        return self.is_basis

    def __str__(self) -> str:
        return self._text
