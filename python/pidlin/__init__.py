"""Exact linear systems over principal ideal domains. Every answer is proved.

>>> import pidlin
>>> pidlin.nullspace([[4, 6]], form="canonical").basis
[[3, -2]]

A matrix may be nested lists, a NumPy array, a SciPy sparse matrix, a SymPy matrix, a pandas frame,
a text or a `pathlib.Path`. Every function takes these keywords:

ring
    "Z", "Q", "Q[x]", "Z/12", "GF(7)", "GF(7)[x]", "GF(2^8)" or "GF(2^8)[x]". The default is Z,
    Q[x] for SymPy's polynomials, and for one of pidlin's own matrices the ring that it came from.
minpoly
    The minimal polynomial of GF(p^k), as in "a^2+a+1". Entries use its letter.
progress
    Called as `progress(stage, done, total)` up to twenty times a second. Raising ends the call.
limits
    Other bounds on sizes, as in `{"dense-entries": 10**9}`.
"""

from ._errors import (
    Error,
    FactorError,
    FitError,
    InputError,
    InternalError,
    LimitError,
    ReaderWarning,
)
from ._functions import (
    cokernel,
    determinant,
    explain,
    hermite,
    homology,
    nullspace,
    rank,
    read,
    reduce,
    smith,
    solve,
    structure,
    verify,
)
from ._matrices import Matrix, SparseMatrix
from ._native import __version__
from ._results import (
    Certificate,
    Group,
    Hermite,
    Homology,
    Nullspace,
    Reduction,
    Smith,
    Solution,
    Structure,
    Verdict,
)

__all__ = [
    "Certificate",
    "Error",
    "FactorError",
    "FitError",
    "Group",
    "Hermite",
    "Homology",
    "InputError",
    "InternalError",
    "LimitError",
    "Matrix",
    "Nullspace",
    "ReaderWarning",
    "Reduction",
    "Smith",
    "Solution",
    "SparseMatrix",
    "Structure",
    "Verdict",
    "__version__",
    "cokernel",
    "determinant",
    "explain",
    "hermite",
    "homology",
    "nullspace",
    "rank",
    "read",
    "reduce",
    "smith",
    "solve",
    "structure",
    "verify",
]
