//! A result with periods: one of them in full, and a row for each.

use qualcap_core::text::percent;
use qualcap_driver::{
    Analysis, Answer, Assessment, Bottleneck, Check, Configurations, Figures, Rational,
    Recommendation, Rectangles, Sensitivity, Shortlist, Simulation, Solution, Workshop,
};

use super::Page;
use crate::view::numbers::{self, Side};
use crate::view::{self, Lead};

/// A result as one row of a table of periods. By default it has none, as a question that is asked
/// of one period alone.
pub trait PeriodRow {
    fn is_missed(&self, _length: Option<&Rational>) -> bool {
        false
    }

    /// Each cell under its title.
    fn cells(&self, _page: &mut Page, _length: Option<&Rational>) -> Vec<(&'static str, String)> {
        Vec::new()
    }
}

/// `render` writes one period's result, or the whole where there are none.
pub fn answer<T: PeriodRow>(
    page: &mut Page,
    workshop: &Workshop,
    answer: &Answer<T>,
    render: impl FnOnce(&mut Page, &Workshop, &T),
) {
    let rows: Vec<_> = answer.periods.iter().zip(workshop.periods()).collect();
    let are_missed: Vec<_> = rows
        .iter()
        .map(|(row, period)| row.result.is_missed(period.length()))
        .collect();
    let Some(lead) = Lead::new(workshop, answer.period.as_ref(), &are_missed) else {
        return render(page, workshop, answer);
    };
    page.say(|_| [lead.statement(workshop)]);
    let result = answer
        .periods
        .get(lead.position)
        .map_or(&answer.result, |row| &row.result);
    let tables = page.hold_tables(|page| render(page, &workshop.in_period(lead.position), result));
    if let [(first, period), _, ..] = rows[..] {
        let titles = first
            .result
            .cells(page, period.length())
            .into_iter()
            .map(|(title, _)| title);
        let header: Vec<_> = ["Period"].into_iter().chain(titles).collect();
        page.whole_table(&header, &rows, |page, (row, period)| {
            let cells = row
                .result
                .cells(page, period.length())
                .into_iter()
                .map(|(_, cell)| cell);
            [row.name.to_string()].into_iter().chain(cells).collect()
        });
    }
    page.release(&tables);
}

fn of_bottleneck(
    page: &mut Page,
    result: &Bottleneck,
    length: Option<&Rational>,
) -> Vec<(&'static str, String)> {
    let makespan = result.makespan.as_ref();
    let mut cells = vec![(
        "Makespan",
        makespan.map_or("no plan".to_owned(), |time| numbers::time(time, Side::Up)),
    )];
    if let Some(length) = length {
        let share = makespan
            .filter(|_| length.is_positive())
            .map(|time| time / &length.into());
        cells.push((
            "Utilisation",
            share.as_ref().map(numbers::utilisation).unwrap_or_default(),
        ));
    }
    cells.push(("Bottleneck", page.few_names(&result.critical.machines)));
    cells
}

fn robustness(figures: &Figures) -> Option<(&'static str, String)> {
    let words = match (&figures.robustness, figures.meets_deadline?) {
        (Some(units), _) => numbers::units(units, Side::Down),
        (None, true) => "unlimited".to_owned(),
        (None, false) => "missed".to_owned(),
    };
    Some(("Robustness", words))
}

impl PeriodRow for Solution {
    fn is_missed(&self, length: Option<&Rational>) -> bool {
        view::is_missed(&self.bottleneck, length)
    }

    fn cells(&self, page: &mut Page, length: Option<&Rational>) -> Vec<(&'static str, String)> {
        of_bottleneck(page, &self.bottleneck, length)
    }
}

impl PeriodRow for Assessment {
    fn is_missed(&self, length: Option<&Rational>) -> bool {
        view::is_missed(&self.bottleneck, length)
    }

    fn cells(&self, page: &mut Page, length: Option<&Rational>) -> Vec<(&'static str, String)> {
        let mut cells = of_bottleneck(page, &self.bottleneck, length);
        cells.extend(robustness(&self.figures()));
        cells
    }
}

impl PeriodRow for Analysis {
    fn is_missed(&self, length: Option<&Rational>) -> bool {
        view::is_missed(&self.bottleneck, length)
    }

    fn cells(&self, page: &mut Page, length: Option<&Rational>) -> Vec<(&'static str, String)> {
        let mut cells = of_bottleneck(page, &self.bottleneck, length);
        cells.extend(robustness(&self.figures()));
        if length.is_some() {
            let least = self.shortfall.as_ref();
            let drop = least.map(|least| numbers::units(&least.demand_to_drop, Side::Up));
            let overtime = least
                .and_then(|least| least.overtime.as_ref())
                .map(|time| numbers::time(time, Side::Up));
            cells.extend([
                ("Drop", drop.unwrap_or_default()),
                ("Or overtime", overtime.unwrap_or_default()),
            ]);
        }
        cells
    }
}

impl PeriodRow for Sensitivity {
    fn is_missed(&self, length: Option<&Rational>) -> bool {
        view::is_missed(&self.bottleneck, length)
    }

    fn cells(&self, page: &mut Page, length: Option<&Rational>) -> Vec<(&'static str, String)> {
        let mut cells = of_bottleneck(page, &self.bottleneck, length);
        let harmful = self
            .outages
            .iter()
            .filter(|outage| outage.makespan.is_none() || outage.meets_deadline == Some(false));
        cells.push(("Outages that break it", harmful.count().to_string()));
        cells
    }
}

impl PeriodRow for Simulation {
    fn cells(&self, _: &mut Page, _: Option<&Rational>) -> Vec<(&'static str, String)> {
        vec![
            ("Odds", percent(self.probability)),
            ("Served", percent(self.served)),
        ]
    }
}

impl PeriodRow for Check {
    fn cells(&self, _: &mut Page, _: Option<&Rational>) -> Vec<(&'static str, String)> {
        let verdict = match (self.agree, self.complete) {
            (false, _) => "disagreement",
            (true, false) => "incomplete",
            (true, true) => "agreement",
        };
        vec![("Verdict", verdict.to_owned())]
    }
}

impl PeriodRow for Configurations {}
impl PeriodRow for Recommendation {}
impl PeriodRow for Rectangles {}
impl PeriodRow for Shortlist {}
