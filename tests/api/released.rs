//! What release 0.1.0 stored still opens, whole. That release wrote `format-1.json`; never rewrite it.

use pidlin::paper::Fractions;
use pidlin::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

fn samples() -> Value {
    serde_json::from_str(include_str!("format-1.json")).unwrap()
}

/// The value, which must be stored the same way again.
#[track_caller]
fn open<T: Serialize + DeserializeOwned>(stored: &Value) -> T {
    let value = T::deserialize(stored).unwrap();
    assert_eq!(&serde_json::to_value(&value).unwrap(), stored);
    value
}

fn every_type_opens<R: Pid>(stored: &Value) -> Result<()>
where
    String: IntoEntry<R>,
{
    let a: Matrix<R> = open(&stored["Matrix"]);
    assert_eq!(a.shape(), (3, 4));
    assert_eq!(open::<SparseMatrix<R>>(&stored["SparseMatrix"]), a.to_sparse());
    assert_eq!(open::<Quotient<R>>(&stored["Quotient"]), a.cokernel()?);
    assert_eq!(open::<Structure<R>>(&stored["Structure"]), a.structure()?);
    assert_eq!(open::<Lattice<R>>(&stored["Lattice"]), Lattice::new(&a)?);
    assert_eq!(open::<Hermite<R>>(&stored["Hermite"]).form(), &a.hermite()?);
    assert_eq!(
        open::<Fractions<R>>(&stored["Fractions"]),
        paper::ReducedMatrix::new(&a)?.u_basis()?
    );
    assert!(a.verify(open::<Nullspace<R>>(&stored["Nullspace"]).basis())?.is_basis());
    let sparse: SparseNullspace<R> = open(&stored["SparseNullspace"]);
    assert!(a.verify(&sparse.basis().to_dense()?)?.is_basis());
    let smith: Smith<R> = open(&stored["Smith"]);
    assert_eq!(smith.left() * &a * smith.right(), smith.diagonal()?);
    let solved: Solution<R> = open(&stored["Solution"]);
    assert_eq!(a.mul_vector(solved.particular().unwrap())?, a.mul_vector([1, 1, 0, 1])?);
    let refuted: Solution<R> = open(&stored["Solution without one"]);
    assert!(refuted.certificate().unwrap().refutes(&a, [1, 0, 0])?);
    assert!(open::<Certificate<R>>(&stored["Certificate"]).modulus().is_some());
    Ok(())
}

#[test]
fn values_of_format_1_open() -> Result<()> {
    let (samples, field) = (samples(), PrimeField::new(7)?);
    assert_eq!(open::<PrimeField>(&samples["PrimeField"]), field);
    assert_eq!(open::<FpPoly>(&samples["FpPoly"]), FpPoly::new(field, [6, 0, 3]));
    every_type_opens::<BigInt>(&samples["Z"])?;
    every_type_opens::<FpPoly>(&samples["F_7[x]"])
}
