//! The odds of meeting the deadline. Each scenario is solved and certified like any other workshop.

use qualcap_core::instance::Instance;
use qualcap_core::{Name, Num, Rational, Scenario, Workshop};
use qualcap_native::{Relief, Request};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, LogNormal};
use serde::Serialize;

use crate::solve::Case;
use crate::{Error, Session, shortfall};

const MOST_SAMPLES: usize = 10_000_000;
/// Sampled factors are whole multiples of one over this, so that each scenario is exact.
const GRID: u32 = 1_000_000;

/// Where the demands of a simulation come from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Demands<'a> {
    /// These scenarios, all equally likely.
    #[non_exhaustive]
    Table(&'a [Scenario]),
    /// Independent log-normal demands, whose means are the workshop's.
    #[non_exhaustive]
    LogNormal {
        /// Each one's standard deviation over its mean, from 0 to 10.
        cv: f64,
        /// How many scenarios to draw.
        samples: usize,
        /// The same seed gives the same scenarios.
        seed: u64,
    },
}

impl<'a> Demands<'a> {
    /// See [`Demands::Table`].
    pub fn table(scenarios: &'a [Scenario]) -> Self {
        Self::Table(scenarios)
    }

    /// See [`Demands::LogNormal`].
    pub fn log_normal(cv: f64, samples: usize, seed: u64) -> Self {
        Self::LogNormal { cv, samples, seed }
    }
}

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

pub fn simulate(workshop: &Workshop, demands: Demands<'_>, session: &Session<'_>) -> Result<Simulation, Error> {
    let deadline = crate::robustness::required_deadline(workshop)?;
    let (samples, distribution) = match demands {
        Demands::Table(scenarios) => (scenarios.len(), "the scenarios given, all equally likely".to_owned()),
        Demands::LogNormal { cv, .. } if !(0.0..=10.0).contains(&cv) => {
            return Err(Error::Invalid("the coefficient of variation must be from 0 to 10; 0.2 means 20%".to_owned()));
        }
        Demands::LogNormal { cv, samples, seed } => (
            samples,
            format!(
                "independent log-normal demands around the forecast, with a coefficient of variation of {cv} and seed \
                 {seed}"
            ),
        ),
    };
    if !(1..=MOST_SAMPLES).contains(&samples) {
        return Err(Error::Invalid("the number of scenarios must be from 1 to 10,000,000".to_owned()));
    }
    let forecast = Instance::new(workshop);
    let draw = |at: usize| match demands {
        Demands::Table(scenarios) => scenarios[at].demands(workshop).map_err(Error::Invalid),
        Demands::LogNormal { cv, seed, .. } => {
            let factors = LogNormal::from_mean_cv(1.0, cv).map_err(|error| Error::Invalid(error.to_string()))?;
            // A stream for each scenario, so that it does not matter which thread draws it.
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            rng.set_stream(at as u64);
            let mut factor = || {
                if cv == 0.0 {
                    Rational::ONE
                } else {
                    Rational::from((factors.sample(&mut rng) * f64::from(GRID)).round() as u64) / Rational::from(GRID)
                }
            };
            Ok(forecast.demands().iter().map(|demand| demand * factor()).collect())
        }
    };
    let outcomes = session.map("scenarios", samples, |at, hint, session| {
        let case = Case::solve(
            forecast.with_demand(draw(at)?),
            Some(deadline),
            Request { hint, ..Request::default() },
            session,
        )?;
        let met = case.meeting(deadline).is_some();
        let dropped = if met { None } else { shortfall::least(&case.instance, deadline, Relief::Demand, session)? };
        let served = dropped.map_or(1.0, |dropped| {
            1.0 - dropped.to_f64() / case.instance.demands().iter().map(Rational::to_f64).sum::<f64>()
        });
        *hint = case.solved.iter().flat_map(|solved| solved.optimum.critical().machines()).collect();
        Ok((case.solved.map(|solved| solved.optimum.makespan().clone()), met, served, hint.clone()))
    })?;

    let (met, count) = (outcomes.iter().filter(|outcome| outcome.1).count(), samples as f64);
    let mut critical = vec![0u32; workshop.machines().len()];
    outcomes.iter().flat_map(|outcome| &outcome.3).for_each(|machine| critical[machine.index()] += 1);
    let mut makespans: Vec<_> = outcomes.iter().map(|outcome| &outcome.0).collect();
    makespans.sort_by_key(|makespan| (makespan.is_none(), makespan.as_ref().map(Num::high)));
    let quantile = |percent: usize| Quantile {
        share: percent as f64 / 100.0,
        makespan: makespans[(percent * samples).div_ceil(100).saturating_sub(1)].clone(),
    };
    let quantiles = Vec::from([0, 5, 25, 50, 75, 95, 99, 100].map(quantile));
    session.note_enclosures(quantiles.iter().flat_map(|quantile| &quantile.makespan));
    Ok(Simulation {
        distribution,
        deadline: deadline.into(),
        samples,
        met,
        probability: met as f64 / count,
        interval: wilson(met as f64, count),
        served: outcomes.iter().map(|outcome| outcome.2).sum::<f64>() / count,
        quantiles,
        machines: (workshop.machines().iter().zip(critical))
            .map(|(machine, times)| Criticality { name: machine.name().clone(), critical: f64::from(times) / count })
            .collect(),
    })
}

fn wilson(met: f64, count: f64) -> [f64; 2] {
    const Z: f64 = 1.959_963_984_540_054;
    let lower = |hits: f64| {
        if hits == 0.0 {
            0.0
        } else {
            (hits + Z * Z / 2.0 - Z * (hits * (count - hits) / count + Z * Z / 4.0).sqrt()) / (count + Z * Z)
        }
    };
    [lower(met), 1.0 - lower(count - met)]
}
