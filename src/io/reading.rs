//! One text in the course of being read. The parsers see this, and never the type of the entries.

use super::ring_name::{Constants, RingName};
use super::source::Source;
use super::{Notice, number, wrappers};
use crate::error::{Error, Result};

/// Where the parsers put entries.
pub(super) trait Entries {
    /// Reads the entry `text`, which stands in the source as `cell`.
    fn push(&mut self, text: &str, cell: &str) -> Result<()>;

    /// Takes an entry that is a small integer, as most are.
    fn push_integer(&mut self, n: i64, cell: &str) -> Result<()>;

    /// Reads `text` on trial, and gives the letter of its variable.
    fn probe(&self, text: &str) -> Result<Option<char>>;

    fn reserve(&mut self, count: usize);

    fn negate_last(&mut self) -> Result<()>;

    fn last_is_zero(&self) -> bool;
}

/// Where the entries go, in the order in which they were read.
#[derive(Clone, Debug)]
pub(super) enum Layout {
    ByRows,
    ByColumns,
    Listed(Vec<(usize, usize)>),
}

/// All that a text says besides its entries.
#[derive(Clone, Debug)]
pub(super) struct Outline {
    pub shape: (usize, usize),
    pub layout: Layout,
    pub row_labels: Option<Vec<String>>,
    pub column_labels: Option<Vec<String>>,
}

impl Outline {
    pub fn new(shape: (usize, usize), layout: Layout) -> Self {
        Self { shape, layout, row_labels: None, column_labels: None }
    }

    pub fn position(&self, index: usize) -> (usize, usize) {
        let (rows, cols) = self.shape;
        match &self.layout {
            Layout::ByRows => (index / cols, index % cols),
            Layout::ByColumns => (index % rows, index / rows),
            Layout::Listed(positions) => positions[index],
        }
    }

    pub fn transpose(self) -> Self {
        let layout = match self.layout {
            Layout::ByRows => Layout::ByColumns,
            Layout::ByColumns => Layout::ByRows,
            Layout::Listed(list) => Layout::Listed(list.into_iter().map(|(i, j)| (j, i)).collect()),
        };
        let (row_labels, column_labels) = (self.column_labels, self.row_labels);
        Self { shape: (self.shape.1, self.shape.0), layout, row_labels, column_labels }
    }
}

pub(super) struct Reading<'a> {
    pub source: Source<'a>,
    pub entries: &'a mut dyn Entries,
    /// Whether an entry may hold letters and spaces.
    pub has_letters: bool,
    pub notices: Vec<Notice>,
    /// The name of the ring that is being read.
    ring: String,
    /// The last ring that the text named and that was checked, since each entry may name it again.
    checked_ring: String,
    has_rounded_entry: bool,
}

impl<'a> Reading<'a> {
    pub fn new(
        source: Source<'a>,
        entries: &'a mut dyn Entries,
        ring: String,
        has_letters: bool,
    ) -> Self {
        let (notices, checked_ring) = (Vec::new(), String::new());
        Self { source, entries, has_letters, notices, ring, checked_ring, has_rounded_entry: false }
    }

    /// Records an assumption about `place`.
    pub fn note(&mut self, place: &str, reason: impl Into<String>) {
        self.note_with(place, reason, None);
    }

    /// Records an assumption, with the setting and its value that would change it.
    pub fn note_with(
        &mut self,
        place: &str,
        reason: impl Into<String>,
        setting: Option<(&'static str, &str)>,
    ) {
        let setting = setting.map(|(name, value)| (name, value.to_owned()));
        self.notices.push(Notice {
            line: self.source.place(place).0,
            reason: reason.into(),
            setting,
        });
    }

    /// Records that a line which may say something about the matrix was passed over.
    pub fn note_title(&mut self, title: &str) {
        self.note(title, format!("'{}' was passed over as a title", Error::excerpt(title.trim())));
    }

    /// Reads the next entry.
    #[inline]
    pub fn push(&mut self, cell: &str) -> Result<()> {
        let pushed = match cell.parse() {
            Ok(small) => self.entries.push_integer(small, cell),
            Err(_) => self.push_text(cell),
        };
        pushed.map_err(|cause| self.source.locate(cell, cause))
    }

    fn push_text(&mut self, cell: &str) -> Result<()> {
        if cell.is_empty() {
            return Err(empty_cell());
        }
        let text = wrappers::unwrap(cell, &mut |ring| self.check_ring(ring, cell))?;
        self.entries.push(&text, cell)?;
        if !self.has_rounded_entry && text.contains('.') && number::looks_rounded(&text) {
            self.has_rounded_entry = true;
            let shown = Error::excerpt(cell);
            self.note(cell, format!("'{shown}' was taken as exact, but its digits may be rounded"));
        }
        Ok(())
    }

    /// Reads `rows`, none of which is empty unless all are.
    pub fn push_rows(&mut self, rows: Vec<Vec<&str>>) -> Result<Outline> {
        let shape = (rows.len(), rows.first().map_or(0, Vec::len));
        self.entries.reserve(rows.iter().map(Vec::len).sum());
        for row in rows {
            row.iter().try_for_each(|cell| self.push(cell))?;
            if row.len() != shape.1 {
                let place = row.get(shape.1).or(row.last()).copied().unwrap_or(self.source.end());
                let (found, expected) = (row.len(), shape.1);
                let hint =
                    if found < expected { "; if a cell is empty, write 0 in it" } else { "" };
                let reason =
                    format!("this row has {found} entries, but the first has {expected}{hint}");
                return Err(self.source.malformed(place, reason));
            }
        }
        Ok(Outline::new(shape, Layout::ByRows))
    }

    /// Holds a ring that the text names at `place` against the one that is being read.
    pub fn check_ring(&mut self, name: &str, place: &str) -> Result<()> {
        if self.checked_ring == name {
            return Ok(());
        }
        name.clone_into(&mut self.checked_ring);
        let (shown, ours) = (Error::excerpt(name), Error::excerpt(&self.ring));
        let assumed = format!("the ring {shown} was taken to be {ours}");
        let (Some(named), Some(own)) = (RingName::parse(name), RingName::parse(&self.ring)) else {
            self.note(place, assumed);
            return Ok(());
        };
        let lacks_variable = named.variable.is_some() && own.variable.is_none();
        match named.constants {
            // Integers have an image in every ring.
            Constants::Integers if named.variable.is_none() => {}
            Constants::Integers => self.note(place, assumed),
            _ if own.constants.include(&named.constants) && !lacks_variable => {
                if named.has_other_minimal_polynomial(&own) {
                    self.note(place, assumed);
                }
            }
            Constants::Rationals => self.note_with(place, assumed, Some(("ring", name))),
            _ => {
                let reason = format!(
                    "the text names the ring {shown}, but is being read over {ours}; set the ring \
                     to '{shown}'"
                );
                return Err(Error::Malformed { reason });
            }
        }
        Ok(())
    }
}

pub(super) fn empty_cell() -> Error {
    let reason = "an empty cell may be a zero, a missing value or a doubled separator; if it is a \
                  zero, write 0";
    Error::Ambiguous { reason: reason.into() }
}
