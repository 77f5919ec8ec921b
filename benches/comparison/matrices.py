"""Matrices and their files, sharing no code with the library."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .cases import Ring

# An integer, or the coefficients of a polynomial from degree 0 up to a nonzero one.
Entry = int | tuple[int, ...]
# The rows of one matrix of an answer.
Part = Sequence[Sequence[Entry]]

# A sign, a coefficient (in GF(256), a polynomial in a), and a power of x.
TERM = re.compile(r"(?=.)([+-]?)(\d+|\([^()]*\)|a(?:\^\d+)?)?\*?(x(?:\^(\d+))?)?")

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)


@dataclass
class Matrix:
    """The nonzero entries of each row, by column."""

    rows: list[dict[int, Entry]]
    cols: int

    @staticmethod
    def of(rows: Iterable[Sequence[Entry]], cols: int) -> "Matrix":
        return Matrix([{j: x for j, x in enumerate(row) if x} for row in rows], cols)

    @staticmethod
    def square(size: int, entry: Callable[[int, int], Entry]) -> "Matrix":
        return Matrix.of(([entry(i, j) for j in range(size)] for i in range(size)), size)

    @property
    def nonzeros(self) -> int:
        return sum(map(len, self.rows))

    @property
    def is_sparse(self) -> bool:
        return 20 * self.nonzeros < len(self.rows) * self.cols

    def largest(self) -> int:
        """The bits of the largest entry, or the highest degree."""
        entries = (x for row in self.rows for x in row.values())
        return max(
            (x.bit_length() if isinstance(x, int) else len(x) - 1 for x in entries), default=0
        )

    def dense(self) -> Iterator[list[Entry]]:
        return ([row.get(j, 0) for j in range(self.cols)] for row in self.rows)

    def dense_lines(self, ring: Ring) -> Iterator[str]:
        text = spelling(ring)
        return (" ".join(map(text, row)) + "\n" for row in self.dense())

    def write(self, path: Path, ring: Ring) -> None:
        """Write in the format that the suffix names: .sms, .gp (a vector a line), else 4ti2."""
        text = spelling(ring)
        with path.open("w") as file:
            if path.suffix == ".sms":
                file.write(f"{len(self.rows)} {self.cols} M\n")
                for i, row in enumerate(self.rows, 1):
                    file.writelines(f"{i} {j + 1} {text(row[j])}\n" for j in sorted(row))
                file.write("0 0 0\n")
            elif path.suffix == ".gp":
                file.writelines(f"[{','.join(map(text, row))}]\n" for row in self.dense())
            else:
                file.write(f"{len(self.rows)} {self.cols}\n")
                file.writelines(self.dense_lines(ring))


def trimmed(coefficients: Iterable[int]) -> tuple[int, ...]:
    kept = list(coefficients)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)


def coefficients(entry: Entry) -> list[int]:
    return [entry] if isinstance(entry, int) else list(entry)


def spelling(ring: Ring) -> Callable[[Entry], str]:
    def in_gf256(bits: int) -> str:
        return f"({'+'.join(f'a^{e}' for e in reversed(range(8)) if bits >> e & 1)})"

    def polynomial(entry: Entry) -> str:
        powers = reversed(list(enumerate(coefficients(entry))))
        terms = (f"{scalar(c)}*x^{e}" if e else scalar(c) for e, c in powers if c)
        return "+".join(terms).replace("+-", "-") or "0"

    scalar: Callable[[int], str] = in_gf256 if ring.size == 256 else str
    return polynomial if ring.is_polynomial else str


def parse_scalar(text: str) -> int:
    """Read a natural number, or an element of GF(256) such as `(a^7+a+1)`."""
    if text.isdigit():
        return int(text)
    terms = text.strip("()").split("+")
    return sum(1 if term == "1" else 1 << int(term.removeprefix("a")[1:] or 1) for term in terms)


def parse_polynomial(text: str) -> Entry:
    """Read `3*x^2-x+1`, with the highest power first."""
    found: list[int] = []
    for sign, scalar, x, power in TERM.findall(text):
        if not scalar and not x:
            raise ValueError(f"{text[:40]} is no polynomial with whole coefficients")
        degree, value = int(power or 1) if x else 0, parse_scalar(scalar or "1")
        found = found or [0] * (degree + 1)
        found[degree] += -value if sign == "-" else value
    return trimmed(found)


def read(path: Path, ring: Ring, has_header: bool = True) -> Matrix:
    """Read SMS, general coordinate Matrix Market, 4ti2, or bare rows as fplll's."""
    entry = parse_polynomial if ring.is_polynomial else int
    with path.open() as file:
        banner = file.readline().lower().split()
        is_market = banner[:1] == ["%%matrixmarket"]
        if is_market and banner[2:] != ["coordinate", "integer", "general"]:
            raise ValueError(f"{path}: only 'coordinate integer general' is read here")
        file.seek(0)
        lines = (words for line in file if (words := line.split()) and words[0][0] not in "%#")
        if not has_header:
            bare = (re.sub(r"[][]", " ", " ".join(words)).split() for words in lines)
            plain = [list(map(entry, words)) for words in bare if words]
            return Matrix.of(plain, len(plain[0]) if plain else 0)
        height, width, *is_listed = next(lines)
        m, n = int(height), int(width)
        if not is_listed:
            entries = [entry(word) for words in lines for word in words]
            return Matrix.of((entries[i * n : (i + 1) * n] for i in range(m)), n)
        rows: list[dict[int, Entry]] = [{} for _ in range(m)]
        for i, j, word in lines:
            if value := entry(word):
                rows[int(i) - 1][int(j) - 1] = value
        return Matrix(rows, n)
