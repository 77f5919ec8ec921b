//! The bytes of a file or of standard input, unpacked if they are gzip's.

use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;
use pidlin::io::{Document, Element, Reader};

use crate::failure::{Failure, Result};
use crate::options::UNPACKED_BYTES;
use crate::progress::with_bar;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

pub struct Input {
    /// The file's name, or none for standard input.
    file: Option<String>,
    bytes: Vec<u8>,
}

impl Input {
    /// Takes all of a file, or of standard input for `-`.
    pub fn new(path: &Path, most_unpacked: u64) -> Result<Self> {
        let file = (!is_stdin(path)).then(|| path.to_string_lossy().into_owned());
        let mut input = Self { file, bytes: Vec::new() };
        let taken = match input.file {
            Some(_) => std::fs::read(path).map(|bytes| input.bytes = bytes),
            None => std::io::stdin().read_to_end(&mut input.bytes).map(drop),
        };
        taken.map_err(|error| Failure::Usage(format!("cannot read {}: {error}", input.name())))?;
        if input.bytes.starts_with(&GZIP_MAGIC) {
            input.bytes = input.unpacked(most_unpacked)?;
        }
        Ok(input)
    }

    pub fn name(&self) -> &str {
        self.file.as_deref().unwrap_or("standard input")
    }

    fn unpacked(&self, most: u64) -> Result<Vec<u8>> {
        let (name, mut bytes) = (self.name(), Vec::new());
        let mut decoder = MultiGzDecoder::new(&self.bytes[..]).take(most.saturating_add(1));
        match decoder.read_to_end(&mut bytes) {
            Ok(length) if length as u64 <= most => Ok(bytes),
            Ok(_) => Err(Failure::Usage(format!(
                "{name} unpacks to more than {most} bytes\nhint: --limit {}=N raises this limit",
                UNPACKED_BYTES.0
            ))),
            Err(error) => Err(Failure::Usage(format!("cannot unpack {name}: {error}"))),
        }
    }

    pub fn read<R: Element>(&self, reader: &Reader<R>) -> pidlin::Result<Document<R>> {
        with_bar(|| match &self.file {
            Some(name) => reader.read_bytes(&self.bytes, name),
            None => reader.read(&self.bytes[..]),
        })
    }
}

pub fn is_stdin(file: &Path) -> bool {
    file.as_os_str() == "-"
}
