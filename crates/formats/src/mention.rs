//! How a message names a setting. Each front end has its own name for one: a flag, a form's field,
//! a keyword.
//!
//! A message is built as plain text, in which a [`Setting`] stands as a mark between two Unicode
//! noncharacters. When the message leaves this crate, [`worded`] puts the front end's words in
//! place of each mark.

use std::fmt;

const OPEN: char = '\u{FDD0}';
const CLOSE: char = '\u{FDD1}';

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

    /// Its mark.
    pub(crate) fn mention(self) -> String {
        format!("{OPEN}{}{CLOSE}", self.name())
    }

    /// Its mark, with a value. Titles match whatever their spacing, so line breaks can go.
    pub(crate) fn with(self, value: impl fmt::Display) -> String {
        let value = value.to_string().replace([OPEN, CLOSE], "");
        let words: Vec<_> = value.split_whitespace().collect();
        format!("{OPEN}{}={}{CLOSE}", self.name(), words.join(" "))
    }
}

/// The wording where a front end gives none.
pub(crate) fn in_library_terms(setting: Setting, value: Option<&str>) -> String {
    let name = setting.name();
    value.map_or(format!("`{name}`"), |value| {
        format!("`{name}` as {value:?}")
    })
}

/// The mark that `text` starts with, which has lost its opening character.
struct Mark<'a> {
    setting: Setting,
    value: Option<&'a str>,
    /// The text that follows it.
    after: &'a str,
}

impl<'a> Mark<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let (mark, after) = text.split_once(CLOSE)?;
        let (name, value) = mark
            .split_once('=')
            .map_or((mark, None), |(name, value)| (name, Some(value)));
        Some(Self {
            setting: Setting::named(name)?,
            value,
            after,
        })
    }
}

pub(crate) fn worded(message: &str, wording: Wording) -> String {
    let mut pieces = message.split(OPEN);
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match Mark::parse(piece) {
            Some(Mark {
                setting,
                value,
                after,
            }) => text.extend([&wording(setting, value), after]),
            None => text.extend([OPEN].into_iter().chain(piece.chars())),
        }
    }
    text
}

/// The settings that a message names, each with the value that it suggests.
pub(crate) fn mentioned(message: &str) -> impl Iterator<Item = (Setting, Option<&str>)> {
    message
        .split(OPEN)
        .skip(1)
        .filter_map(Mark::parse)
        .map(|mark| (mark.setting, mark.value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mark_is_worded_in_its_place() {
        let message = format!(
            "pass {}, or {}.",
            Setting::Column.with("Run\n time=time"),
            Setting::Transpose.mention()
        );
        assert_eq!(
            worded(&message, in_library_terms),
            "pass `columns` as \"Run time=time\", or `transpose`."
        );
    }

    #[test]
    fn a_stray_noncharacter_in_a_name_stays_text() {
        let message = format!(
            "`A{OPEN}1{CLOSE}`: {}",
            Setting::Sheet.with(format!("B{CLOSE}"))
        );
        assert_eq!(
            worded(&message, in_library_terms),
            format!("`A{OPEN}1{CLOSE}`: `sheet` as \"B\"")
        );
    }
}
