//! Upper bounds: plans, and the proof that one uses only usable pairs and makes the whole demand.

use dashu_int::UBig;

use super::Rejection;
use crate::instance::{Instance, Uniform};
use crate::{MachineId, Num, ProductId, Rational};

/// Who makes what.
#[derive(Clone, Debug)]
pub enum Plan {
    /// Work on uniform machines in whole multiples of a unit, which needs no fractions to check.
    Flows(Vec<FlowBlock>),
    /// Units of product, grouped by product.
    Quantities(Vec<(ProductId, MachineId, Rational)>),
}

/// Products and machines that share one unit of work and belong to no other block.
#[derive(Clone, Debug)]
pub struct FlowBlock {
    pub unit: Rational,
    /// Grouped by product.
    pub amounts: Vec<(ProductId, MachineId, UBig)>,
}

impl Plan {
    /// Checks the plan, and returns a time by which every machine is done.
    pub fn highest_load(&self, instance: &Instance) -> Result<Rational, Rejection> {
        let mut made = vec![false; instance.product_count()];
        let highest = match (self, instance.uniform()) {
            (Self::Flows(blocks), Some(uniform)) => check_flows(instance, uniform, blocks, &mut made)?,
            (Self::Flows(_), None) => return Err(Rejection::MalformedPlan),
            (Self::Quantities(quantities), _) => {
                for group in quantities.chunk_by(|a, b| a.0 == b.0) {
                    let product = usable_product(instance, group)?;
                    if group.iter().any(|entry| entry.2.is_negative()) {
                        return Err(Rejection::MalformedPlan);
                    }
                    let total = group[1..].iter().fold(group[0].2.clone(), |sum, entry| sum + &entry.2);
                    made[product.index()] = total >= *instance.demand(product);
                }
                self.loads(instance).iter().map(Num::high).max().cloned().unwrap_or_default()
            }
        };
        let short = instance.products().find(|&product| !made[product.index()] && !instance.demand(product).is_zero());
        short.map_or(Ok(highest), |product| Err(Rejection::Short(product)))
    }

    /// Each machine's busy time under a plan that has been checked.
    pub fn loads(&self, instance: &Instance) -> Vec<Num> {
        let mut loads = vec![Num::ZERO; instance.machine_count()];
        match self {
            Self::Flows(blocks) => {
                let speeds = instance.uniform().map_or(&[][..], Uniform::speeds);
                let mut totals = vec![(UBig::ZERO, &Rational::ONE); speeds.len()];
                for block in blocks {
                    for (_, machine, amount) in &block.amounts {
                        totals[machine.index()].0 += amount;
                        totals[machine.index()].1 = &block.unit;
                    }
                }
                for (index, (total, unit)) in totals.into_iter().enumerate().filter(|(_, entry)| !entry.0.is_zero()) {
                    loads[index] = (Rational::from_parts(total, UBig::ONE) * unit / &speeds[index]).into();
                }
            }
            Self::Quantities(quantities) => {
                let mut times = vec![Vec::new(); instance.machine_count()];
                for (product, machine, quantity) in quantities {
                    let time = instance.pair(*product, *machine).map(|pair| quantity * instance.time(*product, pair));
                    times[machine.index()].extend(time);
                }
                for (load, mut times) in loads.iter_mut().zip(times) {
                    // Short terms first: the common denominator then stays short for most of the sum.
                    times.sort_by_key(Rational::bits);
                    let bits = instance.exact_bits() + 4 * times.last().map_or(0, Rational::bits);
                    *load = Num::sum(times.iter(), bits);
                }
            }
        }
        loads
    }

    /// The units of each product on each machine, as floats, in input order. Instant products are included.
    pub fn quantities(&self, instance: &Instance) -> Vec<(ProductId, MachineId, f64)> {
        let instant = instance.instant().iter();
        let mut rows: Vec<_> =
            instant.map(|&(product, machine)| (product, machine, instance.demand(product).to_f64())).collect();
        match self {
            Self::Quantities(quantities) => {
                rows.extend(quantities.iter().map(|entry| (entry.0, entry.1, entry.2.to_f64())))
            }
            Self::Flows(blocks) => {
                for group in blocks.iter().flat_map(|block| block.amounts.chunk_by(|a, b| a.0 == b.0)) {
                    let (demand, total): (_, UBig) =
                        (instance.demand(group[0].0), group.iter().map(|entry| &entry.2).sum());
                    rows.extend(group.iter().map(|(product, machine, amount)| {
                        let whole = group.len() == 1 || total.is_zero();
                        let share =
                            if whole { Rational::ONE } else { Rational::from_parts(amount.clone(), total.clone()) };
                        (*product, *machine, (share * demand).to_f64())
                    }));
                }
            }
        }
        rows.retain(|row| row.2 > 0.0);
        rows.sort_unstable_by_key(|row| (row.0, row.1));
        rows
    }
}

/// The product of a group of entries, if all of them are on usable pairs.
#[inline]
fn usable_product<T>(instance: &Instance, group: &[(ProductId, MachineId, T)]) -> Result<ProductId, Rejection> {
    let product = group[0].0;
    if product.index() >= instance.product_count() {
        return Err(Rejection::MalformedPlan);
    }
    match group.iter().find(|entry| instance.pair(product, entry.1).is_none()) {
        Some(entry) => Err(Rejection::Unusable(product, entry.1)),
        None => Ok(product),
    }
}

fn check_flows(
    instance: &Instance,
    uniform: &Uniform,
    blocks: &[FlowBlock],
    made: &mut [bool],
) -> Result<Rational, Rejection> {
    let mut totals = vec![UBig::ZERO; instance.machine_count()];
    let mut owners = vec![usize::MAX; instance.machine_count()];
    let mut highest = Rational::ZERO;
    for (number, block) in blocks.iter().enumerate() {
        if !block.unit.is_positive() {
            return Err(Rejection::MalformedPlan);
        }
        let (unit_above, unit_below) = block.unit.parts();
        let mut machines = Vec::new();
        for group in block.amounts.chunk_by(|a, b| a.0 == b.0) {
            let product = usable_product(instance, group)?;
            let mut sent = UBig::ZERO;
            for (_, machine, amount) in group {
                match std::mem::replace(&mut owners[machine.index()], number) {
                    usize::MAX => machines.push(*machine),
                    owner if owner != number => return Err(Rejection::MalformedPlan),
                    _ => {}
                }
                sent += amount;
                totals[machine.index()] += amount;
            }
            let (work_above, work_below) = instance.work()[product.index()].parts();
            made[product.index()] = sent * (work_below * &unit_above) >= work_above * &unit_below;
        }
        let loads = machines.iter().map(|&machine| {
            let (speed_above, speed_below) = uniform.speed(machine).parts();
            (&totals[machine.index()] * speed_below, speed_above)
        });
        if let Some((above, below)) = loads.max_by(|a, b| (&a.0 * &b.1).cmp(&(&b.0 * &a.1))) {
            highest = highest.max(Rational::from_parts(above, below) * &block.unit);
        }
    }
    Ok(highest)
}
