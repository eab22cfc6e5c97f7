//! Configurations side by side, under their own demand and under others.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::HashSet;

use qualcap_core::instance::Instance;
use qualcap_core::solver::Loads;
use qualcap_core::{Edit, MachineId, Name, Num, ProductId, Scenario, Workshop};
use serde::Serialize;

use crate::results::Tolerance;
use crate::robustness::tolerance;
use crate::solve::Case;
use crate::{Method, Session, SolveError};

/// How a configuration does under one demand.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// `None` if a product is stranded.
    pub makespan: Option<Num>,
    /// `None` if there is no deadline.
    pub meets_deadline: Option<bool>,
    /// The robustness.
    pub robustness: Option<Num>,
    /// The potential.
    pub potential: Option<Num>,
    /// Whether the robustness and the potential are missing because the time ran out. In JSON the
    /// key is there only if so.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub left_out: bool,
}

impl Figures {
    pub(crate) fn new(
        makespan: Option<Num>,
        Tolerance {
            meets_deadline,
            robustness,
            potential,
            ..
        }: Tolerance,
    ) -> Self {
        Self {
            makespan,
            meets_deadline,
            robustness,
            potential,
            left_out: false,
        }
    }
}

/// A product on a machine.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Pair {
    /// The product.
    pub product: Name,
    /// The machine.
    pub machine: Name,
}

impl Pair {
    pub(crate) fn new(workshop: &Workshop, product: ProductId, machine: MachineId) -> Self {
        Self {
            product: workshop.product(product).name().clone(),
            machine: workshop.machine(machine).name().clone(),
        }
    }
}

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

/// One workshop's figures under its own demand.
pub fn summarise(workshop: &Workshop, session: &Session<'_>) -> Result<Figures, SolveError> {
    figures(workshop, Instance::new(workshop), session)
}

fn figures(
    workshop: &Workshop,
    instance: Instance,
    session: &Session<'_>,
) -> Result<Figures, SolveError> {
    figures_of(
        workshop,
        Case::new(instance, workshop.deadline(), Loads::Any, session)?,
        session,
    )
}

pub(crate) fn figures_of(
    workshop: &Workshop,
    case: Case,
    session: &Session<'_>,
) -> Result<Figures, SolveError> {
    let found = workshop
        .deadline()
        .map(|deadline| tolerance(workshop, &case, deadline, Method::Flow, session))
        .transpose()?
        .unwrap_or_default();
    let makespan = case.solved.map(|solved| solved.optimum.makespan().clone());
    session.note_enclosures(&makespan);
    Ok(Figures::new(makespan, found))
}

/// `None` is infinite. Enclosures that overlap count as equal.
fn order(a: &Option<Num>, b: &Option<Num>) -> Ordering {
    match (a, b) {
        (Some(a), Some(b)) => a.compare(b).unwrap_or(Ordering::Equal),
        _ => a.is_none().cmp(&b.is_none()),
    }
}

fn pairs(workshop: &Workshop) -> impl Iterator<Item = Pair> + '_ {
    workshop.product_ids().flat_map(move |id| {
        workshop
            .product(id)
            .qualified()
            .iter()
            .map(move |&machine| Pair::new(workshop, id, machine))
    })
}

fn difference(a: &Workshop, b: &Workshop) -> Vec<Pair> {
    let others: HashSet<_> = pairs(b).collect();
    pairs(a).filter(|pair| !others.contains(pair)).collect()
}

/// The workshops, in the first unit of time that any of them names.
fn in_one_unit<'a>(
    workshops: &[(&str, &'a Workshop)],
    session: &Session<'_>,
) -> Result<Vec<Cow<'a, Workshop>>, SolveError> {
    let unit = workshops
        .iter()
        .find_map(|(_, workshop)| workshop.time_unit());
    let mut restated = Vec::new();
    for &(name, workshop) in workshops {
        let workshop = restated.push_mut(Cow::Borrowed(workshop));
        let Some(unit) = unit.filter(|&unit| workshop.time_unit() != Some(unit)) else {
            continue;
        };
        if workshop.time_unit().is_none() {
            session.warn(format!(
                "the times of {name} have no unit, and are taken to be in {unit} like the others"
            ));
        }
        workshop
            .to_mut()
            .apply(&Edit::SetTimeUnit(unit))
            .map_err(|why| SolveError::invalid(why).at(name))?;
    }
    Ok(restated)
}

pub fn compare(
    workshops: &[(&str, &Workshop)],
    scenarios: &[Scenario],
    session: &Session<'_>,
) -> Result<Configurations, SolveError> {
    let restated = in_one_unit(workshops, session)?;
    let workshops: Vec<_> = workshops
        .iter()
        .zip(&restated)
        .map(|(&(name, _), workshop)| (name, &**workshop))
        .collect();
    let workshops = &workshops[..];
    // For each configuration: its own demand, then each scenario.
    let mut table = Vec::new();
    for &(name, workshop) in workshops {
        let instance = Instance::new(workshop);
        let row = table.push_mut(vec![figures(workshop, instance.clone(), session)?]);
        row.extend(session.map("scenarios", scenarios.len(), |at, _, session| {
            let demand = scenarios[at]
                .demands(workshop)
                .map_err(|why| SolveError::invalid(why).at(name))?;
            figures(workshop, instance.with_demand(demand), session)
        })?);
    }
    let question = |workshop: &Workshop| {
        (
            workshop.deadline().cloned(),
            workshop
                .products()
                .iter()
                .map(|product| (product.name().clone(), product.demand().clone()))
                .collect::<std::collections::BTreeSet<_>>(),
        )
    };
    if workshops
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
            .chain([workshops[a]
                .1
                .qualified_pairs()
                .cmp(&workshops[b].1.qualified_pairs())])
            .collect();
        orders.contains(&Ordering::Less) && !orders.contains(&Ordering::Greater)
    };
    let configurations =
        workshops
            .iter()
            .enumerate()
            .map(|(at, &(name, workshop))| Configuration {
                name: name.to_owned(),
                qualifications: workshop.qualified_pairs(),
                figures: table[at][0].clone(),
                dominated_by: (0..workshops.len())
                    .filter(|&other| dominates(other, at))
                    .map(|other| workshops[other].0.to_owned())
                    .collect(),
                added: difference(workshop, workshops[0].1),
                removed: difference(workshops[0].1, workshop),
            });
    let trials = (1..).zip(scenarios).flat_map(|(column, scenario)| {
        let table = &table;
        workshops
            .iter()
            .zip(table)
            .map(move |((name, _), row)| Trial {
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
