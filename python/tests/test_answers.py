"""The answers, against SymPy's on seeded random matrices, and on small known cases."""

import random
from fractions import Fraction

import numpy
import pytest
import sympy
from sympy.matrices.normalforms import invariant_factors

import pidlin


def random_rows(seed):
    """A product of two matrices, so that low ranks and large factors are common."""
    rng = random.Random(seed)
    rows, inner, cols = (rng.randint(1, 5) for _ in range(3))
    left, right = (
        sympy.Matrix(m, n, lambda *_: rng.randint(-4, 4)) for m, n in ((rows, inner), (inner, cols))
    )
    return [list(map(int, row)) for row in (left * right).tolist()]


def nonzero_factors(matrix):
    return [abs(x) for x in invariant_factors(matrix, domain=sympy.ZZ) if x]


@pytest.mark.parametrize("seed", range(40))
def test_smith_forms_are_sympy_s(seed):
    rows = random_rows(seed)
    a, smith = sympy.Matrix(rows), pidlin.smith(rows, transforms=True)
    assert smith.invariant_factors == pidlin.smith(rows).invariant_factors == nonzero_factors(a)
    left, right = smith.left.to_sympy(), smith.right.to_sympy()
    diagonal = sympy.zeros(*a.shape)
    for i, factor in enumerate(smith.invariant_factors):
        diagonal[i, i] = factor
    assert left * a * right == diagonal
    assert abs(left.det()) == abs(right.det()) == 1


@pytest.mark.parametrize("form", ["compact", "reduced", "canonical"])
@pytest.mark.parametrize("seed", range(40))
def test_kernels_are_the_integer_points_of_sympy_s(seed, form):
    rows = random_rows(seed)
    a, found = sympy.Matrix(rows), pidlin.nullspace(rows, form=form)
    basis, rational = found.to_sympy(), a.nullspace()
    assert (found.rank, basis.shape) == (a.rank(), (len(rational), a.cols))
    if rational:
        assert basis.rref()[0] == sympy.Matrix.hstack(*rational).T.rref()[0]
        assert set(nonzero_factors(basis)) == {1}
    assert pidlin.verify(rows, found.basis)


def test_the_first_example():
    assert pidlin.nullspace(numpy.array([[4, 6]]), form="canonical").basis == [[3, -2]]


def test_left_means_the_transpose():
    assert pidlin.nullspace([[4], [6]], left=True, form="canonical").basis == [[3, -2]]
    assert pidlin.solve([[2], [3]], [1], left=True, form="canonical").solution == [2, -1]
    assert pidlin.verify([[4], [6]], [[3, -2]], left=True)
    assert str(pidlin.cokernel([[2, 0]], left=True)) == "Z/2 ⊕ Z"


def test_transforms_give_the_forms():
    a = numpy.array([[4, 6], [2, 8], [6, 14]])
    hermite, reduction = pidlin.hermite(a, transforms=True), pidlin.reduce(a, transforms=True)
    assert (hermite.left.to_numpy() @ a).tolist() == [*hermite.form, [0, 0]]
    assert (reduction.left.to_numpy() @ a).tolist() == [*reduction.basis, [0, 0]]
    assert pidlin.hermite(reduction.basis).form == hermite.form
    assert sorted(sum(x * x for x in row) for row in reduction.basis) == [8, 52]


def test_a_system_without_a_solution_has_a_certificate():
    found = pidlin.solve([[1, 1], [1, -1]], [1, 0])
    assert not found
    assert (found.certificate.row, found.certificate.modulus) == ([1, 1], 2)
    assert pidlin.solve([[1, 1], [1, -1]], [1, 0], ring="Q").solution == [Fraction(1, 2)] * 2
    assert pidlin.solve([[1, 1], [1, -1]], [1, 0], ring="Z/15").solution == [8, 8]


def test_a_verdict_gives_its_reason():
    a = [[2, 1, 1]]
    assert pidlin.verify(a, [[-1, 2, 0], [-1, 0, 2]]).index == 2
    assert pidlin.verify(a, [[0, 1, -1], [1, 0, 0]]).vector == 1
    assert pidlin.verify(a, [[0, 1, -1]]).reason == "too-few"
    assert pidlin.verify(a, [[0, 1, -1]] * 2).rank == 1


def test_other_rings():
    modular = pidlin.nullspace([[2]], ring="Z/8")
    assert (modular.basis, modular.invariant_factors) == ([[4]], [2])
    assert pidlin.rank([[1, "a"], ["a", "a+1"]], ring="GF(4)", minpoly="a^2+a+1") == 1
    assert pidlin.determinant([[3, 2**70], [0, 4]], ring="GF(7)") == 5
    assert pidlin.determinant([["D", 1], [1, "D"]], ring="GF(2)[x]") == "D^2+1"
    assert pidlin.determinant([["a*t"]], ring="GF(4)[x]", minpoly="a^2+a+1") == "a*t"
    assert pidlin.nullspace([["1/(s+1)", -1]], ring="Q[x]", form="canonical").basis == [
        ["s+1", "1"]
    ]
    assert str(pidlin.cokernel([["t^2"]], ring="Q[x]")) == "Q[t]/(t^2)"
    clash = pidlin.cokernel([["t^2+x"]], ring="GF(4)[t]", minpoly="x^2+x+1")
    assert str(clash) == "GF(2^2, x^2+x+1)[t]/(t^2+x)"


def test_an_answer_keeps_its_ring():
    basis = pidlin.nullspace([[1, 1, 1]], ring="GF(2)").basis
    assert pidlin.verify([[1, 1, 1]], basis)


def test_homology_comes_with_cycles():
    triangle = numpy.array([[-1, 0, 1], [1, -1, 0], [0, 1, -1]])
    homology = pidlin.homology([triangle], cycles=True)
    assert str(homology) == "Z, Z"
    assert homology.groups[1].cycles.tolist() in ([[1, 1, 1]], [[-1, -1, -1]])
    assert pidlin.homology([triangle.T], left=True) == pidlin.homology([triangle])
    with pytest.raises(pidlin.InputError):
        pidlin.homology([[[1]], [[1]]])


def test_a_repr_stays_short():
    assert "bits" in repr(pidlin.smith([[10**5000]]))
    assert repr(pidlin.nullspace([[1] * 50])) == "Nullspace(rank=1, basis=<Matrix 49×50>)"
