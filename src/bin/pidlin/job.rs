//! What the commands share: reading files, timing the computation and starting a report.

use std::io::Write;
use std::ops::Deref;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use pidlin::io::{Document, Element, Format, Labels, Reader, Ring, Writer};
use pidlin::{Error, Quotient};

use crate::failure::{Failure, Outcome, Result};
use crate::input::{Input, is_stdin};
use crate::options::{Options, SecondFile};
use crate::progress::with_bar;
use crate::report::{Names, Report, Value};

/// All of a run that does not depend on the type of the entries.
pub struct Invocation<'a> {
    pub options: &'a Options,
    pub ring: &'a Ring,
    most_unpacked: u64,
    /// The letter of the polynomials read so far.
    variable: Option<char>,
}

impl<'a> Invocation<'a> {
    pub fn new(options: &'a Options, ring: &'a Ring, most_unpacked: u64) -> Self {
        Self { options, ring, most_unpacked, variable: None }
    }

    /// An empty report in the chosen format.
    pub fn report<'b>(&self) -> Report<'b> {
        Report::new(self.options.output, self.variable)
    }

    /// Prints a text of the library, with its polynomials in the letter of the input.
    pub fn print(&self, text: &str) -> Outcome {
        let text = self.ring.respell(text, self.variable.unwrap_or('x'));
        std::io::stdout().write_all(text.as_bytes())?;
        Ok(ExitCode::SUCCESS)
    }

    /// Refuses, before any work, an output format that holds one matrix and nothing else.
    pub fn need_named_values(&self) -> Result<()> {
        match self.options.output {
            Format::Plain | Format::Csv | Format::Json | Format::Gp => Ok(()),
            format => Err(Failure::Usage(format!(
                "{format} holds one matrix, and this answer is not that; \
                 use --output plain, json or gp"
            ))),
        }
    }

    /// Refuses, before any work, an output format other than text or JSON.
    pub fn need_text(&self, answer: &str) -> Result<()> {
        match self.options.output {
            Format::Plain | Format::Json => Ok(()),
            _ => Err(Failure::Usage(format!("{answer} is no matrix; use --output plain or json"))),
        }
    }

    /// The `labels` that the answer is to be printed in, if `--names` asks for that.
    pub fn names(&self, labels: Option<&[String]>) -> Result<Option<Vec<String>>> {
        if !self.options.names {
            return Ok(None);
        }
        self.need_named_values().map_err(|_| {
            Failure::Usage(format!("{} has no place for --names", self.options.output))
        })?;
        let refusal =
            "--names needs a label for each coordinate of the answer, and the file has none";
        labels.map(|labels| Some(labels.to_vec())).ok_or_else(|| Failure::Usage(refusal.to_owned()))
    }

    /// The refusal of what has no meaning over Z/n.
    pub fn need_domain(&self, what: &str) -> Failure {
        let ring = self.ring;
        Failure::Usage(format!(
            "{what} is not defined over {ring}; for a prime p, use --ring GF(p)"
        ))
    }

    fn use_variable(&mut self, letter: Option<char>) -> Result<()> {
        match (self.variable, letter) {
            (Some(first), Some(second)) if first != second => {
                return Err(Error::MixedVariables { first, second }.into());
            }
            (first, second) => self.variable = first.or(second),
        }
        Ok(())
    }

    /// Adds to an unreadable entry that `--mod` did not mean polynomials.
    fn explained(&self, error: Error) -> Failure {
        match (&error, self.ring, &self.options.modulus) {
            (Error::Input { .. }, Ring::Residues(n), Some(_)) => {
                let failure = Failure::Library(error);
                Failure::Usage(format!(
                    "{failure}\nnote: {n} is not prime, so entries must be integers"
                ))
            }
            _ => error.into(),
        }
    }
}

/// One run of a command over the ring `R`.
pub struct Job<'a, R: Element> {
    invocation: Invocation<'a>,
    pub context: R::Context,
}

impl<'a, R: Element> Deref for Job<'a, R> {
    type Target = Invocation<'a>;

    fn deref(&self) -> &Invocation<'a> {
        &self.invocation
    }
}

impl<'a, R: Element> Job<'a, R> {
    pub fn new(context: R::Context, invocation: Invocation<'a>) -> Self {
        Self { invocation, context }
    }

    /// Reads a file, or standard input for `-`, that must hold a matrix.
    pub fn read(&mut self, file: &Path) -> Result<Document<R>> {
        let input = Input::new(file, self.most_unpacked)?;
        let reader = self.reader(self.options.format, self.options.labels);
        let document = input.read(&reader).map_err(|error| self.explained(error))?;
        if document.shape() == (0, 0) && matches!(document.format(), Format::Plain | Format::Csv) {
            return Err(Failure::Usage(format!("{} holds no matrix", input.name())));
        }
        input.tell(document.notices(), document.shape(), "--");
        self.invocation.use_variable(document.variable())?;
        Ok(document)
    }

    /// Reads a matrix, and takes its transpose for `--left`.
    pub fn read_sided(&mut self, file: &Path, is_left: bool) -> Result<Document<R>> {
        self.read(file).map(|document| if is_left { document.transpose() } else { document })
    }

    /// Reads a matrix and a second file that goes with it, which may be empty. If the first line of
    /// that may be a row or a header, and only one of the two shapes `fits` the matrix, it wins.
    pub fn read_pair(
        &mut self,
        [file, other]: [&Path; 2],
        &SecondFile { second_format, second_labels }: &SecondFile,
        fits: &dyn Fn(Shape, Shape) -> bool,
    ) -> Result<(Document<R>, Document<R>)> {
        if is_stdin(file) && is_stdin(other) {
            return Err(Failure::Usage("only one of the two files can be standard input".into()));
        }
        let (matrix, input) = (self.read(file)?, Input::new(other, self.most_unpacked)?);
        let read = |format| input.read(&self.reader(format, second_labels));
        let second = read(second_format).or_else(|error| {
            if second_format.is_some() || !is_ambiguous(&error) {
                return Err(error);
            }
            let readings = [Format::Plain, Format::FourTiTwo].map(|format| read(Some(format)));
            let [Ok(plain), Ok(declared)] = readings else { return Err(error) };
            match [&plain, &declared].map(|second| fits(matrix.shape(), second.shape())) {
                [true, false] => Ok(plain),
                [false, true] => Ok(declared),
                _ => Err(error),
            }
        });
        let second = second.map_err(Failure::SecondFile)?;
        input.tell(second.notices(), second.shape(), "--second-");
        self.invocation.use_variable(second.variable())?;
        Ok((matrix, second))
    }

    fn reader(&self, format: Option<Format>, labels: Labels) -> Reader<R> {
        let reader = Reader::new_in(self.context.clone()).format(format).labels(labels);
        match self.ring {
            Ring::Residues(n) => reader.modulo(n.clone()),
            _ => reader,
        }
    }

    /// Runs the computation proper, which `--time` measures and the bar follows.
    pub fn compute<T>(&self, work: impl FnOnce() -> pidlin::Result<T>) -> Result<T> {
        let (result, elapsed) = with_bar(|| {
            let start = Instant::now();
            (work(), start.elapsed())
        });
        if self.options.time && result.is_ok() {
            _ = writeln!(std::io::stderr(), "time: {:.6}", elapsed.as_secs_f64());
        }
        Ok(result?)
    }

    pub fn spell(&self, x: &R) -> String {
        Writer::new(Format::Plain).variable(self.variable.unwrap_or('x')).spell(x)
    }

    pub fn element<'b>(&self, x: &R) -> Value<'b> {
        Value::Element(self.spell(x))
    }

    pub fn elements<'b>(&self, elements: &[R], names: Names<'b>) -> Value<'b> {
        Value::Elements(elements.iter().map(|x| self.spell(x)).collect(), names)
    }

    /// The keys and values that describe a group.
    pub fn group<'b>(&self, group: &Quotient<R>) -> [(&'static str, Value<'b>); 2] {
        let factors = self.elements(group.invariant_factors(), None);
        [("free_rank", Value::Count(group.free_rank())), ("invariant_factors", factors)]
    }
}

type Shape = (usize, usize);

fn is_ambiguous(error: &Error) -> bool {
    matches!(error, Error::Input { cause, .. } if matches!(**cause, Error::Ambiguous { .. }))
}
