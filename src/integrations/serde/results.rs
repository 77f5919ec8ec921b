//! The records of nullspaces, lattices, normal forms and structures.

use serde::{Deserialize, Serialize};

use super::values::{MatrixRecord, QuotientRecord, SparseRecord, chain_of};
use super::{Stored, Version, require, spell};
use crate::api::lattice::Lattice;
use crate::api::nullspace::Nullspace;
use crate::api::sparse::SparseNullspace;
use crate::error::{Limit, Result};
use crate::generic::quotient::Quotient;
use crate::generic::structure::Structure;
use crate::generic::{Hermite, Smith};
use crate::matrix::{IntoEntry, Matrix, SparseMatrix};
use crate::ring::{Pid, check_same_ring};
use crate::runtime::control::check_limit;

through_record!(Nullspace<R>, SparseNullspace<R>, Lattice<R>, Hermite<R>, Smith<R>, Structure<R>);

/// Whether these invariant factors are those of a basis of a saturated lattice of this `rank`.
fn are_units<R: Pid>(factors: &[R], rank: usize) -> bool {
    factors.len() == rank && factors.iter().all(R::is_unit)
}

fn require_saturated<R: Pid>(factors: &[R], vectors: usize) -> Result<()> {
    require(are_units(factors, vectors), "the basis of a nullspace is dependent or not saturated")
}

fn require_unimodular<R: Pid>(transform: &Matrix<R>, rank: usize) -> Result<()> {
    require(transform.nrows() >= rank, "a transform is smaller than the rank")?;
    require(transform.determinant()?.is_unit(), "a transform is not unimodular")
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Basis", deny_unknown_fields)]
pub(super) struct BasisRecord<M> {
    version: Version,
    basis: M,
}

impl<R: Pid> Stored for Nullspace<R>
where
    String: IntoEntry<R>,
{
    type Record = BasisRecord<MatrixRecord>;

    fn record(&self) -> Self::Record {
        BasisRecord { version: Version, basis: self.basis().record() }
    }

    fn restore(record: Self::Record) -> Result<Self> {
        let basis = Matrix::<R>::restore(record.basis)?;
        require_saturated(&basis.invariant_factors()?, basis.nrows())?;
        Ok(Self { basis })
    }
}

impl<R: Pid> Stored for SparseNullspace<R>
where
    String: IntoEntry<R>,
{
    type Record = BasisRecord<SparseRecord>;

    fn record(&self) -> Self::Record {
        BasisRecord { version: Version, basis: self.basis().record() }
    }

    fn restore(record: Self::Record) -> Result<Self> {
        let basis = SparseMatrix::<R>::restore(record.basis)?;
        require_saturated(&basis.invariant_factors()?, basis.nrows())?;
        Ok(Self { basis })
    }
}

impl<R: Pid> Stored for Lattice<R>
where
    String: IntoEntry<R>,
{
    type Record = BasisRecord<MatrixRecord>;

    fn record(&self) -> Self::Record {
        BasisRecord { version: Version, basis: self.basis().record() }
    }

    fn restore(record: Self::Record) -> Result<Self> {
        lattice_of(&Matrix::restore(record.basis)?)
    }
}

/// The lattice whose Hermite basis this must be.
fn lattice_of<R: Pid>(form: &Matrix<R>) -> Result<Lattice<R>> {
    let lattice = Lattice::new(form)?;
    require(lattice.basis() == form, "the matrix is not in Hermite form")?;
    Ok(lattice)
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Hermite", deny_unknown_fields)]
pub(super) struct HermiteRecord {
    version: Version,
    form: MatrixRecord,
    left: MatrixRecord,
}

impl<R: Pid> Stored for Hermite<R>
where
    String: IntoEntry<R>,
{
    type Record = HermiteRecord;

    fn record(&self) -> HermiteRecord {
        HermiteRecord { version: Version, form: self.form.record(), left: self.left.record() }
    }

    fn restore(record: HermiteRecord) -> Result<Self> {
        let form = lattice_of::<R>(&Matrix::restore(record.form)?)?.into_basis();
        let left = Matrix::<R>::restore(record.left)?;
        check_same_ring::<R>(form.context(), left.context())?;
        require_unimodular(&left, form.nrows())?;
        Ok(Self { form, left })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Smith", deny_unknown_fields)]
pub(super) struct SmithRecord {
    version: Version,
    invariant_factors: Vec<String>,
    left: MatrixRecord,
    right: MatrixRecord,
}

impl<R: Pid> Stored for Smith<R>
where
    String: IntoEntry<R>,
{
    type Record = SmithRecord;

    fn record(&self) -> SmithRecord {
        let (left, right) = (self.left.record(), self.right.record());
        SmithRecord { version: Version, invariant_factors: spell(&self.factors), left, right }
    }

    fn restore(record: SmithRecord) -> Result<Self> {
        let (left, right) =
            (Matrix::<R>::restore(record.left)?, Matrix::<R>::restore(record.right)?);
        check_same_ring::<R>(left.context(), right.context())?;
        let factors = chain_of::<R>(left.context(), record.invariant_factors)?;
        require_unimodular(&left, factors.len())?;
        require_unimodular(&right, factors.len())?;
        Ok(Self { factors, left, right })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Structure", deny_unknown_fields)]
pub(super) struct StructureRecord {
    version: Version,
    cols: usize,
    pivots: Vec<usize>,
    u_mod_s: QuotientRecord,
}

impl<R: Pid> Stored for Structure<R>
where
    String: IntoEntry<R>,
{
    type Record = StructureRecord;

    fn record(&self) -> StructureRecord {
        let (cols, pivots) = (self.rank() + self.nullity(), self.pivots().to_vec());
        StructureRecord { version: Version, cols, pivots, u_mod_s: self.u_mod_s().record() }
    }

    fn restore(StructureRecord { cols, pivots, u_mod_s, .. }: StructureRecord) -> Result<Self> {
        check_limit(Limit::Dimension, cols as u64)?;
        let ascend = pivots.iter().chain([&cols]).is_sorted_by(|a, b| a < b);
        require(ascend, "the pivots do not ascend within the columns")?;
        let u_mod_s = Quotient::<R>::restore(u_mod_s)?;
        let factors = u_mod_s.invariant_factors();
        // The rank of K bounds the summands, and K can be nonzero only to the right of a pivot.
        let mut unmatched_free = 0;
        let is_matched = |&col: &usize| {
            let is_pivot = pivots.binary_search(&col).is_ok();
            let matched = is_pivot && unmatched_free > 0;
            unmatched_free = unmatched_free + usize::from(!is_pivot) - usize::from(matched);
            matched
        };
        let largest_rank = (0..cols).rev().filter(is_matched).count();
        let fits = u_mod_s.free_rank() == 0 && factors.len() <= largest_rank;
        require(fits, "no matrix with these pivots has this quotient U/S")?;
        Self::new(u_mod_s.context(), cols, pivots, factors.to_vec())
    }
}
