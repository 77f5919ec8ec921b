//! Splitting a line into cells.

pub(super) const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];
const OPERATORS: [char; 4] = ['+', '-', '*', '^'];

/// The mark between the cells of a line, unless that is white space.
pub(super) fn separator(line: &str, polynomials: bool) -> Option<u8> {
    let line = line.trim_end_matches(SEPARATORS);
    let separates = |&mark: &u8| {
        has(line, mark)
            && (mark != b'\t' || !line.contains(",\t") && tabs_separate(line, polynomials))
    };
    [b';', b'\t', b','].into_iter().find(separates)
}

fn has(line: &str, mark: u8) -> bool {
    line.as_bytes().contains(&mark) && pieces(line, mark).nth(1).is_some()
}

/// The cells of a line, without quotes and without empty cells at the end. `usual` is the
/// separator of other lines, which prevails over any that a label holds.
pub(super) fn split(line: &str, usual: Option<u8>, polynomials: bool) -> Vec<&str> {
    let line = line.trim_end_matches(SEPARATORS);
    let usual = usual.filter(|&mark| mark != b'\t' && has(line, mark));
    let mut cells = match usual.or_else(|| separator(line, polynomials)) {
        Some(mark) => pieces(line, mark).map(unquoted).collect(),
        None if line.contains('"') || line.contains('\'') => {
            pieces(line, b' ').filter(|piece| !piece.is_empty()).map(unquoted).collect()
        }
        None => words(line, polynomials),
    };
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// Whether tabs alone part the cells, so that a label may hold spaces and a cell may be empty.
fn tabs_separate(line: &str, polynomials: bool) -> bool {
    let holds_numbers = |cell: &str| {
        cell.contains(' ') && !cell.starts_with(|c: char| c.is_alphabetic() || c == '"')
    };
    line.trim_ascii().contains('\t')
        && (polynomials || !pieces(line, b'\t').map(str::trim_ascii).any(holds_numbers))
}

/// The parts of `line` between the marks that stand outside double quotes.
fn pieces(line: &str, mark: u8) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    line.split(move |c| {
        quoted ^= c == '"';
        !quoted && c == char::from(mark)
    })
}

pub(super) fn unquoted(cell: &str) -> &str {
    let cell = cell.trim_ascii();
    let inside = |quote| cell.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).map_or(cell, str::trim_ascii)
}

/// The parts of `text` between spaces. As in MATLAB, `x - 1` is one polynomial and `x -1` is two.
pub(super) fn words(text: &str, polynomials: bool) -> Vec<&str> {
    if !polynomials {
        return text.split_ascii_whitespace().collect();
    }
    let start_of = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    let mut cells: Vec<&str> = Vec::new();
    for word in text.split_ascii_whitespace() {
        let continues = word.starts_with(['*', '^']) || word == "+" || word == "-";
        match cells.last_mut() {
            Some(last) if continues || last.ends_with(OPERATORS) => {
                *last = &text[start_of(last)..start_of(word) + word.len()];
            }
            _ => cells.push(word),
        }
    }
    cells
}
