//! Polynomials over any field as people write them.

use std::fmt::{self, Write};

use super::Poly;
use crate::ring::Field;

impl<K: Field> Poly<K> {
    /// Displays the polynomial in another variable than `x`. If the field's own elements are
    /// written in that letter, `x` stands in for it, or `y` for `x`.
    pub fn display_in(&self, variable: char) -> impl fmt::Display {
        Spelled { polynomial: self, variable: Self::free_letter(&self.field, variable) }
    }

    /// The `wanted` letter, unless it names the generator of the field.
    pub(crate) fn free_letter(field: &K::Context, wanted: char) -> char {
        match K::pidlin_field().generator(field) {
            Some(('x', _)) if wanted == 'x' => 'y',
            Some((taken, _)) if wanted == taken => 'x',
            _ => wanted,
        }
    }
}

struct Spelled<'a, K: Field> {
    polynomial: &'a Poly<K>,
    variable: char,
}

impl<K: Field> fmt::Display for Spelled<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coefficients = self.polynomial.coefficients();
        if let [constant] = coefficients {
            return f.pad(&constant.to_string());
        }
        let (mut text, mut coefficient) = (String::new(), String::new());
        for (degree, c) in coefficients.iter().enumerate().rev().filter(|(_, c)| !c.vanishes()) {
            coefficient.clear();
            write!(coefficient, "{c}")?;
            write_term(&mut text, &coefficient, self.variable, degree)?;
        }
        f.pad(if text.is_empty() { "0" } else { text.strip_prefix('+').unwrap_or(&text) })
    }
}

/// Appends a term with its sign. A coefficient that is a sum goes in brackets.
fn write_term(text: &mut String, coefficient: &str, variable: char, degree: usize) -> fmt::Result {
    let unsigned = coefficient.strip_prefix('-').unwrap_or(coefficient);
    let sign = if unsigned.len() < coefficient.len() { '-' } else { '+' };
    let times = if degree > 0 { "*" } else { "" };
    match unsigned {
        "1" if degree > 0 => text.push(sign),
        sum if sum.contains(['+', '-', ' ']) => write!(text, "+({coefficient}){times}")?,
        _ => write!(text, "{sign}{unsigned}{times}")?,
    }
    match degree {
        0 => Ok(()),
        1 => text.write_char(variable),
        _ => write!(text, "{variable}^{degree}"),
    }
}

impl<K: Field> fmt::Display for Poly<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display_in('x').fmt(f)
    }
}

impl<K: Field> fmt::Debug for Poly<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} over {}", K::ring_name(&self.field))
    }
}
