//! What may stand before a matrix in brackets: titles, a prompt and an assignment.

use super::constructors::dialect;
use super::syntax::{OPENERS, not_understood};
use crate::error::{Error, Result};
use crate::io::source::{Source, may_matter};
use crate::io::wrappers::last_name;

pub(super) struct Preamble<'a> {
    /// The text from the matrix on.
    pub rest: &'a str,
    /// The first title that may say something about the matrix.
    pub doubtful: Option<&'a str>,
    /// The words before the first bracket of numbers in a title, which may be a row.
    pub before_row: Option<&'a str>,
}

impl<'a> Preamble<'a> {
    pub fn read(source: Source<'a>) -> Result<Self> {
        let (mut doubtful, mut before_row) = (None, None);
        for line in source.lines().map(|line| without_prompt(line.trim_ascii())) {
            // The command writes the labels of a matrix for PARI/GP in a line of their own.
            if line.starts_with("names = [\"") && line.ends_with("\"];") {
                continue;
            }
            let opener = line.find(OPENERS);
            let lead = opener.map_or(line, |at| without_function(line, at));
            let is_title = lead.is_empty()
                || lead.starts_with(|c: char| c.is_alphabetic() || "%>?=:/".contains(c));
            if !is_title {
                let place = &line[opener.unwrap_or(0)..];
                let reason = format!(
                    "'{}' is outside the brackets, which must enclose all rows or none",
                    Error::excerpt(lead.trim())
                );
                return Err(source.malformed(place, reason));
            }
            if opener.is_some() && is_assignment(lead) {
                let doubtful = doubtful.or(Some(lead).filter(|lead| may_matter(lead)));
                return Ok(Self { rest: source.from(&line[lead.len()..]), doubtful, before_row });
            }
            if line.ends_with(['*', '+', '/', '^', '@', '\\']) || line.ends_with(" -") {
                return Err(not_understood(source, line));
            }
            doubtful = doubtful.or_else(|| may_matter(line).then_some(line));
            let starts_row = |&at: &usize| {
                let inside = line[at..].trim_start_matches(OPENERS).trim_start();
                line[at..].starts_with(['[', '{'])
                    || inside.split([',', ' ', ')']).take(2).all(may_matter)
            };
            before_row = before_row.or(opener.filter(starts_row).map(|at| &line[..at]));
        }
        Err(before_row.map_or_else(
            || source.malformed(source.end(), "expected a matrix in brackets"),
            |lead| not_understood(source, lead),
        ))
    }
}

/// Whether `lead` is nothing, or ends as a prompt, a caption or an assignment does.
pub(super) fn is_assignment(lead: &str) -> bool {
    let lead = lead.trim_ascii_end();
    lead.is_empty() || lead.ends_with(['=', ':', '>', '?']) || lead.ends_with("<-")
}

/// The line without a prompt that has brackets: `Out[3]`, `In [3]` or Maxima's `(%o3)`.
fn without_prompt(line: &str) -> &str {
    let after = |start: &str| {
        let number = line.strip_prefix(start)?;
        number.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix([']', ')'])
    };
    ["Out[", "In[", "In [", "(%o", "(%i"].into_iter().find_map(after).map_or(line, str::trim_ascii)
}

/// The line up to its bracket `at`, or up to the function that this belongs to.
fn without_function(line: &str, at: usize) -> &str {
    let (before, spaced) = (&line[..at], line[..at].trim_ascii_end());
    // `matrix {{1}}` and `Matrix ([1])` are calls, but `Matrix (2 by 3)` is a title.
    let is_spaced_call = dialect(last_name(spaced)).is_some()
        && (line[at..].starts_with('{') || line[at + 1..].starts_with(OPENERS));
    let before = if is_spaced_call { spaced } else { before };
    &before[..before.len() - last_name(before).len()]
}
