//! The lattice L that the rows span on the pivot columns, described by what Zʳ/L looks like.
//!
//! A finite abelian group is the product of its parts for each prime, and the primes are divided
//! between two methods. Most are in one large cyclic factor, or in a few. Those are cut out by
//! characters of the group: the numerators y of random solutions, for which B·y ≡ 0 modulo their
//! denominator (Eberly, Giesbrecht and Villard, 2000). The primes of many invariant factors are
//! mostly small, and are left to elimination modulo a number m.
//!
//! Each method finds a quotient of its part of the group. So when the orders of the two quotients
//! multiply to |det B|, nothing is missing.

use num_bigint::BigInt;
use num_traits::One;

use super::block::{Measure, RegularBlock};
use crate::engine::digits::product;
use crate::engine::integer::congruences::{
    Congruences, float_modulus, nanoseconds_per_step, prime_powers, shared_part, smith,
    solution_basis,
};
use crate::engine::integer::layout::BlockLayout;
use crate::error::Result;
use crate::generic::fractions::Fractions;
use crate::generic::hermite::reduce_echelon;
use crate::matrix::Matrix;
use crate::modular::random::Random;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::estimate::steps;

/// The prime powers that a random solution is most likely to miss.
const OFTEN_MISSED: u32 = 8 * 3 * 5 * 7;
/// When the characters do not suffice, this many times more are drawn.
const MORE_CHARACTERS: usize = 3;

/// L is the set of x in L + m·Zʳ with x·y ≡ 0 modulo `order` for every character y.
pub(super) struct Cokernel {
    /// The number m.
    pub modulus: BigInt,
    /// The invariant factors of B modulo m, if they had to be found.
    pub block_factors: Option<Vec<BigInt>>,
    characters: Matrix<BigInt>,
    /// Coprime to m.
    order: BigInt,
}

impl Cokernel {
    pub fn new(block: &dyn RegularBlock) -> Result<Self> {
        let mut random = Random::new(0);
        let y = block.random_solutions(1, &mut random)?;
        let determinant = match block.measure(&y)? {
            Measure::Order(determinant) => determinant,
            Measure::Exponent(modulus) => {
                return Ok(Self {
                    modulus,
                    block_factors: None,
                    characters: y.numerators,
                    order: BigInt::ONE,
                });
            }
        };
        let (y, eliminated) = draw_characters(block, &determinant, y, &mut random)?;
        let seen = y.denominator.try_gcd(&eliminated)?;
        let (modulus, block_factors) = modulus_for(block.layout(), &eliminated, &seen)?;
        let order = y.denominator.over(&seen)?;
        let characters = vanishing_on_other_rows(block.layout(), y.numerators, &order)?;
        Ok(Self { modulus, block_factors, characters, order })
    }

    /// The parts of the invariant factors of L that are coprime to m, units included.
    pub fn factors_of_characters(&self) -> Result<Vec<BigInt>> {
        let mut factors = vec![BigInt::ONE; self.characters.ncols()];
        for (factor, order) in factors.iter_mut().rev().zip(orders(&self.characters, &self.order)?)
        {
            *factor = order;
        }
        Ok(factors)
    }

    /// The Hermite form of L.
    pub fn hermite(&self, layout: &BlockLayout) -> Result<Matrix<BigInt>> {
        let (size, modulus) = (layout.rank(), &self.modulus);
        let mut span = Matrix::<BigInt>::zeros(size, size)?;
        (0..size).for_each(|j| span[(j, j)].clone_from(modulus));
        if !modulus.is_one() {
            let entry = &|i: usize, j: usize| layout.matrix[(i, layout.pivots[j])].clone();
            for (j, vector) in
                (Congruences { modulus, rows: layout.matrix.nrows(), cols: size, entry }).span()?
            {
                span.row_mut(j).iter_mut().zip(vector).for_each(|(target, x)| *target = x);
            }
        }
        if self.order.is_one() {
            return reduce_echelon(&span);
        }
        let values = product(&self.characters, &span.transpose())?;
        // Solving from the last coordinate to the first makes the combinations upper triangular.
        let backwards = values.select(0..values.nrows(), (0..size).rev());
        let combinations =
            solution_basis(&backwards, &self.order)?.select((0..size).rev(), (0..size).rev());
        reduce_echelon(&product(&combinations, &span)?)
    }
}

/// Solutions whose characters are proved to give all of the group but one part, and the order of
/// that part, which is left to elimination.
fn draw_characters(
    block: &dyn RegularBlock,
    determinant: &BigInt,
    first: Fractions<BigInt>,
    random: &mut Random,
) -> Result<(Fractions<BigInt>, BigInt)> {
    let (size, e) = (block.layout().rank(), &first.denominator);
    // A prime that does not divide det B / e is wholly in the character of `first`.
    let repeated = shared_part(determinant, &determinant.over(e)?)?;
    let parts = prime_powers(&repeated, smith::elimination_steps((size, size)))?;
    let mut drawn = 1;
    loop {
        let (mut eliminated, mut wanted) = (BigInt::ONE, 1);
        for part in &parts {
            // Each invariant factor takes a character, and none is longer than the exponent.
            let exponent = part.try_gcd(e)?.max(2.into());
            let count = (MORE_CHARACTERS * drawn).max((part.bits() / exponent.bits()) as usize + 2);
            let lifting = steps([count, size, size]) * e.bits() as f64 / 100.0;
            let by_characters =
                lifting + smith::elimination_steps((count, size)) * nanoseconds_per_step(e);
            if count >= size || smith::nanoseconds((size, size), &exponent)? < by_characters {
                eliminated = eliminated.try_mul(part)?;
            } else {
                wanted = wanted.max(count);
            }
        }
        if wanted == 1 {
            return Ok((first, eliminated));
        }
        let y = block.random_solutions(wanted, random)?;
        let order = y.denominator.over(&y.denominator.try_gcd(&eliminated)?)?;
        if BigInt::product_of(&(), &orders(&y.numerators, &order)?)?.try_mul(&eliminated)?
            == *determinant
        {
            return Ok((y, eliminated));
        }
        drawn = wanted;
    }
}

/// The orders of the cyclic factors of the group that the rows generate modulo a number, descending.
fn orders(characters: &Matrix<BigInt>, modulus: &BigInt) -> Result<Vec<BigInt>> {
    smith::invariant_factors(characters, modulus)?
        .iter()
        .map(|factor| modulus.over(factor))
        .collect()
}

/// A multiple of the exponent of the part of the group with this `order`, given a divisor of that
/// exponent. If the proof needed them, also the invariant factors of that part.
fn modulus_for(
    layout: &BlockLayout,
    order: &BigInt,
    divisor: &BigInt,
) -> Result<(BigInt, Option<Vec<BigInt>>)> {
    let guess = order.try_gcd(&(divisor * OFTEN_MISSED))?;
    if guess == *order || float_modulus(order).is_some() {
        return Ok((order.clone(), None));
    }
    let factors = smith::invariant_factors(&layout.block(), &guess)?;
    // The last factor can exceed the guess by no more than all factors together do.
    let missing = order.over(&BigInt::product_of(&(), &factors)?)?;
    Ok((guess.try_mul(&missing)?, missing.is_one().then_some(factors)))
}

/// The combinations of the characters of B that vanish on the other rows too.
fn vanishing_on_other_rows(
    layout: &BlockLayout,
    characters: Matrix<BigInt>,
    order: &BigInt,
) -> Result<Matrix<BigInt>> {
    if layout.rank() == layout.matrix.nrows() || order.is_one() {
        return Ok(characters);
    }
    let others = layout.matrix.select(layout.other_rows(), layout.pivots.clone());
    let values = product(&others, &characters.transpose())?;
    product(&solution_basis(&values, order)?, &characters)
}
