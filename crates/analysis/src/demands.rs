//! The scenarios of a simulation: given, or drawn.

use qualcap_core::{PeriodView, Rational, Scenario};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rand_distr::{Distribution, LogNormal};

use crate::SolveError;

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

    /// Those of a table; none where they are drawn.
    #[doc(hidden)]
    pub fn scenarios(&self) -> &'a [Scenario] {
        match *self {
            Self::Table(scenarios) => scenarios,
            Self::LogNormal { .. } => &[],
        }
    }

    pub(crate) fn count(&self) -> usize {
        match *self {
            Self::Table(scenarios) => scenarios.len(),
            Self::LogNormal { samples, .. } => samples,
        }
    }

    pub(crate) fn check(&self) -> Result<(), SolveError> {
        if let Self::LogNormal { cv, .. } = self
            && !(0.0..=10.0).contains(cv)
        {
            return Err(SolveError::invalid(
                "the coefficient of variation must be from 0 to 10; 0.2 means 20%",
            ));
        }
        if !(1..=MOST_SAMPLES).contains(&self.count()) {
            return Err(SolveError::invalid(
                "the number of scenarios must be from 1 to 10,000,000",
            ));
        }
        Ok(())
    }

    pub(crate) fn in_words(&self) -> String {
        match self {
            Self::Table(_) => "the scenarios given, all equally likely".to_owned(),
            Self::LogNormal { cv, seed, .. } => format!(
                "independent log-normal demands around the forecast, with a coefficient of \
                 variation of {cv} and seed {seed}"
            ),
        }
    }

    /// Each product's demand in the scenario with this number.
    pub(crate) fn of_scenario(
        &self,
        number: usize,
        period: &PeriodView<'_>,
    ) -> Result<Vec<Rational>, SolveError> {
        let forecast = period.demands();
        match *self {
            Self::Table(scenarios) => scenarios[number]
                .demands(period)
                .map_err(SolveError::invalid),
            Self::LogNormal { cv: 0.0, .. } => Ok(forecast.cloned().collect()),
            Self::LogNormal { cv, seed, .. } => {
                let factors = LogNormal::from_mean_cv(1.0, cv).map_err(SolveError::invalid)?;
                // A stream for each scenario, so that it does not matter which thread draws it.
                let mut rng = ChaCha8Rng::seed_from_u64(seed);
                rng.set_stream(number as u64);
                Ok(forecast
                    .map(|demand| demand * on_grid(factors.sample(&mut rng)))
                    .collect())
            }
        }
    }
}

fn on_grid(factor: f64) -> Rational {
    Rational::from((factor * f64::from(GRID)).round() as u64) / Rational::from(GRID)
}
