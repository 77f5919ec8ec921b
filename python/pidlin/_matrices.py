"""The matrices that pidlin returns, and their conversions to other packages' types."""

from __future__ import annotations

import importlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Union

from ._errors import FitError

Entry = Union[int, Fraction, str]
"""An integer, a rational number, or the text of a polynomial or of an element of GF(p^k)."""

# A repr is for a glance, and Python refuses to print integers of some thousands of digits.
MOST_SHOWN_ENTRIES = 400
MOST_SHOWN_BITS = 1000


@dataclass(frozen=True)
class Ring:
    """A ring as the user named it, and the SymPy symbol that each letter of an entry stands for."""

    name: str
    minpoly: str | None = None
    symbols: Mapping[str, Any] = field(default_factory=dict)


INTEGERS = Ring("Z")


def glance(value: object) -> str:
    """The repr of a value, with long numbers and lists left out."""
    if isinstance(value, (int, Fraction)):
        bits = max(value.numerator.bit_length(), value.denominator.bit_length())
        return repr(value) if bits <= MOST_SHOWN_BITS else f"<{bits} bits>"
    if isinstance(value, list) and not isinstance(value, Matrix):
        half = MOST_SHOWN_ENTRIES // 20
        if len(value) > MOST_SHOWN_ENTRIES:
            return f"{glance(value[:half])[:-1]}, ..., {glance(value[-half:])[1:]}"
        return f"[{', '.join(map(glance, value))}]"
    return repr(value)


class Convertible:
    """What dense and sparse matrices share. No conversion wraps or rounds an entry."""

    row_labels: Sequence[Any] | None = None
    column_labels: Sequence[Any] | None = None
    _ring: Ring = INTEGERS

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        raise NotImplementedError

    def tolist(self) -> list[list[Entry]]:
        """The rows, as plain lists."""
        raise NotImplementedError

    def _nonzeros(self) -> list[tuple[int, int, Entry]]:
        return [(i, j, x) for i, row in enumerate(self.tolist()) for j, x in enumerate(row) if x]

    def to_numpy(self, dtype: Any = None) -> Any:
        """An array of `int64` if every entry fits, and otherwise of Python objects.

        With a `dtype`, an entry that it cannot hold exactly raises `FitError`.
        """
        entries = [x for row in self.tolist() for x in row]
        try:
            return exact_array(entries, "int64" if dtype is None else dtype).reshape(self.shape)
        except FitError:
            if dtype is not None:
                raise
        return self.to_numpy(object)

    def to_scipy(self, dtype: Any = "int64") -> Any:
        """A `csr_array`. An entry that `dtype` cannot hold exactly raises `FitError`."""
        rows, cols, values = ([triplet[k] for triplet in self._nonzeros()] for k in range(3))
        parts = exact_array(values, dtype), (rows, cols)
        return importlib.import_module("scipy.sparse").csr_array(parts, shape=self.shape)

    def to_sympy(self) -> Any:
        """A SymPy `Matrix`. Polynomials are in the symbol of the input."""
        sympy = importlib.import_module("sympy")

        def expression(x: Entry) -> Any:
            if not isinstance(x, str):
                return sympy.Rational(x.numerator, x.denominator)
            # Left to itself, SymPy takes letters such as E, I and S for its own constants.
            symbols = {c: self._ring.symbols.get(c, sympy.Symbol(c)) for c in x if c.isalpha()}
            return sympy.sympify(x, locals=symbols)

        return sympy.Matrix(*self.shape, [expression(x) for row in self.tolist() for x in row])

    def to_pandas(self) -> Any:
        """A `DataFrame` with the labels, of `int64` if every entry fits and otherwise of objects."""
        values, labels = self.to_numpy(), {"index": self.row_labels, "columns": self.column_labels}
        return importlib.import_module("pandas").DataFrame(values, dtype=values.dtype, **labels)


def exact_array(entries: Sequence[Entry], dtype: Any) -> Any:
    """A one-dimensional array that holds exactly these entries."""
    numpy = importlib.import_module("numpy")

    def attempt(values: Sequence[Entry]) -> Any:
        try:
            with numpy.errstate(all="ignore"):
                array = numpy.array(values, dtype=object).astype(dtype)
        except (OverflowError, TypeError, ValueError):
            return None
        # Python compares its integers, fractions and floats exactly.
        return array if array.tolist() == list(values) else None

    array = attempt(entries)
    if array is None:
        misfit = next(x for x in entries if attempt([x]) is None)
        raise FitError(f"the entry {glance(misfit)} does not fit {numpy.dtype(dtype)}")
    return array


class Matrix(Convertible, list[list[Entry]]):
    """A list of rows that also knows its width, its labels and its ring."""

    def __init__(self, rows: Iterable[list[Entry]], width: int) -> None:
        list.__init__(self, rows)
        self._width = width

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return len(self), len(self[0]) if self else self._width

    def tolist(self) -> list[list[Entry]]:
        """The rows, as plain lists."""
        return [list(row) for row in self]

    def __repr__(self) -> str:
        rows, cols = self.shape
        if rows * cols > MOST_SHOWN_ENTRIES:
            return f"<Matrix {rows}×{cols}>"
        return glance(list(self))


class SparseMatrix(Convertible):
    """The nonzero entries of a matrix, as `triplets` of row, column and value, counted from 0."""

    def __init__(self, triplets: list[tuple[int, int, Entry]], shape: tuple[int, int]) -> None:
        self.triplets, self._shape = triplets, shape

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._shape

    def tolist(self) -> list[list[Entry]]:
        """The rows with all their zeros, as plain lists."""
        rows: list[list[Entry]] = [[0] * self._shape[1] for _ in range(self._shape[0])]
        for i, j, x in self.triplets:
            rows[i][j] = x
        return rows

    def _nonzeros(self) -> list[tuple[int, int, Entry]]:
        return self.triplets

    def __len__(self) -> int:
        return self._shape[0]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SparseMatrix):
            return (self._shape, self.triplets) == (other._shape, other.triplets)
        return self.tolist() == other if isinstance(other, list) else NotImplemented

    def __repr__(self) -> str:
        rows, cols = self._shape
        return f"<SparseMatrix {rows}×{cols} with {len(self.triplets)} nonzero entries>"
