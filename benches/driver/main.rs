//! Our side of `compare.py`: times one task on the matrices of some files.
//!
//! Arguments: THREADS TASK RING OUTPUT INPUT... An SMS file is held sparse. The parts of the answer
//! go to OUTPUT.0, OUTPUT.1 and so on. Each ring is compiled with only the calls that it is timed on.

#[allow(unused)]
#[path = "../../examples/gaussian_integers.rs"]
mod gaussian_integers;
mod job;
mod opaque;
mod tasks;

use pidlin::{BigInt, BigRational, FpPoly, GaloisField, Gf, Poly, PrimeField};

use job::{Job, Outcome};

/// The number in a ring's name, such as 7 in `GF(7)[x]`.
fn size(ring: &str) -> &str {
    ring.trim_matches(|c: char| !c.is_ascii_digit())
}

fn main() -> Outcome {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [threads, task, ring, output, inputs @ ..] = &arguments[..] else {
        return Err("this program is run by benches/compare.py".into());
    };
    rayon::ThreadPoolBuilder::new().num_threads(threads.parse()?).build_global()?;
    let job = Job { task, output, input: inputs.last().ok_or("no input was named")? };
    let word_field = size(ring).parse().ok().and_then(|prime| PrimeField::new(prime).ok());
    let field = || match size(ring) {
        "256" => Ok(GaloisField::extension(2, "a^8+a^4+a^3+a^2+1")?),
        prime => Outcome::Ok(GaloisField::new(prime.parse::<BigInt>()?)?),
    };
    match (ring.as_str(), word_field) {
        ("Z", _) if task == "homology" => tasks::homology(job, inputs),
        ("Z", _) => tasks::over_integers(job),
        ("opaque", _) => tasks::over_opaque_integers(job),
        ("Z[i]", _) => tasks::over_gaussian_integers(job),
        ("Q[x]", _) => tasks::common(job, &job.over::<Poly<BigRational>>(())?),
        _ if ring.starts_with("Z/") => tasks::modulo(job, &size(ring).parse()?),
        _ if !ring.ends_with("[x]") && job.is_sparse() => tasks::sparse_smith::<Gf>(job, field()?),
        _ if !ring.ends_with("[x]") => tasks::nullspace(job, &job.over::<Gf>(field()?)?),
        (_, Some(field)) if job.is_sparse() => tasks::sparse_smith::<FpPoly>(job, field),
        (_, Some(field)) => tasks::common(job, &job.over::<FpPoly>(field)?),
        (_, None) => tasks::nullspace(job, &job.over::<Poly<Gf>>(field()?)?),
    }
}
