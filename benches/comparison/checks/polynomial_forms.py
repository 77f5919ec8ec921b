"""Checks of normal forms of regular square matrices over GF(p)[x] or Q[x], for a word-sized p."""

import itertools
import random

from flint import nmod_mat

from ..matrices import Matrix
from .fields import Field, random_combination
from .verdict import Passed, Question, require

POINTS = 12


def hermite(question: Question, parts: list[Matrix]) -> Passed:
    """Require the shape, a span that holds A's rows, and A's determinant up to a constant."""
    field = Field(question.case.ring)
    a, form = field.rows(question.a), field.rows(parts[0])
    require(len(form) == len(a) == question.a.cols, "the matrix is not regular")
    vector = random_combination(field, a)
    for i, row in enumerate(form):
        require(all(x.is_zero() for x in row[:i]), "not triangular")
        require(row[i].leading_coefficient() == 1, "a pivot is not monic")
        require(all(above[i].degree() < row[i].degree() for above in form[:i]), "not reduced")
        quotient = vector[i] // row[i]
        vector = [x - quotient * y for x, y in zip(vector, row, strict=True)]
    require(all(x.is_zero() for x in vector), "the rows of A are not in the span")
    volume = field.product([row[i] for i, row in enumerate(form)])
    quotients = {
        int(nmod_mat([[int(x(t)) for x in row] for row in a], field.size).det() / volume(t))
        for t in (random.randrange(field.size) for _ in range(POINTS))
        if volume(t) != 0
    }
    require(len(quotients) <= 1, "the span is too large")
    return Passed(field.size > 4 * volume.degree(), parts[0].rows)


def smith_of_pencil(question: Question, parts: list[Matrix]) -> Passed:
    """The factors of xI - A multiply to the characteristic polynomial, and end in the minimal one."""
    require(question.case.workload.startswith("pencil-"), "only a pencil's factors are checked")
    field = Field(question.case.ring)
    [factors] = field.rows(parts[0])
    a = -nmod_mat([[int(x[0]) for x in row] for row in field.rows(question.a)], field.size)
    require(len(factors) == a.nrows(), "the number of factors is not the rank")
    require(all((y % x).is_zero() for x, y in itertools.pairwise(factors)), "no divisor chain")
    require(field.product(factors) == a.charpoly(), "wrong product")
    require(factors[-1] == a.minpoly(), "wrong last factor")
    return Passed(sum(x.degree() > 0 for x in factors) <= 2, parts[0].rows)
