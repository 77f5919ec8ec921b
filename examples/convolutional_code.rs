//! The parity-check matrix of a binary convolutional code, and whether its encoder is catastrophic.
//!
//! An encoder G(D) turns the input u into the codeword u·G. The parity checks are the nullspace of
//! G. An encoder is catastrophic if an input of infinite weight gives a codeword of finite weight,
//! so that a few channel errors can cause endless decoding errors. By the test of Massey and Sain,
//! that is so unless every invariant factor of G is a power of D.

use pidlin::{Form, FpPoly, Matrix, PrimeField, Result};

const ENCODERS: [(&str, &[&[&str]]); 3] = [
    ("rate 1/2, (7, 5) in octal", &[&["1+D+D^2", "1+D^2"]]),
    ("rate 1/2, (6, 5) in octal", &[&["1+D", "1+D^2"]]),
    ("rate 2/3", &[&["1+D", "D", "1+D"], &["D", "1", "1"]]),
];

fn generator(rows: &[&[&str]]) -> Result<Matrix<FpPoly>> {
    Matrix::from_rows_in(PrimeField::new(2)?, rows.iter().copied())
}

fn is_catastrophic(generator: &Matrix<FpPoly>) -> Result<bool> {
    let terms = |f: &FpPoly| f.coefficients().iter().filter(|&&c| c != 0).count();
    Ok(generator.invariant_factors()?.iter().any(|factor| terms(factor) > 1))
}

fn show(name: &str, matrix: &Matrix<FpPoly>) {
    for row in matrix.rows() {
        let entries = Vec::from_iter(row.iter().map(|f| f.display_in('D').to_string()));
        println!("  {name}: [{}]", entries.join(", "));
    }
}

fn main() -> Result<()> {
    for (name, rows) in ENCODERS {
        let generator = generator(rows)?;
        let checks = generator.nullspace_with(Form::Canonical)?;
        println!("{name}");
        show("generator", &generator);
        show("parity check", checks.basis());
        println!("  memory of a minimal encoder: {}", checks.degrees().iter().sum::<usize>());
        if is_catastrophic(&generator)? {
            // All that passes the checks is the same code, and a basis of it is never catastrophic.
            show("catastrophic; use instead", checks.basis().nullspace()?.basis());
        } else {
            println!("  not catastrophic");
        }
    }
    Ok(())
}

#[test]
fn only_the_encoder_with_a_common_factor_is_catastrophic() -> Result<()> {
    let expected: [(&[&str], bool); 3] = [
        (&["1+D^2", "1+D+D^2"], false),
        (&["1+D", "1"], true),
        (&["1", "1+D^2", "1+D+D^2"], false),
    ];
    for ((_, rows), (check, catastrophic)) in ENCODERS.into_iter().zip(expected) {
        let encoder = generator(rows)?;
        assert_eq!(encoder.nullspace()?.basis(), &generator(&[check])?);
        assert_eq!(is_catastrophic(&encoder)?, catastrophic);
    }
    Ok(())
}
