//! Limits, progress and cancellation.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::{Arc, Mutex};

use pidlin::paper::Method;
use pidlin::{BigInt, Control, Error, Factor, Limit, Matrix, Result};

use crate::common::{poly, span};

fn zeros(rows: usize, cols: usize) -> Result<()> {
    Matrix::<i128>::zeros(rows, cols).map(|_| ())
}

fn at_most(entries: u64) -> Control {
    Control::new().limit(Limit::DenseEntries, entries)
}

fn impatient() -> Control {
    Control::new().on_progress(|_| Break(()))
}

/// Large enough that no engine finishes it without a report.
fn sizeable() -> Matrix<BigInt> {
    Matrix::from_fn(60, 90, |i, j| (i * 31 + j * 17 + i * j).pow(3) % 199).unwrap()
}

#[test]
fn huge_shapes_are_refused_before_any_allocation() {
    let (limit, allowed) = (Limit::DenseEntries, Limit::DenseEntries.default_bound());
    let refusal = Error::LimitExceeded { limit, requested: 1 << 40, allowed };
    assert_eq!(zeros(1 << 20, 1 << 20), Err(refusal));
    for (rows, cols) in [(0, usize::MAX), (usize::MAX, usize::MAX)] {
        let result = zeros(rows, cols);
        assert!(matches!(result, Err(Error::LimitExceeded { limit: Limit::Dimension, .. })));
    }
    let unlimited = at_most(u64::MAX).limit(Limit::Dimension, u64::MAX);
    assert!(matches!(unlimited.run(|| zeros(1 << 31, 1 << 31)), Err(Error::OutOfMemory { .. })));
}

#[test]
fn a_limit_covers_results_too() -> Result<()> {
    let row = Matrix::<BigInt>::from_fn(1, 40, |_, j| j + 2)?;
    let is_refused = |result: Result<()>| matches!(result, Err(Error::LimitExceeded { .. }));
    at_most(1000).run(|| {
        assert!(is_refused(row.nullspace_by(Method::InvariantFactors).map(|_| ())));
        assert!(is_refused(row.transpose().try_mul(&row).map(|_| ())));
        assert!(is_refused(row.smith_with_transforms().map(|_| ())));
    });
    Ok(())
}

#[test]
fn the_innermost_limit_holds_and_only_within_its_scope() {
    at_most(4).run(|| {
        assert!(zeros(2, 2).is_ok() && zeros(1, 5).is_err());
        assert!(at_most(1).limit(Limit::DenseEntries, 9).run(|| zeros(3, 3)).is_ok());
        assert!(Control::new().run(|| zeros(3, 3)).is_err());
        assert!(std::thread::spawn(|| zeros(3, 3)).join().unwrap().is_ok());
    });
    assert!(std::panic::catch_unwind(|| at_most(4).run(|| zeros(3, 3).unwrap())).is_err());
    assert!(zeros(3, 3).is_ok());
}

#[test]
fn long_work_can_be_cancelled_call_after_call() {
    let a = sizeable();
    let lattice = span(&Matrix::<BigInt>::identity(3).unwrap());
    impatient().run(|| {
        let errors = [
            a.nullspace().err(),
            a.nullspace_by(Method::InvariantFactors).err(),
            a.structure().err(),
            a.hermite().err(),
            a.smith_with_transforms().err(),
            lattice.contains_lattice(&lattice).err(),
            i128::MAX.factor().err(),
            poly(7, "x^50+x+1").factor().err(),
        ];
        assert_eq!(errors, [const { Some(Error::Cancelled) }; 8]);
    });
}

#[test]
fn operators_are_not_cancelled() {
    let a = sizeable();
    assert_eq!(impatient().run(|| &a * a.transpose()), &a * a.transpose());
}

#[test]
fn a_callback_sees_sane_progress_and_may_call_the_library() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&reports);
    let control = Control::new().on_progress(move |progress| {
        assert_eq!(poly(7, "x^2").factor().map(|powers| powers.len()), Ok(1));
        seen.lock().unwrap().push(progress);
        Continue(())
    });
    assert_eq!(control.run(|| Control::new().run(|| i128::MAX.is_prime())), Ok(true));
    let reports = reports.lock().unwrap();
    assert!(!reports.is_empty());
    assert!(
        reports.iter().all(|report| report.done() <= report.total() && !report.stage().is_empty())
    );
}
