//! `pidlin homology`.

use std::path::PathBuf;

use pidlin::io::{Element, Format};
use pidlin::{homology, homology_generators};

use crate::failure::{Failure, Outcome};
use crate::input::is_stdin;
use crate::job::Job;
use crate::notes::note_other_order;
use crate::report::Value;

/// The groups H0, H1, … of the chain complex with these boundary maps
#[derive(clap::Args)]
pub struct Homology {
    /// The maps D1, D2, … with D1·D2 = 0 and so on; - for standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,

    /// Transpose each file, for maps that act on rows
    #[arg(long)]
    left: bool,

    /// Print cycles that generate the group HK instead, one a row
    #[arg(long, value_name = "K")]
    cycles: Option<usize>,
}

impl Homology {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        self.check()?;
        if self.cycles.is_none() {
            job.need_text("a list of groups")?;
        }
        let (mut maps, mut labels, mut cells) = (Vec::new(), None, None::<Vec<String>>);
        for (k, file) in self.files.iter().enumerate() {
            let map = job.read_sided(file, self.left)?;
            // The cells of dimension k label the rows of D(k+1) and the columns of Dk.
            note_other_order("cells", cells.as_deref(), map.row_labels());
            cells = map.column_labels().map(Vec::from);
            let found = match self.cycles {
                Some(wanted) if wanted == k => map.row_labels(),
                Some(wanted) if wanted == k + 1 => map.column_labels(),
                _ => None,
            };
            labels = labels.or(found.map(<[String]>::to_vec));
            maps.push(map.into_sparse()?);
        }
        if let Some(k) = self.cycles {
            let names = job.names(labels.as_deref())?;
            let cycles = job.compute(|| homology_generators(&maps, k))?;
            let report = job.report().with_labels("names", names.as_deref());
            return report
                .with("cycles", Value::Matrix(&cycles, names.as_deref()))
                .with_width(&cycles)
                .print();
        }
        let groups = job.compute(|| homology(&maps))?;
        if job.options.output == Format::Json {
            let records = groups.iter().map(|group| Value::Record(job.group(group).into()));
            return job.report().with("groups", Value::List(records.collect())).print();
        }
        job.print(&String::from_iter(
            groups.iter().enumerate().map(|(k, group)| format!("H{k} = {group}\n")),
        ))
    }

    fn check(&self) -> Result<(), Failure> {
        let last = self.files.len();
        if self.files.iter().filter(|file| is_stdin(file)).count() > 1 {
            return Err(Failure::Usage("only one of the files can be standard input".into()));
        } else if self.cycles.is_some_and(|k| k > last) {
            return Err(Failure::Usage(format!("these maps have only the groups H0 to H{last}")));
        }
        Ok(())
    }
}
