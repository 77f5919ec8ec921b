"""The check of a minimal basis of the nullspace over F_p[x]."""

import random

from flint import nmod_mat, nmod_poly

from .matrices import Matrix
from .verdict import Passed, require

Rows = list[list[nmod_poly]]

# Random choices are made among at least 2^BITS.
BITS = 30
# The cost of determinants that take about a second, as estimated in `any_basis`.
AFFORDABLE = 1.2e7


def to_flint(a: Matrix, prime: int) -> Rows:
    return [
        [nmod_poly([x] if isinstance(x, int) else list(x), prime) for x in r] for r in a.dense()
    ]


def random_monic(prime: int) -> nmod_poly:
    degree = -(-BITS // (prime.bit_length() - 1))
    return nmod_poly([random.randrange(prime) for _ in range(degree)] + [1], prime)


def dot(left: list[nmod_poly], right: list[nmod_poly]) -> nmod_poly:
    return sum((x * y for x, y in zip(left, right, strict=True)), left[0] * 0)


def eliminate(rows: Rows, modulus: nmod_poly | None) -> list[nmod_poly]:
    """The pivots modulo an irreducible polynomial or, without one, the growing minors."""
    pivots: list[nmod_poly] = []
    while rows and rows[0]:
        top = next((row for row in rows if not row[0].is_zero()), None)
        if top is None:
            rows = [row[1:] for row in rows]
            continue
        crossed = (
            [top[0] * x - row[0] * y for x, y in zip(row[1:], top[1:], strict=True)]
            for row in rows
            if row is not top
        )
        if modulus is not None:
            rows = [[x % modulus for x in row] for row in crossed]
        else:
            rows = [[x // pivots[-1] for x in row] if pivots else row for row in crossed]
        pivots.append(top[0])
    return pivots


def rank_modulo(rows: Rows, modulus: nmod_poly) -> int:
    return len(eliminate([[x % modulus for x in row] for row in rows], modulus))


def rank(a: Matrix) -> int:
    """Never more than the rank, and less only by a rare accident."""
    assert a.prime is not None
    modulus = random_monic(a.prime)
    while modulus.factor()[1] != [(modulus, 1)]:
        modulus = random_monic(a.prime)
    return rank_modulo(to_flint(a, a.prime), modulus)


def any_basis(a: Matrix, rank_of_a: int, parts: list[Matrix]) -> Passed:
    assert a.prime is not None
    prime, basis = a.prime, to_flint(parts[0], a.prime)
    f = len(basis)
    require(f == a.cols - rank_of_a, "the number of vectors is not the nullity")
    if not basis:
        return Passed(True, 0)
    weights = [random_monic(prime) for _ in basis]
    mixed = [dot(weights, list(column)) for column in zip(*basis, strict=True)]
    require(all(dot(row, mixed).is_zero() for row in to_flint(a, prime)), "A x is not 0")
    degrees = [max(x.degree() for x in row) for row in basis]
    for point in range(min(prime, 3)):
        values = [[int(x(point)) for x in row] for row in basis]
        require(nmod_mat(values, prime).rank() == f, f"the vectors are dependent at {point}")
    is_affordable = f**3 * (sum(degrees) + 50) * (1 + prime.bit_length() // 20) <= AFFORDABLE
    if is_affordable:
        require_saturation(basis, prime)
    return Passed(is_affordable, f)


def nullspace(a: Matrix, rank_of_a: int, parts: list[Matrix]) -> Passed:
    """Also require minimal degrees: the leading coefficients of the vectors are independent."""
    assert a.prime is not None
    passed, basis = any_basis(a, rank_of_a, parts), to_flint(parts[0], a.prime)
    degrees = [max(x.degree() for x in row) for row in basis]
    leading = [[int(x[d]) for x in row] for row, d in zip(basis, degrees, strict=True)]
    require(
        not basis or nmod_mat(leading, a.prime).rank() == len(basis), "the degrees are not minimal"
    )
    return Passed(passed.is_complete, sorted(degrees))


def require_saturation(basis: Rows, prime: int) -> None:
    """A common factor of the maximal minors divides every det(X M)."""
    multiple = nmod_poly([], prime)
    for _ in range(40):
        mixer = [[nmod_poly([random.randrange(prime)], prime) for _ in basis[0]] for _ in basis]
        minors = eliminate([[dot(row, column) for column in mixer] for row in basis], None)
        if len(minors) == len(basis):
            was_known, multiple = not multiple.is_zero(), multiple.gcd(minors[-1])
            if was_known:
                break
    require(not multiple.is_zero(), "no minor was found to be nonzero")
    for factor, _ in multiple.factor()[1]:
        require(
            rank_modulo(basis, factor) == len(basis), f"the vectors are dependent modulo {factor}"
        )
