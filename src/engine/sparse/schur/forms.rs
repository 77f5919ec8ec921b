//! Lists of sparse linear forms, which serve both as rows of a matrix and as substitutions.

use super::lanes::{Lanes, Sums};

/// Packed, since a pass reads every term from memory.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(super) struct Term {
    pub col: u32,
    pub factor: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Form<'a> {
    /// For a row its index, and for a substitution the unknown that gains this form.
    pub target: usize,
    pub terms: &'a [Term],
}

impl Form<'_> {
    /// `start` plus the values of this form at the sixteen vectors `x`, reduced.
    #[inline(always)]
    pub fn evaluate(self, sums: &mut Sums, mut start: Lanes, x: &[Lanes]) -> Lanes {
        for &Term { col, factor } in self.terms {
            sums.add(&mut start, factor, &x[col as usize]);
        }
        sums.reduced(start)
    }

    /// Adds a multiple of this form to each of the sixteen `rows`, and leaves them unreduced.
    #[inline(always)]
    pub fn add_to(self, sums: &mut Sums, multiples: Lanes, rows: &mut [Lanes]) {
        for &Term { col, factor } in self.terms {
            let mut sum = rows[col as usize];
            sums.add(&mut sum, factor, &multiples);
            rows[col as usize] = sum;
        }
    }

    /// As a substitution, on sixteen rows.
    #[inline(always)]
    pub fn substitute_in_rows(self, sums: &mut Sums, rows: &mut [Lanes]) {
        let multiples = sums.reduced(rows[self.target]);
        if !multiples.is_zero() {
            self.add_to(sums, multiples, rows);
        }
    }
}

#[derive(Default)]
pub(super) struct Forms {
    /// The target of each form, and the end of its terms.
    heads: Vec<(usize, usize)>,
    terms: Vec<Term>,
}

impl Forms {
    pub fn push(&mut self, target: usize, terms: impl IntoIterator<Item = (usize, f64)>) {
        self.terms.extend(terms.into_iter().map(|(col, factor)| Term { col: col as u32, factor }));
        self.heads.push((target, self.terms.len()));
    }

    pub fn count(&self) -> usize {
        self.heads.len()
    }

    pub fn total_terms(&self) -> usize {
        self.terms.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Form<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.heads[before].1);
        let (target, end) = self.heads[index];
        Form { target, terms: &self.terms[start..end] }
    }

    #[inline(always)]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Form<'_>> {
        (0..self.count()).map(|index| self.get(index))
    }

    /// The same forms with only the terms in the columns that are to be kept.
    pub fn restricted(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut restricted = Self::default();
        for Form { target, terms } in self.iter() {
            let terms = terms.iter().map(|&Term { col, factor }| (col as usize, factor));
            restricted.push(target, terms.filter(|term| keep(term.0)));
        }
        restricted
    }
}
