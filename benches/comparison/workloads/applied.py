"""Matrices from the fields that use these forms:
plumbing-100           intersection form of a random tree of 100 spheres, with weights -2 to -5
margins-4-4-5          the two-way margins of a 4x4x5 table, as in toric ideals
circulant-60-100       a circulant whose rows sum to zero, with entries near -100 to 100
sylvester-30-16        Sylvester matrix of polynomials of degree 30 with a common cubic factor
knot-120-8             Fox colouring matrix of a closed random braid: 120 crossings, 8 strands
reactions-80-120       80 species in 120 reactions, with a few common cofactors and a biomass column
exponents-60-120       exponents of the first 60 primes in 120 smooth numbers above 10^5
krawtchouk-40          the MacWilliams transform for binary codes of length 40
"""

import itertools
from collections import Counter
from random import Random

from flint import fmpz, fmpz_poly

from ..matrices import Matrix
from .lattices import rotations
from .structured import first_primes
from .uniform import uniform


def plumbing(rng: Random, n: int) -> Matrix:
    a = Matrix([{i: -rng.randint(2, 5)} for i in range(n)], n)
    for child in range(1, n):
        parent = rng.randrange(child)
        a.rows[child][parent] = a.rows[parent][child] = 1
    return a


def margins(_: Random, a: int, b: int, c: int) -> Matrix:
    cells = list(itertools.product(range(a), range(b), range(c)))
    lines: dict[tuple[int, ...], list[int]] = {}
    for axis, (j, cell) in itertools.product(range(3), enumerate(cells)):
        lines.setdefault((axis, *cell[:axis], *cell[axis + 1 :]), []).append(j)
    return Matrix([dict.fromkeys(line, 1) for line in lines.values()], len(cells))


def circulant(rng: Random, n: int, bound: int) -> Matrix:
    [row] = uniform(rng, 1, n - 1, bound)
    return Matrix.of(rotations([*row, -sum(row)]), n)


def sylvester(rng: Random, degree: int, bits: int) -> Matrix:
    def polynomial(of_degree: int) -> fmpz_poly:
        return fmpz_poly([rng.getrandbits(bits // 2) + 1 for _ in range(of_degree + 1)])

    common = polynomial(3)
    pair = [list(map(int, (common * polynomial(degree - 3)).coeffs())) for _ in range(2)]
    return Matrix.of(([0] * shift + f for f in pair for shift in range(degree)), 2 * degree)


def knot(rng: Random, crossings: int, strands: int) -> Matrix:
    """An arc ends at each crossing, and twice the arc above is the sum of the two below."""
    arcs, rows = list(range(strands)), []
    for new in range(strands, strands + crossings):
        left = rng.randrange(strands - 1)
        over, under = (left, left + 1) if left % 2 else (left + 1, left)
        rows.append({arcs[over]: 2, arcs[under]: -1, new: -1})
        arcs[under], arcs[over] = arcs[over], new
    rows += [{top: 1, bottom: -1} for top, bottom in enumerate(arcs) if top != bottom]
    return Matrix([dict(row.items()) for row in rows], strands + crossings)


def reactions(rng: Random, species: int, count: int) -> Matrix:
    entries: Counter[tuple[int, int]] = Counter()
    for j in range(count - 1):
        pair = 2 * rng.randrange(3)
        for i, sign in zip(
            rng.sample(range(6, species), 3), (-1, 1, rng.randint(-1, 1)), strict=True
        ):
            entries[i, j] = sign * rng.choice((1, 1, 1, 2, 3))
        entries[pair, j], entries[pair + 1, j] = rng.choice(((0, 0), (1, -1), (-1, 1)))
    for i in rng.sample(range(species), species // 3):
        entries[i, count - 1] = -rng.randrange(10**6)
    return Matrix.of(([entries[i, j] for j in range(count)] for i in range(species)), count)


def exponents(_: Random, primes: int, count: int) -> Matrix:
    index = {prime: i for i, prime in enumerate(first_primes(primes))}
    factored = (fmpz(n).factor() for n in itertools.count(10**5))
    smooth = (factors for factors in factored if all(int(p) in index for p, _e in factors))
    a = Matrix([{} for _prime in index], count)
    for j, factors in enumerate(itertools.islice(smooth, count)):
        for prime, exponent in factors:
            a.rows[index[int(prime)]][j] = exponent
    return a


def krawtchouk(_: Random, n: int) -> Matrix:
    plus, minus = fmpz_poly([1, 1]), fmpz_poly([1, -1])
    rows = (plus ** (n - weight) * minus**weight for weight in range(n + 1))
    return Matrix.of((list(map(int, row.coeffs())) for row in rows), n + 1)
