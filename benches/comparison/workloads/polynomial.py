"""Polynomial matrices:
poly-16x32-64-p65537   polynomials of degree 64 over GF(65537); with q256, over GF(256)
skew-16x32-256-p2      degree 256 in every eighth column, and degree 2 elsewhere
qpoly-8-16-8-100       8x16 over Q[x], of degree 8 with coefficients from -100 to 100
pencil-120-2-65537     xI - A over GF(65537), or Q for 0, where A is similar to 2 equal blocks
"""

from random import Random

from ..matrices import Entry, Matrix, trimmed
from .uniform import uniform


def polynomials(rng: Random, m: int, degrees: list[int], size: int) -> Matrix:
    def entry(degree: int) -> Entry:
        return trimmed(rng.randrange(size) for _ in range(degree + 1))

    return Matrix.of((list(map(entry, degrees)) for _ in range(m)), len(degrees))


def poly(rng: Random, m: int, n: int, degree: int, size: int) -> Matrix:
    return polynomials(rng, m, [degree] * n, size)


def skew(rng: Random, m: int, n: int, degree: int, size: int) -> Matrix:
    return polynomials(rng, m, [2 if j % 8 else degree for j in range(n)], size)


def qpoly(rng: Random, m: int, n: int, degree: int, bound: int) -> Matrix:
    return Matrix.of((list(map(trimmed, uniform(rng, n, degree + 1, bound))) for _ in range(m)), n)


def pencil(rng: Random, n: int, copies: int, prime: int) -> Matrix:
    width = n // copies
    block = uniform(rng, width, width, 9)
    a = [[0] * at + row + [0] * (n - at - width) for at in range(0, n, width) for row in block]
    # Conjugation by elementary matrices hides the blocks.
    for target, source in [rng.sample(range(n), 2) for _ in range(2 * n)]:
        for k in range(n):
            a[target][k] += a[source][k]
        for k in range(n):
            a[k][source] -= a[k][target]
    return Matrix.square(
        n, lambda i, j: trimmed([-a[i][j] % prime if prime else -a[i][j], +(i == j)])
    )
