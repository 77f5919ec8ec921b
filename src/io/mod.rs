//! Reading and writing matrices.
//!
//! A [`Reader`] takes a matrix as people save or paste it, and finds the [`Format`] itself. What
//! could mean two things is an error that says how to settle it, and errors give line and column.
//! A [`Writer`] prints what the reader and other programs read.
//!
//! ```
//! use pidlin::BigInt;
//! use pidlin::io::{Format, Reader, Writer};
//!
//! let a = Reader::<BigInt>::new().parse("np.array([[1, 2, 3], [4, 5, 6]])")?.into_dense()?;
//! let mut text = Vec::new();
//! Writer::new(Format::Gp).write(&mut text, &a)?;
//! assert_eq!(text, b"[1,2,3;4,5,6]\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod format;

mod decode;
mod source;

mod element;
mod number;

mod document;

mod brackets;
mod cells;
mod declared;
mod labels;
mod market;
mod table;

mod reader;

mod writer;

pub use document::Document;
pub use element::Element;
pub use format::Format;
pub use labels::Labels;
pub use reader::Reader;
pub use writer::Writer;
