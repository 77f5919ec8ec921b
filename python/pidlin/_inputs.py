"""The user's matrices, as the native module takes them. No other package is imported here: an
object of one can only come from a program that has imported it already."""

from __future__ import annotations

import gzip
import io
import os
import sys
import zlib
from array import array
from collections.abc import Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from pathlib import Path
from typing import Any, NamedTuple, Union

from ._cells import Cell, Cells
from ._errors import InputError, LimitError
from ._matrices import Convertible, SparseMatrix

# A small gzip file can unpack to more than any memory. The command has the same bound by default.
MOST_UNPACKED_BYTES = 500_000_000
GZIP_MAGIC = b"\x1f\x8b"

Labels = Union[Sequence[Any], None]


class Table(NamedTuple):
    """Entries row after row, or at the given rows and columns. Bytes hold native 64-bit integers."""

    shape: tuple[int, int]
    values: bytes | list[Cell]
    positions: tuple[bytes, bytes] | None = None


class Text(NamedTuple):
    """The bytes of a text, and the name of its file, whose extension may settle the format."""

    content: bytes
    name: str | None = None


class Operand(NamedTuple):
    """A matrix, and the labels that it brings along. Those of a text are found by reading it."""

    data: Table | Text
    labels: tuple[Labels, Labels] = (None, None)


def is_a(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def matrix(a: Any, cells: Cells) -> Operand:
    if is_a(a, "numpy", "ndarray"):
        return Operand(from_numpy(a, cells))
    if isinstance(a, SparseMatrix):
        rows, cols, values = ([triplet[k] for triplet in a.triplets] for k in range(3))
        table = from_triplets(a.shape, rows, cols, values, cells)
        return Operand(table, (a.row_labels, a.column_labels))
    if isinstance(a, Convertible):
        return Operand(from_rows(a, cells, a.shape[1]), (a.row_labels, a.column_labels))
    if isinstance(a, (str, bytes)):
        return Operand(text_of(encoded(a)))
    if isinstance(a, (os.PathLike, io.IOBase)):
        return Operand(source(a))
    if is_a(a, "pandas", "DataFrame"):
        return Operand(from_frame(a, cells), (labels_of(a.index), labels_of(a.columns)))
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(a):
        return Operand(from_scipy(a, cells))
    if is_a(a, "sympy", "MatrixBase"):
        return Operand(from_rows(a.tolist(), cells, a.cols))
    # python-flint's matrices, among others, are not sequences of rows but can give one.
    return Operand(from_rows(a.tolist() if hasattr(a, "tolist") else a, cells))


def vector(b: Any, cells: Cells) -> Operand:
    """A flat sequence as one column. Anything else is taken as a matrix."""
    if is_a(b, "pandas", "Series"):
        return matrix(b.to_frame(), cells)
    if getattr(b, "ndim", None) == 1:
        return matrix(b.reshape((b.shape[0], 1)), cells)
    if is_sequence(b) and isinstance(b, Sequence) and not any(map(is_sequence, b)):
        return Operand(from_rows([[x] for x in b], cells, 1))
    return matrix(b, cells)


def encoded(text: str | bytes) -> bytes:
    return text.encode(errors="backslashreplace") if isinstance(text, str) else text


def source(file: Any) -> Text:
    """The content of a path or of an open file."""
    if not isinstance(file, (str, os.PathLike)):
        if not hasattr(file, "read"):
            raise InputError(f"a {type(file).__name__} is no path and no open file")
        return text_of(encoded(file.read()))
    path = Path(file)
    return text_of(path.read_bytes(), encoded(str(path)).decode())


def text_of(content: bytes, name: str | None = None) -> Text:
    """The content, unpacked if it is gzip's."""
    if not content.startswith(GZIP_MAGIC):
        return Text(content, name)
    shown = name or "the input"
    try:
        with gzip.open(io.BytesIO(content)) as packed:
            content = packed.read(MOST_UNPACKED_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as cause:
        raise InputError(f"cannot unpack {shown}: {cause}") from None
    if len(content) > MOST_UNPACKED_BYTES:
        raise LimitError(f"{shown} unpacks to over {MOST_UNPACKED_BYTES} bytes; unpack it first")
    return Text(content, name)


def is_sequence(value: object) -> bool:
    is_ordered = isinstance(value, Iterable) and not isinstance(value, (Mapping, AbstractSet))
    return is_ordered and not isinstance(value, (str, bytes)) and getattr(value, "ndim", 1) > 0


def from_rows(rows: Any, cells: Cells, width: int = 0) -> Table:
    """`width` counts only if there is no row."""
    if type(rows) is not list and not is_sequence(rows):
        raise InputError(f"a {type(rows).__name__} is no matrix")
    values: list[Cell] = []
    count = 0
    for i, row in enumerate(rows):
        if type(row) is not list and not is_sequence(row):
            raise InputError(f"row {i} is a {type(row).__name__}; a matrix is a sequence of rows")
        entries = [x if type(x) is int else cells.convert(x, i, j) for j, x in enumerate(row)]
        if i > 0 and len(entries) != width:
            raise InputError(f"row {i} has {len(entries)} entries, but row 0 has {width}")
        values += entries
        count, width = i + 1, len(entries)
    return Table((count, width), values)


def words(values: Any) -> bytes | None:
    """A NumPy array as 64-bit integers in C order, if its type makes sure that they fit."""
    kind = values.dtype.kind
    if kind in "ib" or kind == "u" and (values.size == 0 or int(values.max()) < 1 << 63):
        return bytes(values.astype("=i8", copy=False).tobytes())
    return None


def from_numpy(a: Any, cells: Cells) -> Table:
    if a.ndim != 2:
        raise InputError(f"a matrix has two dimensions, but this array has {a.ndim}")
    numpy = sys.modules["numpy"]
    if type(a) is not numpy.ndarray:
        if numpy.ma.is_masked(a):
            raise InputError(f"the entry at {numpy.argwhere(a.mask)[0].tolist()}: it is masked")
        a = numpy.asarray(a)
    if a.dtype.kind == "f" and (abs(a) < 2.0 ** min(numpy.finfo(a.dtype).nmant, 53)).all():
        a = a.astype("int64") if (a == numpy.rint(a)).all() else a
    if a.dtype.kind in "mM":
        raise InputError(f"an array of {a.dtype} holds no numbers")
    packed = words(a)
    return from_rows(a, cells, a.shape[1]) if packed is None else Table(a.shape, packed)


def from_frame(frame: Any, cells: Cells) -> Table:
    types = set(frame.dtypes)
    if len(types) == 1 and is_a(types.pop(), "numpy", "dtype") or frame.shape[1] == 0:
        return from_numpy(frame.to_numpy(), cells)
    # One array for columns of several types would round integers to floats.
    columns = (column.array for _, column in frame.items())
    return from_rows(zip(*columns), cells, frame.shape[1])


def labels_of(index: Any) -> Labels:
    """The labels of a pandas axis, unless they are only its default numbering."""
    is_default = is_a(index, "pandas", "RangeIndex") and (index.start, index.step) == (0, 1)
    return None if is_default else list(index)


def from_scipy(a: Any, cells: Cells) -> Table:
    if a.ndim != 2:
        raise InputError(f"a matrix has two dimensions, but this array has {a.ndim}")
    # Entries at one position stay apart here, since SciPy's sum of them could wrap.
    a = a.tocoo()
    packed, rows, cols = words(a.data), words(a.row), words(a.col)
    if packed is None or rows is None or cols is None:
        return from_triplets(a.shape, a.row.tolist(), a.col.tolist(), a.data, cells)
    return Table(a.shape, packed, (rows, cols))


def from_triplets(shape: tuple[int, int], rows: Any, cols: Any, values: Any, cells: Cells) -> Table:
    converted = [
        x if type(x) is int else cells.convert(x, i, j) for i, j, x in zip(rows, cols, values)
    ]
    return Table(shape, converted, (array("q", rows).tobytes(), array("q", cols).tobytes()))
