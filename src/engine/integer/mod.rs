//! The engine for the integers. This file only chooses among its algorithms.

mod congruences;
mod forms;
mod kernel;
mod lifting;
mod residues;
mod thin;
mod tiny;

#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use self::kernel::Kernel;
use self::lifting::{Pivots, System};
use super::solving::{self, Solved};
use super::{Engine, Generic, digits, lll};
use crate::error::Result;
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, Form, Hermite, Smith, hermite};
use crate::matrix::{Matrix, SparseMatrix, SparseVector, check_dense_size};
use crate::runtime::cutoff::{Cutoff, Tuning};

/// With fewer rows or columns than this, the generic normal forms win.
const MODULAR_FORMS: Cutoff = Cutoff { tuned: 8, lowered: 0 };
/// A basis that will be LLL-reduced gets a core of this size, where reducing is cheaper.
const REDUCED_CORE: Tuning = Tuning { tuned: 32, lowered: 3 };
/// Up to this nullity it is cheap to reduce the basis and round each solution against it.
const ROUNDED_SOLUTIONS: Cutoff = Cutoff { tuned: 32, lowered: 2 };

pub(crate) struct Integers;

impl Engine<BigInt> for Integers {
    fn product(&self, a: &Matrix<BigInt>, b: &Matrix<BigInt>) -> Result<Matrix<BigInt>> {
        digits::product(a, b)
    }

    fn nullspace(&self, a: &Matrix<BigInt>, options: &BasisOptions) -> Result<Matrix<BigInt>> {
        check_dense_size(a.ncols().saturating_sub(a.nrows()), a.ncols())?;
        match Wanted::from(options)? {
            Wanted::Compact => compact_nullspace(a, 0),
            Wanted::Reduced { delta } => {
                lll::reduce(compact_nullspace(a, REDUCED_CORE.get())?, delta)
            }
            Wanted::Canonical => {
                let reversed = a.select(0..a.nrows(), (0..a.ncols()).rev());
                modular(&reversed, forms::hermite::canonical_nullspace, || {
                    Generic.nullspace(a, options)
                })
            }
        }
    }

    fn row_basis(&self, a: &Matrix<BigInt>, options: &BasisOptions) -> Result<Matrix<BigInt>> {
        let is_independent = || self.rank(a).map(|rank| rank == a.nrows());
        match Wanted::from(options)? {
            Wanted::Canonical => self.hermite(a),
            Wanted::Compact if is_independent()? => Ok(a.clone()),
            Wanted::Compact => lll::shorten(self.hermite(a)?, lll::QUICK_DELTA),
            Wanted::Reduced { delta } if is_independent()? => lll::reduce(a.clone(), delta),
            Wanted::Reduced { delta } => lll::reduce(self.hermite(a)?, delta),
        }
    }

    fn solve(
        &self,
        a: &Matrix<BigInt>,
        rhs: &Matrix<BigInt>,
        options: &BasisOptions,
    ) -> Result<Solved<BigInt>> {
        let (wanted, unknowns) = (Wanted::from(options)?, a.ncols());
        let by_canonical = || {
            solving::by_canonical_nullspace(a, rhs, |a| self.nullspace(a, &Form::Canonical.into()))
        };
        let by_kernel = |system: &System| {
            let Some(kernel) = Kernel::new(system, unknowns, 0)? else { return Ok(None) };
            Ok(Some(Solved { basis: kernel.dense_basis()?, solutions: kernel.solutions() }))
        };
        if wanted == Wanted::Canonical {
            return by_canonical();
        }
        let augmented = a.beside(&solving::negated_columns(rhs)?)?;
        let solved = System::try_primes(&augmented, unknowns, Pivots::Short, by_kernel)?
            .map_or_else(by_canonical, Ok)?;
        let Solved { basis, mut solutions } = solved;
        let basis = match wanted {
            Wanted::Reduced { delta } => lll::reduce(basis, delta)?,
            _ if ROUNDED_SOLUTIONS >= basis.nrows() => lll::shorten(basis, lll::QUICK_DELTA)?,
            _ => return Ok(Solved { basis, solutions }),
        };
        lll::shorten_against(&basis, solutions.iter_mut().flatten())?;
        Ok(Solved { basis, solutions })
    }

    fn solutions_modulo(&self, a: &Matrix<BigInt>, g: &BigInt) -> Result<Matrix<BigInt>> {
        super::word_residues::solutions(a, g)
    }

    fn structure(&self, a: &Matrix<BigInt>) -> Result<Structure<BigInt>> {
        let attempt = |system: &System| {
            let last_pivot = system.pivots.last().copied().unwrap_or(0);
            let skipped = &system.free[..system.free.partition_point(|&j| j < last_pivot)];
            if system.dependencies(skipped)?.is_none() {
                return Ok(None);
            }
            let Some(kernel) = Kernel::new(system, a.ncols(), 0)? else { return Ok(None) };
            let u_mod_s = self.invariant_factors(&kernel.core_block())?;
            Structure::new(&(), a.ncols(), system.pivots.clone(), u_mod_s).map(Some)
        };
        modular(a, attempt, || Generic.structure(a))
    }

    fn rank(&self, a: &Matrix<BigInt>) -> Result<usize> {
        // A deficient rank is proved by the smaller of the two nullspaces.
        if a.nrows() < a.ncols() {
            return self.rank(&a.transpose());
        }
        let attempt =
            |system: &System| Ok(Kernel::new(system, a.ncols(), 0)?.map(|_| system.rank()));
        modular(a, attempt, || Generic.rank(a))
    }

    fn rank_within(&self, a: &Matrix<BigInt>, bound: usize) -> Result<usize> {
        if a.nrows() < a.ncols() {
            return self.rank_within(&a.transpose(), bound);
        }
        let attempt = |system: &System| {
            let is_proved =
                system.rank() == bound || forms::reduced::free_columns(system)?.is_some();
            Ok(is_proved.then(|| system.rank()))
        };
        modular(a, attempt, || Generic.rank(a))
    }

    fn determinant(&self, a: &Matrix<BigInt>) -> Result<BigInt> {
        let attempt = |system: &System| match system.free.is_empty() {
            true => forms::determinant::determinant(system),
            false => Ok(Kernel::new(system, a.ncols(), 0)?.map(|_| BigInt::ZERO)),
        };
        modular_unless_thin(a, attempt, || Generic.determinant(a))
    }

    fn hermite(&self, a: &Matrix<BigInt>) -> Result<Matrix<BigInt>> {
        if hermite::is_echelon(a) {
            return hermite::reduce_echelon(a);
        }
        modular_unless_thin(a, forms::hermite::hermite, || Generic.hermite(a))
    }

    fn hermite_with_transform(&self, a: &Matrix<BigInt>) -> Result<Hermite<BigInt>> {
        if a.nrows() < 2 * a.ncols() {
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
        let factors = modular_unless_thin(a, forms::smith::invariant_factors, || {
            Generic.invariant_factors(a)
        })?;
        Ok([vec![BigInt::ONE; units], factors].concat())
    }

    fn smith(&self, a: &Matrix<BigInt>) -> Result<Smith<BigInt>> {
        forms::smith::smith(a)
    }

    fn sparse_nullspace(&self, a: &Matrix<BigInt>) -> Result<Vec<SparseVector<BigInt>>> {
        sparse_nullspace(a)
    }

    fn bits(&self, n: &BigInt) -> Option<u64> {
        Some(n.bits())
    }

    fn word_image(&self, n: &BigInt) -> Option<i64> {
        n.try_into().ok()
    }
}

/// The compact basis of the nullspace as the nonzero entries of each vector, by ascending column.
/// A vector has little more of them than the rank, however wide the matrix is.
fn sparse_nullspace(a: &Matrix<BigInt>) -> Result<Vec<SparseVector<BigInt>>> {
    let nonzeros = |basis: Matrix<BigInt>| {
        let entries = |vector: &[BigInt]| {
            vector.iter().cloned().enumerate().filter(|(_, x)| *x != BigInt::ZERO).collect()
        };
        basis.rows().map(entries).collect()
    };
    if let Some(basis) = tiny::nullspace(a) {
        return Ok(nonzeros(basis));
    } else if thin::suits(a) {
        return thin::nullspace(a);
    }
    basis_of_kernel(a, 0, Kernel::sparse_basis, nonzeros)
}

fn compact_nullspace(a: &Matrix<BigInt>, core_size: usize) -> Result<Matrix<BigInt>> {
    if let Some(basis) = tiny::nullspace(a) {
        return Ok(basis);
    } else if thin::suits(a) && core_size == 0 {
        return SparseMatrix::from_vectors(&(), a.ncols(), thin::nullspace(a)?).to_dense();
    }
    basis_of_kernel(a, core_size, Kernel::dense_basis, |basis| basis)
}

/// The basis as `write` gives it, or the generic one after `convert` if no prime is lucky.
fn basis_of_kernel<T: Send>(
    a: &Matrix<BigInt>,
    core_size: usize,
    write: fn(&Kernel) -> Result<T>,
    convert: impl FnOnce(Matrix<BigInt>) -> T,
) -> Result<T> {
    let attempt = |system: &System| {
        Kernel::new(system, a.ncols(), core_size)?.as_ref().map(write).transpose()
    };
    System::try_primes(a, a.ncols(), Pivots::Short, attempt)?
        .map_or_else(|| Generic.nullspace(a, &BasisOptions::default()).map(convert), Ok)
}

/// The result of `attempt` for the first lucky prime, or of `generic` if there is none.
fn modular<T: Send>(
    a: &Matrix<BigInt>,
    attempt: impl Fn(&System) -> Result<Option<T>> + Send,
    generic: impl FnOnce() -> Result<T>,
) -> Result<T> {
    System::try_primes(a, a.ncols(), Pivots::Leftmost, attempt)?.map_or_else(generic, Ok)
}

fn modular_unless_thin<T: Send>(
    a: &Matrix<BigInt>,
    attempt: impl Fn(&System) -> Result<Option<T>> + Send,
    generic: impl FnOnce() -> Result<T>,
) -> Result<T> {
    if MODULAR_FORMS > a.nrows().min(a.ncols()) { generic() } else { modular(a, attempt, generic) }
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
