//! Solves each work centre by itself, in parallel, and joins the answers.

use qualcap_core::certificate::{Limit, Margins, Met, Optimum, Rejection};
use qualcap_core::instance::{Centre, Instance};
use qualcap_core::solver::{Basis, Estimate, Hint, MarginSolver, Request, Solved};
use qualcap_core::{BackendError, Control, MachineId, OperationId, Rational};
use rayon::prelude::*;

use crate::{Session, SolveError};

/// A solve with the name of the backend that made it.
type Named = (String, Solved);

/// The backend named is that of the tightest centre.
pub(crate) fn solve(
    instance: &Instance,
    request: Request<'_>,
    session: &Session<'_>,
    solve: impl Fn(&Instance, Request<'_>, &Session<'_>) -> Result<Named, SolveError> + Sync,
) -> Result<Named, SolveError> {
    // Flows take all the centres of a uniform workshop in less time than splitting it would.
    let is_for_flows = instance.uniform().is_some() && !instance.has_routes();
    if is_for_flows || instance.centre_count() == 1 {
        return solve(instance, request, session);
    }
    let centres = instance.centres();
    let parts = session.map("work centres", centres.len(), |at, _, session| {
        let hint = request.hint.map(|hint| hint_within(&centres[at], hint));
        let request = Request {
            hint: hint.as_ref(),
            ..request
        };
        solve(&centres[at].instance, request, session)
    })?;
    let tightest = parts
        .iter()
        .rev()
        .max_by_key(|(_, part)| part.optimum.makespan().high());
    let backend = tightest
        .map(|(backend, _)| backend.clone())
        .unwrap_or_default();
    let parts = parts.into_iter().map(|(_, part)| part).collect();
    Ok((backend, join(instance, centres, parts)?))
}

fn join(
    instance: &Instance,
    centres: Vec<Centre>,
    parts: Vec<Solved>,
) -> Result<Solved, Rejection> {
    let optima = parts.iter().map(|part| part.optimum.clone()).collect();
    let optimum = Optimum::join(instance, &centres, optima)?;
    let accuracies = parts.iter().map(|part| &part.load_accuracy);
    Ok(Solved {
        load_accuracy: accuracies.min().cloned().unwrap_or(Rational::ONE),
        estimate: Estimate::of(&optimum),
        hint: joined_hint(instance, &centres, &parts),
        margins: Box::new(CentreMargins { centres, parts }),
        optimum,
    })
}

fn hint_within(centre: &Centre, hint: &Hint) -> Hint {
    let own_machine = |id: &MachineId| centre.machines().binary_search(id).ok().map(MachineId::new);
    let own_operation = |id: &OperationId| {
        centre
            .operations()
            .binary_search(id)
            .ok()
            .map(OperationId::new)
    };
    let Basis {
        prices,
        links,
        homes,
    } = &hint.basis;
    let machines = || centre.machines().iter().map(|id| id.index());
    let operations = centre.operations().iter().map(|id| id.index());
    let critical = centre
        .machines()
        .iter()
        .filter(|id| hint.critical.binary_search(id).is_ok());
    Hint {
        critical: critical.filter_map(own_machine).collect(),
        basis: Basis {
            prices: machines().map_while(|at| prices.get(at).copied()).collect(),
            links: machines()
                .map(|at| own_operation(links.get(at)?.as_ref()?))
                .collect(),
            homes: operations
                .map(|at| own_machine(homes.get(at)?.as_ref()?))
                .collect(),
        },
    }
}

fn joined_hint(instance: &Instance, centres: &[Centre], parts: &[Solved]) -> Hint {
    let mut critical = Vec::new();
    let mut basis = Basis {
        prices: vec![1.0; instance.machine_count()],
        links: vec![None; instance.machine_count()],
        homes: vec![None; instance.operation_count()],
    };
    for (centre, Solved { hint, .. }) in centres.iter().zip(parts) {
        let (machines, operations) = (centre.machines(), centre.operations());
        critical.extend(hint.critical.iter().map(|own| machines[own.index()]));
        for (machine, &price) in machines.iter().zip(&hint.basis.prices) {
            basis.prices[machine.index()] = price;
        }
        for (machine, link) in machines.iter().zip(&hint.basis.links) {
            basis.links[machine.index()] = link.map(|own| operations[own.index()]);
        }
        for (operation, home) in operations.iter().zip(&hint.basis.homes) {
            basis.homes[operation.index()] = home.map(|own| machines[own.index()]);
        }
    }
    critical.sort_unstable();
    Hint { critical, basis }
}

struct CentreMargins {
    centres: Vec<Centre>,
    parts: Vec<Solved>,
}

impl CentreMargins {
    fn in_each<T: Send>(
        &self,
        deadline: &Rational,
        question: impl Fn(&dyn MarginSolver, Met<'_>) -> Result<T, BackendError> + Sync,
    ) -> Result<Vec<T>, BackendError> {
        let answer = |(centre, part): (&Centre, &Solved)| {
            let met = Met::new(&centre.instance, &part.optimum, deadline);
            question(
                &*part.margins,
                met.expect("no centre ends after the makespan"),
            )
        };
        self.centres
            .par_iter()
            .zip(&self.parts)
            .map(answer)
            .collect()
    }
}

impl MarginSolver for CentreMargins {
    fn robustness(&self, met: Met<'_>, control: &Control) -> Result<Option<Limit>, BackendError> {
        if let Some(limit) = Limit::without_machine(met)? {
            return Ok(Some(limit));
        }
        let limits = self.in_each(met.deadline(), |solver, met| {
            solver.robustness(met, control)
        })?;
        Ok(Limit::join(met, &self.centres, &limits)?)
    }

    fn margins(&self, met: Met<'_>, control: &Control) -> Result<Margins, BackendError> {
        let parts = self.in_each(met.deadline(), |solver, met| solver.margins(met, control))?;
        Ok(Margins::join(met.instance(), &self.centres, parts))
    }
}
