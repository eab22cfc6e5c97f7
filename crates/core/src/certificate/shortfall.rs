//! The least relief with which a deadline is met, from both sides.

use std::collections::BTreeMap;

use super::prices::Prices;
use super::{Cut, Inequality, Optimum, Plan, Proved, Rejection};
use crate::instance::{Instance, Relief, Relieved};
use crate::tolerance::{ACCURATE_BITS, error_at};
use crate::{Num, ProductId, Rational};

/// The least total relief, and one way to take it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LeastRelief {
    pub total: Proved,
    /// The numbers of some products with their units, or of some machines with their time, in
    /// order.
    pub parts: Vec<(usize, Num)>,
}

impl LeastRelief {
    /// Where the total is enclosed, the parts are right only to the accuracy of their witness.
    pub(super) fn new(total: Proved, mut parts: Vec<(usize, Num)>) -> Self {
        parts.retain(|(_, part)| part.high().is_positive());
        if total.value().exact().is_none() {
            let factor = Num::between(Rational::ONE, Rational::ONE + error_at(ACCURATE_BITS));
            for (_, part) in &mut parts {
                *part = &*part * &factor;
            }
        }
        Self { total, parts }
    }

    /// The units of products to drop from `instance`. `reduced` is the instance with less demand,
    /// and `optimum` is its own: what it lacks is enough. Under the cut, each unit is worth its
    /// price, but no more than 1; what the machines cannot pay for of that is needed.
    pub fn of_products(
        instance: &Instance,
        deadline: &Rational,
        reduced: &Instance,
        optimum: &Optimum,
        cut: &Cut,
    ) -> Result<Self, Rejection> {
        let bits = 4 * instance.exact_bits();
        let both = instance.orders().iter().zip(reduced.orders());
        let dropped: Vec<_> = both.map(|(ordered, kept)| ordered - kept).collect();
        let mut amounts = dropped.iter().chain(reduced.orders());
        if amounts.any(Rational::is_negative) {
            return Err(Rejection::MalformedPlan);
        }
        // Demand that rounding has made late is scaled down.
        let everything = Num::sum(instance.orders().iter(), bits).high().clone();
        let mut enough = Num::sum(dropped.iter(), bits).high().clone();
        let end = optimum.makespan().high();
        if end > deadline {
            enough += &((end - deadline) / end * &everything);
        }

        let mut prices = Prices::new(instance);
        prices.set(cut)?;
        let one = prices.denominator();
        let worth = |product: ProductId| {
            Some(prices.of_product(product)?.min(one.clone()) * &instance.orders()[product.index()])
        };
        let worths: Vec<_> = instance.products().filter_map(worth).collect();
        let weight = cut.0.iter().map(|(id, _)| prices.whole_weight(*id)).sum();
        let offered = Rational::from_whole(weight) * deadline;
        let needed = (Num::sum(worths.iter(), bits).low() - offered) / &one;

        let total = Proved::between(needed.max(Rational::ZERO), enough, || everything)?;
        Ok(Self::new(
            total,
            dropped.into_iter().map(Num::from).enumerate().collect(),
        ))
    }

    /// The plan's load on the outlet is relief that is enough. What the cut finds missing on the
    /// other machines, over the outlet's weight, is relief that is needed.
    pub fn of_outlet(
        relieved: &Relieved,
        deadline: &Rational,
        plan: &Plan,
        cut: Cut,
    ) -> Result<Self, Rejection> {
        let (instance, outlet) = (relieved.instance(), relieved.outlet());
        plan.check(instance)?;
        let loads = plan.loads(instance);
        let own = &loads[..outlet.index()];
        let relief = loads[outlet.index()].high();

        // A plan that rounding has made late is blended with the one that relieves everything.
        let highest = own.iter().map(Num::high).fold(deadline, Ord::max);
        let enough = if highest == deadline {
            relief.clone()
        } else {
            relief + (highest - deadline) / highest * relieved.of_everything()
        };

        let weight = cut.weight(outlet).cloned().ok_or(Rejection::MalformedCut)?;
        let Inequality { need, capacity, .. } = Inequality::new(instance, cut)?;
        let offered = (capacity.high() - &weight) * deadline;
        let needed = ((need.low() - offered) / &weight).max(Rational::ZERO);
        let total = Proved::between(needed, enough, || relieved.of_everything())?;
        Ok(Self::new(total, parts_on_outlet(relieved, plan)?))
    }
}

/// Overtime is worked on the machine where its operation is quickest.
fn parts_on_outlet(relieved: &Relieved, plan: &Plan) -> Result<Vec<(usize, Num)>, Rejection> {
    let (instance, outlet) = (relieved.instance(), relieved.outlet());
    let Plan::Quantities(quantities) = plan else {
        return Err(Rejection::MalformedPlan);
    };
    let mut parts = BTreeMap::<usize, Rational>::new();
    let given_up = quantities.iter().filter(|(_, to, _)| *to == outlet);
    for (operation, _, units) in given_up {
        let (owner, amount) = match relieved.relief {
            Relief::Demand => (operation.index(), units.clone()),
            Relief::Overtime => {
                let time = |&pair: &usize| instance.time(*operation, pair);
                let quickest = instance.pairs(*operation).min_by_key(time);
                let quickest = quickest.ok_or(Rejection::MalformedPlan)?;
                (
                    instance.machine_of(quickest).index(),
                    units * time(&quickest),
                )
            }
        };
        *parts.entry(owner).or_default() += &amount;
    }
    Ok(parts
        .into_iter()
        .map(|(owner, amount)| (owner, amount.into()))
        .collect())
}

#[cfg(test)]
mod tests {
    use super::super::fixtures::{Solved, machine};
    use super::*;
    use crate::OperationId;

    /// The case for dropping all but `kept` of the six units, at a deadline of 2. Three fit. The
    /// weights are in halves.
    fn dropped(kept: u32, weights: [u32; 2]) -> Result<String, Rejection> {
        let Solved {
            instance, optimum, ..
        } = Solved::new();
        let reduced = instance.with_demand(vec![kept.into(), Rational::ZERO]);
        let makes = |at, thirds: u32| {
            (
                OperationId::new(0),
                machine(at),
                Rational::from(kept * thirds) / Rational::from(3),
            )
        };
        let plan = Plan::Quantities(vec![makes(0, 2), makes(1, 1)]);
        let optimum = Optimum::check(&reduced, plan, optimum.critical().cut.clone())?;
        let weights = weights.map(|halves| Rational::from(halves) / Rational::from(2));
        let cut = Cut((0..).map(machine).zip(weights).collect());
        let least = LeastRelief::of_products(&instance, &2.into(), &reduced, &optimum, &cut)?;
        Ok(least.total.value().to_string())
    }

    #[test]
    fn witnesses_that_meet_give_the_demand_to_drop() {
        assert_eq!(dropped(3, [2, 1]).unwrap(), "3");
    }

    #[test]
    fn dropping_more_than_the_cut_asks_for_is_rejected() {
        assert_eq!(dropped(2, [2, 1]), Err(Rejection::Gap(3.0, 4.0)));
    }

    #[test]
    fn keeping_more_than_fits_is_rejected() {
        assert!(matches!(dropped(4, [2, 1]), Err(Rejection::Gap(..))));
    }

    #[test]
    fn keeping_more_than_was_ordered_is_rejected() {
        assert_eq!(dropped(7, [2, 1]), Err(Rejection::MalformedPlan));
    }

    #[test]
    fn a_cut_that_is_too_weak_is_rejected() {
        assert_eq!(dropped(3, [2, 2]), Err(Rejection::Gap(2.0, 3.0)));
    }

    #[test]
    fn no_unit_is_worth_more_than_one_however_heavy_the_weights() {
        assert_eq!(dropped(0, [4, 2]), Err(Rejection::Gap(0.0, 6.0)));
    }
}
