//! The engine for the integers. This file only chooses among its algorithms.

mod bareiss;
mod congruences;
mod costs;
mod forms;
mod kernel;
mod layout;
mod lifting;
mod long_columns;
mod modulo_prime;
mod single_equation;
mod solved;
mod substitution;
mod systems;
mod tiny;

#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use self::bareiss::Bareiss;
use self::forms::RegularBlock;
use self::kernel::Kernel;
use self::layout::BlockLayout;
use self::lifting::{LiftedBlock, PivotRule};
use super::interface::DoubleWords;
use super::solving::{self, Solved};
use super::{Engine, Generic, digits, lll};
use crate::error::Result;
use crate::generic::reduced::ReducedMatrix;
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, Form, Hermite, RowBasis, Smith, hermite};
use crate::matrix::{Matrix, SparseVector, check_dense_size};
use crate::runtime::cutoff::{Cutoff, Tuning};

/// With fewer rows or columns than this, the generic normal forms win on short entries.
const COKERNEL_RANK: Cutoff = Cutoff { tuned: 8, lowered: 0 };
/// They take a gcd for each pair of rows, so they lose once a minor has more bits than this.
const GENERIC_MINOR_BITS: Cutoff = Cutoff { tuned: 400, lowered: 0 };
/// From this many rows for each column, a transform is solved for and not read off (A | I).
const TALL: Cutoff = Cutoff { tuned: 2, lowered: 2 };
/// A basis that will be LLL-reduced gets a core of this size, where reducing is cheaper.
const REDUCED_CORE: Tuning = Tuning { tuned: 32, lowered: 3 };

pub(crate) struct Integers;

impl Engine<BigInt> for Integers {
    fn product(&self, a: &Matrix<BigInt>, b: &Matrix<BigInt>) -> Result<Matrix<BigInt>> {
        digits::product(a, b)
    }

    fn nullspace(&self, a: &Matrix<BigInt>, options: &BasisOptions) -> Result<Matrix<BigInt>> {
        check_dense_size(a.ncols().saturating_sub(a.nrows()), a.ncols())?;
        match Wanted::from(options)? {
            Wanted::Compact => systems::nullspace(a, 0),
            Wanted::Reduced { delta } => {
                lll::reduce(systems::nullspace(a, REDUCED_CORE.get())?, delta)
            }
            Wanted::Canonical => {
                let reversed = a.select(0..a.nrows(), (0..a.ncols()).rev());
                with_block(&reversed, forms::hermite::canonical_nullspace)
            }
        }
    }

    fn row_basis(&self, a: &Matrix<BigInt>, options: &BasisOptions) -> Result<Matrix<BigInt>> {
        let is_independent = || self.rank(a).map(|rank| rank == a.nrows());
        match Wanted::from(options)? {
            Wanted::Canonical => self.hermite(a),
            Wanted::Compact if is_independent()? => Ok(a.clone()),
            Wanted::Compact => lll::shorten(self.hermite(a)?, lll::QUICK_DELTA),
            Wanted::Reduced { delta } => {
                let form = lll::short_hermite(a, || self.hermite(a))?;
                lll::reduce(form.unwrap_or_else(|| a.clone()), delta)
            }
        }
    }

    fn row_basis_with_transform(
        &self,
        a: &Matrix<BigInt>,
        options: &BasisOptions,
    ) -> Result<RowBasis<BigInt>> {
        if let Wanted::Reduced { delta } = Wanted::from(options)?
            && lll::short_hermite(a, || self.hermite(a))?.is_none()
        {
            return lll::reduce_with_transform(a, delta);
        }
        let (basis, hermite) = (self.row_basis(a, options)?, self.hermite_with_transform(a)?);
        RowBasis::by_hermite(basis, hermite, digits::product)
    }

    fn solve(
        &self,
        a: &Matrix<BigInt>,
        rhs: &Matrix<BigInt>,
        options: &BasisOptions,
    ) -> Result<Solved<BigInt>> {
        let delta = match Wanted::from(options)? {
            Wanted::Compact => None,
            Wanted::Reduced { delta } => Some(delta),
            Wanted::Canonical => {
                return solving::by_canonical_nullspace(a, rhs, |a| self.nullspace(a, options));
            }
        };
        systems::solve(&a.beside(&solving::negated_columns(rhs)?)?, a.ncols(), delta)
    }

    fn solutions_modulo(&self, a: &Matrix<BigInt>, g: &BigInt) -> Result<Matrix<BigInt>> {
        super::word_residues::solutions(a, g)
    }

    fn reduced(&self, a: &Matrix<BigInt>) -> Result<ReducedMatrix<BigInt>> {
        with_block(a, forms::hermite::reduced)
    }

    fn structure(&self, a: &Matrix<BigInt>) -> Result<Structure<BigInt>> {
        let attempt = |block: &LiftedBlock| {
            let BlockLayout { pivots, free, .. } = &block.layout;
            let skipped = &free[..free.partition_point(|j| Some(j) < pivots.last())];
            if block.dependencies(skipped)?.is_none() {
                return Ok(None);
            }
            let Some(kernel) = Kernel::new(block, a.ncols(), 0)? else { return Ok(None) };
            let u_mod_s = self.invariant_factors(&kernel.core_block())?;
            Structure::new(&(), a.ncols(), pivots.clone(), u_mod_s).map(Some)
        };
        lifted_if_faster(a, attempt)?.map_or_else(|| Generic.structure(a), Ok)
    }

    fn rank(&self, a: &Matrix<BigInt>) -> Result<usize> {
        rank(
            a,
            |block| Ok(Kernel::new(block, block.layout.matrix.ncols(), 0)?.is_some()),
            usize::MAX,
        )
    }

    fn rank_within(&self, a: &Matrix<BigInt>, bound: usize) -> Result<usize> {
        rank(a, |block| Ok(forms::lifted::free_columns(block)?.is_some()), bound)
    }

    fn determinant(&self, a: &Matrix<BigInt>) -> Result<BigInt> {
        if let Some((rank, minor)) = tiny::rank_and_minor(a) {
            return Ok(if rank == a.nrows() { minor.into() } else { BigInt::ZERO });
        }
        let attempt = |block: &LiftedBlock| match block.layout.free.is_empty() {
            true => forms::determinant::determinant(block).map(Some),
            false => Ok(Kernel::new(block, a.ncols(), 0)?.map(|_| BigInt::ZERO)),
        };
        lifted_if_faster(a, attempt)?.map_or_else(|| Ok(Bareiss::new(a)?.determinant()), Ok)
    }

    fn hermite(&self, a: &Matrix<BigInt>) -> Result<Matrix<BigInt>> {
        if hermite::is_echelon(a) {
            return hermite::reduce_echelon(a);
        }
        match forms::euclidean::hermite(a)? {
            Some(form) => Ok(form),
            None if suits_generic_forms(a) => Generic.hermite(a),
            None => with_block(a, forms::hermite::hermite),
        }
    }

    fn hermite_with_transform(&self, a: &Matrix<BigInt>) -> Result<Hermite<BigInt>> {
        if TALL > a.nrows() / a.ncols().max(1) {
            return hermite::hermite_with_transform_by(a, |a| self.hermite(a));
        }
        // The same transform from a much smaller system: the solutions of u·A = h, and the kernel.
        let form = self.hermite(a)?;
        let Solved { basis, solutions } =
            self.solve(&a.transpose(), &form, &Form::Canonical.into())?;
        let upper = Matrix::from_vectors(&(), a.nrows(), solutions.into_iter().flatten().collect());
        Ok(Hermite { form, left: upper.above(&basis)? })
    }

    fn invariant_factors(&self, a: &Matrix<BigInt>) -> Result<Vec<BigInt>> {
        if a.nrows() < a.ncols() {
            return self.invariant_factors(&a.transpose());
        }
        let rest = forms::smith::without_unit_rows(a);
        let (units, a) = rest.as_ref().map_or((0, a), |rest| (a.ncols() - rest.ncols(), rest));
        let factors = match forms::euclidean::invariant_factors(a)? {
            Some(factors) => factors,
            None if suits_generic_forms(a) => Generic.invariant_factors(a)?,
            None => with_block(a, |block| forms::smith::invariant_factors(self, block))?,
        };
        Ok([vec![BigInt::ONE; units], factors].concat())
    }

    fn smith(&self, a: &Matrix<BigInt>) -> Result<Smith<BigInt>> {
        forms::transforms::smith(self, a)
    }

    fn sparse_nullspace(&self, a: &Matrix<BigInt>) -> Result<Vec<SparseVector<BigInt>>> {
        systems::sparse_nullspace(a)
    }

    fn bits(&self, n: &BigInt) -> Option<u64> {
        Some(n.bits())
    }

    fn word_image(&self, n: &BigInt) -> Option<i64> {
        n.try_into().ok()
    }

    fn double_words(&self) -> Option<DoubleWords<BigInt>> {
        Some(DoubleWords { narrow: |n| n.try_into().ok(), widen: BigInt::from })
    }
}

/// The rank modulo a prime if that reaches `bound`, or if `proves` accepts it.
fn rank(
    a: &Matrix<BigInt>,
    proves: fn(&LiftedBlock) -> Result<bool>,
    bound: usize,
) -> Result<usize> {
    let bound = bound.min(a.nrows()).min(a.ncols());
    if let Some((rank, _)) = tiny::rank_and_minor(a) {
        return Ok(rank);
    } else if bound == 0 || modulo_prime::rank(a)? == bound {
        return Ok(bound);
    }
    // A deficient rank is proved by the smaller of the two nullspaces.
    let transposed = (a.nrows() < a.ncols()).then(|| a.transpose());
    let a = transposed.as_ref().unwrap_or(a);
    let attempt = |block: &LiftedBlock| Ok(proves(block)?.then(|| block.layout.rank()));
    lifted_if_faster(a, attempt)?.map_or_else(|| Ok(Bareiss::new(a)?.layout.rank()), Ok)
}

/// The result of `attempt` for the first lucky prime, unless there is none or elimination is faster.
fn lifted_if_faster<T: Send>(
    a: &Matrix<BigInt>,
    attempt: impl Fn(&LiftedBlock) -> Result<Option<T>> + Send,
) -> Result<Option<T>> {
    if costs::favours_bareiss(a) {
        return Ok(None);
    }
    LiftedBlock::try_primes(a, a.ncols(), PivotRule::Leftmost, attempt)
}

/// The result of `work` on a regular block of either kind.
fn with_block<T: Send>(
    a: &Matrix<BigInt>,
    work: impl Fn(&dyn RegularBlock) -> Result<Option<T>> + Sync,
) -> Result<T> {
    match lifted_if_faster(a, |block| work(block))? {
        Some(result) => Ok(result),
        None => Ok(work(&Bareiss::new(a)?)?.expect("elimination over Z has the true pivots")),
    }
}

/// Whether the matrix is so small that the generic normal forms are the fastest.
fn suits_generic_forms(a: &Matrix<BigInt>) -> bool {
    let rank = a.nrows().min(a.ncols());
    let is_short = |x: &BigInt| GENERIC_MINOR_BITS >= x.bits() * rank as u64;
    COKERNEL_RANK > rank && (rank == 1 || a.entries().iter().all(is_short))
}

/// Options that are known to make sense over Z.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Compact,
    Reduced { delta: f64 },
    Canonical,
}

impl Wanted {
    fn from(options: &BasisOptions) -> Result<Self> {
        options.refuse_shift()?;
        match options.form {
            Form::Reduced => Ok(Self::Reduced { delta: lll::delta(options)? }),
            Form::Compact => options.refuse_delta().map(|()| Self::Compact),
            Form::Canonical => options.refuse_delta().map(|()| Self::Canonical),
        }
    }
}
