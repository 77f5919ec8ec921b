//! The tokens of an expression.

use crate::error::Error;

/// A place in the text of one element.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    /// What is left to read, without leading white space.
    pub rest: &'a str,
    /// Whether white space follows the last token.
    pub after_space: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text.trim(), after_space: false }
    }

    pub fn refusal(&self, reason: impl Into<String>) -> Error {
        Error::invalid_element(self.text, reason)
    }

    pub fn expected(&self, what: &str) -> Error {
        let place = self.peek().map_or("the end".to_owned(), |c| format!("'{c}'"));
        self.refusal(format!("expected {what} at {place}"))
    }

    #[inline]
    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    #[inline]
    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        self.after_space = self.rest.len() < rest.len();
        taken
    }

    #[inline]
    pub fn skip(&mut self, token: &str) -> bool {
        self.rest.starts_with(token) && !self.take(token.len()).is_empty()
    }

    /// Whether a term is negative. Programs print `x + -3`, so a minus may follow a plus.
    #[inline]
    pub fn sign(&mut self) -> bool {
        self.skip("+");
        self.skip("-") || self.skip("−")
    }

    #[inline]
    pub fn power_sign(&mut self) -> bool {
        self.skip("^") || self.skip("**")
    }

    #[inline]
    pub fn digits(&mut self) -> Option<&'a str> {
        let length = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        (length > 0).then(|| self.take(length))
    }

    #[inline]
    pub fn letter(&mut self) -> Option<char> {
        let letter = self.peek().filter(|c| c.is_alphabetic())?;
        self.take(letter.len_utf8());
        Some(letter)
    }
}
