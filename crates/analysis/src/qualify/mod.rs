//! Which qualifications to add. `docs/qualify.md` describes the method.

mod answer;
mod benders;
mod cheapest;
mod costs;
mod cover;
mod evaluation;
mod greedy;
mod neighbourhood;
mod plan;
mod problem;
mod program;
mod quality;
mod rank;
mod restrict;
mod results;
mod search;
mod tradeoff;

use qualcap_core::{Control, Num, Rational, Workshop};
pub use results::{Bounded, Choice, Goal, Outlook, Recommendation, Restrictions, Shortlist};

use self::answer::{Claim, Ending, Writer, figures_before};
use self::cheapest::Effort;
use self::evaluation::Evaluation;
use self::problem::SelectionProblem;
use self::quality::{Objective, Quality, QualityBounds, Requirement};
use self::search::{Search, VerifiedSet, until_stopped};
use crate::robustness::required_deadline;
use crate::{Session, SolveError};

/// A wrong `milp` setting is an error even where the answer turns out to need no solver. A search
/// uses all the time it has, so a little is kept for verifying its answer.
fn search_control(session: &Session<'_>) -> Result<Control, SolveError> {
    session.backends.check_milp()?;
    Ok(session.control.share(0.985))
}

pub fn qualify(
    workshop: &Workshop,
    goal: &Goal,
    restrictions: &Restrictions,
    session: &Session<'_>,
) -> Result<Recommendation, SolveError> {
    let control = search_control(session)?;
    let session = &session.under(&control);
    let problem = SelectionProblem::new(workshop, restrictions, session)?;
    let by = |time: &Rational| {
        (
            Objective::Makespan(Some(time.clone())),
            Quality::makespan(time),
        )
    };
    let (objective, quality) = match goal {
        Goal::Robustness(amount) | Goal::Budget(amount) if amount.is_negative() => {
            return Err(SolveError::invalid(
                "a target or budget cannot be negative; give 0 or more",
            ));
        }
        Goal::Budget(budget) => return spend(workshop, &problem, budget, session),
        Goal::Robustness(units) => (
            Objective::Robustness(required_deadline(workshop)?.clone()),
            Quality::Robustness(units.clone()),
        ),
        Goal::MeetDeadline => by(required_deadline(workshop)?),
        Goal::Balanced => (Objective::Makespan(None), balance(&problem, session)?),
    };
    // With every pair and still no plan, there is no balance to be had either.
    let requirement = Requirement::reach(quality).max(Requirement::ANY_PLAN);
    let mut search = Search::new(&problem, objective, session)?;
    let before = figures_before(workshop, &search, session)?;
    if requirement.is_undecided_by(&search.with_all.quality) {
        return Err(SolveError::unanswered(
            "the target and the most that can be reached agree to 12 digits, and their fractions \
             are too long to compare; lower the target slightly",
        ));
    }
    let reachable = requirement.is_met_by(&search.with_all.quality);
    let stopped = if reachable {
        until_stopped(search.minimise_cost(&requirement, None, Effort::Full, session))?
    } else {
        None
    };
    let mut writer = Writer::new(workshop, before, &mut search, session)?;
    let choice = match writer.search.cheapest(&requirement).cloned() {
        Some(best) => {
            let claim = Claim::on_cost(writer.search, &best, &requirement);
            writer.lean_choice(&best, &requirement, claim)?
        }
        None => writer.choice(&writer.search.with_none, Claim::UNPROVED)?,
    };
    let ending = Ending {
        reachable,
        proved: choice.optimal || !reachable,
        stopped,
    };
    Ok(Recommendation {
        outlook: writer.outlook(ending)?,
        choice,
    })
}

/// The makespan that counts as balanced.
fn balance(problem: &SelectionProblem, session: &Session<'_>) -> Result<Quality, SolveError> {
    let totals = problem
        .instance(&[])
        .totals()
        .filter(|(_, speed)| speed.low().is_positive());
    let quality = match totals.map(|(work, speed)| &work / &speed) {
        Some(ideal) => QualityBounds::of_makespan(&ideal),
        None => {
            session.warn(
                "these machines have no ideal makespan, so balanced is taken as the least \
                 makespan that qualifications can give",
            );
            let widest = problem.instance(&problem.everything());
            Evaluation::new(widest, &Objective::Makespan(None), None, session)?.quality
        }
    };
    Ok(quality.matched().quality)
}

fn spend(
    workshop: &Workshop,
    problem: &SelectionProblem,
    budget: &Rational,
    session: &Session<'_>,
) -> Result<Recommendation, SolveError> {
    let left = budget - problem.kept_cost();
    if left.is_negative() {
        return Err(SolveError::invalid(format!(
            "the kept pairs cost {}, which is over the budget of {}; raise it, or keep fewer",
            Num::from(problem.kept_cost()),
            Num::from(budget)
        )));
    }
    let mut search = Search::for_best(problem, session)?;
    let before = figures_before(workshop, &search, session)?;
    let stopped = until_stopped(search.spend(&left, session))?;
    let requirement = search.best(&left).quality.matched();
    let best = search
        .cheapest(&requirement)
        .expect("the best set matches itself")
        .clone();
    let claim = Claim::within(&search, &best, &left);
    let mut writer = Writer::new(workshop, before, &mut search, session)?;
    let choice = writer.lean_choice(&best, &requirement, claim)?;
    let ending = Ending {
        reachable: choice.figures.makespan.is_some(),
        proved: choice.optimal,
        stopped,
    };
    Ok(Recommendation {
        outlook: writer.outlook(ending)?,
        choice,
    })
}

pub fn frontier(
    workshop: &Workshop,
    restrictions: &Restrictions,
    session: &Session<'_>,
) -> Result<Shortlist, SolveError> {
    let control = search_control(session)?;
    let session = &session.under(&control);
    let problem = SelectionProblem::new(workshop, restrictions, session)?;
    let mut search = Search::for_best(&problem, session)?;
    let before = figures_before(workshop, &search, session)?;
    let mut next = workshop
        .deadline()
        .map_or(Requirement::ANY_PLAN, |_| Requirement::DEADLINE);
    let reachable = next.is_met_by(&search.with_all.quality);
    let stopped = if reachable {
        until_stopped(search.trace(&next, session))?
    } else {
        None
    };
    let mut points: Vec<(VerifiedSet, Claim)> = Vec::new();
    let mut complete = true;
    while let Some(point) = search.cheapest(&next) {
        complete &= point.cost <= search.lower_bound(&next);
        next = point.quality.beyond();
        let mut claim = Claim::on_cost(&search, point, &point.quality.matched());
        claim.optimal &= search.rules_out(&next, &point.cost);
        points.push((point.clone(), claim));
    }
    let mut writer = Writer::new(workshop, before, &mut search, session)?;
    let options = points
        .into_iter()
        .map(|(point, claim)| writer.lean_choice(&point, &point.quality.matched(), claim));
    let options = options.collect::<Result<_, _>>()?;
    Ok(Shortlist {
        options,
        complete,
        needs_group: false,
        outlook: writer.outlook(Ending {
            reachable,
            proved: complete,
            stopped,
        })?,
    })
}

pub fn rank(
    workshop: &Workshop,
    count: usize,
    restrictions: &Restrictions,
    session: &Session<'_>,
) -> Result<Shortlist, SolveError> {
    let control = search_control(session)?;
    let session = &session.under(&control);
    let problem = SelectionProblem::new(workshop, restrictions, session)?;
    let mut search = Search::for_best(&problem, session)?;
    let better = search.with_none.quality.beyond();
    let mut sets = Vec::new();
    let mut stopped = until_stopped(search.rank(count.max(1), &mut sets, session))?;
    let mut complete = stopped.is_none();
    if sets.is_empty() && better.is_met_by(&search.with_all.quality) {
        if let Some(why) = stopped {
            return Err(why.into());
        }
        let group = search.smallest_group(&better, session)?;
        complete = group.proved;
        stopped = group.stopped;
        sets.push(group.set);
    }
    let needs_group = sets.iter().any(|set| set.selection.len() > 1);
    let reachable = Requirement::ANY_PLAN.is_met_by(&search.with_all.quality);
    // Gains are those of the ranked pairs alone.
    let before = search.with_none.figures.clone();
    let writer = Writer::new(&problem.workshop, before, &mut search, session)?;
    let options = sets
        .iter()
        .map(|set| {
            writer.choice(
                set,
                Claim {
                    optimal: complete,
                    bound: None,
                },
            )
        })
        .collect::<Result<_, _>>()?;
    Ok(Shortlist {
        options,
        complete,
        needs_group,
        outlook: writer.outlook(Ending {
            reachable,
            proved: complete,
            stopped,
        })?,
    })
}
