//! The files of a task, and the protocol of `comparison/timing.py`.

use std::error::Error;
use std::fs::File;
use std::hint::black_box;
use std::io::stdin;
use std::time::Instant;

use pidlin::io::{Format, Reader, Writer};
use pidlin::{BigInt, IntoEntry, Matrix, Pid, SparseMatrix};

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub task: &'a str,
    pub output: &'a str,
    pub input: &'a str,
}

impl Job<'_> {
    pub fn is_sparse(self) -> bool {
        self.input.ends_with(".sms")
    }

    pub fn dense(self) -> Outcome<Matrix<BigInt>> {
        let format = if self.is_sparse() { Format::Sms } else { Format::FourTiTwo };
        Ok(Reader::new().format(format).read_file(self.input)?.into_dense()?)
    }

    pub fn sparse(self) -> Outcome<SparseMatrix<BigInt>> {
        Ok(Reader::new().format(Format::Sms).read_file(self.input)?.into_sparse()?)
    }

    /// A dense matrix over any ring. Its file has a line for the shape, then one for each row.
    pub fn over<R: Pid>(self, ring: R::Context) -> Outcome<Matrix<R>>
    where
        for<'a> &'a str: IntoEntry<R>,
    {
        let text = std::fs::read_to_string(self.input)?;
        Ok(Matrix::from_rows_in(ring, text.lines().skip(1).map(str::split_whitespace))?)
    }

    fn part(self, index: usize) -> Outcome<File> {
        Ok(File::create(format!("{}.{index}", self.output))?)
    }

    pub fn write<R: Pid>(self, index: usize, part: &Matrix<R>) -> Outcome {
        Ok(Writer::new(Format::FourTiTwo).write(self.part(index)?, part)?)
    }

    pub fn write_row<R: Pid>(self, index: usize, ring: &R::Context, row: Vec<R>) -> Outcome {
        self.write(index, &Matrix::<R>::from_rows_in(ring.clone(), [row])?)
    }

    pub fn write_sparse<R: Pid>(self, index: usize, part: &SparseMatrix<R>) -> Outcome {
        Ok(Writer::new(Format::Sms).write_sparse(self.part(index)?, part)?)
    }

    pub fn unknown(self) -> Outcome {
        Err(format!("the task {} is not timed on such a matrix", self.task).into())
    }
}

/// Times as many calls as each line of the input asks for, and returns the last answer.
pub fn serve<T>(work: impl Fn() -> pidlin::Result<T>) -> Outcome<T> {
    println!("ready");
    let mut answer = None;
    for line in stdin().lines() {
        let calls: u64 = line?.parse()?;
        drop(answer.take());
        let start = Instant::now();
        for _ in 1..calls {
            black_box(work()?);
        }
        answer = Some(work()?);
        println!("{}", start.elapsed().as_secs_f64());
    }
    Ok(answer.ok_or("no call was asked for")?)
}
