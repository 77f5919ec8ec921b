//! The free coordinates α of a basis, and the first guess at them: a lattice Y′ that contains Y.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::feeding::short_solutions;
use crate::engine::digits::Digits;
use crate::engine::integer::lifting::{Side, System};
use crate::error::Result;
use crate::modular::random::Random;
use crate::ring::integer::lehmer;
use crate::runtime::cutoff::Tuning;

/// The core has this many tenths of √rank coordinates. Each costs time in LLL, and shortens both
/// the lifting and the answer; the two costs balance at about half of this.
const CORE_TENTHS: Tuning = Tuning { tuned: 15, lowered: 5 };
/// Floats fail on one congruence in many thousands. After this many, all is left to the gap.
const CONGRUENCE_ATTEMPTS: usize = 3;

/// Vectors on the free columns. Most have a one in a column of their own, and their other entries
/// on a few columns that all share.
pub(super) struct Coordinates {
    pub shared: Vec<usize>,
    /// The entries on the shared columns.
    pub alpha: Digits,
    pub own: Vec<Option<usize>>,
}

impl Coordinates {
    /// A short basis of a lattice that contains the coordinates of every solution.
    ///
    /// Columns from `unknowns` on are right-hand sides. They stay own columns, and their vector is
    /// left out if it shows that they have no solution. The core has at least `core_size` columns.
    pub fn containing_solutions(
        system: &System,
        unknowns: usize,
        core_size: usize,
    ) -> Result<Self> {
        let core_size = core_size.max(1 + (system.rank() * CORE_TENTHS.get().pow(2)).isqrt() / 10);
        let mut random = Random::new(system.radix.value.into());
        for _ in (0..CONGRUENCE_ATTEMPTS).filter(|_| !system.free.is_empty()) {
            // y·B = −e·u, so B·x + C·α = 0 with integral x implies (y·C)·α ≡ 0 modulo e.
            let y = system.random_solutions(Side::Left, 1, &mut random)?;
            if y.denominator.is_one() {
                break;
            }
            let z = y
                .numerators
                .times(&system.digits.block(system.rows(), &system.free).to_operand())?;
            let congruence = Congruence::new(&z, y.denominator);
            if let Some(coordinates) = congruence.solutions(system, unknowns, core_size)? {
                return Ok(coordinates);
            }
        }
        let alpha = Digits::zeros(system.radix, system.free.len(), 0, 1);
        Ok(Self { shared: Vec::new(), alpha, own: system.free.iter().copied().map(Some).collect() })
    }

    /// The products of the vectors with the given rows of the matrix.
    pub fn image(&self, system: &System, rows: &[usize]) -> Result<Digits> {
        let own = Vec::from_iter(self.own.iter().flatten().copied());
        let columns = system.digits.block(rows, &own).transpose().to_digits();
        let mut image = Digits::zeros(system.radix, self.own.len(), rows.len(), columns.depth);
        for (k, i) in (0..self.own.len()).filter(|&i| self.own[i].is_some()).enumerate() {
            image.row_mut(i).copy_from_slice(columns.row(k));
        }
        let shared = system.digits.block(rows, &self.shared).transpose().to_operand();
        image.add_product(&self.alpha, &shared)?;
        Ok(image)
    }

    /// Makes the own columns of these vectors shared, so that they can be added to others.
    pub fn share(&mut self, vectors: &[usize]) {
        let owners = Vec::from_iter(vectors.iter().filter_map(|&i| Some((i, self.own[i].take()?))));
        if !owners.is_empty() {
            self.alpha = self.alpha.widened(owners.len());
        }
        for (i, column) in owners {
            self.alpha.row_mut(i)[self.shared.len()] = 1.0;
            self.shared.push(column);
        }
    }

    pub fn select(&mut self, vectors: &[usize]) {
        self.alpha = self.alpha.select(vectors.iter().copied(), self.alpha.depth);
        self.own = vectors.iter().map(|&i| self.own[i]).collect();
    }
}

/// The condition z·α ≡ 0 modulo e.
struct Congruence {
    /// One column, with a row for each free column.
    z: Digits,
    e: BigInt,
}

impl Congruence {
    fn new(row: &Digits, e: BigInt) -> Self {
        /// Rounding copes with a z that is this many bits longer than e.
        const EXCESS_BITS: f64 = 24.0;
        if row.longest().1 > e.bits() as f64 + EXCESS_BITS {
            let z = Vec::from_iter((0..row.cols).map(|j| row.entry(0, j) % &e));
            return Self { z: Digits::from_integers(row.radix, z.len(), 1, |j, _| &z[j]), e };
        }
        let mut z = Digits::zeros(row.radix, row.cols, 1, row.used_depth().max(1));
        for j in 0..row.cols {
            z.row_mut(j)
                .iter_mut()
                .zip(row.data[j..].iter().step_by(row.cols))
                .for_each(|(x, y)| *x = *y);
        }
        Self { z, e }
    }

    fn solutions(
        &self,
        system: &System,
        unknowns: usize,
        core_size: usize,
    ) -> Result<Option<Coordinates>> {
        let (free, long) = (&system.free, system.digits.long_columns());
        let homogeneous = free.partition_point(|&column| column < unknowns);
        let is_short = |j: usize| long.binary_search(&free[j]).is_err();
        let (core, gcd) = self.choose_core(homogeneous, core_size, is_short);
        let is_solvable = |j: usize| j < homogeneous || self.z.entry(j, 0).is_multiple_of(&gcd);
        let others = (0..free.len()).filter(|&j| core.binary_search(&j).is_err() && is_solvable(j));
        let others = Vec::from_iter(others);
        let mut remainders = Digits::from_integers(self.z.radix, 1, 1, |_, _| &self.e);
        remainders.append(self.z.select(core.iter().copied(), self.z.depth));
        remainders.trim();
        let alpha =
            short_solutions(remainders, self.z.select(others.iter().copied(), self.z.depth))?;
        Ok(alpha.map(|alpha| Coordinates {
            shared: core.iter().map(|&j| free[j]).collect(),
            alpha,
            own: core.iter().map(|_| None).chain(others.iter().map(|&j| Some(free[j]))).collect(),
        }))
    }

    /// Coordinates among the first `count` whose z have the same gcd with e as all, and that gcd.
    fn choose_core(
        &self,
        count: usize,
        size: usize,
        is_short: impl Fn(usize) -> bool,
    ) -> (Vec<usize>, BigInt) {
        // A long column in the core would lengthen every vector, so those are the last resort.
        let (short, long): (Vec<usize>, Vec<usize>) =
            (0..count).filter(|&j| !self.z.entry_is_zero(j, 0)).partition(|&j| is_short(j));
        let (candidates, reserve) =
            if short.len() < size { ([short, long].concat(), Vec::new()) } else { (short, long) };
        // Spread out, so that a matrix of independent blocks has several in each block.
        let size = size.min(candidates.len());
        let mut core = Vec::from_iter((0..size).map(|k| candidates[k * candidates.len() / size]));
        let mut gcd = self.e.clone();
        for j in [core.clone(), candidates, reserve].concat() {
            if gcd.is_one() {
                break;
            }
            let remainder = self.z.entry(j, 0) % &gcd;
            if !remainder.is_zero() {
                gcd = lehmer::gcd(&gcd, &remainder);
                core.push(j);
            }
        }
        core.sort_unstable();
        core.dedup();
        (core, gcd)
    }
}
