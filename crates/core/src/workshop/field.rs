//! The numbers that describe a workshop, and the values that each may have.

use std::fmt;

use crate::number::ParseNumberError;
use crate::text::typed;
use crate::{Rational, limits};

/// A kind of number. It displays as its key in a workshop file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Deadline,
    Speed,
    Availability,
    Count,
    Efficiency,
    /// A machine's working time, which a table may give in place of its availability.
    Hours,
    Demand,
    SpeedFactor,
    Times,
    Rates,
    Costs,
    LeadTimes,
    ToolCost,
    Visits,
    Yield,
    /// Of a period.
    Length,
    /// The number of units that a time in a table is for.
    BaseQuantity,
    /// What all demand is multiplied by.
    Factor,
}

impl Field {
    /// Those that may be written as percentages.
    pub const SHARES: [Self; 3] = [Self::Availability, Self::Efficiency, Self::Yield];

    pub fn key(self) -> &'static str {
        match self {
            Self::Deadline => "deadline",
            Self::Speed => "speed",
            Self::Availability => "availability",
            Self::Count => "count",
            Self::Efficiency => "efficiency",
            Self::Hours => "hours",
            Self::Demand => "demand",
            Self::SpeedFactor => "speed_factor",
            Self::Times => "times",
            Self::Rates => "rates",
            Self::Costs => "costs",
            Self::LeadTimes => "lead_times",
            Self::ToolCost => "tool_cost",
            Self::Visits => "visits",
            Self::Yield => "yield",
            Self::Length => "length",
            Self::BaseQuantity => "base_quantity",
            Self::Factor => "factor",
        }
    }

    /// What is wrong with `value` as this field, if anything.
    pub fn fault(self, value: &Rational) -> Option<String> {
        if !value.in_range() {
            return Some(format!("the number {}", ParseNumberError::OutOfRange));
        }
        let remedy = match self {
            Self::Availability if value.is_negative() || *value > Rational::ONE => {
                "is not between 0 and 1; write a share such as 0.85, or 85%"
            }
            Self::Speed if !value.is_positive() => {
                "is not above 0; for a machine that is down, set its availability to 0"
            }
            Self::Count if tool_count(value).is_none() => {
                "is not a whole number from 0 to 1,000,000; give the number of tools"
            }
            Self::Efficiency if !value.is_positive() => {
                "is not above 0; write a share such as 0.85, or 85%"
            }
            Self::Rates if !value.is_positive() => {
                "is not above 0; leave out a machine that cannot make the product"
            }
            Self::SpeedFactor if !value.is_positive() => {
                "is not above 0; give the units made per unit of time at speed 1"
            }
            Self::Yield if !value.is_positive() || *value > Rational::ONE => {
                "is not above 0 and at most 1; write the share that goes on, such as 0.98, or 98%"
            }
            Self::LeadTimes if tool_count(value).is_none() => {
                "is not a whole number from 0 to 1,000,000; give the number of periods"
            }
            _ if value.is_negative() => "is negative; write 0 or more",
            _ => return None,
        };
        Some(format!("{} {remedy}", typed(value)))
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.key())
    }
}

/// `value` as a number of tools, if it can be one.
pub fn tool_count(value: &Rational) -> Option<u32> {
    let whole = value.floor() == *value && !value.is_negative() && *value <= limits::TOOLS.into();
    whole.then(|| value.to_f64() as u32)
}
