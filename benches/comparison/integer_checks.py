"""Checks of answers over the integers. Products are tested on random vectors."""

import heapq
import itertools
import math
import random
from typing import cast

from flint import fmpz, fmpz_mat, nmod_mat

from .matrices import Matrix
from .verdict import Passed, require

Rows = list[dict[int, int]]

PRIME = (1 << 62) - 57
SMALL_PRIMES = (2, 3, 5, 7, 11, 13)
# A pivot may touch this many entries. Past that, FLINT's dense code is faster than Python.
CHEAP_PIVOT = 2000
# The cost of determinants that take about a second, as estimated in `saturation`.
AFFORDABLE = 4e9


def integers(a: Matrix) -> Rows:
    return cast(Rows, a.rows)


def apply(rows: Rows, vector: list[int]) -> list[int]:
    return [sum(x * vector[j] for j, x in row.items()) for row in rows]


def random_combination(rows: Rows, cols: int) -> list[int]:
    total = [0] * cols
    for row in rows:
        weight = random.getrandbits(60)
        for j, x in row.items():
            total[j] += weight * x
    return total


def split_units(given: Rows) -> tuple[int, fmpz_mat]:
    """A count k and a matrix B, for which diag(I_k, B) has the invariant factors of `given`."""
    rows = [dict(row) for row in given]
    columns: dict[int, set[int]] = {}
    for i, row in enumerate(rows):
        for j in row:
            columns.setdefault(j, set()).add(i)
    waiting = sorted((len(members), j) for j, members in columns.items())
    count = 0
    while waiting:
        height, j = heapq.heappop(waiting)
        if height != len(columns[j]):
            continue
        candidates = [(len(rows[i]), i) for i in columns[j] if rows[i][j] in (1, -1)]
        if not candidates or (height - 1) * min(candidates)[0] > CHEAP_PIVOT:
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


def rank(a: Matrix) -> int:
    """Never more than the rank, and less only if `PRIME` divides an invariant factor."""
    units, rest = split_units(integers(a)) if a.is_sparse else (0, to_flint(a))
    return units + rank_modulo(rest, PRIME)


def to_flint(a: Matrix) -> fmpz_mat:
    return fmpz_mat(cast(list[list[int]], list(a.dense())))


def saturation(x: fmpz_mat, bits: int) -> bool:
    """Require coprime maximal minors, and say whether primes past the small ones were tested."""
    f, width = x.nrows(), x.ncols()
    for prime in (PRIME, *SMALL_PRIMES):
        require(rank_modulo(x, prime) == f, f"the vectors are dependent modulo {prime}")
    words = bits / 60 + 1
    if f**3 * words * (f + 20 * words) > AFFORDABLE:
        return False
    # By Cauchy-Binet, the gcd of the minors divides every det(X M).
    multiple = fmpz(f == 0)
    for _ in range(8):
        if 0 < multiple < PRIME:
            break
        mixer = fmpz_mat(width, f, [random.randint(-50, 50) for _ in range(width * f)])
        multiple = multiple.gcd((x * mixer).det())
    require(0 < multiple < PRIME, "the vectors span a sublattice of large index")
    for factor, _ in multiple.factor():
        require(rank_modulo(x, int(factor)) == f, f"the vectors are dependent modulo {factor}")
    return True


def nullspace(a: Matrix, rank_of_a: int, parts: list[Matrix]) -> Passed:
    basis = parts[0]
    require(len(basis.rows) == a.cols - rank_of_a, "the number of vectors is not the nullity")
    require(not basis.rows or basis.cols == a.cols, "the vectors have the wrong length")
    require(
        not any(apply(integers(a), random_combination(integers(basis), a.cols))), "A x is not 0"
    )
    units, rest = split_units(integers(basis))
    require(units + rest.nrows() == len(basis.rows), "the vectors are dependent")
    return Passed(saturation(rest, basis.largest()), len(basis.rows))


# Over the integers, no more is asked of the default basis than of any other.
any_basis = nullspace


def reduced(a: Matrix, rank_of_a: int, parts: list[Matrix]) -> Passed:
    """Also require LLL's conditions with delta = 0.99 and eta = 0.51, exactly."""
    passed, x = nullspace(a, rank_of_a, parts), to_flint(parts[0])
    if x.nrows():
        # Row j holds the j-th Gram determinant times 1, mu[j+1][j], mu[j+2][j] and so on.
        upper = (x * x.transpose()).fflu()[3].tolist()
        gram = [fmpz(1)] + [row[j] for j, row in enumerate(upper)]
        for j, row in enumerate(upper[:-1]):
            require(100 * max(map(abs, row[j + 1 :])) <= 51 * row[j], "not size-reduced")
            swapped = gram[j] * gram[j + 2] + row[j + 1] ** 2
            require(100 * swapped >= 99 * row[j] ** 2, "Lovász's condition fails")
    return passed


def smith(a: Matrix, rank_of_a: int, parts: list[Matrix]) -> Passed:
    """Compare the factors with ranks modulo primes, and with the determinant if there is one."""
    factors = list(integers(parts[0])[0].values())
    require(len(factors) == rank_of_a, "the number of factors is not the rank")
    require(all(x > 0 and y % x == 0 for x, y in itertools.pairwise(factors)), "no divisor chain")
    units, rest = split_units(integers(a))
    last = fmpz(factors[-1] if factors else 1)
    found = {int(p) for p, _ in last.factor_smooth(16) if p < PRIME and p.is_prime()}
    for prime in found.union(SMALL_PRIMES):
        coprime = sum(x % prime != 0 for x in factors)
        require(coprime == units + rank_modulo(rest, prime), f"wrong modulo {prime}")
    is_regular = rest.nrows() == rest.ncols() == rank_of_a - units
    require(not is_regular or math.prod(factors) == abs(rest.det()), "wrong product")
    return Passed(is_regular, factors)


def transforms(a: Matrix, _rank: int, parts: list[Matrix]) -> Passed:
    """Require L A R to be a Smith form, in any order of rows and columns."""
    left, right = map(to_flint, parts)
    for side in (left, right):
        require(int(nmod_mat(side, PRIME).det()) in (1, PRIME - 1), "not unimodular")
    product = (left * to_flint(a) * right).tolist()
    entries = [(i, j, int(x)) for i, row in enumerate(product) for j, x in enumerate(row) if x]
    require(
        len({e[0] for e in entries}) == len({e[1] for e in entries}) == len(entries), "not diagonal"
    )
    factors = sorted(x for _, _, x in entries)
    require(all(x > 0 and y % x == 0 for x, y in itertools.pairwise(factors)), "no divisor chain")
    return Passed(True, factors)


def hermite(a: Matrix, rank_of_a: int, parts: list[Matrix]) -> Passed:
    """Require the shape, and a span that holds A's rows and, if A is regular, has its volume."""
    form = integers(parts[0])
    require(len(form) == rank_of_a and all(form), "the number of rows is not the rank")
    pivots = [min(row) for row in form]
    require(pivots == sorted(set(pivots)), "not in echelon form")
    for i, j in enumerate(pivots):
        require(form[i][j] > 0, "a pivot is negative")
        require(all(0 <= row.get(j, 0) < form[i][j] for row in form[:i]), "not reduced")
    for _ in range(20):
        vector = random_combination(integers(a), a.cols)
        for row, j in zip(form, pivots, strict=True):
            quotient = vector[j] // row[j]
            for k, x in row.items():
                vector[k] -= quotient * x
        require(not any(vector), "the rows of A are not in the span")
    is_regular = len(a.rows) == a.cols == rank_of_a
    volume = math.prod(row[j] for row, j in zip(form, pivots, strict=True))
    require(not is_regular or volume == abs(to_flint(a).det()), "the span is too large")
    return Passed(is_regular, form)
