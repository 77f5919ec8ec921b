//! Bases in Popov form, built up by a few rows at a time, and remainders modulo them.
//!
//! In such a basis each row has a pivot that is monic, and of higher degree than all else in its
//! column. Which entry of a row is its pivot does not matter here, so Hermite forms are among them.

use super::degrees::pivot;
use super::division::divide;
use super::packing::Packing;
use super::table::{Polys, Row, Table};
use crate::engine::prime_field::WordMatrix;
use crate::error::Result;
use crate::generic::popov::Term;
use crate::matrix::row::complement;
use crate::modular::polynomial::trimmed;
use crate::runtime::control::checkpoint;

pub(super) struct PopovBasis {
    packing: Packing,
    ncols: usize,
    /// The column of each pivot with its row, in the order in which they came.
    rows: Vec<(usize, Row)>,
}

impl PopovBasis {
    pub fn new(packing: Packing, ncols: usize) -> Self {
        Self { packing, ncols, rows: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The Popov form of a basis that is in weak Popov form for this shift.
    ///
    /// Only a pivot of lower shifted degree can divide a term of a row, unless by a constant. So
    /// the rows of each degree in turn are reduced by the lower ones, and then against each other.
    pub fn from_weak(packing: Packing, weak: Polys, shift: &[i64]) -> Result<Self> {
        let (total, mut basis) = (weak.nrows, Self::new(packing, weak.ncols));
        let with_pivot = |row: Row| Some((pivot(packing, &row, shift)?, row));
        let mut rows = Vec::from_iter(weak.into_rows().into_iter().filter_map(with_pivot));
        rows.sort_unstable_by_key(|(term, _)| *term);
        for peers in rows.chunk_by_mut(|(a, _), (b, _)| a.degree == b.degree) {
            checkpoint("Popov form", basis.rows.len(), total)?;
            let term =
                |(term, row): &(Term, Row)| (term.column, packing.length(&row[term.column]) - 1);
            let terms = Vec::from_iter(peers.iter().map(term));
            let peers = peers.iter_mut().map(|(_, row)| std::mem::take(row));
            let mut peers = Table::from_rows(basis.ncols, peers.collect());
            basis.reduce(&mut peers)?;
            basis.rows.extend(Self::from_terms(packing, &peers, &terms)?.rows);
        }
        Ok(basis)
    }

    /// The constant combinations of `rows` whose coefficients at `terms`, each a column and a
    /// degree, are the nonzero rows of a reduced echelon form. No entry may exceed its term,
    /// and each row must have one of the terms.
    pub fn from_terms(packing: Packing, rows: &Polys, terms: &[(usize, usize)]) -> Result<Self> {
        let (m, k) = (rows.nrows, terms.len());
        if let ([(column, degree)], 1) = (terms, m) {
            let (modulus, leading) =
                (packing.modulus(), packing.coefficient(&rows.entries[*column], *degree));
            let factor = modulus.neg(modulus.inverse(leading).expect("a single term is not zero"));
            let mut row = vec![Vec::new(); rows.ncols];
            row.iter_mut()
                .zip(&rows.entries)
                .for_each(|(x, f)| packing.sub_shifted(x, factor, 0, f));
            return Ok(Self { packing, ncols: rows.ncols, rows: vec![(*column, row)] });
        }
        // The identity beside the coefficients becomes the transform.
        let mut both =
            WordMatrix::from_fn(packing.modulus(), (m, k + m), |i, t| match terms.get(t) {
                Some(&(column, degree)) => packing.coefficient(&rows.row(i)[column], degree),
                None => u64::from(t == k + i),
            });
        let pivots = both.reduce()?.columns.into_iter().enumerate();
        let pivots = Vec::from_iter(pivots.filter(|&(_, t)| t < k));
        let entry = |i: usize, l| trimmed(&[both.get(pivots[i].0, k + l)]).to_vec();
        let transform = Table::from_fn(pivots.len(), m, entry);
        let combined = packing.combinations(&transform.view(), &rows.view())?.into_rows();
        let columns = pivots.iter().map(|&(_, t)| terms[t].0);
        Ok(Self { packing, ncols: rows.ncols, rows: columns.zip(combined).collect() })
    }

    /// Reduces the rows of `other` and takes them in. That must leave their pivots as they are, and
    /// the rows here must be zero in those columns.
    pub fn extend(&mut self, other: Self) -> Result<()> {
        let (columns, rows): (Vec<_>, _) = other.rows.into_iter().unzip();
        let mut rows = Table::from_rows(self.ncols, rows);
        self.reduce(&mut rows)?;
        self.rows.extend(columns.into_iter().zip(rows.into_rows()));
        Ok(())
    }

    /// Replaces each row of X by its remainder, which is of lower degree in each pivot's column.
    pub fn reduce(&self, x: &mut Polys) -> Result<()> {
        let length = |(j, row): &(usize, Row)| self.packing.length(&row[*j]);
        let divides = |pivot: &(usize, Row)| {
            x.column(pivot.0).any(|f| self.packing.length(f) >= length(pivot))
        };
        if !self.rows.iter().any(divides) {
            return Ok(());
        }
        // A pivot 1 is alone in its column, so its row acts only if X has an entry there. With those
        // rows first, and then the latest, the divisor is triangular if the basis is.
        let mut acting = Vec::from_iter(self.rows.iter().rev());
        acting.retain(|pivot| length(pivot) > 1 || divides(pivot));
        acting.sort_by_cached_key(|pivot| usize::from(length(pivot) > 1));
        let rows = Table::from_fn(acting.len(), self.ncols, |i, j| &acting[i].1[j][..]);

        let mut pivots = Vec::from_iter(acting.iter().map(|(j, _)| *j));
        let mut remainder = x.take_columns(&pivots);
        let quotient = divide(self.packing, &mut remainder, &rows.select_columns(&pivots))?;
        x.put_columns(&pivots, remainder);
        pivots.sort_unstable();
        let others = complement(&pivots, self.ncols);
        let mut rest = x.take_columns(&others);
        self.packing.sub_product(&mut rest, 0, &quotient.view(), &rows.select_columns(&others))?;
        x.put_columns(&others, rest);
        Ok(())
    }

    /// Whether the pivots are those that this shift chooses.
    pub fn suits(&self, shift: &[i64]) -> bool {
        self.rows
            .iter()
            .all(|(j, row)| pivot(self.packing, row, shift).is_some_and(|term| term.column == *j))
    }

    /// The rows, with ascending pivots.
    pub fn into_matrix(mut self) -> Polys {
        self.rows.sort_by_cached_key(|(j, _)| *j);
        Table::from_rows(self.ncols, self.rows.into_iter().map(|(_, row)| row).collect())
    }
}
