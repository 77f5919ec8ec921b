//! Criterion benchmarks of the main calls, to see what a change costs. `compare.py` has the peers.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use pidlin::io::{Format, Reader, Writer};
use pidlin::paper::Method;
use pidlin::{BigInt, Form, FpPoly, Matrix, PrimeField, SparseMatrix};

/// A linear congruential generator, so that every run sees the same matrices.
struct Numbers(u64);

impl Numbers {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((u128::from(self.0) * u128::from(bound)) >> 64) as u64
    }
}

fn dense(rows: usize, cols: usize) -> Matrix<BigInt> {
    let mut numbers = Numbers(1);
    Matrix::from_fn(rows, cols, |_, _| numbers.below(201) as i64 - 100).unwrap()
}

fn polynomials(rows: usize, cols: usize, degree: usize, prime: u64) -> Matrix<FpPoly> {
    let (field, mut numbers) = (PrimeField::new(prime).unwrap(), Numbers(2));
    let entry = |_, _| FpPoly::new(field, (0..=degree).map(|_| numbers.below(prime)));
    Matrix::from_fn_in(field, rows, cols, entry).unwrap()
}

/// Three entries from ±1 and ±2 in each column.
fn sparse(rows: usize, cols: usize) -> SparseMatrix<BigInt> {
    let mut numbers = Numbers(3);
    let entry = |k| {
        let i = numbers.below(rows as u64) as usize;
        (i, k / 3, [-2, -1, 1, 2][numbers.below(4) as usize])
    };
    SparseMatrix::from_triplets(rows, cols, (0..3 * cols).map(entry)).unwrap()
}

fn measure<T, E: std::fmt::Debug>(c: &mut Criterion, name: &str, call: impl Fn() -> Result<T, E>) {
    c.bench_function(name, |bencher| bencher.iter(|| black_box(call().unwrap())));
}

fn integers(c: &mut Criterion) {
    for (rows, cols) in [(3, 6), (10, 20), (50, 100), (200, 400)] {
        let a = dense(rows, cols);
        measure(c, &format!("nullspace/{rows}x{cols}"), || a.nullspace());
        measure(c, &format!("structure/{rows}x{cols}"), || a.structure());
    }
    let (wide, square) = (dense(50, 100), dense(100, 100));
    measure(c, "reduced/50x100", || wide.nullspace_with(Form::Reduced));
    measure(c, "invariant-factors/100x100", || square.invariant_factors());
    measure(c, "smith/100x100", || square.smith_with_transforms());
    measure(c, "hermite/100x100", || square.hermite());
}

fn polynomial(c: &mut Criterion) {
    for prime in [2, 65537, (1 << 60) - 93] {
        let a = polynomials(16, 32, 64, prime);
        measure(c, &format!("polynomial-nullspace/16x32-64-p{prime}"), || a.nullspace());
    }
}

fn paper(c: &mut Criterion) {
    let (a, b) = (dense(20, 40), polynomials(6, 12, 8, 7));
    measure(c, "by-invariant-factors/20x40", || a.nullspace_by(Method::InvariantFactors));
    measure(c, "by-invariant-factors/6x12-8-p7", || b.nullspace_by(Method::InvariantFactors));
}

fn sparse_matrices(c: &mut Criterion) {
    let a = sparse(1000, 1500);
    measure(c, "sparse-nullspace/1000x1500", || a.nullspace());
    measure(c, "sparse-invariant-factors/1000x1500", || a.invariant_factors());
}

fn text(c: &mut Criterion) {
    let (a, writer, mut text) = (dense(200, 400), Writer::new(Format::Plain), Vec::new());
    writer.write(&mut text, &a).unwrap();
    measure(c, "write/200x400", || writer.write(std::io::sink(), &a));
    measure(c, "read/200x400", || Reader::<BigInt>::new().read(&text[..]));
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2));
    targets = integers, polynomial, paper, sparse_matrices, text
}
criterion_main!(benches);
