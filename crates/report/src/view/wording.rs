//! What a view is made of, and how much of each number and list it gives.

use qualcap_core::text::list;
use qualcap_driver::{Name, Num};

/// A sentence or two about one topic. It may hold the user's names, as they were given.
pub(crate) struct Statement {
    pub topic: Topic,
    pub sentence: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Period,
    Capacity,
    NoPlan,
    Makespan,
    Backend,
    Bottleneck,
    Load,
    /// That there is no deadline. Each renderer adds how to give one.
    NoDeadline,
    Deadline,
    Robustness,
    WeakSpot,
    Potential,
    Shortfall,
    Overtime,
    Attainable,
    Growth,
    Candidates,
    Obstacle,
    Cases,
    TooSoon,
    NoRemedy,
    Tools,
}

impl Topic {
    pub fn label(self) -> &'static str {
        match self {
            Self::Period => "Period",
            Self::Capacity => "Capacity",
            Self::Load => "Load",
            Self::Overtime => "Overtime",
            Self::NoPlan => "No plan",
            Self::Makespan => "Makespan",
            Self::Backend => "Backend",
            Self::Bottleneck => "Bottleneck",
            Self::NoDeadline | Self::Deadline => "Deadline",
            Self::Robustness => "Robustness",
            Self::WeakSpot => "Weak spot",
            Self::Potential => "Potential",
            Self::Shortfall => "To meet it",
            Self::Attainable => "Attainable",
            Self::Growth => "Growth",
            Self::Candidates => "Candidates",
            Self::Obstacle => "Obstacle",
            Self::Cases => "Cases",
            Self::TooSoon => "Too soon",
            Self::NoRemedy => "No remedy",
            Self::Tools => "Tools",
        }
    }

    pub fn says(self, sentence: impl Into<String>) -> Statement {
        Statement {
            topic: self,
            sentence: sentence.into(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Digits {
    /// With its fraction, where that is short enough to read.
    Exact,
    Rounded,
}

impl Digits {
    pub fn in_sentence(self, value: &Num) -> String {
        match self {
            Self::Exact => value.to_string(),
            Self::Rounded => format!("{value:#}"),
        }
    }

    /// In a table, a fraction is worth its room only while it is very short.
    pub fn in_table(self, value: &Num) -> String {
        let is_long = || {
            value
                .exact()
                .is_some_and(|exact| exact.bits() > 16 && value.to_string().contains('/'))
        };
        match self {
            Self::Exact if is_long() => format!("≈{value:#}"),
            _ => self.in_sentence(value),
        }
    }
}

pub(crate) struct Wording {
    pub digits: Digits,
    pub most_names: usize,
    /// Whether some list has been cut short.
    pub shortened: bool,
}

impl Wording {
    pub fn new(digits: Digits, most_names: usize) -> Self {
        Self {
            digits,
            most_names,
            shortened: false,
        }
    }

    pub fn number(&self, value: &Num) -> String {
        self.digits.in_sentence(value)
    }

    /// "A, B and C".
    pub fn names<'a>(
        &mut self,
        names: impl IntoIterator<Item = &'a Name, IntoIter: Clone>,
    ) -> String {
        let names = names.into_iter();
        self.shortened |= names.clone().nth(self.most_names).is_some();
        list(names, self.most_names)
    }
}
