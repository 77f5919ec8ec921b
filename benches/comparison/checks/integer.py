"""Checks of answers over the integers. Products are tested on random vectors."""

import itertools
import math
import random

from flint import fmpz, fmpz_mat, nmod_mat

from ..matrices import Matrix
from .elimination import PRIME, Rows, integers, peel, rank_modulo, rank_of, split_units, to_flint
from .verdict import Passed, Question, require

SMALL_PRIMES = (2, 3, 5, 7, 11, 13)
# The cost of determinants that take about a second, as estimated in `saturation`.
AFFORDABLE = 4e9


def apply(rows: Rows, vector: list[int]) -> list[int]:
    return [sum(x * vector[j] for j, x in row.items()) for row in rows]


def random_combination(rows: Rows, cols: int) -> list[int]:
    total = [0] * cols
    for row in rows:
        weight = random.getrandbits(60)
        for j, x in row.items():
            total[j] += weight * x
    return total


def saturation(x: fmpz_mat, bits: int) -> bool:
    """Require coprime maximal minors, and say whether primes past the small ones were tested."""
    f, width = x.nrows(), x.ncols()
    for prime in (PRIME, *SMALL_PRIMES):
        require(rank_modulo(x, prime) == f, f"the vectors are dependent modulo {prime}")
    words = bits / 60 + 1
    if f**3 * words * (f + 20 * words) > AFFORDABLE:
        return False
    # By Cauchy-Binet, the gcd of the minors divides every det(X M).
    multiple = fmpz(f == 0)
    for _ in range(8):
        if 0 < multiple < PRIME:
            break
        mixer = fmpz_mat(width, f, [random.randint(-50, 50) for _ in range(width * f)])
        multiple = multiple.gcd((x * mixer).det())
    require(0 < multiple < PRIME, "the vectors span a sublattice of large index")
    for factor, _ in multiple.factor():
        require(rank_modulo(x, int(factor)) == f, f"the vectors are dependent modulo {factor}")
    return True


def determinant_residues(a: fmpz_mat) -> tuple[int, int]:
    """The determinant and its negative, modulo `PRIME`."""
    residue = int(nmod_mat(a, PRIME).det()) if a.nrows() else 1
    return residue, -residue % PRIME


def kernel_basis(a: Matrix, basis: Matrix) -> Passed:
    # Independent solutions bound the rank from above, so a lower bound that meets this is enough.
    needed = a.cols - len(basis.rows)
    is_met = a.is_sparse and peel(integers(a), may_drop=True)[0] == needed
    require(is_met or rank_of(a) == needed, "the number of vectors is not the nullity")
    require(not basis.rows or basis.cols == a.cols, "the vectors have the wrong length")
    mixed = random_combination(integers(basis), a.cols)
    require(not any(apply(integers(a), mixed)), "A x is not 0")
    units, rest = split_units(integers(basis))
    require(units + rest.nrows() == len(basis.rows), "the vectors are dependent")
    return Passed(saturation(rest, basis.largest()), len(basis.rows))


def nullspace(question: Question, parts: list[Matrix]) -> Passed:
    return kernel_basis(question.a, parts[0])


def gaussian_nullspace(question: Question, parts: list[Matrix]) -> Passed:
    """The vectors x and i x are a basis over Z for the real and imaginary parts of the equations."""

    def with_i_times(a: Matrix, sign: int) -> Matrix:
        rows = [{j: sign * x if j % 2 else x for j, x in row.items()} for row in integers(a)]
        rows += [{j ^ 1: -x if j % 2 else x for j, x in row.items()} for row in rows]
        return Matrix([dict(row.items()) for row in rows], a.cols)

    return kernel_basis(with_i_times(question.a, -1), with_i_times(parts[0], 1))


def solve(question: Question, parts: list[Matrix]) -> Passed:
    system, (basis, particular) = question.a, parts
    width = system.cols - 1
    x = [integers(particular)[0].get(j, 0) for j in range(width)]
    require(not any(apply(integers(system), [*x, -1])), "A x is not b")
    return kernel_basis(Matrix.of((row[:width] for row in system.dense()), width), basis)


def rank(question: Question, parts: list[Matrix]) -> Passed:
    require(parts[0].rows[0].get(0, 0) == rank_of(question.a), "wrong rank")
    return Passed(True)


def determinant(question: Question, parts: list[Matrix]) -> Passed:
    value = integers(parts[0])[0].get(0, 0)
    require(value % PRIME == determinant_residues(to_flint(question.a))[0], "wrong determinant")
    return Passed(True, value)


def require_chain(factors: list[int]) -> None:
    require(all(x > 0 and y % x == 0 for x, y in itertools.pairwise(factors)), "no divisor chain")


def invariant_factors(a: Matrix, factors: list[int]) -> Passed:
    """Compare the factors with ranks modulo primes, and with the determinant if there is one."""
    require_chain(factors)
    units, rest = split_units(integers(a))
    last = fmpz(factors[-1] if factors else 1)
    found = {int(p) for p, _ in last.factor_smooth(16) if p < PRIME and p.is_prime()}
    for prime in found.union(SMALL_PRIMES, [PRIME]):
        coprime = sum(x % prime != 0 for x in factors)
        require(coprime == units + rank_modulo(rest, prime), f"wrong modulo {prime}")
    is_regular = rest.nrows() == rest.ncols() == len(factors) - units
    require(
        not is_regular or math.prod(factors) % PRIME in determinant_residues(rest), "wrong product"
    )
    return Passed(is_regular, factors)


def smith(question: Question, parts: list[Matrix]) -> Passed:
    return invariant_factors(question.a, list(integers(parts[0])[0].values()))


def transforms(question: Question, parts: list[Matrix]) -> Passed:
    """Require L A R to be a Smith form, in any order of rows and columns."""
    left, right = map(to_flint, parts)
    for side in (left, right):
        require(1 in determinant_residues(side), "not unimodular")
    product = (left * to_flint(question.a) * right).tolist()
    entries = [(i, j, int(x)) for i, row in enumerate(product) for j, x in enumerate(row) if x]
    require(
        len({e[0] for e in entries}) == len({e[1] for e in entries}) == len(entries), "not diagonal"
    )
    factors = sorted(x for _, _, x in entries)
    require_chain(factors)
    return Passed(True, factors)


def hermite(question: Question, parts: list[Matrix]) -> Passed:
    """Require the shape, and a span that holds A's rows and, if A is regular, has its volume."""
    a, form = question.a, integers(parts[0])
    require(len(form) == rank_of(a) and all(form), "the number of rows is not the rank")
    pivots = [min(row) for row in form]
    require(pivots == sorted(set(pivots)), "not in echelon form")
    for i, j in enumerate(pivots):
        require(form[i][j] > 0, "a pivot is negative")
        require(all(0 <= row.get(j, 0) < form[i][j] for row in form[:i]), "not reduced")
    for _ in range(8):
        vector = random_combination(integers(a), a.cols)
        for row, j in zip(form, pivots, strict=True):
            quotient = vector[j] // row[j]
            for k, x in row.items():
                vector[k] -= quotient * x
        require(not any(vector), "the rows of A are not in the span")
    is_regular = len(a.rows) == a.cols == len(form)
    volume = math.prod(row[j] for row, j in zip(form, pivots, strict=True))
    require(
        not is_regular or volume % PRIME in determinant_residues(to_flint(a)),
        "the span is too large",
    )
    return Passed(is_regular, form)
