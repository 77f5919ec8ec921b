//! The writer of every format.

use std::io::{self, Write};

use super::Format;
use crate::matrix::{Matrix, SparseMatrix};
use crate::ring::integer::decimal::push_word;
use crate::ring::{Arithmetic, Pid};

/// Text is handed on in pieces of about this many bytes, the size of a pipe's buffer.
const PIECE: usize = 1 << 16;

/// Writes matrices over any ring in a [`Format`]. It buffers its output itself.
///
/// ```
/// use pidlin::io::{Format, Writer};
/// use pidlin::{FpPoly, Matrix, PrimeField};
///
/// let g = Matrix::<FpPoly>::from_rows_in(PrimeField::new(2)?, [["1 + D^2", "D"]])?;
/// let mut text = Vec::new();
/// Writer::new(Format::Plain).variable('D').write(&mut text, &g)?;
/// assert_eq!(text, b"D^2+1 D\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Writer {
    format: Format,
    variable: char,
}

impl Writer {
    /// A writer of this format, with polynomials in `x`.
    pub fn new(format: Format) -> Self {
        Self { format, variable: 'x' }
    }

    /// Sets the letter of polynomials.
    pub fn variable(self, variable: char) -> Self {
        Self { variable, ..self }
    }

    /// The text of one element, in the letter that is set and without quotes.
    pub fn spell<R: Pid>(&self, x: &R) -> String {
        let mut text = Vec::new();
        // Writing to a vector cannot fail.
        _ = R::pidlin_intrinsics().push_text(&mut text, x, self.variable);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// Writes a dense matrix, and a line end after its last line.
    pub fn write<R: Pid>(&self, mut output: impl Write, a: &Matrix<R>) -> io::Result<()> {
        let rows = a.rows().map(|row| row.iter().enumerate().filter(|(_, x)| !x.vanishes()));
        self.write_rows(&mut output, a.context(), a.ncols(), rows)
    }

    /// Writes a sparse matrix. No format makes it dense in memory.
    pub fn write_sparse<R: Pid>(
        &self,
        mut output: impl Write,
        a: &SparseMatrix<R>,
    ) -> io::Result<()> {
        self.write_rows(&mut output, a.context(), a.ncols(), a.rows())
    }

    fn write_rows<'a, R: Pid>(
        &self,
        output: &mut dyn Write,
        context: &R::Context,
        cols: usize,
        rows: impl ExactSizeIterator<Item: Iterator<Item = (usize, &'a R)>> + Clone,
    ) -> io::Result<()> {
        let mut sink = Sink { output, text: Vec::new(), variable: self.variable };
        let (height, zero) = (rows.len(), R::zero_in(context));
        let lines = |gap| Style { gap, row: ["", "\n"], ..Style::default() };
        let style = match self.format {
            Format::MatrixMarket => {
                let count: usize = rows.clone().map(Iterator::count).sum();
                let field = market_field(context, rows.clone().flatten().map(|(_, x)| x))?;
                writeln!(sink.text, "%%MatrixMarket matrix coordinate {field} general")?;
                writeln!(sink.text, "{height} {cols} {count}")?;
                return sink.triplets(rows).and_then(|()| sink.finish(""));
            }
            Format::Sms => {
                writeln!(sink.text, "{height} {cols} M")?;
                return sink.triplets(rows).and_then(|()| sink.finish("0 0 0\n"));
            }
            Format::Gp if height == 0 || cols == 0 => {
                return sink.finish(&format!("matrix({height},{cols})\n"));
            }
            Format::Gp => {
                // To PARI/GP, one row in brackets is a vector.
                let whole = if height == 1 { ["Mat([", "])\n"] } else { ["[", "]\n"] };
                Style { whole, row_gap: ";", gap: ",", ..Style::default() }
            }
            Format::Json => Style {
                whole: ["[", "]\n"],
                row: ["[", "]"],
                row_gap: ",\n",
                gap: ",",
                is_quoted: true,
            },
            Format::FourTiTwo => writeln!(sink.text, "{height} {cols}").map(|()| lines(" "))?,
            Format::Plain => lines(" "),
            Format::Csv => lines(","),
        };
        sink.grid(&style, &zero, cols, rows)?;
        sink.finish(style.whole[1])
    }
}

/// The word for these entries in the banner of Matrix Market. A program that knows only integers
/// must not take `3*x` for 3.
fn market_field<'a, R: Pid>(
    context: &R::Context,
    entries: impl Iterator<Item = &'a R>,
) -> io::Result<&'static str> {
    let (mut field, mut text) = ("integer", Vec::new());
    if R::ring_name(context) == "Z" {
        return Ok(field);
    }
    for x in entries {
        text.clear();
        R::pidlin_intrinsics().push_text(&mut text, x, 'x')?;
        if text.iter().any(|b| !b.is_ascii_digit() && !b"-/".contains(b)) {
            return Ok("polynomial");
        } else if text.contains(&b'/') {
            field = "rational";
        }
    }
    Ok(field)
}

/// The punctuation of a format that lists every entry.
#[derive(Default)]
struct Style {
    whole: [&'static str; 2],
    row: [&'static str; 2],
    row_gap: &'static str,
    gap: &'static str,
    is_quoted: bool,
}

struct Sink<'w> {
    output: &'w mut dyn Write,
    text: Vec<u8>,
    variable: char,
}

impl Sink<'_> {
    fn push(&mut self, text: &str) {
        self.text.extend_from_slice(text.as_bytes());
    }

    fn hand_on(&mut self) -> io::Result<()> {
        if self.text.len() >= PIECE {
            self.output.write_all(&self.text)?;
            self.text.clear();
        }
        Ok(())
    }

    fn finish(mut self, last: &str) -> io::Result<()> {
        self.push(last);
        self.output.write_all(&self.text)
    }

    fn element<R: Pid>(&mut self, x: &R, is_quoted: bool) -> io::Result<()> {
        if !is_quoted {
            return R::pidlin_intrinsics().push_text(&mut self.text, x, self.variable);
        }
        self.push("\"");
        let start = self.text.len();
        R::pidlin_intrinsics().push_text(&mut self.text, x, self.variable)?;
        let needs_escape = |byte: &u8| *byte < b' ' || b"\"\\".contains(byte);
        if self.text[start..].iter().any(needs_escape) {
            for byte in self.text.split_off(start) {
                match needs_escape(&byte) {
                    true => write!(self.text, "\\u{byte:04x}")?,
                    false => self.text.push(byte),
                }
            }
        }
        self.push("\"");
        Ok(())
    }

    fn triplets<'a, R: Pid>(
        &mut self,
        rows: impl Iterator<Item: Iterator<Item = (usize, &'a R)>>,
    ) -> io::Result<()> {
        for (i, row) in rows.enumerate() {
            for (j, x) in row {
                for index in [i + 1, j + 1] {
                    push_word(&mut self.text, index);
                    self.push(" ");
                }
                self.element(x, false)?;
                self.push("\n");
                self.hand_on()?;
            }
        }
        Ok(())
    }

    fn grid<'a, R: Pid>(
        &mut self,
        style: &Style,
        zero: &R,
        cols: usize,
        rows: impl Iterator<Item: Iterator<Item = (usize, &'a R)>>,
    ) -> io::Result<()> {
        // Every cell is written with the gap after it, and a row's last gap is taken back.
        let start = self.text.len();
        self.element(zero, style.is_quoted)?;
        self.push(style.gap);
        let zero = self.text.split_off(start);
        let zeros = zero.repeat(cols.min(PIECE));
        self.push(style.whole[0]);
        for (i, row) in rows.enumerate() {
            self.push(if i > 0 { style.row_gap } else { "" });
            self.push(style.row[0]);
            let mut next = 0;
            for (j, x) in row {
                self.repeat(&zeros, (j - next) * zero.len())?;
                self.hand_on()?;
                self.element(x, style.is_quoted)?;
                self.push(style.gap);
                next = j + 1;
            }
            self.repeat(&zeros, (cols - next) * zero.len())?;
            self.text.truncate(self.text.len() - style.gap.len() * cols.min(1));
            self.push(style.row[1]);
            self.hand_on()?;
        }
        Ok(())
    }

    /// Appends `length` bytes of `pattern`, over and over. The last ones are not yet handed on.
    #[inline]
    fn repeat(&mut self, pattern: &[u8], mut length: usize) -> io::Result<()> {
        while length > 0 {
            self.hand_on()?;
            let piece = &pattern[..length.min(pattern.len())];
            self.text.extend_from_slice(piece);
            length -= piece.len();
        }
        Ok(())
    }
}
