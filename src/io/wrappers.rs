//! What programs print around an entry, such as `np.int64(3)`, `Mod(3, 7)` and `\frac{1}{2}`.

use std::borrow::Cow;

use super::number;
use crate::error::{Error, Limit, Result};
use crate::runtime::control::check_limit;

#[derive(Clone, Copy)]
enum Wrapper {
    /// The one argument is the entry.
    Number,
    /// Likewise, but the function would round an argument that is no integer.
    Integer,
    /// A numerator, and perhaps a denominator.
    Fraction,
    /// A residue and its modulus.
    Residue,
}

/// The names are without a module such as `np.`, and without a number of bits such as `64`.
const WRAPPERS: [(&str, Wrapper); 17] = [
    ("int", Wrapper::Integer),
    ("uint", Wrapper::Integer),
    ("float", Wrapper::Number),
    ("longlong", Wrapper::Integer),
    ("Integer", Wrapper::Integer),
    ("BigInt", Wrapper::Integer),
    ("big", Wrapper::Number),
    ("Decimal", Wrapper::Number),
    ("mpz", Wrapper::Integer),
    ("fmpz", Wrapper::Integer),
    ("Fraction", Wrapper::Fraction),
    ("Rational", Wrapper::Fraction),
    ("mpq", Wrapper::Fraction),
    ("fmpq", Wrapper::Fraction),
    ("Mod", Wrapper::Residue),
    ("mod", Wrapper::Residue),
    ("nmod", Wrapper::Residue),
];

/// LaTeX's spellings within an entry. Braces become round brackets.
const LATEX: [(&str, &str); 10] = [
    ("\\cdot", "*"),
    ("\\times", "*"),
    ("\\left", ""),
    ("\\right", ""),
    ("\\,", " "),
    ("\\dfrac", "\\frac"),
    ("\\tfrac", "\\frac"),
    ("}{", ","),
    ("\\frac{", " Fraction("),
    ("{", "("),
];

pub(super) fn is_part_of_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

/// The name that `text` ends in.
pub(super) fn last_name(text: &str) -> &str {
    &text[text.trim_end_matches(is_part_of_name).len()..]
}

fn wrapper(name: &str) -> Option<Wrapper> {
    let is_name = name.starts_with(char::is_alphabetic);
    let name = name.rsplit('.').next()?.trim_end_matches(|c: char| c.is_ascii_digit());
    WRAPPERS.iter().find(|known| is_name && known.0 == name).map(|known| known.1)
}

pub(super) fn is_wrapper(name: &str) -> bool {
    wrapper(name).is_some()
}

/// The length of `text`, which starts with a round bracket, up to and with its partner.
pub(super) fn bracket_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let closes = |byte| {
        depth = depth + usize::from(byte == b'(') - usize::from(byte == b')');
        depth == 0
    };
    text.bytes().position(closes).map(|at| at + 1)
}

/// The expression that `cell` stands for. Each ring that it names goes to `check_ring`.
pub(super) fn unwrap<'a>(
    cell: &'a str,
    check_ring: &mut dyn FnMut(&str) -> Result<()>,
) -> Result<Cow<'a, str>> {
    if cell.contains('\\') || (cell.contains('{') && cell.contains("^{")) {
        let text = LATEX.iter().fold(cell.to_owned(), |text, (from, to)| text.replace(from, to));
        return Ok(unwrap_within(text.replace('}', ")").trim(), 0, check_ring)?.into());
    }
    Ok(if cell.contains('(') { unwrap_within(cell, 0, check_ring)?.into() } else { cell.into() })
}

fn unwrap_within(
    text: &str,
    depth: u64,
    check_ring: &mut dyn FnMut(&str) -> Result<()>,
) -> Result<String> {
    check_limit(Limit::Nesting, depth)?;
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(open) = rest.find('(') {
        let name = last_name(&rest[..open]);
        let Some(wrapper) = wrapper(name) else {
            plain.push_str(&rest[..=open]);
            rest = &rest[open + 1..];
            continue;
        };
        let refusal = |reason| Error::invalid_element(text, format!("{name} {reason}"));
        let end = open + bracket_length(&rest[open..]).ok_or_else(|| refusal("is not closed"))?;
        let inside = unwrap_within(&rest[open + 1..end - 1], depth + 1, check_ring)?;
        let arguments = inside.split(',').map(|argument| argument.trim_matches([' ', '\'', '"']));
        let value = match (wrapper, &Vec::from_iter(arguments)[..]) {
            (Wrapper::Integer, [value]) if number::integer(value).is_none() => {
                return Err(refusal("is not evaluated"));
            }
            (Wrapper::Number | Wrapper::Integer | Wrapper::Fraction, [value]) => {
                (*value).to_owned()
            }
            (Wrapper::Fraction, [above, below]) => format!("{}/{}", operand(above), operand(below)),
            (Wrapper::Residue, [value, modulus]) if modulus.bytes().all(|b| b.is_ascii_digit()) => {
                check_ring(&format!("Z/{modulus}"))?;
                (*value).to_owned()
            }
            _ => return Err(refusal("has arguments that are not understood")),
        };
        plain.push_str(&rest[..open - name.len()]);
        rest = &rest[end..];
        match plain.trim() {
            sign @ ("" | "-") if rest.is_empty() && (sign.is_empty() || is_number(&value)) => {
                return Ok(format!("{sign}{value}"));
            }
            _ => plain.extend(["(", &value, ")"]),
        }
        // In LaTeX, a space may stand for the product of a fraction and a power.
        if rest.trim_start().starts_with(char::is_alphabetic) {
            plain.push('*');
        }
    }
    Ok(plain + rest)
}

fn is_number(text: &str) -> bool {
    text.bytes().all(|b| b.is_ascii_digit() || b"./".contains(&b))
}

fn operand(text: &str) -> String {
    let is_integer = text.strip_prefix('-').unwrap_or(text).bytes().all(|b| b.is_ascii_digit());
    if is_integer { text.to_owned() } else { format!("({text})") }
}
