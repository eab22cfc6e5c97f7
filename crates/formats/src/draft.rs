//! A workshop as it is pieced together from rows, with the place that each name came from.

use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

use qualcap_core::text::{grouped, list};
use qualcap_core::{MachineSpec, Place, ProductSpec, Rational, Workshop, limits};

use crate::error::Report;
use crate::{Cells, ReadError};

/// A line of a text file, or a cell of a table. Both count from 1.
#[derive(Clone)]
pub(crate) struct At {
    pub file: Rc<str>,
    pub row: usize,
    pub column: Option<usize>,
}

impl At {
    pub fn line(file: &Rc<str>, row: usize) -> Self {
        Self { file: file.clone(), row, column: None }
    }
}

impl fmt::Display for At {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(mut column) = self.column else { return write!(f, "{}, line {}", self.file, self.row) };
        let mut letters = String::new();
        while column > 0 {
            letters.insert(0, char::from(b'A' + ((column - 1) % 26) as u8));
            column = (column - 1) / 26;
        }
        write!(f, "{}, row {}, column {letters}", self.file, self.row)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Status {
    Qualified,
    NotYet,
    Never,
}

#[derive(PartialEq)]
pub(crate) struct Pair {
    pub machine: usize,
    pub status: Status,
    /// A time or a rate.
    pub value: Option<Rational>,
    pub cost: Option<Rational>,
}

pub(crate) struct Machine {
    pub name: String,
    pub at: At,
    pub speed: Option<Rational>,
    pub availability: Option<Rational>,
}

pub(crate) struct Product {
    pub name: String,
    pub at: At,
    pub demand: Option<Rational>,
    pub speed_factor: Option<Rational>,
    pub pairs: Vec<Pair>,
    /// Whether only its listed pairs are qualifiable, rather than all that are not ruled out.
    pub only_listed: Option<bool>,
}

#[derive(Default)]
pub(crate) struct Draft {
    pub machines: Vec<Machine>,
    pub products: Vec<Product>,
    pub values: Option<Cells>,
    pub deadline: Option<Rational>,
    machine_ids: HashMap<String, usize>,
    product_ids: HashMap<String, usize>,
    pairs: usize,
}

fn within(count: usize, limit: usize, what: &str, place: impl fmt::Display) -> Result<(), ReadError> {
    let message = || format!("there are more than the limit of {} {what}; split the workshop", grouped(limit as u64));
    if count <= limit { Ok(()) } else { Err(ReadError::whole(place, message())) }
}

impl Draft {
    /// Adds a machine, even if the name is taken; that is reported when the workshop is built.
    pub fn add_machine(&mut self, name: &str, at: At) -> Result<usize, ReadError> {
        within(self.machines.len() + 1, limits::MACHINES, "machines", &at)?;
        self.machine_ids.insert(name.to_owned(), self.machines.len());
        self.machines.push(Machine { name: name.to_owned(), at, speed: None, availability: None });
        Ok(self.machines.len() - 1)
    }

    /// Likewise for a product.
    pub fn add_product(&mut self, name: &str, at: At) -> Result<usize, ReadError> {
        within(self.products.len() + 1, limits::PRODUCTS, "products", &at)?;
        self.product_ids.insert(name.to_owned(), self.products.len());
        self.products.push(Product {
            name: name.to_owned(),
            at,
            demand: None,
            speed_factor: None,
            pairs: Vec::new(),
            only_listed: None,
        });
        Ok(self.products.len() - 1)
    }

    /// The machine with this name, added if it is new.
    pub fn machine(&mut self, name: &str, at: At) -> Result<usize, ReadError> {
        self.machine_ids.get(name).copied().map_or_else(|| self.add_machine(name, at), Ok)
    }

    /// Likewise for a product.
    pub fn product(&mut self, name: &str, at: At) -> Result<usize, ReadError> {
        self.product_ids.get(name).copied().map_or_else(|| self.add_product(name, at), Ok)
    }

    pub fn add_pair(
        &mut self,
        product: usize,
        machine: usize,
        status: Status,
        value: Option<Rational>,
    ) -> Result<&mut Pair, ReadError> {
        self.pairs += 1;
        let Product { pairs, at, .. } = &mut self.products[product];
        within(self.pairs, limits::PAIRS, "pairs", &*at)?;
        Ok(pairs.push_mut(Pair { machine, status, value, cost: None }))
    }

    pub fn build(self, file: &str, demand_optional: bool, report: &mut Report) -> Result<Workshop, ReadError> {
        let lacking = || self.products.iter().filter(|product| product.demand.is_none()).map(|product| &product.name);
        if lacking().count() < self.products.len() && lacking().next().is_some() {
            report.warn(file, format!("no demand is given for {}, so it is 0", list(lacking(), 8)));
        } else if lacking().next().is_some() && !demand_optional {
            report.fail(file, "there is no demand; add a `demand` column, or pass --demand TABLE (`mrz` needs none)");
        }
        let has_speeds =
            self.machines.iter().any(|machine| machine.speed.as_ref().is_some_and(|speed| *speed != Rational::ONE));
        let all_timed = self.products.iter().all(|product| product.pairs.iter().any(|pair| pair.value.is_some()));
        if all_timed && (has_speeds || self.products.iter().any(|product| product.speed_factor.is_some())) {
            report.warn(file, "every product has its own rates or times, so speeds and speed factors are not used");
        }
        let ruling_out = self.products.iter().filter(|product| product.rules_out()).count();
        within(ruling_out * self.machines.len(), 5 * limits::PAIRS, "cells in rows with n/a", file)?;
        report.check()?;

        let one = |value: &Option<Rational>| value.clone().unwrap_or(Rational::ONE);
        let specs = self.machines.iter().map(|machine| {
            MachineSpec::new(&machine.name).speed(one(&machine.speed)).availability(one(&machine.availability))
        });
        let mut builder = Workshop::builder(specs);
        let name = |pair: &Pair| self.machines[pair.machine].name.as_str();
        for product in &self.products {
            let with = |status| product.pairs.iter().filter(move |pair| pair.status == status);
            let given = |field: fn(&Pair) -> &Option<Rational>| {
                product.pairs.iter().filter_map(move |pair| Some((name(pair), field(pair).clone()?)))
            };
            let mut spec = ProductSpec::new(&product.name, product.demand.clone().unwrap_or_default())
                .speed_factor(one(&product.speed_factor))
                .qualified(with(Status::Qualified).map(name))
                .costs(given(|pair| &pair.cost));
            let timed = given(|pair| &pair.value).next().is_some();
            spec = match self.values.filter(|_| timed) {
                Some(Cells::Rate) => spec.rates(given(|pair| &pair.value)),
                Some(Cells::Time) => spec.times(given(|pair| &pair.value)),
                None => spec,
            };
            if product.only_listed == Some(true) || timed && product.rules_out() {
                spec = spec.qualifiable(with(Status::NotYet).filter(|pair| !timed || pair.value.is_some()).map(name));
            } else if product.rules_out() {
                let mut allowed = vec![true; self.machines.len()];
                with(Status::Never).for_each(|pair| allowed[pair.machine] = false);
                spec = spec.qualifiable(
                    self.machines.iter().zip(allowed).filter(|entry| entry.1).map(|entry| entry.0.name.as_str()),
                );
            }
            builder.product(spec);
        }
        self.deadline.iter().for_each(|deadline| _ = builder.deadline(deadline.clone()));
        builder.build().or_else(|invalid| {
            for problem in invalid.problems {
                match problem.place {
                    Place::Machine { index, .. } => report.fail(&self.machines[index].at, problem.message),
                    Place::Product { index, .. } => report.fail(&self.products[index].at, problem.message),
                    _ => report.fail(file, problem.message),
                }
            }
            (0..invalid.omitted).for_each(|_| report.fail(file, "has a further fault"));
            report.check().and(Err(ReadError::whole(file, "is not a valid workshop")))
        })
    }
}

impl Product {
    fn rules_out(&self) -> bool {
        self.only_listed != Some(true) && self.pairs.iter().any(|pair| pair.status == Status::Never)
    }
}
