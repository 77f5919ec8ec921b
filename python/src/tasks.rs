//! Each function of the package, as calls of the crate.

use pidlin::io::Reader;
use pidlin::{BigInt, BigRational, Error, Form, Matrix, Result};

use crate::entry::Entry;
use crate::errors::refusal;
use crate::given::Given;
use crate::operand::{Findings, Operand};
use crate::options::Options;
use crate::shared::{Solved, Stored, fault, solve_modulo};
use crate::value::Value;

pub struct Job<'a, R: Entry> {
    pub context: R::Context,
    /// The n of Z/n, over which matrices hold integers.
    pub modulus: Option<BigInt>,
    pub options: &'a Options,
}

impl<R: Entry> Job<'_, R> {
    pub fn run(
        &self,
        task: &str,
        operands: Vec<Operand>,
        findings: &mut Findings,
    ) -> Result<Value<R>> {
        if let ("read", [operand]) = (task, &operands[..]) {
            return self.read(operand, findings);
        } else if self.modulus.is_some() && !matches!(task, "nullspace" | "solve") {
            return Err(refusal("ring", format!("Z/n is no domain, and has no {task}")));
        }
        let (reader, left) = (self.reader(), self.options.left);
        let given =
            operands.into_iter().map(|operand| operand.read(&self.context, &reader, findings));
        let mut given = given.collect::<Result<Vec<_>>>()?.into_iter();
        if task == "homology" {
            return self.homology(given);
        }
        match (task, given.next().map(|a| a.transposed_if(left)), given.next()) {
            ("nullspace", Some(a), None) => self.nullspace(a),
            ("solve", Some(a), Some(b)) => self.solve(a, b),
            ("verify", Some(a), Some(basis)) => verify(a.equations()?, basis.exact()?),
            ("reduce", Some(a), None) => self.reduce(&a.exact()?.into_dense()?),
            ("hermite", Some(a), None) => self.hermite(&a.exact()?.into_dense()?),
            ("smith", Some(a), None) => self.smith(a.exact()?),
            ("cokernel", Some(a), None) => Ok(Value::group(&a.exact()?.cokernel()?)),
            ("rank", Some(a), None) => Ok(Value::Count(a.equations()?.rank()?)),
            ("determinant", Some(a), None) => {
                a.exact()?.into_dense()?.determinant().map(Value::Element)
            }
            ("structure", Some(a), None) => structure(&a.equations()?.into_dense()?),
            ("explain", Some(a), None) => Ok(Value::Prose(
                a.equations()?.into_dense()?.explain(self.options.basis.method)?.to_string(),
            )),
            _ => Err(refusal("task", format!("there is no {task} of these operands"))),
        }
    }

    fn reader(&self) -> Reader<R> {
        let reader = Reader::new_in(self.context.clone())
            .format(self.options.format)
            .labels(self.options.labels);
        self.modulus.iter().cloned().fold(reader, Reader::modulo)
    }

    /// The entries as they stand, so over Z too a fraction stays one.
    fn read(&self, operand: &Operand, findings: &mut Findings) -> Result<Value<R>> {
        let given = operand.clone().read(&self.context, &self.reader(), findings)?;
        given.exact().map(Value::from).or_else(|fraction| {
            let over_q = Job::<BigRational> { context: (), modulus: None, options: self.options };
            let given = operand.clone().read(&(), &over_q.reader(), &mut Findings::default());
            let stored = given.and_then(Given::exact).map_err(|_| fraction)?;
            Ok(Value::Rational(Box::new(stored.into())))
        })
    }

    /// The modulus in the ring, if there is one. Its solutions have a single form.
    fn modulus(&self) -> Result<Option<R>> {
        let Some(n) = self.modulus.clone() else { return Ok(None) };
        if !self.options.basis.allow_howell() {
            return Err(refusal("form", "over Z/n the generators are always in Howell form"));
        }
        R::from_big(n, &self.context).map(Some)
    }

    fn nullspace(&self, a: Given<R>) -> Result<Value<R>> {
        if let Some(n) = self.modulus()? {
            let found = a.exact()?.into_dense()?.nullspace_mod(n)?;
            let factors = Value::elements(found.group().invariant_factors());
            return Ok(Value::list([
                Value::Nothing,
                Value::Dense(found.into_generators()),
                factors,
            ]));
        }
        let basis = a.equations()?.nullspace(&self.options.basis)?;
        let (nullity, unknowns) = basis.shape();
        Ok(Value::list([Value::Count(unknowns - nullity), basis.into(), Value::Nothing]))
    }

    fn solve(&self, a: Given<R>, b: Given<R>) -> Result<Value<R>> {
        let b = match b.shape() {
            (_, 1) => b,
            (1, _) => b.transposed_if(true),
            (rows, cols) => {
                let reason =
                    format!("the right-hand side is {rows}×{cols}, not one row or one column");
                return Err(Error::Malformed { reason });
            }
        };
        if let Some(n) = self.modulus()? {
            let (a, b) = (a.exact()?.into_dense()?, b.exact()?.into_dense()?);
            return solve_modulo(&a, b.entries(), &n).map(solution);
        }
        let [a, b] = a.equations_with(b, &self.reader())?;
        let form = self.options.basis.form.unwrap_or_default();
        a.solve(b.into_dense()?.entries(), form).map(solution)
    }

    fn reduce(&self, a: &Matrix<R>) -> Result<Value<R>> {
        let options = self.options.basis.options(Form::Reduced);
        if !self.options.transforms {
            return Ok(Value::list([Value::Dense(a.row_basis(options)?), Value::Nothing]));
        }
        let (basis, left) = a.row_basis_with_transform(options)?.into_parts();
        Ok(Value::list([basis, left].map(Value::Dense)))
    }

    fn hermite(&self, a: &Matrix<R>) -> Result<Value<R>> {
        if !self.options.transforms {
            return Ok(Value::list([Value::Dense(a.hermite()?), Value::Nothing]));
        }
        let (form, left) = a.hermite_with_transform()?.into_parts();
        Ok(Value::list([form, left].map(Value::Dense)))
    }

    fn smith(&self, a: Stored<R>) -> Result<Value<R>> {
        if !self.options.transforms {
            let factors = a.invariant_factors()?;
            return Ok(Value::list([Value::elements(&factors), Value::Nothing, Value::Nothing]));
        }
        let (left, factors, right) = a.into_dense()?.smith_with_transforms()?.into_parts();
        Ok(Value::list([Value::elements(&factors), Value::Dense(left), Value::Dense(right)]))
    }

    fn homology(&self, maps: impl Iterator<Item = Given<R>>) -> Result<Value<R>> {
        let maps = maps.map(|map| Ok(map.transposed_if(self.options.left).exact()?.into_sparse()));
        let maps = maps.collect::<Result<Vec<_>>>()?;
        let groups = pidlin::homology(&maps)?.into_iter().enumerate().map(|(k, group)| {
            let cycles = self.options.cycles.then(|| pidlin::homology_generators(&maps, k));
            Ok(Value::list([
                Value::group(&group),
                cycles.transpose()?.map_or(Value::Nothing, Value::Sparse),
            ]))
        });
        groups.collect::<Result<_>>().map(Value::List)
    }
}

fn solution<R: Entry>((outcome, basis): Solved<R>) -> Value<R> {
    let basis = basis.into();
    Value::list(match outcome {
        Ok(x) => [Value::elements(&x), basis, Value::Nothing],
        Err(certificate) => {
            let modulus = certificate.modulus().cloned().map_or(Value::Nothing, Value::Element);
            [Value::Nothing, basis, Value::list([Value::elements(certificate.row()), modulus])]
        }
    })
}

fn structure<R: Entry>(a: &Matrix<R>) -> Result<Value<R>> {
    let structure = a.structure()?;
    Ok(Value::list([
        Value::Count(structure.rank()),
        Value::List(structure.pivots().iter().copied().map(Value::Count).collect()),
        Value::Element(structure.d().clone()),
        Value::elements(structure.s_mod_m().invariant_factors()),
        Value::elements(structure.u_mod_s().invariant_factors()),
    ]))
}

fn verify<R: Entry>(a: Stored<R>, basis: Stored<R>) -> Result<Value<R>> {
    let (verdict, mut details) = (a.verify(&basis)?, Vec::new());
    if let Some(fault) = fault(&verdict) {
        let mut add = |key, value| details.push(Value::list([Value::Text(key), value]));
        add("reason", Value::Text(fault.reason));
        for (key, count) in fault.counts {
            add(key, Value::Count(count));
        }
        if let Some(index) = fault.index {
            add("index", Value::Element(index.clone()));
        }
    }
    let text = Value::Prose(verdict.to_string());
    Ok(Value::list([Value::Truth(verdict.is_basis()), text, Value::List(details)]))
}
