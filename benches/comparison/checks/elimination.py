"""Ranks of integer matrices, dense or sparse."""

import heapq
from typing import cast

from flint import fmpz_mat, nmod_mat

from ..matrices import Matrix

Rows = list[dict[int, int]]

PRIME = (1 << 62) - 57
# A pivot may add about this many entries. Past that, FLINT's dense code is faster than Python.
CHEAP_PIVOT = 2000


def integers(a: Matrix) -> Rows:
    return cast(Rows, a.rows)


def peel(rows: Rows, may_drop: bool = False) -> tuple[int, Rows]:
    """Take away each row that is alone in a column, with a unit there; count them, and give the rest.

    With `may_drop`, a row is dropped whenever none is alone, and the count is at most the rank.
    """
    width = max((max(row) + 1 for row in rows if row), default=0)
    # For each column, how many rows are left in it, and the sum of their indices.
    heights, sums = [0] * width, [0] * width
    for i, row in enumerate(rows):
        for j in row:
            heights[j] += 1
            sums[j] += i
    left, count = dict(enumerate(rows)), 0
    lonely = [j for j, height in enumerate(heights) if height == 1]
    while lonely or (may_drop and left):
        if not lonely:
            i, row = left.popitem()
        elif heights[j := lonely.pop()] == 1 and rows[i := sums[j]][j] in (1, -1):
            row, count = left.pop(i), count + 1
        else:
            continue
        for j in row:
            heights[j] -= 1
            sums[j] -= i
            if heights[j] == 1:
                lonely.append(j)
    return count, list(left.values())


def split_units(given: Rows) -> tuple[int, fmpz_mat]:
    """A count k and a matrix B, for which diag(I_k, B) has the invariant factors of `given`."""
    count, unpeeled = peel(given)
    rows = [dict(row) for row in unpeeled]
    columns: dict[int, set[int]] = {}
    for i, row in enumerate(rows):
        for j in row:
            columns.setdefault(j, set()).add(i)
    waiting = sorted((len(members), j) for j, members in columns.items())
    while waiting:
        height, j = heapq.heappop(waiting)
        if height != len(columns[j]):
            continue
        candidates = [(len(rows[i]), i) for i in columns[j] if rows[i][j] in (1, -1)]
        if not candidates or (height - 2) * min(candidates)[0] > CHEAP_PIVOT:
            continue
        chosen = min(candidates)[1]
        pivot, rows[chosen] = rows[chosen], {}
        factors = [(i, rows[i][j] * pivot[j]) for i in columns[j] if i != chosen]
        for k, y in pivot.items():
            columns[k].remove(chosen)
            for i, factor in factors:
                if x := rows[i].pop(k, 0) - factor * y:
                    rows[i][k] = x
                    columns[k].add(i)
                else:
                    columns[k].remove(i)
            heapq.heappush(waiting, (len(columns[k]), k))
        count += 1
    used = [j for j, members in columns.items() if members]
    return count, fmpz_mat([[row.get(j, 0) for j in used] for row in rows if row])


def rank_modulo(a: fmpz_mat, prime: int) -> int:
    return int(nmod_mat(a, prime).rank()) if a.nrows() else 0


def rank_of(a: Matrix) -> int:
    """Never more than the rank, and less only if `PRIME` divides an invariant factor."""
    units, rest = split_units(integers(a)) if a.is_sparse else (0, to_flint(a))
    return units + rank_modulo(rest, PRIME)


def to_flint(a: Matrix) -> fmpz_mat:
    return fmpz_mat(cast(list[list[int]], list(a.dense())))
