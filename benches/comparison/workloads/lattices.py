"""Bases of lattices, one vector a row:
knapsack-60-1000       (a | I), with 60 weights a of 1000 bits
qary-128-20            (I, A; 0, qI) of dimension 128, with A random modulo q = 2^20 - 3
coppersmith-30-1024    Coppersmith's basis for the low bits of a factor of a 1024-bit number
ntru-32-12             (I, H; 0, qI), with H the circulant of a quotient of ternary keys, q ~ 2^12
hidden-30-256          the hidden number problem for 30 signatures with 16 known bits of 256
algebraic-20-600       (2^600 r^i | I), to find the polynomial of r = 2^(1/4) + 3^(1/4)
"""

import math
from collections.abc import Sequence
from random import Random

from flint import fmpz, fmpz_poly, nmod_poly

from ..matrices import Matrix


def beside_identity(column: Sequence[int]) -> Matrix:
    return Matrix([{0: x, i + 1: 1} for i, x in enumerate(column)], len(column) + 1)


def knapsack(rng: Random, n: int, bits: int) -> Matrix:
    return beside_identity([rng.getrandbits(bits) for _ in range(n)])


def modular_lattice(block: Sequence[Sequence[int]], modulus: int) -> Matrix:
    """The basis (I, block; 0, modulus I)."""
    height, width = len(block), len(block[0])
    a = Matrix.of(([0] * height + list(row) for row in block), height + width)
    for i, row in enumerate(a.rows):
        row[i] = 1
    a.rows += [{j: modulus} for j in range(height, a.cols)]
    return a


def qary(rng: Random, n: int, bits: int) -> Matrix:
    modulus = (1 << bits) - 3
    block = [[rng.randrange(modulus) for _ in range(n - n // 2)] for _ in range(n // 2)]
    return modular_lattice(block, modulus)


def coppersmith(rng: Random, n: int, bits: int) -> Matrix:
    """The coefficients of N^(m-k) f^k for k < m, then of (Xx)^k f^m, where f = Xx + a."""
    composite, high_bits = rng.getrandbits(bits), rng.getrandbits(bits // 2)
    scaled_x, m = fmpz_poly([0, 1 << bits * 23 // 100]), n // 2
    f = scaled_x + high_bits
    multiples = [composite ** (m - k) * f**k for k in range(m)]
    multiples += [scaled_x**k * f**m for k in range(n - m)]
    return Matrix.of((list(map(int, g.coeffs())) for g in multiples), n)


def rotations(row: list[int]) -> list[list[int]]:
    return [row[-i:] + row[:-i] for i in range(len(row))]


def ntru(rng: Random, n: int, bits: int) -> Matrix:
    prime = next(q for q in range(1 << bits, 2 << bits) if fmpz(q).is_prime())
    cycle = nmod_poly([-1] + [0] * (n - 1) + [1], prime)
    while True:
        f, g = (nmod_poly(rng.choices((-1, 0, 1), k=n), prime) for _ in range(2))
        common, inverse, _cofactor = f.xgcd(cycle)
        if common.is_one():
            key = g * inverse % cycle
            return modular_lattice(rotations([int(key[e]) for e in range(n)]), prime)


def hidden(rng: Random, n: int, bits: int) -> Matrix:
    order, scale = rng.getrandbits(bits) | 1 << bits - 1 | 1, 1 << 16
    secret, multipliers = rng.randrange(order), [rng.randrange(order) for _ in range(n)]
    leaks = [(t * secret + rng.randrange(order // scale)) % order for t in multipliers]
    a = Matrix.of(
        [[scale * t for t in multipliers] + [1, 0], [scale * u for u in leaks] + [0, order]], n + 2
    )
    a.rows[:0] = [{i: scale * order} for i in range(n)]
    return a


def algebraic(_: Random, n: int, bits: int) -> Matrix:
    root = sum(math.isqrt(math.isqrt(radicand << 8 * bits)) for radicand in (2, 3))
    return beside_identity([root**i << bits >> 2 * bits * i for i in range(n)])
