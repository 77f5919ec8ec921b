//! The core that the elimination leaves, as blocks that share no row and no column.

use super::vector::Rows;

/// A connected part of the core, by its ascending rows and columns.
#[derive(Default)]
pub(super) struct Block {
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
}

/// The blocks, by union and find on the columns.
pub(super) fn connected<R>(rows: &Rows<R>, cols: usize) -> Vec<Block> {
    if rows.total() == 0 {
        return Vec::new();
    }
    let mut parents = Vec::from_iter(0..cols);
    for pair in rows.iter().flat_map(|row| row.windows(2)) {
        let [first, second] = [0, 1].map(|k| root(&mut parents, pair[k].0));
        parents[first.max(second)] = first.min(second);
    }
    let (mut blocks, mut numbers) = (Vec::new(), vec![None; cols]);
    for (i, row) in rows.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
        let number = *numbers[root(&mut parents, row[0].0)].get_or_insert_with(|| {
            blocks.push(Block::default());
            blocks.len() - 1
        });
        blocks[number].rows.push(i);
    }
    for j in 0..cols {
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
