//! Rows and columns that are read as entries, but look like something else.

use super::columns::Body;
use super::doubt::Doubt;
use super::kinds::counts_from;
use crate::error::Error;

/// The usual names of a column that identifies the rows.
const INDEX_NAMES: [&str; 15] = [
    "#", "id", "idx", "index", "key", "label", "name", "no", "no.", "nr", "nr.", "number", "row",
    "level_0", "year",
];

/// The usual labels of a row or column that adds up the others.
const TOTALS: [&str; 8] =
    ["gesamtergebnis", "total", "totals", "grand total", "sum", "summe", "gesamt", "all"];

const YEARS: std::ops::Range<u64> = 1900..2100;

fn is_among(names: &[&str], cell: &str) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(cell.trim_end_matches(':')))
}

/// Whether `cells` are three or more positive numbers that rise, and do not simply count.
fn rises_in_steps(cells: &[&str]) -> bool {
    let numbers = cells.iter().map(|cell| cell.parse::<f64>().unwrap_or(f64::NAN));
    cells.len() > 2
        && [0.0].into_iter().chain(numbers).is_sorted_by(|a, b| a < b)
        && counts_from(cells.iter().copied()).is_none()
}

/// A table of which the `leading` columns hold no entries.
pub(super) struct Suspect<'a, 'r> {
    pub body: &'r Body<'a, 'r>,
    pub leading: usize,
    pub is_delimited: bool,
    /// Whether the rows start in the first line and column, where the setting for labels applies.
    pub is_flush: bool,
}

impl<'a> Suspect<'a, '_> {
    pub fn doubts(&self) -> impl Iterator<Item = Doubt<'a>> {
        [
            self.first_row(),
            self.first_column(),
            self.total(),
            self.triplets(),
            self.sizes(),
            self.decimal_commas(),
        ]
        .into_iter()
        .flatten()
    }

    /// The header, if it names each column.
    fn header(&self) -> Option<&[&'a str]> {
        self.body.header.filter(|header| header.len() >= self.body.rows[0].len())
    }

    fn first_row(&self) -> Option<Doubt<'a>> {
        let (rows, has_labels) = (self.body.rows, self.leading > self.body.indent());
        let names = rows[0].get(self.leading..).filter(|names| names.len() > 1)?;
        let has_corner = has_labels && is_among(&INDEX_NAMES, rows[0][self.leading - 1]);
        let second = self.body.judge.reading.source.lines().nth(1).unwrap_or("");
        let is_above_rule = second.starts_with('|') && second.contains("--");
        // A word and rising numbers, as in `color,10,20,50`, may be a header of sizes or doses.
        let is_scale = has_labels
            && self.is_delimited
            && rows[0][self.leading - 1].chars().filter(|c| c.is_alphabetic()).count() > 2
            && rises_in_steps(names);
        let is_suspect = has_corner
            || is_scale
            || is_above_rule
            || match counts_from(names.iter().copied())? {
                0 => self.is_delimited,
                first => YEARS.contains(&first),
            };
        let reason = "the first row was read as entries, but may label the columns";
        let labels = if has_labels { "both" } else { "columns" };
        (is_suspect && rows.len() > 1 && self.header().is_none())
            .then(|| Doubt::new(names[0], reason).or_labels(self.is_flush, labels))
    }

    fn first_column(&self) -> Option<Doubt<'a>> {
        let (rows, j) = (self.body.rows, self.leading);
        let [first, _, ..] = rows[0].get(j..)? else { return None };
        let start = counts_from(self.body.column(j)).filter(|_| rows.len() > 1);
        let is_counted = start.is_some_and(|start| start <= 1 || YEARS.contains(&start));
        let is_suspect = match self.header() {
            Some(header) if is_among(&INDEX_NAMES, header[j]) => true,
            _ if j > self.body.indent() => false,
            // Two rows may count by chance, above all under names of one kind, such as `a,b,c`.
            Some(header) => {
                is_counted && (rows.len() > 2 || header[j].len() != header[j + 1].len())
            }
            None => {
                (self.is_delimited && start == Some(0) && rows.len() > 2) || self.is_set_apart(j)
            }
        };
        let reason = "the first column was read as entries, but may label the rows";
        let (applies, labels) = match self.body.header {
            Some(_) => (j == 0, "both"),
            None => (j == 0 && self.is_flush, "rows"),
        };
        is_suspect.then(|| Doubt::new(first, reason).or_labels(applies, labels))
    }

    /// Whether column `j` alone is quoted, as R writes row names, or is numbered like a list: `1.`.
    fn is_set_apart(&self, j: usize) -> bool {
        let source = self.body.judge.reading.source;
        let is_marked =
            |cell: &str| cell.ends_with('.') || source.from(cell)[cell.len()..].starts_with('"');
        self.body.rows.iter().all(|row| {
            matches!(row.get(j..), Some([first, rest @ ..]) if is_marked(first) && !rest.iter().any(|cell| is_marked(cell)))
        })
    }

    /// Two columns of which the second has a leading zero, as decimals after a comma do.
    fn decimal_commas(&self) -> Option<Doubt<'a>> {
        let is_padded =
            |cell: &&str| cell.len() > 1 && cell.starts_with('0') && cell.parse::<u64>().is_ok();
        let is_pair = self.is_delimited && self.body.rows[0].len() == 2 && self.header().is_none();
        let cell = is_pair.then(|| self.body.column(1).find(is_padded))??;
        Some(Doubt::new(cell, "the commas parted entries; if they mark decimals, write points"))
    }

    fn total(&self) -> Option<Doubt<'a>> {
        let last = self.body.rows.last().filter(|_| self.body.rows.len() > 1)?;
        let labels = last.iter().take(self.leading).chain(self.header().and_then(<[_]>::last));
        let label = labels.copied().find(|label| is_among(&TOTALS, label))?;
        let shown = Error::excerpt(label);
        Some(Doubt::new(
            label,
            format!("'{shown}' was read as entries; if it is a total, remove it"),
        ))
    }

    /// One line as FLINT prints it: the shape, two spaces and all entries.
    fn sizes(&self) -> Option<Doubt<'a>> {
        let [row] = self.body.rows else { return None };
        let [rows, cols, _, ..] = row[..] else { return None };
        let count = rows.parse::<usize>().ok()?.checked_mul(cols.parse().ok()?)?;
        let is_set_off =
            self.body.judge.reading.source.from(rows).starts_with(&format!("{rows} {cols}  "));
        let reason =
            "the line was read as one row; if it starts with the shape, end the line there";
        (is_set_off && count == row.len() - 2).then(|| Doubt::new(rows, reason))
    }

    /// Matrix Market without its banner: the shape and a count, then that many entries by position.
    fn triplets(&self) -> Option<Doubt<'a>> {
        let numbers = |row: &[&str]| match *row {
            [i, j, value] => {
                Some((i.parse::<usize>().ok()?, j.parse::<usize>().ok()?, value.parse().ok()))
            }
            _ => None,
        };
        let (header, listed) = self.body.rows.split_first()?;
        let (rows, cols, count) = numbers(header)?;
        let is_inside = |(i, j, _)| (1..=rows).contains(&i) && (1..=cols).contains(&j);
        let reason = "the lines were read as rows; if they list entries by position, add the banner \
                      of Matrix Market";
        (count == Some(listed.len())
            && listed.len() > 2
            && listed.iter().all(|row| numbers(row).is_some_and(is_inside)))
        .then(|| Doubt::new(header[0], reason))
    }
}
