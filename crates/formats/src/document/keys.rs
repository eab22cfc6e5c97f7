//! The keys of a workshop file, with their values as typed.

use serde::Deserialize;

use crate::syntax::{Either, Entries, OrMap};

/// One value for every period, or one for each by name.
pub(super) type ByPeriod<S> = Either<S, Entries<S>>;

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(
    deny_unknown_fields,
    bound(deserialize = "S: OrMap<'de>"),
    rename_all = "UPPERCASE",
    expecting = "a workshop, with `products` or with `Q` and `N`"
)]
pub(super) struct Document<S> {
    /// The format's version: 1.
    #[serde(rename = "version")]
    pub version: Option<S>,
    /// The unit of the times, rates and deadline: s, min, h, d or week.
    #[serde(rename = "time_unit")]
    pub time_unit: Option<S>,
    /// When the demand is due. It may name its own unit, as in 168h.
    #[serde(rename = "deadline")]
    pub deadline: Option<S>,
    /// The paper's name for the deadline.
    #[serde(rename = "tau")]
    pub tau: Option<S>,
    /// What the demand counts, such as wafers. Only wording depends on it.
    #[serde(rename = "quantity_unit")]
    pub quantity_unit: Option<S>,
    /// Spans of time that are planned apart, in order.
    #[serde(rename = "periods")]
    pub periods: Option<Vec<Either<S, PeriodEntry<S>>>>,
    /// By default, those that the products name.
    #[serde(rename = "machines")]
    pub machines: Option<Vec<MachineEntry<S>>>,
    /// What the machines are qualified for, where products have routes.
    #[serde(rename = "operations")]
    pub operations: Option<Vec<OperationEntry<S>>>,
    #[serde(rename = "products")]
    pub products: Option<Vec<ProductEntry<S>>>,
    /// Matrix form: qualified pairs, a row of 0 and 1 for each product.
    pub q: Option<Vec<Vec<S>>>,
    /// Matrix form: the pairs that technology allows.
    pub t: Option<Vec<Vec<S>>>,
    /// Matrix form: each product's demand.
    pub n: Option<Vec<S>>,
    /// Matrix form: each product's speed factor.
    pub vp: Option<Vec<S>>,
    /// Matrix form: each machine's speed.
    pub vm: Option<Vec<S>>,
    /// Matrix form: each pair's rate, in place of VP and VM.
    pub v: Option<Vec<Vec<S>>>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(
    deny_unknown_fields,
    bound(deserialize = "S: OrMap<'de>"),
    expecting = "a machine, such as {{name: M1, speed: 2}}"
)]
pub(super) struct MachineEntry<S> {
    pub name: S,
    pub speed: Option<S>,
    pub availability: Option<ByPeriod<S>>,
    /// The number of identical tools in the group.
    pub count: Option<ByPeriod<S>>,
    /// What multiplies every rate on it, such as its OEE.
    pub efficiency: Option<S>,
    /// The cost of one more tool, if more can be bought.
    pub tool_cost: Option<S>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(
    deny_unknown_fields,
    bound(deserialize = "S: OrMap<'de>"),
    expecting = "a product, such as {{name: P1, demand: 10, qualified: [M1]}}"
)]
pub(super) struct ProductEntry<S> {
    pub name: S,
    pub demand: ByPeriod<S>,
    /// The operations that it passes, in order.
    pub route: Option<Vec<Either<S, StepEntry<S>>>>,
    pub speed_factor: Option<S>,
    /// Required, unless it has a route.
    pub qualified: Option<Vec<S>>,
    pub qualifiable: Option<Vec<S>>,
    pub rates: Option<Entries<S>>,
    pub times: Option<Entries<S>>,
    pub costs: Option<Entries<S>>,
    /// The periods that qualifying it takes, on each machine.
    pub lead_times: Option<Entries<S>>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(
    deny_unknown_fields,
    expecting = "an operation, such as {{name: Gate, qualified: [M1]}}"
)]
pub(super) struct OperationEntry<S> {
    pub name: S,
    pub speed_factor: Option<S>,
    pub qualified: Vec<S>,
    pub qualifiable: Option<Vec<S>>,
    pub rates: Option<Entries<S>>,
    pub times: Option<Entries<S>>,
    pub costs: Option<Entries<S>>,
    /// The periods that qualifying it takes, on each machine.
    pub lead_times: Option<Entries<S>>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(
    deny_unknown_fields,
    expecting = "a step, such as {{operation: Gate, visits: 2}}"
)]
pub(super) struct StepEntry<S> {
    pub operation: S,
    pub visits: Option<S>,
    /// The share of units that go on after the step.
    #[serde(rename = "yield")]
    pub yield_share: Option<S>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(
    deny_unknown_fields,
    expecting = "a period, such as {{name: W1, length: 168}}"
)]
pub(super) struct PeriodEntry<S> {
    pub name: S,
    /// By default, the deadline. It may name its own unit, as in 168h.
    pub length: Option<S>,
}
