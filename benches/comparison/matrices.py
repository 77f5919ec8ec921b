"""Matrices and their files, sharing no code with the library."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

# An integer, or the coefficients of a polynomial from degree 0 up to a nonzero one.
Entry = int | tuple[int, ...]

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)


@dataclass
class Matrix:
    """The nonzero entries of each row, by column. `prime` is None over the integers."""

    rows: list[dict[int, Entry]]
    cols: int
    prime: int | None = None

    @staticmethod
    def of(rows: Iterable[Sequence[Entry]], cols: int, prime: int | None = None) -> "Matrix":
        return Matrix([{j: x for j, x in enumerate(row) if x} for row in rows], cols, prime)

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

    def dense_lines(self) -> Iterator[str]:
        return (" ".join(map(spell, row)) + "\n" for row in self.dense())

    def write(self, path: Path) -> None:
        """Write in the format that the suffix names: .sms, .gp (a vector a line), else 4ti2."""
        with path.open("w") as file:
            if path.suffix == ".sms":
                file.write(f"{len(self.rows)} {self.cols} M\n")
                for i, row in enumerate(self.rows, 1):
                    file.writelines(f"{i} {j + 1} {spell(x)}\n" for j, x in row.items())
                file.write("0 0 0\n")
            elif path.suffix == ".gp":
                file.writelines(f"{row}\n" for row in self.dense())
            else:
                file.write(f"{len(self.rows)} {self.cols}\n")
                file.writelines(self.dense_lines())


def trimmed(coefficients: Iterable[int]) -> tuple[int, ...]:
    kept = list(coefficients)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)


def spell(entry: Entry) -> str:
    if isinstance(entry, int):
        return str(entry)
    powers = reversed(range(len(entry)))
    return "+".join(f"{entry[e]}*x^{e}" if e else str(entry[0]) for e in powers if entry[e]) or "0"


def parse_polynomial(text: str) -> Entry:
    """Read `3*x^2+x+1`, with the highest power first."""
    coefficients: list[int] = []
    for term in text.split("+"):
        factor, x, power = term.partition("x")
        degree = int(power[1:] or 1) if x else 0
        coefficients = coefficients or [0] * (degree + 1)
        coefficients[degree] = int(factor.rstrip("*") or 1)
    return trimmed(coefficients)


def read(path: Path, prime: int | None = None, has_header: bool = True) -> Matrix:
    """Read SMS, general coordinate Matrix Market, 4ti2 or, without a header, plain rows."""
    entry = int if prime is None else parse_polynomial
    with path.open() as file:
        banner = file.readline().lower().split()
        is_market = banner[:1] == ["%%matrixmarket"]
        if is_market and banner[2:] != ["coordinate", "integer", "general"]:
            raise ValueError(f"{path}: only 'coordinate integer general' is read here")
        file.seek(0)
        lines = (words for line in file if (words := line.split()) and words[0][0] not in "%#")
        if not has_header:
            plain = [list(map(entry, words)) for words in lines]
            return Matrix.of(plain, len(plain[0]) if plain else 0, prime)
        height, width, *is_listed = next(lines)
        m, n = int(height), int(width)
        if not is_listed:
            entries = [entry(word) for words in lines for word in words]
            return Matrix.of((entries[i * n : (i + 1) * n] for i in range(m)), n, prime)
        rows: list[dict[int, Entry]] = [{} for _ in range(m)]
        for i, j, word in lines:
            if value := entry(word):
                rows[int(i) - 1][int(j) - 1] = value
        return Matrix(rows, n, prime)
