//! What the commands do with entries of one ring: read them, time their work and spell them.

use std::io::Write;
use std::ops::Deref;
use std::path::Path;
use std::time::Instant;

use pidlin::io::{Document, Element, Format, Labels, Reader, Ring, Writer};
use pidlin::{Error, Quotient};

use crate::failure::{Failure, Result};
use crate::input::{Input, is_stdin};
use crate::invocation::Invocation;
use crate::notes::note_assumptions;
use crate::options::SecondFile;
use crate::progress::with_bar;
use crate::report::{Names, Value};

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
        note_assumptions(input.name(), document.notices(), document.shape(), "--");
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
        note_assumptions(input.name(), second.notices(), second.shape(), "--second-");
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
        Writer::new(Format::Plain).variable(self.letter()).spell(x)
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
