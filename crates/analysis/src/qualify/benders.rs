//! Benders' feasibility cuts: what the certificate of a failed set says about every other set.
//!
//! A certificate's machine weights y price operation i at u_i, the least y_j × time over its
//! machines, and the demand fits only if Σ N_i·u_i + R·u_k ≤ τ·Σ y, where R units of the weakest
//! operation k are to fit as well. Adding (i, j) lowers u_i by its *gain*, (u_i − y_j × time)⁺. So
//! if the left side exceeds the right by e, the gains of the chosen pairs, times their demands,
//! must add up to e. Dividing by e and capping each term at 1 gives a [`Cover`]. The excess is
//! computed in fractions and the gains are rounded up, so no good set is ever cut off.
//!
//! A tool that is bought adds τ × its share of its group's weight to the right side, so it has a
//! gain too. A group with no running tool has no weight. It is given the least at which it
//! undercuts no price.

use qualcap_core::certificate::{Cut, Inequality};
use qualcap_core::{MachineId, Num, OperationId, Rational};

use super::candidate::{Operation, Placement};
use super::case::Case;
use super::cover::{Cover, ROUNDING, SMALLEST_SHARE, Term};
use super::evaluation::Outcome;
use super::prices::Prices;
use super::problem::SelectionProblem;
use super::quality::{Objective, Quality, Requirement};

#[derive(Clone, Copy)]
struct Gain {
    candidate: usize,
    /// Per unit of the operation; for a tool, per unit of time.
    price: f64,
    /// Whether the failed set held this candidate, so that its gain was in the certificate already.
    held: bool,
}

/// The operation whose extra units a robustness's certificate is about.
#[derive(Clone)]
struct Weakest {
    /// Its operations in order, with its passes through each.
    route: Vec<(OperationId, f64)>,
    price: Rational,
}

impl Weakest {
    fn passes_through(&self, operation: OperationId) -> Option<f64> {
        let at = self
            .route
            .binary_search_by_key(&operation, |&(id, _)| id)
            .ok()?;
        Some(self.route[at].1)
    }
}

/// A certificate, with each candidate's effect on it. It serves any requirement.
pub(super) struct BendersCut {
    case: Case,
    need: Num,
    capacity: Num,
    weakest: Option<Weakest>,
    gains: Vec<Gain>,
}

/// What is known of the set that a cut came from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    /// It fails the requirement, which settles the case where enclosures leave the excess's sign
    /// open.
    Failed,
    Unknown,
}

/// Works out the gains of one certificate, as they are under the set and as they were before it.
struct Gains<'a> {
    problem: &'a SelectionProblem<'a>,
    case: &'a Case,
    prices: Prices,
    marks: Vec<bool>,
    bought: Vec<u32>,
    /// For each machine that is not running, the weight of its running time.
    idle_weights: Vec<f64>,
    now: Vec<Gain>,
    before: Vec<Gain>,
}

impl<'a> Gains<'a> {
    fn new(
        problem: &'a SelectionProblem<'a>,
        selection: &[usize],
        case: &'a Case,
        cut: &Cut,
    ) -> Self {
        let bought = problem.bought(selection);
        let mut gains = Self {
            problem,
            case,
            prices: Prices::new(cut, case, &bought),
            marks: problem.marks(selection),
            idle_weights: vec![0.0; bought.len()],
            bought,
            now: Vec::new(),
            before: Vec::new(),
        };
        for operation in &problem.operations {
            gains.add_pairs(operation);
        }
        for machine in problem.plant.machine_ids() {
            gains.add_tools(machine);
        }
        gains
    }

    fn is_running(&self, machine: MachineId) -> bool {
        self.case.is_running(machine, self.bought[machine.index()])
    }

    fn add_pairs(&mut self, operation: &'a Operation) {
        let case = self.case;
        let prices = &self.prices;

        // 1. The operation's cheapest running machine, before the set and with it.
        let is_running = |placement: &Placement| self.is_running(placement.machine);
        let own = operation.placements.iter().filter(|own| case.is_ready(own));
        let all_pairs = self.problem.pairs_of(operation, case);
        let pairs = all_pairs.clone().filter(|(_, pair)| is_running(pair));
        let chosen = pairs.clone().filter(|&(at, _)| self.marks[at]);
        let chosen = chosen.map(|(_, placement)| placement);
        let original = prices.cheapest(own.clone().filter(|own| is_running(own)));
        let Some(current) = prices.cheapest(original.into_iter().chain(chosen.clone())) else {
            return;
        };

        // 2. Gains of one operation do not add up, so an earlier price is exact only if one chosen
        // pair undercuts it.
        let undercuts = |from| {
            chosen
                .clone()
                .filter(|to| prices.gain(from, to).is_some())
                .count()
        };
        let earlier = original
            .filter(|original| undercuts(original) == 1)
            .unwrap_or(current);
        let gains_from = |from: &Placement| -> Vec<_> {
            let gain = |(candidate, to)| {
                let price = prices.gain(from, to)?;
                Some(Gain {
                    candidate,
                    price,
                    held: self.marks[candidate],
                })
            };
            pairs.clone().filter_map(gain).collect()
        };
        let (now, before) = (gains_from(current), gains_from(earlier));
        self.now.extend(now);
        self.before.extend(before);

        // 3. A machine that is not running must undercut no price.
        let price = self.prices.rough(earlier);
        for placement in own.chain(all_pairs.map(|(_, placement)| placement)) {
            if price > 0.0 && !self.is_running(placement.machine) {
                let weight = &mut self.idle_weights[placement.machine.index()];
                *weight = weight.max(price / placement.rough_time);
            }
        }
    }

    fn add_tools(&mut self, machine: MachineId) {
        let weight = match self.is_running(machine) {
            true => self.prices.rough_weight(machine),
            false => self.idle_weights[machine.index()],
        };
        let tools = self.problem.running_tools(machine, self.case);
        for candidate in tools.filter(|_| weight > 0.0) {
            let of_one_tool = self.case.tool_capacity(machine).to_f64();
            let gain = Gain {
                candidate,
                price: weight * of_one_tool * (1.0 + ROUNDING),
                held: self.marks[candidate],
            };
            self.before.push(gain);
            self.now.extend((!gain.held).then_some(gain));
        }
    }
}

impl BendersCut {
    /// The cuts that hold `selection` down in a case; none if it leaves an operation with no
    /// machine. The first prices operations as they are under it, so its cover always cuts the set
    /// off. A second prices them as they were before, which says more about other sets.
    pub fn of_set(problem: &SelectionProblem, selection: &[usize], outcome: &Outcome) -> Vec<Self> {
        let (Some(inequality), instance) = (outcome.binding(), &outcome.result.instance) else {
            return Vec::new();
        };
        let mut weakest = None;
        if let Some(limit) = &outcome.limit {
            let Some(price) = inequality.cut.price_of_product(instance, limit.product) else {
                return Vec::new();
            };
            let route = instance.route(limit.product);
            weakest = Some(Weakest {
                route: route
                    .map(|(operation, passes)| (operation, passes.to_f64()))
                    .collect(),
                price,
            });
        }
        Self::of_inequality(problem, selection, &outcome.case, inequality, weakest)
    }

    /// Likewise for the other work centres that end after `deadline`.
    pub fn of_other_centres(
        problem: &SelectionProblem,
        selection: &[usize],
        outcome: &Outcome,
        deadline: &Rational,
    ) -> Vec<Self> {
        let case = &outcome.case;
        let instance = &outcome.result.instance;
        let optima = outcome.result.solved.iter().map(|solved| &solved.optimum);
        let cuts =
            optima.flat_map(|optimum| optimum.lesser_cuts(instance, &(deadline * &case.stretch)));
        cuts.filter_map(|cut| Inequality::new(instance, cut).ok())
            .flat_map(|inequality| Self::of_inequality(problem, selection, case, &inequality, None))
            .collect()
    }

    fn of_inequality(
        problem: &SelectionProblem,
        selection: &[usize],
        case: &Case,
        inequality: &Inequality,
        weakest: Option<Weakest>,
    ) -> Vec<Self> {
        let Gains { now, before, .. } = Gains::new(problem, selection, case, &inequality.cut);
        let [now, before] = [now, before].map(|gains| Self {
            case: case.clone(),
            need: inequality.need.clone(),
            capacity: inequality.capacity.clone(),
            weakest: weakest.clone(),
            gains,
        });
        debug_assert!(
            !now.has_held_gain(),
            "no chosen pair undercuts the cheapest"
        );
        if before.has_held_gain() {
            vec![now, before]
        } else {
            vec![now]
        }
    }

    pub fn size(&self) -> usize {
        self.gains.len()
    }

    fn has_held_gain(&self) -> bool {
        self.gains.iter().any(|gain| gain.held)
    }

    /// The cover that `requirement` makes of it, unless no set could break that.
    pub fn cover(
        &self,
        problem: &SelectionProblem,
        objective: &Objective,
        requirement: &Requirement,
        source: Source,
    ) -> Option<Cover> {
        let deadline = &(requirement.deadline(objective)? * &self.case.stretch);

        // 1. The excess of need over capacity, with the extra units that a robustness asks for.
        let extra = match &requirement.quality {
            Quality::Robustness(units) => self.weakest.as_ref().map(|weakest| (weakest, units)),
            _ => None,
        };
        let extra_need = extra.map_or(Rational::ZERO, |(weakest, units)| &weakest.price * units);
        let excess = &(&self.need + &extra_need.into()) - &(&self.capacity * &deadline.into());

        // 2. What each candidate would take off it.
        let extra = extra.map(|(weakest, units)| (weakest, units.to_f64()));
        let rough_deadline = deadline.to_f64();
        let savings = self.gains.iter().filter_map(|gain| {
            let Some(operation) = problem.candidates[gain.candidate].operation() else {
                return Some((gain, gain.price * rough_deadline));
            };
            let demand = self.case.demand(operation);
            match extra
                .and_then(|(weakest, units)| Some(weakest.passes_through(operation)? * units))
            {
                Some(units) => Some((gain, gain.price * (demand + units))),
                None => (demand > 0.0).then_some((gain, gain.price * demand)),
            }
        });

        // 3. How much they must take off together. That includes what the held ones took off
        // already.
        let mut needed = excess.low().to_f64();
        let binds = if self.has_held_gain() {
            let held: f64 = savings
                .clone()
                .filter(|(gain, _)| gain.held)
                .map(|(_, saving)| saving)
                .sum();
            needed += held - 4.0 * ROUNDING * (held + needed.abs());
            needed > 0.0
        } else {
            // A full machine set keeps the robustness at 0 only if the weakest operation is known
            // to be confined to it.
            let must_pass = requirement.strict
                && (extra.is_some() || matches!(requirement.quality, Quality::Makespan(_)));
            source == Source::Failed
                || excess.low().is_positive()
                || must_pass && excess.low().is_zero()
        };
        let term = |(gain, saving): (&Gain, f64)| Term {
            candidate: gain.candidate,
            share: if saving < needed {
                (saving / needed).max(SMALLEST_SHARE)
            } else {
                1.0
            },
        };
        binds.then(|| savings.map(term).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::super::problem::tests::one_busy_machine;
    use super::*;

    /// The shares of each cover that the first machine's cut gives, to six places. A has a demand
    /// of 6, and B of 4.
    fn covers(selection: &[usize], requirement: &Requirement) -> Vec<Vec<f64>> {
        covers_with_tools(0, selection, requirement)
    }

    /// The same, where so many tools can be bought for that machine.
    fn covers_with_tools(
        tools: u32,
        selection: &[usize],
        requirement: &Requirement,
    ) -> Vec<Vec<f64>> {
        let mut problem = one_busy_machine();
        problem.offer_tools(&[tools, 0, 0]);
        let case = &problem.cases[0];
        let cut = Cut(vec![(MachineId::new(0), Rational::ONE)]);
        let inequality = Inequality::new(&problem.instance(selection, case), cut).unwrap();
        let cuts = BendersCut::of_inequality(&problem, selection, case, &inequality, None);
        let covers = cuts.iter().filter_map(|cut| {
            cut.cover(
                &problem,
                &Objective::Makespan(None),
                requirement,
                Source::Unknown,
            )
        });
        covers
            .map(|cover| {
                cover
                    .terms
                    .iter()
                    .map(|term| (term.share * 1e6).round() / 1e6)
                    .collect()
            })
            .collect()
    }

    fn by(deadline: u32) -> Requirement {
        Requirement::reach(Quality::makespan(&deadline.into()))
    }

    #[test]
    fn a_share_is_the_part_of_the_excess_that_a_pair_moves_away() {
        assert_eq!(covers(&[], &by(5)), [[1.0, 1.0, 0.8, 0.8]]);
    }

    #[test]
    fn a_tools_share_is_the_part_of_the_excess_that_it_has_time_for() {
        assert_eq!(
            covers_with_tools(2, &[], &by(2)),
            [[0.75, 0.75, 0.5, 0.5, 0.25, 0.25]]
        );
    }

    #[test]
    fn a_deadline_that_is_just_met_gives_no_cover() {
        assert!(covers(&[], &by(10)).is_empty());
    }

    #[test]
    fn to_pass_a_deadline_that_is_just_met_any_gain_will_do() {
        assert_eq!(
            covers(
                &[],
                &Requirement {
                    strict: true,
                    ..by(10)
                }
            ),
            [[1.0; 4]]
        );
    }

    #[test]
    fn a_set_with_a_pair_also_gives_the_cover_from_before_it() {
        assert_eq!(
            covers(&[2], &by(5)),
            [vec![1.0, 1.0], vec![1.0, 1.0, 0.8, 0.8]]
        );
    }
}
