//! Headroom and spare time on unrelated machines, from both sides.
//!
//! The ledger holds one checked plan at the deadline. A margin's witness revises that plan on some
//! machines so that the extra fits, and gives a cut under which no more does. Checking it costs as
//! much as those machines hold, whatever the size of the workshop.

use std::collections::BTreeMap;

use dashu_int::UBig;

use super::directed::down;
use super::prices::Prices;
use super::{Cut, Met, Proved, Rejection};
use crate::instance::WholeTimes;
use crate::number::Total;
use crate::{MachineId, OperationId, ProductId, Rational};

/// What is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Margin {
    Headroom(ProductId),
    SpareTime(MachineId),
}

/// All the work of some machines. Units and times are on the scale of the [`WholeTimes`].
#[derive(Clone, Debug, Default)]
pub struct Revision {
    pub machines: Vec<MachineId>,
    /// Each operation, with the pair that makes what its transfers leave.
    pub homes: Vec<(OperationId, usize)>,
    pub transfers: Vec<Transfer>,
}

/// Units that are made on another pair than their operation's home.
#[derive(Clone, Debug)]
pub struct Transfer {
    pub operation: OperationId,
    pub pair: usize,
    pub units: Rational,
}

/// A solver's case for a margin.
#[derive(Clone, Debug)]
pub struct Witness {
    /// The extra units, or the time lost, on the scale of the [`WholeTimes`].
    pub amount: Rational,
    pub plan: Revision,
    pub cut: Cut,
}

/// A margin that has passed the check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    pub margin: Margin,
    pub proved: Proved,
    pub cut: Cut,
}

pub struct Ledger<'a> {
    met: Met<'a>,
    times: WholeTimes<'a>,
    scale: Rational,
    /// The deadline, scaled.
    capacity: Rational,
    /// For each machine, the operations that the plan may have on it.
    residents: Vec<Vec<OperationId>>,
    /// For each machine, the scaled time that the plan leaves.
    idle: Vec<Rational>,
    /// The most by which rounding has made the plan late on any machine, scaled.
    lateness: Rational,
}

impl<'a> Ledger<'a> {
    /// `plan` is for every machine, and makes the whole demand.
    pub fn new(met: Met<'a>, times: WholeTimes<'a>, plan: &Revision) -> Result<Self, Rejection> {
        let instance = met.instance();
        let mut ledger = Self {
            met,
            scale: times.scale(),
            capacity: times.scale() * met.deadline(),
            times,
            residents: vec![Vec::new(); instance.machine_count()],
            idle: vec![Rational::ZERO; instance.machine_count()],
            lateness: Rational::ZERO,
        };
        let mut checker = ledger.checker();
        let loads = checker.loads(plan, None)?;
        let is_left_out = |&id: &OperationId| {
            !instance.demand(id).is_zero() && checker.homes[id.index()].is_none()
        };
        if let Some(operation) = instance.operations().find(is_left_out) {
            return Err(Rejection::Short(operation));
        }

        ledger.lateness = ledger.lateness_of(&loads);
        for (machine, load) in plan.machines.iter().zip(&loads) {
            ledger.idle[machine.index()] = (&ledger.capacity - load).max(Rational::ZERO);
        }
        let transfers = plan
            .transfers
            .iter()
            .map(|part| (part.operation, part.pair));
        for (operation, pair) in plan.homes.iter().copied().chain(transfers) {
            ledger.residents[instance.machine_of(pair).index()].push(operation);
        }
        Ok(ledger)
    }

    pub fn times(&self) -> &WholeTimes<'a> {
        &self.times
    }

    /// Whether the plan meets the deadline with no allowance for rounding.
    pub fn is_on_time(&self) -> bool {
        self.lateness.is_zero()
    }

    pub fn checker(&self) -> Checker<'_> {
        let instance = self.met.instance();
        Checker {
            ledger: self,
            prices: Prices::new(instance),
            positions: vec![None; instance.machine_count()],
            homes: vec![None; instance.operation_count()],
        }
    }

    /// For each machine, time that is idle in one plan at the deadline, rounded down.
    pub(super) fn idle_times(&self) -> Vec<f64> {
        let share = self.share_that_fits(&self.lateness) / &self.scale;
        self.idle
            .iter()
            .map(|idle| down((idle * &share).to_f64()))
            .collect()
    }

    fn lateness_of(&self, loads: &[Rational]) -> Rational {
        match loads.iter().max() {
            Some(highest) if *highest > self.capacity => highest - &self.capacity,
            _ => Rational::ZERO,
        }
    }

    /// A plan that is late is blended with the optimal one, which is early. This is the most of it
    /// that the blend can hold.
    fn share_that_fits(&self, lateness: &Rational) -> Rational {
        if lateness.is_zero() {
            return Rational::ONE;
        }
        let earliness = self.met.time_left() * &self.scale;
        &earliness / (&earliness + lateness)
    }
}

/// Checks one witness after another, on one thread.
pub struct Checker<'a> {
    ledger: &'a Ledger<'a>,
    prices: Prices<'a>,
    /// For each machine, its position in the revision in hand.
    positions: Vec<Option<usize>>,
    /// For each operation, its home in that revision.
    homes: Vec<Option<usize>>,
}

impl Checker<'_> {
    pub fn check(&mut self, margin: Margin, witness: Witness) -> Result<Checked, Rejection> {
        let least = self.fits(margin, &witness);
        self.forget(&witness.plan);
        let least = least?;

        self.prices.set(&witness.cut)?;
        let price = self.price_of(margin).ok_or(Rejection::MalformedCut)? * &self.ledger.scale;
        let weights = witness.cut.0.iter();
        let total_weight: UBig = weights.map(|(id, _)| self.prices.whole_weight(*id)).sum();
        let offered = Rational::from_whole(total_weight) * &self.ledger.capacity;
        let most = (&offered - self.need(&witness)) / &price;
        Ok(Checked {
            margin,
            proved: Proved::between(least, most, || offered / price)?,
            cut: witness.cut,
        })
    }

    /// How much of the margin the witness's plan shows to fit.
    fn fits(&mut self, margin: Margin, witness: &Witness) -> Result<Rational, Rejection> {
        let ledger = self.ledger;
        let Witness { amount, plan, .. } = witness;
        if amount.is_negative() {
            return Err(Rejection::MalformedPlan);
        }
        let loads = match margin {
            Margin::Headroom(product) => self.loads(plan, Some((product, amount)))?,
            Margin::SpareTime(machine) => {
                let mut loads = self.loads(plan, None)?;
                loads[self.position(machine)?] += amount;
                loads
            }
        };
        // What the ledger's plan has on these machines must be made in the revision.
        for machine in &plan.machines {
            let mut residents = ledger.residents[machine.index()].iter();
            if let Some(&operation) = residents.find(|id| self.homes[id.index()].is_none()) {
                return Err(Rejection::Short(operation));
            }
        }
        let lateness = ledger.lateness_of(&loads).max(ledger.lateness.clone());
        Ok(amount / &ledger.scale * ledger.share_that_fits(&lateness))
    }

    /// The scaled load of each of the revision's machines, at most, with `extra` units of a
    /// product.
    fn loads(
        &mut self,
        plan: &Revision,
        extra: Option<(ProductId, &Rational)>,
    ) -> Result<Vec<Rational>, Rejection> {
        let Ledger { times, scale, .. } = self.ledger;
        let instance = times.instance();
        for (position, machine) in plan.machines.iter().enumerate() {
            match self.positions.get_mut(machine.index()) {
                Some(slot @ None) => *slot = Some(position),
                _ => return Err(Rejection::MalformedPlan),
            }
        }

        // 1. Put each operation wholly on its home.
        let mut whole = vec![Total::default(); plan.machines.len()];
        for &(operation, pair) in &plan.homes {
            times.add(
                &mut whole[self.position_of_pair(operation, pair)?],
                operation,
                pair,
            );
            if self.homes[operation.index()].replace(pair).is_some() {
                return Err(Rejection::MalformedPlan);
            }
        }
        let rounding = times.rounding(plan.homes.len());
        let at_most = |total: &Total| Rational::from_whole(total.value() + rounding);
        let mut loads: Vec<_> = whole.iter().map(at_most).collect();

        // 2. Make the transfers.
        let mut taken = BTreeMap::<OperationId, Rational>::new();
        for Transfer {
            operation,
            pair,
            units,
        } in &plan.transfers
        {
            if units.is_negative() {
                return Err(Rejection::MalformedPlan);
            }
            let position = self.position_of_pair(*operation, *pair)?;
            loads[position] += &(units * instance.time(*operation, *pair));
            *taken.entry(*operation).or_default() += units;
        }
        if let Some((product, units)) = extra {
            for (operation, passes) in instance.route(product) {
                *taken.entry(operation).or_default() -= &(units * passes);
            }
        }

        // 3. Take them off the homes, which can lose no more than the demand.
        for (operation, units) in taken {
            let home = self.homes.get(operation.index()).copied().flatten();
            let home = home.ok_or(Rejection::Short(operation))?;
            let units = units.min(instance.demand(operation) * scale);
            loads[self.position_of_pair(operation, home)?] -=
                &(units * instance.time(operation, home));
        }
        Ok(loads)
    }

    fn position(&self, machine: MachineId) -> Result<usize, Rejection> {
        let position = self.positions.get(machine.index()).copied().flatten();
        position.ok_or(Rejection::MalformedPlan)
    }

    #[inline]
    fn position_of_pair(&self, operation: OperationId, pair: usize) -> Result<usize, Rejection> {
        let instance = self.ledger.met.instance();
        if operation.index() >= instance.operation_count()
            || !instance.pairs(operation).contains(&pair)
        {
            return Err(Rejection::MalformedPlan);
        }
        self.position(instance.machine_of(pair))
    }

    fn forget(&mut self, plan: &Revision) {
        for machine in &plan.machines {
            if let Some(position) = self.positions.get_mut(machine.index()) {
                *position = None;
            }
        }
        for (operation, _) in &plan.homes {
            if let Some(home) = self.homes.get_mut(operation.index()) {
                *home = None;
            }
        }
    }

    /// What one unit of the margin costs under the cut, if anything.
    fn price_of(&self, margin: Margin) -> Option<Rational> {
        let weight = |machine| Rational::from_whole(self.prices.whole_weight(machine).clone());
        match margin {
            Margin::SpareTime(machine) => Some(weight(machine)).filter(Rational::is_positive),
            Margin::Headroom(product) => self.prices.of_product(product),
        }
    }

    /// What the revision's operations cost under the cut, at least. Other operations can only add
    /// to it.
    fn need(&self, Witness { plan, cut, .. }: &Witness) -> Rational {
        let times = &self.ledger.times;
        let mut totals = vec![Total::default(); cut.0.len()];
        for &(operation, _) in &plan.homes {
            if let Some(pair) = self.prices.cheapest(operation) {
                let position = self.prices.position(times.instance().machine_of(pair));
                times.add(&mut totals[position], operation, pair);
            }
        }
        let weights = cut.0.iter().map(|(id, _)| self.prices.whole_weight(*id));
        Rational::from_whole(
            weights
                .zip(totals)
                .map(|(weight, total)| weight * total.value())
                .sum(),
        )
    }
}
