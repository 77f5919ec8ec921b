//! What a reader assumed.

use std::fmt;

/// An assumption that a [`Reader`](super::Reader) made where another reading is plausible and would
/// give another matrix. Show it to whoever wrote the text.
///
/// ```
/// let document = pidlin::io::Reader::<i128>::new().parse("0,1,2\n5,7,9")?;
/// let notice = &document.notices()[0];
/// assert_eq!((notice.line(), notice.setting()), (1, Some(("labels", "columns"))));
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Notice {
    pub(super) line: usize,
    pub(super) reason: String,
    pub(super) setting: Option<(&'static str, String)>,
}

impl Notice {
    /// The line that it concerns, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// What was passed over or assumed.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The name of a setting, such as `labels` or `ring`, and its value that gives the other reading.
    pub fn setting(&self) -> Option<(&str, &str)> {
        self.setting.as_ref().map(|(name, value)| (*name, value.as_str()))
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.reason)?;
        self.setting().map_or(Ok(()), |(name, value)| {
            write!(f, "; for the other reading, set {name} to '{value}'")
        })
    }
}
