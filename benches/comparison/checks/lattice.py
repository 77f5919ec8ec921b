"""Checks of LLL-reduced bases."""

import operator
import random
from typing import Any

from flint import arb, ctx, fmpz_mat, nmod_mat

from ..matrices import Matrix
from .elimination import PRIME, rank_of, to_flint
from .integer import nullspace
from .verdict import Passed, Question, require

# LLL's parameters, with a little room so that no comparison is a tie.
DELTA, ETA = 0.99 - 1e-9, 0.51 + 1e-9


def proves_reduced(gram: fmpz_mat) -> bool:
    """Orthogonalise in ball arithmetic. False means that the precision is too low to tell."""
    mus: list[list[arb]] = []
    squares: list[arb] = []
    for i, row in enumerate(gram.tolist()):
        # products[j] is the inner product of vector i with the j-th orthogonal vector.
        products: list[arb] = []
        for entry, earlier in zip(row, mus, strict=False):
            products.append(arb(entry) - sum(map(operator.mul, earlier, products)))
        mu = [product / square for product, square in zip(products, squares, strict=True)]
        square = arb(row[i]) - sum(map(operator.mul, mu, products))
        margins = [ETA - abs(x) for x in mu]
        margins += [square / squares[-1] + mu[-1] * mu[-1] - DELTA] if mu else []
        require(not any(margin < 0 for margin in margins), f"not reduced at vector {i}")
        if not all(margin > 0 for margin in margins):
            return False
        mus.append(mu)
        squares.append(square)
    return True


def require_reduced(x: fmpz_mat) -> None:
    """The rows of x must be independent, so that some precision decides."""
    gram = x * x.transpose()
    ctx.prec = 128 + 2 * x.nrows()
    while not proves_reduced(gram):
        ctx.prec *= 2


def reduced_nullspace(question: Question, parts: list[Matrix]) -> Passed:
    passed = nullspace(question, parts)
    require_reduced(to_flint(parts[0]))
    return passed


def squared_volume(x: fmpz_mat) -> int:
    residues = nmod_mat(x, PRIME)
    return int((residues * residues.transpose()).det())


def reduced_basis(question: Question, parts: list[Matrix]) -> Passed:
    """Require a span that holds A's rows and, if those are independent, has their volume."""
    a, x = to_flint(question.a), to_flint(parts[0])
    require(x.nrows() == rank_of(question.a), "the number of vectors is not the rank")
    volume, is_basis = squared_volume(x), a.nrows() == x.nrows()
    require(volume, "the vectors are dependent")
    require(not is_basis or volume == squared_volume(a), "the volume has changed")
    mixed = fmpz_mat([[random.getrandbits(8) for _ in range(a.nrows())] for _ in range(4)]) * a
    # A random square system has the same solution, and shorter entries than the Gram matrix.
    narrow = fmpz_mat(
        [[random.getrandbits(20) for _ in range(x.nrows())] for _ in range(a.ncols())]
    )
    solution: Any = (x * narrow).transpose().solve((mixed * narrow).transpose())
    coordinates, denominator = solution.transpose().numer_denom()
    require(denominator == 1 and coordinates * x == mixed, "the rows of A are not in the span")
    require_reduced(x)
    return Passed(is_basis, volume)
