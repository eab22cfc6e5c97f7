//! Validates a description into a [`Workshop`], collecting every fault on the way.

mod pairs;
mod periods;
mod routes;

use std::collections::{HashMap, HashSet};

use self::pairs::PairCheck;
use self::periods::Calendar;
use self::routes::NamedRoutes;
use super::field::Field;
use super::{
    InvalidWorkshop, Machine, MachineId, MachineSpec, Name, Operation, OperationId, OperationSpec,
    PeriodSpec, Place, Product, ProductSpec, Workshop,
};
use crate::text::{grouped, quoted};
use crate::{Rational, TimeUnit, limits};

/// Collects products, and any operations and periods, for [`Workshop::builder`], in any order.
/// Faults are reported together by [`build`](Self::build).
#[derive(Debug)]
pub struct WorkshopBuilder {
    machines: Vec<Machine>,
    machine_ids: HashMap<Name, MachineId>,
    products: Vec<Product>,
    product_names: HashSet<Name>,
    operations: Vec<Operation>,
    operation_ids: HashMap<Name, OperationId>,
    routes: NamedRoutes,
    calendar: Calendar,
    deadline: Option<Rational>,
    time_unit: Option<TimeUnit>,
    quantity_unit: Option<Name>,
    faults: InvalidWorkshop,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Machine,
    Product,
    Operation,
}

/// What a field belongs to.
#[derive(Clone, Copy)]
struct Owner<'a> {
    kind: Kind,
    index: usize,
    name: &'a str,
}

impl Owner<'_> {
    fn problem(self, field: &'static str, machine: Option<&str>, fault: &str) -> (Place, String) {
        let (index, machine) = (self.index, machine.map(str::to_owned));
        let (noun, place) = match self.kind {
            Kind::Machine => ("machine", Place::Machine { index, field }),
            Kind::Product => (
                "product",
                Place::Product {
                    index,
                    field,
                    machine,
                },
            ),
            Kind::Operation => ("operation", Place::Operation { index, field }),
        };
        (
            place,
            format!("{noun} {}, {field}: {fault}", quoted(self.name)),
        )
    }
}

fn name_fault(name: &str, is_new: bool) -> Option<String> {
    if name.trim().is_empty() {
        Some("the name is empty; give it one".to_owned())
    } else if name.len() > limits::NAME_BYTES {
        Some(format!(
            "the name is longer than the limit of {} bytes; shorten it",
            limits::NAME_BYTES
        ))
    } else {
        (!is_new).then(|| "the name is used twice; rename or remove one".to_owned())
    }
}

impl WorkshopBuilder {
    pub(super) fn new<'a>(machines: impl IntoIterator<Item = MachineSpec<'a>>) -> Self {
        let mut builder = Self {
            machines: Vec::new(),
            machine_ids: HashMap::new(),
            products: Vec::new(),
            product_names: HashSet::new(),
            operations: Vec::new(),
            operation_ids: HashMap::new(),
            routes: NamedRoutes::default(),
            calendar: Calendar::default(),
            deadline: None,
            time_unit: None,
            quantity_unit: None,
            faults: InvalidWorkshop::default(),
        };
        for machine in machines {
            builder.machine(machine);
        }
        builder
    }

    fn machine(&mut self, spec: MachineSpec<'_>) {
        let (index, name) = (self.machines.len(), Name::from(spec.name));
        let owner = Owner {
            kind: Kind::Machine,
            index,
            name: spec.name,
        };
        let is_new = self
            .machine_ids
            .insert(name.clone(), MachineId::new(index))
            .is_none();
        if let Some(fault) = name_fault(&name, is_new) {
            self.faults.add(|| owner.problem("name", None, &fault));
        }
        for (field, value) in [
            (Field::Speed, Some(&spec.speed)),
            (Field::Availability, Some(&spec.availability)),
            (Field::Count, Some(&spec.count.into())),
            (Field::Efficiency, Some(&spec.efficiency)),
            (Field::ToolCost, spec.tool_cost.as_ref()),
        ] {
            if let Some(fault) = value.and_then(|value| field.fault(value)) {
                self.faults.add(|| owner.problem(field.key(), None, &fault));
            }
        }
        self.calendar
            .vary(owner, Field::Availability, spec.availability_by_period);
        self.calendar
            .vary(owner, Field::Count, spec.count_by_period);
        self.machines.push(Machine {
            name,
            speed: spec.speed,
            availability: spec.availability,
            count: spec.count,
            efficiency: spec.efficiency,
            tool_cost: spec.tool_cost,
        });
    }

    /// Sets the time by which the demand is due, and the length of each period that has none.
    pub fn deadline(&mut self, deadline: impl Into<Rational>) -> &mut Self {
        let deadline = deadline.into();
        if let Some(fault) = Field::Deadline.fault(&deadline) {
            self.faults
                .add(|| (Place::Deadline, format!("deadline: {fault}")));
        }
        self.deadline = Some(deadline);
        self
    }

    /// Names the unit that times, rates and the deadline are given in.
    pub fn time_unit(&mut self, unit: TimeUnit) -> &mut Self {
        self.time_unit = Some(unit);
        self
    }

    /// Names what the demand counts, in the plural, such as "wafers". Only wording depends on it.
    pub fn quantity_unit(&mut self, unit: &str) -> &mut Self {
        if let Some(fault) = name_fault(unit, true) {
            self.faults
                .add(|| (Place::Workshop, format!("quantity_unit: {fault}")));
        }
        self.quantity_unit = Some(unit.into());
        self
    }

    /// Adds the next period.
    pub fn period(&mut self, spec: PeriodSpec<'_>) -> &mut Self {
        self.calendar.add(spec, &mut self.faults);
        self
    }

    /// Adds a product.
    pub fn product(&mut self, mut spec: ProductSpec<'_>) -> &mut Self {
        let (index, name) = (self.products.len(), Name::from(spec.name));
        let owner = Owner {
            kind: Kind::Product,
            index,
            name: spec.name,
        };
        let is_new = self.product_names.insert(name.clone());
        self.calendar
            .vary(owner, Field::Demand, spec.demand_by_period.take());
        if let Some(steps) = spec.route.take() {
            self.routes.add(index, steps);
        }
        let product = self.check(owner).product(name, is_new, spec);
        self.products.push(product);
        self
    }

    /// Adds an operation, which makes the workshop a plant: every product then needs a route.
    pub fn operation(&mut self, OperationSpec(spec): OperationSpec<'_>) -> &mut Self {
        let (index, name) = (self.operations.len(), Name::from(spec.name));
        let owner = Owner {
            kind: Kind::Operation,
            index,
            name: spec.name,
        };
        let earlier = self
            .operation_ids
            .insert(name.clone(), OperationId::new(index));
        let operation = self.check(owner).product(name, earlier.is_none(), spec);
        self.operations.push(operation);
        self
    }

    fn check<'a>(&'a mut self, owner: Owner<'a>) -> PairCheck<'a> {
        PairCheck {
            owner,
            machines: &self.machines,
            machine_ids: &self.machine_ids,
            faults: &mut self.faults,
        }
    }

    /// The workshop, or everything that is wrong with it.
    pub fn build(mut self) -> Result<Workshop, InvalidWorkshop> {
        self.check_sizes();
        let mut faults = self.faults;
        let periods = self.calendar.periods(
            &self.products,
            &self.machines,
            self.deadline.as_ref(),
            &mut faults,
        );
        let (operations, routing) = if self.operations.is_empty() && self.routes.is_empty() {
            (self.products, None)
        } else {
            let routing = self.routes.resolve(
                self.products,
                &self.operations,
                &self.operation_ids,
                &mut faults,
            );
            (self.operations, Some(routing))
        };
        if !faults.problems.is_empty() {
            return Err(faults);
        }
        let mut workshop = Workshop {
            machines: self.machines,
            operations,
            routing,
            periods,
            deadline: self.deadline,
            time_unit: self.time_unit,
            quantity_unit: self.quantity_unit,
        };
        workshop.refresh();
        Ok(workshop)
    }

    fn check_sizes(&mut self) {
        let all = || self.products.iter().chain(&self.operations);
        let listed = |count: fn(&Product) -> usize| all().map(count).sum::<usize>();
        let qualifiable = listed(|row| row.qualifiable.as_ref().map_or(0, Vec::len));
        let rates = listed(|row| row.times.as_deref().map_or(0, <[_]>::len));
        for (what, count, least, most) in [
            ("products", self.products.len(), 1, limits::PRODUCTS),
            ("machines", self.machines.len(), 1, limits::MACHINES),
            ("operations", self.operations.len(), 0, limits::OPERATIONS),
            ("route steps", self.routes.step_count(), 0, limits::STEPS),
            (
                "qualified pairs",
                listed(|row| row.qualified.len()),
                0,
                limits::PAIRS,
            ),
            ("qualifiable pairs", qualifiable, 0, limits::PAIRS),
            ("rates", rates, 0, limits::PAIRS),
            ("costs", listed(|row| row.costs.len()), 0, limits::PAIRS),
        ] {
            if count < least {
                let message = format!("there are no {what}; add at least one");
                self.faults.add(|| (Place::Workshop, message));
            } else if count > most {
                self.faults.add(|| past_limit(most, what));
            }
        }
    }
}

fn past_limit(most: usize, what: &str) -> (Place, String) {
    let most = grouped(most as u64);
    let message = format!("there are more than the limit of {most} {what}; split the workshop");
    (Place::Workshop, message)
}
