//! Fills in what the tables leave out, and says so.

use qualcap_core::text::{list, typed};
use qualcap_core::{Field, Rational, StatedTime, limits};

use super::parts::{Draft, Machine, Product};
use super::roster::Roster;
use crate::choices::{AssumeTime, Cells};
use crate::error::{ReadError, within};
use crate::message::Message;
use crate::options::ReadOptions;
use crate::report::Report;
use crate::setting::Setting;
use crate::words::content::Status;

/// What a file is told, and the phrases for what was assumed.
pub(super) struct Assumptions<'a> {
    pub file: &'a str,
    pub options: &'a ReadOptions,
    pub report: &'a mut Report,
    pub made: Vec<String>,
}

/// "every machine", or the first few names.
fn which<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    of: usize,
    noun: &str,
) -> Option<String> {
    match names.clone().count() {
        0 => None,
        count if count == of => Some(format!("every {noun}")),
        _ => Some(list(names, 6)),
    }
}

fn those_that(
    roster: &Roster<Product>,
    noun: &str,
    test: impl Fn(&Product) -> bool + Clone,
) -> Option<String> {
    let entries = roster
        .entries
        .iter()
        .filter(move |entry| test(&entry.facts));
    which(entries.map(|entry| &*entry.name), roster.len(), noun)
}

/// Among what the machines are qualified for.
fn products_that(draft: &Draft, test: impl Fn(&Product) -> bool + Clone) -> Option<String> {
    let noun = if draft.routes.is_some() {
        "operation"
    } else {
        "product"
    };
    those_that(&draft.products, noun, test)
}

/// Those of which `test` holds in the usual values and in every period's.
fn machines_that(draft: &Draft, test: impl Fn(&Machine) -> bool + Clone) -> Option<String> {
    let entries = draft
        .machines
        .entries
        .iter()
        .enumerate()
        .filter(move |(id, entry)| {
            let by_period = draft
                .calendar
                .machines
                .get(id)
                .into_iter()
                .flatten()
                .flatten();
            by_period.chain([&entry.facts]).all(&test)
        });
    which(
        entries.map(|(_, entry)| &*entry.name),
        draft.machines.len(),
        "machine",
    )
}

fn working_hours(draft: &Draft) -> impl Iterator<Item = &StatedTime> {
    let usual = draft.machines.entries.iter().map(|machine| &machine.facts);
    let by_period = draft.calendar.machines.values().flatten().flatten();
    usual.chain(by_period).flat_map(|machine| &machine.hours)
}

impl Assumptions<'_> {
    /// `hint` says where else the demand may be.
    pub fn demand(&mut self, draft: &mut Draft, hint: Option<Message>) {
        if draft.calendar.periods.len() > 1 && draft.calendar.demands.is_empty() {
            let doubt = "the machines are given by period and the demand is not, so all of it is \
                         due in each period";
            self.report.warn(self.file, doubt);
        }
        let sold = draft.sold();
        let Some(lacking) = those_that(sold, "product", |product| product.demand.is_none()) else {
            return;
        };
        if let Some(demand) = &self.options.default_demand {
            self.made
                .push(format!("a demand of {} for {lacking}", typed(demand)));
            for product in &mut sold.entries {
                product.facts.demand.get_or_insert_with(|| demand.clone());
            }
        } else if sold
            .entries
            .iter()
            .any(|product| product.facts.demand.is_some())
        {
            self.report.warn(
                self.file,
                format!("no demand is given for {lacking}, so it is 0"),
            );
        } else if !self.options.demand_optional && self.report.is_clean() {
            let usual = message![
                "pass ",
                Setting::Demand.such_as("TABLE"),
                ", name its column with ",
                Setting::Column.such_as("TITLE=demand"),
                ", or pass ",
                Setting::DefaultDemand.with("1")
            ];
            self.report.fail(
                self.file,
                message!["there is no demand"].remedy(hint.unwrap_or(usual)),
            );
        }
    }

    /// Times that name no unit are in that of the deadline or the working hours.
    pub fn time_unit(&mut self, draft: &mut Draft) {
        let lengths = draft
            .calendar
            .periods
            .entries
            .iter()
            .flat_map(|period| &period.facts);
        let Some(unit) = draft
            .deadline
            .iter()
            .chain(lengths)
            .chain(working_hours(draft))
            .find_map(StatedTime::unit)
            .filter(|_| draft.time_unit.is_none())
        else {
            return;
        };
        draft.time_unit = Some(unit);
        self.made.push(format!("times in {unit}"));
        if draft.values.is_some() || draft.factors_are_times {
            let doubt = message![format!(
                "the times name no unit, and were taken to be in {unit} like the deadline"
            )]
            .remedy(message![Setting::TimeUnit.mention(), " names another"]);
            self.report.warn(self.file, doubt);
        }
    }

    /// Working hours are shares of the deadline, which is the longest of them unless it is given.
    pub fn working_time(&mut self, draft: &mut Draft) {
        let unit = draft.time_unit;
        let in_unit = |time: &StatedTime| time.in_unit(unit);
        let Some(longest) = working_hours(draft).filter_map(in_unit).max() else {
            return;
        };
        if draft
            .calendar
            .periods
            .entries
            .iter()
            .any(|period| period.facts.is_some())
        {
            return;
        }
        let stated = self.options.deadline.as_ref().map(|given| {
            StatedTime::new(
                given.value().clone(),
                given.unit().or(self.options.time_unit),
            )
        });
        let deadline = stated
            .as_ref()
            .or(draft.deadline.as_ref())
            .and_then(in_unit)
            .unwrap_or_else(|| {
                self.made.push(format!(
                    "a deadline of {}, the longest working time",
                    typed(&longest)
                ));
                draft.deadline = Some(StatedTime::new(longest.clone(), None));
                longest.clone()
            });
        if longest > deadline || deadline.is_zero() {
            let (longest, deadline) = (typed(&longest), typed(&deadline));
            return self.report.fail(
                self.file,
                format!(
                    "a working time of {longest} does not fit the deadline of {deadline}; correct \
                     one of them"
                ),
            );
        }
        draft.working_span = Some(deadline);
    }

    pub fn paces(&mut self, draft: &Draft) {
        let is_unpaced = |product: &Product| {
            !product.is_timed() && product.speed_factor.is_none() && !product.pairs.is_empty()
        };
        let has_speeds = draft.machines.entries.iter().any(|machine| {
            machine
                .facts
                .numbers
                .get(Field::Speed)
                .is_some_and(|speed| *speed != Rational::ONE)
        });
        let has_factors = draft
            .products
            .entries
            .iter()
            .any(|product| product.facts.speed_factor.is_some());
        let is_due = |product: &Product| {
            draft.routes.is_some() || product.demand.as_ref().is_some_and(Rational::is_positive)
        };
        if let Some(unpaced) = products_that(draft, |product| {
            draft.factors_are_times && is_unpaced(product) && is_due(product)
        }) {
            self.report.fail(
                self.file,
                format!("there is no time or rate for {unpaced}; give one"),
            );
        } else if let Some(unpaced) = products_that(draft, is_unpaced) {
            self.made.push(match has_speeds {
                true => format!("a speed factor of 1 for {unpaced}"),
                false => format!("a time of 1 for each unit of {unpaced}"),
            });
        }
        if products_that(draft, |product| !product.is_timed()).is_some() {
            self.made.extend(
                machines_that(draft, |machine| {
                    has_speeds && !machine.numbers.has(Field::Speed)
                })
                .map(|names| format!("a speed of 1 for {names}")),
            );
        } else if has_factors && !has_speeds {
            self.report.warn(
                self.file,
                "every product has its own rates or times, so speed factors are not used",
            );
        }
    }

    pub fn machines(&mut self, draft: &Draft) {
        let always_up = machines_that(draft, |machine| {
            !machine.numbers.has(Field::Availability)
                && machine.calendar.is_none()
                && machine.hours.is_none()
                && !machine.is_down
        });
        let mut defaults: Vec<(String, Vec<&str>)> = Vec::new();
        for (value, names) in [
            ("full availability", always_up),
            (
                "one tool",
                machines_that(draft, |machine| !machine.numbers.has(Field::Count)),
            ),
            (
                "full efficiency",
                machines_that(draft, |machine| !machine.numbers.has(Field::Efficiency)),
            ),
        ] {
            match (names, defaults.last_mut()) {
                (Some(names), Some((same, values))) if *same == names => values.push(value),
                (Some(names), _) => defaults.push((names, vec![value])),
                (None, _) => {}
            }
        }
        self.made.extend(
            defaults
                .into_iter()
                .map(|(names, values)| format!("{} for {names}", list(values, 3))),
        );
        let down = draft
            .machines
            .entries
            .iter()
            .filter(|entry| entry.facts.is_down);
        if let Some(down) = which(
            down.map(|entry| &*entry.name),
            draft.machines.len(),
            "machine",
        ) {
            self.report.warn(
                self.file,
                format!("the status is down for {down}, so that capacity is left out"),
            );
        }
    }

    /// Makes the pairs with no time qualifiable, at their product's slowest or mean time.
    pub fn candidate_times(&mut self, draft: &mut Draft) -> Result<(), ReadError> {
        let Some(rule) = self.options.assume_time else {
            return Ok(());
        };
        let Some(cells) = draft.values else {
            return Err(ReadError::whole(
                self.file,
                message![
                    Setting::AssumeTime.mention(),
                    " is for pairs with times or rates, and these have none; leave it out"
                ],
            ));
        };
        within(
            draft.products.len() * draft.machines.len(),
            limits::PAIRS,
            message!["pairs with ", Setting::AssumeTime.mention()],
            self.file,
        )?;
        let as_time = |value: &Rational| {
            if cells == Cells::Rate {
                value.recip()
            } else {
                value.clone()
            }
        };
        for id in 0..draft.products.len() {
            let mut is_listed = vec![false; draft.machines.len()];
            let product = draft.products.facts(id);
            let times: Vec<_> = product
                .pairs
                .iter()
                .filter_map(|pair| pair.value.as_ref())
                .map(as_time)
                .collect();
            let Some(slowest) = times.iter().max() else {
                continue;
            };
            let assumed = as_time(&match rule {
                AssumeTime::Slowest => slowest.clone(),
                AssumeTime::Mean => {
                    times.iter().fold(Rational::ZERO, |sum, time| sum + time)
                        / Rational::from(times.len())
                }
            });
            for pair in &mut product.pairs {
                is_listed[pair.machine as usize] = true;
                if pair.status == Status::NotYet {
                    pair.value.get_or_insert_with(|| assumed.clone());
                }
            }
            if product.only_listed != Some(true) {
                for machine in (0..is_listed.len()).filter(|&machine| !is_listed[machine]) {
                    draft.add_pair(id, machine, Status::NotYet, Some(assumed.clone()))?;
                }
            }
        }
        let rule = if rule == AssumeTime::Slowest {
            "slowest"
        } else {
            "mean"
        };
        self.made.push(format!(
            "each product's {rule} time for the pairs that have none"
        ));
        Ok(())
    }
}
