//! What a title means by its words and its unit. The table that it stands in has the last word.

pub(crate) use super::meaning::{Meaning, Rank};
use super::measure::{Dimension, Measure};
use super::phrase::{Phrase, is_in};
use super::{rules, vocabulary as words};

#[derive(Clone)]
pub(crate) struct Title {
    pub meaning: Meaning,
    pub rank: Rank,
    pub measure: Measure,
    pub phrase: Phrase,
}

impl Title {
    pub fn new(text: &str) -> Self {
        let mut phrase = Phrase::new(text);
        let measure = Measure::of(&phrase);
        if let Some(remark) = phrase.position(words::INCLUDING).filter(|&at| at > 0) {
            phrase.words.truncate(remark);
            phrase.unbracketed = phrase.unbracketed.min(remark);
        }
        let (meaning, rank) = rules::read(text, &phrase, measure);
        Self {
            meaning,
            rank,
            measure,
            phrase,
        }
    }

    /// Whether a row with this title in it is likely to be a header.
    pub fn heads_a_table(&self) -> bool {
        use Meaning::{Demand, Machine, Operation, Product, Quantity};
        matches!(
            self.meaning,
            Product | Operation | Machine | Demand | Quantity
        ) && self.rank >= Rank::Worded
    }

    /// Whether it surely means something that a workshop has.
    pub fn is_part_of_a_workshop(&self) -> bool {
        use Meaning::{
            Availability, Count, Efficiency, Rate, Speed, SpeedFactor, Status, Step, Time,
        };
        let is_amount = matches!(
            self.meaning,
            Time | Rate | Speed | SpeedFactor | Availability | Efficiency | Count
        );
        self.heads_a_table()
            || (is_amount || matches!(self.meaning, Status | Step)) && self.rank >= Rank::Worded
    }

    /// Whether it may be a machine's name, though some of its words mean something.
    pub fn could_be_a_name(&self) -> bool {
        let head = self.phrase.head();
        let ends_like_a_title =
            |last: &String| words::NO_NAME_ENDINGS.iter().any(|list| is_in(last, list));
        match self.meaning {
            Meaning::Unknown | Meaning::Machine | Meaning::OtherMachine => true,
            Meaning::Demand | Meaning::RowNumber | Meaning::Total | Meaning::Average => false,
            Meaning::Visits | Meaning::PeriodLength => false,
            Meaning::NumberedStep | Meaning::OnePeriod | Meaning::Count | Meaning::Exclusion => {
                false
            }
            _ if self.rank == Rank::ByUnit => true,
            _ if head.position(&["is", "has"]) == Some(0) || head.has(words::PER) => false,
            _ => {
                head.is_numbered()
                    || head.words.len() > 1 && !head.words.last().is_some_and(ends_like_a_title)
            }
        }
    }

    /// Whether it speaks of several, as "Eligible tools" does.
    pub fn is_plural(&self) -> bool {
        self.phrase
            .head()
            .words
            .last()
            .is_some_and(|last| last.ends_with('s') && !last.ends_with("ss") || last == "list")
    }

    /// Whether it says that its time or rate is that of making one unit; a bare "rate" may be a
    /// price.
    pub fn is_of_one_unit(&self) -> bool {
        matches!(
            self.measure.dimension,
            Dimension::TimePerUnit | Dimension::UnitsPerTime
        ) || self.phrase.has(words::PROCESSING)
            || self.phrase.has(&["throughput"])
    }
}

pub(crate) fn heads_a_table(text: &str) -> bool {
    text.len() < 100 && Title::new(text).heads_a_table()
}

/// Whether a name is a word for a total, and nothing else.
pub(crate) fn is_total(text: &str) -> bool {
    let could_be = text
        .trim_start_matches(|c: char| !c.is_alphanumeric())
        .starts_with(['t', 'T', 's', 'S', 'g', 'G']);
    could_be && is_in(&Phrase::new(text).squeezed(), words::TOTAL)
}

#[cfg(test)]
mod tests {
    use qualcap_core::TimeUnit::{Hour, Minute, Second};

    use super::Meaning::*;
    use super::*;

    #[track_caller]
    fn all_mean(meaning: Meaning, titles: &[&str]) {
        for title in titles {
            assert_eq!(Title::new(title).meaning, meaning, "{title}");
        }
    }

    #[test]
    fn things() {
        all_mean(
            Product,
            &["Part No.", "item_code", "SKU", "Job", "Product \\ Machine"],
        );
        all_mean(
            Machine,
            &[
                "Work Centre",
                "workcenter_id",
                "Tool ID",
                "eligible_machines",
                "Machine #",
                "Tool Group",
            ],
        );
        all_mean(Step, &["Step", "op_seq", "Sequence No"]);
    }

    #[test]
    fn amounts() {
        all_mean(
            Time,
            &[
                "proc_time_hours_per_unit",
                "Cycle Time (min)",
                "operation time",
                "hours_each",
                "rate (s/pc)",
            ],
        );
        all_mean(
            Rate,
            &[
                "Pieces per hour",
                "WPH",
                "rate_pcs_per_h",
                "Output/shift",
                "time (pcs/h)",
            ],
        );
        all_mean(
            Demand,
            &["Order Qty", "demand_pcs", "Demand per week", "Wafer starts"],
        );
        all_mean(
            Count,
            &["No. of machines", "tool_count", "# Tools", "Count"],
        );
        all_mean(Availability, &["Uptime %", "avail_pct", "Up time"]);
        all_mean(
            Capacity,
            &["hours_per_day", "Available hours", "Total time"],
        );
    }

    #[test]
    fn words_that_outweigh_an_amount() {
        all_mean(
            Attribute,
            &[
                "Lead time",
                "due_date",
                "Stock qty",
                "cost_per_hour",
                "rate ($/h)",
                "Approved by",
                "Operators required",
            ],
        );
        all_mean(Unmodelled, &["setup_time_min", "Set-up (h)", "Scrap rate"]);
        all_mean(
            Attribute,
            &[
                "Hours run YTD",
                "Feed rate",
                "Material availability",
                "Warranty (weeks)",
                "Last year",
            ],
        );
        all_mean(
            Exclusion,
            &[
                "Not qualified",
                "Blocked",
                "Qual expired",
                "Deletion Flag",
                "Down?",
                "On hold",
            ],
        );
        all_mean(Time, &["Time incl. setup"]);
    }

    #[test]
    fn a_machines_name_means_nothing() {
        all_mean(
            Unknown,
            &[
                "Line 1",
                "Machine A",
                "ETCH-01",
                "Mill",
                "W1",
                "Bay 2",
                "Fitter B",
                "Press H",
            ],
        );
    }

    #[test]
    fn units() {
        for (title, unit) in [
            ("time_s", Second),
            ("min/wafer", Minute),
            ("Pieces per hour", Hour),
            ("MINUTES", Minute),
        ] {
            assert_eq!(Title::new(title).measure.unit, Some(unit), "{title}");
        }
        assert_eq!(Title::new("hours per 1,000 pcs").measure.per, Some(1000));
        assert_eq!(Title::new("Min time").measure.unit, None);
    }
}
