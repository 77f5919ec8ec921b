//! The records of fields, polynomials, matrices and quotients.

use num_rational::BigRational;
use serde::{Deserialize, Serialize};

use super::{Stored, Version, require, spell};
use crate::error::{Error, Result};
use crate::generic::fractions::Fractions;
use crate::generic::quotient::Quotient;
use crate::matrix::{IntoEntry, Matrix, SparseMatrix, check_dense_size};
use crate::ring::{FpPoly, GaloisField, Gf, Pid, Poly, PrimeField};

type GfPoly = Poly<Gf>;
type RationalPoly = Poly<BigRational>;

through_record!(PrimeField, GaloisField, FpPoly, Gf, GfPoly, RationalPoly);
through_record!(Matrix<R>, SparseMatrix<R>, Quotient<R>, Fractions<R>);

/// The ring of this name, if `R` can hold its elements.
pub(super) fn context_of<R: Pid>(ring: &str) -> Result<R::Context> {
    R::pidlin_intrinsics().ring_named(ring)?.ok_or_else(|| Error::Malformed {
        reason: format!("the ring '{}' is not that of the element type", Error::excerpt(ring)),
    })
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "PrimeField", deny_unknown_fields)]
pub(super) struct FieldRecord {
    version: Version,
    prime: String,
}

impl Stored for PrimeField {
    type Record = FieldRecord;

    fn record(&self) -> FieldRecord {
        FieldRecord { version: Version, prime: self.prime().to_string() }
    }

    fn restore(record: FieldRecord) -> Result<Self> {
        Self::from_decimal(&record.prime)
    }
}

/// Declares a record of an element for each name, which some formats store, and the types that use it.
macro_rules! element_records {
    ($($record:ident as $name:literal for $($ring:ty),+;)+) => {$(
        #[derive(Serialize, Deserialize)]
        #[serde(rename = $name, deny_unknown_fields)]
        pub(super) struct $record {
            version: Version,
            ring: String,
            value: String,
        }

        $(impl Stored for $ring {
            type Record = $record;

            fn record(&self) -> $record {
                let ring = Self::ring_name(&self.context());
                $record { version: Version, ring, value: self.to_string() }
            }

            fn restore($record { ring, value, .. }: $record) -> Result<Self> {
                Ok(elements_of::<Self>(&context_of::<Self>(&ring)?, vec![value])?.remove(0))
            }
        })+
    )+};
}

element_records! {
    FpPolyRecord as "FpPoly" for FpPoly;
    GfRecord as "Gf" for Gf;
    PolyRecord as "Poly" for GfPoly, RationalPoly;
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "GaloisField", deny_unknown_fields)]
pub(super) struct RingRecord {
    version: Version,
    ring: String,
}

impl Stored for GaloisField {
    type Record = RingRecord;

    fn record(&self) -> RingRecord {
        RingRecord { version: Version, ring: self.to_string() }
    }

    fn restore(record: RingRecord) -> Result<Self> {
        context_of::<Gf>(&record.ring)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Matrix", deny_unknown_fields)]
pub(super) struct MatrixRecord {
    version: Version,
    ring: String,
    rows: usize,
    cols: usize,
    entries: Vec<String>,
}

impl<R: Pid> Stored for Matrix<R>
where
    String: IntoEntry<R>,
{
    type Record = MatrixRecord;

    fn record(&self) -> MatrixRecord {
        let (ring, (rows, cols)) = (R::ring_name(self.context()), self.shape());
        MatrixRecord { version: Version, ring, rows, cols, entries: spell(self.entries()) }
    }

    fn restore(MatrixRecord { ring, rows, cols, mut entries, .. }: MatrixRecord) -> Result<Self> {
        let fits = entries.len() == check_dense_size(rows, cols)?;
        require(fits, "the number of entries is not rows times columns")?;
        let entry = |i, j| std::mem::take(&mut entries[i * cols + j]);
        Self::from_fn_in::<String>(context_of::<R>(&ring)?, rows, cols, entry)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "SparseMatrix", deny_unknown_fields)]
pub(super) struct SparseRecord {
    version: Version,
    ring: String,
    rows: usize,
    cols: usize,
    triplets: Vec<(usize, usize, String)>,
}

impl<R: Pid> Stored for SparseMatrix<R>
where
    String: IntoEntry<R>,
{
    type Record = SparseRecord;

    fn record(&self) -> SparseRecord {
        let (ring, (rows, cols)) = (R::ring_name(self.context()), self.shape());
        let triplets = self.triplets().map(|(i, j, value)| (i, j, value.to_string())).collect();
        SparseRecord { version: Version, ring, rows, cols, triplets }
    }

    fn restore(SparseRecord { ring, rows, cols, triplets, .. }: SparseRecord) -> Result<Self> {
        let (count, ascend) =
            (triplets.len(), triplets.is_sorted_by(|a, b| (a.0, a.1) < (b.0, b.1)));
        require(ascend, "the triplets do not ascend by row, then column")?;
        let matrix =
            Self::from_triplets_in::<String>(context_of::<R>(&ring)?, rows, cols, triplets)?;
        require(matrix.nnz() == count, "a triplet has the value zero")?;
        Ok(matrix)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Quotient", deny_unknown_fields)]
pub(super) struct QuotientRecord {
    version: Version,
    ring: String,
    invariant_factors: Vec<String>,
    free_rank: usize,
}

impl<R: Pid> Stored for Quotient<R>
where
    String: IntoEntry<R>,
{
    type Record = QuotientRecord;

    fn record(&self) -> QuotientRecord {
        QuotientRecord {
            version: Version,
            ring: R::ring_name(self.context()),
            invariant_factors: spell(self.invariant_factors()),
            free_rank: self.free_rank(),
        }
    }

    fn restore(record: QuotientRecord) -> Result<Self> {
        let context = context_of::<R>(&record.ring)?;
        let factors = chain_of::<R>(&context, record.invariant_factors)?;
        require(!factors.iter().any(R::is_unit), "an invariant factor of a quotient is a unit")?;
        Ok(Self::from_chain(&context, factors, record.free_rank))
    }
}

pub(super) fn elements_of<R: Pid>(context: &R::Context, texts: Vec<String>) -> Result<Vec<R>>
where
    String: IntoEntry<R>,
{
    Ok(Matrix::<R>::from_rows_in(context.clone(), [texts])?.entries().to_vec())
}

/// Reads nonzero normal elements, of which each divides the next.
pub(super) fn chain_of<R: Pid>(context: &R::Context, texts: Vec<String>) -> Result<Vec<R>>
where
    String: IntoEntry<R>,
{
    let factors = elements_of::<R>(context, texts)?;
    for factor in &factors {
        let is_normal = !factor.vanishes() && *factor == factor.normal_associate()?;
        require(is_normal, "an invariant factor is zero or not normalised")?;
    }
    Quotient::<R>::new_in(context.clone(), &factors)?;
    Ok(factors)
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Fractions", deny_unknown_fields)]
pub(super) struct FractionsRecord {
    version: Version,
    numerators: MatrixRecord,
    denominator: String,
}

impl<R: Pid> Stored for Fractions<R>
where
    String: IntoEntry<R>,
{
    type Record = FractionsRecord;

    fn record(&self) -> FractionsRecord {
        let (numerators, denominator) = (self.numerators.record(), self.denominator.to_string());
        FractionsRecord { version: Version, numerators, denominator }
    }

    /// The constructor brings them to lowest terms.
    fn restore(record: FractionsRecord) -> Result<Self> {
        Self::new(Matrix::restore(record.numerators)?, record.denominator)
    }
}
