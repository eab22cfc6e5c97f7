//! Checks the periods, and the values that are given for each of them.

use std::collections::HashMap;

use super::{Kind, Owner, name_fault, past_limit};
use crate::text::{list, quoted};
use crate::workshop::spec::Entries;
use crate::workshop::{Field, tool_count};
use crate::{InvalidWorkshop, Machine, Name, Period, PeriodSpec, Place, Product, Rational, limits};

/// A field that has a value for each period.
#[derive(Debug)]
struct Varying {
    kind: Kind,
    index: usize,
    field: Field,
    values: Vec<(Box<str>, Rational)>,
}

#[derive(Debug, Default)]
pub(super) struct Calendar {
    /// As yet with no values.
    periods: Vec<Period>,
    positions: HashMap<Name, usize>,
    varying: Vec<Varying>,
}

fn problem(index: usize, period: &Period, fault: &str) -> (Place, String) {
    (
        Place::Period { index },
        format!("period {}: {fault}", quoted(&period.name)),
    )
}

impl Calendar {
    pub fn add(&mut self, spec: PeriodSpec<'_>, faults: &mut InvalidWorkshop) {
        let index = self.periods.len();
        let period = self.periods.push_mut(Period {
            name: spec.name.into(),
            length: spec.length,
            demands: Vec::new(),
            availabilities: Vec::new(),
            counts: Vec::new(),
        });
        let is_new = self.positions.insert(period.name.clone(), index).is_none();
        let of_length = period
            .length
            .as_ref()
            .and_then(|length| Field::Length.fault(length));
        let of_length = of_length.map(|fault| format!("the length {fault}"));
        if let Some(fault) = name_fault(spec.name, is_new).or(of_length) {
            faults.add(|| problem(index, period, &fault));
        }
    }

    pub fn vary(&mut self, owner: Owner<'_>, field: Field, values: Option<Entries<'_>>) {
        if let Some(values) = values {
            let owned = |(period, value): (&str, Rational)| (period.into(), value);
            self.varying.push(Varying {
                kind: owner.kind,
                index: owner.index,
                field,
                values: values.into_iter().map(owned).collect(),
            });
        }
    }

    pub fn periods(
        mut self,
        products: &[Product],
        machines: &[Machine],
        deadline: Option<&Rational>,
        faults: &mut InvalidWorkshop,
    ) -> Vec<Period> {
        if self.periods.len() > limits::PERIODS {
            faults.add(|| past_limit(limits::PERIODS, "periods"));
            return Vec::new();
        } else if self.periods.len() * (products.len() + machines.len()) > limits::VALUES_BY_PERIOD
        {
            faults.add(|| past_limit(limits::VALUES_BY_PERIOD, "periods × (products + machines)"));
            return Vec::new();
        }

        // 1. Every period starts with the values that hold for all.
        let any_has_length = self.periods.iter().any(|period| period.length.is_some());
        for (index, period) in self.periods.iter_mut().enumerate() {
            period.length = period.length.take().or(deadline.cloned());
            if any_has_length && period.length.is_none() {
                let fault = "it has no length, and others have; give it one";
                faults.add(|| problem(index, period, fault));
            }
            period.demands = products
                .iter()
                .map(|product| product.demand.clone())
                .collect();
            period.availabilities = machines
                .iter()
                .map(|row| row.availability.clone())
                .collect();
            period.counts = machines.iter().map(Machine::count).collect();
        }

        // 2. Those that vary replace them.
        for varying in std::mem::take(&mut self.varying) {
            let Varying {
                kind, index, field, ..
            } = varying;
            let name = match kind {
                Kind::Machine => &machines[index].name,
                Kind::Product | Kind::Operation => &products[index].name,
            };
            if let Err(fault) = self.fill_in(varying) {
                faults.add(|| Owner { kind, index, name }.problem(field.key(), None, &fault));
            }
        }
        self.periods
    }

    fn fill_in(
        &mut self,
        Varying {
            index,
            field,
            values,
            ..
        }: Varying,
    ) -> Result<(), String> {
        if self.periods.is_empty() {
            return Err("it is given by period, and there are none; list the `periods`".to_owned());
        }
        let mut is_given = vec![false; self.periods.len()];
        for (name, value) in values {
            let Some(&position) = self.positions.get(&*name) else {
                let known = list(self.periods.iter().map(Period::name), 8);
                return Err(format!(
                    "there is no period {}; the periods are {known}",
                    quoted(&name)
                ));
            };
            if std::mem::replace(&mut is_given[position], true) {
                return Err(format!(
                    "period {} is listed twice; remove one",
                    quoted(&name)
                ));
            } else if let Some(fault) = field.fault(&value) {
                return Err(format!("in period {}, {fault}", quoted(&name)));
            }
            let period = &mut self.periods[position];
            match field {
                Field::Availability => period.availabilities[index] = value,
                Field::Count => period.counts[index] = tool_count(&value).unwrap_or_default(),
                _ => period.demands[index] = value,
            }
        }
        match is_given.iter().position(|&is_given| !is_given) {
            Some(missing) => Err(format!(
                "there is no value for period {}; give one for every period",
                quoted(&self.periods[missing].name)
            )),
            None => Ok(()),
        }
    }
}
