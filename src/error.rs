//! The typed errors, and the limits that one of them names.

use std::fmt;

/// The result of any fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call has no answer.
///
/// ```
/// use pidlin::{Error, PrimeField};
///
/// assert_eq!(PrimeField::new(91), Err(Error::CompositeModulus { modulus: 91 }));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    // New variants go last, so that each keeps its discriminant.
    /// A value does not fit the element type.
    #[error("a value does not fit the element type; use BigInt")]
    Overflow,

    /// A divisor or modulus is zero.
    #[error("division by zero")]
    DivisionByZero,

    /// A division that is exact in every PID left a remainder, so an implementation of
    /// [`Pid`](crate::Pid) is wrong.
    #[error("an exact division left a remainder: the implementation of Pid breaks the ring laws")]
    BrokenRingLaw,

    /// The modulus of a prime field is not prime.
    #[error("the modulus {modulus} is not prime")]
    CompositeModulus {
        /// The rejected modulus.
        modulus: u64,
    },

    /// Elements of two rings met, such as polynomials with different moduli.
    #[error("elements of different rings cannot be combined: {left} and {right}")]
    MixedRings {
        /// The name of one ring.
        left: String,
        /// The name of the other.
        right: String,
    },

    /// Polynomials of one matrix are written in two variables.
    #[error("the polynomials use two variables, '{first}' and '{second}'; use one throughout")]
    MixedVariables {
        /// The letter seen first.
        first: char,
        /// The letter that differs from it.
        second: char,
    },

    /// A text does not spell a ring element.
    #[error("cannot read '{text}': {reason}")]
    InvalidElement {
        /// The text, cut short if it is long.
        text: String,
        /// What is wrong with it.
        reason: String,
    },

    /// A text holds no matrix that can be read.
    #[error("{}line {line}, column {column}: {cause}", file.iter().map(|name| format!("{name}, ")).collect::<String>())]
    Input {
        /// The file, if the text came from one.
        file: Option<String>,
        /// The line, from 1.
        line: usize,
        /// The character in that line, from 1.
        column: usize,
        /// What is wrong there.
        cause: Box<Error>,
    },

    /// A text breaks the rules of its format. A cause of [`Input`](Self::Input).
    #[error("{reason}")]
    Malformed {
        /// What was expected.
        reason: String,
    },

    /// A text could mean two things. A cause of [`Input`](Self::Input).
    #[error("{reason}")]
    Ambiguous {
        /// The two readings, and how to settle on one.
        reason: String,
    },

    /// A file or stream gave no bytes.
    #[error("cannot read {reason}")]
    Unreadable {
        /// The kind of failure.
        kind: std::io::ErrorKind,
        /// The file's name and the system's message.
        reason: String,
    },

    /// The rows of a matrix differ in length.
    #[error("the row at index {row} has {found} entries, but the first has {expected}")]
    RaggedRows {
        /// The first row, from 0, whose length differs.
        row: usize,
        /// The length of the first row.
        expected: usize,
        /// The length of this row.
        found: usize,
    },

    /// The shapes of two operands do not fit. A vector counts as one column.
    #[error("the shapes {}×{} and {}×{} do not fit for {operation}", left.0, left.1, right.0, right.1)]
    ShapeMismatch {
        /// What was asked for.
        operation: &'static str,
        /// Rows and columns of the first operand.
        left: (usize, usize),
        /// Rows and columns of the second operand.
        right: (usize, usize),
    },

    /// The operation needs a square matrix.
    #[error("the matrix is {rows}×{cols}, not square")]
    NotSquare {
        /// Its number of rows.
        rows: usize,
        /// Its number of columns.
        cols: usize,
    },

    /// A position lies outside the matrix.
    #[error("position ({}, {}) is outside a {}×{} matrix", index.0, index.1, shape.0, shape.1)]
    OutOfBounds {
        /// Row and column, from 0.
        index: (usize, usize),
        /// Rows and columns of the matrix.
        shape: (usize, usize),
    },

    /// An option has an impossible value, or has no meaning over this ring.
    #[error("invalid {option}: {reason}")]
    InvalidOption {
        /// The option's name.
        option: &'static str,
        /// What is wrong with it.
        reason: String,
    },

    /// A list of invariant factors has one that does not divide the next.
    #[error("each invariant factor must divide the next, but {factor} does not divide {next}")]
    BrokenChain {
        /// The factor that is no divisor.
        factor: String,
        /// The one after it.
        next: String,
    },

    /// An element that had to be a prime, or a power of one, is not.
    #[error("{element} is not prime")]
    NotPrime {
        /// The element, cut short if it is long.
        element: String,
    },

    /// An element is too hard to split into proved primes, or the primes given do not cover it.
    #[error("cannot factor {element}; use a method that does not factor, or supply its primes")]
    CannotFactor {
        /// The element, cut short if it is long.
        element: String,
    },

    /// The vectors given as a basis are dependent.
    #[error("a basis must be independent, but these {vectors} vectors have rank {rank}")]
    DependentBasis {
        /// Their number.
        vectors: usize,
        /// Their rank.
        rank: usize,
    },

    /// A lattice does not lie in the one that it had to be a sublattice of.
    #[error("the smaller lattice has a vector that lies outside the larger")]
    NotSublattice,

    /// The quotient of two lattices has no element whose order is a given divisor.
    #[error("there is no witness for {divisor}: the quotient has no element of that order")]
    NoWitness {
        /// The divisor, cut short if it is long.
        divisor: String,
    },

    /// An [`Overlattice`](crate::paper::Overlattice) supplied a witness that is none.
    #[error("false witness for {divisor}: {reason}")]
    FalseWitness {
        /// The divisor, cut short if it is long.
        divisor: String,
        /// What is wrong with the witness.
        reason: &'static str,
    },

    /// The divisors given for an extension ran out before the larger lattice was reached.
    #[error("the divisors stop short of the lattice: the quotient {remaining} is left")]
    ShortOfLattice {
        /// The quotient that is left, cut short if it is long.
        remaining: String,
    },

    /// The quotient given for an extension has the right order, but is not the true one.
    #[error("the quotient of the lattices is {actual}, not {claimed}")]
    WrongQuotient {
        /// The quotient given, cut short if it is long.
        claimed: String,
        /// The true one, likewise.
        actual: String,
    },

    /// The input asks for more than a [`Limit`] allows.
    #[error("{limit} is {requested}, above the limit of {allowed}")]
    LimitExceeded {
        /// Which limit.
        limit: Limit,
        /// What the input asks for, capped at `u64::MAX`.
        requested: u64,
        /// The limit in force.
        allowed: u64,
    },

    /// The memory for a matrix was refused.
    #[error("not enough memory for a matrix of {entries} entries")]
    OutOfMemory {
        /// The number of entries asked for.
        entries: u64,
    },

    /// The progress callback asked to stop, or a [`CancelToken`](crate::CancelToken) was tripped.
    #[error("cancelled")]
    Cancelled,

    /// The minimal polynomial given for a finite field has a proper factor.
    #[error("{polynomial} is reducible over {field}, so it defines no field")]
    Reducible {
        /// The polynomial, cut short if it is long.
        polynomial: String,
        /// The field of its coefficients, likewise.
        field: String,
    },

    /// Two successive boundary maps cannot be multiplied.
    #[error("map {map} is {}×{} and map {} is {}×{}, but each map needs as many columns as the next has rows", left.0, left.1, map + 1, right.0, right.1)]
    MapsDoNotFit {
        /// The k of Dₖ·Dₖ₊₁, from 1.
        map: usize,
        /// Rows and columns of Dₖ.
        left: (usize, usize),
        /// Rows and columns of Dₖ₊₁.
        right: (usize, usize),
    },

    /// The product of two successive boundary maps is not zero.
    #[error("the maps are no chain complex: map {map} times map {} is not zero in row {}, column {}", map + 1, entry.0 + 1, entry.1 + 1)]
    NotAComplex {
        /// The k of Dₖ·Dₖ₊₁, from 1.
        map: usize,
        /// Row and column of the first nonzero entry, from 0. The message counts from 1.
        entry: (usize, usize),
    },
}

impl Error {
    /// Enough of a text to recognise it in a message.
    pub(crate) fn excerpt(value: impl fmt::Display) -> String {
        const SHOWN: usize = 40;
        let text = value.to_string();
        let mut shown: String = text.chars().take(SHOWN).collect();
        if shown.len() < text.len() {
            shown.push('…');
        }
        shown
    }

    pub(crate) fn invalid_element(text: &str, reason: impl Into<String>) -> Self {
        Self::InvalidElement { text: Self::excerpt(text), reason: reason.into() }
    }

    pub(crate) fn invalid_option(option: &'static str, reason: impl Into<String>) -> Self {
        Self::InvalidOption { option, reason: reason.into() }
    }
}

/// A size that is bounded, so that a short input cannot ask for all memory.
///
/// [`Control::limit`](crate::Control::limit) changes a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The rows or columns of a matrix: 50 million each.
    Dimension,
    /// The entries of a dense matrix, given or computed: 100 million. The same bounds the nonzero
    /// entries of a sparse result, and the machine words of all entries in a text.
    DenseEntries,
    /// The degree of a polynomial in a text, and the exponent of a power: 10 million.
    Degree,
    /// The `n` of `1en` in a text: 100,000. A power there may have four times that many bits.
    DecimalExponent,
    /// The depth of brackets in a text: 32.
    Nesting,
    /// The vectors that one search for a witness may have to try: 1 million.
    Candidates,
}

impl Limit {
    /// The bound in force unless it is changed.
    pub const fn default_bound(self) -> u64 {
        match self {
            Self::Dimension => 50_000_000,
            Self::DenseEntries => 100_000_000,
            Self::Degree => 10_000_000,
            Self::DecimalExponent => 100_000,
            Self::Nesting => 32,
            Self::Candidates => 1_000_000,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Dimension => "the number of rows or columns",
            Self::DenseEntries => "the number of stored entries",
            Self::Degree => "the degree",
            Self::DecimalExponent => "the decimal exponent",
            Self::Nesting => "the depth of brackets",
            Self::Candidates => "the number of candidates for a witness",
        })
    }
}
