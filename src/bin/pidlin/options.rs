//! The options that several commands take.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args};
use pidlin::io::{Format, Labels, Named, Ring};
use pidlin::paper::Method;
use pidlin::{Control, Error, Form, Limit};

use crate::failure::{Failure, Result};
use crate::shared::Choices;

pub const HEADING: &str = "Options of every command";

/// Far more than any machine has cores, and few enough to start at once.
const MOST_THREADS: i64 = 1024;

/// The name and the default of the bound on what a gzip file unpacks to. It admits a text with as
/// many short entries as a dense matrix may have.
pub const UNPACKED_BYTES: (&str, u64) = ("unpacked-bytes", 500_000_000);

#[derive(Args)]
pub struct Options {
    /// Z, Q, Q[x], Z/12, GF(7), GF(7)[x], GF(2^8) or GF(2^8)[x] [default: Z]
    #[arg(long, value_name = "R", global = true)]
    ring: Option<String>,

    /// The minimal polynomial of GF(p^k), such as a^8+a^4+a^3+a^2+1; entries use its letter
    #[arg(long, value_name = "F", global = true)]
    minpoly: Option<String>,

    /// For a prime N, entries are polynomials over F_N; for any other N, the ring is Z/N
    #[arg(long = "mod", value_name = "N", global = true)]
    pub modulus: Option<String>,

    /// The format of FILE [default: found from the text]
    #[arg(long, global = true, value_parser = named::<Format>())]
    pub format: Option<Format>,

    /// Which edges of the table in FILE hold labels
    #[arg(long, global = true, default_value = "auto", value_parser = named::<Labels>())]
    pub labels: Labels,

    /// The format of the output
    #[arg(long, value_name = "FORMAT", global = true, default_value = "plain", value_parser = named::<Format>())]
    pub output: Format,

    /// Print vectors in the labels of FILE
    #[arg(long, global = true)]
    pub names: bool,

    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", global = true, value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,

    /// Print the seconds of the computation alone on standard error
    #[arg(long, global = true)]
    pub time: bool,
}

/// How the file after the matrix is read.
#[derive(Args)]
pub struct SecondFile {
    /// As --format, for the second file
    #[arg(long, value_name = "FORMAT", value_parser = named::<Format>())]
    pub second_format: Option<Format>,

    /// As --labels, for the second file
    #[arg(long, value_name = "LABELS", default_value = "auto", value_parser = named::<Labels>())]
    pub second_labels: Labels,
}

/// What a reduced basis is measured by.
#[derive(Args)]
pub struct Reduction {
    /// The δ of LLL, for the reduced form over the integers [default: 0.99]
    #[arg(long)]
    delta: Option<f64>,

    /// Degrees added to the columns of a basis of polynomials
    #[arg(long, value_name = "S1,S2,...", value_delimiter = ',', allow_hyphen_values = true)]
    shift: Option<Vec<i64>>,
}

impl Reduction {
    /// These options, with a form and a method.
    pub fn with(&self, form: Option<Form>, method: Method) -> Choices {
        Choices { form, method, delta: self.delta, shift: self.shift.clone() }
    }
}

impl Options {
    pub fn ring(&self) -> Result<Ring> {
        match (self.modulus.as_deref(), self.ring.as_deref(), self.minpoly.as_deref()) {
            (None, name, minimal) => Ok(Ring::new(name.unwrap_or("Z"), minimal)?),
            (Some(modulus), None, None) => ring_modulo(modulus),
            _ => Err(Failure::Usage("--mod names a ring itself; use --ring or --mod".to_owned())),
        }
    }

    /// Starts the pool now, so that `--time` does not count it.
    pub fn start_threads(&self) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        let pool = if self.threads == Some(1) { pool.use_current_thread() } else { pool };
        pool.build_global()
            .map_err(|error| Failure::Usage(format!("cannot start threads: {error}")))
    }
}

/// The ring of `--mod`: the polynomials over GF(n) if n is a prime, and Z/n if not.
fn ring_modulo(number: &str) -> Result<Ring> {
    let Ok(Ring::Residues(n)) = format!("Z/({number})").parse() else {
        let reason = format!("invalid modulus: '{number}' is not prime, nor any integer above 1");
        return Err(Failure::Usage(reason));
    };
    match format!("Z/{n}[x]").parse() {
        Err(Error::CompositeModulus { .. } | Error::NotPrime { .. }) => Ok(Ring::Residues(n)),
        polynomials => Ok(polynomials?),
    }
}

/// A parser of the names of a setting, which the help lists.
pub fn named<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::NAMES.iter().map(|named| named.0)).try_map(|name| name.parse())
}

/// A limit of the library, or else that on unpacking, with its new bound.
type Change = (Option<Limit>, u64);

/// Every `--limit`, in the order given. It is no global option of clap's, since values after the
/// command's name would then replace those before it.
pub struct Limits(Vec<Change>);

impl Limits {
    const ID: &str = "limit";

    pub fn add_to(command: clap::Command) -> clap::Command {
        let option = Arg::new(Self::ID)
            .long(Self::ID)
            .value_name("NAME=N")
            .action(ArgAction::Append)
            .value_parser(parse_limit)
            .help_heading(HEADING)
            .help(format!("Change a limit: {}", limit_names()));
        command.arg(&option).mut_subcommands(|subcommand| subcommand.arg(&option))
    }

    pub fn control(&self) -> Control {
        let changes = self.0.iter().filter_map(|&(limit, n)| Some((limit?, n)));
        changes.fold(Control::new(), |control, (limit, n)| control.limit(limit, n))
    }

    pub fn unpacked_bytes(&self) -> u64 {
        self.0.iter().rfind(|change| change.0.is_none()).map_or(UNPACKED_BYTES.1, |change| change.1)
    }
}

impl From<&ArgMatches> for Limits {
    fn from(matches: &ArgMatches) -> Self {
        let levels = [matches].into_iter().chain(matches.subcommand().map(|(_, after)| after));
        Self(levels.filter_map(|level| level.get_many(Self::ID)).flatten().copied().collect())
    }
}

fn limit_names() -> String {
    Vec::from_iter(Limit::NAMES.iter().map(|named| named.0).chain([UNPACKED_BYTES.0])).join(", ")
}

fn parse_limit(text: &str) -> std::result::Result<Change, String> {
    let change = |(name, n): (&str, &str)| {
        let limit = if name == UNPACKED_BYTES.0 { None } else { Some(name.parse().ok()?) };
        Some((limit, n.parse().ok()?))
    };
    let refusal = || format!("expected NAME=N, with NAME one of {}", limit_names());
    text.split_once('=').and_then(change).ok_or_else(refusal)
}
