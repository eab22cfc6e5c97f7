//! The fewest units of products to drop so that a plant meets its deadline.
//!
//! A product's operations go together, so this is no network problem. It is solved by cutting
//! planes: keep as much as the known cuts allow, solve the centres that were overloaded, and add
//! the cuts that are still broken. That runs in floats first, and then from the last basis in
//! fractions, or in wide floats where those would be too long.

mod tableau;

use std::collections::BTreeMap;

use qualcap_core::certificate::{Cut, LeastRelief, Optimum};
use qualcap_core::instance::{Centre, Instance};
use qualcap_core::solver::{Hint, Request, Solved};
use qualcap_core::{BackendError, Control, MachineId, Rational};

use self::tableau::Tableau;
use crate::number::{Scalar, Wide};

/// Pivots run in fractions if full cuts × the length of a need, in bits, is within the first, and
/// full cuts² × products within the second.
const MOST_EXACT_BITS: usize = 8_192;
const MOST_EXACT_STEPS: usize = 200_000;

type Makespan = fn(&Instance, Request<'_>, &Control) -> Result<Solved, BackendError>;

/// No product may be stranded.
pub(crate) fn least(
    instance: &Instance,
    deadline: &Rational,
    makespan: Makespan,
    control: &Control,
) -> Result<LeastRelief, BackendError> {
    let mut search = Search {
        instance,
        deadline,
        makespan,
        control: &control.silent(),
        rows: Vec::new(),
        hints: vec![Hint::default(); instance.centre_count()],
        is_overloaded: vec![true; instance.centre_count()],
    };
    let mut rough = search.start::<f64>();
    match search.run(&mut rough) {
        Ok(_) | Err(BackendError::Failed(_)) => {}
        Err(other) => return Err(other),
    }
    if !search.suits_fractions(&rough) {
        match search.finish::<Wide>(&rough) {
            Err(BackendError::Failed(_) | BackendError::Rejected(_)) => {}
            ending => return ending,
        }
    }
    search.finish::<Rational>(&rough)
}

/// A broken cut, scaled so that its capacity is below 1.
struct Row {
    cut: Cut,
    /// For each product that passes the cut's centre, what all its demand costs.
    needs: Vec<(usize, Rational)>,
    capacity: Rational,
}

struct Search<'a> {
    instance: &'a Instance,
    deadline: &'a Rational,
    makespan: Makespan,
    control: &'a Control,
    rows: Vec<Row>,
    /// For each centre.
    hints: Vec<Hint>,
    /// For each centre, whether it may miss the deadline with nothing dropped.
    is_overloaded: Vec<bool>,
}

impl Search<'_> {
    fn start<S: Scalar>(&self) -> Tableau<S> {
        Tableau::new(self.instance.orders().iter().map(S::of).collect())
    }

    fn add_row<S: Scalar>(&self, number: usize, tableau: &mut Tableau<S>) {
        let mut needs = vec![S::ZERO; self.instance.product_count()];
        for (product, need) in &self.rows[number].needs {
            needs[*product] = S::of(need);
        }
        tableau.add_cut(number, &needs, S::of(&self.rows[number].capacity));
    }

    fn solve_centre(&mut self, number: usize, centre: &Centre) -> Result<Optimum, BackendError> {
        let request = Request {
            hint: Some(&self.hints[number]),
            ..Request::default()
        };
        let solved = (self.makespan)(&centre.instance, request, self.control)?;
        self.hints[number] = solved.hint;
        Ok(solved.optimum)
    }

    /// Returns the instance with the demand that is kept.
    fn run<S: Scalar>(&mut self, tableau: &mut Tableau<S>) -> Result<Instance, BackendError> {
        // More than the tableau puts down to rounding, so that no cut is added twice.
        let allowed = self.deadline * (Rational::ONE + S::of_float(1e5 * S::NOISE).rational());
        let mut added: Vec<usize> = Vec::new();
        loop {
            tableau.solve(self.control)?;
            let reduced = self.keeping(&tableau.shares());
            let is_first = self.rows.is_empty();
            let count_before = added.len();
            for (number, centre) in reduced.centres().iter().enumerate() {
                if !self.is_overloaded[number] {
                    continue;
                }
                let optimum = self.solve_centre(number, centre)?;
                if is_first {
                    self.is_overloaded[number] = optimum.makespan().high() > self.deadline;
                }
                if *optimum.makespan().low() <= allowed {
                    continue;
                }
                let row = self.row(centre, &optimum.critical().cut)?;
                if added.iter().all(|&known| self.rows[known].cut != row.cut) {
                    added.push(self.rows.len());
                    self.rows.push(row);
                    self.add_row(self.rows.len() - 1, tableau);
                }
            }
            if added.len() == count_before {
                return Ok(reduced);
            }
        }
    }

    fn keeping<S: Scalar>(&self, shares: &[S]) -> Instance {
        let kept = |(share, demand): (&S, &Rational)| {
            share.rational().clamp(Rational::ZERO, Rational::ONE) * demand
        };
        self.instance.with_demand(
            shares
                .iter()
                .zip(self.instance.orders())
                .map(kept)
                .collect(),
        )
    }

    fn row(&self, centre: &Centre, cut: &Cut) -> Result<Row, BackendError> {
        let prices = cut.prices_of_products(&centre.instance)?;
        let products = centre.products().iter().map(|product| product.index());
        let need = |(product, price): (usize, Rational)| {
            (product, price * &self.instance.orders()[product])
        };
        let needs: Vec<_> = products.zip(prices).map(need).collect();
        let total: f64 = needs.iter().map(|(_, need)| need.to_f64()).sum();
        // A power of two keeps the fractions short.
        let scale =
            Rational::from_f64((-total.log2().ceil() - 1.0).exp2()).unwrap_or(Rational::ONE);
        let mut cut = cut.out_of(centre);
        let mut weight = Rational::ZERO;
        for (_, own) in &mut cut.0 {
            *own = &*own * &scale;
            weight += own;
        }
        Ok(Row {
            cut,
            needs: needs
                .into_iter()
                .map(|(product, need)| (product, need * &scale))
                .collect(),
            capacity: weight * self.deadline,
        })
    }

    fn suits_fractions(&self, rough: &Tableau<f64>) -> bool {
        let full = rough.full_cuts();
        let needs = full
            .iter()
            .flat_map(|&(number, _)| &self.rows[number].needs);
        let longest = needs.map(|(_, need)| need.bits()).max().unwrap_or(0);
        full.len() * longest <= MOST_EXACT_BITS
            && full.len().pow(2) * self.instance.product_count() <= MOST_EXACT_STEPS
    }

    fn finish<S: Scalar>(&mut self, rough: &Tableau<f64>) -> Result<LeastRelief, BackendError> {
        let mut tableau = self.start::<S>();
        for (number, _) in rough.full_cuts() {
            self.add_row(number, &mut tableau);
        }
        tableau.follow(rough);
        let reduced = self.run(&mut tableau)?;

        // The witnesses: a plan for what is kept, and the full cuts, each at its worth.
        let centres = reduced.centres();
        let mut parts = Vec::new();
        for (number, centre) in centres.iter().enumerate() {
            parts.push(self.solve_centre(number, centre)?);
        }
        let optimum = Optimum::join(&reduced, &centres, parts)?;
        let mut weights = BTreeMap::<MachineId, Rational>::new();
        for (number, worth) in tableau.full_cuts() {
            for (machine, weight) in self.rows[number].cut.0.iter().filter(|_| worth > S::ZERO) {
                *weights.entry(*machine).or_default() += &worth.times(&S::of(weight)).rational();
            }
        }
        let cut = Cut(weights.into_iter().collect());
        Ok(LeastRelief::of_products(
            self.instance,
            self.deadline,
            &reduced,
            &optimum,
            &cut,
        )?)
    }
}
