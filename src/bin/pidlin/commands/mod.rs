//! One file for each command. Its `run` serves every PID, and its `run_modulo` serves Z/n.

mod residues;

mod cokernel;
mod determinant;
mod explain;
mod hermite;
mod homology;
mod nullspace;
mod rank;
mod reduce;
mod smith;
mod solve;
mod structure;
mod verify;

use clap::Subcommand;
use pidlin::io::Element;
use pidlin::{BigInt, Factor};

use crate::failure::Outcome;
use crate::job::Job;

#[derive(Subcommand)]
pub enum Command {
    Nullspace(nullspace::Nullspace),
    Solve(solve::Solve),
    Verify(verify::Verify),
    Structure(structure::Structure),
    Explain(explain::Explain),
    Smith(smith::Smith),
    Hermite(hermite::Hermite),
    #[command(visible_alias = "lll")]
    Reduce(reduce::Reduce),
    Rank(rank::Rank),
    Determinant(determinant::Determinant),
    Cokernel(cokernel::Cokernel),
    Homology(homology::Homology),
}

impl Command {
    pub fn run<R: Element + Factor>(&self, job: &mut Job<R>) -> Outcome {
        match self {
            Self::Nullspace(command) => command.run(job),
            Self::Solve(command) => command.run(job),
            Self::Verify(command) => command.run(job),
            Self::Structure(command) => command.run(job),
            Self::Explain(command) => command.run(job),
            Self::Smith(command) => command.run(job),
            Self::Hermite(command) => command.run(job),
            Self::Reduce(command) => command.run(job),
            Self::Rank(command) => command.run(job),
            Self::Determinant(command) => command.run(job),
            Self::Cokernel(command) => command.run(job),
            Self::Homology(command) => command.run(job),
        }
    }

    pub fn run_modulo(&self, job: &mut Job<BigInt>, n: &BigInt) -> Outcome {
        match self {
            Self::Nullspace(command) => command.run_modulo(job, n),
            Self::Solve(command) => command.run_modulo(job, n),
            Self::Verify(command) => command.run_modulo(job, n),
            Self::Structure(_) => Err(job.need_domain("the structure of a nullspace")),
            Self::Explain(_) => Err(job.need_domain("the worked solution")),
            Self::Smith(command) => command.run_modulo(job, n),
            Self::Hermite(command) => command.run_modulo(job, n),
            Self::Reduce(_) => Err(job.need_domain("a reduced basis")),
            Self::Rank(command) => command.run_modulo(job, n),
            Self::Determinant(command) => command.run_modulo(job, n),
            Self::Cokernel(command) => command.run_modulo(job, n),
            Self::Homology(_) => Err(job.need_domain("homology")),
        }
    }
}
