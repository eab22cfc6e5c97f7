//! The most units that can be made by a deadline that is missed.
//!
//! The work that fits forms a polymatroid, so the greedy order is optimal: serve the products with the least work per
//! unit first, and each later group with what the earlier ones leave.

use dashu_base::BitTest;
use dashu_int::UBig;
use qualcap_core::instance::{Instance, Uniform};
use qualcap_core::{Control, Rational, Stopped};

use crate::flow::{Amount, Classes, Flow, Rounding, Scale, with_amount};

/// The units of each product made in one plan that makes the most. Work is rounded to 44 bits where it is long.
pub fn most_served(instance: &Instance, uniform: &Uniform, deadline: &Rational, control: &Control) -> Result<Vec<f64>, Stopped> {
    let mut served: Vec<_> = instance.demands().iter().map(Rational::to_f64).collect();
    instance.homeless().for_each(|product| served[product.index()] = 0.0);
    let products: Vec<_> = instance.products().filter(|product| served[product.index()] > 0.0).collect();
    let works = products.iter().map(|product| &instance.work()[product.index()]);
    let capacities: Vec<_> = uniform.speeds().iter().map(|speed| speed * deadline).collect();
    let scale = Scale::choose(works.clone().chain(&capacities), 64, 44);
    let (work, capacity) = (scale.apply(works, Rounding::Down), scale.apply(capacities.iter(), Rounding::Up));
    let classes = Classes::new(instance, &products);
    let graph = &classes.graph;
    with_amount!(capacity.iter().chain(&work).sum::<UBig>().bit_len(), T => {
        let capacity: Vec<_> = capacity.iter().map(T::from_big).collect();
        let stuck = Flow::greedy(graph, &classes.totals(&work), capacity.clone()).balance(graph, control)?;
        // Products with a machine outside the overloaded set are served in full there.
        let confined = |&at: &usize| graph.heads(classes.of[at] as usize).iter().all(|&machine| stuck[machine as usize]);
        let mut contested: Vec<_> = (0..products.len()).filter(confined).collect();
        contested.sort_by_key(|&at| uniform.unit_work(products[at]));
        let (mut flow, mut lost) = (Flow::empty(graph, capacity), UBig::ZERO);
        for group in contested.chunk_by(|&a, &b| uniform.unit_work(products[a]) == uniform.unit_work(products[b])) {
            group.iter().for_each(|&at| flow.place(graph, classes.of[at] as usize, T::from_big(&work[at])));
            if flow.is_overloaded() {
                flow.balance(graph, control)?;
            }
            let overload = T::sum(flow.room.iter().filter(|room| Amount::is_negative(*room))).to_big();
            let offered: UBig = group.iter().map(|&at| &work[at]).sum();
            let share = Rational::from_parts(&offered + &lost - &overload, offered).to_f64();
            group.iter().for_each(|&at| served[products[at].index()] *= share);
            lost = overload;
        }
    });
    Ok(served)
}
