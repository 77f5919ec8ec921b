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

use pidlin::{FpPoly, PrimeField};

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
    let job = Job { task, output, inputs };
    match ring.as_str() {
        "Z" => tasks::over_integers(job),
        "opaque" => tasks::over_opaque_integers(job),
        "Z[i]" => tasks::over_gaussian_integers(job),
        _ if ring.starts_with("Z/") => tasks::modulo(job, &size(ring).parse()?),
        _ if ring.ends_with(")[x]") => {
            tasks::over_any_ring::<FpPoly>(job, PrimeField::new(size(ring).parse()?)?)
        }
        _ => Err(format!("unknown ring {ring}").into()),
    }
}
