//! Each type is stored as a plain record, and rebuilt from it by checked constructors.

/// Implements both traits of serde for a type that is [`Stored`].
macro_rules! through_record {
    ($($name:ident$(<$ring:ident>)?),+) => {$(
        /// In the format of [`integrations`](crate::integrations).
        impl$(<$ring: Pid>)? serde::Serialize for $name$(<$ring> where String: IntoEntry<$ring>)? {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serde::Serialize::serialize(&self.record(), serializer)
            }
        }

        /// From the format of [`integrations`](crate::integrations), with all invariants checked.
        impl<'de $(, $ring: Pid)?> serde::Deserialize<'de> for $name$(<$ring> where String: IntoEntry<$ring>)? {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let record = serde::Deserialize::deserialize(deserializer)?;
                Self::restore(record).map_err(serde::de::Error::custom)
            }
        }
    )+};
}

mod results;
mod solutions;
mod values;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

trait Stored: Sized {
    type Record;

    fn record(&self) -> Self::Record;

    fn restore(record: Self::Record) -> Result<Self>;
}

/// The first field of every record, so that another version is refused before its fields are.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(into = "u32", try_from = "u32")]
struct Version;

impl Version {
    const NUMBER: u32 = 1;
}

impl From<Version> for u32 {
    fn from(Version: Version) -> Self {
        Version::NUMBER
    }
}

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(number: u32) -> Result<Self, String> {
        let unknown = || format!("the format has version {number}; only {} is known", Self::NUMBER);
        (number == Self::NUMBER).then_some(Self).ok_or_else(unknown)
    }
}

/// Refuses a record that breaks an invariant.
fn require(holds: bool, reason: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Malformed { reason: reason.to_owned() }) }
}

fn spell<R: ToString>(elements: &[R]) -> Vec<String> {
    elements.iter().map(R::to_string).collect()
}
