//! The top-level keys of a workshop file, with their values as typed.

use serde::Deserialize;

use super::entry::{Entry, Machines, Operations, Products};
use crate::syntax::{Either, OrMap};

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
    pub machines: Option<Vec<Entry<S, Machines>>>,
    /// What the machines are qualified for, where products have routes.
    #[serde(rename = "operations")]
    pub operations: Option<Vec<Entry<S, Operations>>>,
    #[serde(rename = "products")]
    pub products: Option<Vec<Entry<S, Products>>>,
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
    expecting = "a period, such as {{name: W1, length: 168}}"
)]
pub(super) struct PeriodEntry<S> {
    pub name: S,
    /// By default, the deadline. It may name its own unit, as in 168h.
    pub length: Option<S>,
}
