//! What linear algebra over any PID promises.

use proptest::test_runner::TestCaseResult;

use super::{Laws, judge};
use crate::api::lattice::Lattice;
use crate::matrix::{Matrix, row};
use crate::paper::{ReducedMatrix, Saturation, by_invariant_factors};
use crate::ring::{Arithmetic, Pid};

/// Checks the Hermite and Smith forms of `a` and their transforms.
pub fn check_normal_forms<R: Pid>(a: &Matrix<R>) -> TestCaseResult {
    judge(hermite(a))?;
    judge(smith(a))
}

/// Checks the nullspace S of `a`, the quotient theorem against direct Smith forms, and each step
/// from M to S by invariant factors.
pub fn check_nullspace<R: Pid>(a: &Matrix<R>) -> TestCaseResult {
    judge(nullspace(a))?;
    judge(quotients(a))
}

fn hermite<R: Pid>(a: &Matrix<R>) -> Laws {
    let form = a.hermite()?;
    let pivots = Vec::from_iter(form.rows().filter_map(row::leading));
    law!(pivots.len() == form.nrows() && form.nrows() == a.rank()?, "a row for each unit of rank");
    law!(pivots.is_sorted_by(|i, j| i < j), "the Hermite form is an echelon form");
    for (i, &col) in pivots.iter().enumerate() {
        let pivot = &form[(i, col)];
        law!(*pivot == pivot.normal_associate()?, "pivots are normal");
        for above in form.column(col).take(i) {
            law!(*above == above.residue(pivot)?, "entries above a pivot are residues");
        }
    }
    let (also, left) = a.hermite_with_transform()?.into_parts();
    law!(Lattice::new(&also)? == Lattice::new(&form)?, "both Hermite forms span one lattice");
    let zeros = Matrix::zeros_in(a.context().clone(), a.nrows() - form.nrows(), a.ncols())?;
    law!(left.try_mul(a)? == also.above(&zeros)?, "the transform gives the Hermite form");
    law!(left.determinant()?.is_unit(), "the transform is unimodular");
    Ok(())
}

fn smith<R: Pid>(a: &Matrix<R>) -> Laws {
    let factors = a.invariant_factors()?;
    for (i, factor) in factors.iter().enumerate() {
        law!(!factor.vanishes() && *factor == factor.normal_associate()?, "factors are normal");
        law!(i == 0 || factors[i - 1].is_divisor_of(factor)?, "each factor divides the next");
    }
    let smith = a.smith_with_transforms()?;
    let (p, q) = (smith.left(), smith.right());
    law!(smith.invariant_factors() == factors, "both Smith forms agree");
    law!(p.determinant()?.is_unit() && q.determinant()?.is_unit(), "P and Q are unimodular");
    law!(p.try_mul(a)?.try_mul(q)? == smith.diagonal()?, "P·A·Q = D");
    Ok(())
}

fn nullspace<R: Pid>(a: &Matrix<R>) -> Laws {
    let basis = a.nullspace()?.into_basis();
    law!(basis.shape() == (a.ncols() - a.rank()?, a.ncols()), "rank + nullity = n");
    law!(a.try_mul(&basis.transpose())?.is_zero(), "A·X = 0");
    law!(basis.cokernel()?.is_trivial(), "the basis is independent and saturated");
    Ok(())
}

fn quotients<R: Pid>(a: &Matrix<R>) -> Laws {
    let (structure, reduced) = (a.structure()?, ReducedMatrix::new(a)?);
    law!(structure == reduced.structure()?, "the structure is that of the quotient theorem");
    law!(structure.d() == reduced.d(), "d is the exponent of U/S");
    let (m_basis, s_basis) = (reduced.m_basis()?, a.nullspace()?.into_basis());
    let (m, s) = (Lattice::new(&m_basis)?, Lattice::new(&s_basis)?);
    law!(s.quotient(&m)? == *structure.s_mod_m(), "S/M is as the theorem says");
    let scaled_s = Lattice::new(&s_basis.scaled(reduced.d())?)?;
    law!(m.quotient(&scaled_s)? == *structure.u_mod_s(), "U/S ≅ M/dS is as the theorem says");
    law!(structure.s_equals_m() == (s == m), "the test for S = M");
    law!(structure.u_equals_s() == (scaled_s == m), "the test for U = S");

    let extension = by_invariant_factors(&m_basis.into(), structure.s_mod_m(), &Saturation)?;
    for step in extension.steps() {
        let left = s.quotient(&Lattice::new(step.basis().numerators())?)?;
        law!(step.remaining() == Some(&left), "a step removes the largest invariant factor");
    }
    law!(Lattice::new(extension.basis().numerators())? == s, "the steps reach S");
    law!(s.index(&m)? == Some(structure.index()?), "the index is the order of S/M");
    Ok(())
}
