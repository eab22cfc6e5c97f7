//! What a failed set teaches: inequalities over the candidates that every good set satisfies.
//!
//! A certificate's machine weights y price product i at u_i, the least y_j × time over its machines, and the demand
//! fits only if Σ N_i·u_i + R·u_k ≤ τ·Σ y, where R units of the weakest product k are to fit as well. Adding (i, j)
//! lowers u_i by its *gain*, (u_i − y_j × time)⁺. So if the left side exceeds the right by e, the gains of the chosen
//! pairs, times their demands, must add up to e. Dividing by e and capping each term at 1 gives a [`Cover`]. The
//! excess is computed in fractions and the gains are rounded up, so no good set is ever cut off.

use qualcap_core::certificate::Cut;
use qualcap_core::{Num, ProductId, Rational};

use super::costs::Costs;
use super::grade::{Grade, Measure, Outcome, Requirement};
use super::space::{Item, Route, Space};

/// Far more than the rounding of a few float operations.
const ROUNDING: f64 = 1e-10;
/// Solvers drop tiny coefficients, which would tighten a cover; raising them to this only loosens it.
pub(super) const SMALLEST: f64 = 1e-6;

/// Σ coefficient × chosen ≥ 1, over candidates.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Cover(pub Vec<(usize, f64)>);

impl Cover {
    pub fn value(&self, chosen: impl Fn(usize) -> f64) -> f64 {
        self.0.iter().map(|&(at, coefficient)| coefficient * chosen(at)).sum()
    }

    /// A bound, in the objective's units, that needs no solver: each product offers its best share at its least cost,
    /// and the last one taken may be taken in part.
    pub fn least_cost(&self, space: &Space, costs: &Costs) -> f64 {
        let offer = |terms: &[(usize, f64)]| {
            terms.iter().fold((f64::INFINITY, 0.0f64), |best, term| (best.0.min(costs.of[term.0]), best.1.max(term.1)))
        };
        let mut offers: Vec<_> = space.by_product(&self.0).map(offer).collect();
        offers.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
        let take = |(total, left): (f64, f64), (cost, share): (f64, f64)| {
            (total + cost * (left / share).min(1.0), (left - share).max(0.0))
        };
        offers.into_iter().fold((0.0, 1.0 - ROUNDING), take).0
    }

    pub fn is_met_by(&self, marks: &[bool]) -> bool {
        self.value(|at| f64::from(marks[at])) >= 1.0 - ROUNDING
    }
}

/// The covers that need no certificate: a product with no machine needs one.
pub(super) fn placements(space: &Space, requirement: &Requirement) -> Vec<Cover> {
    let any_product = *requirement > Requirement::DEADLINE;
    let cover = |item: &Item| {
        let candidates = item.candidates.clone().map(|at| (at, 1.0));
        if requirement.grade == Grade::Unlimited {
            return Some(Cover(candidates.filter(|term| space.candidates[term.0].route.time.is_zero()).collect()));
        }
        (item.routes.is_empty() && (any_product || item.demand > 0.0)).then(|| Cover(candidates.collect()))
    };
    space.items.iter().filter(|_| *requirement > Requirement::NOTHING).filter_map(cover).collect()
}

struct Gain {
    candidate: usize,
    /// Per unit of the product.
    price: f64,
    /// Whether the failed set held this pair, so that its gain was in the certificate already.
    held: bool,
}

/// A certificate, with each candidate's effect on it. It serves any requirement.
pub(super) struct Wall {
    need: Num,
    capacity: Num,
    weakest: Option<(ProductId, Rational)>,
    gains: Vec<Gain>,
}

impl Wall {
    /// The walls that hold `selection` down. The first prices products as they are under it, so its cover always cuts
    /// the set off. The second prices them as they were before, which says more about other sets.
    pub fn pair(space: &Space, selection: &[usize], outcome: &Outcome) -> Option<[Self; 2]> {
        let inequality = outcome.binding()?;
        let weakest = match &outcome.limit {
            Some(limit) => Some((limit.product, inequality.cut.price(&outcome.case.instance, limit.product)?)),
            None => None,
        };
        let (prices, marks) = (Prices::new(space, &inequality.cut), space.marks(selection));
        let (mut now, mut before) = (Vec::new(), Vec::new());
        for item in &space.items {
            let base = item.routes.iter().reduce(|a, b| prices.cheaper(a, b));
            let offers = item.candidates.clone().map(|at| (at, &space.candidates[at].route));
            let chosen = offers.clone().filter(|offer| marks[offer.0]).map(|offer| offer.1);
            let Some(best) = base.into_iter().chain(chosen.clone()).reduce(|a, b| prices.cheaper(a, b)) else {
                continue;
            };
            // Gains of one product do not add up, so an earlier price is exact only if one chosen pair undercuts it.
            let earlier = base.filter(|base| chosen.filter(|route| prices.gain(base, route).is_some()).count() == 1);
            for (gains, from) in [(&mut now, best), (&mut before, earlier.unwrap_or(best))] {
                gains.extend(offers.clone().filter_map(|(candidate, route)| {
                    Some(Gain { candidate, price: prices.gain(from, route)?, held: marks[candidate] })
                }));
            }
        }
        let (need, capacity) = (&inequality.need, &inequality.capacity);
        Some([now, before].map(|gains| Self {
            need: need.clone(),
            capacity: capacity.clone(),
            weakest: weakest.clone(),
            gains,
        }))
    }

    pub fn size(&self) -> usize {
        self.gains.len()
    }

    /// Whether it says more than the first of its pair.
    pub fn holds_any(&self) -> bool {
        self.gains.iter().any(|gain| gain.held)
    }

    /// The cover that `requirement` makes of it, unless no set could break that. `failed` says that the set it came
    /// from does not meet the requirement, which settles the case where enclosures leave the excess's sign open.
    pub fn cover(&self, space: &Space, measure: &Measure, requirement: &Requirement, failed: bool) -> Option<Cover> {
        let time = requirement.deadline(measure)?;
        let extra = match &requirement.grade {
            Grade::Robustness(units) => self.weakest.as_ref().map(|weakest| (weakest, units)),
            _ => None,
        };
        let added = extra.map_or(Rational::ZERO, |((_, price), units)| price * units);
        let excess = &(&self.need + &added.into()) - &(&self.capacity * &time.into());
        // A full machine set keeps the robustness at 0 only if the weakest product is known to be confined to it.
        let strict = requirement.strict && (extra.is_some() || matches!(requirement.grade, Grade::Makespan(_)));
        let broken = failed || excess.low().is_positive() || strict && excess.low().is_zero();

        let extra = extra.map(|((product, _), units)| (*product, units.to_f64()));
        let terms = self.gains.iter().filter_map(|gain| {
            let product = space.candidates[gain.candidate].product;
            let more = extra.filter(|extra| extra.0 == product).map(|extra| extra.1);
            let units = space.workshop.product(product).demand().to_f64();
            (units > 0.0 || more.is_some()).then(|| (gain, gain.price * (units + more.unwrap_or(0.0))))
        });
        let holds = self.holds_any();
        let held: f64 = terms.clone().filter(|term| term.0.held).map(|term| term.1).sum();
        let mut excess = excess.low().to_f64();
        if holds {
            excess += held - 4.0 * ROUNDING * (held + excess.abs());
        }
        let share = |amount: f64| if amount < excess { (amount / excess).max(SMALLEST) } else { 1.0 };
        let binds = if holds { excess > 0.0 } else { broken };
        binds.then(|| Cover(terms.map(|(gain, amount)| (gain.candidate, share(amount))).collect()))
    }
}

/// Weight × time, in floats, with fractions to settle what is close.
struct Prices<'a>(Vec<(&'a Rational, f64)>);

impl<'a> Prices<'a> {
    fn new(space: &Space, cut: &'a Cut) -> Self {
        let mut weights = vec![(&Rational::ZERO, 0.0); space.workshop.machines().len()];
        cut.0.iter().for_each(|(machine, weight)| weights[machine.index()] = (weight, weight.to_f64()));
        Self(weights)
    }

    /// By how much `to` is cheaper than `from`, if it is.
    fn gain(&self, from: &Route, to: &Route) -> Option<f64> {
        let (a, b) = (self.0[from.machine.index()], self.0[to.machine.index()]);
        if a.0.is_zero() {
            return None;
        }
        let (dear, cheap) = (a.1 * from.rough_time, b.1 * to.rough_time);
        if (dear - cheap).abs() > 1e-4 * dear {
            return (cheap < dear).then_some((dear - cheap) * (1.0 + ROUNDING));
        }
        let gain = a.0 * &from.time - b.0 * &to.time;
        gain.is_positive().then(|| gain.to_f64() * (1.0 + ROUNDING))
    }

    fn cheaper<'r>(&self, a: &'r Route, b: &'r Route) -> &'r Route {
        if self.gain(a, b).is_some() { b } else { a }
    }
}
