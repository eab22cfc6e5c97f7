//! A plan for uniform machines at a deadline, in whole units of work. Operations with the same
//! machines form a *class*, and an *arc* is a class on one of its machines. Classes are numbered as
//! they first appear, and arcs class by class, in machine order.

use std::ops::Range;

use dashu_int::UBig;

use super::{LeastRelief, Proved, Rejection};
use crate::instance::{AtDeadline, Relief};
use crate::number::Amount;
use crate::{Num, Rational};

pub struct ClassPlan<'a, T> {
    pub(super) scaled: &'a AtDeadline<'a>,
    /// For each of the scaled operations.
    pub(super) class_of: &'a [u32],
    /// Each class's first arc, and then the number of arcs.
    starts: Vec<u32>,
    /// The machine of each arc.
    pub(super) heads: Vec<u32>,
    /// For each class, the work of its operations.
    pub(super) supply: Vec<T>,
    /// For each class, the work that is on no arc.
    unplaced: Vec<T>,
    pub(super) state: State<T>,
}

#[derive(Clone)]
pub(super) struct State<T> {
    /// For each arc.
    pub on: Vec<T>,
    /// For each machine, its capacity less its load.
    pub room: Vec<T>,
}

impl<'a, T: Amount> ClassPlan<'a, T> {
    /// `on` is the work on each arc. `T` holds the sum of all work and capacity.
    pub fn new(
        scaled: &'a AtDeadline<'a>,
        class_of: &'a [u32],
        on: Vec<T>,
    ) -> Result<Self, Rejection> {
        let mut plan = Self {
            scaled,
            class_of,
            starts: vec![0],
            heads: Vec::with_capacity(on.len()),
            supply: Vec::new(),
            unplaced: Vec::new(),
            state: State {
                on,
                room: T::all(&scaled.capacity),
            },
        };
        plan.gather_classes()?;
        plan.load_machines()?;
        Ok(plan)
    }

    fn gather_classes(&mut self) -> Result<(), Rejection> {
        let AtDeadline {
            instance,
            operations,
            work,
            ..
        } = self.scaled;
        require(self.class_of.len() == operations.len())?;
        for ((&operation, &class), work) in operations.iter().zip(self.class_of).zip(T::all(work)) {
            let machines = instance
                .machines(operation)
                .iter()
                .map(|id| id.index() as u32);
            let class = class as usize;
            if class == self.supply.len() {
                self.heads.extend(machines);
                self.starts.push(self.heads.len() as u32);
                self.supply.push(work);
            } else {
                require(
                    class < self.supply.len() && machines.eq(self.machines(class).iter().copied()),
                )?;
                self.supply[class] += &work;
            }
        }
        require(self.heads.len() == self.state.on.len())
    }

    fn load_machines(&mut self) -> Result<(), Rejection> {
        self.unplaced = self.supply.clone();
        for class in 0..self.supply.len() {
            for arc in self.arcs(class) {
                let work = &self.state.on[arc];
                require(!work.is_negative() && *work <= self.unplaced[class])?;
                self.unplaced[class] -= work;
                self.state.room[self.heads[arc] as usize] -= work;
            }
        }
        Ok(())
    }

    pub(super) fn class_count(&self) -> usize {
        self.supply.len()
    }

    #[inline]
    pub(super) fn arcs(&self, class: usize) -> Range<usize> {
        self.starts[class] as usize..self.starts[class + 1] as usize
    }

    #[inline]
    pub(super) fn machines(&self, class: usize) -> &[u32] {
        &self.heads[self.arcs(class)]
    }

    /// That all the work is placed, and on time.
    pub(super) fn require_fit(&self) -> Result<(), Rejection> {
        require(
            !self.unplaced.iter().any(T::is_positive)
                && !self.state.room.iter().any(T::is_negative),
        )
    }

    /// Accepts this plan's relief as the least: the work `dropped` of each operation, or the
    /// machines' overloads.
    ///
    /// A machine with a `rate` prices work at one over it, and the others at 0. No plan needs less
    /// relief if the priced machines are full, each class uses only its cheapest machines, and
    /// relief is taken wherever it is cheaper than those, and nowhere where it is dearer.
    pub fn shortfall(
        &self,
        relief: Relief,
        dropped: &[T],
        rates: &[Option<&Rational>],
    ) -> Result<LeastRelief, Rejection> {
        let AtDeadline {
            uniform,
            operations,
            scale,
            ..
        } = self.scaled;
        require(dropped.len() == operations.len() && rates.len() == self.state.room.len())?;
        let price_of = |machine: usize| Price::at(rates[machine]);
        let mut terms = Vec::new();

        // 1. The classes.
        let mut class_prices = Vec::with_capacity(self.class_count());
        for class in 0..self.class_count() {
            let prices = self
                .machines(class)
                .iter()
                .map(|&machine| price_of(machine as usize));
            let least = prices.clone().min().ok_or(Rejection::MalformedPlan)?;
            let mut used = prices
                .zip(&self.state.on[self.arcs(class)])
                .filter(|(_, work)| work.is_positive());
            require_optimal(used.all(|(price, _)| price == least))?;
            class_prices.push(least);
        }

        // 2. The operations.
        let mut unplaced = self.unplaced.clone();
        for (at, work) in T::all(&self.scaled.work).iter().enumerate() {
            let class = self.class_of[at] as usize;
            let dropped = &dropped[at];
            let unit_work = uniform.unit_work(operations[at]);
            let may_drop = relief == Relief::Demand;
            require(*dropped == T::ZERO || may_drop && dropped.is_positive() && dropped <= work)?;
            if dropped.is_positive() {
                require_optimal(Price::at(Some(unit_work)) <= class_prices[class])?;
                unplaced[class] -= dropped;
                terms.push((
                    operations[at].index(),
                    scale.undo(dropped.to_big()) / unit_work,
                ));
            }
            if may_drop && dropped < work {
                require_optimal(Price::at(Some(unit_work)) >= class_prices[class])?;
            }
        }
        require(unplaced.iter().all(|work| *work == T::ZERO))?;

        // 3. The machines.
        for (machine, (room, speed)) in self.state.room.iter().zip(uniform.speeds()).enumerate() {
            let price = price_of(machine);
            let of_overtime = Price::at(Some(speed));
            require_optimal(price == Price::Free || !room.is_positive())?;
            require_optimal(relief == Relief::Demand || price <= of_overtime)?;
            if room.is_negative() {
                require(relief == Relief::Overtime)?;
                require_optimal(price == of_overtime)?;
                terms.push((machine, scale.undo(room.to_big()) / speed));
            }
        }
        require_optimal(rates.iter().flatten().all(|rate| rate.is_positive()))?;
        let total = self.with_rounding(&terms);
        let parts = terms
            .into_iter()
            .map(|(owner, amount)| (owner, amount.into()));
        Ok(LeastRelief::new(total, parts.collect()))
    }

    /// The sum of a relief's terms, widened by what rounding may have taken off the overload.
    fn with_rounding(&self, terms: &[(usize, Rational)]) -> Proved {
        let AtDeadline {
            instance,
            uniform,
            operations,
            scale,
            ..
        } = self.scaled;
        let found = Num::sum(
            terms.iter().map(|(_, amount)| amount),
            instance.exact_bits() + scale.undo(UBig::ONE).bits(),
        );
        if scale.exact {
            return Proved::checked(found);
        }
        let unit_works = operations.iter().map(|&id| uniform.unit_work(id));
        let rates = unit_works
            .chain(uniform.speeds())
            .filter(|rate| !rate.is_zero());
        let error = rates
            .min()
            .map_or(Rational::ZERO, |rate| self.scaled.error() / rate);
        Proved::checked(Num::between(found.low().clone(), found.high() + error))
    }
}

/// The price of a unit of work. The derived order is from cheap to dear.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Price<'a> {
    Free,
    OneOver(std::cmp::Reverse<&'a Rational>),
}

impl<'a> Price<'a> {
    fn at(rate: Option<&'a Rational>) -> Self {
        rate.map_or(Self::Free, |rate| Self::OneOver(std::cmp::Reverse(rate)))
    }
}

pub(super) fn require(holds: bool) -> Result<(), Rejection> {
    holds.then_some(()).ok_or(Rejection::MalformedPlan)
}

fn require_optimal(holds: bool) -> Result<(), Rejection> {
    holds.then_some(()).ok_or(Rejection::MalformedCut)
}
