//! The core that the elimination leaves, as dense blocks that share no row and no column.

use super::system::System;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::Pid;
use crate::runtime::control::checkpoint;

/// A connected part of the core, by its ascending rows and columns.
#[derive(Default)]
pub(super) struct Block {
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
}

/// Calls `visit` on each block and its dense matrix, of which only one is held at a time.
pub(super) fn for_each<R: Pid>(
    system: &System<R>,
    mut visit: impl FnMut(&Block, Matrix<R>) -> Result<()>,
) -> Result<()> {
    let (blocks, mut places) = (connected(system), vec![0; system.cols]);
    for (done, block) in blocks.iter().enumerate() {
        checkpoint("dense blocks", done, blocks.len())?;
        block.cols.iter().enumerate().for_each(|(place, &j)| places[j] = place);
        let mut dense =
            Matrix::zeros_in(system.context.clone(), block.rows.len(), block.cols.len())?;
        for (place, &i) in block.rows.iter().enumerate() {
            system.rows[i].iter().for_each(|(j, x)| dense[(place, places[*j])] = R::clone(x));
        }
        visit(block, dense)?;
    }
    Ok(())
}

/// The blocks, by union and find on the columns.
fn connected<R: Pid>(system: &System<R>) -> Vec<Block> {
    let mut parents = Vec::from_iter(0..system.cols);
    for pair in system.rows.iter().flat_map(|row| row.windows(2)) {
        let [first, second] = [0, 1].map(|k| root(&mut parents, pair[k].0));
        parents[first.max(second)] = first.min(second);
    }
    let (mut blocks, mut numbers) = (Vec::new(), vec![None; system.cols]);
    for (i, row) in system.rows.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
        let number = *numbers[root(&mut parents, row[0].0)].get_or_insert_with(|| {
            blocks.push(Block::default());
            blocks.len() - 1
        });
        blocks[number].rows.push(i);
    }
    for j in 0..system.cols {
        if let Some(number) = numbers[root(&mut parents, j)] {
            blocks[number].cols.push(j);
        }
    }
    blocks
}

fn root(parents: &mut [usize], mut j: usize) -> usize {
    while parents[j] != j {
        parents[j] = parents[parents[j]];
        j = parents[j];
    }
    j
}
