//! The text of `qualify`.

use qualcap_core::text::{counted, list, percent};
use qualcap_driver::{
    Bounded, Choice, Goal, Need, Num, Outlook, Recommendation, Shortlist, Workshop,
};

use super::Page;
use super::studies::{before_and_after, figures};
use crate::view::{self, Digits, Question};

pub fn recommendation(
    page: &mut Page,
    question: Question<'_>,
    goal: &Goal,
    result: &Recommendation,
) {
    let Recommendation {
        choice, outlook, ..
    } = result;
    let aim = match goal {
        Goal::Robustness(units) => format!("a robustness of {}", Num::from(units)),
        Goal::Budget(_) => "a plan".to_owned(),
        Goal::Balanced => "a balanced load".to_owned(),
        _ => "the deadline".to_owned(),
    };
    page.say(|wording| view::cases::statements(outlook, wording));
    if outlook.planned_cases == 0
        && matches!(goal, Goal::Budget(_))
        && (outlook.attainable.makespan.is_some() || outlook.tool_groups > 0)
    {
        return page.item(
            "Qualify",
            "No set within the budget was found that gives every product a machine. Raise the \
             budget.",
        );
    } else if outlook.planned_cases == 0 {
        return out_of_reach(page, question, &aim, outlook);
    }
    page.item(
        "Qualify",
        &match (choice.edits().count(), goal) {
            (0, Goal::Budget(_)) => {
                "Nothing: no set within the budget was found to help.".to_owned()
            }
            (0, _) => format!("Nothing: the workshop reaches {aim} as it is."),
            _ => format!(
                "Add {} at a cost of {}.",
                view::contents(choice),
                choice.cost
            ),
        },
    );
    if question.lacks_candidates(outlook) && matches!(goal, Goal::Budget(_) | Goal::Balanced) {
        obstacle(page, question, outlook);
        return before_and_after(page, &[("Now", &choice.figures)]);
    }
    page.item("Proof", &proof(choice, goal));
    if matches!(goal, Goal::Budget(_)) && choice.figures.meets_deadline == Some(false) {
        page.item(
            "Deadline",
            "It is missed within this budget, so the aim was the least makespan.",
        );
        if outlook.attainable.meets_deadline == Some(false) {
            obstacle(page, question, outlook);
        }
    }
    if choice.edits().next().is_none() {
        return before_and_after(page, &[("Now", &choice.figures)]);
    }
    before_and_after(
        page,
        &[
            ("Now", &outlook.before),
            ("With the set", &choice.figures),
            ("Every pair", &outlook.attainable),
        ],
    );
    // The set is the answer, and is of no use in part.
    page.show_all();
    additions(page, question.workshop, choice);
    purchases(page, choice);
}

fn needed_in(need: &Option<Need>) -> String {
    let period = need.as_ref().and_then(|need| need.needed_in.as_deref());
    period.unwrap_or_default().to_owned()
}

fn purpose(need: &Option<Need>) -> String {
    need.as_ref().map(view::cases::purpose).unwrap_or_default()
}

/// What is to be started first comes first.
fn additions(page: &mut Page, workshop: &Workshop, choice: &Choice) {
    let mut rows: Vec<_> = choice.additions.iter().collect();
    rows.sort_by_cached_key(|row| {
        let position = row
            .start_by
            .as_ref()
            .and_then(|name| workshop.find_period(name).ok());
        position.unwrap_or(usize::MAX)
    });
    let header = [
        "Start by",
        view::row_title(workshop),
        "Machine",
        "Cost",
        "Needed in",
        "What for",
    ];
    page.table_of_filled(&header, &rows, |row| {
        vec![
            row.start_by.as_deref().unwrap_or_default().to_owned(),
            row.pair.product.to_string(),
            row.pair.machine.to_string(),
            row.cost.to_string(),
            needed_in(&row.need),
            purpose(&row.need),
        ]
    });
}

fn purchases(page: &mut Page, choice: &Choice) {
    let header = ["Buy for", "Tools", "Cost", "Needed in", "What for"];
    page.table_of_filled(&header, &choice.buy, |row| {
        vec![
            row.machine.to_string(),
            row.count.to_string(),
            row.cost.to_string(),
            needed_in(&row.need),
            purpose(&row.need),
        ]
    });
}

/// A set's pairs as flags take them, with their dates, and its tools.
fn spelt(choice: &Choice) -> String {
    let pairs = choice.additions.iter().map(|row| {
        let date = row
            .start_by
            .as_ref()
            .map_or(String::new(), |period| format!(" (start by {period})"));
        format!("{}:{}{date}", row.pair.product, row.pair.machine)
    });
    list(
        pairs.chain(view::items(choice).skip(choice.add.len())),
        usize::MAX,
    )
}

fn proof(choice: &Choice, goal: &Goal) -> String {
    let (Some(bound), Some(bounded), Some(gap), false) = (
        choice
            .bound
            .as_ref()
            .filter(|bound| bound.high().is_positive()),
        choice.bound_on,
        choice.gap,
        choice.optimal,
    ) else {
        return match goal {
            _ if !choice.optimal => "The set is verified, but not proved to be the best.",
            Goal::Budget(_) => {
                "Optimal: no set within the budget does better, and no cheaper one does as well."
            }
            _ => "Optimal: no cheaper set gets there.",
        }
        .to_owned();
    };
    let limit = match bounded {
        Bounded::Robustness => format!("none within the budget has a robustness above {bound:#}"),
        Bounded::Makespan => format!("none within the budget has a makespan below {bound:#}"),
        _ => format!("none that does as well costs less than {bound}"),
    };
    format!(
        "The set is verified, but not proved to be the best: {limit}, a gap of {}.",
        percent(gap)
    )
}

fn out_of_reach(page: &mut Page, question: Question<'_>, aim: &str, outlook: &Outlook) {
    page.item(
        "Qualify",
        &format!("No set of qualifiable pairs reaches {aim}."),
    );
    if outlook.missed.is_empty() || question.lacks_candidates(outlook) {
        obstacle(page, question, outlook);
    }
    before_and_after(
        page,
        &[
            ("Now", &outlook.before),
            ("Every pair", &outlook.attainable),
        ],
    );
}

fn obstacle(page: &mut Page, question: Question<'_>, outlook: &Outlook) {
    page.say(|wording| view::obstacle(question, outlook, wording));
}

pub fn frontier(page: &mut Page, question: Question<'_>, result: &Shortlist) {
    page.say(|wording| view::cases::statements(&result.outlook, wording));
    if result.outlook.planned_cases == 0 {
        let aim = if result.outlook.before.meets_deadline.is_some() {
            "the deadline"
        } else {
            "a plan"
        };
        return out_of_reach(page, question, aim, &result.outlook);
    }
    let rest = if result.complete {
        "no other set is both as cheap and as good."
    } else {
        "verified, but cheaper or further ones may exist."
    };
    let up_to = result
        .up_to_cost
        .as_ref()
        .map_or(String::new(), |cost| format!(" up to a cost of {cost}"));
    page.item(
        "Frontier",
        &format!("{}{up_to}: {rest}", counted(result.options.len(), "option")),
    );
    if question.lacks_candidates(&result.outlook) {
        obstacle(page, question, &result.outlook);
    }
    let header = [
        "Cost",
        "Makespan",
        "Robustness",
        "Potential",
        if result.complete { "" } else { "Gap" },
        "Add",
    ];
    page.show_all();
    page.table("option", &header, &result.options, |_, option| {
        let gap = match option.gap {
            _ if result.complete => String::new(),
            _ if option.optimal => "optimal".to_owned(),
            gap => gap.map_or(String::new(), percent),
        };
        [option.cost.to_string()]
            .into_iter()
            .chain(figures(&option.figures))
            .chain([gap, spelt(option)])
            .collect()
    });
}

pub fn ranking(page: &mut Page, question: Question<'_>, result: &Shortlist) {
    let outlook = &result.outlook;
    page.say(|wording| view::cases::statements(outlook, wording));
    if outlook.planned_cases == 0 {
        return out_of_reach(page, question, "a plan", outlook);
    }
    let by_robustness = outlook.before.meets_deadline == Some(true);
    page.item("Qualify", &view::ranking(question, result, Digits::Exact));
    if result.options.is_empty() {
        return obstacle(page, question, outlook);
    }
    page.show_all_rows();
    let header = [
        "Add",
        "Cost",
        if by_robustness {
            "Units gained"
        } else {
            "Time saved"
        },
        "Makespan",
        "Robustness",
        "Potential",
    ];
    page.table("option", &header, &result.options, |_, option| {
        let gain = if by_robustness {
            &option.robustness_gain
        } else {
            &option.makespan_gain
        };
        let gain = gain
            .as_ref()
            .map_or(String::new(), |gain| format!("{gain:#}"));
        [spelt(option), option.cost.to_string(), gain]
            .into_iter()
            .chain(figures(&option.figures))
            .collect()
    });
}
