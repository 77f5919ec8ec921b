//! Small inputs of kinds that have broken other systems, with values computed by FLINT 3.6.

use pidlin::{BigInt, Form, FpPoly, Matrix, Pid};

use crate::common::field;

type Rows<'a> = &'a [&'a [i64]];

struct Case<'a> {
    cols: usize,
    matrix: Rows<'a>,
    invariant_factors: &'a [i64],
    hermite: Rows<'a>,
    canonical_nullspace: Rows<'a>,
}

impl Case<'_> {
    fn check(&self) {
        self.check_over::<BigInt>();
        self.check_over::<i128>();
    }

    fn check_over<R: Pid<Context = ()>>(&self) {
        let build =
            |rows: Rows| Matrix::<R>::from_fn(rows.len(), self.cols, |i, j| rows[i][j]).unwrap();
        let a = build(self.matrix);
        let factors =
            Vec::from_iter(self.invariant_factors.iter().map(|&n| R::from_integer(n, &())));
        assert_eq!(a.invariant_factors().unwrap(), factors);
        assert_eq!(a.smith_with_transforms().unwrap().invariant_factors(), factors);
        assert_eq!(a.hermite().unwrap(), build(self.hermite));
        assert_eq!(a.hermite_with_transform().unwrap().form(), &build(self.hermite));
        let nullspace = build(self.canonical_nullspace);
        assert_eq!(a.nullspace_with(Form::Canonical).unwrap().basis(), &nullspace);
        assert_eq!(a.nullspace().unwrap().basis().hermite().unwrap(), nullspace);
    }
}

fn check_rank(prime: u64, rows: &[&[&str]], rank: usize) {
    let a = Matrix::<FpPoly>::from_rows_in(field(prime), rows.iter().copied()).unwrap();
    assert_eq!(a.rank(), Ok(rank));
    assert_eq!(a.hermite().unwrap().shape(), (rank, a.ncols()));
    assert_eq!(a.invariant_factors().unwrap().len(), rank);
    let nullspace = a.nullspace().unwrap();
    assert_eq!(nullspace.matrix_rank(), rank);
    assert!(a.verify(nullspace.basis()).unwrap().is_basis());
}

#[test]
fn invariant_factors_divide_each_other() {
    Case {
        cols: 3,
        matrix: &[&[2, 0, 68], &[0, 4, 36], &[0, 0, 97]],
        invariant_factors: &[1, 2, 388],
        hermite: &[&[2, 0, 68], &[0, 4, 36], &[0, 0, 97]],
        canonical_nullspace: &[],
    }
    .check();
}

#[test]
fn entries_above_a_pivot_are_reduced() {
    Case {
        cols: 3,
        matrix: &[&[4, 6, 2], &[0, 0, 10], &[0, 5, 3]],
        invariant_factors: &[1, 2, 100],
        hermite: &[&[4, 1, 9], &[0, 5, 3], &[0, 0, 10]],
        canonical_nullspace: &[],
    }
    .check();
}

#[test]
fn the_basis_is_saturated() {
    Case {
        cols: 8,
        matrix: &[
            &[0, 0, 2, 0, 0, 2, 0, 2],
            &[0, 0, 2, 0, 0, 0, 2, 0],
            &[2, 0, 0, 0, 2, 0, 0, 4],
            &[0, 0, 0, 2, 0, 0, 0, 0],
            &[0, 2, 3, 0, 1, 2, 1, 0],
        ],
        invariant_factors: &[1, 2, 2, 2, 2],
        hermite: &[
            &[2, 0, 0, 0, 2, 0, 0, 4],
            &[0, 2, 1, 0, 1, 0, 1, -2],
            &[0, 0, 2, 0, 0, 0, 2, 0],
            &[0, 0, 0, 2, 0, 0, 0, 0],
            &[0, 0, 0, 0, 0, 2, -2, 2],
        ],
        canonical_nullspace: &[
            &[2, 1, 0, 0, -2, 0, 0, 0],
            &[0, 2, 0, 0, -2, -1, 0, 1],
            &[0, 0, 1, 0, 0, -1, -1, 0],
        ],
    }
    .check();
}

#[test]
fn no_row_is_lost() {
    Case {
        cols: 3,
        matrix: &[&[5, 8, 12], &[0, 0, 1]],
        invariant_factors: &[1, 1],
        hermite: &[&[5, 8, 0], &[0, 0, 1]],
        canonical_nullspace: &[&[8, -5, 0]],
    }
    .check();
}

#[test]
fn the_hermite_form_is_row_style() {
    Case {
        cols: 4,
        matrix: &[&[12, 19, 28, 34], &[19, 30, 44, 53]],
        invariant_factors: &[1, 1],
        hermite: &[&[1, 0, -4, -13], &[0, 1, 4, 10]],
        canonical_nullspace: &[&[1, 2, -3, 1], &[0, 12, -13, 4]],
    }
    .check();
}

#[test]
fn no_rows() {
    Case {
        cols: 3,
        matrix: &[],
        invariant_factors: &[],
        hermite: &[],
        canonical_nullspace: &[&[1, 0, 0], &[0, 1, 0], &[0, 0, 1]],
    }
    .check();
}

#[test]
fn no_columns() {
    Case {
        cols: 0,
        matrix: &[&[], &[]],
        invariant_factors: &[],
        hermite: &[],
        canonical_nullspace: &[],
    }
    .check();
}

#[test]
fn zero_diagonal() {
    Case {
        cols: 2,
        matrix: &[&[0, 3], &[4, 0]],
        invariant_factors: &[1, 12],
        hermite: &[&[4, 0], &[0, 3]],
        canonical_nullspace: &[],
    }
    .check();
}

#[test]
fn zeros_off_the_diagonal() {
    Case {
        cols: 3,
        matrix: &[&[2, 0, 0], &[0, 2, 0], &[4, 0, 3]],
        invariant_factors: &[1, 2, 6],
        hermite: &[&[2, 0, 0], &[0, 2, 0], &[0, 0, 3]],
        canonical_nullspace: &[],
    }
    .check();
}

#[test]
fn negative_entries_above_a_pivot_are_reduced() {
    Case {
        cols: 3,
        matrix: &[&[1, -1, 5], &[-1, 1, 5], &[-1, -1, 7]],
        invariant_factors: &[1, 2, 10],
        hermite: &[&[1, 1, 3], &[0, 2, 8], &[0, 0, 10]],
        canonical_nullspace: &[],
    }
    .check();
}

#[test]
fn unimodular() {
    Case {
        cols: 2,
        matrix: &[&[2, 1], &[3, 1]],
        invariant_factors: &[1, 1],
        hermite: &[&[1, 0], &[0, 1]],
        canonical_nullspace: &[],
    }
    .check();
}

#[test]
fn dependent_rows() {
    Case {
        cols: 3,
        matrix: &[&[-1, 1, 0], &[1, -1, 0], &[1, 1, -1]],
        invariant_factors: &[1, 1],
        hermite: &[&[1, 1, -1], &[0, 2, -1]],
        canonical_nullspace: &[&[1, 1, 2]],
    }
    .check();
}

#[test]
fn one_column() {
    Case {
        cols: 1,
        matrix: &[&[1], &[2], &[3]],
        invariant_factors: &[1],
        hermite: &[&[1]],
        canonical_nullspace: &[],
    }
    .check();
}

#[test]
fn zero_row_and_column() {
    Case {
        cols: 2,
        matrix: &[&[0, 0], &[0, 1]],
        invariant_factors: &[1],
        hermite: &[&[0, 1]],
        canonical_nullspace: &[&[1, 0]],
    }
    .check();
}

#[test]
fn tall() {
    Case {
        cols: 3,
        matrix: &[&[0, 1, 0], &[1, 0, 0], &[0, 0, 1], &[1, 0, 1]],
        invariant_factors: &[1, 1, 1],
        hermite: &[&[1, 0, 0], &[0, 1, 0], &[0, 0, 1]],
        canonical_nullspace: &[],
    }
    .check();
}

#[test]
fn scaled_unit_rows() {
    Case {
        cols: 3,
        matrix: &[&[2, 0, 0], &[0, 2, 0]],
        invariant_factors: &[2, 2],
        hermite: &[&[2, 0, 0], &[0, 2, 0]],
        canonical_nullspace: &[&[0, 0, 1]],
    }
    .check();
}

#[test]
fn zero_polynomials() {
    check_rank(97, &[&["0"], &["0"]], 0);
}

#[test]
fn rank_deficient_polynomials() {
    check_rank(
        2,
        &[
            &["1", "0", "0", "0", "0", "0", "0"],
            &["0", "1", "0", "0", "0", "0", "0"],
            &["0", "0", "0", "0", "0", "0", "0"],
        ],
        2,
    );
}

#[test]
fn tall_polynomials() {
    check_rank(7, &[&["1*x^3+1"], &["1*x^2+1"]], 1);
}

#[test]
fn polynomials_with_a_zero_row() {
    check_rank(7, &[&["0", "0", "0"], &["1*x^3+1", "1*x^2", "0"], &["0", "1*x^2", "1*x^5"]], 2);
}
