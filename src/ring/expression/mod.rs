//! Expressions such as `(s+1)^2*(s-1/2)`, for the polynomials over every field.
//!
//! ```text
//! sum     = [sign] product {sign product}
//! product = power {("*" | "/" | nothing) power}
//! power   = atom [("^" | "**") exponent]
//! atom    = number | letter | "(" sum ")"
//! ```

pub(crate) mod cursor;
pub(crate) mod number;
mod value;

use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::{One, Zero};

use self::cursor::Cursor;
use self::number::Decimal;
use self::value::{Expansion, Value};
use super::{Arithmetic, Field, Poly};
use crate::error::{Error, Limit, Result};
use crate::runtime::control::check_limit;

impl<K: Field> Poly<K> {
    /// Reads an expression in any one letter, with `+`, `-`, `*`, `/`, `^` or `**`, and brackets.
    ///
    /// - The `*` may be left out as in `3x`, `2(x+1)`, `x(x+1)` and `(x+1)x`, but not after a
    ///   divisor, since `1/2x` has two readings.
    /// - Decimals such as `0.25` and `1e-3` are exact, so `e` and `E` are no variables. Over a
    ///   finite field a decimal must be an integer.
    /// - Over GF(p^k), the letter of the minimal polynomial is a coefficient.
    /// - The [limits](crate::Limit) on degree, nesting, decimal exponent and stored entries bound
    ///   what the text may expand to.
    ///
    /// ```
    /// use pidlin::{GaloisField, Gf, Poly};
    ///
    /// let field = GaloisField::extension(2, "a^2+a+1")?;
    /// let f = Poly::<Gf>::parse(&field, "(D+a)^2")?;
    /// assert_eq!(f.display_in('D').to_string(), "D^2+(a+1)");
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn parse(field: &K::Context, text: &str) -> Result<Self> {
        polynomial(field, text, &mut None)
    }

    /// Reads a quotient, as [`parse`](Self::parse) reads a polynomial, and returns its numerator
    /// and its monic denominator in lowest terms.
    ///
    /// ```
    /// use pidlin::{BigRational, Poly};
    ///
    /// let (above, below) = Poly::<BigRational>::parse_quotient(&(), "1/(2x+2) + x^-1")?;
    /// assert_eq!(format!("({above})/({below})"), "(3/2*x+1)/(x^2+x)");
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn parse_quotient(field: &K::Context, text: &str) -> Result<(Self, Self)> {
        let (numerator, denominator) = quotient(field, text, &mut None)?;
        Ok((numerator, denominator.unwrap_or_else(|| Self::one_in(field))))
    }
}

impl<K: Field<Context = ()>> FromStr for Poly<K> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(&(), text)
    }
}

/// The numerator in lowest terms, and the monic denominator unless that is one. The expression is
/// in `variable`, which is set to its letter if none is known yet.
pub(crate) fn quotient<K: Field>(
    field: &K::Context,
    text: &str,
    variable: &mut Option<char>,
) -> Result<(Poly<K>, Option<Poly<K>>)> {
    evaluate(field, text, Some(variable))
}

/// Like [`quotient`], but it refuses a denominator.
pub(crate) fn polynomial<K: Field>(
    field: &K::Context,
    text: &str,
    variable: &mut Option<char>,
) -> Result<Poly<K>> {
    let (numerator, denominator) = quotient(field, text, variable)?;
    denominator.map_or(Ok(numerator), |_| Err(not_a_polynomial(text)))
}

/// An element of the field itself.
pub(crate) fn constant<K: Field>(field: &K::Context, text: &str) -> Result<K> {
    let (value, _) = evaluate::<K>(field, text, None)?;
    Ok(value.coefficients().first().cloned().unwrap_or_else(|| K::zero_in(field)))
}

pub(crate) fn not_a_polynomial(text: &str) -> Error {
    Error::invalid_element(text, "it is a quotient, not a polynomial")
}

fn evaluate<K: Field>(
    field: &K::Context,
    text: &str,
    variable: Option<&mut Option<char>>,
) -> Result<(Poly<K>, Option<Poly<K>>)> {
    let (cursor, generator) = (Cursor::new(text), K::pidlin_field().generator(field));
    let mut parser = Parser { cursor, field, generator, variable, expansion: Expansion::default() };
    let value = parser.sum(0).map_err(|error| match error {
        Error::DivisionByZero => cursor.refusal("its denominator is zero"),
        other => other,
    })?;
    match parser.cursor.peek() {
        None => parser.expansion.finish(value),
        Some(_) => Err(parser.cursor.expected("'+' or '-'")),
    }
}

struct Parser<'a, K: Field> {
    cursor: Cursor<'a>,
    field: &'a K::Context,
    generator: Option<(char, K)>,
    /// The letter of the variable, once it is known; `None` where there may be no variable.
    variable: Option<&'a mut Option<char>>,
    expansion: Expansion,
}

impl<K: Field> Parser<'_, K> {
    /// A sum within `depth` brackets.
    fn sum(&mut self, depth: u64) -> Result<Value<K>> {
        check_limit(Limit::Nesting, depth)?;
        let mut sum = self.signed_product(depth)?;
        while matches!(self.cursor.peek(), Some('+' | '-' | '−')) {
            let term = self.signed_product(depth)?;
            sum = self.expansion.sum(sum, term)?;
        }
        Ok(sum)
    }

    fn signed_product(&mut self, depth: u64) -> Result<Value<K>> {
        let negative = self.cursor.sign();
        let (mut start, mut divides) = (self.cursor, false);
        let mut product = self.power(depth)?;
        loop {
            if self.factor_follows(start.rest) {
                if divides {
                    return Err(self.cursor.expected("'*' or brackets after a divisor"));
                }
            } else if matches!(self.cursor.peek(), Some('*' | '/')) {
                divides = self.cursor.take(1) == "/";
            } else {
                return if negative { product.negated() } else { Ok(product) };
            }
            start = self.cursor;
            let factor = self.power(depth)?;
            let factor = if divides { factor.inverse()? } else { factor };
            product = self.expansion.product(product, factor)?;
        }
    }

    /// Whether a factor follows, without a `*`, the one that began at `start`. A space may part
    /// two entries, so it may stand only between a number and a letter.
    fn factor_follows(&self, start: &str) -> bool {
        let last = start[..start.len() - self.cursor.rest.len()].trim_end();
        let is_number = last.bytes().all(|b| b.is_ascii_digit() || b == b'.');
        let touches = !self.cursor.after_space;
        match self.cursor.peek() {
            Some('(') => touches,
            Some(next) if next.is_alphabetic() => is_number || (touches && last.ends_with(')')),
            _ => false,
        }
    }

    fn power(&mut self, depth: u64) -> Result<Value<K>> {
        let base = self.atom(depth)?;
        if !self.cursor.power_sign() {
            return Ok(base);
        }
        let bracketed = self.cursor.skip("(");
        let negative = self.cursor.skip("-") || self.cursor.skip("−");
        let digits = self.cursor.digits().and_then(|digits| Decimal::starting(digits, false));
        let exponent = digits.ok_or_else(|| self.cursor.expected("an integer exponent"))?;
        let exponent: BigUint = exponent.value()?.0.into_parts().1;
        if bracketed && !self.cursor.skip(")") {
            return Err(self.cursor.expected("')' after an integer exponent"));
        }
        self.expansion.power(if negative { base.inverse()? } else { base }, &exponent)
    }

    fn atom(&mut self, depth: u64) -> Result<Value<K>> {
        if self.cursor.skip("(") {
            let sum = self.sum(depth + 1)?;
            return if self.cursor.skip(")") { Ok(sum) } else { Err(self.cursor.expected("')'")) };
        }
        if let Some(letter) = self.cursor.letter() {
            return self.letter(letter);
        }
        let with_exponent = !self.is_known('e') && !self.is_known('E');
        let number = Decimal::starting(self.cursor.rest, with_exponent)
            .ok_or_else(|| self.cursor.expected("a number or a variable"))?;
        let (numerator, denominator) = number.value()?;
        self.cursor.take(number.length);
        let embed = |n| K::pidlin_field().embed(n, self.field);
        let value = if denominator.is_one() {
            embed(&numerator)?
        } else if (&numerator % &denominator).is_zero() {
            embed(&(&numerator / &denominator))?
        } else if K::pidlin_field().order(self.field).is_none() {
            embed(&numerator)?.over(&embed(&denominator)?)?
        } else {
            return Err(self.cursor.refusal("a finite field has no decimal fractions"));
        };
        Ok(Value::term(value, 0))
    }

    fn is_known(&self, letter: char) -> bool {
        self.variable.as_deref() == Some(&Some(letter))
            || self.generator.as_ref().is_some_and(|generator| generator.0 == letter)
    }

    /// The value of the letter that was just read.
    fn letter(&mut self, letter: char) -> Result<Value<K>> {
        if self.cursor.peek().is_some_and(char::is_alphanumeric) {
            return Err(self.cursor.expected("'^', '+' or '-' after a variable of one letter"));
        }
        if let Some((_, value)) = self.generator.as_ref().filter(|known| known.0 == letter) {
            return Ok(Value::term(value.clone(), 0));
        }
        match self.variable.as_deref_mut() {
            None => {
                let field = Error::excerpt(K::ring_name(self.field));
                Err(self.cursor.refusal(format!("'{letter}' is no element of {field}")))
            }
            Some(&mut Some(first)) if first != letter => {
                Err(Error::MixedVariables { first, second: letter })
            }
            Some(None) if matches!(letter, 'e' | 'E') => Err(self
                .cursor
                .refusal(format!("'{letter}' marks an exponent, as in 2e+1; use another letter"))),
            Some(variable) => {
                *variable = Some(letter);
                Ok(Value::term(K::one_in(self.field), 1))
            }
        }
    }
}
