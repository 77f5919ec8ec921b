//! Further pivots, from a few rows of the Schur complement at a time.
//!
//! The product of S with random vectors tells which rows are still nonzero, and about how long they
//! are. Each round computes up to sixteen short ones in full, and clears each by substitutions down
//! to one entry. As in the rule of Havas, Holt and Rees (1993), short rows and short columns are
//! preferred, since a pivot adds the product of its row and its column to S.

use super::complement::{Complement, evaluate};
use super::lanes::{Domain, LANES, Lanes, square};
use crate::error::{Limit, Result};
use crate::matrix::check_dense_size;
use crate::modular::float::FloatModulus;
use crate::modular::random::Random;
use crate::runtime::control::{check_limit, checkpoint};
use crate::runtime::cutoff::Tuning;
use crate::runtime::parallel;

/// Integer rows are tested for independence modulo this prime.
const TEST_PRIME: u32 = 2_097_143;

/// The sixteen rows of a round are nearly always among so many of the shortest.
const SORTED_ROWS: Tuning = Tuning { tuned: 1024, lowered: 2 };

/// What has become of each column of S. Pivots are given as (row, column).
#[derive(Default)]
pub(super) struct Sample {
    /// The pivots that are units. Their rows vanish in all columns below.
    pub units: Vec<(usize, usize)>,
    /// How many of those came before the first step that needed more than a unit, if there was one.
    pub plain_units: Option<usize>,
    /// The pivots that are no units, whose columns stay in S. Each row vanishes in the columns of
    /// the later ones, and in the open ones.
    pub nonunits: Vec<(usize, usize)>,
    /// The ascending columns without a pivot.
    pub open: Vec<usize>,
}

/// Adds substitutions until S vanishes on sixteen random vectors in the open columns.
pub(super) fn sample(complement: &mut Complement) -> Result<Sample> {
    let mut sample = Sample { open: (0..complement.width).collect(), ..Sample::default() };
    let mut batch = Batch { rows: complement.zeros(), mixture: complement.zeros() };
    let (mut for_rows, mut for_cols) = (Random::new(1), Random::new(2));
    loop {
        let (schur, open, Batch { rows, mixture }) = (&*complement, &sample.open, &mut batch);
        let compute_short_rows = || {
            let chosen = short_independent(schur, probe(schur, open, &mut for_rows, rows)?, rows)?;
            let alone = |lane| Lanes(std::array::from_fn(|k| f64::from(k == lane)));
            let multiples = chosen.iter().enumerate().map(|(lane, &row)| (row, alone(lane)));
            schur.combine_rows(multiples, rows).map(|()| chosen)
        };
        let compute_mixture = || {
            if let Domain::Integers = schur.domain {
                let all = (0..schur.rows.count()).map(|row| (row, Lanes::random(&mut for_cols)));
                // It only guides the choice, so it need not be exact.
                _ = schur.combine_rows(all, mixture);
            }
        };
        let time = schur.pass_nanoseconds();
        let chosen = parallel::join(time, compute_short_rows, compute_mixture).0?;
        if chosen.is_empty() {
            return Ok(sample);
        }
        while let Some(lane) = batch.shortest(complement.domain, &sample.open)? {
            batch.clear(complement, &mut sample, lane, chosen[lane])?;
        }
        check_dense_size(complement.rows.count(), sample.nonunits.len())?;
    }
}

/// An estimate of the sum of the squares of the entries of S, if they are integers that can grow.
pub(super) fn squared_norm(complement: &Complement) -> Result<f64> {
    if let Domain::Residues(_) = complement.domain {
        return Ok(0.0);
    }
    let all = Vec::from_iter(0..complement.width);
    let norms = probe(complement, &all, &mut Random::new(0), &mut complement.zeros())?;
    Ok(norms.iter().map(|&(norm, _)| f64::from_bits(norm)).sum())
}

/// Sets `x` to Q times random vectors in the `open` columns, and returns the rows that do not
/// vanish on them, each after the bits of the squared norm of its values, which order as it does.
fn probe(
    complement: &Complement,
    open: &[usize],
    random: &mut Random,
    x: &mut [Lanes],
) -> Result<Vec<(u64, usize)>> {
    let mut norms = Vec::new();
    complement.domain.exactly(
        #[inline(always)]
        |sums| {
            x[..complement.width].fill(Lanes::default());
            for &j in open {
                x[j] = Lanes::random(random);
            }
            evaluate(
                complement.forms(),
                &[],
                sums,
                x,
                #[inline(always)]
                |row, values| norms.push((values.squared_norm().to_bits(), row)),
            );
        },
    )?;
    Ok(norms)
}

/// The rows of the least `norms` whose values at `x` are independent, and so are they.
fn short_independent(
    complement: &Complement,
    mut norms: Vec<(u64, usize)>,
    x: &[Lanes],
) -> Result<Vec<usize>> {
    // The others are sorted only if the search gets to them.
    let first = SORTED_ROWS.get().min(norms.len());
    if first < norms.len() {
        norms.select_nth_unstable(first);
    }
    norms[..first].sort_unstable();
    let field = match complement.domain {
        Domain::Integers => Domain::Residues(FloatModulus::new(TEST_PRIME)),
        residues @ Domain::Residues(_) => residues,
    };
    // An echelon form of the values so far, with the lane of each pivot.
    let (mut chosen, mut echelon) = (Vec::new(), Vec::<(usize, Lanes)>::new());
    field.exactly(
        #[inline(always)]
        |sums| {
            for place in 0..norms.len() {
                if place == first {
                    norms[first..].sort_unstable();
                }
                let row = norms[place].1;
                let mut values = complement.rows.get(row).evaluate(sums, Lanes::default(), x);
                for (lane, earlier) in &echelon {
                    let mut cleared = Lanes::default();
                    sums.add(&mut cleared, earlier.0[*lane], &values);
                    sums.add(&mut cleared, -values.0[*lane], earlier);
                    values = sums.reduced(cleared);
                }
                if let Some(lane) = values.0.iter().position(|&value| value != 0.0) {
                    chosen.push(row);
                    echelon.push((lane, values));
                }
                if chosen.len() == LANES {
                    break;
                }
            }
        },
    )?;
    // All values may be multiples of the test prime.
    chosen.extend(norms.first().filter(|_| echelon.is_empty()).map(|&(_, row)| row));
    Ok(chosen)
}

/// Rows of S, as one entry for each column.
struct Batch {
    /// The rows that are to become pivots.
    rows: Vec<Lanes>,
    /// Random combinations of all rows, whose norm in a column estimates that column's.
    mixture: Vec<Lanes>,
}

impl Batch {
    /// The lane of the shortest row that is not zero in the `open` columns.
    fn shortest(&self, domain: Domain, open: &[usize]) -> Result<Option<usize>> {
        let norms = domain.exactly(
            #[inline(always)]
            |_| {
                let mut norms = [0.0; LANES];
                for &j in open {
                    for (norm, &x) in norms.iter_mut().zip(&self.rows[j].0) {
                        *norm += square(x);
                    }
                }
                norms
            },
        )?;
        Ok((0..LANES).filter(|&lane| norms[lane] > 0.0).min_by_key(|&lane| norms[lane].to_bits()))
    }

    /// Euclid's algorithm on the open entries of the `row` in `lane`, which takes one step if it has
    /// a unit. The least entry reduces all others, until it is alone and becomes the pivot.
    fn clear(
        &mut self,
        complement: &mut Complement,
        sample: &mut Sample,
        lane: usize,
        row: usize,
    ) -> Result<()> {
        let domain = complement.domain;
        let is_nonzero = |rows: &[Lanes], j: usize| rows[j].0[lane] != 0.0;
        let mut cols = sample.open.clone();
        cols.retain(|&j| is_nonzero(&self.rows, j));
        while let Some(col) = self.best_column(&cols, lane) {
            let taken = sample.units.len() + sample.nonunits.len();
            let most = complement.width.min(complement.rows.count());
            checkpoint("sampling the Schur complement", taken, most)?;
            check_limit(
                Limit::DenseEntries,
                (complement.sampled.total_terms() + cols.len()) as u64,
            )?;
            let pivot = self.rows[col].0[lane];
            let is_unit = domain.is_unit(pivot);
            if is_unit {
                cols.extend(sample.nonunits.iter().map(|&(_, j)| j));
            } else {
                sample.plain_units.get_or_insert(sample.units.len());
            }
            let cancel = domain.canceller(pivot);
            let terms = cols.iter().map(|&j| (j, cancel(self.rows[j].0[lane])));
            complement.sampled.push(col, terms.filter(|&(j, factor)| j != col && factor != 0.0));
            self.substitute_last(complement)?;
            cols.retain(|&j| is_nonzero(&self.rows, j));
            if cols == [col] {
                sample.open.retain(|&j| j != col);
                if is_unit { &mut sample.units } else { &mut sample.nonunits }.push((row, col));
                break;
            }
        }
        Ok(())
    }

    /// Of these columns, one with the least entry in `lane`, and among those the shortest.
    fn best_column(&self, cols: &[usize], lane: usize) -> Option<usize> {
        let size = |j: usize| self.rows[j].0[lane].abs().to_bits();
        let least = cols.iter().map(|&j| size(j)).min()?;
        let candidates = cols.iter().copied().filter(|&j| size(j) == least);
        // A NaN has no fixed bits, so it is replaced.
        candidates.min_by_key(|&j| self.mixture[j].squared_norm().min(f64::MAX).to_bits())
    }

    /// Applies the newest substitution.
    fn substitute_last(&mut self, complement: &Complement) -> Result<()> {
        let form = complement.sampled.get(complement.sampled.count() - 1);
        let apply = |rows: &mut [Lanes]| {
            complement.domain.exactly(
                #[inline(always)]
                |sums| {
                    form.substitute_in_rows(sums, rows);
                    if let Domain::Residues(_) = complement.domain {
                        for term in form.terms {
                            rows[term.col as usize] = sums.reduced(rows[term.col as usize]);
                        }
                    }
                },
            )
        };
        if let Domain::Integers = complement.domain {
            _ = apply(&mut self.mixture);
        }
        apply(&mut self.rows)
    }
}
