//! What to qualify next.

use qualcap_core::text::list;
use qualcap_driver::{Choice, Pair, Purchase, Shortlist, Studies, Workshop};

use super::{Subject, shown, why_missing, wording};
use crate::view::{self, Digits, FigureWords, Question};

const SUGGESTIONS: usize = 5;
const MOST_PAIRS: usize = 300;

pub(crate) struct Next {
    pub introduction: String,
    pub suggestions: Vec<Suggestion>,
}

pub(crate) struct Suggestion {
    pub pairs: String,
    /// What kind of suggestion it is, if not a single addition.
    pub kind: &'static str,
    pub cost: String,
    pub makespan: String,
    pub robustness: String,
    /// The pairs and tools by number, as keys of JSON, for the live page to send back.
    pub ids: String,
}

fn figure_words(choice: &Choice) -> FigureWords {
    FigureWords::new(&choice.figures, Digits::Rounded)
}

fn suggestion(workshop: &Workshop, choice: &Choice, kind: &'static str) -> Suggestion {
    let ids = |pair: &Pair| {
        let (product, machine) = (
            workshop.find_operation(&pair.product).ok()?,
            workshop.find_machine(&pair.machine).ok()?,
        );
        Some([product.index(), machine.index()])
    };
    let tools = |tools: &Purchase| {
        Some([
            workshop.find_machine(&tools.machine).ok()?.index(),
            tools.count as usize,
        ])
    };
    let FigureWords {
        makespan,
        robustness,
        ..
    } = figure_words(choice);
    Suggestion {
        pairs: list(view::items(choice), MOST_PAIRS),
        kind,
        cost: format!("{:#}", choice.cost),
        makespan,
        robustness,
        ids: format!(
            r#""pairs":{:?},"tools":{:?}"#,
            choice.add.iter().filter_map(ids).collect::<Vec<_>>(),
            choice.buy.iter().filter_map(tools).collect::<Vec<_>>()
        ),
    }
}

fn differ_only_in_machine(a: &Choice, b: &Choice) -> bool {
    let same_product = matches!((&a.add[..], &b.add[..]), ([a], [b]) if a.product == b.product);
    same_product && a.cost == b.cost && figure_words(a) == figure_words(b)
}

/// The best single additions, with those that differ only in their machine as one; or else the
/// smallest group.
fn ranked(workshop: &Workshop, ranking: &Shortlist) -> Vec<Suggestion> {
    let kind = if ranking.needs_group {
        "smallest group that helps"
    } else {
        ""
    };
    let mut suggestions = Vec::new();
    for equals in ranking
        .options
        .chunk_by(differ_only_in_machine)
        .take(SUGGESTIONS)
    {
        let mut first = suggestion(workshop, &equals[0], kind);
        if equals.len() > 1 {
            let others = equals[1..].iter().map(|other| &other.add[0].machine);
            first.pairs = format!("{} (as good: {})", first.pairs, list(others, 3));
        }
        suggestions.push(first);
    }
    suggestions
}

fn introduction(workshop: &Workshop, ranking: &Shortlist) -> String {
    let question = Question {
        workshop,
        keeps_pairs: false,
        forbids_pairs: false,
    };
    let mut sentences = vec![view::ranking(question, ranking, Digits::Rounded)];
    if ranking.options.is_empty() {
        sentences.extend(
            view::obstacle(question, &ranking.outlook, &mut wording())
                .map(|obstacle| obstacle.sentence),
        );
    }
    shown(&sentences.join(" "))
}

impl Next {
    pub fn new(Subject { workshop, .. }: &Subject<'_>, studies: &Studies) -> Self {
        let mut next = match &studies.ranking {
            Ok(ranking) => Self {
                introduction: introduction(workshop, ranking),
                suggestions: ranked(workshop, ranking),
            },
            Err(error) => Self {
                introduction: why_missing(error, "qualify"),
                suggestions: Vec::new(),
            },
        };
        match &studies.rescue {
            Some(Ok(rescue)) if rescue.outlook.reachable => {
                next.lead_with(workshop, &rescue.choice)
            }
            Some(Ok(_)) => next
                .introduction
                .push_str(" Even all qualifiable pairs together do not meet the deadline."),
            Some(Err(_)) | None => {}
        }
        next
    }

    /// Puts first a set that meets a missed deadline.
    fn lead_with(&mut self, workshop: &Workshop, rescue: &Choice) {
        let kind = if rescue.optimal {
            "cheapest way to meet the deadline"
        } else {
            "cheapest way found to meet the deadline"
        };
        let whole = suggestion(workshop, rescue, kind);
        self.suggestions.retain(|other| other.ids != whole.ids);
        let steps = if self.suggestions.is_empty() {
            ""
        } else {
            ", and then smaller steps towards it"
        };
        self.introduction = format!("A set that meets the deadline{steps}.");
        self.suggestions.insert(0, whole);
    }
}
