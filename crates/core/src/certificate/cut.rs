//! Lower bounds. Give each machine a weight y ≥ 0, and price a unit of operation i at u_i, the
//! least of y_j × time over its machines. Every plan that ends by τ then satisfies Σ demand_i × u_i
//! ≤ τ × Σ y_j. On uniform machines, with a set's speeds as weights, this is the paper's E_k.

use dashu_int::UBig;

use super::Rejection;
use super::prices::Prices;
use crate::instance::{Centre, Instance, Uniform};
use crate::{MachineId, Num, OperationId, ProductId, Rational};

/// Weights above 0 on some machines, in machine order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cut(pub Vec<(MachineId, Rational)>);

impl Cut {
    /// The cut of a set of uniform machines.
    pub fn of_machines(uniform: &Uniform, machines: impl IntoIterator<Item = MachineId>) -> Self {
        let mut weights: Vec<_> = machines
            .into_iter()
            .map(|id| (id, uniform.speed(id).clone()))
            .collect();
        weights.sort_unstable_by_key(|entry| entry.0);
        Self(weights)
    }

    /// The cut of one operation's machines, weighted so that the operation costs the same on each.
    pub fn of_operation(instance: &Instance, operation: OperationId) -> Self {
        if let Some(uniform) = instance.uniform() {
            return Self::of_machines(uniform, instance.machines(operation).iter().copied());
        }
        let rate = |pair| {
            (
                instance.machine_of(pair),
                instance.time(operation, pair).recip(),
            )
        };
        Self(instance.pairs(operation).map(rate).collect())
    }

    /// A centre's cut, as one of the whole instance.
    #[must_use]
    pub fn out_of(&self, centre: &Centre) -> Self {
        let in_whole =
            |(id, weight): &(MachineId, Rational)| (centre.machines()[id.index()], weight.clone());
        Self(self.0.iter().map(in_whole).collect())
    }

    pub(super) fn validate(&self, instance: &Instance) -> Result<(), Rejection> {
        let is_sound = |(id, weight): &(MachineId, Rational)| {
            id.index() < instance.machine_count() && weight.is_positive()
        };
        if self.0.iter().all(is_sound) && self.0.is_sorted_by(|a, b| a.0 < b.0) {
            Ok(())
        } else {
            Err(Rejection::MalformedCut)
        }
    }

    pub fn weight(&self, machine: MachineId) -> Option<&Rational> {
        self.0
            .binary_search_by_key(&machine, |entry| entry.0)
            .ok()
            .map(|at| &self.0[at].1)
    }

    /// The price u of a unit of `operation`, or `None` if it has no machine.
    pub fn price(&self, instance: &Instance, operation: OperationId) -> Option<Rational> {
        let on = |pair| {
            self.weight(instance.machine_of(pair))
                .map_or(Rational::ZERO, |y| y * instance.time(operation, pair))
        };
        instance.pairs(operation).map(on).min()
    }

    /// The price of a unit of a product, or `None` if some operation on its route has no machine.
    pub fn price_of_product(&self, instance: &Instance, product: ProductId) -> Option<Rational> {
        let add = |sum: Rational, (operation, passes): (OperationId, &Rational)| {
            Some(sum + passes * self.price(instance, operation)?)
        };
        instance.route(product).try_fold(Rational::ZERO, add)
    }

    /// The price of every product. An operation with no machine costs nothing here.
    pub fn prices_of_products(&self, instance: &Instance) -> Result<Vec<Rational>, Rejection> {
        let mut prices = Prices::new(instance);
        prices.set(self)?;
        let denominator = prices.denominator();
        let price = |product| {
            prices
                .of_product(product)
                .map_or(Rational::ZERO, |cost| cost / &denominator)
        };
        Ok((0..instance.product_count())
            .map(ProductId::new)
            .map(price)
            .collect())
    }
}

/// A cut worked out on an instance.
#[derive(Clone, Debug)]
pub struct Inequality {
    pub cut: Cut,
    /// The operations that have no machine outside the cut.
    pub operations: Vec<OperationId>,
    /// Σ demand × price.
    pub need: Num,
    /// Σ weights.
    pub capacity: Num,
}

impl Inequality {
    pub fn new(instance: &Instance, cut: Cut) -> Result<Self, Rejection> {
        cut.validate(instance)?;
        let mut inside = vec![false; instance.machine_count()];
        cut.0
            .iter()
            .for_each(|(machine, _)| inside[machine.index()] = true);
        let confined = |&operation: &OperationId| {
            instance
                .machines(operation)
                .iter()
                .all(|machine| inside[machine.index()])
        };
        let operations: Vec<_> = instance.operations().filter(confined).collect();

        let (need, capacity);
        if instance.uniform().is_some_and(|uniform| {
            cut.0
                .iter()
                .all(|(id, weight)| weight == uniform.speed(*id))
        }) {
            need = Num::sum(
                operations
                    .iter()
                    .map(|operation| &instance.work()[operation.index()]),
                instance.exact_bits(),
            );
            capacity = Num::sum(cut.0.iter().map(|entry| &entry.1), instance.exact_bits());
        } else {
            (need, capacity) = weighted_sums(instance, &cut, &operations)?;
        }
        Ok(Self {
            cut,
            operations,
            need,
            capacity,
        })
    }

    pub fn machines(&self) -> impl ExactSizeIterator<Item = MachineId> + '_ {
        self.cut.0.iter().map(|entry| entry.0)
    }

    /// The least deadline that satisfies the inequality, if it has any machine.
    pub fn level(&self) -> Option<Num> {
        (!self.cut.0.is_empty()).then(|| &self.need / &self.capacity)
    }

    /// Capacity left at `deadline`; negative if the inequality is broken.
    pub fn slack(&self, deadline: &Rational) -> Num {
        &(&self.capacity * &deadline.into()) - &self.need
    }

    /// The units of a product that use up the slack, or `None` if the inequality does not bound it.
    pub fn room(
        &self,
        instance: &Instance,
        product: ProductId,
        deadline: &Rational,
    ) -> Option<Num> {
        match self.cut.price_of_product(instance, product) {
            None => Some(Num::ZERO),
            Some(price) if price.is_zero() => None,
            Some(price) => Some(&self.slack(deadline) / &price.into()),
        }
    }
}

/// The need and the capacity. Weights can be long fractions, so each is multiplied once: by the
/// time of all the operations that are cheapest on its machine.
fn weighted_sums(
    instance: &Instance,
    cut: &Cut,
    operations: &[OperationId],
) -> Result<(Num, Num), Rejection> {
    let mut prices = Prices::new(instance);
    prices.set(cut)?;
    let mut times = vec![Vec::new(); cut.0.len()];
    for &operation in operations {
        if let Some(pair) = prices.cheapest(operation) {
            let time = instance.time(operation, pair) * instance.demand(operation);
            times[prices.position(instance.machine_of(pair))].push(time);
        }
    }

    // A solver that chose exact arithmetic has paid for these lengths already, so the limit is
    // generous.
    let longest = cut.0.iter().map(|(_, weight)| weight.bits()).max();
    let bits = instance.exact_bits() + 4 * longest.unwrap_or(0);
    let weights = cut.0.iter().map(|(id, _)| prices.whole_weight(*id));
    let weighted = |(weight, times): (&UBig, &Vec<Rational>)| {
        &Num::sum(times.iter(), bits) * &Rational::from_whole(weight.clone()).into()
    };
    let terms: Vec<_> = weights.clone().zip(&times).map(weighted).collect();
    let total = |end: fn(&Num) -> &Rational| Num::sum(terms.iter().map(end), 4 * bits);
    let need = if terms.iter().all(|term| term.exact().is_some()) {
        total(Num::low)
    } else {
        Num::between(
            total(Num::low).low().clone(),
            total(Num::high).high().clone(),
        )
    };
    let capacity = Rational::from_whole(weights.sum()) / prices.denominator();
    Ok((&need / &prices.denominator().into(), capacity.into()))
}
