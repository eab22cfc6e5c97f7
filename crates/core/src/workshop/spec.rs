//! Machines, products, operations and periods as they are described, by name, before validation.

use crate::Rational;

/// Values by the names of machines, or of periods.
pub(super) type Entries<'a> = Vec<(&'a str, Rational)>;

/// Describes a machine to [`Workshop::builder`](super::Workshop::builder).
#[derive(Clone, Debug)]
#[must_use]
pub struct MachineSpec<'a> {
    pub(super) name: &'a str,
    pub(super) speed: Rational,
    pub(super) availability: Rational,
    pub(super) count: u32,
    pub(super) efficiency: Rational,
    pub(super) tool_cost: Option<Rational>,
    pub(super) availability_by_period: Option<Entries<'a>>,
    pub(super) count_by_period: Option<Entries<'a>>,
}

impl<'a> MachineSpec<'a> {
    /// One tool of speed 1 that is always available.
    pub fn new(name: &'a str) -> Self {
        Self {
            name,
            speed: Rational::ONE,
            availability: Rational::ONE,
            count: 1,
            efficiency: Rational::ONE,
            tool_cost: None,
            availability_by_period: None,
            count_by_period: None,
        }
    }

    /// Sets its speed, above 0.
    pub fn speed(self, speed: impl Into<Rational>) -> Self {
        Self {
            speed: speed.into(),
            ..self
        }
    }

    /// Sets the share of time that it runs, from 0 (down) to 1.
    pub fn availability(self, availability: impl Into<Rational>) -> Self {
        Self {
            availability: availability.into(),
            ..self
        }
    }

    /// Makes it a group of so many identical tools. With none, it is down.
    pub fn count(self, count: u32) -> Self {
        Self { count, ..self }
    }

    /// Sets what multiplies every rate on it, a pair's own included. It is above 0, and may exceed
    /// 1.
    pub fn efficiency(self, efficiency: impl Into<Rational>) -> Self {
        Self {
            efficiency: efficiency.into(),
            ..self
        }
    }

    /// Lets more tools be bought, at this cost each.
    pub fn tool_cost(self, cost: impl Into<Rational>) -> Self {
        Self {
            tool_cost: Some(cost.into()),
            ..self
        }
    }

    /// Gives its availability in every period, by name, in place of one for all.
    pub fn availability_by_period(
        self,
        shares: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>,
    ) -> Self {
        Self {
            availability_by_period: Some(entries(shares)),
            ..self
        }
    }

    /// Gives its number of tools in every period, by name, in place of one for all.
    pub fn count_by_period(
        self,
        counts: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>,
    ) -> Self {
        Self {
            count_by_period: Some(entries(counts)),
            ..self
        }
    }
}

/// Describes a product to [`WorkshopBuilder::product`](super::WorkshopBuilder::product).
#[derive(Clone, Debug)]
#[must_use]
pub struct ProductSpec<'a> {
    pub(super) name: &'a str,
    pub(super) demand: Rational,
    pub(super) speed_factor: Rational,
    pub(super) qualified: Vec<&'a str>,
    pub(super) qualifiable: Option<Vec<&'a str>>,
    pub(super) rates: Option<Entries<'a>>,
    pub(super) times: Option<Entries<'a>>,
    pub(super) costs: Entries<'a>,
    pub(super) lead_times: Entries<'a>,
    pub(super) demand_by_period: Option<Entries<'a>>,
    pub(super) route: Option<Vec<StepSpec<'a>>>,
}

fn entries<'a>(entries: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>) -> Entries<'a> {
    entries
        .into_iter()
        .map(|(machine, value)| (machine, value.into()))
        .collect()
}

impl<'a> ProductSpec<'a> {
    /// A product with speed factor 1, qualified nowhere and qualifiable everywhere.
    pub fn new(name: &'a str, demand: impl Into<Rational>) -> Self {
        Self {
            name,
            demand: demand.into(),
            speed_factor: Rational::ONE,
            qualified: Vec::new(),
            qualifiable: None,
            rates: None,
            times: None,
            costs: Vec::new(),
            lead_times: Vec::new(),
            demand_by_period: None,
            route: None,
        }
    }

    /// Sets the units that a machine of speed 1 makes per unit of time.
    pub fn speed_factor(self, factor: impl Into<Rational>) -> Self {
        Self {
            speed_factor: factor.into(),
            ..self
        }
    }

    /// Sets the machines that it may run on.
    pub fn qualified(self, machines: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            qualified: machines.into_iter().collect(),
            ..self
        }
    }

    /// Restricts the machines that could be added.
    pub fn qualifiable(self, machines: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            qualifiable: Some(machines.into_iter().collect()),
            ..self
        }
    }

    /// Gives units per unit of time on each machine, in place of speed factor × speed.
    pub fn rates(self, rates: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>) -> Self {
        Self {
            rates: Some(entries(rates)),
            ..self
        }
    }

    /// Gives time per unit on each machine, in place of speed factor × speed. A time of 0 needs no
    /// capacity.
    pub fn times(self, times: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>) -> Self {
        Self {
            times: Some(entries(times)),
            ..self
        }
    }

    /// Gives the cost of qualifying it on machines where that is not 1.
    pub fn costs(self, costs: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>) -> Self {
        Self {
            costs: entries(costs),
            ..self
        }
    }

    /// Gives the number of periods that qualifying it takes, on machines where that is not 0.
    pub fn lead_times(
        self,
        periods: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>,
    ) -> Self {
        Self {
            lead_times: entries(periods),
            ..self
        }
    }

    /// Gives its demand in every period, by name, in place of one for all.
    pub fn demand_by_period(
        self,
        demands: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>,
    ) -> Self {
        Self {
            demand_by_period: Some(entries(demands)),
            ..self
        }
    }

    /// Gives the operations that it passes, in order. Its machines and times are then theirs.
    pub fn route(self, steps: impl IntoIterator<Item = impl Into<StepSpec<'a>>>) -> Self {
        Self {
            route: Some(steps.into_iter().map(Into::into).collect()),
            ..self
        }
    }
}

/// Describes an operation to [`WorkshopBuilder::operation`](super::WorkshopBuilder::operation).
#[derive(Clone, Debug)]
#[must_use]
pub struct OperationSpec<'a>(pub(super) ProductSpec<'a>);

impl<'a> OperationSpec<'a> {
    /// An operation with speed factor 1, qualified nowhere and qualifiable everywhere.
    pub fn new(name: &'a str) -> Self {
        Self(ProductSpec::new(name, 0))
    }

    /// As [`ProductSpec::speed_factor`].
    pub fn speed_factor(self, factor: impl Into<Rational>) -> Self {
        Self(self.0.speed_factor(factor))
    }

    /// As [`ProductSpec::qualified`].
    pub fn qualified(self, machines: impl IntoIterator<Item = &'a str>) -> Self {
        Self(self.0.qualified(machines))
    }

    /// As [`ProductSpec::qualifiable`].
    pub fn qualifiable(self, machines: impl IntoIterator<Item = &'a str>) -> Self {
        Self(self.0.qualifiable(machines))
    }

    /// As [`ProductSpec::rates`].
    pub fn rates(self, rates: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>) -> Self {
        Self(self.0.rates(rates))
    }

    /// As [`ProductSpec::times`].
    pub fn times(self, times: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>) -> Self {
        Self(self.0.times(times))
    }

    /// As [`ProductSpec::costs`].
    pub fn costs(self, costs: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>) -> Self {
        Self(self.0.costs(costs))
    }

    /// As [`ProductSpec::lead_times`].
    pub fn lead_times(
        self,
        periods: impl IntoIterator<Item = (&'a str, impl Into<Rational>)>,
    ) -> Self {
        Self(self.0.lead_times(periods))
    }
}

/// Takes a product's machines and times. Its demand and route are not used.
impl<'a> From<ProductSpec<'a>> for OperationSpec<'a> {
    fn from(product: ProductSpec<'a>) -> Self {
        Self(product)
    }
}

/// Describes a step to [`ProductSpec::route`]. An operation's name is such a step too.
#[derive(Clone, Debug)]
#[must_use]
pub struct StepSpec<'a> {
    pub(super) operation: &'a str,
    pub(super) visits: Rational,
    pub(super) yield_share: Rational,
}

impl<'a> StepSpec<'a> {
    /// One visit to the operation, with no loss.
    pub fn new(operation: &'a str) -> Self {
        Self {
            operation,
            visits: Rational::ONE,
            yield_share: Rational::ONE,
        }
    }

    /// Sets how often each unit passes the operation. A fraction stands for sampling or rework.
    pub fn visits(self, visits: impl Into<Rational>) -> Self {
        Self {
            visits: visits.into(),
            ..self
        }
    }

    /// Sets the share of units that go on after the step, above 0 and at most 1.
    pub fn yield_share(self, share: impl Into<Rational>) -> Self {
        Self {
            yield_share: share.into(),
            ..self
        }
    }
}

impl<'a> From<&'a str> for StepSpec<'a> {
    fn from(operation: &'a str) -> Self {
        Self::new(operation)
    }
}

/// Describes a period to [`WorkshopBuilder::period`](super::WorkshopBuilder::period).
#[derive(Clone, Debug)]
#[must_use]
pub struct PeriodSpec<'a> {
    pub(super) name: &'a str,
    pub(super) length: Option<Rational>,
}

impl<'a> PeriodSpec<'a> {
    /// A period that is as long as the deadline.
    pub fn new(name: &'a str) -> Self {
        Self { name, length: None }
    }

    /// Gives it a length of its own.
    pub fn length(self, length: impl Into<Rational>) -> Self {
        Self {
            length: Some(length.into()),
            ..self
        }
    }
}
