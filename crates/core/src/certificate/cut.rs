//! Lower bounds. Give each machine a weight y ≥ 0, and price a unit of product i at u_i, the least
//! of y_j × time over its machines. Every plan that ends by τ then satisfies Σ demand_i × u_i ≤ τ ×
//! Σ y_j. On uniform machines, with a set's speeds as weights, this is the paper's E_k.

use dashu_int::UBig;

use super::Rejection;
use super::prices::Prices;
use crate::instance::{Centre, Instance, Uniform};
use crate::{MachineId, Num, ProductId, Rational};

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

    /// The cut of one product's machines, weighted so that the product costs the same on each.
    pub fn of_product(instance: &Instance, product: ProductId) -> Self {
        if let Some(uniform) = instance.uniform() {
            return Self::of_machines(uniform, instance.machines(product).iter().copied());
        }
        let rate = |pair| {
            (
                instance.machine_of(pair),
                instance.time(product, pair).recip(),
            )
        };
        Self(instance.pairs(product).map(rate).collect())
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

    /// The price u of a unit of `product`, or `None` if it has no machine.
    pub fn price(&self, instance: &Instance, product: ProductId) -> Option<Rational> {
        let on = |pair| {
            self.weight(instance.machine_of(pair))
                .map_or(Rational::ZERO, |y| y * instance.time(product, pair))
        };
        instance.pairs(product).map(on).min()
    }

    /// The price of a unit of a good, or `None` if some product on its route has no machine.
    pub fn price_of_good(&self, instance: &Instance, good: ProductId) -> Option<Rational> {
        let add = |sum: Rational, (product, passes): (ProductId, &Rational)| {
            Some(sum + passes * self.price(instance, product)?)
        };
        instance.route(good).try_fold(Rational::ZERO, add)
    }

    /// The price of every good. A product with no machine costs nothing here.
    pub fn prices_of_goods(&self, instance: &Instance) -> Result<Vec<Rational>, Rejection> {
        let mut prices = Prices::new(instance);
        prices.set(self)?;
        let denominator = prices.denominator();
        let price = |good| {
            prices
                .of_good(good)
                .map_or(Rational::ZERO, |cost| cost / &denominator)
        };
        Ok((0..instance.good_count())
            .map(ProductId::new)
            .map(price)
            .collect())
    }
}

/// A cut worked out on an instance.
#[derive(Clone, Debug)]
pub struct Inequality {
    pub cut: Cut,
    /// The products that have no machine outside the cut.
    pub products: Vec<ProductId>,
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
        let confined = |&product: &ProductId| {
            instance
                .machines(product)
                .iter()
                .all(|machine| inside[machine.index()])
        };
        let products: Vec<_> = instance.products().filter(confined).collect();

        let (need, capacity);
        if instance.uniform().is_some_and(|uniform| {
            cut.0
                .iter()
                .all(|(id, weight)| weight == uniform.speed(*id))
        }) {
            need = Num::sum(
                products
                    .iter()
                    .map(|product| &instance.work()[product.index()]),
                instance.exact_bits(),
            );
            capacity = Num::sum(cut.0.iter().map(|entry| &entry.1), instance.exact_bits());
        } else {
            (need, capacity) = weighted_sums(instance, &cut, &products)?;
        }
        Ok(Self {
            cut,
            products,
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

    /// The units of a good that use up the slack, or `None` if the inequality does not bound it.
    pub fn room(&self, instance: &Instance, good: ProductId, deadline: &Rational) -> Option<Num> {
        match self.cut.price_of_good(instance, good) {
            None => Some(Num::ZERO),
            Some(price) if price.is_zero() => None,
            Some(price) => Some(&self.slack(deadline) / &price.into()),
        }
    }
}

/// The need and the capacity. Weights can be long fractions, so each is multiplied once: by the time
/// of all the products that are cheapest on its machine.
fn weighted_sums(
    instance: &Instance,
    cut: &Cut,
    products: &[ProductId],
) -> Result<(Num, Num), Rejection> {
    let mut prices = Prices::new(instance);
    prices.set(cut)?;
    let mut times = vec![Vec::new(); cut.0.len()];
    for &product in products {
        if let Some(pair) = prices.cheapest(product) {
            let time = instance.time(product, pair) * instance.demand(product);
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
