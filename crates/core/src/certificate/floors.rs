//! The robustness of unrelated machines, without every product's headroom.
//!
//! A product's *floor* is extra demand that is proved to fit. A product is *ruled out* once the
//! solver has handed in its headroom, or a floor that is no lower than the least headroom so far.
//! The robustness is that least headroom, once every product is ruled out. Floors are evaluated in
//! floats that are rounded to the safe side, and ties in fractions.

use super::directed::{down, up};
use super::split::SplitChecker;
use super::{Checked, Ledger, Limit, Margin, Met, Rejection, SpareHistory, Split};
use crate::{MachineId, OperationId, ProductId, Rational};

/// A solver's case that more of a product fits.
#[derive(Clone, Copy)]
pub enum Floor<'a> {
    /// For each operation of its route, where that could go if it were alone. Plans can be blended,
    /// so the product fits as long as the shares that its operations take of those add up to 1.
    Blend(&'a [Room]),
    Split(&'a Split),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Room {
    /// The time that the ledger's plan leaves on all of the operation's machines.
    Idle,
    /// The spare time of this pair's machine.
    Spare(usize),
}

pub struct Floors<'a> {
    met: Met<'a>,
    /// For each machine, at least.
    idle_times: Vec<f64>,
    /// For each machine, at least, from this deadline or from others.
    spare_times: Vec<f64>,
    /// For each machine, at least, once it is proved at this deadline.
    exact_spare_times: Vec<Option<Rational>>,
    history: &'a mut SpareHistory,
    splits: SplitChecker<'a>,
    /// For each product.
    is_ruled_out: Vec<bool>,
    weakest: Option<Weakest>,
}

/// The first of the products whose headroom has the least upper bound.
struct Weakest {
    product: ProductId,
    headroom: Checked,
    /// That bound, rounded up.
    at_most: f64,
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
        let instance = met.instance();
        Self {
            met,
            idle_times: ledger.idle_times(),
            spare_times: history.at(met.deadline(), instance.machine_count()),
            exact_spare_times: vec![None; instance.machine_count()],
            history,
            splits: SplitChecker::new(met),
            is_ruled_out: vec![false; instance.product_count()],
            weakest: None,
        }
    }

    pub fn idle_time(&self, machine: MachineId) -> f64 {
        self.idle_times[machine.index()]
    }

    pub fn spare_time(&self, machine: MachineId) -> f64 {
        self.spare_times[machine.index()]
    }

    /// Whether a machine's spare time is known well enough to settle a tie.
    pub fn has_exact_spare_time(&self, machine: MachineId) -> bool {
        self.exact_spare_times[machine.index()].is_some()
    }

    /// The least headroom so far, rounded up.
    pub fn least_headroom(&self) -> Option<f64> {
        self.weakest.as_ref().map(|weakest| weakest.at_most)
    }

    pub fn is_ruled_out(&self, product: ProductId) -> bool {
        self.is_ruled_out[product.index()]
    }

    pub fn add(&mut self, checked: Checked) {
        let value = checked.proved.value().clone();
        match checked.margin {
            Margin::SpareTime(machine) => {
                self.history.add(machine, self.met.deadline(), &value);
                self.spare_times[machine.index()] = down(value.low().to_f64());
                self.exact_spare_times[machine.index()] = Some(value.low().clone());
            }
            Margin::Headroom(product) => {
                self.is_ruled_out[product.index()] = true;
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
                        at_most: up(value.high().to_f64()),
                        fits,
                    },
                });
            }
        }
    }

    /// Rules the product out if the floor is high enough, and says whether it is.
    pub fn offer(&mut self, product: ProductId, floor: Floor<'_>) -> Result<bool, Rejection> {
        let at_least = match floor {
            Floor::Blend(rooms) => self.blend(product, rooms)?,
            Floor::Split(split) => self.splits.floor(product, split)?,
        };
        let is_enough = self.weakest.as_ref().is_some_and(|weakest| match floor {
            _ if at_least > weakest.at_most => true,
            Floor::Blend(rooms) => !weakest.comes_after(
                &self.exact_blend(product, rooms).unwrap_or_default(),
                product,
            ),
            Floor::Split(_) => false,
        });
        self.is_ruled_out[product.index()] |= is_enough;
        Ok(is_enough)
    }

    fn blend(&self, product: ProductId, rooms: &[Room]) -> Result<f64, Rejection> {
        let mut rooms = rooms.iter();
        let mut shares = 0.0;
        for (operation, passes) in self.met.instance().route(product) {
            let room = rooms.next().ok_or(Rejection::MalformedPlan)?;
            shares = up(shares + up(up(passes.to_f64()) / self.passes_in(operation, *room)?));
        }
        Ok(down(1.0 / shares))
    }

    /// At least so many more passes of an operation fit.
    fn passes_in(&self, operation: OperationId, room: Room) -> Result<f64, Rejection> {
        let instance = self.met.instance();
        let within = |times: &[f64], pair| {
            let time = up(instance.rough_time_of(operation, pair));
            down(times[instance.machine_of(pair).index()] / time)
        };
        let pairs = instance.pairs(operation);
        match room {
            Room::Idle => {
                Ok(pairs.fold(0.0, |sum, pair| down(sum + within(&self.idle_times, pair))))
            }
            Room::Spare(pair) if pairs.contains(&pair) => Ok(within(&self.spare_times, pair)),
            Room::Spare(_) => Err(Rejection::MalformedPlan),
        }
    }

    /// The same floor in fractions, if it is above 0 and rests only on exact spare times. The rooms
    /// have passed [`Self::blend`].
    fn exact_blend(&self, product: ProductId, rooms: &[Room]) -> Option<Rational> {
        let instance = self.met.instance();
        let mut shares = Rational::ZERO;
        for ((operation, passes), &room) in instance.route(product).zip(rooms) {
            let Room::Spare(pair) = room else {
                return None;
            };
            let spare = self.exact_spare_times[instance.machine_of(pair).index()].as_ref();
            shares += &(passes * instance.time(operation, pair)
                / spare.filter(|time| time.is_positive())?);
        }
        shares.is_positive().then(|| shares.recip())
    }

    /// The robustness, if every product is ruled out. `None` if there is no product.
    pub fn into_limit(self) -> Result<Option<Limit>, Rejection> {
        let mut products = self.met.instance().products();
        if let Some(product) = products.find(|&product| !self.is_ruled_out(product)) {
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

#[cfg(test)]
mod tests {
    use super::super::fixtures::{Solved, machine};
    use super::super::{Cut, Proved, Revision};
    use super::*;
    use crate::instance::{Fractions, WholeTimes};

    fn checked(margin: Margin, value: &str) -> Checked {
        let proved = Proved::checked(value.parse::<Rational>().unwrap().into());
        Checked {
            margin,
            proved,
            cut: Cut::default(),
        }
    }

    /// Whether `rooms` rule out the second product, once the first is said to have `headroom`. The
    /// plan leaves 2 on the first machine and 8 on the second, and the first has 6 to spare.
    fn rules_out(headroom: &str, rooms: &[Room]) -> Result<bool, Rejection> {
        let solved = Solved::new();
        let times = WholeTimes::new(&solved.instance, Fractions::Carried, &solved.deadline);
        let plan = Revision {
            machines: vec![machine(0), machine(1)],
            homes: vec![(OperationId::new(0), 0)],
            transfers: Vec::new(),
        };
        let ledger = Ledger::new(solved.met(), times, &plan)?;
        let mut history = SpareHistory::default();
        let mut floors = Floors::new(solved.met(), &ledger, &mut history);
        floors.add(checked(Margin::SpareTime(machine(0)), "6"));
        floors.add(checked(Margin::Headroom(ProductId::new(0)), headroom));
        floors.offer(ProductId::new(1), Floor::Blend(rooms))
    }

    #[test]
    fn idle_time_counts_on_all_of_an_operations_machines() {
        assert_eq!(rules_out("3.999", &[Room::Idle]), Ok(true));
        assert_eq!(rules_out("4.001", &[Room::Idle]), Ok(false));
    }

    #[test]
    fn a_tie_is_settled_in_fractions() {
        assert_eq!(rules_out("6", &[Room::Spare(2)]), Ok(true));
        assert_eq!(
            rules_out("6.00000000000000000001", &[Room::Spare(2)]),
            Ok(false)
        );
    }

    #[test]
    fn a_spare_time_that_is_not_proved_holds_nothing() {
        assert_eq!(rules_out("0.001", &[Room::Spare(3)]), Ok(false));
    }

    #[test]
    fn each_operation_needs_a_room_of_its_own() {
        assert_eq!(rules_out("1", &[]), Err(Rejection::MalformedPlan));
        assert_eq!(
            rules_out("1", &[Room::Spare(0)]),
            Err(Rejection::MalformedPlan)
        );
    }
}
