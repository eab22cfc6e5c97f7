//! The pairs that can be chosen, and the instance that a choice of them gives.

use std::ops::Range;

use qualcap_core::instance::Instance;
use qualcap_core::text::grouped;
use qualcap_core::{MachineId, ProductId, Rational, Workshop, limits};

use super::Restrictions;
use super::restrict::{PairId, Restricted};
use crate::{Session, SolveError};

/// Numbers of candidates, in rising order.
pub(super) type Selection = Vec<usize>;

/// A machine that a product is, or could be, qualified on.
#[derive(Clone)]
pub(super) struct Placement {
    pub machine: MachineId,
    /// Elapsed time per unit.
    pub time: Rational,
    pub rough_time: f64,
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub product: ProductId,
    pub placement: Placement,
    pub cost: Rational,
}

/// A product that needs capacity.
#[derive(Clone)]
pub(super) struct Product {
    pub id: ProductId,
    pub demand: f64,
    /// Its running machines before any choice.
    pub placements: Vec<Placement>,
    pub candidates: Range<usize>,
}

#[derive(Clone)]
pub(super) struct SelectionProblem {
    /// With the kept pairs added.
    pub workshop: Workshop,
    pub kept: Vec<PairId>,
    /// In product order.
    pub products: Vec<Product>,
    pub candidates: Vec<Candidate>,
}

impl SelectionProblem {
    pub fn new(
        workshop: &Workshop,
        restrictions: &Restrictions,
        session: &Session<'_>,
    ) -> Result<Self, SolveError> {
        Self::of(Restricted::new(workshop, restrictions, session)?)
    }

    fn of(
        Restricted {
            workshop,
            kept,
            forbidden,
        }: Restricted,
    ) -> Result<Self, SolveError> {
        let (mut products, mut candidates) = (Vec::new(), Vec::new());
        for id in Instance::new(&workshop).products() {
            let product = workshop.operation(id);
            let placement = |machine| {
                workshop.elapsed_time(id, machine).map(|time| Placement {
                    machine,
                    rough_time: time.to_f64(),
                    time,
                })
            };
            let first = candidates.len();
            let open = workshop
                .additions(id)
                .into_iter()
                .filter(|&machine| !forbidden.contains(&(id, machine)));
            candidates.extend(open.filter_map(placement).map(|placement| Candidate {
                product: id,
                cost: product.cost(placement.machine),
                placement,
            }));
            if candidates.len() > limits::CANDIDATES {
                return Err(SolveError::unanswered(format!(
                    "more than the limit of {} pairs are qualifiable; list `qualifiable` for each \
                     product",
                    grouped(limits::CANDIDATES as u64)
                )));
            }
            let placements = product
                .qualified()
                .iter()
                .copied()
                .filter_map(placement)
                .collect();
            products.push(Product {
                id,
                demand: product.demand().to_f64(),
                placements,
                candidates: first..candidates.len(),
            });
        }
        Ok(Self {
            workshop,
            kept,
            products,
            candidates,
        })
    }

    /// The same candidates at other costs.
    pub fn priced(&self, price: impl Fn(&Rational) -> Rational) -> Self {
        let mut problem = self.clone();
        for candidate in &mut problem.candidates {
            candidate.cost = price(&candidate.cost);
        }
        problem
    }

    pub fn everything(&self) -> Selection {
        (0..self.candidates.len()).collect()
    }

    pub fn product(&self, product: ProductId) -> &Product {
        &self.products[self.products.partition_point(|other| other.id < product)]
    }

    /// The time that all of a candidate's product would take on its machine.
    pub fn load(&self, candidate: &Candidate) -> f64 {
        self.workshop.operation(candidate.product).demand().to_f64()
            * candidate.placement.rough_time
    }

    /// For each candidate, whether it is in the selection.
    pub fn marks(&self, selection: &[usize]) -> Vec<bool> {
        let mut marks = vec![false; self.candidates.len()];
        for &candidate in selection {
            marks[candidate] = true;
        }
        marks
    }

    /// The kept pairs are not in it.
    pub fn cost(&self, selection: &[usize]) -> Rational {
        selection
            .iter()
            .fold(Rational::ZERO, |sum, &at| sum + &self.candidates[at].cost)
    }

    pub fn kept_cost(&self) -> Rational {
        self.kept
            .iter()
            .fold(Rational::ZERO, |sum, &(id, machine)| {
                sum + self.workshop.operation(id).cost(machine)
            })
    }

    pub fn instance(&self, selection: &[usize]) -> Instance {
        debug_assert!(selection.is_sorted());
        let mut added = selection.iter().map(|&at| &self.candidates[at]).peekable();
        Instance::with_pairs(&self.workshop, |id, row| {
            row.extend_from_slice(self.workshop.operation(id).qualified());
            while let Some(candidate) = added.next_if(|next| next.product == id) {
                row.push(candidate.placement.machine);
            }
            true
        })
    }
}

#[cfg(test)]
pub(super) mod tests {
    use qualcap_core::{MachineSpec, ProductSpec};

    use super::*;

    /// Two products on the first of three equal machines. Each has two candidates, at a cost of 1.
    pub fn one_busy_machine(demands: [u32; 2]) -> SelectionProblem {
        let mut shop = Workshop::builder(["M1", "M2", "M3"].map(MachineSpec::new));
        for (name, demand) in ["A", "B"].into_iter().zip(demands) {
            shop.product(ProductSpec::new(name, demand).qualified(["M1"]));
        }
        let restricted = Restricted {
            workshop: shop.build().unwrap(),
            kept: Vec::new(),
            forbidden: Default::default(),
        };
        SelectionProblem::of(restricted).unwrap()
    }

    #[test]
    fn a_selection_adds_its_pairs_to_the_instance() {
        let instance = one_busy_machine([6, 4]).instance(&[1, 2]);
        let machines = |product| instance.machines(ProductId::new(product)).to_vec();
        assert_eq!(
            [machines(0), machines(1)],
            [[0, 2].map(MachineId::new), [0, 1].map(MachineId::new)]
        );
    }
}
