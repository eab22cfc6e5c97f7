//! Configurations side by side, under their own demand and under others.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, HashSet};

use qualcap_core::instance::Instance;
use qualcap_core::{Edit, Name, Num, PeriodView, Plant, Rational, Scenario};
use serde::Serialize;

use crate::figures::{Figures, figures};
use crate::periods::position_of_tightest;
use crate::{ErrorKind, Pair, Session, SolveError};

/// One of the configurations compared.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Configuration {
    /// Its name.
    pub name: String,
    /// Its number of qualified pairs.
    pub qualifications: usize,
    /// How it does under its own demand.
    #[serde(flatten)]
    pub figures: Figures,
    /// Those that are no worse in qualifications, makespan and robustness under every demand, and
    /// better in one.
    pub dominated_by: Vec<String>,
    /// The pairs that it has and the first configuration has not.
    pub added: Vec<Pair>,
    /// The first configuration's pairs that it lacks.
    pub removed: Vec<Pair>,
}

/// One configuration under one scenario.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trial {
    /// The scenario's name.
    pub scenario: String,
    /// The configuration's name.
    pub configuration: String,
    /// How it does.
    #[serde(flatten)]
    pub figures: Figures,
    /// Whether it has a plan, and no other configuration has a shorter makespan here.
    pub fastest: bool,
}

/// Configurations side by side.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Configurations {
    /// In the order given.
    pub configurations: Vec<Configuration>,
    /// Scenario by scenario.
    pub scenarios: Vec<Trial>,
}

/// One workshop's figures under its own demand, in its tightest period.
pub fn summarise(plant: &Plant, session: &Session<'_>) -> Result<Figures, SolveError> {
    Periods::new(plant).figures(None, session)
}

/// A workshop's periods, ready to be solved under several demands.
struct Periods<'a> {
    whole: &'a Plant,
    each: Vec<(PeriodView<'a>, Instance)>,
}

impl<'a> Periods<'a> {
    fn new(whole: &'a Plant) -> Self {
        let with_instance = |period| {
            let instance = Instance::new(&period);
            (period, instance)
        };
        Self {
            whole,
            each: whole.periods().map(with_instance).collect(),
        }
    }

    fn figures(
        &self,
        scenario: Option<&Scenario>,
        session: &Session<'_>,
    ) -> Result<Figures, SolveError> {
        let mut all = Vec::new();
        for (period, instance) in &self.each {
            let instance = match scenario.map(|scenario| scenario.demands(period)) {
                Some(demand) => instance.with_demand(demand.map_err(SolveError::invalid)?),
                None => instance.clone(),
            };
            all.push(figures(period, instance, session)?);
        }
        let position = position_of_tightest(self.whole, all.iter());
        Ok(Figures {
            period: self.whole.period(position).name().cloned(),
            ..all.swap_remove(position)
        })
    }
}

/// `None` is infinite. Enclosures that overlap count as equal.
fn order(a: &Option<Num>, b: &Option<Num>) -> Ordering {
    match (a, b) {
        (Some(a), Some(b)) => a.compare(b).unwrap_or(Ordering::Equal),
        _ => a.is_none().cmp(&b.is_none()),
    }
}

fn pairs(plant: &Plant) -> impl Iterator<Item = Pair> + '_ {
    plant.operation_ids().flat_map(move |id| {
        plant
            .operation(id)
            .qualified()
            .iter()
            .map(move |&machine| Pair::new(plant, id, machine))
    })
}

fn difference(a: &Plant, b: &Plant) -> Vec<Pair> {
    let others: HashSet<_> = pairs(b).collect();
    pairs(a).filter(|pair| !others.contains(pair)).collect()
}

/// The workshops, in the first unit of time that any of them names.
fn in_one_unit<'a>(
    plants: &[(&str, &'a Plant)],
    session: &Session<'_>,
) -> Result<Vec<Cow<'a, Plant>>, SolveError> {
    let unit = plants.iter().find_map(|(_, plant)| plant.time_unit());
    let mut restated = Vec::new();
    for &(name, plant) in plants {
        let plant = restated.push_mut(Cow::Borrowed(plant));
        let Some(unit) = unit.filter(|&unit| plant.time_unit() != Some(unit)) else {
            continue;
        };
        if plant.time_unit().is_none() {
            session.warn(format!(
                "the times of {name} have no unit, and are taken to be in {unit} like the others"
            ));
        }
        plant
            .to_mut()
            .apply(&Edit::SetTimeUnit(unit))
            .map_err(|why| SolveError::invalid(why).at(name))?;
    }
    Ok(restated)
}

/// What a configuration is asked to do: in each period, a deadline and the demand by name.
fn question<'a>(plant: &'a Plant) -> Vec<(Option<&'a Rational>, BTreeMap<&'a Name, &'a Rational>)> {
    let names = || plant.products().iter().map(|product| product.name());
    let of_period =
        |period: PeriodView<'a>| (period.deadline(), names().zip(period.demands()).collect());
    plant.periods().map(of_period).collect()
}

pub fn compare(
    plants: &[(&str, &Plant)],
    scenarios: &[Scenario],
    session: &Session<'_>,
) -> Result<Configurations, SolveError> {
    let restated = in_one_unit(plants, session)?;
    let plants: Vec<_> = plants
        .iter()
        .zip(&restated)
        .map(|(&(name, _), plant)| (name, &**plant))
        .collect();
    let plants = &plants[..];
    // For each configuration: its own demand, then each scenario.
    let mut table = Vec::new();
    for &(name, plant) in plants {
        let periods = Periods::new(plant);
        let row = table.push_mut(vec![periods.figures(None, session)?]);
        let trials = session.map("scenarios", scenarios.len(), |at, _, session| {
            periods.figures(Some(&scenarios[at]), session)
        });
        row.extend(trials.map_err(|error| match error.kind() {
            ErrorKind::Invalid if error.place().is_none() => error.at(name),
            _ => error,
        })?);
    }
    if plants
        .windows(2)
        .any(|pair| question(pair[0].1) != question(pair[1].1))
    {
        session.warn(
            "the configurations differ in demand or deadline too, so their figures do not differ \
             by qualifications alone",
        );
    }
    // Less is better throughout.
    let dominates = |a: usize, b: usize| {
        let by_demand = table[a].iter().zip(&table[b]).flat_map(|(a, b)| {
            let robust = if a.meets_deadline == b.meets_deadline {
                order(&b.robustness, &a.robustness)
            } else {
                b.meets_deadline.cmp(&a.meets_deadline)
            };
            [order(&a.makespan, &b.makespan), robust]
        });
        let orders: Vec<_> = by_demand
            .chain([plants[a]
                .1
                .qualified_pairs()
                .cmp(&plants[b].1.qualified_pairs())])
            .collect();
        orders.contains(&Ordering::Less) && !orders.contains(&Ordering::Greater)
    };
    let configurations = plants
        .iter()
        .enumerate()
        .map(|(at, &(name, plant))| Configuration {
            name: name.to_owned(),
            qualifications: plant.qualified_pairs(),
            figures: table[at][0].clone(),
            dominated_by: (0..plants.len())
                .filter(|&other| dominates(other, at))
                .map(|other| plants[other].0.to_owned())
                .collect(),
            added: difference(plant, plants[0].1),
            removed: difference(plants[0].1, plant),
        });
    let trials = (1..).zip(scenarios).flat_map(|(column, scenario)| {
        let table = &table;
        plants.iter().zip(table).map(move |((name, _), row)| Trial {
            scenario: scenario.name().to_owned(),
            configuration: (*name).to_owned(),
            figures: row[column].clone(),
            fastest: row[column].makespan.is_some()
                && table
                    .iter()
                    .all(|other| order(&row[column].makespan, &other[column].makespan).is_le()),
        })
    });
    Ok(Configurations {
        configurations: configurations.collect(),
        scenarios: trials.collect(),
    })
}
