//! The optional conversions, and what every public type can do across threads.

use pidlin::paper::{
    Explanation, Extension, Fractions, Membership, Method, PrimeShortcut, ReducedMatrix,
    Saturation, Span, Step,
};
use pidlin::*;

/// Fails to compile, rather than to run, if a type stops being `Send + Sync`.
const _: () = {
    const fn shared<T: Send + Sync + std::fmt::Debug>() {}
    const fn value<T: Send + Sync + std::fmt::Debug + Clone + PartialEq>() {}
    const fn over<R: Pid>() {
        value::<(R, Bezout<R>, PrimePower<R>, Matrix<R>, SparseMatrix<R>, Verdict<R>)>();
        value::<(Nullspace<R>, SparseNullspace<R>, Hermite<R>, Smith<R>, Lattice<R>)>();
        value::<(Quotient<R>, Structure<R>, ReducedMatrix<R>, Fractions<R>, Span<R>)>();
        value::<(Extension<R>, Step<R>, PrimeShortcut<R>, Explanation<R>)>();
        value::<(Solution<R>, Solutions<R>, Certificate<R>, SparseSolution<R>)>();
        value::<(ModularNullspace<R>, RowBasis<R>)>();
        shared::<Membership<fn(&[R], &R) -> Result<bool>>>();
    }
    over::<BigInt>();
    over::<i128>();
    over::<FpPoly>();
    over::<Gf>();
    over::<Poly<BigRational>>();
    value::<(Error, Limit, Progress, PrimeField, Form, BasisOptions, Method, Saturation)>();
    shared::<(Control, CancelToken, GaloisField)>();
    shared::<(io::Reader<FpPoly>, io::Document<BigInt>, io::Writer, io::Format, io::Labels)>();
};

#[cfg(feature = "ndarray")]
#[test]
fn ndarray_converts_in_any_layout() -> Result<()> {
    use ndarray::{Array2, array, s};

    let array = array![[1_i64, 2, 3], [4, 5, 6]];
    let a = Matrix::<i128>::try_from(&array)?;
    assert_eq!(a.to_rows(), [[1, 2, 3], [4, 5, 6]]);
    assert_eq!(Array2::from(&a), array.mapv(i128::from));
    assert_eq!(Matrix::try_from(&array.t())?, a.transpose());
    assert_eq!(
        Matrix::<i128>::try_from(&array.slice(s![..;-1, ..;2]))?.to_rows(),
        [[4, 6], [1, 3]]
    );
    assert_eq!(Matrix::<BigInt>::try_from(&Array2::<u8>::zeros((0, 3)))?.shape(), (0, 3));
    assert_eq!(Matrix::<i128>::try_from(&array![[u128::MAX]]), Err(Error::Overflow));
    Ok(())
}

#[cfg(feature = "nalgebra")]
#[test]
fn nalgebra_converts_in_any_layout() -> Result<()> {
    use nalgebra::{DMatrix, Matrix2x3};

    let fixed = Matrix2x3::new(1_i32, 2, 3, 4, 5, 6);
    let a = Matrix::<i128>::try_from(&fixed)?;
    assert_eq!(a.to_rows(), [[1, 2, 3], [4, 5, 6]]);
    assert_eq!(DMatrix::from(&a), fixed.map(i128::from));
    assert_eq!(Matrix::<i128>::try_from(&fixed.columns(1, 2))?.to_rows(), [[2, 3], [5, 6]]);
    assert_eq!(DMatrix::from(&Matrix::<BigInt>::zeros(0, 3)?).shape(), (0, 3));
    Ok(())
}

#[cfg(feature = "num-bigint-05")]
mod num_bigint_0_5 {
    use num_bigint_05::BigInt as New;
    use pidlin::testing::{self, integers, matrices};
    use proptest::prelude::*;

    use super::*;

    fn elements(bits: usize) -> impl Strategy<Value = New> + Clone {
        integers(bits).prop_map(|n| n.to_string().parse().unwrap())
    }

    proptest! {
        #![proptest_config(testing::seeded(60))]

        #[test]
        fn it_keeps_the_laws(a in elements(200), b in elements(200), c in elements(40)) {
            testing::check_pid(&a, &b, &c)?;
            testing::check_euclidean(&a, &b)?;
            testing::check_factor(&c)?;
        }

        #[test]
        fn it_gives_the_answers_of_the_other_big_integers(a in matrices((), elements(70), 3, 5)) {
            let old = Matrix::<BigInt>::from_fn(a.nrows(), a.ncols(), |i, j| &a[(i, j)])?;
            prop_assert_eq!(old.to_string(), a.to_string());
            prop_assert_eq!(old.nullspace()?.basis().to_string(), a.nullspace()?.basis().to_string());
            testing::check_nullspace(&a)?;
        }
    }

    #[test]
    fn it_converts_to_and_from_the_other_rings() -> Result<()> {
        let a = Matrix::<New>::from_rows([[i128::MIN, 7]])?;
        assert_eq!(a, Matrix::from_rows([[i128::MIN.to_string(), "7".to_owned()]])?);
        assert_eq!(a, Matrix::from_rows([[BigInt::from(i128::MIN), 7.into()]])?);
        assert_eq!(Matrix::<i128>::from_rows(a.rows())?.to_rows(), [[i128::MIN, 7]]);
        assert_eq!(Matrix::<i128>::from_rows((&a + &a).to_rows()), Err(Error::Overflow));
        assert_eq!(
            Matrix::<FpPoly>::from_rows_in(PrimeField::new(7)?, a.rows())?.to_string(),
            "[5 0]"
        );
        assert_eq!(Matrix::<Poly<BigRational>>::from_rows(a.rows())?.to_string(), a.to_string());
        let text = io::Reader::<New>::new().read(a.to_string().as_bytes())?;
        assert_eq!(text.into_dense()?, a);
        Ok(())
    }
}
