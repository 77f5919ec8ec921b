//! The call behind each task.

use pidlin::io::Element;
use pidlin::{BigInt, Form, Matrix};

use crate::gaussian_integers::Gaussian;
use crate::job::{Job, Outcome, serve};
use crate::opaque::Opaque;

fn dense<R: Element>(job: Job, ring: &R::Context) -> Outcome<Matrix<R>> {
    Ok(job.read(0, ring)?.into_dense()?)
}

pub fn nullspace<R: Element>(job: Job, ring: &R::Context) -> Outcome {
    let a = dense::<R>(job, ring)?;
    job.write(0, serve(|| a.nullspace())?.basis())
}

pub fn smith<R: Element>(job: Job, ring: &R::Context) -> Outcome {
    let a = dense::<R>(job, ring)?;
    job.write_row(0, ring, serve(|| a.invariant_factors())?)
}

pub fn sparse_smith<R: Element>(job: Job, ring: &R::Context) -> Outcome {
    let a = job.read::<R>(0, ring)?.into_sparse()?;
    job.write_row(0, ring, serve(|| a.invariant_factors())?)
}

fn hermite<R: Element>(job: Job, ring: &R::Context) -> Outcome {
    let a = dense::<R>(job, ring)?;
    job.write(0, &serve(|| a.hermite())?)
}

pub fn over_any_ring<R: Element>(job: Job, ring: R::Context) -> Outcome {
    match job.task {
        "nullspace" => nullspace::<R>(job, &ring),
        "smith" if job.is_sparse() => sparse_smith::<R>(job, &ring),
        "smith" => smith::<R>(job, &ring),
        "hermite" => hermite::<R>(job, &ring),
        _ => job.unknown(),
    }
}

pub fn over_integers(job: Job) -> Outcome {
    match job.task {
        "nullspace" if job.is_sparse() => {
            let a = job.read::<BigInt>(0, &())?.into_sparse()?;
            job.write_sparse(0, serve(|| a.nullspace())?.basis())
        }
        "nullspace" | "smith" | "hermite" => over_any_ring::<BigInt>(job, ()),
        _ => only_over_integers(job, &dense(job, &())?),
    }
}

fn only_over_integers(job: Job, a: &Matrix<BigInt>) -> Outcome {
    match job.task {
        "reduced" => job.write(0, serve(|| a.nullspace_with(Form::Reduced))?.basis()),
        "lll" => job.write(0, &serve(|| a.row_basis(Form::Reduced))?),
        "rank" => job.write_row(0, &(), vec![BigInt::from(serve(|| a.rank())?)]),
        "determinant" => job.write_row(0, &(), vec![serve(|| a.determinant())?]),
        "solve" => solve(job, a),
        "transforms" => {
            let (left, _, right) = serve(|| a.smith_with_transforms())?.into_parts();
            job.write(0, &left)?;
            job.write(1, &right)
        }
        _ => job.unknown(),
    }
}

/// The last column of `system` is the right side.
fn solve(job: Job, system: &Matrix<BigInt>) -> Outcome {
    let width = system.ncols() - 1;
    let a = Matrix::<BigInt>::from_rows(system.rows().map(|row| &row[..width]))?;
    let solution = serve(|| a.solve(system.rows().map(|row| &row[width])))?;
    let (particular, basis) = solution.into_parts();
    job.write(0, &basis)?;
    job.write_row(1, &(), particular?)
}

pub fn over_opaque_integers(job: Job) -> Outcome {
    let given = dense::<BigInt>(job, &())?;
    let a = Matrix::<Opaque>::from_rows(given.rows().map(|row| row.iter().cloned().map(Opaque)))?;
    job.write(0, serve(|| a.nullspace())?.basis())
}

/// In the files, each entry takes two columns: its real part and its imaginary part.
pub fn over_gaussian_integers(job: Job) -> Outcome {
    let join = |pair: &[BigInt]| Gaussian { re: pair[0].clone(), im: pair[1].clone() };
    let given = dense::<BigInt>(job, &())?;
    let a = Matrix::<Gaussian>::from_rows(given.rows().map(|row| row.chunks_exact(2).map(join)))?;
    let basis = serve(|| a.nullspace())?.into_basis();
    let split = basis.rows().map(|row| row.iter().flat_map(|x| [&x.re, &x.im]));
    job.write(0, &Matrix::<BigInt>::from_rows(split)?)
}

pub fn modulo(job: Job, modulus: &BigInt) -> Outcome {
    let a = dense::<BigInt>(job, &())?;
    job.write(0, serve(|| a.nullspace_mod(modulus))?.generators())
}
