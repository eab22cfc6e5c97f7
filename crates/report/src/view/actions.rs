//! The best things to do next, as a page and a workbook suggest them.

use qualcap_core::PeriodView;
use qualcap_core::text::{counted, list};
use qualcap_driver::{
    Advice, Analysis, Choice, Figures, Name, Num, Pair, Remedy, Shortfall, Shortlist, SolveError,
};

use super::qualify::{self, Question};
use super::risk::{self, SoleTool};
use super::wording::Wording;
use super::{figures, plant};

const MOST_BACKUPS: usize = 3;

pub(crate) struct Actions {
    /// The best first.
    pub list: Vec<Action>,
    /// Why there are none, or what else the reader should know.
    pub note: String,
}

#[derive(Default)]
pub(crate) struct Action {
    pub words: String,
    /// What kind of action it is, or which others are as good.
    pub remark: String,
    pub cost: Option<Num>,
    /// The figures with it, where they are known.
    pub figures: Option<Figures>,
    pub pairs: Vec<Pair>,
    pub tools: Vec<(Name, u32)>,
    /// Products, each with how much of it to drop.
    pub cuts: Vec<(Name, Num)>,
}

/// The sentence that stands in place of a study. `command` answers the same question by itself.
pub(crate) fn why_missing(error: &SolveError, command: &str) -> String {
    match error.remedy() {
        Some(Remedy::RaiseTimeLimit) => {
            format!(
                "This took too long to include. Raise the time limit, or ask `{command}` by itself."
            )
        }
        _ => format!("This is left out: {error}."),
    }
}

fn words(pairs: &[Pair], tools: &[(Name, u32)], most: usize) -> String {
    let pairs = pairs
        .iter()
        .map(|pair| format!("{} on {}", pair.product, pair.machine));
    let tools = tools
        .iter()
        .map(|(machine, count)| format!("{} to {machine}", counted(*count as usize, "tool")));
    match (pairs.len(), tools.len()) {
        (_, 0) => format!("Qualify {}", list(pairs, most)),
        (0, _) => format!("Add {}", list(tools, most)),
        _ => format!(
            "Qualify {}, and add {}",
            list(pairs, most),
            list(tools, most)
        ),
    }
}

impl Action {
    fn new(choice: &Choice, remark: &str, advice: &Advice, most_names: usize) -> Self {
        let tools: Vec<_> = choice
            .buy
            .iter()
            .map(|tools| (tools.machine.clone(), tools.count))
            .collect();
        let date = match &choice.additions[..] {
            [only] => only
                .start_by
                .as_ref()
                .map(|period| format!("Start by {period}.")),
            _ => None,
        };
        Self {
            words: words(&choice.add, &tools, most_names),
            remark: format!("{remark} {}", date.unwrap_or_default())
                .trim()
                .to_owned(),
            cost: Some(choice.cost.clone()).filter(|_| !advice.counts_tools),
            figures: Some(choice.figures.clone()),
            pairs: choice.add.clone(),
            tools,
            cuts: Vec::new(),
        }
    }
}

fn differ_only_in_machine(a: &Choice, b: &Choice) -> bool {
    let same_product = matches!((&a.add[..], &b.add[..]), ([a], [b]) if a.product == b.product);
    let shown = |choice: &Choice| {
        [figures::makespan, figures::robustness].map(|cell| cell(&choice.figures).text())
    };
    same_product && a.cost == b.cost && shown(a) == shown(b)
}

/// The best single additions, with those that differ only in their machine as one; or else the
/// smallest group.
fn ranked(ranking: &Shortlist, advice: &Advice, most_names: usize) -> Vec<Action> {
    let action = |equals: &[Choice]| {
        let remark = match &equals[1..] {
            _ if ranking.needs_group => {
                "No single addition helps. This is the smallest group that does.".to_owned()
            }
            [] => String::new(),
            others => format!(
                "As good: on {}.",
                list(others.iter().map(|other| &other.add[0].machine), 3)
            ),
        };
        Action::new(&equals[0], &remark, advice, most_names)
    };
    ranking
        .options
        .chunk_by(differ_only_in_machine)
        .map(action)
        .collect()
}

/// The ways to meet a missed deadline at once.
fn rescues(analysis: &Analysis, advice: &Advice, most_names: usize) -> Vec<Action> {
    let mut actions = Vec::new();
    if let Some(Ok(rescue)) = &advice.rescue
        && rescue.outlook.reachable
    {
        let remark = match (rescue.choice.optimal, advice.counts_tools) {
            (true, true) => "The fewest tools that meet the deadline.",
            (true, false) => "The cheapest way to meet the deadline.",
            (false, _) => "The cheapest way found to meet the deadline.",
        };
        actions.push(Action::new(&rescue.choice, remark, advice, most_names));
    }
    let short = analysis.shortfall.iter().flat_map(|least| &least.tools);
    let tools: Vec<_> = short
        .map(|tools| (tools.machine.clone(), tools.count))
        .collect();
    if !tools.is_empty() && actions.iter().all(|action| action.tools.is_empty()) {
        actions.push(Action {
            words: words(&[], &tools, most_names),
            remark: "That meets the deadline.".to_owned(),
            tools,
            ..Action::default()
        });
    }
    actions
}

/// The ways to meet a missed deadline with the machines as they are.
fn makeshifts(least: &Shortfall, wording: &mut Wording) -> Vec<Action> {
    let overtime = plant::overtime(least, wording).map(|overtime| Action {
        words: format!("Work {overtime}"),
        remark: "The least overtime that gets the demand done.".to_owned(),
        ..Action::default()
    });
    let cuts = Action {
        words: format!("Drop {}", plant::cuts(least, wording)),
        remark: "The least demand that has to go.".to_owned(),
        cuts: least
            .products
            .iter()
            .map(|cut| (cut.name.clone(), cut.units.clone()))
            .collect(),
        ..Action::default()
    };
    overtime.into_iter().chain([cuts]).collect()
}

fn backup(tool: &SoleTool, wording: &mut Wording) -> Action {
    Action {
        words: format!("Add a second tool to {}", tool.machine),
        remark: format!(
            "Losing the one that it has strands {}.",
            wording.few_names(&tool.stranded)
        ),
        tools: vec![(tool.machine.clone(), 1)],
        ..Action::default()
    }
}

impl Actions {
    pub fn new(
        period: &PeriodView<'_>,
        analysis: &Analysis,
        advice: &Advice,
        wording: &mut Wording,
    ) -> Self {
        let mut list = rescues(analysis, advice, wording.most_names);
        let mut notes = Vec::new();
        if let Some(Err(error)) = &advice.rescue {
            notes.push(why_missing(error, "qualify"));
        }
        match &advice.ranking {
            Err(error) => notes.push(why_missing(error, "qualify")),
            Ok(ranking) if ranking.options.is_empty() => {
                let question = Question {
                    period,
                    keeps_pairs: false,
                    forbids_pairs: false,
                };
                notes.push(qualify::ranking(question, ranking, wording));
                notes.extend(
                    qualify::obstacle(question, &ranking.outlook, wording)
                        .map(|obstacle| obstacle.sentence),
                );
            }
            Ok(ranking) => {
                for mut action in ranked(ranking, advice, wording.most_names) {
                    if !ranking.complete {
                        action.remark += " The best of those tried.";
                    }
                    if list
                        .iter()
                        .all(|known| (&known.pairs, &known.tools) != (&action.pairs, &action.tools))
                    {
                        list.push(action);
                    }
                }
            }
        }
        list.extend(
            analysis
                .shortfall
                .iter()
                .flat_map(|least| makeshifts(least, wording)),
        );
        for tool in risk::sole_tools(period).iter().take(MOST_BACKUPS) {
            if list
                .iter()
                .flat_map(|action| &action.tools)
                .all(|(machine, _)| *machine != tool.machine)
            {
                list.push(backup(tool, wording));
            }
        }
        if advice.counts_tools && !period.is_fully_qualified() {
            notes.push("There is no qualifiable pair to suggest.".to_owned());
        }
        notes.dedup();
        Self {
            list,
            note: notes.join(" "),
        }
    }
}
