//! A notice in waiting, since the table is judged before it is read.

use crate::io::reading::Reading;

pub(super) struct Doubt<'a> {
    place: &'a str,
    reason: String,
    labels: Option<&'static str>,
}

impl<'a> Doubt<'a> {
    pub fn new(place: &'a str, reason: impl Into<String>) -> Self {
        Self { place, reason: reason.into(), labels: None }
    }

    /// Names the setting that gives the other reading, if it `applies` to this table.
    pub fn or_labels(self, applies: bool, labels: &'static str) -> Self {
        Self { labels: applies.then_some(labels), ..self }
    }

    pub fn note(self, reading: &mut Reading<'_>) {
        reading.note_with(self.place, self.reason, self.labels.map(|labels| ("labels", labels)));
    }
}
