//! Polynomials as people write them.

use std::fmt::{self, Write};

use super::{FpPoly, PrimeField};
use crate::error::{Error, Limit, Result};
use crate::runtime::control::check_limit;

impl FpPoly {
    /// Reads a sum of terms such as `x^2+1`, `3x^2 - x` or `2*D**3`, in any one letter.
    /// Coefficients of any size and sign are taken modulo p.
    ///
    /// ```
    /// use pidlin::{FpPoly, PrimeField};
    ///
    /// let f = FpPoly::parse(PrimeField::new(5)?, "12*z**3 - z + 1")?;
    /// assert_eq!(f.coefficients(), [1, 4, 0, 2]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn parse(field: PrimeField, text: &str) -> Result<Self> {
        parse(field, text, &mut None)
    }

    /// Displays the polynomial in another variable than `x`.
    ///
    /// ```
    /// use pidlin::{FpPoly, PrimeField};
    ///
    /// let f = FpPoly::new(PrimeField::new(2)?, [1, 0, 1]);
    /// assert_eq!(f.display_in('D').to_string(), "D^2+1");
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn display_in(&self, variable: char) -> impl fmt::Display {
        Spelled { polynomial: self, variable }
    }
}

/// Reads a polynomial in `variable`, or sets that to the letter it uses if none is known yet.
pub(crate) fn parse(field: PrimeField, text: &str, variable: &mut Option<char>) -> Result<FpPoly> {
    let modulus = field.modulus();
    let mut parser = Parser { text, rest: text.trim() };
    let mut coefficients: Vec<u64> = Vec::new();
    loop {
        let negative = parser.sign();
        let digits = parser.digits();
        let degree = parser.power(variable, digits.is_some())?;
        let magnitude = digits.unwrap_or("1").bytes().fold(0, |value, digit| {
            modulus.reduce_narrow(u128::from(value) * 10 + u128::from(digit - b'0'))
        });
        coefficients.resize(coefficients.len().max(degree + 1), 0);
        let term = if negative { modulus.neg(magnitude) } else { magnitude };
        coefficients[degree] = modulus.add(coefficients[degree], term);
        match parser.rest.chars().next() {
            None => return Ok(FpPoly::from_reduced(field, coefficients)),
            Some('+' | '-' | '−') => {}
            Some(_) => return Err(parser.expected("'+' or '-'")),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    /// What is left to read, without leading white space.
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> Error {
        let place = self.rest.chars().next().map_or("the end".to_owned(), |c| format!("'{c}'"));
        Error::invalid_element(self.text, format!("expected {what} at {place}"))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn skip(&mut self, token: &str) -> bool {
        self.rest.starts_with(token) && !self.take(token.len()).is_empty()
    }

    /// Whether the term is negative. Programs print `x + -3`, so a minus may follow a plus.
    fn sign(&mut self) -> bool {
        self.skip("+");
        self.skip("-") || self.skip("−")
    }

    fn digits(&mut self) -> Option<&'a str> {
        let length = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        (length > 0).then(|| self.take(length))
    }

    /// The degree of the term whose coefficient, if any, was just read.
    fn power(&mut self, variable: &mut Option<char>, has_coefficient: bool) -> Result<usize> {
        let is_product = has_coefficient && self.skip("*");
        let Some(letter) = self.rest.chars().next().filter(|c| c.is_alphabetic()) else {
            return match (has_coefficient, is_product) {
                (true, false) => Ok(0),
                (true, true) => Err(self.expected("a variable")),
                (false, _) => Err(self.expected("a number or a variable")),
            };
        };
        self.take(letter.len_utf8());
        if self.rest.starts_with(char::is_alphanumeric) {
            return Err(self.expected("'^', '+' or '-' after a variable of one letter"));
        }
        let first = *variable.get_or_insert(letter);
        if first != letter {
            return Err(Error::MixedVariables { first, second: letter });
        }
        if !self.skip("^") && !self.skip("**") {
            return Ok(1);
        }
        let digits = self.digits().ok_or_else(|| self.expected("a non-negative exponent"))?;
        let degree: u64 = digits.parse().unwrap_or(u64::MAX);
        check_limit(Limit::Degree, degree)?;
        u32::try_from(degree).map(|degree| degree as usize).map_err(|_| Error::Overflow)
    }
}

struct Spelled<'a> {
    polynomial: &'a FpPoly,
    variable: char,
}

impl fmt::Display for Spelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut text, x) = (String::new(), self.variable);
        for (degree, &c) in self.polynomial.coefficients.iter().enumerate().rev() {
            match (c, degree) {
                (0, _) => {}
                (_, 0) => write!(text, "+{c}")?,
                (1, 1) => write!(text, "+{x}")?,
                (1, _) => write!(text, "+{x}^{degree}")?,
                (_, 1) => write!(text, "+{c}*{x}")?,
                _ => write!(text, "+{c}*{x}^{degree}")?,
            }
        }
        f.pad(text.strip_prefix('+').unwrap_or("0"))
    }
}

impl fmt::Display for FpPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display_in('x').fmt(f)
    }
}

impl fmt::Debug for FpPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} over {}", self.field)
    }
}
