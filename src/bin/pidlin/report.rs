//! An answer as a list of named values, printed in the chosen format.

use std::io::{BufWriter, Write};
use std::process::ExitCode;

use pidlin::io::{Format, Writer};

use crate::failure::{Failure, Outcome, Result};
use crate::names::{combination, csv_header, quoted_list};
use crate::printable::Printable;

/// The most entries of a sparse matrix that are printed one by one: 20 GB of zeros.
const MOST_PRINTED: u64 = 10_000_000_000;

/// The labels of the coordinates of a vector, where it is to be printed in them.
pub type Names<'a> = Option<&'a [String]>;

pub enum Value<'a> {
    Nothing,
    Count(usize),
    Indices(&'a [usize]),
    Element(String),
    /// The elements of one vector or list.
    Elements(Vec<String>, Names<'a>),
    Labels(&'a [String]),
    Matrix(&'a dyn Printable, Names<'a>),
    /// An object in JSON. Elsewhere each part stands alone, as `key_part`.
    Record(Vec<(&'static str, Self)>),
    /// A list of records, for JSON alone.
    List(Vec<Self>),
}

struct Field<'a> {
    key: String,
    value: Value<'a>,
    is_json_only: bool,
}

/// JSON gets an object of all values. Other formats get a single value bare, and several by name.
#[must_use]
pub struct Report<'a> {
    format: Format,
    /// The letter of the polynomials in the input.
    variable: Option<char>,
    fields: Vec<Field<'a>>,
}

impl<'a> Report<'a> {
    pub fn new(format: Format, variable: Option<char>) -> Self {
        Self { format, variable, fields: Vec::new() }
    }

    pub fn with(mut self, key: &'static str, value: Value<'a>) -> Self {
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
    pub fn with_detail(mut self, key: &'static str, value: Value<'a>) -> Self {
        self.fields.push(Field { key: key.to_owned(), value, is_json_only: true });
        self
    }

    /// Adds labels, in the formats that do not print them with each vector.
    pub fn with_labels(self, key: &'static str, names: Names<'a>) -> Self {
        match (names, self.format) {
            (Some(names), Format::Json | Format::Gp) => self.with(key, Value::Labels(names)),
            _ => self,
        }
    }

    /// Adds the width of a matrix without rows, which an empty list in JSON does not show.
    pub fn with_width(self, matrix: &dyn Printable) -> Self {
        match matrix.shape() {
            (0, cols) => self.with_detail("columns", Value::Count(cols)),
            _ => self,
        }
    }

    /// Prints to standard output.
    pub fn print(mut self) -> Outcome {
        self.refuse_endless_zeros()?;
        let out = &mut BufWriter::new(std::io::stdout().lock());
        self.fields.retain(|field| self.format == Format::Json || !field.is_json_only);
        if self.format == Format::Gp {
            // Once `d` has a value, a polynomial in d would be evaluated there. So it comes last.
            let is_captured = |key: &str| {
                self.fields.iter().any(|field| match &field.value {
                    Value::Elements(elements, _) => elements.iter().any(|x| x.contains(key)),
                    _ => false,
                })
            };
            let captor = self.fields.iter().position(|field| is_captured(&field.key));
            let last = captor.map(|at| self.fields.remove(at));
            self.fields.extend(last);
        }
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
            (format, fields) => {
                for Field { key, value, .. } in fields {
                    let gap = match value {
                        Value::Matrix(..) => "\n",
                        Value::Elements(_, Some(_)) if format == Format::Csv => "\n",
                        Value::Indices([]) => "",
                        Value::Elements(elements, None) if elements.is_empty() => "",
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

    fn writer(&self) -> Writer {
        Writer::new(self.format).variable(self.variable.unwrap_or('x'))
    }

    fn refuse_endless_zeros(&self) -> Result<()> {
        for field in &self.fields {
            if let Value::Matrix(a, names) = field.value
                && a.is_sparse()
                && !matches!(self.format, Format::MatrixMarket | Format::Sms)
                && !(self.format == Format::Plain && names.is_some())
                && let (rows, cols) = a.shape()
                && (rows as u64).saturating_mul(cols as u64) > MOST_PRINTED
            {
                return Err(Failure::Usage(format!(
                    "the {} is {rows}×{cols}, too large to print with its zeros; \
                     use --output mtx, or solve with --no-basis",
                    field.key
                )));
            }
        }
        Ok(())
    }

    fn write_unended(&self, out: &mut dyn Write, value: &Value<'_>) -> Result<()> {
        self.write(&mut Unended { out, owes_line_end: false }, value)
    }

    /// Writes a value and a line end.
    fn write(&self, out: &mut dyn Write, value: &Value<'_>) -> Result<()> {
        let quote = if self.format == Format::Json { "\"" } else { "" };
        let quoted = |text: &String| format!("{quote}{text}{quote}");
        let list = |items: Vec<String>| match self.format {
            Format::Json | Format::Gp => format!("[{}]", items.join(",")),
            Format::Csv => items.join(","),
            _ => items.join(" "),
        };
        if let (Value::Elements(_, Some(names)) | Value::Matrix(_, Some(names)), Format::Csv) =
            (value, self.format)
        {
            writeln!(out, "{}", csv_header(names, self.variable))?;
        }
        match (value, self.format) {
            (Value::Nothing, Format::Json) => writeln!(out, "null")?,
            (Value::Nothing, Format::Gp) => writeln!(out, "\"none\"")?,
            (Value::Nothing, _) => writeln!(out, "none")?,
            (Value::Record(parts), _) => {
                for (i, (key, value)) in parts.iter().enumerate() {
                    write!(out, "{}\"{key}\": ", if i == 0 { "{" } else { ", " })?;
                    self.write_unended(out, value)?;
                }
                writeln!(out, "}}")?;
            }
            (Value::List(items), _) => {
                write!(out, "[")?;
                for (i, item) in items.iter().enumerate() {
                    write!(out, "{}", if i == 0 { "" } else { ",\n" })?;
                    self.write_unended(out, item)?;
                }
                writeln!(out, "]")?;
            }
            (Value::Count(count), _) => writeln!(out, "{count}")?,
            (Value::Indices(indices), _) => {
                writeln!(out, "{}", list(indices.iter().map(usize::to_string).collect()))?;
            }
            (Value::Element(x), _) => writeln!(out, "{}", quoted(x))?,
            (Value::Labels(names), _) => writeln!(out, "{}", quoted_list(names))?,
            (Value::Elements(elements, Some(names)), Format::Plain) => {
                writeln!(out, "{}", combination(elements.iter().cloned().enumerate(), names))?;
            }
            (Value::Elements(elements, _), _) => {
                writeln!(out, "{}", list(elements.iter().map(quoted).collect()))?;
            }
            (Value::Matrix(a, Some(names)), Format::Plain) => {
                for i in 0..a.shape().0 {
                    writeln!(out, "{}", combination(a.terms(self.writer(), i), names))?;
                }
            }
            (Value::Matrix(a, _), _) => a.write(self.writer(), out)?,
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
