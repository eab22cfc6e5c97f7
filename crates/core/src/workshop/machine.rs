//! A machine of a validated workshop.

use super::Name;
use crate::Rational;

/// A machine of a [`Workshop`](super::Workshop): one tool, or a group of identical ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    pub(super) name: Name,
    pub(super) speed: Rational,
    pub(super) availability: Rational,
    pub(super) count: u32,
    pub(super) efficiency: Rational,
    pub(super) tool_cost: Option<Rational>,
}

impl Machine {
    /// Its name, unique among machines.
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// Its speed, above 0.
    pub fn speed(&self) -> &Rational {
        &self.speed
    }

    /// The share of time that it runs, from 0 to 1.
    pub fn availability(&self) -> &Rational {
        &self.availability
    }

    /// The number of tools in the group. Its load is that of each tool.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// What multiplies every rate on it, above 0.
    pub fn efficiency(&self) -> &Rational {
        &self.efficiency
    }

    /// The cost of one more tool, if more can be bought.
    pub fn tool_cost(&self) -> Option<&Rational> {
        self.tool_cost.as_ref()
    }

    /// Whether it runs at all.
    #[inline]
    pub fn is_up(&self) -> bool {
        self.count > 0 && !self.availability.is_zero()
    }

    /// The running time that so many of its tools give for each unit of elapsed time.
    #[doc(hidden)]
    pub fn capacity(&self, tools: u32) -> Rational {
        &self.availability * &self.efficiency * Rational::from(tools)
    }
}
