"""Dense matrices of random integers:
dense-200x400-100      entries from -100 to 100
big-30x60-256          entries of up to 256 bits
spike-50x100-4096      entries from -100 to 100, and one of 4096 bits
density-100x200-5      5 in 100 entries are drawn from -100 to 100, and the rest are zero
lowrank-200x200-100    a product through rank 100, of entries from -5 to 5
torsion-100x200-30     entries from -10 to 10, times 30 in the left square
weights-60-1000        one equation with 60 positive coefficients of 1000 bits
gaussian-20x40-100     Gaussian integers, each as its two parts from -100 to 100
"""

from random import Random

from ..matrices import Matrix


def uniform(rng: Random, m: int, n: int, bound: int) -> list[list[int]]:
    draw = rng.randint
    return [[draw(-bound, bound) for _ in range(n)] for _ in range(m)]


def dense(rng: Random, m: int, n: int, bound: int) -> Matrix:
    return Matrix.of(uniform(rng, m, n, bound), n)


def big(rng: Random, m: int, n: int, bits: int) -> Matrix:
    return dense(rng, m, n, (1 << bits) - 1)


def spike(rng: Random, m: int, n: int, bits: int) -> Matrix:
    a = dense(rng, m, n, 100)
    a.rows[rng.randrange(m)][rng.randrange(n)] = rng.getrandbits(bits) | 1 << (bits - 1)
    return a


def density(rng: Random, m: int, n: int, percent: int) -> Matrix:
    rows = uniform(rng, m, n, 100)
    return Matrix.of(([x * (rng.randrange(100) < percent) for x in row] for row in rows), n)


def lowrank(rng: Random, m: int, n: int, rank: int) -> Matrix:
    heads = uniform(rng, m, rank, 5)
    tails = uniform(rng, n, rank, 5)
    return Matrix.of(([sum(map(int.__mul__, h, t)) for t in tails] for h in heads), n)


def torsion(rng: Random, m: int, n: int, factor: int) -> Matrix:
    rows = uniform(rng, m, n, 10)
    return Matrix.of(([x * factor if j < m else x for j, x in enumerate(r)] for r in rows), n)


def weights(rng: Random, n: int, bits: int) -> Matrix:
    return Matrix.of([[rng.getrandbits(bits) for _ in range(n)]], n)


def gaussian(rng: Random, m: int, n: int, bound: int) -> Matrix:
    return dense(rng, m, 2 * n, bound)
