//! The words and figures that open a page.

use qualcap_core::text::{list, typed};
use qualcap_driver::{Analysis, Figures, Workshop};

use super::{Subject, shown, wording};
use crate::view::{self, Digits, FigureWords, Headline, Statement, Tone, Topic};

const MOST_CHANGES: usize = 12;
/// In order: the first goes on from the headline. That, the tiles and the proof stand for the
/// other topics.
const SUMMARY: [Topic; 11] = [
    Topic::WeakSpot,
    Topic::NoPlan,
    Topic::Capacity,
    Topic::Makespan,
    Topic::Bottleneck,
    Topic::Load,
    Topic::NoDeadline,
    Topic::Shortfall,
    Topic::Overtime,
    Topic::Tools,
    Topic::Attainable,
];

pub(crate) struct Verdict {
    pub name: String,
    pub size: String,
    /// A class of the style sheet.
    pub tone: &'static str,
    pub headline: String,
    pub summary: Vec<Statement>,
    pub tiles: Vec<Tile>,
    pub deadline: String,
    pub changes: String,
    pub warnings: Vec<String>,
}

pub(crate) struct Tile {
    pub title: &'static str,
    pub value: String,
    /// The value before the edits, if there are any.
    pub before: Option<String>,
}

impl Verdict {
    pub fn new(
        subject @ Subject {
            workshop, analysis, ..
        }: &Subject<'_>,
    ) -> Self {
        let Headline {
            tone,
            sentence: headline,
        } = Headline::new(workshop, analysis);
        let edits = subject
            .changes
            .map(|(edits, _)| list(edits.iter().map(ToString::to_string), MOST_CHANGES));
        Self {
            name: shown(subject.name),
            size: view::size(workshop),
            tone: match tone {
                Tone::Good => "good",
                Tone::Bad => "bad",
                Tone::Plain => "plain",
            },
            headline,
            summary: summary(workshop, analysis),
            tiles: tiles(
                &analysis.figures(),
                subject.changes.map(|(_, before)| before),
            ),
            deadline: workshop.deadline().map(typed).unwrap_or_default(),
            changes: edits.unwrap_or_default(),
            warnings: subject
                .warnings
                .iter()
                .map(|warning| shown(warning))
                .collect(),
        }
    }
}

fn summary(workshop: &Workshop, analysis: &Analysis) -> Vec<Statement> {
    let place = |statement: &Statement| SUMMARY.iter().position(|&topic| topic == statement.topic);
    let mut statements = view::analysis(workshop, analysis, &mut wording());
    statements.retain(|statement| place(statement).is_some());
    if let (Some(now), Some(most)) = (
        &analysis.tolerance.robustness,
        &analysis.attainable_robustness,
    ) && now.overlaps(most)
    {
        statements.retain(|statement| statement.topic != Topic::Attainable);
    }
    statements.sort_by_key(place);
    statements.into_iter().map(for_a_page).collect()
}

fn for_a_page(Statement { topic, sentence }: Statement) -> Statement {
    let remedy = if topic == Topic::NoDeadline {
        " Give one to see how much extra demand fits."
    } else {
        ""
    };
    topic.says(shown(&sentence) + remedy)
}

fn tiles(now: &Figures, before: Option<&Figures>) -> Vec<Tile> {
    let tile = |title, pick: fn(FigureWords) -> String| {
        let value = |figures| pick(FigureWords::new(figures, Digits::Rounded));
        Tile {
            title,
            value: value(now),
            before: before.map(value),
        }
    };
    vec![
        tile("Makespan", |words| words.makespan),
        tile("Robustness", |words| words.robustness),
        tile("Potential", |words| {
            words.potential.unwrap_or("–".to_owned())
        }),
    ]
}
