//! The roles that sheets and columns play, and how a user names them.

use std::fmt;
use std::str::FromStr;

use qualcap_core::Field;
use qualcap_core::text::{list, quoted};

use crate::words::measure::Measure;
use crate::words::phrase::Phrase;
use crate::words::title::{Meaning, Rank, Title};

/// In a table, an efficiency above this is a percentage, whatever its title.
pub(crate) const HIGHEST_PLAIN_EFFICIENCY: f64 = 10.0;

/// What stands for a role that is not settled. In a saved layout it leaves the choice to the
/// reader.
pub(crate) const UNSETTLED: &str = "?";

/// What a column is for. A grid's rows about machines have roles too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Product,
    /// Likewise, with several in a cell.
    ProductList,
    /// The names of machines, one in each cell.
    Machine,
    /// Likewise, with several in a cell.
    MachineList,
    /// A column of a grid, whose title is a machine.
    MachineColumn,
    Demand,
    Time,
    Rate,
    /// The unit of each row's time or rate.
    TimeUnit,
    /// The number of units that each row's time is for.
    BaseQuantity,
    Status,
    /// A status whose "yes" says no.
    Blocked,
    Cost,
    Qualifiable,
    SpeedFactor,
    Speed,
    Availability,
    /// A machine's working time.
    Hours,
    Count,
    Efficiency,
    Deadline,
    /// What tells a product's steps apart, and orders them.
    Step,
    /// What is done at a step. A table that names no products has these in their place.
    Operation,
    Visits,
    Yield,
    /// The period that each row is for.
    Period,
    PeriodLength,
    /// The demand in the period that its title names.
    PeriodDemand,
    LeadTime,
    ToolCost,
    Ignore,
}

const ROLES: [(Role, &str); 31] = [
    (Role::Product, "product"),
    (Role::ProductList, "product_list"),
    (Role::Machine, "machine"),
    (Role::MachineList, "machine_list"),
    (Role::MachineColumn, "machine_column"),
    (Role::Demand, "demand"),
    (Role::Time, "time"),
    (Role::Rate, "rate"),
    (Role::TimeUnit, "time_unit"),
    (Role::BaseQuantity, "base_quantity"),
    (Role::Status, "status"),
    (Role::Blocked, "blocked"),
    (Role::Cost, "cost"),
    (Role::Qualifiable, "qualifiable"),
    (Role::SpeedFactor, "speed_factor"),
    (Role::Speed, "speed"),
    (Role::Availability, "availability"),
    (Role::Hours, "hours"),
    (Role::Count, "count"),
    (Role::Efficiency, "efficiency"),
    (Role::Deadline, "deadline"),
    (Role::Step, "step"),
    (Role::Operation, "operation"),
    (Role::Visits, "visits"),
    (Role::Yield, "yield"),
    (Role::Period, "period"),
    (Role::PeriodLength, "period_length"),
    (Role::PeriodDemand, "period_demand"),
    (Role::LeadTime, "lead_time"),
    (Role::ToolCost, "tool_cost"),
    (Role::Ignore, "ignore"),
];

impl Role {
    pub fn name(self) -> &'static str {
        ROLES
            .iter()
            .find(|(role, _)| *role == self)
            .map_or("", |(_, name)| name)
    }

    /// By its own name, or by a released title such as `tool`.
    fn named(text: &str) -> Option<Self> {
        let squeezed = Phrase::new(text).squeezed();
        let own = ROLES
            .iter()
            .find(|(_, name)| name.replace('_', "") == squeezed)
            .map(|(role, _)| *role);
        let title = Title::new(text);
        own.or(match title.meaning {
            _ if title.rank < Rank::Synonym => None,
            Meaning::Product => Some(Self::Product),
            Meaning::Operation => Some(Self::Operation),
            Meaning::Machine => Some(Self::Machine),
            Meaning::Quantity => Some(Self::Demand),
            Meaning::Time => Some(Self::Time),
            Meaning::Rate => Some(Self::Rate),
            Meaning::Status => Some(Self::Status),
            Meaning::Availability => Some(Self::Availability),
            _ => None,
        })
    }

    pub fn is_share(self) -> bool {
        self.field()
            .is_some_and(|field| Field::SHARES.contains(&field))
    }

    /// What its cells hold, if that is a number with no unit.
    pub fn field(self) -> Option<Field> {
        Some(match self {
            Self::Demand | Self::PeriodDemand => Field::Demand,
            Self::Visits => Field::Visits,
            Self::Yield => Field::Yield,
            Self::LeadTime => Field::LeadTimes,
            Self::ToolCost => Field::ToolCost,
            Self::SpeedFactor => Field::SpeedFactor,
            Self::Cost => Field::Costs,
            Self::BaseQuantity => Field::BaseQuantity,
            Self::Speed => Field::Speed,
            Self::Availability => Field::Availability,
            Self::Count => Field::Count,
            Self::Efficiency => Field::Efficiency,
            _ => return None,
        })
    }
}

pub fn column_roles() -> impl Iterator<Item = &'static str> {
    ROLES.iter().map(|(_, name)| *name)
}

pub fn sheet_roles() -> impl Iterator<Item = &'static str> {
    SHEET_ROLES.iter().map(|(_, name)| *name)
}

/// Why text is no choice of a role. It goes on from that text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseChoiceError(String);

impl fmt::Display for ParseChoiceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ParseChoiceError {}

fn unknown_role<'a>(role: &str, known: impl Iterator<Item = &'a str>) -> ParseChoiceError {
    ParseChoiceError(format!(
        "{} is no role; the roles are {}",
        quoted(role),
        list(known, usize::MAX)
    ))
}

fn sides<'a>(text: &'a str, form: &str) -> Result<(&'a str, &'a str), ParseChoiceError> {
    text.rsplit_once('=')
        .ok_or_else(|| ParseChoiceError(format!("write it as {form}")))
}

/// A role for the columns with one title. The role may name a unit in brackets.
///
/// ```
/// let mut options = qualcap_formats::ReadOptions::default();
/// options.columns.push("Std=time (min)".parse()?);
/// let loaded = options.read_from("part,tool,qty,Std\ncap,L1,10,3".as_bytes(), "pairs.csv")?;
/// assert_eq!(loaded.workshop.time_unit().unwrap().to_string(), "min");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ColumnChoice {
    pub(crate) title: String,
    pub(crate) role: Role,
    /// What the role's brackets say, if it has any.
    pub(crate) measure: Option<Measure>,
    /// The one sheet that it is for, if not for all.
    sheet: Option<String>,
}

impl ColumnChoice {
    /// `role` is such as `product`, `time (min)`, `availability (%)` or `ignore`.
    pub fn new(title: &str, role: &str) -> Result<Self, ParseChoiceError> {
        let phrase = Phrase::new(role);
        let unit = Phrase {
            words: phrase.words[phrase.unbracketed..].to_vec(),
            unbracketed: 0,
        };
        let measure = (!unit.words.is_empty()).then(|| Measure::of(&unit));
        if measure.is_some_and(|measure| measure.unit.is_none() && !measure.percent) {
            let remedy = "write one such as (min), (s per 100), (per h), (h per day) or (%)";
            return Err(ParseChoiceError(format!(
                "{} has no known unit; {remedy}",
                quoted(role)
            )));
        }
        let role = Role::named(role).ok_or_else(|| unknown_role(role, column_roles()))?;
        Ok(Self {
            title: title.trim().to_owned(),
            role,
            measure,
            sheet: None,
        })
    }

    /// The same for one sheet alone.
    #[doc(hidden)]
    #[must_use]
    pub fn in_sheet(self, name: &str) -> Self {
        Self {
            sheet: Some(name.to_owned()),
            ..self
        }
    }

    pub(crate) fn is_for(&self, sheet: &str) -> bool {
        self.sheet.as_ref().is_none_or(|name| name == sheet)
    }
}

impl FromStr for ColumnChoice {
    type Err = ParseChoiceError;

    /// Reads `TITLE=ROLE`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (title, role) = sides(text, "TITLE=ROLE")?;
        Self::new(title, role)
    }
}

/// What a sheet is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SheetRole {
    Qualifications,
    /// A grid of the times or rates that go with the qualifications' marks.
    Times,
    Demand,
    /// Products' times, rates or speed factors, with no demand.
    Products,
    Machines,
    Routes,
    Ignore,
}

const SHEET_ROLES: [(SheetRole, &str); 7] = [
    (SheetRole::Qualifications, "qualifications"),
    (SheetRole::Times, "times"),
    (SheetRole::Demand, "demand"),
    (SheetRole::Products, "products"),
    (SheetRole::Machines, "machines"),
    (SheetRole::Routes, "routes"),
    (SheetRole::Ignore, "ignore"),
];

impl SheetRole {
    pub fn name(self) -> &'static str {
        SHEET_ROLES
            .iter()
            .find(|(role, _)| *role == self)
            .map_or("", |(_, name)| name)
    }
}

/// A role for the sheet with one name.
#[derive(Clone, Debug)]
pub struct SheetChoice {
    pub(crate) name: String,
    pub(crate) role: SheetRole,
}

impl SheetChoice {
    /// `role` is `qualifications`, `times`, `demand`, `products`, `machines`, `routes` or `ignore`.
    pub fn new(name: &str, role: &str) -> Result<Self, ParseChoiceError> {
        let known = SHEET_ROLES
            .iter()
            .find(|(_, known)| known.eq_ignore_ascii_case(role.trim()));
        let (role, _) = known.ok_or_else(|| unknown_role(role, sheet_roles()))?;
        Ok(Self {
            name: name.to_owned(),
            role: *role,
        })
    }
}

impl FromStr for SheetChoice {
    type Err = ParseChoiceError;

    /// Reads `NAME=ROLE`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, role) = sides(text, "NAME=ROLE")?;
        Self::new(name, role)
    }
}
