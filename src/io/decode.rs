//! From the bytes of a file to text with one kind of line end, space, quote and minus sign.

use std::borrow::Cow;

/// The end-of-file mark of old Windows tools.
const CONTROL_Z: char = '\u{1a}';

/// Decodes UTF-8, UTF-16 or UTF-32. Other bytes become U+FFFD, which labels and comments may hold
/// and numbers may not, so the code page never matters.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // A text starts with a byte-order mark or, nearly always, with an ASCII character.
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let units = bytes.chunks(4).map(|four| four.try_into().map_or(0xfffd, unit));
    units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Replaces typographic characters by plain ones. What is visible keeps its line and column.
pub(super) fn normalise(text: &str) -> Cow<'_, str> {
    let text = text.trim_end_matches(CONTROL_Z);
    if text.is_ascii() && !text.contains('\r') {
        return Cow::Borrowed(text);
    }
    let plain = |(at, c): (usize, char)| match c {
        '\r' if text[at..].starts_with("\r\n") => None,
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => None,
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        _ if c.is_ascii() => Some(c),
        '−' | '\u{2010}'..='\u{2013}' => Some('-'),
        // The full-width forms of ASCII.
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
        // The sides of the tall brackets that SymPy prints.
        '⎡' | '⎢' | '⎣' => Some('['),
        '⎤' | '⎥' | '⎦' => Some(']'),
        '⋅' => Some('*'),
        '“' | '”' => Some('"'),
        '‘' | '’' => Some('\''),
        _ if c.is_whitespace() && !groups_digits(&text[..at], &text[at + c.len_utf8()..]) => {
            Some(' ')
        }
        _ => Some(c),
    };
    text.char_indices().filter_map(plain).collect()
}

/// Whether a special space between these texts may mark thousands, and so must not split a number.
fn groups_digits(before: &str, after: &str) -> bool {
    before.ends_with(|c: char| c.is_ascii_digit())
        && after.bytes().take_while(u8::is_ascii_digit).count() == 3
}
