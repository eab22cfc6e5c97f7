//! How much of each number and list a view gives, and in which units.

use qualcap_core::Plant;
use qualcap_core::text::list;
use qualcap_driver::{Name, Num, TimeUnit};

use super::numbers::{Figure, Side};

/// A fraction of more characters than this is no help to a reader.
const SHORT_FRACTION: usize = 8;

/// Which fractions follow their decimals in brackets.
#[derive(Clone, Copy, PartialEq)]
pub enum Fractions {
    None,
    /// In sentences, those such as 1141/24.
    Short,
    /// Everywhere, with the bounds of a value that has none.
    All,
}

pub(crate) struct Wording {
    pub fractions: Fractions,
    pub most_names: usize,
    /// Whether some list has been cut short.
    pub shortened: bool,
    time_unit: Option<TimeUnit>,
    /// What the demand counts.
    noun: String,
}

impl Wording {
    pub fn new(plant: Option<&Plant>, fractions: Fractions, most_names: usize) -> Self {
        Self {
            fractions,
            most_names,
            shortened: false,
            time_unit: plant.and_then(Plant::time_unit),
            noun: plant
                .and_then(Plant::quantity_unit)
                .unwrap_or("units")
                .to_owned(),
        }
    }

    /// What follows a decimal that is not its figure's exact value.
    pub fn fraction(fractions: Fractions, figure: &Figure) -> String {
        match (fractions, figure.value.exact()) {
            _ if figure.is_whole_truth() => String::new(),
            (Fractions::All, Some(exact)) => format!(" ({exact})"),
            (Fractions::All, None) => {
                let [low, high] = figure.value.bounds();
                format!(" (between {low} and {high})")
            }
            (Fractions::Short, Some(exact))
                if exact.bits() < 64 && exact.to_string().len() <= SHORT_FRACTION =>
            {
                format!(" ({exact})")
            }
            _ => String::new(),
        }
    }

    fn with_unit(&self, figure: &Figure, unit: &str) -> String {
        let spoken = format!("{} {unit}", figure.text());
        spoken.trim_end().to_owned() + &Self::fraction(self.fractions, figure)
    }

    pub fn time_unit(&self) -> String {
        self.time_unit
            .map(|unit| unit.to_string())
            .unwrap_or_default()
    }

    pub fn noun(&self) -> &str {
        &self.noun
    }

    /// "47.55 h (1141/24)".
    pub fn time(&self, value: &Num, side: Side) -> String {
        self.with_unit(&Figure::time(value, side), &self.time_unit())
    }

    pub fn deadline(&self, value: &Num) -> String {
        self.with_unit(&Figure::given(value), &self.time_unit())
    }

    pub fn cost(&self, value: &Num) -> String {
        self.with_unit(&Figure::given(value), "")
    }

    /// "9.83 units (59/6)".
    pub fn units(&self, value: &Num, side: Side) -> String {
        self.described_units(&Figure::units(value, side), "")
    }

    /// "9.83 extra units (59/6)".
    pub fn described_units(&self, figure: &Figure, adjective: &str) -> String {
        let noun = match self.noun() {
            noun @ ("units" | "wafers") if figure.text() == "1" => noun.trim_end_matches('s'),
            noun => noun,
        };
        self.with_unit(figure, format!("{adjective} {noun}").trim_start())
    }

    /// "Load (h)".
    pub fn time_title(&self, title: &str) -> String {
        self.time_unit
            .map_or(title.to_owned(), |unit| format!("{title} ({unit})"))
    }

    /// "Headroom (wafers)".
    pub fn units_title(&self, title: &str) -> String {
        match self.noun() {
            "units" => title.to_owned(),
            noun => format!("{title} ({noun})"),
        }
    }

    /// "A, B and C".
    pub fn names<T: AsRef<str>>(
        &mut self,
        names: impl IntoIterator<Item = T, IntoIter: Clone>,
    ) -> String {
        let names = names.into_iter();
        self.shortened |= names.clone().nth(self.most_names).is_some();
        list(names, self.most_names)
    }

    /// The same where room is short.
    pub fn few_names(&mut self, names: &[Name]) -> String {
        let most = match self.most_names {
            usize::MAX => usize::MAX,
            _ if names.len() == 3 => 3,
            _ => 2,
        };
        self.shortened |= names.len() > most;
        list(names, most)
    }
}
