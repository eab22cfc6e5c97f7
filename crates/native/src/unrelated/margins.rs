//! Headroom, spare time and robustness on unrelated machines.

use std::sync::{Mutex, PoisonError};

use qualcap_core::certificate::{Floors, Limit, Margin, Margins, Met, Proved, SpareHistory};
use qualcap_core::instance::Instance;
use qualcap_core::solver::{Basis, MarginSolver};
use qualcap_core::{BackendError, Control, MachineId, OperationId};

use super::arithmetic::Networks;
use super::at_deadline::Plans;
use super::shortlist::Shortlist;
use super::workers::Workers;

/// Headrooms are found this many at a time, at most, before the floors are looked at again.
const LARGEST_BATCH: usize = 32;

/// What is kept of a solve, for the questions that follow it.
pub(super) struct NetworkMargins {
    networks: Networks,
    basis: Basis,
    history: Mutex<SpareHistory>,
}

impl NetworkMargins {
    pub fn new(networks: Networks, basis: Basis) -> Self {
        Self {
            networks,
            basis,
            history: Mutex::default(),
        }
    }
}

impl MarginSolver for NetworkMargins {
    fn robustness(&self, met: Met<'_>, control: &Control) -> Result<Option<Limit>, BackendError> {
        if let Some(limit) = Limit::without_machine(met)? {
            return Ok(Some(limit));
        }
        let instance = met.instance();
        let plans = Plans::new(&self.networks, &self.basis, met, control);
        let workers = Workers::new(&plans);
        let kept_history = || self.history.lock().unwrap_or_else(PoisonError::into_inner);
        let mut history = std::mem::take(&mut *kept_history());
        let mut shortlist = Shortlist::new(met, Floors::new(met, plans.ledger()?, &mut history));

        // 1. A first headroom rules out the products that fit in idle time.
        if let Some(&product) = shortlist.lowest_first()?.first() {
            shortlist
                .floors
                .add(workers.margin(Margin::Headroom(product))?);
        }

        // 2. The spare time of their quickest machines rules out most of the others.
        let mut machines: Vec<_> = shortlist
            .lowest_first()?
            .into_iter()
            .flat_map(|product| instance.route(product))
            .filter_map(|(operation, _)| quickest_machine(instance, operation))
            .collect();
        machines.sort_unstable();
        machines.dedup();
        let spare_times: Vec<_> = machines.into_iter().map(Margin::SpareTime).collect();
        for checked in workers.each("spare times", &spare_times, |checked| checked)? {
            shortlist.floors.add(checked);
        }

        // 3. The rest need their own. Each may rule out others, so the batches start small.
        let mut open = shortlist.lowest_first()?.into_iter().peekable();
        let mut batch_size = 1;
        while open.peek().is_some() {
            let mut batch = Vec::new();
            while batch.len() < batch_size
                && let Some(product) = open.next()
            {
                if shortlist.floor_if_open(product)?.is_some() {
                    batch.push(Margin::Headroom(product));
                }
            }
            for checked in workers.each("headrooms", &batch, |checked| checked)? {
                shortlist.floors.add(checked);
            }
            batch_size = LARGEST_BATCH.min(2 * batch_size);
        }
        let limit = shortlist.floors.into_limit()?;
        *kept_history() = history;
        Ok(limit)
    }

    fn margins(&self, met: Met<'_>, control: &Control) -> Result<Margins, BackendError> {
        let instance = met.instance();
        let plans = Plans::new(&self.networks, &self.basis, met, control);
        let workers = Workers::new(&plans);
        let mut headroom = vec![None; instance.product_count()];
        let mut others = Vec::new();
        for product in instance.products() {
            headroom[product.index()] = Proved::without_machine(instance, product);
            if headroom[product.index()].is_none() {
                others.push(product);
            }
        }
        let headrooms: Vec<_> = others.iter().copied().map(Margin::Headroom).collect();
        let proved = workers.each("headrooms", &headrooms, |checked| checked.proved)?;
        for (product, proved) in others.iter().zip(proved) {
            headroom[product.index()] = Some(proved);
        }
        let machines = (0..instance.machine_count()).map(MachineId::new);
        let spare_times: Vec<_> = machines.map(Margin::SpareTime).collect();
        Ok(Margins {
            headroom,
            spare_time: workers
                .each("spare times", &spare_times, |checked| Some(checked.proved))?,
        })
    }
}

fn quickest_machine(instance: &Instance, operation: OperationId) -> Option<MachineId> {
    let time = |&pair: &usize| instance.rough_time_of(operation, pair);
    let quickest = instance
        .pairs(operation)
        .min_by(|a, b| time(a).total_cmp(&time(b)));
    quickest.map(|pair| instance.machine_of(pair))
}
