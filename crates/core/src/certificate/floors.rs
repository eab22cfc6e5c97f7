//! The robustness of unrelated machines, without every operation's headroom.
//!
//! An operation's *floor* is extra demand that is proved to fit: what the idle time of the ledger's
//! plan could make of it, or the spare time of one of its machines. Only operations whose floor is
//! below the least headroom so far need a headroom of their own. Plans can be blended, so a product
//! fits as long as its operations' shares of their floors add up to no more than 1.

use super::spread::{self, ROUNDING};
use super::{Checked, Ledger, Limit, Margin, Met, Rejection, SpareHistory};
use crate::{OperationId, ProductId, Rational};

pub struct Floors<'a> {
    met: Met<'a>,
    /// For each machine.
    idle_times: Vec<f64>,
    /// For each machine, at least, from this deadline or from others.
    rough_spare_times: Vec<f64>,
    /// For each machine, at least, once it is proved at this deadline.
    spare_times: Vec<Option<Rational>>,
    history: &'a mut SpareHistory,
    /// For each product; empty where there are no routes.
    spread_floors: Vec<f64>,
    /// For each product.
    has_headroom: Vec<bool>,
    weakest: Option<Weakest>,
}

/// The first of the operations whose headroom has the least upper bound.
struct Weakest {
    product: ProductId,
    headroom: Checked,
    rough: f64,
    /// The least lower bound of any headroom. Enclosures may overlap, so it may be another's.
    fits: Rational,
}

impl Weakest {
    fn comes_after(&self, units: &Rational, product: ProductId) -> bool {
        (units, product) < (self.headroom.proved.value().high(), self.product)
    }
}

impl<'a> Floors<'a> {
    pub fn new(met: Met<'a>, ledger: &Ledger<'_>, history: &'a mut SpareHistory) -> Self {
        Self {
            met,
            idle_times: ledger.rough_idle_times(),
            rough_spare_times: history.at(met.deadline(), met.instance().machine_count()),
            history,
            spare_times: vec![None; met.instance().machine_count()],
            spread_floors: match met.instance().has_routes() {
                true => spread::floors(met),
                false => Vec::new(),
            },
            has_headroom: vec![false; met.instance().product_count()],
            weakest: None,
        }
    }

    pub fn add(&mut self, checked: Checked) {
        let value = checked.proved.value().clone();
        match checked.margin {
            Margin::SpareTime(machine) => {
                self.history.add(machine, self.met.deadline(), &value);
                self.rough_spare_times[machine.index()] = value.low().to_f64();
                self.spare_times[machine.index()] = Some(value.low().clone());
            }
            Margin::Headroom(product) => {
                self.has_headroom[product.index()] = true;
                let known = self.weakest.take();
                let fits = known.as_ref().map_or(value.low(), |known| &known.fits);
                let fits = fits.min(value.low()).clone();
                self.weakest = Some(match known {
                    Some(known) if !known.comes_after(value.high(), product) => {
                        Weakest { fits, ..known }
                    }
                    _ => Weakest {
                        product,
                        headroom: checked,
                        rough: value.high().to_f64(),
                        fits,
                    },
                });
            }
        }
    }

    /// A product's floor, to within a rounding for each of its operations.
    #[inline]
    pub fn rough(&self, product: ProductId) -> f64 {
        let instance = self.met.instance();
        if !instance.has_routes() {
            return self.rough_of_operation(product.own_operation());
        }
        let share = |(operation, passes): (_, &Rational)| {
            passes.to_f64() / self.rough_of_operation(operation)
        };
        let blended = instance.route(product).map(share).sum::<f64>().recip();
        blended.max(self.spread_floors[product.index()])
    }

    fn rough_of_operation(&self, operation: OperationId) -> f64 {
        let instance = self.met.instance();
        let (mut in_idle_time, mut in_spare_time) = (0.0, 0.0_f64);
        for pair in instance.pairs(operation) {
            let machine = instance.machine_of(pair).index();
            let time = instance.rough_time_of(operation, pair);
            in_idle_time += self.idle_times[machine] / time;
            in_spare_time = in_spare_time.max(self.rough_spare_times[machine] / time);
        }
        in_spare_time.max(in_idle_time)
    }

    /// Whether a product still needs its own headroom.
    pub fn could_be_weakest(&self, product: ProductId) -> bool {
        let Some(weakest) = &self.weakest else {
            return true;
        };
        let rough = self.rough(product);
        let is_clearly_above = rough.is_normal() && rough * (1.0 - ROUNDING) > weakest.rough;
        if self.has_headroom[product.index()] || is_clearly_above {
            return false;
        }
        weakest.comes_after(&self.in_spare_time(product).unwrap_or_default(), product)
    }

    /// A product's floor by the spare times that have been proved at this deadline, if it is above
    /// 0.
    fn in_spare_time(&self, product: ProductId) -> Option<Rational> {
        let instance = self.met.instance();
        let mut shares = Rational::ZERO;
        for (operation, passes) in instance.route(product) {
            let on = |pair| {
                let spare = self.spare_times[instance.machine_of(pair).index()].as_ref()?;
                Some(spare / instance.time(operation, pair))
            };
            let floor = instance.pairs(operation).filter_map(on).max();
            shares += &(passes / floor.filter(Rational::is_positive)?);
        }
        Some(shares.recip())
    }

    /// The robustness, once no other operation could be the weakest. `None` if there is no
    /// operation.
    pub fn into_limit(self) -> Result<Option<Limit>, Rejection> {
        let mut operations = self.met.instance().products();
        if let Some(operation) = operations.find(|&operation| self.could_be_weakest(operation)) {
            return Err(Rejection::Unproved(operation));
        }
        let limit = |weakest: Weakest| {
            Limit::check(
                self.met,
                weakest.fits,
                weakest.product,
                weakest.headroom.cut,
            )
        };
        self.weakest.map(limit).transpose()
    }
}
