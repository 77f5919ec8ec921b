//! Polynomials over a prime field as people write them.

use std::fmt;

use super::{FpPoly, PrimeField};
use crate::error::{Error, Limit, Result};
use crate::ring::Gf;
use crate::ring::expression::{self, cursor::Cursor, number::Decimal};
use crate::ring::integer::decimal::push_word;
use crate::runtime::control::check_limit;

impl FpPoly {
    /// Reads a sum of terms such as `x^2+1`, `3x^2 - x` or `2*D**3`, in any one letter, or an
    /// [expression](crate::Poly::parse) such as `(x+1)^2*(x-3)`. Coefficients of any size and sign
    /// are taken modulo p.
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
    let (numerator, denominator) = quotient(field, text, variable)?;
    denominator.map_or(Ok(numerator), |_| Err(expression::not_a_polynomial(text)))
}

/// Reads the cell of a file as a [`quotient`].
///
/// A plain sum may be in the letter e. So `1e+05`, as programs print a number, has two readings
/// while no variable is known, and is refused.
pub(crate) fn parse_quotient(
    field: PrimeField,
    text: &str,
    variable: &mut Option<char>,
) -> Result<(FpPoly, Option<FpPoly>)> {
    let mut letter = *variable;
    let read = quotient(field, text, &mut letter)?;
    if variable.is_none() && letter.is_some() && is_printed_number(text) {
        let reason = format!(
            "'{}' may be a number or a polynomial; write the number in full, or put '*' before the letter",
            Error::excerpt(text)
        );
        return Err(Error::Ambiguous { reason });
    }
    *variable = letter;
    Ok(read)
}

/// Whether `text` is one number that ends in two digits, as the exponents of programs do.
fn is_printed_number(text: &str) -> bool {
    let unsigned = text.trim().trim_start_matches(['+', '-', '−']);
    Decimal::starting(unsigned, true).is_some_and(|number| number.length == unsigned.len())
        && unsigned.bytes().rev().take(2).all(|b| b.is_ascii_digit())
}

/// Like [`parse`], but for a quotient: the numerator, and the monic denominator unless that is one.
fn quotient(
    field: PrimeField,
    text: &str,
    variable: &mut Option<char>,
) -> Result<(FpPoly, Option<FpPoly>)> {
    let mut letter = *variable;
    if let Some(sum) = sum_of_terms(field, text, &mut letter) {
        *variable = letter;
        return Ok((sum, None));
    }
    let (numerator, denominator) = expression::quotient::<Gf>(&field.into(), text, variable)?;
    let narrow = |f| FpPoly::from_poly(field, &f);
    Ok((narrow(numerator), denominator.map(narrow)))
}

/// Reads the plain sums that fill large files, on machine words. All else, bad input included, is
/// left to the parser of expressions.
fn sum_of_terms(field: PrimeField, text: &str, variable: &mut Option<char>) -> Option<FpPoly> {
    let (modulus, mut cursor) = (field.modulus(), Cursor::new(text));
    let mut coefficients: Vec<u64> = Vec::new();
    loop {
        let negative = cursor.sign();
        let digits = cursor.digits();
        let degree = term_degree(&mut cursor, variable, digits.is_some())?;
        let magnitude = digits.unwrap_or("1").bytes().fold(0, |value, digit| {
            modulus.reduce_narrow(u128::from(value) * 10 + u128::from(digit - b'0'))
        });
        coefficients.resize(coefficients.len().max(degree.checked_add(1)?), 0);
        let term = if negative { modulus.neg(magnitude) } else { magnitude };
        coefficients[degree] = modulus.add(coefficients[degree], term);
        match cursor.peek() {
            None => return Some(FpPoly::from_reduced(field, coefficients)),
            Some('+' | '-' | '−') => {}
            Some(_) => return None,
        }
    }
}

/// The degree of the plain term whose coefficient, if any, was just read.
fn term_degree(
    cursor: &mut Cursor,
    variable: &mut Option<char>,
    has_coefficient: bool,
) -> Option<usize> {
    let is_product = has_coefficient && cursor.skip("*");
    let Some(letter) = cursor.letter() else {
        return (has_coefficient && !is_product).then_some(0);
    };
    if *variable.get_or_insert(letter) != letter {
        return None;
    }
    if !cursor.power_sign() {
        return Some(1);
    }
    let degree: u32 = cursor.digits()?.parse().ok()?;
    check_limit(Limit::Degree, degree.into()).ok().map(|()| degree as usize)
}

/// Appends the text of a polynomial. Large outputs call this directly, to bypass `fmt`.
pub(super) fn push_polynomial(text: &mut Vec<u8>, polynomial: &FpPoly, variable: char) {
    let (start, mut letter) = (text.len(), [0; 4]);
    let letter = variable.encode_utf8(&mut letter).as_bytes();
    let terms = polynomial.coefficients().iter().enumerate().rev().filter(|(_, c)| **c != 0);
    for (degree, &coefficient) in terms {
        if text.len() > start {
            text.push(b'+');
        }
        if coefficient != 1 || degree == 0 {
            push_word(text, coefficient);
            text.extend((degree > 0).then_some(b'*'));
        }
        if degree > 0 {
            text.extend_from_slice(letter);
        }
        if degree > 1 {
            text.push(b'^');
            push_word(text, degree);
        }
    }
    if text.len() == start {
        text.push(b'0');
    }
}

struct Spelled<'a> {
    polynomial: &'a FpPoly,
    variable: char,
}

impl fmt::Display for Spelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        push_polynomial(&mut text, self.polynomial, self.variable);
        f.pad(&String::from_utf8_lossy(&text))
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
