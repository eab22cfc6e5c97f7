//! The settings that a message may advise.

/// A front end's words for a setting, and for its value if the message suggests one.
pub type Wording = fn(Setting, Option<&str>) -> String;

/// Something that the user can set, and that a message may advise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// `ReadOptions::format`.
    Format,
    /// `ReadOptions::encoding`.
    Encoding,
    /// `ReadOptions::cells`.
    Cells,
    /// `ReadOptions::transpose`.
    Transpose,
    /// `ReadOptions::sheet`.
    Sheet,
    /// `ReadOptions::sheet_roles`.
    SheetRole,
    /// `ReadOptions::columns`.
    Column,
    /// `ReadOptions::machine_columns`.
    MachineColumns,
    /// `ReadOptions::layout`.
    Layout,
    /// `ReadOptions::decimal`.
    Decimal,
    /// `ReadOptions::totals`.
    Totals,
    /// `ReadOptions::demand`.
    Demand,
    /// `ReadOptions::machines`.
    Machines,
    /// `ReadOptions::default_demand`.
    DefaultDemand,
    /// `ReadOptions::assume_time`.
    AssumeTime,
    /// `ReadOptions::time_unit`.
    TimeUnit,
    /// `ReadOptions::deadline`.
    Deadline,
    /// Taking a machine down, after reading.
    Down,
    /// Scaling all demand, after reading.
    ScaleDemand,
    /// Giving a configuration file.
    Config,
    /// Saving a workshop with a chosen set of qualifications.
    Save,
    /// `ReadOptions::routes`.
    Routes,
    /// `ReadOptions::rows`.
    Rows,
    /// `ReadOptions::by_period`.
    ByPeriod,
    /// `ReadOptions::period`.
    Period,
}

/// Each setting's name in the library.
const NAMES: [(Setting, &str); 25] = [
    (Setting::Format, "format"),
    (Setting::Encoding, "encoding"),
    (Setting::Cells, "cells"),
    (Setting::Transpose, "transpose"),
    (Setting::Sheet, "sheet"),
    (Setting::SheetRole, "sheet_roles"),
    (Setting::Column, "columns"),
    (Setting::MachineColumns, "machine_columns"),
    (Setting::Layout, "layout"),
    (Setting::Decimal, "decimal"),
    (Setting::Totals, "totals"),
    (Setting::Demand, "demand"),
    (Setting::Machines, "machines"),
    (Setting::DefaultDemand, "default_demand"),
    (Setting::AssumeTime, "assume_time"),
    (Setting::TimeUnit, "time_unit"),
    (Setting::Deadline, "deadline"),
    (Setting::Routes, "routes"),
    (Setting::Rows, "rows"),
    (Setting::ByPeriod, "by_period"),
    (Setting::Period, "period"),
    (Setting::Down, "Edit::Down"),
    (Setting::ScaleDemand, "Edit::ScaleDemand"),
    (Setting::Config, "Config::read"),
    (Setting::Save, "Choice::edits"),
];

impl Setting {
    /// The name of its field of `ReadOptions`, or of what else a program would use.
    pub fn name(self) -> &'static str {
        NAMES
            .iter()
            .find(|(setting, _)| *setting == self)
            .expect("every setting has a name")
            .1
    }

    /// The inverse of [`Self::name`].
    #[doc(hidden)]
    pub fn named(name: &str) -> Option<Self> {
        NAMES
            .iter()
            .find(|(_, known)| *known == name)
            .map(|&(setting, _)| setting)
    }
}

/// The wording where a front end gives none.
pub(crate) fn in_library_terms(setting: Setting, value: Option<&str>) -> String {
    let name = setting.name();
    value.map_or(format!("`{name}`"), |value| {
        format!("`{name}` as {value:?}")
    })
}
