//! Our side of `compare.py`: times one task on one file, by the rule that the peers follow.
//!
//! Arguments: TASK INPUT OUTPUT BUDGET BATCH THREADS [PRIME]. An SMS file is held sparse. The
//! parts of the answer go to OUTPUT.0, OUTPUT.1 and so on.

use std::error::Error;
use std::fs::File;
use std::hint::black_box;
use std::time::Instant;

use pidlin::io::{Element, Format, Reader, Writer};
use pidlin::{BigInt, Form, FpPoly, Matrix, PrimeField};

type Outcome = Result<(), Box<dyn Error>>;

/// The seconds to spend in all, and the least in one batch of calls, as in `comparison/timing.py`.
#[derive(Clone, Copy)]
struct Budget {
    total: f64,
    batch: f64,
}

/// Prints the seconds of one call in the fastest batch, and returns the answer.
fn time<T>(budget: Budget, work: impl Fn() -> pidlin::Result<T>) -> pidlin::Result<T> {
    println!("ready");
    let (mut calls, mut spent, mut best) = (1, 0.0, f64::INFINITY);
    loop {
        let start = Instant::now();
        for _ in 1..calls {
            black_box(work()?);
        }
        let answer = work()?;
        let seconds = start.elapsed().as_secs_f64();
        spent += seconds;
        if seconds < budget.batch {
            calls *= 2;
            continue;
        }
        best = best.min(seconds / f64::from(calls));
        if spent >= budget.total {
            println!("time {best}");
            return Ok(answer);
        }
    }
}

fn run<R: Element>(ring: R::Context, [task, input, output]: [&str; 3], budget: Budget) -> Outcome {
    let document = Reader::<R>::new_in(ring.clone()).read_file(input)?;
    let part = |index: usize| File::create(format!("{output}.{index}"));
    let as_row = |factors: Vec<R>| Matrix::from_rows_in(ring.clone(), [factors]);
    let parts: Vec<Matrix<R>> = match (task, document.format()) {
        ("nullspace", Format::Sms) => {
            let a = document.into_sparse()?;
            let nullspace = time(budget, || a.nullspace())?;
            return Ok(Writer::new(Format::Sms).write_sparse(part(0)?, nullspace.basis())?);
        }
        ("smith", Format::Sms) => {
            let a = document.into_sparse()?;
            vec![as_row(time(budget, || a.invariant_factors())?)?]
        }
        _ => {
            let a = document.into_dense()?;
            match task {
                "nullspace" => vec![time(budget, || a.nullspace())?.into_basis()],
                "reduced" => vec![time(budget, || a.nullspace_with(Form::Reduced))?.into_basis()],
                "hermite" => vec![time(budget, || a.hermite())?],
                "smith" => vec![as_row(time(budget, || a.invariant_factors())?)?],
                "transforms" => {
                    let (left, _, right) = time(budget, || a.smith_with_transforms())?.into_parts();
                    vec![left, right]
                }
                _ => return Err(format!("unknown task {task}").into()),
            }
        }
    };
    for (index, matrix) in parts.iter().enumerate() {
        Writer::new(Format::Sms).write(part(index)?, matrix)?;
    }
    Ok(())
}

fn main() -> Outcome {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [task, input, output, total, batch, threads, prime @ ..] = &arguments[..] else {
        return Err("this program is run by benches/compare.py".into());
    };
    rayon::ThreadPoolBuilder::new().num_threads(threads.parse()?).build_global()?;
    let names = [task, input, output].map(String::as_str);
    let budget = Budget { total: total.parse()?, batch: batch.parse()? };
    match prime.first() {
        None => run::<BigInt>((), names, budget),
        Some(prime) => run::<FpPoly>(PrimeField::new(prime.parse()?)?, names, budget),
    }
}
