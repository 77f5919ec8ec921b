//! Gram–Schmidt vectors to any precision, with a proved bound on their error.
//!
//! Floats guess a lower triangular X for which Y = X·B has nearly orthonormal rows, and Y is
//! computed exactly. If that is not close enough, the same is done to Y. Each step adds digits to Y,
//! so the precision rises as far as the basis needs.
//!
//! Write B = L·Q with L lower triangular and Q orthonormal. Then Y = C·Q with C = X·L lower
//! triangular, and Y·Yᵀ = C·Cᵀ = I + E is computed exactly too. Let ε = ‖E‖ ≤ 1/100 in the
//! Frobenius norm, and C = I + F. The triangular F has F + Fᵀ = E − F·Fᵀ, so √2·‖F‖ ≤ ε + ‖F‖².
//! As F grows continuously from zero with E, ‖F‖ ≤ 0.72·ε, and thus ‖C⁻¹ − I‖ ≤ ε.

use std::sync::OnceLock;

use super::combination::Combinations;
use super::float::exponent::{exponent_of, power_of_two};
use super::float::{Orthogonal, Rows};
use super::scaled::{NO_EXPONENT, Scaled, Wide, digit_bits};
use crate::engine::digits::{Digits, Operand};
use crate::error::Result;
use crate::runtime::cutoff::Cutoff;
use crate::runtime::parallel;

const MAX_DEFECT: f64 = 0.01;
/// Once the defect is this many bits below one, Newton's step gains more than a factorisation.
const NEWTON_BITS: Cutoff = Cutoff { tuned: 22, lowered: 12 };
/// An entry of X has the few digits of a float. If X has more places than this, most are zero.
const DENSE_DEPTH: Cutoff = Cutoff { tuned: 9, lowered: 9 };
/// Keeps a factorisation finite where the rows are too nearly dependent for floats.
const FLOOR: f64 = 1.0 / (1u64 << 50) as f64;
/// A step of Newton's adds no more bits than this, which a float holds with room to spare.
const KEPT_FLOAT_BITS: i64 = 40;
/// The defect is measured with this many bits more than it can have, so that measuring adds little.
const SPARE_BITS: i64 = 28;
/// Long entries keep this many bits, beyond those that the size and the spread of the basis cost.
const KEPT_BITS: i64 = 160;

/// Nearly orthonormal vectors Y whose first k span the same space as those of the basis, for each k.
pub(super) struct Frame {
    /// The low places that are dropped from the basis, which leaves B.
    dropped: usize,
    /// Y in units of 2^−`scale`.
    vectors: Digits,
    transposed: OnceLock<Operand>,
    scale: i64,
    /// Restoring the dropped places moves no row of Y by more than 2^`radius` of those units.
    radius: i64,
    /// E as computed, and a bound on ε that holds with the dropped places restored.
    deviation: Rows,
    pub defect: f64,
}

impl Frame {
    /// The frame of nonzero vectors, unless they are dependent or far from reduced.
    pub fn new(basis: &Digits) -> Result<Option<Self>> {
        let (view, size) = (Scaled::new(basis), basis.rows);
        let (shortest, longest) = view.span();
        let kept = 2 * (longest - shortest) + size as i64 + KEPT_BITS;
        let dropped = ((shortest - kept).max(0) / digit_bits(basis.radix)) as usize;
        let vectors = basis.high_part(dropped);
        let view = if dropped == 0 { view } else { Scaled::new(&vectors) };
        let mut frame = Self::multiplied(
            &vectors,
            Step::by_factorisation(&view)?,
            dropped,
            dropped_length(basis, dropped),
        )?;
        // A step removes some forty bits of ill conditioning, and a reduced basis has few a row.
        for _ in 0..3 + size / 64 {
            match frame {
                Some(rough) if rough.defect > MAX_DEFECT => frame = rough.refined()?,
                _ => break,
            }
        }
        Ok(frame.filter(|frame| frame.defect <= MAX_DEFECT))
    }

    /// The frame after one more step.
    pub fn refined(&self) -> Result<Option<Self>> {
        let bits = (-exponent_of(self.defect)).max(0);
        let step = match NEWTON_BITS <= bits as u64 {
            true => Some(Step::by_newton(&self.deviation, self.scale, bits)),
            false => Step::by_factorisation(&Scaled::new(&self.vectors))?,
        };
        Self::multiplied(&self.vectors, step, self.dropped, self.radius)
    }

    /// The frame that `step` makes of `vectors`, which are off by up to 2^`radius`.
    fn multiplied(
        vectors: &Digits,
        step: Option<Step>,
        dropped: usize,
        radius: i64,
    ) -> Result<Option<Self>> {
        let Some(step) = step else { return Ok(None) };
        let (factor, scale) = (step.to_digits(vectors), step.scale);
        // The absolute values in a row of the factor sum to less than n·2^(e + 2).
        let radius = radius + Scaled::new(&factor).span().1 + 3 + i64::from(vectors.rows.ilog2());
        let mut vectors = match DENSE_DEPTH >= factor.depth {
            true => factor.times(&Operand::new(vectors))?,
            false => {
                let mut product = vectors.clone();
                Combinations::of_matrix(&factor).apply(&mut product)?;
                product
            }
        };
        vectors.trim();
        // E needs only the bits of Y that the step can have got right.
        let unseen =
            ((scale - step.precision - SPARE_BITS).max(0) / digit_bits(vectors.radix)) as usize;
        let cut = unseen as i64 * digit_bits(vectors.radix);
        let deviation = deviation(&vectors.high_part(unseen), scale - cut)?;
        let squares = (0..vectors.rows).map(|i| deviation.length(i) * deviation.length(i));
        // Moving each row by ρ moves Y·Yᵀ by at most 2·‖Y‖₂·√n·ρ + n·ρ², which is below 3·√n·ρ while
        // the defect is acceptable. The other two terms cover the rounding and underflow of the norm.
        let moved = radius.max(dropped_length(&vectors, unseen) + cut) + 1 - scale;
        let moved = 3.0 * (vectors.rows as f64).sqrt() * power_of_two(moved.max(-400));
        let defect = squares.sum::<f64>().sqrt() * 1.001 + power_of_two(-400) + moved;
        Ok(Some(Self {
            dropped,
            transposed: OnceLock::new(),
            vectors,
            scale,
            radius,
            deviation,
            defect,
        }))
    }

    /// B·Yᵀ for a basis that differs from the frame's own by size reduction at most.
    pub fn project(&self, basis: &Digits) -> Result<Projection> {
        let (basis, bits) = (basis.high_part(self.dropped), digit_bits(basis.radix));
        // Restoring the dropped places moves ⟨b, y⟩ by at most |b|·ρ + 2·(what b dropped).
        let length = basis.used_depth() as i64 * bits + root_bits(basis.cols);
        let error =
            (length + self.radius - self.scale).max(dropped_length(&basis, self.dropped) + 1) + 1;
        let mut products =
            basis.times(self.transposed.get_or_init(|| transposed(&self.vectors)))?;
        products.trim();
        Ok(Projection {
            products,
            unit: self.dropped as i64 * bits - self.scale,
            error: error + self.scale,
            is_exact: self.dropped == 0,
        })
    }
}

/// The inner products of a basis with its frame, which are nearly its triangular factor L.
pub(super) struct Projection {
    /// In units of 2^`unit`.
    pub products: Digits,
    pub unit: i64,
    /// Each is within 2^`error` of those units of its value with the dropped places restored.
    pub error: i64,
    /// Whether no place was dropped.
    pub is_exact: bool,
}

/// A lower triangular factor of X, whose product with the vectors has rows of length 2^`scale`.
struct Step {
    /// Entry (i, j) is `floats`(i, j)·2^`exponents[j]`, plus 2^`diagonal` if i = j.
    floats: Rows,
    exponents: Vec<i64>,
    diagonal: Option<i64>,
    scale: i64,
    /// The bits to which the rows can be orthonormal afterwards, at best.
    precision: i64,
}

impl Step {
    /// X = L⁻¹, cut to the bits that floats can have got right.
    fn by_factorisation(view: &Scaled) -> Result<Option<Self>> {
        let floats = Orthogonal::new(&view.floats, FLOOR)?.lower.triangular_inverse();
        let (largest, (shortest, longest)) = (floats.max_magnitude(), view.span());
        let scale = longest + (i64::from(f64::MANTISSA_DIGITS) - exponent_of(largest)).max(30);
        let exponents = Vec::from_iter(view.exponents.iter().map(|exponent| scale - exponent));
        let is_usable = largest.is_normal() && shortest != NO_EXPONENT;
        Ok(is_usable.then_some(Self {
            floats,
            exponents,
            diagonal: None,
            scale,
            precision: 50 - exponent_of(largest).clamp(0, 40),
        }))
    }

    /// X = I − F to first order: the lower triangle of E with half of its diagonal. This doubles
    /// the `bits` to which Y is right, or adds as many as a float holds.
    fn by_newton(deviation: &Rows, scale: i64, bits: i64) -> Self {
        let (size, precision) = (deviation.count, bits + bits.min(KEPT_FLOAT_BITS) + 4);
        let mut floats = Rows::zeros(size, size);
        for i in 0..size {
            (0..i).for_each(|j| floats.row_mut(i)[j] = -deviation.row(i)[j]);
            floats.row_mut(i)[i] = -deviation.row(i)[i] / 2.0;
        }
        Self {
            floats,
            exponents: vec![precision; size],
            diagonal: Some(precision),
            scale: scale + precision,
            precision,
        }
    }

    fn to_digits(&self, vectors: &Digits) -> Digits {
        let (radix, size) = (vectors.radix, vectors.rows);
        let longest =
            self.exponents.iter().max().unwrap_or(&0) + exponent_of(self.floats.max_magnitude());
        let depth = radix.depth_for((longest.max(self.diagonal.unwrap_or(0)) + 2) as f64);
        let mut factor = Digits::zeros(radix, size, size, depth);
        for i in 0..size {
            let entries = self.floats.row(i)[..=i].iter().zip(&self.exponents).enumerate();
            let entries = entries.map(|(j, (&value, &exponent))| (j, Wide { value, exponent }));
            let one = self.diagonal.map(|exponent| (i, Wide { value: 1.0, exponent }));
            for (j, entry) in entries.chain(one) {
                entry
                    .digits(radix)
                    .for_each(|(place, digit)| factor.row_mut(i)[place * size + j] += digit);
            }
        }
        factor.carry(0..depth);
        factor
    }
}

/// Y·Yᵀ − I, for `vectors` in units of 2^−`scale`.
fn deviation(vectors: &Digits, scale: i64) -> Result<Rows> {
    let (size, bits) = (vectors.rows, digit_bits(vectors.radix));
    let (mut gram, place) = (vectors.times(&transposed(vectors))?, (2 * scale / bits) as usize);
    gram.set_depth(gram.depth.max(place + 2));
    (0..size).for_each(|i| gram.row_mut(i)[place * size + i] -= power_of_two(2 * scale % bits));
    gram.carry(place..gram.depth);
    // Each row is right to 2^−49 of its largest entry.
    Ok(Scaled::new(&gram).block(0..size, 2 * scale))
}

/// The exponent of a bound on the length of what a row loses with its lowest places, in units of
/// the next place. That is less than one in each entry.
fn dropped_length(matrix: &Digits, dropped: usize) -> i64 {
    if dropped == 0 { NO_EXPONENT } else { root_bits(matrix.cols) }
}

/// The exponent of a bound on the square root.
pub(super) fn root_bits(count: usize) -> i64 {
    i64::from(count.max(1).ilog2()) / 2 + 1
}

/// The transpose, as the right factor of products.
pub(super) fn transposed(matrix: &Digits) -> Operand {
    let Digits { radix, rows, cols, depth, .. } = *matrix;
    let mut transposed = Digits::zeros(radix, cols, rows, depth);
    let targets = transposed.data.chunks_mut((rows * depth).max(1)).enumerate();
    parallel::map(targets, matrix.data.len() as f64, |(j, target)| {
        for (place, digits) in target.chunks_mut(rows).enumerate() {
            let column = matrix.data[place * cols + j..].iter().step_by(depth * cols);
            digits.iter_mut().zip(column).for_each(|(x, &y)| *x = y);
        }
    });
    Operand::new(&transposed)
}
