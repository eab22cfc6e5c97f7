//! Benders' feasibility cuts: what the certificate of a failed set says about every other set.
//!
//! A certificate's machine weights y price product i at u_i, the least y_j × time over its
//! machines, and the demand fits only if Σ N_i·u_i + R·u_k ≤ τ·Σ y, where R units of the weakest
//! product k are to fit as well. Adding (i, j) lowers u_i by its *gain*, (u_i − y_j × time)⁺. So if
//! the left side exceeds the right by e, the gains of the chosen pairs, times their demands, must
//! add up to e. Dividing by e and capping each term at 1 gives a [`Cover`]. The excess is computed
//! in fractions and the gains are rounded up, so no good set is ever cut off.

use qualcap_core::certificate::{Cut, Inequality};
use qualcap_core::{Num, ProductId, Rational};

use super::cover::{Cover, ROUNDING, SMALLEST_SHARE, Term};
use super::evaluation::Evaluation;
use super::problem::{Placement, SelectionProblem};
use super::quality::{Objective, Quality, Requirement};

struct Gain {
    candidate: usize,
    /// Per unit of the product.
    price: f64,
    /// Whether the failed set held this pair, so that its gain was in the certificate already.
    held: bool,
}

/// The product whose extra units a robustness's certificate is about.
#[derive(Clone)]
struct Weakest {
    /// Its operations in order, with its passes through each.
    route: Vec<(ProductId, f64)>,
    price: Rational,
}

impl Weakest {
    fn passes_through(&self, product: ProductId) -> Option<f64> {
        let at = self
            .route
            .binary_search_by_key(&product, |&(id, _)| id)
            .ok()?;
        Some(self.route[at].1)
    }
}

/// A certificate, with each candidate's effect on it. It serves any requirement.
pub(super) struct BendersCut {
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

impl BendersCut {
    /// The cuts that hold `selection` down; none if it strands a product. The first prices products
    /// as they are under it, so its cover always cuts the set off. A second prices them as they
    /// were before, which says more about other sets.
    pub fn of_set(
        problem: &SelectionProblem,
        selection: &[usize],
        evaluation: &Evaluation,
    ) -> Vec<Self> {
        let Some(inequality) = evaluation.binding() else {
            return Vec::new();
        };
        let mut weakest = None;
        if let Some(limit) = &evaluation.limit {
            let Some(price) = inequality
                .cut
                .price_of_good(&evaluation.case.instance, limit.product)
            else {
                return Vec::new();
            };
            let route = evaluation.case.instance.route(limit.product);
            weakest = Some(Weakest {
                route: route
                    .map(|(product, passes)| (product, passes.to_f64()))
                    .collect(),
                price,
            });
        }
        Self::of_inequality(problem, selection, inequality, weakest)
    }

    fn of_inequality(
        problem: &SelectionProblem,
        selection: &[usize],
        inequality: &Inequality,
        weakest: Option<Weakest>,
    ) -> Vec<Self> {
        let prices = Prices::new(problem, &inequality.cut);
        let marks = problem.marks(selection);
        let placement = |candidate: usize| &problem.candidates[candidate].placement;
        let empty = || Self {
            need: inequality.need.clone(),
            capacity: inequality.capacity.clone(),
            weakest: weakest.clone(),
            gains: Vec::new(),
        };
        let mut now = empty();
        let mut before = empty();
        for product in &problem.products {
            let gains_from = |from| {
                let (prices, marks) = (&prices, &marks);
                product.candidates.clone().filter_map(move |candidate| {
                    let price = prices.gain(from, placement(candidate))?;
                    Some(Gain {
                        candidate,
                        price,
                        held: marks[candidate],
                    })
                })
            };
            let chosen = product
                .candidates
                .clone()
                .filter(|&candidate| marks[candidate])
                .map(placement);
            let original = prices.cheapest(&product.placements);
            let Some(current) = prices.cheapest(original.into_iter().chain(chosen.clone())) else {
                continue;
            };
            // Gains of one product do not add up, so an earlier price is exact only if one chosen
            // pair undercuts it.
            let undercuts = |original| {
                chosen
                    .clone()
                    .filter(|chosen| prices.gain(original, chosen).is_some())
                    .count()
            };
            let earlier = original
                .filter(|original| undercuts(original) == 1)
                .unwrap_or(current);
            now.gains.extend(gains_from(current));
            before.gains.extend(gains_from(earlier));
        }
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
        let deadline = requirement.deadline(objective)?;

        // 1. The excess of need over capacity, with the extra units that a robustness asks for.
        let extra = match &requirement.quality {
            Quality::Robustness(units) => self.weakest.as_ref().map(|weakest| (weakest, units)),
            _ => None,
        };
        let extra_need = extra.map_or(Rational::ZERO, |(weakest, units)| &weakest.price * units);
        let excess = &(&self.need + &extra_need.into()) - &(&self.capacity * &deadline.into());

        // 2. What each candidate would take off it.
        let extra = extra.map(|(weakest, units)| (weakest, units.to_f64()));
        let savings = self.gains.iter().filter_map(|gain| {
            let product = problem.candidates[gain.candidate].product;
            let demand = problem.workshop.operation(product).demand().to_f64();
            match extra.and_then(|(weakest, units)| Some(weakest.passes_through(product)? * units))
            {
                Some(units) => Some((gain, gain.price * (demand + units))),
                None => (demand > 0.0).then_some((gain, gain.price * demand)),
            }
        });

        // 3. How much they must take off together. That includes what the held pairs took off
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
            // A full machine set keeps the robustness at 0 only if the weakest product is known to
            // be confined to it.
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

#[derive(Clone, Copy)]
struct Weight<'a> {
    exact: &'a Rational,
    rough: f64,
}

/// Weight × time, in floats, with fractions to settle what is close.
struct Prices<'a> {
    /// For each machine.
    weights: Vec<Weight<'a>>,
}

impl<'a> Prices<'a> {
    /// A difference between floats of this relative size is right to within [`ROUNDING`].
    const FAR_APART: f64 = 1e-4;

    fn new(problem: &SelectionProblem, cut: &'a Cut) -> Self {
        let mut weights = vec![
            Weight {
                exact: &Rational::ZERO,
                rough: 0.0
            };
            problem.workshop.machines().len()
        ];
        for (machine, weight) in &cut.0 {
            weights[machine.index()] = Weight {
                exact: weight,
                rough: weight.to_f64(),
            };
        }
        Self { weights }
    }

    /// By how much `to` is cheaper than `from`, if it is, rounded up.
    fn gain(&self, from: &Placement, to: &Placement) -> Option<f64> {
        let from_weight = self.weights[from.machine.index()];
        let to_weight = self.weights[to.machine.index()];
        if from_weight.exact.is_zero() {
            return None;
        }
        let price = from_weight.rough * from.rough_time;
        let rough_gain = price - to_weight.rough * to.rough_time;
        if rough_gain.abs() > Self::FAR_APART * price {
            return (rough_gain > 0.0).then_some(rough_gain * (1.0 + ROUNDING));
        }
        let gain = from_weight.exact * &from.time - to_weight.exact * &to.time;
        gain.is_positive().then(|| gain.to_f64() * (1.0 + ROUNDING))
    }

    fn cheapest<'p>(
        &self,
        placements: impl IntoIterator<Item = &'p Placement>,
    ) -> Option<&'p Placement> {
        placements.into_iter().reduce(|best, other| {
            if self.gain(best, other).is_some() {
                other
            } else {
                best
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use qualcap_core::MachineId;

    use super::super::problem::tests::one_busy_machine;
    use super::*;

    /// The shares of each cover that the first machine's cut gives, to six places. A has a demand
    /// of 6, and B of 4.
    fn covers(selection: &[usize], requirement: &Requirement) -> Vec<Vec<f64>> {
        let problem = one_busy_machine([6, 4]);
        let cut = Cut(vec![(MachineId::new(0), Rational::ONE)]);
        let inequality = Inequality::new(&problem.instance(selection), cut).unwrap();
        let cuts = BendersCut::of_inequality(&problem, selection, &inequality, None);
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
