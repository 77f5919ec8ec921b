//! The records of solution sets and of certificates.

use serde::{Deserialize, Serialize};

use super::values::{MatrixRecord, context_of, elements_of};
use super::{Stored, Version, require, spell};
use crate::api::solve::{Certificate, Solution};
use crate::error::{Error, Result};
use crate::matrix::{IntoEntry, Matrix};
use crate::ring::{Pid, check_same_ring};

through_record!(Certificate<R>, Solution<R>);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Certificate", deny_unknown_fields)]
pub(super) struct CertificateRecord {
    version: Version,
    ring: String,
    row: Vec<String>,
    modulus: Option<String>,
}

impl<R: Pid> Stored for Certificate<R>
where
    String: IntoEntry<R>,
{
    type Record = CertificateRecord;

    fn record(&self) -> CertificateRecord {
        // A row that refutes anything has an entry.
        let ring = R::ring_name(&self.row[0].context());
        let modulus = self.modulus().map(R::to_string);
        CertificateRecord { version: Version, ring, row: spell(&self.row), modulus }
    }

    fn restore(CertificateRecord { ring, row, modulus, .. }: CertificateRecord) -> Result<Self> {
        let context = context_of::<R>(&ring)?;
        let row = elements_of::<R>(&context, row)?;
        require(!row.iter().all(R::vanishes), "the row of a certificate is zero")?;
        let modulus = elements_of::<R>(&context, Vec::from_iter(modulus))?.pop();
        let is_useless = modulus.as_ref().is_some_and(|g| g.vanishes() || g.is_unit());
        require(!is_useless, "the modulus of a certificate is zero or a unit")?;
        Ok(Self { row, modulus })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Solution", deny_unknown_fields)]
pub(super) struct SolutionRecord {
    version: Version,
    particular: Option<Vec<String>>,
    certificate: Option<CertificateRecord>,
    basis: MatrixRecord,
}

impl<R: Pid> Stored for Solution<R>
where
    String: IntoEntry<R>,
{
    type Record = SolutionRecord;

    fn record(&self) -> SolutionRecord {
        SolutionRecord {
            version: Version,
            particular: self.particular().map(spell),
            certificate: self.certificate().map(Stored::record),
            basis: self.basis.record(),
        }
    }

    fn restore(record: SolutionRecord) -> Result<Self> {
        let basis = Matrix::<R>::restore(record.basis)?;
        require(basis.rank()? == basis.nrows(), "the basis of a solution set is dependent")?;
        let outcome = match (record.particular, record.certificate) {
            (Some(vector), None) => {
                require(
                    vector.len() == basis.ncols(),
                    "the solution and the basis differ in length",
                )?;
                Ok(elements_of::<R>(basis.context(), vector)?)
            }
            (None, Some(certificate)) => {
                let certificate = Certificate::<R>::restore(certificate)?;
                check_same_ring::<R>(basis.context(), &certificate.row[0].context())?;
                Err(certificate)
            }
            _ => {
                let reason = "a solution set has either a solution or a certificate".to_owned();
                return Err(Error::Malformed { reason });
            }
        };
        Ok(Self { outcome, basis })
    }
}
