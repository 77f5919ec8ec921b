"""What goes in and what comes out, in other packages' types."""

import gzip
import io
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import pytest
import scipy.sparse
import sympy

import pidlin

ROWS = [[4, 6, 0], [1, 0, 7]]
ARRAY = numpy.array(ROWS)


def seen(a, **keywords):
    """The matrix that pidlin takes `a` for, from the transform that undoes its Hermite form."""
    hermite = pidlin.hermite(a, transforms=True, **keywords)
    return (hermite.left.to_sympy().inv()[:, : hermite.rank] * hermite.form.to_sympy()).tolist()


@pytest.mark.parametrize(
    "a",
    [
        *(ARRAY.astype(t) for t in ("i1", "u1", ">i4", "u8", "f2", "f4", "f8", "g", object, str)),
        numpy.asfortranarray(ARRAY),
        numpy.repeat(ARRAY, 2, axis=1)[:, ::2],
        ARRAY[::-1].copy()[::-1],
        numpy.ma.array(ARRAY),
        list(ARRAY),
        tuple(map(tuple, ROWS)),
        [[4.0, Fraction(12, 2), False], [True, Decimal("0.0"), "7"]],
        *(scipy.sparse.coo_array(ARRAY).asformat(f) for f in ("coo", "csr", "csc", "lil", "dok")),
        scipy.sparse.csr_matrix(ARRAY.astype(float)),
        sympy.Matrix(ROWS),
        sympy.ImmutableSparseMatrix(ROWS),
        pandas.DataFrame(ROWS),
        pandas.DataFrame(ROWS).astype({0: "Int8", 1: float}),
        "4 6 0\n1 0 7",
        b"[[4, 6, 0], [1, 0, 7]]",
    ],
)
def test_every_kind_of_input_is_the_same_matrix(a):
    assert seen(a) == ROWS


def test_nothing_wraps_on_the_way_in():
    assert pidlin.determinant(numpy.array([[2**64 - 1]], dtype="u8")) == 2**64 - 1
    assert pidlin.determinant([[-(10**5000)]]) == -(10**5000)
    assert pidlin.determinant([[Fraction(1, 10**5000)]], ring="Q") == Fraction(1, 10**5000)
    assert seen(pandas.DataFrame({"a": [2**60 + 1], "b": [1.0]})) == [[2**60 + 1, 1]]
    twice = scipy.sparse.coo_array((numpy.array([100, 100], dtype="i1"), ([0, 0], [0, 0])))
    assert pidlin.determinant(twice) == 200


@pytest.mark.parametrize("wrap", [list, numpy.array, scipy.sparse.csr_array, pandas.DataFrame])
@pytest.mark.parametrize("bad", [0.5, float("nan"), float("inf"), 1e17])
def test_a_float_that_is_no_exact_integer_is_refused_by_its_cell(wrap, bad):
    with pytest.raises(pidlin.InputError, match=r"\[1, 2\]"):
        pidlin.nullspace(wrap([[4, 6, 0], [1, 0, bad]]))


def test_fractions_scale_an_equation_but_no_normal_form():
    a = [[Fraction(1, 2), Fraction(1, 3)]]
    assert pidlin.nullspace(a, form="canonical").basis == [[2, -3]]
    assert pidlin.solve([[Fraction(1, 2)]], [Fraction(3, 2)]).solution == [3]
    assert pidlin.solve([[2]], ["1/2"]).solution is None
    with pytest.raises(pidlin.InputError, match=r"\[0, 0\]"):
        pidlin.smith(a)


def test_sparse_input_stays_sparse():
    size = 30_000
    path = scipy.sparse.diags_array([1, -1], offsets=[0, 1], shape=(size, size + 1), dtype=int)
    basis = pidlin.nullspace(path).basis
    assert basis.shape == (1, size + 1)
    assert not (path @ basis.to_scipy().T).count_nonzero()
    assert pidlin.verify(path, basis)
    assert pidlin.rank(path) == size


def test_empty_matrices_keep_their_width():
    assert pidlin.nullspace(numpy.zeros((0, 2), dtype=int)).basis == [[1, 0], [0, 1]]
    none = pidlin.nullspace([[1, 0], [0, 1]]).basis
    assert none.to_numpy().shape == none.to_sympy().shape == none.to_scipy().shape == (0, 2)
    assert pidlin.nullspace(none).rank == 0


@pytest.mark.parametrize("name", ["S", "E", "theta"])
def test_polynomials_come_back_in_their_symbol(name):
    s = sympy.Symbol(name, real=True)
    a = sympy.Matrix([[(s + 1) ** 2 / 2, 1 / (s - 3), s]])
    basis = pidlin.nullspace(a).to_sympy()
    assert basis.free_symbols == {s}
    assert sympy.simplify(a * basis.T) == sympy.zeros(1, 2)


@pytest.mark.parametrize(
    "entry", [sympy.I, sympy.E, sympy.sqrt(2), sympy.Symbol("y"), sympy.S(0.5)]
)
def test_what_is_no_polynomial_is_refused(entry):
    with pytest.raises(pidlin.InputError, match=r"\[0, 1\]"):
        pidlin.nullspace(sympy.Matrix([[sympy.Symbol("x"), entry]]))


def test_a_polynomial_keeps_its_modulus():
    x = sympy.Symbol("x")
    a = [[sympy.Poly(x**2 + 6, x, modulus=7)]]
    assert pidlin.determinant(a, ring="GF(7)[x]") == "x^2+6"
    for ring in (None, "GF(5)[x]"):
        with pytest.raises(pidlin.InputError, match="Z/7"):
            pidlin.determinant(a, ring=ring)


def test_nothing_wraps_on_the_way_out():
    basis = pidlin.nullspace([[1, -(2**63) - 1]], form="canonical").basis
    assert basis.to_numpy().tolist() == basis.to_pandas().values.tolist() == [[2**63 + 1, 1]]
    assert basis.to_numpy("u8").tolist() == basis
    half = pidlin.hermite([[2, 1]], ring="Q").form
    assert half.to_numpy().tolist() == [[1, Fraction(1, 2)]]
    for convert in (basis.to_scipy, half.to_scipy, lambda: basis.to_numpy(float)):
        with pytest.raises(pidlin.FitError):
            convert()
    assert pidlin.nullspace(ROWS).to_numpy().dtype == "int64"


def test_labels_follow_the_unknowns():
    frame = pandas.DataFrame(
        [[2, 0, -2], [0, 2, -1]], index=["H", "O"], columns=["H2", "O2", "H2O"]
    )
    balanced = pidlin.nullspace(frame, form="canonical").to_pandas()
    assert balanced.to_dict("records") == [{"H2": 2, "O2": 1, "H2O": 2}]
    assert pidlin.nullspace(frame, left=True).basis.column_labels == ["H", "O"]
    assert pidlin.solve(frame, pandas.Series({"H": 2, "O": 1}))
    with pytest.raises(pidlin.InputError, match="another order"):
        pidlin.solve(frame, pandas.Series({"O": 1, "H": 2}))


def test_boundary_maps_must_list_their_cells_in_one_order():
    first = pandas.DataFrame([[-1, 1], [1, -1]], columns=["up", "down"])
    second = pandas.DataFrame([[2], [2]], index=["up", "down"])
    assert str(pidlin.homology([first, second])) == "Z, Z/2, 0"
    for maps, left in (([first, second[::-1]], False), ([first.T, second[::-1].T], True)):
        with pytest.raises(pidlin.InputError, match="another order"):
            pidlin.homology(maps, left=left)


def test_files_are_read_with_labels_and_fractions(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("name,p,q\nfirst,1,0.5\n")
    a = pidlin.read(str(path))
    assert (a, a.row_labels, a.column_labels) == ([[1, Fraction(1, 2)]], ["first"], ["p", "q"])
    assert pidlin.nullspace(path).basis.column_labels == ["p", "q"]
    assert pidlin.nullspace(a, form="canonical").basis == [[1, -2]]
    packed = tmp_path / "a.sms.gz"
    packed.write_bytes(gzip.compress(b"2 3 M\n1 2 5\n0 0 0\n"))
    assert pidlin.read(packed).triplets == [(0, 1, 5)]
    assert pidlin.read(io.BytesIO(packed.read_bytes())).triplets == [(0, 1, 5)]
    with pytest.raises(pidlin.InputError, match="cannot unpack"):
        pidlin.rank(packed.read_bytes()[:-5])
    with pytest.raises(FileNotFoundError):
        pidlin.read(tmp_path / "missing")


def test_a_notice_is_a_warning():
    with pytest.warns(pidlin.ReaderWarning, match="labels"):
        pidlin.read(io.StringIO("2020,2021,2022\n1,2,3\n4,5,6\n"))


def test_results_survive_pickling():
    result = pidlin.smith(pandas.DataFrame(ROWS), transforms=True)
    assert pickle.loads(pickle.dumps(result)) == result
    a = pickle.loads(pickle.dumps(pidlin.hermite([[1, 1]]).form))
    assert pidlin.verify(a, pidlin.nullspace(a, ring="GF(2)").basis)


def test_no_other_package_is_imported():
    code = "import pidlin, sys; pidlin.smith([[2]]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert "pidlin" in modules.split()
    assert not {"numpy", "scipy", "sympy", "pandas"} & set(modules.split())


def test_long_integers_come_back_whole():
    row = [1, 0] + [
        s * (2**k + d) for k in (63, 64, 128, 3000) for d in (-1, 0, 1) for s in (1, -1)
    ]
    assert pidlin.hermite([row]).form == [row]
