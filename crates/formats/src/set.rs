//! Sets an option from text, for the front ends that have no parser of flags.

use std::fmt::Display;
use std::str::FromStr;

use qualcap_core::text::{list, quoted};
use qualcap_core::{Rational, StatedTime};

use crate::mention::Setting;
use crate::options::ReadOptions;
use crate::settings::{AssumeTime, Cells, Decimal, InputFormat, Rows, Totals};

const YES_OR_NO: [(&str, bool); 2] = [("true", true), ("false", false)];

fn one_of<T: Copy>(word: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let found = choices.iter().find(|(name, _)| *name == word);
    let names = || list(choices.iter().map(|(name, _)| name), usize::MAX);
    found
        .map(|&(_, value)| value)
        .ok_or_else(|| format!("{} is not a choice; there are {}", quoted(word), names()))
}

fn parsed<T: FromStr<Err: Display>>(text: &str) -> Result<T, String> {
    text.parse()
        .map_err(|why| format!("{} {why}", quoted(text)))
}

fn require_not_negative(value: &Rational) -> Result<(), String> {
    if value.is_negative() {
        Err(format!("{value} is negative; write 0 or more"))
    } else {
        Ok(())
    }
}

impl ReadOptions {
    /// Takes `value` as the command line's flag would; a switch is `true` or `false`.
    #[doc(hidden)]
    pub fn set(&mut self, setting: Setting, value: &str) -> Result<(), String> {
        match setting {
            Setting::Format => self.format = Some(one_of(value, InputFormat::NAMES)?),
            Setting::Cells => self.cells = Some(one_of(value, Cells::NAMES)?),
            Setting::Decimal => self.decimal = Some(one_of(value, Decimal::NAMES)?),
            Setting::Totals => self.totals = Some(one_of(value, Totals::NAMES)?),
            Setting::Rows => self.rows = Some(one_of(value, Rows::NAMES)?),
            Setting::AssumeTime => self.assume_time = Some(one_of(value, AssumeTime::NAMES)?),
            Setting::Transpose => self.transpose = one_of(value, &YES_OR_NO)?,
            Setting::ByPeriod => self.by_period = one_of(value, &YES_OR_NO)?,
            Setting::Encoding => self.encoding = Some(value.into()),
            Setting::Sheet => self.sheet = Some(value.into()),
            Setting::MachineColumns => self.machine_columns = Some(value.into()),
            Setting::Period => self.period = Some(value.into()),
            Setting::Column => self
                .columns
                .push(value.parse().map_err(|why| format!("{why}"))?),
            Setting::SheetRole => self
                .sheet_roles
                .push(value.parse().map_err(|why| format!("{why}"))?),
            Setting::TimeUnit => self.time_unit = Some(parsed(value)?),
            Setting::DefaultDemand => {
                let demand = parsed(value)?;
                require_not_negative(&demand)?;
                self.default_demand = Some(demand);
            }
            Setting::Deadline => {
                let deadline: StatedTime = parsed(value)?;
                require_not_negative(deadline.value())?;
                self.deadline = Some(deadline);
            }
            // No text names a file here, so a page cannot make the server open one.
            _ => return Err("this cannot be set by a word".to_owned()),
        }
        Ok(())
    }
}
