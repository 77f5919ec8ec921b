//! The stored format, version 1, and the checks on reading it.

use std::fmt::Debug;

use pidlin::paper::{Fractions, ReducedMatrix};
use pidlin::*;
use proptest::test_runner::TestCaseResult;
use serde::Serialize;
use serde::de::{self, DeserializeOwned, Deserializer, Visitor};
use serde_json::{Value, from_value, json, to_value};

use crate::common::{field, matrix, on_all_rings, poly, span};

on_all_rings!(30: all_values_come_back);

fn comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    assert_eq!(&from_value::<T>(to_value(value).unwrap()).unwrap(), value);
}

fn all_values_come_back<R: Pid>(a: &Matrix<R>) -> TestCaseResult
where
    String: IntoEntry<R>,
{
    comes_back(&(a.clone(), a.to_sparse(), span(a), a.cokernel()?, a.structure()?));
    comes_back(&(a.nullspace()?, a.to_sparse().nullspace()?, ReducedMatrix::new(a)?.u_basis()?));
    comes_back(&(a.hermite_with_transform()?, a.smith_with_transforms()?));
    comes_back(&a.solve(vec![1; a.nrows()])?);
    Ok(())
}

fn dense(rows: usize, cols: usize, entries: &[&str]) -> Value {
    json!({"version": 1, "ring": "Z", "rows": rows, "cols": cols, "entries": entries})
}

fn sparse(triplets: Value) -> Value {
    json!({"version": 1, "ring": "Z", "rows": 1, "cols": 2, "triplets": triplets})
}

fn quotient(factors: &[&str]) -> Value {
    json!({"version": 1, "ring": "Z", "invariant_factors": factors, "free_rank": 0})
}

fn structure(pivots: &[usize], factors: &[&str]) -> Value {
    json!({"version": 1, "cols": 2, "pivots": pivots, "u_mod_s": quotient(factors)})
}

fn basis(matrix: Value) -> Value {
    json!({"version": 1, "basis": matrix})
}

fn hermite(form: &str, left: &str) -> Value {
    json!({"version": 1, "form": dense(1, 1, &[form]), "left": dense(1, 1, &[left])})
}

fn smith(factors: &[&str], right: &str) -> Value {
    let (left, right) = (dense(1, 1, &["1"]), dense(1, 1, &[right]));
    json!({"version": 1, "invariant_factors": factors, "left": left, "right": right})
}

fn certificate(row: &[&str], modulus: &str) -> Value {
    json!({"version": 1, "ring": "Z", "row": row, "modulus": modulus})
}

fn solution(particular: Value, certificate: Value) -> Value {
    let basis = dense(0, 1, &[]);
    json!({"version": 1, "particular": particular, "certificate": certificate, "basis": basis})
}

/// Compares the order of the fields too, which formats without names rely on.
fn is_stored_as<T: Serialize + DeserializeOwned + PartialEq + Debug>(
    value: T,
    stored: Value,
    keys: &str,
) {
    assert_eq!(to_value(&value).unwrap(), stored);
    let in_order = keys.split(' ').map(|key| stored[key].clone());
    assert_eq!(from_value::<T>(in_order.collect()).unwrap(), value);
}

#[test]
fn version_1_is_pinned() -> Result<()> {
    let (a, three) = (matrix([[2, -3]]), matrix([[3]]));
    is_stored_as(field(7), json!({"version": 1, "prime": "7"}), "version prime");
    let polynomial = json!({"version": 1, "ring": "F_7[x]", "value": "3*x^2+6"});
    is_stored_as(poly(7, "3x^2-1"), polynomial, "version ring value");
    is_stored_as(a.clone(), dense(1, 2, &["2", "-3"]), "version ring rows cols entries");
    let triplets = sparse(json!([[0, 0, "2"], [0, 1, "-3"]]));
    is_stored_as(a.to_sparse(), triplets, "version ring rows cols triplets");
    is_stored_as(three.cokernel()?, quotient(&["3"]), "version ring invariant_factors free_rank");
    is_stored_as(a.structure()?, structure(&[0], &["2"]), "version cols pivots u_mod_s");
    is_stored_as(
        a.nullspace_with(Form::Canonical)?,
        basis(dense(1, 2, &["3", "2"])),
        "version basis",
    );
    is_stored_as(span(&a), basis(dense(1, 2, &["2", "-3"])), "version basis");
    is_stored_as(three.hermite_with_transform()?, hermite("3", "1"), "version form left");
    is_stored_as(
        three.smith_with_transforms()?,
        smith(&["3"], "1"),
        "version invariant_factors left right",
    );
    let (two, refutation) = (matrix([[2]]), certificate(&["1"], "2"));
    let keys = "version particular certificate basis";
    is_stored_as(two.solve([6])?, solution(json!(["3"]), Value::Null), keys);
    is_stored_as(two.solve([1])?, solution(Value::Null, refutation.clone()), keys);
    is_stored_as(two.solve([1])?.certificate().cloned(), refutation, "version ring row modulus");
    let halves = json!({"version": 1, "numerators": dense(1, 1, &["3"]), "denominator": "2"});
    is_stored_as(Fractions::new(three, 2)?, halves, "version numerators denominator");
    Ok(())
}

/// A deserializer that fails with the name of the record that it is asked for.
struct NameOfRecord;

impl<'de> Deserializer<'de> for NameOfRecord {
    type Error = serde_json::Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom("no record"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        _: V,
    ) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom(name))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

/// Formats such as RON store these names.
#[test]
fn an_element_is_stored_under_the_name_of_its_type() {
    fn name<T: DeserializeOwned + Debug>() -> String {
        T::deserialize(NameOfRecord).unwrap_err().to_string()
    }
    assert_eq!([name::<FpPoly>(), name::<Gf>(), name::<Poly<Gf>>()], ["FpPoly", "Gf", "Poly"]);
}

#[track_caller]
fn refuses<T: DeserializeOwned + Debug>(stored: Value, reason: &str) {
    let message = from_value::<T>(stored).unwrap_err().to_string();
    assert!(message.contains(reason), "{message}");
}

#[test]
fn broken_values_are_refused() {
    refuses::<PrimeField>(json!({"version": 2, "prime": "7"}), "version 2");
    refuses::<PrimeField>(json!({"version": 1, "prime": "7", "more": 0}), "unknown field");
    refuses::<PrimeField>(json!({"version": 1, "prime": "91"}), "91 is not prime");
    refuses::<FpPoly>(json!({"version": 1, "ring": "F_4[x]", "value": "x"}), "4 is not prime");
    refuses::<Matrix<FpPoly>>(dense(1, 1, &["1"]), "the ring 'Z'");
    refuses::<Matrix<i128>>(dense(2, 2, &["1"]), "number of entries");
    refuses::<Matrix<i128>>(dense(usize::MAX, 0, &[]), "above the limit");
    refuses::<Matrix<i128>>(dense(1, 1, &["one"]), "not an integer");
    refuses::<Matrix<i128>>(dense(1, 1, &[&u128::MAX.to_string()]), "does not fit");
    refuses::<SparseMatrix<i128>>(sparse(json!([[0, 1, "2"], [0, 1, "2"]])), "ascend");
    refuses::<SparseMatrix<i128>>(sparse(json!([[0, 2, "2"]])), "outside");
    refuses::<SparseMatrix<i128>>(sparse(json!([[0, 1, "0"]])), "zero");
    refuses::<Quotient<i128>>(quotient(&["2", "3"]), "does not divide");
    refuses::<Quotient<i128>>(quotient(&["-2"]), "not normalised");
    refuses::<Quotient<i128>>(quotient(&["1"]), "a unit");
}

#[test]
fn broken_results_are_refused() {
    refuses::<Nullspace<i128>>(basis(dense(1, 2, &["2", "4"])), "not saturated");
    refuses::<Nullspace<i128>>(basis(dense(2, 1, &["1", "1"])), "dependent");
    refuses::<SparseNullspace<i128>>(basis(sparse(json!([[0, 1, "2"]]))), "not saturated");
    refuses::<Lattice<i128>>(basis(dense(1, 1, &["-1"])), "Hermite form");
    refuses::<Hermite<i128>>(hermite("0", "1"), "Hermite form");
    refuses::<Hermite<i128>>(hermite("3", "2"), "unimodular");
    refuses::<Smith<i128>>(smith(&["3"], "0"), "unimodular");
    refuses::<Smith<i128>>(smith(&["1", "3"], "1"), "smaller than the rank");
    refuses::<Solution<i128>>(solution(Value::Null, Value::Null), "either");
    refuses::<Solution<i128>>(solution(json!(["1", "2"]), Value::Null), "length");
    refuses::<Certificate<i128>>(certificate(&[], "2"), "is zero");
    refuses::<Certificate<i128>>(certificate(&["1"], "-1"), "a unit");
    refuses::<Structure<i128>>(structure(&[2], &[]), "pivots");
    refuses::<Structure<i128>>(structure(&[1], &["2"]), "no matrix");
    refuses::<Structure<i128>>(structure(&[0], &["2", "2"]), "no matrix");
}
