//! The columns that hold labels, told apart without ever dropping a mistyped entry.

use super::doubt::Doubt;
use super::headings::{is_aligned, is_corner, may_be_symbols};
use super::kinds::{Judge, Kind, blank_start, counts_from, is_lone_letter};
use crate::error::{Error, Result};
use crate::io::cells::SEPARATORS;
use crate::io::reading::empty_cell;
use crate::io::source::may_matter;

/// A table below its headings. It has at least one row.
pub(super) struct Body<'a, 'r> {
    pub judge: &'r Judge<'a, 'r>,
    pub header: Option<&'r [&'a str]>,
    pub rows: &'r [Vec<&'a str>],
}

impl<'a> Body<'a, '_> {
    /// The leading columns that are empty.
    pub fn indent(&self) -> usize {
        self.rows.iter().map(|row| blank_start(row)).min().unwrap_or(0)
    }

    pub fn column(&self, j: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |row| row.get(j).copied().unwrap_or(""))
    }

    fn last(&self) -> &[&'a str] {
        &self.rows[self.rows.len() - 1]
    }

    fn is_text(&self, j: usize) -> bool {
        self.column(j).all(|cell| !self.judge.is_entry(cell))
            && self.column(j).any(|cell| self.judge.kind(cell) == Kind::Word)
    }

    /// Whether a column may hold polynomials as Singular prints them, with `x2` for x².
    fn has_powers(&self, j: usize) -> bool {
        let is_power = |cell: &str| {
            cell.strip_prefix(['x', 'y', 'z', 's', 't']).is_some_and(|n| n.parse::<u32>().is_ok())
        };
        self.judge.reading.has_letters && self.column(j).any(is_power)
    }

    /// The leading columns that are empty or hold labels.
    pub fn leading(&self, doubts: &mut Vec<Doubt<'a>>) -> Result<usize> {
        let (source, indent, last) = (self.judge.reading.source, self.indent(), self.last());
        let Some(&first) = self.rows[0].get(indent) else { return Ok(indent) };
        let is_text = last.len() > indent + 1 && self.is_text(indent);
        if first.is_empty() && is_text {
            doubts.push(Doubt::new(
                first,
                "the row without a label was read as entries; if it is a header, remove it",
            ));
        } else if first.is_empty() && self.header.is_none() && indent == 0 {
            let reason = "the corner is empty; if numbers label the rows and columns, set labels \
                          to 'both', and if it is a zero, write 0";
            return Err(source.ambiguous(first, reason));
        }
        if is_text && self.rows.len() == 1 && self.header.is_none() && !first.ends_with(':') {
            // A piece of code is no label, and may end in the first entry.
            if source.line_around(first).contains(['=', '[']) {
                return Err(source
                    .malformed(first, "this is neither a row nor a known way to write a matrix"));
            }
            let shown = Error::excerpt(first);
            let reason = format!(
                "'{shown}' is no entry; if it is a label, set labels to 'rows', and if not, correct \
                 it or the ring"
            );
            return Err(source.ambiguous(first, reason));
        }
        if is_text
            && (self.has_powers(indent)
                || may_be_symbols(self.judge, &Vec::from_iter(self.column(indent))))
        {
            doubts.push(passed_over(first));
        }
        let Some(header) = self.header else { return Ok(indent + usize::from(is_text)) };
        self.refuse_blank_column(header)?;
        if header.len() == last.len() && blank_start(header) < indent {
            let reason =
                format!("the empty column '{}' was passed over", Error::excerpt(header[0]));
            doubts.push(Doubt::new(header[0], reason));
        }
        if header.len() == last.len() && blank_start(header) >= indent {
            let corner = header.iter().take_while(|cell| is_corner(cell)).count();
            if corner > indent + 1 && !self.is_text(corner - 1) {
                doubts.push(passed_over(self.rows[0].get(corner - 1).unwrap_or(&first)));
            }
            if corner > indent && corner < last.len() {
                return Ok(corner);
            }
        }
        if is_text || is_aligned(source, header, last) {
            return Ok(indent + 1);
        }
        let line = source.line_around(header[0]).trim_end();
        let is_one_short = header.len() > 1 && header.len() + 1 == last.len();
        if is_one_short && !line.ends_with(['=', ':']) && !self.is_text(header.len()) {
            if self.rows.len() > 1 && matches!(counts_from(self.column(indent)), Some(0 | 1)) {
                let reason = "the first column may number the rows, as the line above it is one \
                              cell short; set labels to 'both' if it does, and to 'columns' if not";
                return Err(source.ambiguous(first, reason));
            }
            let reason = "the first column was read as entries, but may label the rows, as the \
                          line above it is one cell short";
            // Otherwise the line is a title that has this many words by chance.
            let numbers = Vec::from_iter(self.column(indent).map(|cell| cell.parse::<u64>().ok()));
            let ascends = numbers[0].is_some() && numbers.is_sorted_by(|a, b| a < b);
            if ascends || line.starts_with([' ', '"']) || line.contains([',', ';', '\t']) {
                doubts.push(Doubt::new(first, reason).or_labels(indent == 0, "both"));
            }
        }
        Ok(indent)
    }

    /// The columns of text after the `leading` ones, if they leave a column of entries.
    pub fn others(&self, leading: usize, doubts: &mut Vec<Doubt<'a>>) -> Vec<usize> {
        let lengths = self.rows.iter().map(Vec::len);
        // The longest rows of a very ragged table are an error, and too dear to search.
        let width = lengths
            .clone()
            .max()
            .unwrap_or(0)
            .min(2 * lengths.sum::<usize>() / self.rows.len() + 8);
        let named = self.header.filter(|header| header.len() + 1 >= width).map_or(0, <[_]>::len);
        let (mut found, mut doubt) = (Vec::new(), None);
        for j in (leading..width).filter(|&j| self.is_text(j)) {
            let mut cells = Vec::from_iter(self.column(j).filter(|cell| !cell.is_empty()));
            let is_named = j < named + usize::from(leading > 0) && named > 0;
            let is_symbolic = cells.iter().any(|cell| is_lone_letter(cell));
            if !is_named && (is_symbolic || cells.len() < self.rows.len().max(2)) {
                continue;
            }
            let first = cells[0];
            let is_plain = if is_named {
                cells.iter().all(|cell| {
                    self.judge.kind(cell) == Kind::Word
                        && !cell.contains(['^', '*'])
                        && !may_matter(cell)
                })
            } else {
                cells.sort_unstable();
                let is_name = |cell: &&str| {
                    cell.len() > 2
                        && !cell.contains(|c: char| c.is_ascii_punctuation())
                        && !may_matter(cell)
                };
                cells.iter().all(is_name) && cells.windows(2).all(|pair| pair[0] != pair[1])
            };
            if !is_plain || is_symbolic || self.has_powers(j) || self.rows.len() == 1 {
                doubt = doubt.or(Some(first));
            }
            found.push(j);
        }
        if leading + found.len() >= width {
            return Vec::new();
        }
        doubts.extend(doubt.map(passed_over));
        found
    }

    /// Refuses a column that has a header and only empty cells, which look like trailing separators.
    fn refuse_blank_column(&self, header: &[&str]) -> Result<()> {
        let source = self.judge.reading.source;
        let after = |cell: &str| source.from(cell)[cell.len()..].trim_start_matches('"');
        let rest = self.rows[0].last().map_or("", |cell| after(cell));
        let mark = after(header[0]).chars().next().filter(|&c| c != ' ' && SEPARATORS.contains(&c));
        let is_short = self.rows[0].len() < header.len() && !self.is_text(self.rows[0].len());
        if is_short && mark.is_some_and(|mark| rest.starts_with(mark)) {
            return Err(source.locate(&rest[1..], empty_cell()));
        }
        Ok(())
    }
}

fn passed_over(cell: &str) -> Doubt<'_> {
    Doubt::new(cell, format!("the column of '{}' was read as labels", Error::excerpt(cell)))
}
