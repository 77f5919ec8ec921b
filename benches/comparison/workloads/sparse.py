"""Matrices that are held sparse:
sparse-1000x1500-3     3 entries of -2, -1, 1 or 2 in each column
matching-9-3           boundary of the 3-faces of the matching complex on 9 points
chessboard-5-5-3       boundary of the 3-faces of the 5x5 chessboard complex
path-10000             x[i] - x[i+1] + x[i+2] = 0, on 10000 unknowns
grid-100x100           the vertex-edge incidence of a grid
mesh-100               that of the 100x100 grid, with vertices and edges in random order
"""

import itertools
from collections.abc import Sequence
from random import Random

from ..matrices import Entry, Matrix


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


def shuffled(rng: Random, a: Matrix) -> Matrix:
    place = rng.sample(range(a.cols), a.cols)
    rows = [{place[j]: x for j, x in row.items()} for row in a.rows]
    rng.shuffle(rows)
    return Matrix(rows, a.cols)


def mesh(rng: Random, side: int) -> Matrix:
    return shuffled(rng, grid(rng, side, side))
