"""One call into the native module: its ring, its operands, and the labels of its answers."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Callable, Optional

from . import _inputs, _native
from ._cells import Cells
from ._errors import InputError, ReaderWarning
from ._inputs import Labels, Operand
from ._matrices import INTEGERS, Convertible, Matrix, Ring, SparseMatrix

Progress = Optional[Callable[[str, int, int], object]]
Limits = Optional[Mapping[str, int]]


class Call:
    """Collects the operands, runs a task, and wraps the matrices in its answer."""

    def __init__(
        self, ring: str | None, minpoly: str | None, progress: Progress, limits: Limits
    ) -> None:
        self._named = (
            None
            if ring is None and minpoly is None
            else Ring("Z" if ring is None else ring, minpoly)
        )
        self._inherited: Ring | None = None
        self._cells = Cells(minpoly)
        self._operands: list[Operand] = []
        self._options: dict[str, object] = {"progress": progress, "limits": limits}
        self._ring = INTEGERS
        self.labels: list[tuple[Labels, Labels]] = []

    def on(self, a: Any) -> Call:
        """Adds a matrix. One of pidlin's own brings its ring along."""
        if isinstance(a, Convertible) and a._ring != INTEGERS:
            if (
                self._named is None
                and self._inherited is not None
                and self._inherited.name != a._ring.name
            ):
                raise InputError(
                    f"the matrices are over {self._inherited.name} and {a._ring.name}; give a ring"
                )
            self._inherited = a._ring
            self._cells.symbols.update(a._ring.symbols)
        return self.on_operand(_inputs.matrix(a, self._cells))

    def on_vector(self, b: Any) -> Call:
        return self.on_operand(_inputs.vector(b, self._cells))

    def on_operand(self, operand: Operand) -> Call:
        self._operands.append(operand)
        return self

    def run(self, task: str, **options: object) -> Any:
        ring, symbols = self._named or self._inherited, self._cells.symbols
        if symbols:
            ring = Ring(ring.name, ring.minpoly, symbols) if ring else Ring("Q[x]", None, symbols)
        self._ring = ring or INTEGERS
        options.update(self._options)
        data = [operand.data for operand in self._operands]
        answer, read, notices = _native.run(
            task, self._ring.name, self._ring.minpoly, data, options
        )
        self.labels = [
            given.labels if isinstance(given.data, _inputs.Table) else found
            for given, found in zip(self._operands, read)
        ]
        for notice in notices:
            warnings.warn(notice, ReaderWarning, stacklevel=3)
        return answer

    def wrap(self, raw: Any, column_labels: Labels = None) -> Any:
        """The `Matrix` or `SparseMatrix` that the native module has described, or `None`."""
        if raw is None:
            return None
        is_sparse, entries, shape = raw
        matrix = SparseMatrix(entries, shape) if is_sparse else Matrix(entries, shape[1])
        matrix.column_labels, matrix._ring = column_labels, self._ring
        return matrix

    def unknowns(self, left: bool = False) -> Labels:
        """The labels of the first operand's columns, or of its rows if `left`."""
        return self.labels[0][0 if left else 1]


def check_alignment(expected: Labels, found: Labels, what: str, model: str = "the matrix") -> None:
    """Refuses the same labels in another order, which would pair the wrong entries in silence."""
    if expected is not None and found is not None:
        first, second = (list(map(str, labels)) for labels in (expected, found))
        if first != second and sorted(first) == sorted(second):
            raise InputError(f"{what} has the labels of {model} in another order; reorder it")


def as_list(maps: Sequence[Any]) -> list[Any]:
    if not _inputs.is_sequence(maps) or isinstance(maps, Convertible):
        raise InputError("the boundary maps come as a list of matrices")
    return list(maps)
