//! Saturation: from Y′ to Y, the combinations of the vectors whose pivot coordinates are integers.
//!
//! With those coordinates N/g, they are the combinations w with w·N ≡ 0 modulo g. This is the
//! paper's condition K·α ≡ 0 once more, but modulo a denominator that is usually tiny.

use num_bigint::BigInt;

use super::coordinates::Coordinates;
use crate::engine::digits::{Digits, Operand};
use crate::engine::integer::congruences::{
    Congruences, NontrivialRows, float_modulus, without_right_hand_sides,
};
use crate::engine::integer::lifting::RationalSolution;
use crate::error::Result;

/// Replaces `coordinates` by a basis of Y, given their pivot coordinates `x`, and returns the
/// pivot coordinates of that basis. Right-hand sides that turn out to have no solution are dropped.
pub(super) fn saturate(
    coordinates: &mut Coordinates,
    x: RationalSolution,
    unknowns: usize,
) -> Result<Digits> {
    let Some(mut expansion) = x.expansion else { return Ok(x.numerators) };
    let is_rhs =
        Vec::from_iter(coordinates.own.iter().map(|own| own.is_some_and(|j| j >= unknowns)));
    if is_rhs == [false] {
        // The denominator is the least, so it is the multiple that a lone vector needs.
        coordinates.share(&[0]);
        let factor = Digits::from_integers(expansion.radix, 1, 1, |_, _| &x.denominator);
        coordinates.alpha = factor.times(&Operand::new(&coordinates.alpha))?;
        return Ok(x.numerators);
    }
    let order = mixing_order(coordinates, &is_rhs);
    let solutions = integral_combinations(&x.numerators, &x.denominator, &order)?;
    drop(x.numerators);

    let first_rhs = order.partition_point(|&i| !is_rhs[i]);
    let (mixed, is_kept) = without_right_hand_sides(solutions, first_rhs, order.len());
    let mut position = vec![0; order.len()];
    order.iter().enumerate().for_each(|(k, &i)| position[i] = k);
    let sources = Vec::from_iter(mixed.iter().map(|(k, _)| order[*k]));
    let weight = |i: usize, source: usize| &mixed[source].1[position[i]];
    let weights = Digits::from_integers(expansion.radix, order.len(), mixed.len(), weight);

    coordinates.share(&sources);
    let operand = take_rows(&mut coordinates.alpha, &sources);
    coordinates.alpha.add_product(&weights, &operand)?;
    // The weights of a source are at most its diagonal entry in the solutions, a divisor t ≥ 2 of g.
    // The product of all t is the index of the solutions, at most gʳ for the r columns of N. As t/g
    // is at most log t / log g, the t/g sum to at most r. A vector that is no source also has the
    // weight one in its own combination. So a combination of the N/g is at most r + 1/2 times the
    // largest numerator. The modulus of the expansion is at least 4r times that numerator, so the
    // p-adic digits of the combination are its digits.
    let operand = take_rows(&mut expansion, &sources);
    expansion.add_product_modular(&weights, &operand)?;

    if is_kept.contains(&false) {
        let kept = Vec::from_iter((0..order.len()).filter(|&i| is_kept[position[i]]));
        expansion = expansion.select(kept.iter().copied(), expansion.depth);
        coordinates.select(&kept);
    }
    expansion.trim();
    Ok(expansion)
}

/// A vector takes in multiples of earlier ones only. First come those without an own column, which
/// keep the others sparse; last the unusually long ones, and the right-hand sides.
fn mixing_order(coordinates: &Coordinates, is_rhs: &[bool]) -> Vec<usize> {
    let depths = Vec::from_iter((0..is_rhs.len()).map(|i| coordinates.alpha.row_depth(i)));
    let usual = *depths.clone().select_nth_unstable(depths.len() / 2).1;
    let mut order = Vec::from_iter(0..depths.len());
    order.sort_unstable_by_key(|&i| {
        (is_rhs[i], depths[i].max(usual + 1), coordinates.own[i].is_some(), i)
    });
    order
}

/// The w with w·N ≡ 0 modulo g as the columns of a triangular matrix, with the vectors in `order`.
fn integral_combinations(
    numerators: &Digits,
    modulus: &BigInt,
    order: &[usize],
) -> Result<NontrivialRows> {
    let residues = float_modulus(modulus).map(|floats| numerators.residues(floats));
    let entry = |i: usize, k: usize| match &residues {
        Some(residues) => BigInt::from(residues[order[k] * numerators.cols + i] as i32),
        None => numerators.entry(order[k], i),
    };
    Congruences { modulus, rows: numerators.cols, cols: order.len(), entry: &entry }.solutions()
}

/// The given rows as an operand, with zeros left in their place.
fn take_rows(matrix: &mut Digits, rows: &[usize]) -> Operand {
    let operand = Operand::new(&matrix.select(rows.iter().copied(), matrix.depth));
    rows.iter().for_each(|&i| matrix.row_mut(i).fill(0.0));
    operand
}
