//! The three examples of Szechtman's paper, each worked by the method that the paper uses for it.

use pidlin::paper::Method;
use pidlin::{BigInt, Matrix, Result};

fn main() -> Result<()> {
    let first = Matrix::<BigInt>::from_rows([[2, 3, 5, 4], [3, -5, 2, -7]])?;
    let second = Matrix::from_rows([[1, 1, 1, 1, 2, 3], [1, 3, 7, 4, 5, 6], [1, 9, 49, 7, 8, 9]])?;
    let third = Matrix::from_rows([
        [12, 24, 36, -4, 12, 44],
        [24, 36, 12, -2, 10, 20],
        [36, 12, 24, 0, 20, 44],
    ])?;
    let examples = [
        (first, Method::PrimeShortcut),
        (second, Method::ElementaryDivisors),
        (third, Method::InvariantFactors),
    ];
    for (number, (a, method)) in (1..).zip(examples) {
        let explanation = a.explain(method)?;
        println!("Example {number}\n\n{a}\n\n{explanation}");
        println!("Check: {}.\n", a.verify(explanation.basis())?);
    }
    Ok(())
}
