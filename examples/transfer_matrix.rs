//! A left fraction description G = D⁻¹N of a transfer matrix over Q(s).
//!
//! Write G = P/d over a common denominator. The pairs (N, D) with D·G = N are the rows that
//! annihilate (−dI over P), so a basis of that left nullspace is a description, and a coprime one,
//! since the basis is saturated. The degree of det D is then the McMillan degree: the order of
//! every minimal realisation.

use pidlin::{BigRational, Form, Matrix, Pid, Poly, Result};

type Polynomial = Poly<BigRational>;

const G: [[&str; 2]; 2] = [["1/(s+1)", "2/((s+1)(s+2))"], ["1/(s+1)", "(s-1/2)/(s+2)"]];

/// The numerator N and the denominator D.
fn left_fraction<const INPUTS: usize>(g: &[[&str; INPUTS]]) -> Result<[Matrix<Polynomial>; 2]> {
    let entries = g.as_flattened().iter().map(|text| Polynomial::parse_quotient(&(), text));
    let entries = entries.collect::<Result<Vec<_>>>()?;
    let mut d = Polynomial::from_integer(1, &());
    for (_, below) in &entries {
        d *= below / d.try_gcd(below)?;
    }
    // There is an equation for each input, in the columns of N and then those of D.
    let outputs = g.len();
    let equations = Matrix::<Polynomial>::from_fn(INPUTS, INPUTS + outputs, |j, unknown| {
        match unknown.checked_sub(INPUTS).map(|i| &entries[i * INPUTS + j]) {
            Some((above, below)) => above * (&d / below),
            None if unknown == j => -&d,
            None => Polynomial::from_integer(0, &()),
        }
    })?;
    let basis = equations.nullspace_with(Form::Canonical)?.into_basis();
    let block = |first, width| Matrix::from_fn(outputs, width, |i, j| &basis[(i, first + j)]);
    Ok([block(0, INPUTS)?, block(INPUTS, outputs)?])
}

fn main() -> Result<()> {
    let [numerator, denominator] = left_fraction(&G)?;
    for (name, matrix) in [("N", &numerator), ("D", &denominator)] {
        println!("{name} =");
        for row in matrix.rows() {
            let entries = Vec::from_iter(row.iter().map(|f| f.display_in('s').to_string()));
            println!("  [{}]", entries.join(", "));
        }
    }
    let poles = denominator.determinant()?.normal_associate()?;
    println!("The poles are the roots of {}.", poles.display_in('s'));
    println!("The McMillan degree is {}.", poles.degree().unwrap_or(0));
    Ok(())
}

/// The residue of G has rank 2 at −1, and rank 1 at −2.
#[test]
fn the_description_is_one_of_least_degree() -> Result<()> {
    let [numerator, denominator] = left_fraction(&G)?;
    assert_eq!(denominator.determinant()?.normal_associate()?, "(s+1)^2*(s+2)".parse()?);
    let cleared = Matrix::from_rows(G.map(|row| row.map(|g| format!("({g})*(s+1)*(s+2)"))))?;
    assert_eq!(&denominator * &cleared, numerator.scaled("(s+1)(s+2)")?);
    Ok(())
}
