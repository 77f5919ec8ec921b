//! The free coordinates α of a basis, and the first guess at them: a lattice Y′ that contains Y.
//!
//! Take a random u, and solve y·B = −e·u in integers with the least e. If B·x + C·α = 0 and x is
//! integral, then (y·C)·α = e·(u·x) is a multiple of e. Y′ is the lattice of that one congruence.
//! It is Y itself when Zᶠ/Y is cyclic and u is lucky, and otherwise mostly a little larger.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::engine::digits::Digits;
use crate::engine::integer::layout::BlockLayout;
use crate::engine::integer::lifting::{LiftedBlock, Side};
use crate::error::Result;
use crate::modular::random::Random;
use crate::ring::Pid;
use crate::ring::integer::from_words;
use crate::ring::integer::long::{self, Divisor};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;

/// The core has this many tenths of √rank coordinates. Each costs time in LLL, and shortens both
/// the lifting and the answer; the two costs balance at about half of this.
const CORE_TENTHS: Tuning = Tuning { tuned: 15, lowered: 5 };
/// Floats fail on one congruence in many thousands. After this many, Y′ is all of Zᶠ.
const CONGRUENCE_ATTEMPTS: usize = 3;

/// What finds a short basis for one congruence, as gradual feeding does.
pub(super) type Shortener<'a> = &'a dyn Fn(Digits, Digits) -> Result<Option<Digits>>;

/// Vectors on the free columns. Most have a one in a column of their own, and their other entries
/// on a few columns that all share.
pub(super) struct Coordinates {
    /// The shared columns, as columns of the matrix.
    pub shared: Vec<usize>,
    /// The entries on the shared columns.
    pub alpha: Digits,
    /// For each vector, its own column if it has one.
    pub own: Vec<Option<usize>>,
}

impl Coordinates {
    /// A short basis of a lattice that contains the coordinates of every solution.
    ///
    /// Columns from `unknowns` on are right-hand sides. They stay own columns, and their vector is
    /// left out if it shows that they have no solution. The core has at least `core_size` columns.
    pub fn containing_solutions(
        block: &LiftedBlock,
        unknowns: usize,
        core_size: usize,
        shorten: Shortener,
    ) -> Result<Self> {
        let BlockLayout { rows, free, .. } = &block.layout;
        let core_size = core_size.max(1 + (rows.len() * CORE_TENTHS.get().pow(2)).isqrt() / 10);
        let mut random = Random::new(block.radix.value.into());
        // A single free column is its own best guess.
        for attempt in (0..CONGRUENCE_ATTEMPTS).filter(|_| free.len() > 1) {
            let y = block.random_solutions(Side::Left, 1, &mut random)?;
            if y.denominator.is_one() {
                break;
            }
            let z = y.numerators.times(&block.digits.view(rows, free).to_operand())?;
            let congruence = Congruence::new(&z, y.denominator, attempt > 0, &mut random)?;
            if let Some(coordinates) = congruence.solutions(block, unknowns, core_size, shorten)? {
                return Ok(coordinates);
            }
        }
        let alpha = Digits::zeros(block.radix, free.len(), 0, 1);
        Ok(Self { shared: Vec::new(), alpha, own: free.iter().copied().map(Some).collect() })
    }

    /// The products of the vectors with the given rows of the matrix.
    pub fn image(&self, block: &LiftedBlock, rows: &[usize]) -> Result<Digits> {
        let own = Vec::from_iter(self.own.iter().flatten().copied());
        let columns = block.digits.view(rows, &own).transpose().to_digits();
        let mut image = Digits::zeros(block.radix, self.own.len(), rows.len(), columns.depth);
        for (k, i) in (0..self.own.len()).filter(|&i| self.own[i].is_some()).enumerate() {
            image.row_mut(i).copy_from_slice(columns.row(k));
        }
        let shared = block.digits.view(rows, &self.shared).transpose().to_operand();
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

    /// Keeps only these vectors.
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
    /// The congruence with the coefficients in `row`.
    ///
    /// Feeding stalls if z is far shorter than e, as when the pivot columns are scaled up. A random
    /// multiple of z modulo e has the same solutions, or a few more, and no such gap.
    fn new(row: &Digits, e: BigInt, has_stalled: bool, random: &mut Random) -> Result<Self> {
        /// Rounding copes with a z that is this many bits longer or shorter than e.
        const EXCESS_BITS: f64 = 24.0;
        let excess = row.longest().1 - e.bits() as f64;
        if has_stalled || excess.abs() > EXCESS_BITS {
            let mut factor = BigInt::ONE;
            if has_stalled || excess < 0.0 {
                let words = Vec::from_iter((0..=e.bits() / 64).map(|_| random.word()));
                factor = from_words(&words).into();
            }
            let (modulus, mut z) = (Divisor::new(&e, e.bits()), Vec::new());
            for j in 0..row.cols {
                checkpoint("reducing a congruence", j, row.cols)?;
                z.push(modulus.div_rem(&long::mul(&row.entry(0, j), &factor)).1);
            }
            return Ok(Self { z: Digits::from_integers(row.radix, z.len(), 1, |j, _| &z[j]), e });
        }
        let mut z = Digits::zeros(row.radix, row.cols, 1, row.used_depth().max(1));
        for j in 0..row.cols {
            z.row_mut(j)
                .iter_mut()
                .zip(row.data[j..].iter().step_by(row.cols))
                .for_each(|(x, y)| *x = *y);
        }
        Ok(Self { z, e })
    }

    /// A short basis of the solutions, unless floats fail on this congruence.
    fn solutions(
        &self,
        block: &LiftedBlock,
        unknowns: usize,
        core_size: usize,
        shorten: Shortener,
    ) -> Result<Option<Coordinates>> {
        let (free, long) = (&block.layout.free, block.digits.long_columns());
        let homogeneous = free.partition_point(|&column| column < unknowns);
        let is_short = |j: usize| long.binary_search(&free[j]).is_err();
        let (core, gcd) = self.choose_core(homogeneous, core_size, is_short)?;
        let is_solvable =
            |j: usize| j < homogeneous || long::residue(&self.z.entry(j, 0), &gcd).is_zero();
        let others = (0..free.len()).filter(|&j| core.binary_search(&j).is_err() && is_solvable(j));
        let others = Vec::from_iter(others);
        let mut remainders = Digits::from_integers(self.z.radix, 1, 1, |_, _| &self.e);
        remainders.append(self.z.select(core.iter().copied(), self.z.depth));
        remainders.trim();
        let alpha = shorten(remainders, self.z.select(others.iter().copied(), self.z.depth))?;
        Ok(alpha.map(|alpha| Coordinates {
            shared: core.iter().map(|&j| free[j]).collect(),
            alpha,
            own: core.iter().map(|_| None).chain(others.iter().map(|&j| Some(free[j]))).collect(),
        }))
    }

    /// The core: about `size` coordinates among the first `count`, whose z have the same gcd with e
    /// as all of those. Every other coordinate can then be completed to a solution on the core.
    /// Returns that gcd too.
    fn choose_core(
        &self,
        count: usize,
        size: usize,
        is_short: impl Fn(usize) -> bool,
    ) -> Result<(Vec<usize>, BigInt)> {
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
            let remainder = long::div_rem(&self.z.entry(j, 0), &gcd).1;
            if !remainder.is_zero() {
                gcd = gcd.try_gcd(&remainder)?;
                core.push(j);
            }
        }
        core.sort_unstable();
        core.dedup();
        Ok((core, gcd))
    }
}
