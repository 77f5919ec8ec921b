//! The call behind each task.

use pidlin::{BigInt, Form, IntoEntry, Matrix, Pid, SparseMatrix};

use crate::gaussian_integers::Gaussian;
use crate::job::{Job, Outcome, serve};
use crate::opaque::Opaque;

pub fn nullspace<R: Pid>(job: Job, a: &Matrix<R>) -> Outcome {
    match job.task {
        "nullspace" => job.write(0, serve(|| a.nullspace())?.basis()),
        _ => job.unknown(),
    }
}

/// The tasks that the integers share with the polynomials.
pub fn common<R: Pid>(job: Job, a: &Matrix<R>) -> Outcome {
    match job.task {
        "smith" => job.write_row(0, a.context(), serve(|| a.invariant_factors())?),
        "hermite" => job.write(0, &serve(|| a.hermite())?),
        _ => nullspace(job, a),
    }
}

/// The invariant factors of a matrix of integers that is taken into `ring`.
pub fn sparse_smith<R: Pid>(job: Job, ring: R::Context) -> Outcome
where
    for<'a> &'a BigInt: IntoEntry<R>,
{
    if job.task != "smith" {
        return job.unknown();
    }
    let a = {
        let given = job.sparse()?;
        SparseMatrix::<R>::from_triplets_in(ring, given.nrows(), given.ncols(), given.triplets())?
    };
    job.write_row(0, a.context(), serve(|| a.invariant_factors())?)
}

pub fn over_integers(job: Job) -> Outcome {
    match job.task {
        "nullspace" if job.is_sparse() => {
            let a = job.sparse()?;
            job.write_sparse(0, serve(|| a.nullspace())?.basis())
        }
        "smith" if job.is_sparse() => sparse_smith::<BigInt>(job, ()),
        _ => over_dense_integers(job, &job.dense()?),
    }
}

fn over_dense_integers(job: Job, a: &Matrix<BigInt>) -> Outcome {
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
        _ => common(job, a),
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
    let given = job.dense()?;
    let a = Matrix::<Opaque>::from_rows(given.rows().map(|row| row.iter().cloned().map(Opaque)))?;
    nullspace(job, &a)
}

/// In the files, each entry takes two columns: its real part and its imaginary part.
pub fn over_gaussian_integers(job: Job) -> Outcome {
    let join = |pair: &[BigInt]| Gaussian { re: pair[0].clone(), im: pair[1].clone() };
    let given = job.dense()?;
    let a = Matrix::<Gaussian>::from_rows(given.rows().map(|row| row.chunks_exact(2).map(join)))?;
    let basis = serve(|| a.nullspace())?.into_basis();
    let split = basis.rows().map(|row| row.iter().flat_map(|x| [&x.re, &x.im]));
    job.write(0, &Matrix::<BigInt>::from_rows(split)?)
}

pub fn modulo(job: Job, modulus: &BigInt) -> Outcome {
    let a = job.dense()?;
    job.write(0, serve(|| a.nullspace_mod(modulus))?.generators())
}

/// The files hold the boundary maps with a row for each face. Row k of the answer holds the free rank
/// of the k-th group, and then its torsion.
pub fn homology(job: Job, inputs: &[String]) -> Outcome {
    let maps = inputs.iter().map(|input| Ok(Job { input, ..job }.sparse()?.transpose()));
    let maps = maps.collect::<Outcome<Vec<_>>>()?;
    let groups = serve(|| pidlin::homology(&maps))?;
    let mut entries = Vec::new();
    for (k, group) in groups.iter().enumerate() {
        entries.push((k, 0, BigInt::from(group.free_rank())));
        entries.extend((1..).zip(group.invariant_factors()).map(|(j, x)| (k, j, x.clone())));
    }
    job.write_sparse(
        0,
        &SparseMatrix::<BigInt>::from_triplets(groups.len(), entries.len(), entries)?,
    )
}
