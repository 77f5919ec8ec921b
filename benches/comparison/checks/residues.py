"""The check of a nullspace over Z/n or GF(p)."""

import random

from flint import fmpz, fmpz_mat

from ..matrices import Matrix
from .elimination import rank_modulo, to_flint
from .verdict import Passed, Question, require

# A wrong vector survives one random combination with a chance of up to one half.
TRIALS = 30


def nullspace(question: Question, parts: list[Matrix]) -> Passed:
    """Where A has full row rank modulo p, the kernel modulo a power of p is free, and vectors of it
    generate it if they do so modulo p. Modulo p itself, that holds for any A."""
    a, generators, modulus = question.a, parts[0], question.case.ring.size
    equations, vectors, is_complete = to_flint(a), to_flint(generators), True
    if generators.rows:
        weights = [[random.randrange(modulus) for _ in generators.rows] for _ in range(TRIALS)]
        images = equations * (fmpz_mat(weights) * vectors).transpose()
        require(not any(x % modulus for x in images.entries()), "A x is not 0")
    for prime, exponent in fmpz(modulus).factor():
        rank = rank_modulo(equations, int(prime))
        if exponent == 1 or rank == len(a.rows):
            spanned = rank_modulo(vectors, int(prime))
            require(spanned == a.cols - rank, f"solutions are missing modulo {prime}")
        else:
            is_complete = False
    return Passed(is_complete)
