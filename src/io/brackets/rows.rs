//! From a tree of brackets to rows of cells.

use super::syntax::{Group, Item, not_understood};
use crate::error::{Error, Result};
use crate::io::reading::{Layout, Outline, Reading};
use crate::io::source::Source;
use crate::matrix::check_dense_size;

/// NumPy breaks a printed vector before its line gets longer than this.
const NUMPY_LINE: usize = 75;

/// How the entries of a matrix were bracketed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nesting {
    /// `[1, 2, 3]`
    List,
    /// `[1, 2; 3, 4]`
    Flat,
    /// `[[1, 2], [3, 4]]`
    Nested,
}

/// The cells of a matrix, not yet read.
pub(super) struct Grid<'a> {
    pub rows: Vec<Vec<&'a str>>,
    pub nesting: Nesting,
    pub is_transposed: bool,
    /// The shape of a matrix without entries, where the text gives it.
    pub empty_shape: Option<(usize, usize)>,
}

impl<'a> Grid<'a> {
    pub fn new(rows: Vec<Vec<&'a str>>, nesting: Nesting) -> Self {
        Self { rows, nesting, is_transposed: false, empty_shape: None }
    }

    /// The matrix in one pair of brackets: rows in brackets of their own, or cells that breaks part.
    pub fn of_group(reading: &mut Reading<'a>, group: &Group<'a>) -> Result<Self> {
        let (source, items) = (reading.source, &group.items);
        let is_row =
            |item: &Item<'_>| matches!(item, Item::Group(inner) if entry_of(inner).is_none());
        let has_cells = || items.iter().any(|item| matches!(item, Item::Cell(_)));
        let mut grid = if items.iter().any(is_row) || !has_cells() {
            Self::new(nested_rows(reading, group)?, Nesting::Nested)
        } else {
            let rows = items.split(Item::is_break).filter(|row| !row.is_empty());
            let rows: Vec<_> = rows.map(|row| cells_of(source, row)).collect::<Result<_>>()?;
            refuse_wrapped_vector(source, group, &rows)?;
            let nesting = if rows.len() == 1 { Nesting::List } else { Nesting::Flat };
            Self::new(rows, nesting)
        };
        grid.is_transposed = group.transpose.is_some();
        Ok(grid)
    }

    /// The matrix of several rows, each in its brackets, that nothing encloses.
    pub fn of_rows(source: Source<'a>, groups: &[Group<'a>]) -> Result<Self> {
        // Sage rules off blocks, and SymPy leaves an empty row between rows.
        let is_rule = |group: &&Group<'_>| group.text.bytes().all(|b| b"[-+]".contains(&b));
        let is_gap = |group: &Group<'_>| group.items.is_empty() && group.text.len() > 2;
        let is_raised = |pair: &[Group<'_>]| {
            let (above, below) = (pair[0].text.as_bytes(), pair[1].text.as_bytes());
            let is_power = |corner: (&[u8], &[u8])| {
                matches!(corner, (&[b' ', b'0'..=b'9'], &[b'a'..=b'z' | b'A'..=b'Z', b' ']))
            };
            !pair[0].text.contains(char::is_alphabetic)
                && pair[1].text.ends_with(" ]")
                && above.windows(2).zip(below.windows(2)).any(is_power)
        };
        let mut bands = groups.split(is_gap);
        let is_pretty = groups.iter().any(is_gap) && groups.iter().any(|group| !is_gap(group));
        if let Some(band) =
            bands.find(|band| is_pretty && band.len() > 1 || band.len() == 2 && is_raised(band))
        {
            let reason =
                "exponents or fractions seem to take several lines; print each entry in one";
            return Err(source.malformed(band[0].text, reason));
        }
        let is_row = |group: &&Group<'_>| {
            group.items.is_empty() && !is_pretty || !(is_gap(group) || is_rule(group))
        };
        let rows = groups.iter().filter(is_row).map(|group| row_of(source, group));
        Ok(Self::new(rows.collect::<Result<_>>()?, Nesting::Nested))
    }

    /// Gives the cells a declared shape, of which one number may be left to follow from the other.
    pub fn reshape(
        &mut self,
        source: Source<'_>,
        place: &str,
        shape: [Option<usize>; 2],
    ) -> Result<()> {
        let count: usize = self.rows.iter().map(Vec::len).sum();
        let (height, width) = match shape {
            [None, None] => return Ok(()),
            [Some(height), Some(width)] => (height, width),
            [Some(height), None] => (height, count / height.max(1)),
            [None, Some(width)] => (count / width.max(1), width),
        };
        let is_shaped =
            self.nesting == Nesting::List || self.rows.iter().all(|row| row.len() == width);
        if height.checked_mul(width) != Some(count) || !is_shaped || self.is_transposed {
            return Err(source.malformed(place, "the entries do not fill the declared shape"));
        }
        if count == 0 {
            check_dense_size(height, width).map_err(|cause| source.locate(place, cause))?;
            self.empty_shape = Some((height, width));
        } else if self.nesting == Nesting::List {
            self.rows = self.rows[0].chunks(width).map(<[&str]>::to_vec).collect();
        }
        self.nesting = Nesting::Flat;
        Ok(())
    }

    pub fn read(self, reading: &mut Reading<'_>) -> Result<Outline> {
        let outline = match self.empty_shape {
            Some(shape) => Outline::new(shape, Layout::ByRows),
            None => reading.push_rows(self.rows)?,
        };
        Ok(if self.is_transposed { outline.transpose() } else { outline })
    }
}

/// The entry that `group` is, as `(-1)` is.
fn entry_of<'a>(group: &Group<'a>) -> Option<&'a str> {
    let is_bare = group.name.is_empty() && !group.has_commas && group.transpose.is_none();
    match group.items[..] {
        [Item::Cell(cell)] if is_bare && group.text.starts_with('(') => Some(cell),
        _ => None,
    }
}

fn nested_rows<'a>(reading: &mut Reading<'a>, outer: &Group<'a>) -> Result<Vec<Vec<&'a str>>> {
    let (source, mut groups) = (reading.source, Vec::new());
    for item in &outer.items {
        match item {
            Item::Group(group) => groups.push(&**group),
            Item::Cell(cell) => {
                let reason = format!("expected a row in brackets, not '{}'", Error::excerpt(cell));
                return Err(source.malformed(cell, reason));
            }
            Item::Semicolon | Item::LineEnd => {}
        }
    }
    let lines = Vec::from_iter(outer.items.split(Item::is_break).filter(|line| !line.is_empty()));
    let has_semicolon = outer.items.iter().any(|item| matches!(item, Item::Semicolon));
    let is_side_by_side = lines.iter().any(|line| line.len() > 1);
    if is_side_by_side && lines.len() > 1 && has_semicolon {
        let reason = "these are blocks side by side, which are not joined; write out the rows";
        return Err(source.malformed(outer.text, reason));
    }
    let rows: Vec<_> = groups.iter().map(|group| row_of(source, group)).collect::<Result<_>>()?;
    if is_side_by_side
        && rows[0].len() > 1
        && (outer.has_commas != groups[0].has_commas || lines.len() > 1)
    {
        let reason = "each inner bracket was read as a row, but MATLAB and Julia would join them side by side";
        reading.note(outer.text, reason);
    }
    Ok(rows)
}

fn row_of<'a>(source: Source<'_>, group: &Group<'a>) -> Result<Vec<&'a str>> {
    if let Some(operator) = Some(group.name).filter(|name| !name.is_empty()).or(group.transpose) {
        return Err(not_understood(source, operator));
    } else if group.items.iter().any(|item| matches!(item, Item::Semicolon)) {
        return Err(source.malformed(group.text, "expected one row in these brackets"));
    }
    cells_of(source, &group.items)
}

fn cells_of<'a>(source: Source<'_>, items: &[Item<'a>]) -> Result<Vec<&'a str>> {
    let mut cells = Vec::with_capacity(items.len());
    for item in items {
        match item {
            Item::Cell(cell) => cells.push(*cell),
            Item::Group(group) if !group.name.is_empty() => {
                return Err(not_understood(source, group.name));
            }
            Item::Group(group) => {
                cells.push(entry_of(group).ok_or_else(|| {
                    source.malformed(group.text, "expected an entry, not a bracket")
                })?)
            }
            Item::Semicolon | Item::LineEnd => {}
        }
    }
    Ok(cells)
}

/// Refuses rows that NumPy would print for one long vector: full lines, and one space before each.
fn refuse_wrapped_vector(source: Source<'_>, group: &Group<'_>, rows: &[Vec<&str>]) -> Result<()> {
    let [first, _, ..] = rows else { return Ok(()) };
    let line = source.line_around(group.text);
    let is_full =
        line.len() <= NUMPY_LINE && line.len() + line.len() / first.len() >= NUMPY_LINE - 1;
    if is_full
        && line.starts_with('[')
        && !group.text.contains([',', ';'])
        && group.text.lines().skip(1).all(|line| line.starts_with(' '))
    {
        let reason = "this may be one vector that NumPy broke into lines; if so, join the lines, \
                      and if they are rows, end each with ';'";
        return Err(source.ambiguous(group.text, reason));
    }
    Ok(())
}
