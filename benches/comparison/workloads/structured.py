"""Matrices with many invariant factors, or with entries of very different sizes:
laplacian-200          Laplacian of a graph on 200 vertices, each edge present with chance 1/2
cube-8                 Laplacian of the 8-dimensional cube
paley-197              Laplacian of the Paley graph on 197 vertices
sandpile-20            Laplacian of the 20x20 grid whose border leads to a sink, without the sink
hadamard-8             Sylvester's Hadamard matrix of order 2^8
inclusion-12-3-5       which 3-subsets of 12 points lie in which 5-subsets
relations-440-400      440 relations of 21 terms in 400 generators, the first ones most often
gcd-150                gcd(i, j)
diagonal-150           diag(1, ..., 150)
powers-20x40-1         (j + 1)^i in row i and column j
vandermonde-40-60      the same as powers-40x60-1
hilbert-40-60          1/(i + j + 1), each row cleared of denominators
trefethen-1000         the primes on the diagonal, and 1 where |i - j| is a power of two
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterable
from random import Random

from flint import fmpz

from ..matrices import Matrix


def first_primes(count: int) -> list[int]:
    return list(itertools.islice((n for n in itertools.count(2) if fmpz(n).is_prime()), count))


def laplacian_of(size: int, edges: Iterable[tuple[int, int]]) -> Matrix:
    entries: Counter[tuple[int, int]] = Counter()
    for u, v in edges:
        entries.update({(u, u): 1, (v, v): 1, (u, v): -1, (v, u): -1})
    return Matrix.square(size, lambda i, j: entries[i, j])


def laplacian(rng: Random, n: int) -> Matrix:
    return laplacian_of(n, (e for e in itertools.combinations(range(n), 2) if rng.random() < 0.5))


def cube(_: Random, dimension: int) -> Matrix:
    corners, axes = range(1 << dimension), [1 << k for k in range(dimension)]
    return laplacian_of(len(corners), ((v, v | a) for v in corners for a in axes if not v & a))


def paley(_: Random, prime: int) -> Matrix:
    squares = {x * x % prime for x in range(1, prime)}
    pairs = itertools.combinations(range(prime), 2)
    return laplacian_of(prime, ((u, v) for u, v in pairs if v - u in squares))


def sandpile(_: Random, side: int) -> Matrix:
    def entry(u: int, v: int) -> int:
        return 4 if u == v else -(math.dist(divmod(u, side), divmod(v, side)) == 1)

    return Matrix.square(side * side, entry)


def hadamard(_: Random, doublings: int) -> Matrix:
    rows = [[1]]
    for _doubling in range(doublings):
        rows = [row + [sign * x for x in row] for sign in (1, -1) for row in rows]
    return Matrix.of(rows, len(rows))


def inclusion(_: Random, points: int, small: int, large: int) -> Matrix:
    index = {subset: i for i, subset in enumerate(itertools.combinations(range(points), small))}
    a = Matrix([{} for _subset in index], math.comb(points, large))
    for j, superset in enumerate(itertools.combinations(range(points), large)):
        for subset in itertools.combinations(superset, small):
            a.rows[index[subset]][j] = 1
    return a


def relations(rng: Random, m: int, n: int) -> Matrix:
    chances = [1 / rank for rank in range(2, n + 2)]

    def relation(own: int) -> list[int]:
        exponents = [0] * n
        for generator in (own, *rng.choices(range(n), chances, k=20)):
            exponents[generator] += rng.choice((-1, 1))
        return exponents

    return Matrix.of((relation(i % n) for i in range(m)), n)


def gcd(_: Random, n: int) -> Matrix:
    return Matrix.square(n, lambda i, j: math.gcd(i + 1, j + 1))


def diagonal(_: Random, n: int) -> Matrix:
    return Matrix([{i: i + 1} for i in range(n)], n)


def powers(_: Random, m: int, n: int, first: int) -> Matrix:
    return Matrix.of(([base**i for base in range(first, first + n)] for i in range(m)), n)


def vandermonde(rng: Random, m: int, n: int) -> Matrix:
    return powers(rng, m, n, 1)


def hilbert(_: Random, m: int, n: int) -> Matrix:
    def cleared(denominators: range) -> list[int]:
        multiple = math.lcm(*denominators)
        return [multiple // d for d in denominators]

    return Matrix.of((cleared(range(first, first + n)) for first in range(1, m + 1)), n)


def trefethen(_: Random, n: int) -> Matrix:
    steps = [sign << k for k in range(n.bit_length()) for sign in (1, -1)]
    a = Matrix([{i + step: 1 for step in steps if 0 <= i + step < n} for i in range(n)], n)
    for i, prime in enumerate(first_primes(n)):
        a.rows[i][i] = prime
    return a
