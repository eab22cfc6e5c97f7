//! The cases that one set has to hold in: each period, under each demand, with every tool running
//! and with each one down.

use std::sync::Arc;

use qualcap_core::instance::Instance;
use qualcap_core::text::grouped;
use qualcap_core::{MachineId, Name, OperationId, PeriodView, Plant, Rational, Scenario, limits};

use super::Restrictions;
use super::candidate::Placement;
use crate::SolveError;

/// What the cases of one period share.
struct Period {
    position: usize,
    /// `None` if the plant lists no periods.
    name: Option<Name>,
    deadline: Option<Rational>,
    /// For each machine, its tools.
    counts: Vec<u32>,
    /// For each machine, the running time that one tool gives for each unit of elapsed time.
    tool_capacities: Vec<Rational>,
}

/// A period under one demand.
struct Situation {
    period: Arc<Period>,
    /// Its name and each product's demand, unless the demand is the plant's own.
    scenario: Option<(Name, Vec<Rational>)>,
    /// For each operation.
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

impl Period {
    fn new(period: &PeriodView<'_>) -> Self {
        Self {
            position: period.position(),
            name: period.name().cloned(),
            deadline: period.deadline().cloned(),
            counts: period.machine_ids().map(|id| period.count(id)).collect(),
            tool_capacities: period
                .machine_ids()
                .map(|id| period.capacity(id, 1))
                .collect(),
        }
    }
}

impl Situation {
    fn new(
        view: &PeriodView<'_>,
        period: Arc<Period>,
        scenario: Option<&Scenario>,
    ) -> Result<Self, SolveError> {
        let demands = view
            .operation_ids()
            .map(|id| view.operation_demand(id).to_f64());
        let mut situation = Self {
            period,
            scenario: None,
            demands: demands.collect(),
        };
        if let Some(scenario) = scenario {
            let orders = scenario.demands(view).map_err(SolveError::invalid)?;
            let instance = Instance::new(view).with_demand(orders.clone());
            situation.demands = instance.demands().iter().map(Rational::to_f64).collect();
            situation.scenario = Some((scenario.name().into(), orders));
        }
        Ok(situation)
    }
}

fn require_room(plant: &Plant, situations: usize, outages: usize) -> Result<(), SolveError> {
    let values = situations * plant.operations().len();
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
    pub fn all(
        views: &[PeriodView<'_>],
        restrictions: &Restrictions,
    ) -> Result<Vec<Self>, SolveError> {
        let plant = views[0].plant();
        let periods = match &restrictions.period {
            Some(name) => &views[plant.find_period(name).map_err(SolveError::invalid)?..][..1],
            None => views,
        };
        let scenarios: Vec<_> = [None]
            .into_iter()
            .chain(restrictions.scenarios.iter().map(Some))
            .collect();
        let fallible = plant.machine_ids().filter(|_| restrictions.survive_outage);
        let outages: Vec<_> = [None].into_iter().chain(fallible.map(Some)).collect();
        require_room(plant, periods.len() * scenarios.len(), outages.len())?;

        let mut cases = Vec::new();
        for view in periods {
            let period = Arc::new(Period::new(view));
            let could_run = |id: MachineId| {
                let can_buy = restrictions.cost_of_tool(plant.machine(id)).is_some();
                (view.count(id) > 0 || can_buy) && view.capacity(id, 1).is_positive()
            };
            for &scenario in &scenarios {
                let situation = Arc::new(Situation::new(view, period.clone(), scenario)?);
                for &outage in outages.iter().filter(|outage| outage.is_none_or(could_run)) {
                    cases.push(Self {
                        situation: situation.clone(),
                        position: cases.len(),
                        outage,
                        stretch: Rational::ONE,
                        lead_time: view.name().map_or(usize::MAX, |_| view.position()),
                    });
                }
            }
        }
        Ok(cases)
    }

    /// Gives each case its stretch, from the time that it has if that is known. Returns the
    /// longest.
    pub fn stretch_to(cases: &mut [Self], times: &[Option<Rational>]) -> Option<Rational> {
        let longest = times.iter().flatten().max()?;
        for (case, time) in cases.iter_mut().zip(times) {
            let time = time.as_ref().filter(|_| longest.is_positive());
            case.stretch = time.map_or(Rational::ONE, |time| time / longest);
        }
        Some(longest.clone())
    }

    /// The position of its period.
    pub fn period(&self) -> usize {
        self.situation.period.position
    }

    pub fn period_name(&self) -> Option<Name> {
        self.situation.period.name.clone()
    }

    pub fn deadline(&self) -> Option<&Rational> {
        self.situation.period.deadline.as_ref()
    }

    pub fn scenario_name(&self) -> Option<Name> {
        self.situation
            .scenario
            .as_ref()
            .map(|(name, _)| name.clone())
    }

    pub fn outage_name(&self, plant: &Plant) -> Option<Name> {
        self.outage.map(|id| plant.machine(id).name().clone())
    }

    /// Whether they differ in their outage at most.
    pub fn shares_demand_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.situation, &other.situation)
    }

    pub fn demand(&self, operation: OperationId) -> f64 {
        self.situation.demands[operation.index()]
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

    /// The tools that a group has, before any is bought or down.
    pub fn count(&self, machine: MachineId) -> u32 {
        self.situation.period.counts[machine.index()]
    }

    /// The running time that one of them gives for each unit of elapsed time.
    pub fn tool_capacity(&self, machine: MachineId) -> &Rational {
        &self.situation.period.tool_capacities[machine.index()]
    }

    /// The tools of a group that are not down, once so many have been bought.
    pub fn tools(&self, machine: MachineId, bought: u32) -> u32 {
        let owned = self.count(machine) + bought;
        owned.saturating_sub(u32::from(self.outage == Some(machine)))
    }

    /// The running time that they give for each unit of elapsed time.
    pub fn capacity(&self, machine: MachineId, bought: u32) -> Rational {
        self.tool_capacity(machine) * Rational::from(self.tools(machine, bought))
    }

    pub fn is_running(&self, machine: MachineId, bought: u32) -> bool {
        self.tools(machine, bought) > 0 && self.tool_capacity(machine).is_positive()
    }
}
