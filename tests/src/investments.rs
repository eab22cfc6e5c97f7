//! Qualifications and tools for several cases, by trying every set in every case.

use std::cmp::Reverse;

use qualcap_driver::{
    Choice, Driver, Edit, MachineSpec, Name, PeriodSpec, ProductSpec, Rational, Restrictions,
    Scenario, Workshop,
};
use rand::RngExt;

use crate::random::rng;
use crate::subsets::Worth;
use crate::{edited, number};

/// Sets with more tools in a group are not tried, so they count only if they cost more.
pub const MOST_TOOLS: u32 = 3;

pub struct Question {
    pub shop: Workshop,
    pub survives_outage: bool,
    pub scenario: Option<Vec<(Name, Rational)>>,
}

/// 2 or 3 machines, up to 5 qualifiable pairs, and tools to buy for at most two groups.
fn workshop(seed: u64) -> Workshop {
    let rng = &mut rng(seed);
    let mut pick = |choices: &[&str]| number(choices[rng.random_range(0..choices.len())]);
    let periods = &["W1", "W2", "W3"][..[0, 2, 3][seed as usize % 3]];
    let names = &["M1", "M2", "M3"][..2 + (seed as usize / 3) % 2];
    let mut machines = Vec::new();
    for (at, name) in names.iter().enumerate() {
        let mut machine = MachineSpec::new(name)
            .speed(pick(&["1", "1", "2"]))
            .count(pick(&["0", "1", "1", "1", "2", "2", "3"]).to_f64() as u32);
        if !periods.is_empty() {
            let shares = periods
                .iter()
                .map(|&period| (period, pick(&["1", "1", "1", "1", "0.5", "0.9", "0"])));
            machine = machine.availability_by_period(shares.collect::<Vec<_>>());
        }
        if at < 2 && pick(&["0", "1"]).is_positive() {
            machine = machine.tool_cost(pick(&["2", "3", "4.5"]));
        }
        machines.push(machine);
    }
    let mut builder = Workshop::builder(machines);
    for period in periods {
        builder.period(PeriodSpec::new(period).length(pick(&["6", "8", "8", "12"])));
    }
    if periods.is_empty() {
        builder.deadline(8);
    }
    let mut left = 5;
    for product in 0..3 {
        let (name, home) = (format!("P{product}"), product % names.len());
        let others =
            (0..names.len()).filter(|&at| at != home && pick(&["0", "1", "1"]).is_positive());
        let offered: Vec<_> = others.take(left).map(|at| names[at]).collect();
        left -= offered.len();
        let mut each = |choices: &[&str]| {
            offered
                .iter()
                .map(|&machine| (machine, pick(choices)))
                .collect::<Vec<_>>()
        };
        let (costs, lead_times) = (
            each(&["0", "1", "1", "2", "2.5"]),
            each(&["0", "0", "1", "1", "2"]),
        );
        let demands = ["0", "2", "4", "6", "9", "12"];
        let mut spec = ProductSpec::new(&name, pick(&demands))
            .qualified([names[home]])
            .qualifiable(offered.clone())
            .costs(costs)
            .lead_times(lead_times);
        if !periods.is_empty() {
            spec = spec.demand_by_period(
                periods
                    .iter()
                    .map(|&period| (period, pick(&demands)))
                    .collect::<Vec<_>>(),
            );
        }
        if seed % 2 == 1 {
            spec = spec.times(
                names
                    .iter()
                    .map(|&name| (name, pick(&["0.5", "1", "1", "1.3", "2"])))
                    .collect::<Vec<_>>(),
            );
        }
        builder.product(spec);
    }
    builder.build().unwrap()
}

/// A period, a demand and an outage.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub period: Option<usize>,
    pub has_scenario: bool,
    pub outage: Option<Name>,
}

/// Pairs by name, each with the first period that it serves in, and tools for each machine.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Set {
    pub pairs: Vec<(Name, Name, usize)>,
    pub tools: Vec<u32>,
    pub cost: Rational,
}

impl Question {
    pub fn new(seed: u64) -> Self {
        let shop = workshop(seed);
        let first = shop.products()[0].name().clone();
        Self {
            shop,
            survives_outage: seed % 5 < 2,
            scenario: (seed % 7 < 2).then(|| vec![(first, 11.into())]),
        }
    }

    pub fn restrictions(&self) -> Restrictions {
        let scenarios = self
            .scenario
            .iter()
            .map(|demand| Scenario::new("High", demand.clone()));
        let restrictions = Restrictions::default().scenarios(scenarios);
        if self.survives_outage {
            restrictions.survive_outage()
        } else {
            restrictions
        }
    }

    pub fn cases(&self) -> Vec<Case> {
        let periods: Vec<_> = match self.shop.periods().len() {
            0 => vec![None],
            count => (0..count).map(Some).collect(),
        };
        let machines = self.shop.machines().iter().filter(|_| self.survives_outage);
        let outages: Vec<_> = [None]
            .into_iter()
            .chain(machines.map(|machine| Some(machine.name().clone())))
            .collect();
        let mut cases = Vec::new();
        for period in periods {
            for has_scenario in [false]
                .into_iter()
                .chain(self.scenario.as_ref().map(|_| true))
            {
                cases.extend(outages.iter().map(|outage| Case {
                    period,
                    has_scenario,
                    outage: outage.clone(),
                }));
            }
        }
        cases
    }

    /// The empty set is first, and the full one last.
    pub fn every_set(&self) -> Vec<Set> {
        let shop = &self.shop;
        let mut sets = vec![Set {
            tools: vec![0; shop.machines().len()],
            ..Set::default()
        }];
        for id in shop.operation_ids() {
            for machine in shop.additions(id) {
                let operation = shop.operation(id);
                for mut set in sets.clone() {
                    let names = (
                        operation.name().clone(),
                        shop.machine(machine).name().clone(),
                    );
                    set.pairs
                        .push((names.0, names.1, operation.lead_time(machine)));
                    set.cost += &operation.cost(machine);
                    sets.push(set);
                }
            }
        }
        for (at, machine) in shop.machines().iter().enumerate() {
            let without = sets.clone();
            for (count, cost) in (1..=MOST_TOOLS).zip(machine.tool_cost().into_iter().cycle()) {
                for mut set in without.clone() {
                    set.tools[at] = count;
                    set.cost += &(cost * Rational::from(count));
                    sets.push(set);
                }
            }
        }
        sets
    }

    /// The least cost of a set that is not among those.
    pub fn least_untried_cost(&self) -> Option<Rational> {
        let costs = self
            .shop
            .machines()
            .iter()
            .filter_map(|machine| machine.tool_cost());
        costs
            .min()
            .map(|cost| cost * Rational::from(MOST_TOOLS + 1))
    }

    /// The set that a choice names, with each pair started in the first period.
    pub fn set_of(&self, choice: &Choice) -> Set {
        let shop = &self.shop;
        let mut set = Set {
            tools: vec![0; shop.machines().len()],
            ..Set::default()
        };
        for pair in &choice.add {
            let operation = shop.operation(shop.find_operation(&pair.product).unwrap());
            let machine = shop.find_machine(&pair.machine).unwrap();
            set.pairs.push((
                pair.product.clone(),
                pair.machine.clone(),
                operation.lead_time(machine),
            ));
            set.cost += &operation.cost(machine);
        }
        for tools in &choice.buy {
            let machine = shop.find_machine(&tools.machine).unwrap();
            set.tools[machine.index()] = tools.count;
            set.cost += &(shop.machine(machine).tool_cost().unwrap() * Rational::from(tools.count));
        }
        set
    }

    /// The workshop of one case, made by edits alone.
    pub fn workshop(&self, set: &Set, case: &Case) -> Workshop {
        let mut shop = case
            .period
            .map_or(self.shop.clone(), |at| self.shop.in_period(at));
        for (product, machine, from) in &set.pairs {
            if case.period.is_none_or(|period| period >= *from) {
                shop = edited(&shop, Edit::Add(product.clone(), machine.clone()));
            }
        }
        for (machine, bought) in shop.machines().to_vec().iter().zip(&set.tools) {
            let lost = u32::from(case.outage.as_ref() == Some(machine.name()));
            let count = (machine.count() + bought).saturating_sub(lost);
            shop = edited(&shop, Edit::SetCount(machine.name().clone(), count));
        }
        for (product, demand) in self.scenario.iter().flatten().filter(|_| case.has_scenario) {
            shop = edited(&shop, Edit::SetDemand(product.clone(), demand.clone()));
        }
        shop
    }

    /// A late case counts by its makespan over its deadline.
    pub fn worth_in(&self, set: &Set, case: &Case, driver: &Driver) -> Worth {
        let shop = self.workshop(set, case);
        match Worth::of(&driver.figures(&shop).unwrap()) {
            Worth::Late(Reverse(makespan)) => {
                Worth::Late(Reverse(makespan / shop.deadline().unwrap()))
            }
            other => other,
        }
    }
}
