//! The test whether a product is zero, which never stores the product.

use super::decomposition::{all_fit, narrow};
use super::support::Support;
use super::vector::Accumulator;
use crate::engine::interface::Engine;
use crate::error::{Error, Result};
use crate::matrix::SparseMatrix;
use crate::ring::Pid;
use crate::runtime::control::checkpoint;

/// The row and the column of the first nonzero entry of `a`·`b`, whose shapes must fit.
pub(crate) fn first_nonzero_of_product<R: Pid>(
    engine: &dyn Engine<R>,
    a: &SparseMatrix<R>,
    b: &SparseMatrix<R>,
) -> Result<Option<(usize, usize)>> {
    let characteristic = engine.word_characteristic(a.context());
    if all_fit(engine, a.triplets().chain(b.triplets()).map(|entry| entry.2)) {
        match first_nonzero(&characteristic, a, b, |x| narrow(engine, x, characteristic)) {
            Err(Error::Overflow) => {}
            outcome => return outcome,
        }
    }
    first_nonzero(a.context(), a, b, R::clone)
}

/// Gustavson's product, row by row, of the `image`s of the entries.
fn first_nonzero<R: Pid, S: Pid>(
    context: &S::Context,
    a: &SparseMatrix<R>,
    b: &SparseMatrix<R>,
    image: impl Fn(&R) -> S,
) -> Result<Option<(usize, usize)>> {
    let support = Support::in_order(b)?;
    let (indices, rows) = (support.row_indices(), support.images(&image));
    let (mut sum, mut product) = (Accumulator::new(context, support.cols.len()), Vec::new());
    for row in a.nonzero_rows() {
        for (i, k, x) in row {
            checkpoint("multiplying", *i, a.nrows())?;
            let place = if indices.len() == b.nrows() { Ok(*k) } else { indices.binary_search(k) };
            place.map_or(Ok(()), |place| sum.add_multiple(&image(x), &rows[place]))?;
        }
        sum.drain_into(&mut product);
        if let Some(&(j, _)) = product.first() {
            return Ok(Some((row[0].0, support.cols[j])));
        }
    }
    Ok(None)
}
