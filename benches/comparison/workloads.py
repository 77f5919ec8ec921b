"""workloads:
dense-200x400-100      entries from -100 to 100
big-30x60-256          entries of up to 256 bits
spike-50x100-4096      entries from -100 to 100, and one of 4096 bits
density-100x200-5      5 in 100 entries are drawn from -100 to 100, and the rest are zero
lowrank-200x200-100    a product through rank 100, of entries from -5 to 5
torsion-100x200-30     entries from -10 to 10, times 30 in the left square
powers-20x40-1         (j + 1)^i in row i and column j
sparse-1000x1500-3     3 entries of -2, -1, 1 or 2 in each column
matching-9-3           boundary of the 3-faces of the matching complex on 9 points
chessboard-5x5-3       boundary of the 3-faces of the 5x5 chessboard complex
path-10000             x[i] - x[i+1] + x[i+2] = 0, on 10000 unknowns
grid-100x100           the vertex-edge incidence of a grid
poly-16x32-64-p65537   polynomials of degree 64 over F_65537
skew-16x32-256-p2      degree 256 in every eighth column, and degree 2 elsewhere
"""

import itertools
import random
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from .matrices import Entry, Matrix, read, trimmed

Random = random.Random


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


def powers(_: Random, m: int, n: int, first: int) -> Matrix:
    return Matrix.of(([base**i for base in range(first, first + n)] for i in range(m)), n)


def sparse(rng: Random, m: int, n: int, count: int) -> Matrix:
    a = Matrix([{} for _ in range(m)], n)
    for j in range(n):
        for i in rng.sample(range(m), count):
            a.rows[i][j] = rng.choice((-2, -1, 1, 2))
    return a


def matching_boundary(edges: Sequence[tuple[int, int]], dimension: int) -> Matrix:
    """A row for each set of dimension + 1 disjoint edges, and a column for each of its facets."""
    ends = [1 << u | 1 << v for u, v in edges]
    faces: dict[tuple[int, ...], int] = {(): 0}
    facets = faces
    for _ in range(dimension + 1):
        facets, faces = faces, {}
        for face, used in facets.items():
            later = range(face[-1] + 1 if face else 0, len(ends))
            faces.update({(*face, e): used | ends[e] for e in later if not used & ends[e]})
    column = {facet: j for j, facet in enumerate(facets)}
    rows: list[dict[int, Entry]] = [
        {column[face[:k] + face[k + 1 :]]: 1 - k % 2 * 2 for k in range(len(face))}
        for face in faces
    ]
    return Matrix(rows, len(column))


def matching(_: Random, points: int, dimension: int) -> Matrix:
    return matching_boundary(list(itertools.combinations(range(points), 2)), dimension)


def chessboard(_: Random, m: int, n: int, dimension: int) -> Matrix:
    return matching_boundary(list(itertools.product(range(m), range(m, m + n))), dimension)


def path(_: Random, n: int) -> Matrix:
    return Matrix([{i: 1, i + 1: -1, i + 2: 1} for i in range(n - 2)], n)


def grid(_: Random, m: int, n: int) -> Matrix:
    across = [(v, v + 1) for v in range(m * n) if (v + 1) % n]
    edges = sorted(across + [(v, v + n) for v in range(m * n - n)])
    a = Matrix([{} for _ in range(m * n)], len(edges))
    for j, (tail, head) in enumerate(edges):
        a.rows[tail][j], a.rows[head][j] = -1, 1
    return a


def polynomials(rng: Random, m: int, degrees: list[int], prime: int) -> Matrix:
    def entry(degree: int) -> Entry:
        return trimmed(rng.randrange(prime) for _ in range(degree + 1))

    return Matrix.of((list(map(entry, degrees)) for _ in range(m)), len(degrees), prime)


def poly(rng: Random, m: int, n: int, degree: int, prime: int) -> Matrix:
    return polynomials(rng, m, [degree] * n, prime)


def skew(rng: Random, m: int, n: int, degree: int, prime: int) -> Matrix:
    return polynomials(rng, m, [2 if j % 8 else degree for j in range(n)], prime)


FAMILIES: list[Callable[..., Matrix]] = [
    *(dense, big, spike, density, lowrank, torsion, powers),
    *(sparse, matching, chessboard, path, grid, poly, skew),
]


def load(name: str, seed: int) -> Matrix:
    """The matrix in the file `name`, or else the workload of that name."""
    if (file := Path(name)).is_file():
        return read(file, has_header=file.suffix in (".sms", ".mtx", ".mat"))
    family, _, rest = name.partition("-")
    numbers = [int(digits) for digits in re.findall(r"\d+", rest)]
    for make in FAMILIES:
        if make.__name__ == family and make.__code__.co_argcount == 1 + len(numbers):
            return make(Random(f"{name}/{seed}"), *numbers)
    raise ValueError(f"{name} is no suite, workload or file; see --help")
