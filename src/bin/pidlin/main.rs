//! The command `pidlin`. It reads, calls the library and prints; it holds no mathematics.

mod failure;
mod job;
mod options;
mod progress;
mod report;
mod stored;

mod explain;
mod hermite;
mod nullspace;
mod smith;
mod solve;
mod structure;
mod verify;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use pidlin::io::Element;
use pidlin::{BigInt, Factor, FpPoly, PrimeField};

use failure::{BAD_INPUT, Failure, Outcome};
use job::Job;
use options::Options;

/// Exact linear systems over the integers and over polynomials modulo a prime.
#[derive(Parser)]
#[command(name = "pidlin", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    #[command(flatten, next_help_heading = "Options of every command")]
    options: Options,
}

const AFTER_HELP: &str = "\
Example: echo '[[2,3,5,4],[3,-5,2,-7]]' | pidlin nullspace -

Exit status: 0 for an answer, 1 for \"no solution\" or \"not a basis\", 2 for bad input.";

#[derive(Subcommand)]
enum Command {
    Nullspace(nullspace::Nullspace),
    Structure(structure::Structure),
    Explain(explain::Explain),
    Solve(solve::Solve),
    Smith(smith::Smith),
    Hermite(hermite::Hermite),
    Verify(verify::Verify),
}

impl Command {
    fn run<R: Element + Factor>(&self, job: &mut Job<R>) -> Outcome {
        match self {
            Self::Nullspace(command) => command.run(job),
            Self::Structure(command) => command.run(job),
            Self::Explain(command) => command.run(job),
            Self::Solve(command) => command.run(job),
            Self::Smith(command) => command.run(job),
            Self::Hermite(command) => command.run(job),
            Self::Verify(command) => command.run(job),
        }
    }
}

fn run(Arguments { command, options }: Arguments) -> Outcome {
    options.start_threads()?;
    options.control().run(|| match options.modulus {
        None => command.run(&mut Job::<BigInt>::new((), &options)),
        Some(prime) => command.run(&mut Job::<FpPoly>::new(PrimeField::new(prime)?, &options)),
    })
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(status) => status,
        // The reader has all that it wants, as in `pidlin ... | head`.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            _ = writeln!(std::io::stderr(), "error: {failure}");
            ExitCode::from(BAD_INPUT)
        }
    }
}
