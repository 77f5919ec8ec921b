//! `pidlin verify`.

use std::path::PathBuf;

use num_integer::Integer;
use pidlin::io::{Document, Element, Format};
use pidlin::{BigInt, Matrix, Quotient, Verdict};
use serde_json::json;

use super::residues::row_span;
use crate::failure::{Outcome, Result, answer};
use crate::job::Job;
use crate::options::SecondFile;
use crate::stored::Stored;

/// Whether given vectors are a basis of all solutions of A x = 0, and if not, why not
#[derive(clap::Args)]
pub struct Verify {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// The vectors, one a row; - for standard input
    basis: PathBuf,

    /// Check a basis for y A = 0 instead
    #[arg(long)]
    left: bool,

    #[command(flatten)]
    second: SecondFile,
}

impl Verify {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        let (equations, basis) = self.read(job)?;
        let equations = equations.clear_denominators()?;
        let verdict = if Stored::suits_sparse(&equations) || Stored::suits_sparse(&basis) {
            let (a, basis) = (equations.into_sparse()?, basis.into_sparse()?);
            job.compute(|| a.verify(&basis))?
        } else {
            let (a, basis) = (equations.into_dense()?, basis.into_dense()?);
            job.compute(|| a.verify(&basis))?
        };
        print(job, &verdict, verdict.to_string())
    }

    /// Over Z/n the solutions need not have a basis, so the vectors need only generate them.
    pub fn run_modulo(&self, job: &mut Job<BigInt>, n: &BigInt) -> Outcome {
        let (equations, vectors) = self.read(job)?;
        let (a, mut vectors) = (equations.into_dense()?, vectors.into_dense()?);
        if vectors.shape() == (0, 0) {
            vectors = Matrix::zeros(0, a.ncols())?;
        }
        let verdict = job.compute(|| verdict_modulo(&a, &vectors, n))?;
        let sentence = match &verdict {
            Verdict::Basis => format!("the vectors generate all solutions modulo {n}"),
            Verdict::Sublattice { index } => {
                format!("the vectors generate only a subgroup of index {index}")
            }
            other => other.to_string(),
        };
        print(job, &verdict, sentence)
    }

    fn read<R: Element>(&self, job: &mut Job<R>) -> Result<(Document<R>, Document<R>)> {
        job.need_text("a verdict")?;
        let fits = |(rows, cols), (_, length)| length == if self.left { rows } else { cols };
        let (document, basis) = job.read_pair([&self.file, &self.basis], &self.second, &fits)?;
        Ok((if self.left { document.transpose() } else { document }, basis))
    }
}

fn verdict_modulo(
    a: &Matrix<BigInt>,
    vectors: &Matrix<BigInt>,
    n: &BigInt,
) -> pidlin::Result<Verdict<BigInt>> {
    let products = vectors.try_mul(&a.transpose())?;
    if let Some(at) = products.entries().iter().position(|x| !x.is_multiple_of(n)) {
        return Ok(Verdict::NotASolution { vector: at / a.nrows(), equation: at % a.nrows() });
    }
    let order = |group: &Quotient<BigInt>| group.invariant_factors().iter().product::<BigInt>();
    let index = order(a.nullspace_mod(n)?.group()) / order(row_span(vectors, n)?.group());
    Ok(if index == BigInt::from(1) { Verdict::Basis } else { Verdict::Sublattice { index } })
}

fn print<R: Element>(job: &Job<R>, verdict: &Verdict<R>, sentence: String) -> Outcome {
    let text =
        if job.options.output == Format::Json { to_json(verdict).to_string() } else { sentence };
    answer(verdict.is_basis(), job.print(&format!("{text}\n")))
}

fn to_json<R: Element>(verdict: &Verdict<R>) -> serde_json::Value {
    let mut object = match verdict {
        Verdict::NotASolution { vector, equation } => {
            json!({"reason": "not-a-solution", "vector": vector, "equation": equation})
        }
        Verdict::Dependent { vectors, rank } => {
            json!({"reason": "dependent", "vectors": vectors, "rank": rank})
        }
        Verdict::TooFew { vectors, nullity } => {
            json!({"reason": "too-few", "vectors": vectors, "nullity": nullity})
        }
        Verdict::Sublattice { index } => {
            json!({"reason": "sublattice", "index": index.to_string()})
        }
        _ => json!({"reason": null}),
    };
    object["is_basis"] = verdict.is_basis().into();
    object
}
