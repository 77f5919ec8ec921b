//! Matrix Market files.

use super::declared::{check_count, count, fields, for_each_field, position, shape};
use super::reading::{Layout, Outline, Reading};
use super::source::Source;
use crate::error::{Error, Result};
use crate::matrix::check_dense_size;

const BANNER: &str = "%%matrixmarket";

/// The kinds of entry. The format has no word for fractions or polynomials, so the last two are ours.
const FIELDS: [&str; 6] =
    ["integer", "unsigned-integer", "real", "double", "rational", "polynomial"];

/// The first line after the word `%%MatrixMarket`, which some programs write with one `%`.
fn banner(source: Source<'_>) -> Option<&str> {
    let mut head = source.text.lines().map(str::trim_ascii);
    let first_entry = source.lines().next().map_or(source.text.len(), |line| source.offset(line));
    head.by_ref().take_while(|line| source.offset(line) < first_entry).find_map(|line| {
        let (word, rest) = line.split_once([' ', '\t'])?;
        [BANNER, &BANNER[1..]].iter().any(|name| word.eq_ignore_ascii_case(name)).then_some(rest)
    })
}

pub(super) fn has_banner(source: Source<'_>) -> bool {
    banner(source).is_some()
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

/// A Matrix Market file in the course of being read.
struct Market<'a, 'r> {
    reading: &'r mut Reading<'a>,
    positions: Vec<(usize, usize)>,
    symmetry: Symmetry,
    shape: (usize, usize),
}

pub(super) fn read(reading: &mut Reading<'_>) -> Result<Outline> {
    let source = reading.source;
    let expected = "expected '%%MatrixMarket matrix coordinate|array integer|real|pattern \
                    general|symmetric|skew-symmetric'";
    let banner = banner(source).ok_or_else(|| source.malformed(source.text, expected))?;
    let refusal = || source.malformed(banner, expected);
    let lower = banner.to_ascii_lowercase();
    let ["matrix", layout, field, symmetry] = Vec::from_iter(lower.split_whitespace())[..] else {
        return Err(refusal());
    };
    let symmetry = match symmetry {
        "general" => Symmetry::General,
        "symmetric" | "hermitian" => Symmetry::Symmetric,
        "skew-symmetric" => Symmetry::Skew,
        _ => return Err(refusal()),
    };
    let has_values = FIELDS.contains(&field);
    let mut lines = source.lines().filter(|line| !line.trim_ascii_start().starts_with('%'));
    let header = lines.next().unwrap_or(source.end());
    let (rows, cols, listed) = match (layout, &fields(header, false)[..]) {
        _ if !has_values && (layout, field) != ("coordinate", "pattern") => return Err(refusal()),
        ("coordinate", &[rows, cols, listed]) => (rows, cols, Some(count(source, listed)?)),
        ("array", &[rows, cols]) => (rows, cols, None),
        ("coordinate", _) => {
            return Err(source.malformed(header, "expected 'rows columns entries'"));
        }
        ("array", _) => return Err(source.malformed(header, "expected 'rows columns'")),
        _ => return Err(refusal()),
    };
    let shape = shape(source, rows, cols)?;
    if symmetry != Symmetry::General && shape.0 != shape.1 {
        return Err(source.locate(header, Error::NotSquare { rows: shape.0, cols: shape.1 }));
    }
    let mut market = Market { reading, positions: Vec::new(), symmetry, shape };
    match listed {
        Some(declared) => market.read_coordinates(lines, declared, has_values)?,
        None => market.read_array(header, lines)?,
    }
    Ok(Outline::new(shape, Layout::Listed(market.positions)))
}

impl<'a> Market<'a, '_> {
    fn read_coordinates(
        &mut self,
        lines: impl Iterator<Item = &'a str>,
        declared: u64,
        has_values: bool,
    ) -> Result<()> {
        let (source, mut found, mut is_lower) = (self.reading.source, 0, None);
        for line in lines {
            if found == declared {
                return check_count(source, found, declared, Some(line));
            }
            let (indices, value) = match (&fields(line, self.reading.has_letters)[..], has_values) {
                (&[i, j, value], true) => ([i, j], value),
                (&[i, j], false) => ([i, j], "1"),
                (_, true) => return Err(source.malformed(line, "expected 'row column value'")),
                (_, false) => return Err(source.malformed(line, "expected 'row column'")),
            };
            let (i, j) = position(source, indices, self.shape)?;
            let is_mirrored = self.symmetry != Symmetry::General && i != j;
            if is_mirrored && *is_lower.get_or_insert(i > j) != (i > j) {
                let reason = "a symmetric file lists one triangle, but this one has entries in \
                              both; if it lists the whole matrix, declare it 'general'";
                return Err(source.ambiguous(line, reason));
            }
            self.push(i, j, value)?;
            if self.symmetry == Symmetry::Skew && i == j && !self.reading.entries.last_is_zero() {
                return Err(source.malformed(line, "a skew-symmetric matrix has a zero diagonal"));
            }
            found += 1;
        }
        check_count(source, found, declared, None)
    }

    /// Reads column after column; of a symmetric matrix, only the lower triangle.
    fn read_array(&mut self, header: &str, lines: impl Iterator<Item = &'a str>) -> Result<()> {
        let (source, (rows, cols), symmetry) = (self.reading.source, self.shape, self.symmetry);
        let size = check_dense_size(rows, cols).map_err(|cause| source.locate(header, cause))?;
        let (declared, top): (_, fn(usize) -> usize) = match symmetry {
            Symmetry::General => (size, |_| 0),
            Symmetry::Symmetric => ((size - rows) / 2 + rows, |j| j),
            Symmetry::Skew => ((size - rows) / 2, |j| j + 1),
        };
        let mut positions = (0..cols).flat_map(|j| (top(j)..rows).map(move |i| (i, j)));
        for_each_field(source, self.reading.has_letters, lines, declared, |value| {
            positions.next().map_or(Ok(()), |(i, j)| self.push(i, j, value))
        })
    }

    fn push(&mut self, i: usize, j: usize, value: &str) -> Result<()> {
        self.positions.push((i, j));
        self.reading.push(value)?;
        if self.symmetry != Symmetry::General && i != j {
            self.positions.push((j, i));
            self.reading.push(value)?;
            if self.symmetry == Symmetry::Skew {
                self.reading.entries.negate_last()?;
            }
        }
        Ok(())
    }
}
