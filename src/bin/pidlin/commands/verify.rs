//! `pidlin verify`.

use std::path::PathBuf;

use num_integer::Integer;
use pidlin::io::{Document, Element, Format};
use pidlin::{BigInt, Matrix, Quotient, Verdict};
use serde_json::json;

use super::residues::row_span;
use crate::density::suits_sparse;
use crate::failure::{Outcome, Result, answer};
use crate::job::Job;
use crate::notes::note_other_order;
use crate::options::SecondFile;
use crate::shared::{Stored, fault};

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
        let is_sparse = suits_sparse(&equations) || suits_sparse(&basis);
        let (a, basis) = (Stored::new(equations, is_sparse)?, Stored::new(basis, is_sparse)?);
        let verdict = job.compute(|| a.verify(&basis))?;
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
        let equations = if self.left { document.transpose() } else { document };
        note_other_order("unknowns", equations.column_labels(), basis.column_labels());
        Ok((equations, basis))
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
    let Some(fault) = fault(verdict) else { return json!({"is_basis": true, "reason": null}) };
    let mut object = json!({"is_basis": false, "reason": fault.reason});
    for (key, count) in fault.counts {
        object[key] = count.into();
    }
    if let Some(index) = fault.index {
        object["index"] = index.to_string().into();
    }
    object
}
