//! The pictures of a workshop, as one self-contained page or as the parts of a live one. Every number comes from the
//! driver; this crate only orders, scales and words them. Templates escape all text.
//!
//! This crate is internal to qualcap. Programs should depend on `qualcap-driver`.

mod bars;
mod curve;
mod matrix;
mod next;
mod order;
mod overview;
mod studies;
mod verdict;

use askama::Template;
pub use matrix::Window;
pub use order::Order;
use qualcap_core::text::printable;
use qualcap_driver::{Analysis, Edit, Figures, Workshop};
pub use studies::Studies;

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
    template.render().expect("rendering into a string cannot fail")
}

fn shown(text: &str) -> String {
    printable(text).into_owned()
}

impl Subject<'_> {
    /// The verdict, the matrix, loads and headroom. With a window, the page is live and can be edited.
    pub fn views(&self, order: &Order, window: Option<&Window>) -> String {
        render(&Views {
            live: window.is_some(),
            verdict: verdict::Verdict::new(self),
            overview: overview::Overview::new(self),
            matrix: matrix::Matrix::new(self, order, window.unwrap_or(&Window::default())),
            loads: bars::loads(self),
            headroom: bars::headroom(self),
        })
    }

    /// The worst-case curve, outages and what to qualify next.
    pub fn studies(&self, studies: &Studies, live: bool) -> String {
        let new = studies.warnings.iter().filter(|warning| !self.warnings.contains(warning));
        render(&StudyViews {
            live,
            curve: curve::Curve::new(self, studies),
            outages: bars::outages(self, studies),
            next: next::Next::new(self, studies),
            warnings: new.map(|warning| shown(warning)).collect(),
        })
    }

    /// How the answer was obtained.
    pub fn proof(&self) -> String {
        render(&verdict::Proof::new(self))
    }

    /// The whole report, which needs no network and runs no script.
    pub fn report(&self, studies: &Studies) -> String {
        let sections = [self.views(&Order::new(self), None), self.studies(studies, false), self.proof()];
        render(&Page { title: &shown(self.name), sections: Some(sections) })
    }
}

/// The frame of the live page.
pub fn live_page() -> String {
    render(&Page { title: "What if", sections: None })
}
