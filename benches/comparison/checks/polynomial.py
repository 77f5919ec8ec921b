"""Checks of bases of a nullspace over K[x].

Over Q they run modulo a prime of 62 bits, where a wrong answer passes only by a rare accident.
"""

from ..matrices import Matrix
from .fields import Field, Rows, dot, eliminate, random_combination
from .verdict import Passed, Question, require

# The cost of determinants that take about a second, as estimated in `any_basis`.
AFFORDABLE = 1.2e7


def degrees_of(basis: Rows) -> list[int]:
    return [max(x.degree() for x in row) for row in basis]


def kernel_vectors(question: Question, given: Matrix) -> tuple[Field, Rows]:
    """Require as many solutions as the nullity."""
    field = Field(question.case.ring)
    a, basis = field.rows(question.a), field.rows(given)
    require(
        len(basis) == question.a.cols - field.rank(a), "the number of vectors is not the nullity"
    )
    if basis:
        mixed = random_combination(field, basis)
        require(all(dot(row, mixed).is_zero() for row in a), "A x is not 0")
    return field, basis


def fraction_basis(question: Question, parts: list[Matrix]) -> Passed:
    """Require a basis over K(x) only."""
    field, basis = kernel_vectors(question, parts[0])
    require(not basis or field.rank(basis) == len(basis), "the vectors are dependent")
    return Passed(True)


def any_basis(question: Question, parts: list[Matrix]) -> Passed:
    return Passed(is_saturated(*kernel_vectors(question, parts[0])))


def minimal_basis(question: Question, parts: list[Matrix]) -> Passed:
    """Also require minimal degrees: the leading coefficients of the vectors are independent."""
    field, basis = kernel_vectors(question, parts[0])
    degrees = degrees_of(basis)
    leading = [[x.right_shift(d) for x in row] for row, d in zip(basis, degrees, strict=True)]
    require(not basis or field.rank_of_constants(leading) == len(basis), "not of minimal degrees")
    return Passed(is_saturated(field, basis), sorted(degrees))


def is_saturated(field: Field, basis: Rows) -> bool:
    """Require coprime maximal minors, and say whether factors past a few linear ones were tested."""
    f = len(basis)
    if not basis:
        return True
    suspects = [field.polynomial([point, 1]) for point in range(min(field.size, 3))]
    cost = f**3 * (sum(degrees_of(basis)) + 50) * (1 + field.size.bit_length() // 20)
    if is_affordable := cost <= AFFORDABLE:
        # By Cauchy-Binet, a common factor of the maximal minors divides every det(X M).
        multiple = field.polynomial([])
        for _ in range(40):
            mixer = [[field.random_constant() for _ in basis[0]] for _ in basis]
            minors = eliminate([[dot(row, column) for column in mixer] for row in basis], None)
            if len(minors) == f:
                was_known, multiple = not multiple.is_zero(), multiple.gcd(minors[-1])
                if was_known:
                    break
        require(not multiple.is_zero(), "no minor was found to be nonzero")
        suspects = [factor for factor, _ in multiple.factor()[1]]
    for factor in suspects:
        require(field.rank_modulo(basis, factor) == f, f"the vectors are dependent modulo {factor}")
    return is_affordable
