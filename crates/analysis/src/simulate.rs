//! The odds of meeting the deadline. Each scenario is solved and certified like any other workshop.

use qualcap_core::instance::{Instance, Relief};
use qualcap_core::solver::{Hint, Loads, Request};
use qualcap_core::{MachineId, Name, Num, PeriodView, Rational};
use serde::Serialize;

use crate::robustness::required_deadline;
use crate::solve::SolvedCase;
use crate::{Demands, Session, SolveError};

const PERCENTILES: [usize; 8] = [0, 5, 25, 50, 75, 95, 99, 100];

/// A makespan that a share of the scenarios do not exceed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Quantile {
    /// The share.
    pub share: f64,
    /// `None` if that scenario has a stranded product.
    pub makespan: Option<Num>,
}

/// How often a machine holds the demand up.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Criticality {
    /// The machine.
    pub name: Name,
    /// The share of scenarios in which it is critical.
    pub critical: f64,
}

/// The odds.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Simulation {
    /// Where the demands came from, in words.
    pub distribution: String,
    /// The deadline.
    pub deadline: Num,
    /// The number of scenarios.
    pub samples: usize,
    /// How many of them are done by the deadline, or just at it.
    pub met: usize,
    /// That as a share.
    pub probability: f64,
    /// Wilson's 95% interval for it.
    pub interval: [f64; 2],
    /// The mean share of a scenario's units that can be made by the deadline.
    pub served: f64,
    /// From the shortest makespan to the longest.
    pub quantiles: Vec<Quantile>,
    /// Every machine, in input order.
    pub machines: Vec<Criticality>,
}

pub fn simulate(
    period: &PeriodView<'_>,
    demands: Demands<'_>,
    session: &Session<'_>,
) -> Result<Simulation, SolveError> {
    let deadline = required_deadline(period.deadline())?;
    demands.check()?;
    let samples = demands.count();
    let forecast = Instance::new(period);
    let outcomes = session.map("scenarios", samples, |number, hint, session| {
        let instance = forecast.with_demand(demands.of_scenario(number, period)?);
        Outcome::new(instance, deadline, hint, session)
    })?;

    let met = outcomes.iter().filter(|outcome| outcome.is_met).count();
    let quantiles = quantiles(&outcomes);
    session.note_enclosures(quantiles.iter().flat_map(|quantile| &quantile.makespan));
    Ok(Simulation {
        distribution: demands.in_words(),
        deadline: deadline.into(),
        samples,
        met,
        probability: met as f64 / samples as f64,
        interval: wilson_interval(met, samples),
        served: outcomes.iter().map(|outcome| outcome.served).sum::<f64>() / samples as f64,
        quantiles,
        machines: criticalities(period, &outcomes),
    })
}

/// How one scenario went.
struct Outcome {
    /// `None` if a product is stranded.
    makespan: Option<Num>,
    is_met: bool,
    /// The share of its units that can be made by the deadline.
    served: f64,
    critical: Vec<MachineId>,
}

impl Outcome {
    /// Starts from `hint`, and leaves its own there.
    fn new(
        instance: Instance,
        deadline: &Rational,
        hint: &mut Hint,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        let request = Request::new(Loads::Any, Some(hint));
        let case = SolvedCase::solve(instance, Some(deadline), request, session)?;
        let is_met = case.meeting(deadline).is_some();
        let mut served = 1.0;
        if !is_met && let Some(dropped) = case.shortfall(deadline, Relief::Demand, session)? {
            let orders = case.instance.orders().iter().map(Rational::to_f64);
            served -= dropped.total.to_f64() / orders.sum::<f64>();
        }
        let makespan = case.makespan().cloned();
        let mut critical = Vec::new();
        if let Some(solved) = case.solved {
            critical.extend(solved.optimum.critical().machines());
            *hint = solved.hint;
        }
        Ok(Self {
            makespan,
            is_met,
            served,
            critical,
        })
    }
}

/// By nearest rank. A scenario with no plan counts as the longest.
fn quantiles(outcomes: &[Outcome]) -> Vec<Quantile> {
    let mut makespans: Vec<_> = outcomes.iter().map(|outcome| &outcome.makespan).collect();
    makespans.sort_by_key(|makespan| (makespan.is_none(), makespan.as_ref().map(Num::high)));
    let quantile = |percent: usize| {
        let rank = (percent * outcomes.len()).div_ceil(100).max(1);
        Quantile {
            share: percent as f64 / 100.0,
            makespan: makespans[rank - 1].clone(),
        }
    };
    PERCENTILES.map(quantile).into()
}

fn criticalities(period: &PeriodView<'_>, outcomes: &[Outcome]) -> Vec<Criticality> {
    let mut times_critical = vec![0u32; period.machines().len()];
    for machine in outcomes.iter().flat_map(|outcome| &outcome.critical) {
        times_critical[machine.index()] += 1;
    }
    let criticality = |id: MachineId| Criticality {
        name: period.machine(id).name().clone(),
        critical: f64::from(times_critical[id.index()]) / outcomes.len() as f64,
    };
    period.machine_ids().map(criticality).collect()
}

fn wilson_interval(met: usize, samples: usize) -> [f64; 2] {
    /// The normal distribution's 97.5% point.
    const Z: f64 = 1.959_963_984_540_054;
    let lower_end = |hits: usize| {
        if hits == 0 {
            return 0.0;
        }
        let (hits, count) = (hits as f64, samples as f64);
        let spread = Z * (hits * (count - hits) / count + Z * Z / 4.0).sqrt();
        (hits + Z * Z / 2.0 - spread) / (count + Z * Z)
    };
    [lower_end(met), 1.0 - lower_end(samples - met)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wilsons_interval_for_81_of_263() {
        assert_eq!(
            wilson_interval(81, 263).map(|end| format!("{end:.4}")),
            ["0.2553", "0.3662"]
        );
    }

    #[test]
    fn the_interval_reaches_certainty_if_every_scenario_agrees() {
        assert_eq!(
            [wilson_interval(0, 20)[0], wilson_interval(20, 20)[1]],
            [0.0, 1.0]
        );
    }
}
