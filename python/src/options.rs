//! The keywords of a call, checked.

use pidlin::Limit;
use pidlin::io::{Format, Labels};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping};

use crate::errors::InputError;
use crate::shared::Choices;

#[derive(Default)]
pub struct Options {
    pub basis: Choices,
    pub left: bool,
    pub transforms: bool,
    pub cycles: bool,
    pub format: Option<Format>,
    pub labels: Labels,
    pub limits: Vec<(Limit, u64)>,
    pub progress: Option<Py<PyAny>>,
}

impl Options {
    pub fn new(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let mut options = Self::default();
        for (keyword, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
            let keyword = keyword.to_string();
            options.set(&keyword, value).map_err(|cause| {
                InputError::new_err(format!("invalid {keyword}: {}", cause.value(keywords.py())))
            })?;
        }
        Ok(options)
    }

    fn set(&mut self, keyword: &str, value: Bound<'_, PyAny>) -> PyResult<()> {
        match keyword {
            "form" => self.basis.form = Some(named(&value)?),
            "delta" => self.basis.delta = Some(value.extract()?),
            "shift" => {
                self.basis.shift =
                    Some(value.try_iter()?.map(|x| x?.extract()).collect::<PyResult<_>>()?)
            }
            "method" => self.basis.method = named(&value)?,
            "left" => self.left = value.is_truthy()?,
            "transforms" => self.transforms = value.is_truthy()?,
            "cycles" => self.cycles = value.is_truthy()?,
            "format" => self.format = Some(named(&value)?),
            "labels" => self.labels = named(&value)?,
            "limits" => {
                for item in value.cast::<PyMapping>()?.items()? {
                    let (name, bound): (Bound<'_, PyAny>, u64) = item.extract()?;
                    self.limits.push((named(&name)?, bound));
                }
            }
            "progress" if value.is_callable() => self.progress = Some(value.unbind()),
            _ => return Err(InputError::new_err("it cannot be called")),
        }
        Ok(())
    }
}

fn named<T: std::str::FromStr<Err = pidlin::Error>>(name: &Bound<'_, PyAny>) -> PyResult<T> {
    name.str()?.to_cow()?.parse().map_err(|error| match error {
        pidlin::Error::InvalidOption { reason, .. } => InputError::new_err(reason),
        other => InputError::new_err(other.to_string()),
    })
}
