//! The text of `qualify`.

use qualcap_core::text::{counted, percent};
use qualcap_driver::{Bounded, Choice, Goal, Num, Outlook, Recommendation, Shortlist};

use super::Page;
use super::studies::{before_and_after, figures, pairs};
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
    if !outlook.reachable
        && matches!(goal, Goal::Budget(_))
        && outlook.attainable.makespan.is_some()
    {
        return page.item(
            "Qualify",
            "No set within the budget was found that gives every product a machine. Raise the \
             budget.",
        );
    } else if !outlook.reachable {
        return out_of_reach(page, question, &aim, outlook);
    }
    page.item(
        "Qualify",
        &match (choice.add.len(), goal) {
            (0, Goal::Budget(_)) => {
                "Nothing: no set within the budget was found to help.".to_owned()
            }
            (0, _) => format!("Nothing: the workshop reaches {aim} as it is."),
            (count, _) => format!(
                "Add {} at a cost of {}.",
                counted(count, "qualification"),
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
    if choice.add.is_empty() {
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
    let workshop = question.workshop;
    // The set is the answer, and is of no use in part.
    page.show_all();
    page.table(
        "pair",
        &[view::row_title(workshop), "Machine", "Cost"],
        &choice.add,
        |_, pair| {
            let ids = workshop
                .find_operation(&pair.product)
                .and_then(|id| Ok((id, workshop.find_machine(&pair.machine)?)));
            let cost = ids.map_or(String::new(), |(id, machine)| {
                Num::from(workshop.operation(id).cost(machine)).to_string()
            });
            vec![pair.product.to_string(), pair.machine.to_string(), cost]
        },
    );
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
    obstacle(page, question, outlook);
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
    if !result.outlook.reachable {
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
    page.item(
        "Frontier",
        &format!("{}: {rest}", counted(result.options.len(), "option")),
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
    page.show_all_rows();
    page.table("option", &header, &result.options, |page, option| {
        let gap = match option.gap {
            _ if result.complete => String::new(),
            _ if option.optimal => "optimal".to_owned(),
            gap => gap.map_or(String::new(), percent),
        };
        [option.cost.to_string()]
            .into_iter()
            .chain(figures(&option.figures))
            .chain([gap, pairs(page, &option.add)])
            .collect()
    });
}

pub fn ranking(page: &mut Page, question: Question<'_>, result: &Shortlist) {
    let outlook = &result.outlook;
    if !outlook.reachable {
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
    page.table("option", &header, &result.options, |page, option| {
        let gain = if by_robustness {
            &option.robustness_gain
        } else {
            &option.makespan_gain
        };
        let gain = gain
            .as_ref()
            .map_or(String::new(), |gain| format!("{gain:#}"));
        [pairs(page, &option.add), option.cost.to_string(), gain]
            .into_iter()
            .chain(figures(&option.figures))
            .collect()
    });
}
