//! Splitting a line into cells.

pub(super) const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];
const OPERATORS: [char; 5] = ['+', '-', '*', '^', '/'];

/// A line of fewer bytes is first tried as plain integers between spaces.
const SHORT_LINE: usize = 64;

/// The mark between the cells of a line, unless that is white space.
pub(super) fn separator(line: &str, polynomials: bool) -> Option<u8> {
    let line = line.trim_end_matches(SEPARATORS);
    if is_printed_by_r(line) {
        return None;
    }
    let separates = |&mark: &u8| {
        has(line, mark)
            && (mark != b'\t' || !line.contains(",\t") && tabs_separate(line, polynomials))
    };
    [b';', b'\t', b','].into_iter().find(separates)
}

/// Whether the line starts with one of R's labels, `[1,]` for a row and `[,1]` for a column.
pub(super) fn is_printed_by_r(line: &str) -> bool {
    let label = line.trim_ascii_start().strip_prefix('[').and_then(|open| open.split_once(']'));
    let number = label.and_then(|(label, _)| label.strip_prefix(',').or(label.strip_suffix(',')));
    number.is_some_and(|number| number.parse::<usize>().is_ok())
}

fn has(line: &str, mark: u8) -> bool {
    line.as_bytes().contains(&mark) && pieces(line, mark).nth(1).is_some()
}

/// The cells of a line, without quotes and without empty cells at the end. `usual` is the
/// separator of other lines, which prevails over any that a label holds.
pub(super) fn split(line: &str, usual: Option<u8>, polynomials: bool) -> Vec<&str> {
    // Sparse formats have millions of short lines, on which the searches below cost the most.
    if !polynomials
        && line.len() < SHORT_LINE
        && line.bytes().all(|b| matches!(b, b'0'..=b'9' | b'-' | b' '))
    {
        return line.split_ascii_whitespace().collect();
    }
    let line = line.trim_end_matches(SEPARATORS);
    if let Some(inside) = line.trim_ascii().strip_prefix('|').and_then(|l| l.strip_suffix('|')) {
        return between_bars(inside, polynomials);
    }
    let usual = usual.filter(|&mark| mark != b'\t' && has(line, mark));
    let mut cells = match usual.or_else(|| separator(line, polynomials)) {
        Some(mark) if line.contains('"') => pieces(line, mark).map(unquoted).collect(),
        Some(mark) => bare_pieces(line, mark),
        None if line.contains('"') || line.contains('\'') => {
            pieces(line, b' ').filter(|piece| !piece.is_empty()).map(unquoted).collect()
        }
        None => words(line, polynomials),
    };
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// The cells of a line without double quotes. Most files are read here, so it looks at bytes.
fn bare_pieces(line: &str, mark: u8) -> Vec<&str> {
    let marks = line.bytes().filter(|&byte| byte == mark).count();
    let (mut cells, mut start) = (Vec::with_capacity(marks + 1), 0);
    for piece in line.as_bytes().split(|&byte| byte == mark) {
        cells.push(unquoted(&line[start..start + piece.len()]));
        start += piece.len() + 1;
    }
    cells
}

/// The cells of a row of Markdown or of Macaulay2. Markdown's rule under the header has none.
fn between_bars(inside: &str, polynomials: bool) -> Vec<&str> {
    if inside.contains("--") && inside.bytes().all(|b| b"-:|+ ".contains(&b)) {
        Vec::new()
    } else if inside.contains('|') {
        bare_pieces(inside, b'|')
    } else {
        words(inside, polynomials)
    }
}

/// Whether tabs alone part the cells, so that a label may hold spaces and a cell may be empty.
fn tabs_separate(line: &str, polynomials: bool) -> bool {
    let holds_numbers = |cell: &str| {
        cell.contains(' ') && cell.starts_with(|c: char| c.is_ascii_digit() || "+-.'".contains(c))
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

#[inline]
pub(super) fn unquoted(cell: &str) -> &str {
    let cell = cell.trim_ascii();
    match cell.as_bytes() {
        [b'"', .., b'"'] | [b'\'', .., b'\''] => cell[1..cell.len() - 1].trim_ascii(),
        _ => cell,
    }
}

/// The parts of `text` between spaces. As in MATLAB, `x - 1` is one polynomial and `x -1` is two,
/// and a space within round brackets parts nothing.
pub(super) fn words(text: &str, polynomials: bool) -> Vec<&str> {
    if !polynomials {
        return text.split_ascii_whitespace().collect();
    }
    let start_of = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    let (mut cells, mut depth, has_brackets) = (Vec::<&str>::new(), 0, text.contains('('));
    for word in text.split_ascii_whitespace() {
        let continues =
            word.starts_with(['*', '^', '/']) || word == "+" || word == "-" || depth > 0;
        if has_brackets {
            depth = (depth + word.matches('(').count()).saturating_sub(word.matches(')').count());
        }
        match cells.last_mut() {
            Some(last) if continues || last.ends_with(OPERATORS) => {
                *last = &text[start_of(last)..start_of(word) + word.len()];
            }
            _ => cells.push(word),
        }
    }
    cells
}
