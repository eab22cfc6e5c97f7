//! The least that has to give when uniform machines miss a deadline.
//!
//! The *overload* is the work that no plan can fit in. What fits forms a polymatroid, so greedy orders are optimal:
//! serve the products with the least work per unit first, and put overtime on the fastest machines first. The
//! overload is needed after each step of such an order, and is found by bisection, since it is mostly linear.

use dashu_base::BitTest;
use dashu_int::UBig;
use qualcap_core::instance::{Instance, Uniform};
use qualcap_core::{Control, Num, Rational, Stopped};

use crate::flow::{Amount, Classes, Flow, Rounding, Scale, with_amount};

/// What may give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relief {
    /// Units of demand, summed over products.
    Demand,
    /// Time past the deadline, summed over machines.
    Overtime,
}

/// The least relief with which the deadline is met. Stranded products are left aside.
pub fn least_relief(
    instance: &Instance,
    uniform: &Uniform,
    deadline: &Rational,
    relief: Relief,
    control: &Control,
) -> Result<Num, Stopped> {
    let products: Vec<_> =
        instance.products().filter(|&id| !instance.demand(id).is_zero() && !instance.pairs(id).is_empty()).collect();
    let works = products.iter().map(|product| &instance.work()[product.index()]);
    let capacities: Vec<_> = uniform.speeds().iter().map(|speed| speed * deadline).collect();
    let scale = Scale::choose(works.clone().chain(&capacities), instance.exact_bits() + deadline.bits(), 80);
    let (work, capacity) = (scale.apply(works, Rounding::Down), scale.apply(capacities.iter(), Rounding::Up));
    let (classes, total) = (Classes::new(instance, &products), work.sum());
    let graph = &classes.graph;
    let bits = (&total * (1 + capacity.count()) + capacity.sum()).bit_len();
    let (terms, dearest) = with_amount!(bits, T => {
        let (work, capacity) = (T::all(&work), T::all(&capacity));
        let supply = classes.totals(&work);
        let balance = |supply: &[T], capacity: Vec<T>| {
            let mut flow = Flow::greedy(graph, supply, capacity);
            let stuck = flow.balance(graph, control)?;
            Ok((T::sum(flow.room.iter().filter(|room| Amount::is_negative(*room))).to_big(), stuck))
        };
        // Only the overloaded machines and the products confined to them matter.
        let (whole, stuck) = balance(&supply, capacity.clone())?;
        let confined = |&at: &usize| graph.heads(classes.of[at] as usize).iter().all(|&machine| stuck[machine as usize]);
        // Each product or machine, with the work that one unit of it relieves.
        let mut order: Vec<_> = match relief {
            Relief::Demand => (0..products.len()).filter(confined).map(|at| (at, uniform.unit_work(products[at]))).collect(),
            Relief::Overtime => uniform.speeds().iter().enumerate().filter(|&(at, speed)| stuck[at] && !speed.is_zero()).collect(),
        };
        order.sort_by(|a, b| b.1.cmp(a.1));
        let overload = |given: usize| {
            let (mut left, mut capacity) = (vec![T::ZERO; supply.len()], capacity.clone());
            match relief {
                Relief::Demand => order[given..].iter().for_each(|&(at, _)| left[classes.of[at] as usize] += &work[at]),
                Relief::Overtime => {
                    left.clone_from(&supply);
                    order[..given].iter().for_each(|&(at, _)| capacity[at] += &T::from_big(&total));
                }
            }
            balance(&left, capacity).map(|found| found.0)
        };
        let (mut terms, mut open) = (Vec::new(), vec![(0, whole, order.len(), UBig::ZERO)]);
        while let Some((from, before, to, after)) = open.pop() {
            let (steps, relieved) = (&order[from..to], &before - &after);
            if relieved.is_zero() {
                continue;
            }
            if steps[0].1 == steps[steps.len() - 1].1 {
                terms.push(scale.undo(relieved) / steps[0].1);
            } else if relief == Relief::Demand && relieved == T::sum(steps.iter().map(|step| &work[step.0])).to_big() {
                terms.extend(steps.iter().map(|step| scale.undo(work[step.0].to_big()) / step.1));
            } else {
                let boundaries = (from + 1..to).filter(|&at| order[at - 1].1 != order[at].1);
                let middle = boundaries.min_by_key(|at| at.abs_diff((from + to) / 2)).expect("the ends differ");
                let between = overload(middle)?;
                open.extend([(from, before, middle, between.clone()), (middle, between, to, after)]);
            }
        }
        (terms, products.iter().map(|&id| uniform.unit_work(id)).chain(uniform.speeds()).filter(|rate| !rate.is_zero()).min())
    });
    // Rounding makes each overload too low by less than a unit for each product and machine.
    let found = Num::sum(terms.iter(), instance.exact_bits() + deadline.bits());
    let error = dearest
        .filter(|_| !scale.exact)
        .map_or(Rational::ZERO, |rate| scale.undo((work.count() + capacity.count()).into()) / rate);
    Ok(Num::between(found.low().clone(), found.high() + error))
}
