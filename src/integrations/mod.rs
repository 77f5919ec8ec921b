//! Optional features that connect this crate to others. The module holds only this description.
//!
//! | feature | adds |
//! |---|---|
//! | `ndarray` | `Matrix::try_from(&array)` for any 2-D array of ndarray 0.17, and `Array2::from(&matrix)` |
//! | `nalgebra` | `Matrix::try_from(&m)` for any matrix of nalgebra 0.35, and `DMatrix::from(&matrix)` |
//! | `num-bigint-05` | the `BigInt` of num-bigint 0.5 as a ring, and as an entry of the other rings |
//! | `serde` | `Serialize` and `Deserialize`, in the format below |
//!
//! A feature keeps to the version named here. Support for a later one comes as another feature.
//!
//! ```
//! # #[cfg(feature = "ndarray")] {
//! use pidlin::Matrix;
//!
//! let a = Matrix::<i128>::try_from(&ndarray::array![[2_i64, 4], [3, 6]])?;
//! assert_eq!(ndarray::Array2::from(&a.hermite()?), ndarray::array![[1, 2]]);
//! # }
//! # Ok::<(), pidlin::Error>(())
//! ```
//!
//! # The serde format, version 1
//!
//! It covers the types in the table, over the rings of this crate. An element is a string, as
//! `Display` writes it, so no format rounds it. A `ring` is `"Z"` for every integer type, or like
//! `"F_7[x]"`, `"Q"`, `"Q[x]"`, `"GF(7)"` or `"GF(2^2, a^2+a+1)[x]"`.
//!
//! Reading checks all that a type promises, and applies the [limits](crate::Limit). That can cost
//! a normal form. Another `version` or an unknown field is an error.
//!
//! | type | fields after `version` | checked on reading |
//! |---|---|---|
//! | [`PrimeField`](crate::PrimeField) | `prime`, a string | it is prime |
//! | [`GaloisField`](crate::GaloisField) | `ring` | it is a field |
//! | [`FpPoly`](crate::FpPoly), [`Gf`](crate::Gf), [`Poly`](crate::Poly) | `ring`, `value` | |
//! | [`Matrix`](crate::Matrix) | `ring`, `rows`, `cols`, `entries` row after row | their number |
//! | [`SparseMatrix`](crate::SparseMatrix) | `ring`, `rows`, `cols`, `triplets` of row, column and value | they ascend, are nonzero and lie inside |
//! | [`Quotient`](crate::Quotient) | `ring`, `invariant_factors`, `free_rank` | they are a chain of normal non-units |
//! | [`Structure`](crate::Structure) | `cols`, `pivots`, `u_mod_s` | some matrix has this structure |
//! | [`Nullspace`](crate::Nullspace), [`SparseNullspace`](crate::SparseNullspace) | `basis` | it is independent and saturated |
//! | [`Lattice`](crate::Lattice) | `basis` | it is in Hermite form |
//! | [`Hermite`](crate::Hermite) | `form`, `left` | the form is one, and the transform unimodular |
//! | [`Smith`](crate::Smith) | `invariant_factors`, `left`, `right` | the chain, and both transforms |
//! | [`Solution`](crate::Solution) | `particular`, `certificate`, `basis` | just one of the first two is set; the basis is independent |
//! | [`Certificate`](crate::Certificate) | `ring`, `row`, `modulus` | the row is nonzero; any modulus is neither zero nor a unit |
//! | [`Fractions`](crate::paper::Fractions) | `numerators`, `denominator` | the denominator is nonzero; common factors cancel |
//!
//! A result does not hold the matrix that it came from, so reading cannot check that the two belong
//! together; [`Matrix::verify`](crate::Matrix::verify) does that for a nullspace.
//!
//! ```
//! # #[cfg(feature = "serde")] {
//! use pidlin::{BigInt, Matrix};
//!
//! let text = r#"{"version":1,"ring":"Z","rows":1,"cols":2,"entries":["3","-4"]}"#;
//! let a: Matrix<BigInt> = serde_json::from_str(text)?;
//! assert_eq!(serde_json::to_string(&a)?, text);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "nalgebra")]
mod nalgebra;
#[cfg(feature = "ndarray")]
mod ndarray;
#[cfg(feature = "serde")]
mod serde;
