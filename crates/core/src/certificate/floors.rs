//! The robustness of unrelated machines, without every product's headroom.
//!
//! A product's *floor* is extra demand that is proved to fit: what the idle time of the ledger's
//! plan could make of it, or the spare time of one of its machines. Only products whose floor is
//! below the least headroom so far need a headroom of their own. Plans can be blended, so a good
//! fits as long as its products' shares of their floors add up to no more than 1.

use super::spread::{self, ROUNDING};
use super::{Checked, Ledger, Limit, Margin, Met, Rejection, SpareHistory};
use crate::{ProductId, Rational};

pub struct Floors<'a> {
    met: Met<'a>,
    /// For each machine.
    idle_times: Vec<f64>,
    /// For each machine, at least, from this deadline or from others.
    rough_spare_times: Vec<f64>,
    /// For each machine, at least, once it is proved at this deadline.
    spare_times: Vec<Option<Rational>>,
    history: &'a mut SpareHistory,
    /// For each good; empty where there are no routes.
    spread_floors: Vec<f64>,
    /// For each good.
    has_headroom: Vec<bool>,
    weakest: Option<Weakest>,
}

/// The first of the products whose headroom has the least upper bound.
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
            has_headroom: vec![false; met.instance().good_count()],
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

    /// A good's floor, to within a rounding for each of its products.
    #[inline]
    pub fn rough(&self, good: ProductId) -> f64 {
        let instance = self.met.instance();
        if !instance.has_routes() {
            return self.rough_of_product(good);
        }
        let share =
            |(product, passes): (_, &Rational)| passes.to_f64() / self.rough_of_product(product);
        let blended = instance.route(good).map(share).sum::<f64>().recip();
        blended.max(self.spread_floors[good.index()])
    }

    fn rough_of_product(&self, product: ProductId) -> f64 {
        let instance = self.met.instance();
        let (mut in_idle_time, mut in_spare_time) = (0.0, 0.0_f64);
        for pair in instance.pairs(product) {
            let machine = instance.machine_of(pair).index();
            let time = instance.rough_time_of(product, pair);
            in_idle_time += self.idle_times[machine] / time;
            in_spare_time = in_spare_time.max(self.rough_spare_times[machine] / time);
        }
        in_spare_time.max(in_idle_time)
    }

    /// Whether a good still needs its own headroom.
    pub fn could_be_weakest(&self, good: ProductId) -> bool {
        let Some(weakest) = &self.weakest else {
            return true;
        };
        let rough = self.rough(good);
        let is_clearly_above = rough.is_normal() && rough * (1.0 - ROUNDING) > weakest.rough;
        if self.has_headroom[good.index()] || is_clearly_above {
            return false;
        }
        weakest.comes_after(&self.in_spare_time(good).unwrap_or_default(), good)
    }

    /// A good's floor by the spare times that have been proved at this deadline, if it is above 0.
    fn in_spare_time(&self, good: ProductId) -> Option<Rational> {
        let instance = self.met.instance();
        let mut shares = Rational::ZERO;
        for (product, passes) in instance.route(good) {
            let on = |pair| {
                let spare = self.spare_times[instance.machine_of(pair).index()].as_ref()?;
                Some(spare / instance.time(product, pair))
            };
            let floor = instance.pairs(product).filter_map(on).max();
            shares += &(passes / floor.filter(Rational::is_positive)?);
        }
        Some(shares.recip())
    }

    /// The robustness, once no other product could be the weakest. `None` if there is no product.
    pub fn into_limit(self) -> Result<Option<Limit>, Rejection> {
        let mut products = self.met.instance().goods();
        if let Some(product) = products.find(|&product| self.could_be_weakest(product)) {
            return Err(Rejection::Unproved(product));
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
