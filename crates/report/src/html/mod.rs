//! The pictures of a workshop, as one self-contained page or as the parts of a live one. Templates
//! escape all text.

mod bars;
mod curve;
mod matrix;
mod next;
mod order;
mod overview;
mod plant;
mod proof;
mod verdict;

use askama::Template;
pub use matrix::Window;
pub use order::Order;
use qualcap_core::text::printable;
use qualcap_driver::{
    Analysis, Answer, Edit, Figures, InPeriod, Remedy, SolveError, Studies, Workshop,
};

use crate::view::{Digits, Lead, Wording, is_missed};

const MOST_NAMES: usize = 6;

/// A workshop with its analysis.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// Where it came from.
    pub name: &'a str,
    pub workshop: &'a Workshop,
    pub analysis: &'a Analysis,
    /// The what-if edits that it includes, and how it did before them.
    pub changes: Option<(&'a [Edit], &'a Figures)>,
    pub warnings: &'a [String],
    /// The result of every period. `workshop` and `analysis` are those of one of them.
    pub periods: &'a [InPeriod<Analysis>],
}

/// The period that a page opens with, by its position. `None` if there are none.
pub fn leading_period(workshop: &Workshop, answer: &Answer<Analysis>) -> Option<usize> {
    let rows = answer.periods.iter().zip(workshop.periods());
    let are_missed: Vec<_> = rows
        .map(|(row, period)| is_missed(&row.result.bottleneck, period.length()))
        .collect();
    Lead::new(workshop, answer.period.as_ref(), &are_missed).map(|lead| lead.position)
}

#[derive(Template)]
#[template(path = "page.html")]
struct Page<'a> {
    title: &'a str,
    /// The three runs of sections, or `None` for the live page, whose script fetches them.
    sections: Option<[String; 3]>,
}

#[derive(Template)]
#[template(path = "views.html")]
struct Views {
    live: bool,
    verdict: verdict::Verdict,
    plant: plant::Plant,
    overview: Option<overview::Overview>,
    matrix: matrix::Matrix,
    loads: bars::Chart,
    headroom: bars::Chart,
}

#[derive(Template)]
#[template(path = "studies.html")]
struct StudyViews {
    live: bool,
    curve: Result<curve::Curve, String>,
    outages: bars::Chart,
    next: next::Next,
    warnings: Vec<String>,
}

/// Nothing that a template shows can fail to display.
fn render(template: &impl Template) -> String {
    template
        .render()
        .expect("rendering into a string cannot fail")
}

fn shown(text: &str) -> String {
    printable(text).into_owned()
}

fn wording() -> Wording {
    Wording::new(Digits::Rounded, MOST_NAMES)
}

/// The sentence that stands in place of a study. `command` answers the same question by itself.
fn why_missing(error: &SolveError, command: &str) -> String {
    match error.remedy() {
        Some(Remedy::RaiseTimeLimit) => {
            format!(
                "This took too long to include. Raise --time-limit, or run `qualcap {command}`."
            )
        }
        _ => shown(&format!("This is left out: {error}.")),
    }
}

impl Subject<'_> {
    /// The verdict, the matrix, loads and headroom. With a window, the page is live and can be
    /// edited.
    pub fn views(&self, order: &Order, window: Option<&Window>) -> String {
        render(&Views {
            live: window.is_some(),
            verdict: verdict::Verdict::new(self),
            plant: plant::Plant::new(self),
            overview: overview::Overview::new(self),
            matrix: matrix::Matrix::new(self, order, window.unwrap_or(&Window::default())),
            loads: bars::loads(self),
            headroom: bars::headroom(self),
        })
    }

    /// The worst-case curve, outages and what to qualify next, for the live page.
    pub fn live_studies(&self, studies: &Answer<Studies>) -> String {
        render(&StudyViews {
            live: true,
            ..self.study_views(studies)
        })
    }

    fn study_views(&self, studies: &Answer<Studies>) -> StudyViews {
        let new = studies
            .warnings
            .iter()
            .filter(|warning| !self.warnings.contains(warning));
        let mut warnings: Vec<_> = new.map(|warning| shown(warning)).collect();
        if let Some(Err(error)) = &studies.rescue {
            warnings.push(why_missing(error, "qualify"));
        }
        StudyViews {
            live: false,
            curve: curve::Curve::new(self, studies),
            outages: bars::outages(self, studies),
            next: next::Next::new(self, studies),
            warnings,
        }
    }

    /// How the answer was obtained.
    pub fn proof(&self) -> String {
        render(&proof::Proof::new(self))
    }

    /// The whole report, which needs no network and runs no script.
    pub fn report(&self, studies: &Answer<Studies>) -> String {
        let sections = [
            self.views(&Order::new(self), None),
            render(&self.study_views(studies)),
            self.proof(),
        ];
        render(&Page {
            title: &shown(self.name),
            sections: Some(sections),
        })
    }
}

/// The frame of the live page.
pub fn live_page() -> String {
    render(&Page {
        title: "What if",
        sections: None,
    })
}
