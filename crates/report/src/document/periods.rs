//! A result with periods: one of them in full, and a row for each.

use qualcap_driver::{
    Analysis, Answer, Assessment, Bottleneck, Check, Configurations, Rational, Recommendation,
    Rectangles, Sensitivity, Shortlist, Simulation, Solution, Workshop,
};

use super::{Document, Sheet};
use crate::view::numbers::Side;
use crate::view::{self, Cell, Lead, Row, Wording, figures, loads, row};

/// What the cells of a period's row are made with.
pub struct Cells<'a> {
    wording: &'a mut Wording,
    length: Option<&'a Rational>,
    row: Row,
}

/// A result as one row of a table of periods. By default it has none, as a question that is asked
/// of all the periods together.
pub trait PeriodRow {
    /// If it has one, that leads its row, and says whether its period is missed.
    fn bottleneck(&self) -> Option<&Bottleneck> {
        None
    }

    fn add_cells(&self, _cells: &mut Cells<'_>) {}
}

fn lead<T: PeriodRow>(workshop: &Workshop, answer: &Answer<T>) -> Option<Lead> {
    let rows = answer.periods.iter().zip(workshop.periods());
    let are_missed: Vec<_> = rows
        .map(|(row, period)| {
            row.result
                .bottleneck()
                .is_some_and(|found| view::is_missed(found, period.length()))
        })
        .collect();
    Lead::new(workshop, answer.period.as_ref(), &are_missed)
}

/// The position of the period to speak of first. `None` if there are none.
pub fn leading_period(workshop: &Workshop, answer: &Answer<Analysis>) -> Option<usize> {
    lead(workshop, answer).map(|lead| lead.position)
}

/// `render` adds one period's result, or the whole where there are none.
pub fn answer<T: PeriodRow>(
    document: &mut Document,
    workshop: &Workshop,
    answer: &Answer<T>,
    render: impl FnOnce(&mut Document, &Workshop, &T),
) {
    in_period(document, workshop, answer, None, render);
}

/// The same for the period at `picked`, if that is given.
pub(crate) fn in_period<T: PeriodRow>(
    document: &mut Document,
    workshop: &Workshop,
    answer: &Answer<T>,
    picked: Option<usize>,
    render: impl FnOnce(&mut Document, &Workshop, &T),
) {
    let Some(lead) = lead(workshop, answer) else {
        return render(document, workshop, answer);
    };
    let position = picked.unwrap_or(lead.position);
    if position == lead.position {
        document.say(|_, _| [lead.statement(workshop)]);
    } else {
        document.item(
            "Period",
            &format!("{}.", workshop.periods()[position].name()),
        );
    }
    let result = answer
        .periods
        .get(position)
        .map_or(&answer.result, |row| &row.result);
    let tables =
        document.hold_tables(|document| render(document, &workshop.in_period(position), result));
    let rows: Vec<_> = answer.periods.iter().zip(workshop.periods()).collect();
    if rows.len() > 1 {
        document.whole_table(Some(Sheet::Verdict), &rows, |wording, (row, period)| {
            let mut cells = Cells {
                wording,
                length: period.length(),
                row: row! { "Period" => &*row.name },
            };
            if let Some(bottleneck) = row.result.bottleneck() {
                cells.add_bottleneck(bottleneck);
            }
            row.result.add_cells(&mut cells);
            cells.row
        });
    }
    document.blocks.extend(tables);
}

impl Cells<'_> {
    fn add_bottleneck(&mut self, result: &Bottleneck) {
        let makespan = result.makespan.as_ref();
        let load = match view::utilisation(makespan, self.length) {
            None if self.length.is_none() => Cell::time(makespan, Side::Up),
            share => Cell::share(share.as_ref()),
        };
        let title = self
            .length
            .map_or(self.wording.time_title("Makespan"), |_| {
                "Utilisation".to_owned()
            });
        self.row.extend(row! {
            title => load.or("no plan"),
            "Bottleneck" => self.wording.few_names(&result.critical.machines),
        });
    }
}

impl PeriodRow for Solution {
    fn bottleneck(&self) -> Option<&Bottleneck> {
        Some(&self.bottleneck)
    }

    fn add_cells(&self, cells: &mut Cells<'_>) {
        let makespan = self
            .bottleneck
            .makespan
            .as_ref()
            .filter(|_| cells.length.is_some());
        cells.row.extend(
            row! { cells.wording.time_title("Makespan") => Cell::time(makespan, Side::Up) },
        );
    }
}

impl PeriodRow for Assessment {
    fn bottleneck(&self) -> Option<&Bottleneck> {
        Some(&self.bottleneck)
    }

    fn add_cells(&self, cells: &mut Cells<'_>) {
        cells.row.extend(row! { cells.wording.units_title("Robustness") => figures::robustness(&self.figures()) });
    }
}

impl PeriodRow for Analysis {
    fn bottleneck(&self) -> Option<&Bottleneck> {
        Some(&self.bottleneck)
    }

    fn add_cells(&self, cells: &mut Cells<'_>) {
        let least = self.shortfall.as_ref();
        let tools = least
            .iter()
            .flat_map(|least| &least.tools)
            .map(|tools| tools.count as usize)
            .sum();
        cells.row.extend(row! {
            cells.wording.units_title("Robustness") => figures::robustness(&self.figures()),
            "Drop" => Cell::units(least.map(|least| &least.demand_to_drop), Side::Up),
            cells.wording.time_title("Or overtime") => Cell::time(least.and_then(|least| least.overtime.as_ref()), Side::Up),
            "Or tools" => if tools > 0 { Cell::count(tools) } else { Cell::EMPTY },
        });
    }
}

impl PeriodRow for Sensitivity {
    fn bottleneck(&self) -> Option<&Bottleneck> {
        Some(&self.bottleneck)
    }

    fn add_cells(&self, cells: &mut Cells<'_>) {
        let harmful = loads::count_harmful(&self.outages);
        cells
            .row
            .extend(row! { "Outages that break it" => Cell::count(harmful) });
    }
}

impl PeriodRow for Simulation {
    fn add_cells(&self, cells: &mut Cells<'_>) {
        cells.row.extend(row! {
            "Odds" => Cell::rough_share(self.probability),
            "Served" => Cell::rough_share(self.served),
        });
    }
}

impl PeriodRow for Check {
    fn add_cells(&self, cells: &mut Cells<'_>) {
        let verdict = match (self.agree, self.complete) {
            (false, _) => "disagreement",
            (true, false) => "incomplete",
            (true, true) => "agreement",
        };
        cells.row.extend(row! { "Verdict" => verdict });
    }
}

impl PeriodRow for Configurations {}
impl PeriodRow for Recommendation {}
impl PeriodRow for Rectangles {}
impl PeriodRow for Shortlist {}
