//! An answer as a list of named values, printed in the chosen format.

use std::io::{BufWriter, Write};
use std::process::ExitCode;

use pidlin::io::{Element, Format, Writer};
use pidlin::{Matrix, SparseMatrix};

use crate::failure::{Failure, Outcome, Result};

/// The most entries of a sparse matrix that are printed one by one: 20 GB of zeros.
const MOST_PRINTED: u64 = 10_000_000_000;

pub enum Value<'a, R: Element> {
    Nothing,
    Count(usize),
    Indices(&'a [usize]),
    Element(&'a R),
    Elements(&'a [R]),
    Dense(&'a Matrix<R>),
    Sparse(&'a SparseMatrix<R>),
    /// An object in JSON. Elsewhere each part stands alone, as `key_part`.
    Record(Vec<(&'static str, Self)>),
}

struct Field<'a, R: Element> {
    key: String,
    value: Value<'a, R>,
    is_json_only: bool,
}

/// JSON gets an object of all values. Other formats get a single value bare, and several by name.
#[must_use]
pub struct Report<'a, R: Element> {
    format: Format,
    variable: char,
    context: R::Context,
    fields: Vec<Field<'a, R>>,
}

impl<'a, R: Element> Report<'a, R> {
    pub fn new(format: Format, variable: char, context: R::Context) -> Self {
        Self { format, variable, context, fields: Vec::new() }
    }

    pub fn with(mut self, key: &'static str, value: Value<'a, R>) -> Self {
        let mut push = |key, value| self.fields.push(Field { key, value, is_json_only: false });
        match value {
            Value::Record(parts) if self.format != Format::Json => {
                parts.into_iter().for_each(|(part, value)| push(format!("{key}_{part}"), value));
            }
            value => push(key.to_owned(), value),
        }
        self
    }

    /// Adds a value that only JSON shows.
    pub fn with_detail(mut self, key: &'static str, value: Value<'a, R>) -> Self {
        self.fields.push(Field { key: key.to_owned(), value, is_json_only: true });
        self
    }

    /// Prints to standard output.
    pub fn print(mut self) -> Outcome {
        self.refuse_endless_zeros()?;
        let out = &mut BufWriter::new(std::io::stdout().lock());
        self.fields.retain(|field| self.format == Format::Json || !field.is_json_only);
        match (self.format, &self.fields[..]) {
            (Format::Json, fields) => {
                for (i, Field { key, value, .. }) in fields.iter().enumerate() {
                    write!(out, "{}\"{key}\": ", if i == 0 { "{" } else { ",\n" })?;
                    self.write_unended(out, value)?;
                }
                writeln!(out, "}}")?;
            }
            (_, [only]) => self.write(out, &only.value)?,
            (Format::Gp, fields) => {
                for Field { key, value, .. } in fields {
                    write!(out, "{key} = ")?;
                    self.write_unended(out, value)?;
                    writeln!(out, ";")?;
                }
            }
            (_, fields) => {
                for Field { key, value, .. } in fields {
                    let gap = match value {
                        Value::Dense(_) | Value::Sparse(_) => "\n",
                        Value::Indices([]) | Value::Elements([]) => "",
                        _ => " ",
                    };
                    write!(out, "{key}:{gap}")?;
                    self.write(out, value)?;
                }
            }
        }
        out.flush()?;
        Ok(ExitCode::SUCCESS)
    }

    fn refuse_endless_zeros(&self) -> Result<()> {
        for field in &self.fields {
            if let Value::Sparse(a) = field.value
                && !matches!(self.format, Format::MatrixMarket | Format::Sms)
                && let (rows, cols) = a.shape()
                && (rows as u64).saturating_mul(cols as u64) > MOST_PRINTED
            {
                return Err(Failure::Usage(format!(
                    "the {} is {rows}×{cols}, too large to print with its zeros; \
                     use nullspace --output mtx for it",
                    field.key
                )));
            }
        }
        Ok(())
    }

    fn write_unended(&self, out: &mut dyn Write, value: &Value<'_, R>) -> Result<()> {
        self.write(&mut Unended { out, owes_line_end: false }, value)
    }

    /// Writes a value and a line end.
    fn write(&self, out: &mut dyn Write, value: &Value<'_, R>) -> Result<()> {
        let writer = Writer::new(self.format).variable(self.variable);
        let row = |elements: &[R]| Matrix::from_rows_in(self.context.clone(), [elements]);
        let spelled = |x: &R| -> Result<String> {
            let mut text = Vec::new();
            let plain = Writer::new(Format::Plain).variable(self.variable);
            plain.write(&mut text, &row(std::slice::from_ref(x))?)?;
            let quote = if self.format == Format::Json { "\"" } else { "" };
            Ok(format!("{quote}{}{quote}", String::from_utf8_lossy(text.trim_ascii_end())))
        };
        let has_brackets = matches!(self.format, Format::Json | Format::Gp);
        let list = |items: Vec<String>| match self.format {
            _ if has_brackets => format!("[{}]", items.join(",")),
            Format::Csv => items.join(","),
            _ => items.join(" "),
        };
        match *value {
            Value::Nothing if self.format == Format::Json => writeln!(out, "null")?,
            Value::Nothing if self.format == Format::Gp => writeln!(out, "\"none\"")?,
            Value::Nothing => writeln!(out, "none")?,
            Value::Record(ref parts) => {
                for (i, (key, value)) in parts.iter().enumerate() {
                    write!(out, "{}\"{key}\": ", if i == 0 { "{" } else { ", " })?;
                    self.write_unended(out, value)?;
                }
                writeln!(out, "}}")?;
            }
            Value::Count(count) => writeln!(out, "{count}")?,
            Value::Indices(indices) => {
                writeln!(out, "{}", list(indices.iter().map(usize::to_string).collect()))?;
            }
            Value::Element(x) => writeln!(out, "{}", spelled(x)?)?,
            Value::Elements(elements) if has_brackets => {
                writeln!(out, "{}", list(elements.iter().map(spelled).collect::<Result<_>>()?))?;
            }
            Value::Elements(elements) => writer.write(out, &row(elements)?)?,
            Value::Dense(a) => writer.write(out, a)?,
            Value::Sparse(a) => writer.write_sparse(out, a)?,
        }
        Ok(())
    }
}

/// Passes text on without its last line end.
struct Unended<'a> {
    out: &'a mut dyn Write,
    owes_line_end: bool,
}

impl Write for Unended<'_> {
    fn write(&mut self, text: &[u8]) -> std::io::Result<usize> {
        if !text.is_empty() {
            if std::mem::replace(&mut self.owes_line_end, text.ends_with(b"\n")) {
                self.out.write_all(b"\n")?;
            }
            self.out.write_all(text.strip_suffix(b"\n").unwrap_or(text))?;
        }
        Ok(text.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.out.flush()
    }
}
