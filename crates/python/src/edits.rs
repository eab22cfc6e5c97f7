//! What-if edits, as the package sends them.

use qualcap_core::text::quoted;
use qualcap_driver::{Edit, Rational, StatedTime, Workshop};
use serde::{Deserialize, Serialize};

use crate::errors::Failure;

/// Each is named after its keyword, and has its numbers as text.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Change {
    Remove(String, String),
    Add(String, String),
    Down(String),
    SetCount(String, String),
    AddTools(String, String),
    SetAvailability(String, String),
    ScaleDemand(String),
    SetDemand(String, String),
    Deadline(Option<String>),
    InPeriod(String, Box<Change>),
}

pub(crate) fn amount(keyword: &str, text: &str) -> Result<Rational, Failure> {
    match text.parse::<Rational>() {
        Ok(value) if value.is_negative() => Err(Failure::of_keyword(
            keyword,
            format!("{text} is negative; give 0 or more"),
        )),
        other => {
            other.map_err(|why| Failure::of_keyword(keyword, format!("{} {why}", quoted(text))))
        }
    }
}

fn share_of(keyword: &str, text: &str) -> Result<Rational, Failure> {
    match text.strip_suffix('%') {
        Some(percent) => Ok(amount(keyword, percent.trim())? / Rational::from(100)),
        None => amount(keyword, text),
    }
}

fn count(keyword: &str, text: &str) -> Result<u32, Failure> {
    let whole = amount(keyword, text)?.to_string().parse();
    whole.map_err(|_| {
        Failure::of_keyword(
            keyword,
            format!("{text} is no number of tools; give a whole number"),
        )
    })
}

fn deadline(text: &str, workshop: &Workshop) -> Result<Rational, Failure> {
    let refuse = |why: String| Failure::of_keyword("deadline", why);
    let stated: StatedTime = text
        .parse()
        .map_err(|why| refuse(format!("{} {why}", quoted(text))))?;
    let no_unit = || {
        refuse("it has a unit, and the times have none; read them with `time_unit`, or give a bare number".to_owned())
    };
    stated.in_unit(workshop.time_unit()).ok_or_else(no_unit)
}

impl Change {
    pub fn edit(&self, workshop: &Workshop) -> Result<Edit, Failure> {
        let name = |name: &String| name.as_str().into();
        Ok(match self {
            Self::Remove(product, machine) => Edit::Remove(name(product), name(machine)),
            Self::Add(product, machine) => Edit::Add(name(product), name(machine)),
            Self::Down(machine) => Edit::Down(name(machine)),
            Self::SetCount(machine, tools) => {
                Edit::SetCount(name(machine), count("set_count", tools)?)
            }
            Self::AddTools(machine, tools) => {
                Edit::AddTools(name(machine), count("add_tools", tools)?)
            }
            Self::SetAvailability(machine, share) => {
                Edit::SetAvailability(name(machine), share_of("set_availability", share)?)
            }
            Self::ScaleDemand(factor) => Edit::ScaleDemand(amount("scale_demand", factor)?),
            Self::SetDemand(product, demand) => {
                Edit::SetDemand(name(product), amount("set_demand", demand)?)
            }
            Self::Deadline(Some(time)) => Edit::SetDeadline(deadline(time, workshop)?),
            Self::Deadline(None) => Edit::ClearDeadline,
            Self::InPeriod(period, change) => {
                Edit::InPeriod(name(period), change.edit(workshop)?.into())
            }
        })
    }
}
