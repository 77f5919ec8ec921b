//! The conservation laws of a reaction network.
//!
//! The stoichiometric matrix N has a row for each species and a column for each reaction. A
//! weighted sum of amounts stays constant exactly when its weights y satisfy y N = 0.

use pidlin::{Form, Result, SparseMatrix};

/// An enzyme E turns S into P through the complex ES, and the inhibitor I competes for it.
const SPECIES: [&str; 6] = ["E", "S", "I", "ES", "EI", "P"];
const REACTIONS: [(&[&str], &[&str]); 3] =
    [(&["E", "S"], &["ES"]), (&["ES"], &["E", "P"]), (&["E", "I"], &["EI"])];

fn main() -> Result<()> {
    let mut triplets = Vec::new();
    for (j, (consumed, produced)) in REACTIONS.iter().enumerate() {
        println!("{} → {}", consumed.join(" + "), produced.join(" + "));
        for (i, species) in SPECIES.iter().enumerate() {
            let count = |side: &[&str]| side.iter().filter(|name| *name == species).count() as i64;
            triplets.push((i, j, count(produced) - count(consumed)));
        }
    }
    let n = SparseMatrix::<i128>::from_triplets(SPECIES.len(), REACTIONS.len(), triplets)?;

    // Any basis would do. The canonical one does not depend on the order of the reactions.
    let laws = n.left_nullspace()?.basis().to_dense()?.row_basis(Form::Canonical)?;
    println!("\n{} independent quantities are conserved:", laws.nrows());
    for law in laws.to_sparse().rows() {
        let term = |(i, &weight): (usize, &i128)| match weight {
            1 => SPECIES[i].to_owned(),
            _ => format!("{weight}·{}", SPECIES[i]),
        };
        println!("  {}", Vec::from_iter(law.map(term)).join(" + "));
    }
    Ok(())
}
