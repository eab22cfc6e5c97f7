//! The cases that one set has to hold in: each period, under each demand, with every tool running
//! and with each one down.

use std::sync::Arc;

use qualcap_core::instance::Instance;
use qualcap_core::text::grouped;
use qualcap_core::{MachineId, Name, ProductId, Rational, Scenario, Workshop, limits};

use super::Restrictions;
use super::candidate::Placement;
use crate::SolveError;

/// A period under one demand.
struct Situation {
    /// With that period alone.
    workshop: Arc<Workshop>,
    /// The position of the period, if there are periods.
    period: Option<usize>,
    /// Its name and each good's demand, unless the demand is the workshop's own.
    scenario: Option<(Name, Vec<Rational>)>,
    /// For each product.
    demands: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Case {
    situation: Arc<Situation>,
    /// Among all the cases.
    pub position: usize,
    /// The machine that has a tool down.
    pub outage: Option<MachineId>,
    /// Its deadline over the longest of any case. Makespans are divided by it to be compared.
    pub stretch: Rational,
    /// The longest lead time that has passed.
    pub lead_time: usize,
}

impl PartialEq for Case {
    fn eq(&self, other: &Self) -> bool {
        self.position == other.position
    }
}

impl Situation {
    fn new(
        workshop: &Arc<Workshop>,
        period: Option<usize>,
        scenario: Option<&Scenario>,
    ) -> Result<Self, SolveError> {
        let mut situation = Self {
            workshop: workshop.clone(),
            period,
            scenario: None,
            demands: workshop
                .operations()
                .iter()
                .map(|row| row.demand().to_f64())
                .collect(),
        };
        if let Some(scenario) = scenario {
            let orders = scenario.demands(workshop).map_err(SolveError::invalid)?;
            let instance = Instance::new(workshop).with_demand(orders.clone());
            situation.demands = instance.demands().iter().map(Rational::to_f64).collect();
            situation.scenario = Some((scenario.name().into(), orders));
        }
        Ok(situation)
    }
}

/// The positions of the periods that are asked about; one `None` if there are none.
fn periods(
    workshop: &Workshop,
    restrictions: &Restrictions,
) -> Result<Vec<Option<usize>>, SolveError> {
    Ok(match (&restrictions.period, workshop.periods().len()) {
        (Some(name), _) => vec![Some(
            workshop.find_period(name).map_err(SolveError::invalid)?,
        )],
        (None, 0) => vec![None],
        (None, count) => (0..count).map(Some).collect(),
    })
}

fn require_room(workshop: &Workshop, situations: usize, outages: usize) -> Result<(), SolveError> {
    let values = situations * workshop.operations().len();
    if situations * outages <= limits::CASES && values <= limits::VALUES_BY_PERIOD {
        return Ok(());
    }
    Err(SolveError::unanswered(format!(
        "{} cases are past the limit for this workshop; take fewer periods or scenarios",
        grouped((situations * outages) as u64)
    )))
}

impl Case {
    /// Period by period. Under each demand, the case with every tool running comes first.
    pub fn all(workshop: &Workshop, restrictions: &Restrictions) -> Result<Vec<Self>, SolveError> {
        let periods = periods(workshop, restrictions)?;
        let scenarios: Vec<_> = [None]
            .into_iter()
            .chain(restrictions.scenarios.iter().map(Some))
            .collect();
        let fallible = workshop
            .machine_ids()
            .filter(|_| restrictions.survive_outage);
        let outages: Vec<_> = [None].into_iter().chain(fallible.map(Some)).collect();
        require_room(workshop, periods.len() * scenarios.len(), outages.len())?;

        let mut cases = Vec::new();
        for period in periods {
            let alone =
                Arc::new(period.map_or_else(|| workshop.clone(), |at| workshop.in_period(at)));
            let could_run = |id: MachineId| {
                let machine = alone.machine(id);
                let has_tools = machine.count() > 0 || restrictions.cost_of_tool(machine).is_some();
                has_tools && machine.availability().is_positive()
            };
            for &scenario in &scenarios {
                let situation = Arc::new(Situation::new(&alone, period, scenario)?);
                for &outage in outages.iter().filter(|outage| outage.is_none_or(could_run)) {
                    cases.push(Self {
                        situation: situation.clone(),
                        position: cases.len(),
                        outage,
                        stretch: Rational::ONE,
                        lead_time: period.unwrap_or(usize::MAX),
                    });
                }
            }
        }
        Ok(cases)
    }

    /// Gives each case its stretch, from the time that it has if that is known. Returns the longest.
    pub fn stretch_to(cases: &mut [Self], times: &[Option<Rational>]) -> Option<Rational> {
        let longest = times.iter().flatten().max()?;
        for (case, time) in cases.iter_mut().zip(times) {
            let time = time.as_ref().filter(|_| longest.is_positive());
            case.stretch = time.map_or(Rational::ONE, |time| time / longest);
        }
        Some(longest.clone())
    }

    pub fn workshop(&self) -> &Workshop {
        &self.situation.workshop
    }

    pub fn period(&self) -> Option<usize> {
        self.situation.period
    }

    pub fn period_name(&self) -> Option<Name> {
        self.workshop()
            .periods()
            .first()
            .map(|period| period.name().clone())
    }

    pub fn scenario_name(&self) -> Option<Name> {
        self.situation
            .scenario
            .as_ref()
            .map(|(name, _)| name.clone())
    }

    pub fn outage_name(&self) -> Option<Name> {
        self.outage
            .map(|id| self.workshop().machine(id).name().clone())
    }

    /// Whether they differ in their outage at most.
    pub fn shares_demand_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.situation, &other.situation)
    }

    pub fn demand(&self, product: ProductId) -> f64 {
        self.situation.demands[product.index()]
    }

    /// An instance of its workshop, under its own demand.
    pub fn with_demand(&self, instance: Instance) -> Instance {
        match &self.situation.scenario {
            Some((_, orders)) => instance.with_demand(orders.clone()),
            None => instance,
        }
    }

    /// Whether a pair's lead time has passed.
    pub fn is_ready(&self, placement: &Placement) -> bool {
        placement.lead_time <= self.lead_time
    }

    /// The tools of a group that are not down, once so many have been bought.
    pub fn tools(&self, machine: MachineId, bought: u32) -> u32 {
        let owned = self.workshop().machine(machine).count() + bought;
        owned.saturating_sub(u32::from(self.outage == Some(machine)))
    }

    /// The running time that they give for each unit of elapsed time.
    pub fn capacity(&self, machine: MachineId, bought: u32) -> Rational {
        self.workshop()
            .machine(machine)
            .capacity(self.tools(machine, bought))
    }

    pub fn is_running(&self, machine: MachineId, bought: u32) -> bool {
        self.tools(machine, bought) > 0
            && self
                .workshop()
                .machine(machine)
                .availability()
                .is_positive()
    }
}
