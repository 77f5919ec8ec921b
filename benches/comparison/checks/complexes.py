"""Checks for matching and chessboard complexes, whose large maps no peer can eliminate.

Their Betti numbers are sums of dimensions of representations of symmetric groups, by Bouc's theorem
and by that of Friedman and Hanlon. With the numbers of faces, those give the rank of every map.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

from .. import workloads
from ..matrices import Matrix, coefficients
from .elimination import integers
from .integer import invariant_factors, require_chain
from .verdict import Passed, Question, require

Partition = tuple[int, ...]

# The invariant factors above 1 of some large maps, as the general elimination of 0.1.0 finds them.
KNOWN_TORSION = {
    "chessboard-7-6-4": [3],
    "chessboard-7-7-5": [3] * 66,
    "matching-12-4": [3] * 56,
}
# A map with up to this many rows is eliminated here.
MOST_ROWS = 2000


def partitions(total: int, largest: int) -> Iterator[Partition]:
    if total == 0:
        yield ()
    for first in range(1, min(total, largest) + 1):
        yield from ((first, *rest) for rest in partitions(total - first, first))


def conjugate(shape: Partition) -> Partition:
    return tuple(sum(part > j for part in shape) for j in range(max(shape, default=0)))


def dimension(shape: Partition) -> int:
    """That of the Specht module, by the hook length formula."""
    heights = conjugate(shape)
    hooks = (part - j + heights[j] - i - 1 for i, part in enumerate(shape) for j in range(part))
    return math.factorial(sum(shape)) // math.prod(hooks)


def has_rectangle(shape: Partition, height: int, width: int) -> bool:
    return width == 0 or sum(part >= width for part in shape) >= height


def with_column(shape: Partition, height: int) -> Partition:
    return tuple(map(sum, itertools.zip_longest(shape, [1] * height, fillvalue=0)))


def faces_and_betti(board: list[int], size: int) -> tuple[int, int]:
    """The number of faces with `size` vertices, and the reduced Betti number in their dimension."""
    if len(board) == 1:
        [n], side = board, board[0] - 2 * size
        faces = math.perm(n, 2 * size) // (math.factorial(size) << size)
        shapes = [s for s in partitions(n, n) if s == conjugate(s)]
        return faces, sum(
            dimension(s) for s in shapes if sum(p > i for i, p in enumerate(s)) == side
        )
    m, n = board
    rows, columns = m - size, n - size
    betti = sum(
        dimension(with_column(s, rows)) * dimension(with_column(conjugate(s), columns))
        for s in partitions(size, size)
        if has_rectangle(s, rows, columns) and not has_rectangle(s, rows + 1, columns + 1)
    )
    return math.comb(m, size) * math.perm(n, size), betti if size <= min(board) else 0


def rank_of_map(board: list[int], face_dimension: int) -> int:
    rank = 0
    for size in range(face_dimension + 1):
        faces, betti = faces_and_betti(board, size)
        rank = faces - betti - rank
    return rank


def is_boundary_map(workload: str) -> bool:
    return workload.startswith(("matching-", "chessboard-")) and not workloads.is_file(workload)


def check_torsion(question: Question, name: str, torsion: list[int]) -> None:
    *board, top = workloads.split(name)[1]
    require_chain(torsion)
    known = KNOWN_TORSION.get(name.removesuffix(workloads.SHUFFLED), torsion)
    require(torsion == known, f"wrong torsion in {name}")
    if faces_and_betti(board, top + 1)[0] <= MOST_ROWS:
        a = question.inputs.matrix(replace(question.case, workload=name))
        invariant_factors(a, [1] * (rank_of_map(board, top) - len(torsion)) + torsion)


def smith(question: Question, parts: list[Matrix]) -> Passed:
    name, prime = question.case.workload, question.case.ring.size
    *board, top = workloads.split(name)[1]
    factors = [coefficients(x)[0] for x in parts[0].rows[0].values()]
    rank = rank_of_map(board, top)
    if not prime:
        check_torsion(question, name, [x for x in factors if x != 1])
    else:
        require(name in KNOWN_TORSION, f"the rank of {name} modulo {prime} is not known")
        rank -= sum(x % prime == 0 for x in KNOWN_TORSION[name])
    require(len(factors) == rank, "the number of factors is not the rank")
    return Passed(False, factors)


def homology(question: Question, parts: list[Matrix]) -> Passed:
    """Row k of the answer holds the free rank of the k-th group, and then its torsion."""
    names, groups = workloads.boundary_maps(question.case.workload), integers(parts[0])
    *board, top = workloads.split(names[-1])[1]
    require(len(groups) == top + 1, "wrong number of groups")
    ranks = [0, *(rank_of_map(board, k) for k in range(1, top + 1)), 0]
    for k, group in enumerate(groups):
        free_rank = faces_and_betti(board, k + 1)[0] - ranks[k] - ranks[k + 1]
        require(group.get(0, 0) == free_rank, f"wrong free rank in dimension {k}")
        torsion = [x for j, x in group.items() if j]
        if k < top:
            check_torsion(question, names[k], torsion)
        require(k < top or not torsion, "the last group is not free")
    return Passed(False, groups)
