"""Polynomial matrices over a finite field, in python-flint."""

import importlib
import math
import random
from collections.abc import Sequence
from typing import Any

from ..cases import GF256_MODULUS, Ring
from ..matrices import Matrix, coefficients
from .elimination import PRIME

# The types of polynomials over the three kinds of field share their methods, but no base class.
flint = importlib.import_module("flint")
Polynomial = Any
Rows = list[list[Polynomial]]

# Random choices are made among at least 2^BITS.
BITS = 30


class Field:
    """The scalars of a ring. Q is taken modulo `PRIME`, which keeps no rank too high."""

    def __init__(self, ring: Ring) -> None:
        self.size = ring.size or PRIME
        self.is_word = self.size != 256 and self.size < 2**64
        if self.size == 256:
            modulus = flint.fmpz_mod_poly_ctx(2)(GF256_MODULUS)
            scalars = flint.fq_default_ctx(modulus=modulus)
            self.elements = [scalars([n >> e & 1 for e in range(8)]) for n in range(256)]
            self.context = flint.fq_default_poly_ctx(scalars)
        elif not self.is_word:
            self.context = flint.fmpz_mod_poly_ctx(self.size)

    def polynomial(self, numbers: Sequence[int]) -> Polynomial:
        if self.is_word:
            return flint.nmod_poly(numbers, self.size)
        return self.context([self.elements[n] for n in numbers] if self.size == 256 else numbers)

    def rows(self, a: Matrix) -> Rows:
        return [[self.polynomial(coefficients(x)) for x in row] for row in a.dense()]

    def product(self, factors: Sequence[Polynomial]) -> Polynomial:
        return math.prod(factors, start=self.polynomial([1]))

    def random_constant(self) -> Polynomial:
        return self.polynomial([random.randrange(self.size)])

    def random_monic(self) -> Polynomial:
        degree = -(-BITS // (self.size.bit_length() - 1))
        return self.polynomial([random.randrange(self.size) for _ in range(degree)] + [1])

    def rank_of_constants(self, rows: Rows) -> int:
        if self.is_word:
            return int(flint.nmod_mat([[int(x[0]) for x in r] for r in rows], self.size).rank())
        return len(eliminate(rows, None))

    def rank_modulo(self, rows: Rows, irreducible: Polynomial) -> int:
        residues = [[x % irreducible for x in row] for row in rows]
        if irreducible.degree() == 1:
            return self.rank_of_constants(residues)
        return len(eliminate(residues, irreducible))

    def rank(self, rows: Rows) -> int:
        """Never more than the rank, and less only by a rare accident."""
        at_a_point = self.rank_modulo(rows, self.polynomial([0, 1]) + self.random_constant())
        if at_a_point == min(len(rows), len(rows[0])):
            return at_a_point
        modulus = self.random_monic()
        while modulus.factor()[1] != [(modulus, 1)]:
            modulus = self.random_monic()
        return self.rank_modulo(rows, modulus)


def dot(left: Sequence[Polynomial], right: Sequence[Polynomial]) -> Polynomial:
    return sum((x * y for x, y in zip(left, right, strict=True)), left[0] * 0)


def random_combination(field: Field, rows: Rows) -> list[Polynomial]:
    weights = [field.random_monic() for _ in rows]
    return [dot(weights, column) for column in zip(*rows, strict=True)]


def eliminate(rows: Rows, modulus: Polynomial | None) -> list[Polynomial]:
    """The pivots modulo an irreducible polynomial or, without one, the growing minors."""
    pivots: list[Polynomial] = []
    while rows and rows[0]:
        top = next((row for row in rows if not row[0].is_zero()), None)
        if top is None:
            rows = [row[1:] for row in rows]
            continue
        crossed = (
            [top[0] * x - row[0] * y for x, y in zip(row[1:], top[1:], strict=True)]
            for row in rows
            if row is not top
        )
        if modulus is not None:
            rows = [[x % modulus for x in row] for row in crossed]
        else:
            rows = [[x // pivots[-1] for x in row] if pivots else row for row in crossed]
        pivots.append(top[0])
    return pivots
