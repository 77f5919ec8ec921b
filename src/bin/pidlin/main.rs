//! The command `pidlin`. It reads, calls the library and prints.

mod failure;
mod notes;
mod progress;
mod shared;

mod options;

mod density;
mod input;
mod printable;

mod names;

mod report;

mod invocation;

mod job;

mod commands;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};
use pidlin::io::Ring;
use pidlin::{BigInt, BigRational, FpPoly, Gf, Poly};

use commands::Command;
use failure::{BAD_INPUT, Failure, Outcome};
use invocation::Invocation;
use job::Job;
use options::{Limits, Options};

/// Exact linear systems over the integers, fields, polynomials and Z/n.
#[derive(Parser)]
#[command(name = "pidlin", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    #[command(flatten, next_help_heading = options::HEADING)]
    options: Options,
}

const AFTER_HELP: &str = "\
Example: echo '[[2,3,5,4],[3,-5,2,-7]]' | pidlin nullspace -

Exit status: 0 for an answer, 1 for \"no solution\" or \"not a basis\", 2 for bad input.";

fn run(Arguments { command, options }: &Arguments, limits: &Limits) -> Outcome {
    options.start_threads()?;
    let ring = options.ring()?;
    let invocation = Invocation::new(options, &ring, limits.unpacked_bytes());
    match &ring {
        Ring::Integers => command.run(&mut Job::<BigInt>::new((), invocation)),
        Ring::Residues(n) => command.run_modulo(&mut Job::new((), invocation), n),
        Ring::Rationals => command.run(&mut Job::<BigRational>::new((), invocation)),
        Ring::FiniteField(field) => command.run(&mut Job::<Gf>::new(field.clone(), invocation)),
        Ring::RationalPolynomials => {
            command.run(&mut Job::<Poly<BigRational>>::new((), invocation))
        }
        Ring::PrimeFieldPolynomials(field) => {
            command.run(&mut Job::<FpPoly>::new(*field, invocation))
        }
        Ring::FiniteFieldPolynomials(field) => {
            command.run(&mut Job::<Poly<Gf>>::new(field.clone(), invocation))
        }
        other => Err(Failure::Usage(format!("the command does not compute over {other}"))),
    }
}

fn main() -> ExitCode {
    let matches = Limits::add_to(Arguments::command()).get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let limits = Limits::from(&matches);
    match limits.control().run(|| run(&arguments, &limits)) {
        Ok(status) => status,
        // The reader has all that it wants, as in `pidlin ... | head`.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            _ = writeln!(std::io::stderr(), "error: {failure}");
            ExitCode::from(BAD_INPUT)
        }
    }
}
