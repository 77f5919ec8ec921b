//! Reading and writing matrices.
//!
//! A [`Reader`] takes a matrix as people save or paste it, and finds the [`Format`] itself. Each
//! character must be an entry, known syntax, a label or a comment; anything else is an error with
//! its line and column. Where the reader has to choose between two readings, it leaves a [`Notice`].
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
mod notice;

mod decode;
mod source;

mod cells;
mod number;

mod wrappers;

mod element;
mod ring_name;

mod ring;

mod reading;

mod document;

mod brackets;
mod declared;
mod market;
mod table;

mod detection;

mod reader;

mod names;
mod writer;

pub use document::Document;
pub use element::Element;
pub use format::Format;
pub use names::Named;
pub use notice::Notice;
pub use reader::Reader;
pub use ring::Ring;
pub use table::Labels;
pub use writer::Writer;
