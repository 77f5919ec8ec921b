//! Telling the formats apart, and handing a text to the parser of its format.

use std::path::Path;

use super::declared::{self, Fit};
use super::reading::{Outline, Reading};
use super::source::Source;
use super::{Format, Labels, brackets, market, table};
use crate::error::Result;

/// Reads a text in the format that the caller has `told`, or else in the one that it shows.
pub(super) fn read(
    reading: &mut Reading<'_>,
    told: Option<Format>,
    labels: Labels,
) -> Result<(Format, Outline)> {
    let source = reading.source;
    if let Some(at) = source.text.find('\0') {
        let reason = "this is not text; unpack a compressed file, or save a workbook as CSV";
        return Err(source.malformed(&source.text[at..], reason));
    }
    refuse_octave_layouts(source)?;
    let format = told.map_or_else(|| detect(reading, labels), Ok)?;
    let outline = match format {
        Format::Plain | Format::Csv => {
            let has_commas = told == Some(Format::Csv) || extension(source) == "csv";
            table::read(reading, labels, has_commas)
        }
        Format::Json | Format::Gp => brackets::read(reading),
        Format::FourTiTwo => declared::read_4ti2(reading),
        Format::MatrixMarket => market::read(reading),
        Format::Sms => declared::read_sms(reading),
    };
    Ok((format, outline?))
}

/// Octave's `save` says in comments how the numbers are laid out. Only one full matrix is a table.
fn refuse_octave_layouts(source: Source<'_>) -> Result<()> {
    if !source.text.starts_with('#') || !source.text.contains("# name: ") {
        return Ok(());
    }
    let mut types = source.text.lines().filter_map(|line| line.strip_prefix("# type: "));
    let first = types.next().filter(|kind| !["matrix", "scalar"].contains(&kind.trim()));
    let reason = "of Octave's files, only one with a single full matrix of doubles is understood";
    first.or_else(|| types.next()).map_or(Ok(()), |kind| Err(source.malformed(kind, reason)))
}

/// The extension of the file in lower case, without that of gzip.
fn extension(source: Source<'_>) -> String {
    let name = source.file.unwrap_or("").to_ascii_lowercase();
    let extension = Path::new(name.strip_suffix(".gz").unwrap_or(&name)).extension();
    extension.map(|extension| extension.to_string_lossy().into_owned()).unwrap_or_default()
}

/// The format that the text's own marks show, or else the extension of its file.
fn detect(reading: &Reading<'_>, labels: Labels) -> Result<Format> {
    let source = reading.source;
    let first = source.lines().next().unwrap_or("").trim_ascii();
    Ok(match extension(source).as_str() {
        _ if market::has_banner(source) => Format::MatrixMarket,
        _ if declared::is_sms(source) => Format::Sms,
        _ if brackets::is_json_object(source) => Format::Json,
        _ if brackets::is_bracketed(reading) => Format::Gp,
        "mat" | "lat" | "rhs" => Format::FourTiTwo,
        "csv" | "tsv" => Format::Csv,
        "mtx" => Format::MatrixMarket,
        "sms" => Format::Sms,
        _ if labels != Labels::Auto => Format::Plain,
        _ => match declared::fits_4ti2(source, reading.has_letters) {
            Fit::No => Format::Plain,
            Fit::Yes => Format::FourTiTwo,
            Fit::Either if extension(source) == "4ti2" => Format::FourTiTwo,
            Fit::Header => {
                let reason = "this line is no row, as the next has another length, and no 4ti2 \
                              header, as another number of entries follows";
                return Err(source.malformed(first, reason));
            }
            Fit::Either => {
                let reason =
                    "this line may be a row or a 4ti2 header; set the format to 'plain' or '4ti2'";
                return Err(source.ambiguous(first, reason));
            }
        },
    })
}
