//! The paper's linear program in a form that does not depend on units.
//!
//! A variable is the share of an operation's demand made on a machine, and time is counted in lower
//! bounds on the makespan, so the optimum is between 1 and the number of machines. Each column is
//! scaled to a largest entry of 1.

use qualcap_core::instance::Instance;
use qualcap_core::lp::{Column, LinearProgram, LpSolution};
use qualcap_core::solver::Basis;
use qualcap_core::tolerance::{FEASIBILITY, NEGLIGIBLE_COEFFICIENT, PLAN_NOISE};
use qualcap_core::{BackendError, MachineId};

pub(crate) struct Model<'a> {
    instance: &'a Instance,
    program: LinearProgram,
    /// Each column after the first, which is the makespan.
    columns: Vec<PairColumn>,
    /// The time that 1 stands for.
    unit: f64,
}

/// What one unit of a column stands for.
struct PairColumn {
    pair: usize,
    share: f64,
    time: f64,
}

/// What a backend found, in floats.
pub(crate) struct FloatPlan {
    pub makespan: f64,
    /// For each pair, its share of the operation's demand.
    pub shares: Vec<f64>,
    /// For each machine, its idle share of the makespan.
    pub idle: Vec<f64>,
    /// Whether it keeps its constraints as closely as solvers should.
    pub is_feasible: bool,
}

impl<'a> Model<'a> {
    /// The instance has no stranded operation.
    pub fn new(instance: &'a Instance) -> Self {
        let wanted = instance
            .operations()
            .filter(|&operation| !instance.demand(operation).is_zero());
        let whole_times = |operation| {
            let demand = instance.demand(operation).to_f64();
            instance
                .pairs(operation)
                .map(|pair| (pair, demand * instance.time(operation, pair).to_f64()))
                .collect()
        };
        let operations: Vec<Vec<(usize, f64)>> = wanted.map(whole_times).collect();
        let alone = operations
            .iter()
            .map(|times| times.iter().map(|time| time.1.recip()).sum::<f64>().recip());
        let quickest: f64 = operations
            .iter()
            .map(|times| {
                times
                    .iter()
                    .map(|time| time.1)
                    .fold(f64::INFINITY, f64::min)
            })
            .sum();
        let unit = alone.fold(quickest / instance.machine_count() as f64, f64::max);

        let mut program = LinearProgram::default();
        let mut columns = Vec::new();
        let makespan = program.add_column(Column::real(1.0, 0.0, f64::INFINITY));
        let mut loads = vec![vec![(makespan, -1.0)]; instance.machine_count()];
        for times in operations {
            let mut shares = Vec::new();
            let counts = |&(_, time): &(_, f64)| unit / time >= NEGLIGIBLE_COEFFICIENT;
            for (pair, time) in times.into_iter().filter(counts) {
                let (share, time) = ((unit / time).min(1.0), (time / unit).min(1.0));
                let column = program.add_column(Column::real(0.0, 0.0, f64::INFINITY));
                shares.push((column, share));
                loads[instance.machine_of(pair).index()]
                    .extend((time >= NEGLIGIBLE_COEFFICIENT).then_some((column, time)));
                columns.push(PairColumn { pair, share, time });
            }
            program.add_row(1.0, 1.0, shares);
        }
        loads
            .into_iter()
            .for_each(|load| program.add_row(f64::NEG_INFINITY, 0.0, load));
        Self {
            instance,
            program,
            columns,
            unit,
        }
    }

    pub fn program(&self) -> &LinearProgram {
        &self.program
    }

    /// Reads a solution, if it is nearly a feasible plan, with the objective it claims.
    pub fn read(&self, solution: &LpSolution) -> Result<FloatPlan, BackendError> {
        self.program.verify_optimal(solution)?;
        let mut shares = vec![0.0; self.instance.pair_count()];
        let mut idle = vec![1.0; self.instance.machine_count()];
        for (&PairColumn { pair, share, time }, value) in
            self.columns.iter().zip(&solution.values[1..])
        {
            shares[pair] = share * value;
            idle[self.instance.machine_of(pair).index()] -= time * value / solution.objective;
        }
        Ok(FloatPlan {
            makespan: solution.objective * self.unit,
            shares,
            idle,
            is_feasible: self.program.verify(solution, FEASIBILITY).is_ok(),
        })
    }
}

impl FloatPlan {
    /// The pairs that the plan uses, as a forest grown from the machines with most idle time.
    pub fn basis(&self, instance: &Instance) -> Basis {
        let machine_count = instance.machine_count();
        let used_by = |operation| {
            let pairs = instance
                .pairs(operation)
                .filter(|&pair| self.shares[pair] > PLAN_NOISE);
            pairs.map(|pair| instance.machine_of(pair).index())
        };
        let mut users = vec![Vec::new(); machine_count];
        for operation in instance.operations() {
            used_by(operation).for_each(|machine| users[machine].push(operation));
        }
        let mut basis = Basis {
            prices: vec![1.0; machine_count],
            links: vec![None; machine_count],
            homes: vec![None; instance.operation_count()],
        };
        let mut open: Vec<_> = (0..machine_count).collect();
        open.sort_by(|&a, &b| self.idle[a].total_cmp(&self.idle[b]));
        let mut is_seen = vec![false; machine_count];
        while let Some(machine) = open.pop() {
            is_seen[machine] = true;
            for operation in std::mem::take(&mut users[machine]) {
                if basis.homes[operation.index()].is_some() {
                    continue;
                }
                basis.homes[operation.index()] = Some(MachineId::new(machine));
                for other in used_by(operation) {
                    if !std::mem::replace(&mut is_seen[other], true) {
                        basis.links[other] = Some(operation);
                        open.push(other);
                    }
                }
            }
        }
        basis
    }

    /// The uniform machines from which no work can be passed along to one with room.
    pub fn critical_machines(&self, instance: &Instance) -> Vec<MachineId> {
        let mut users = vec![Vec::new(); instance.machine_count()];
        for operation in instance.operations() {
            instance
                .machines(operation)
                .iter()
                .for_each(|machine| users[machine.index()].push(operation));
        }
        let mut relieved: Vec<_> = self.idle.iter().map(|&idle| idle > PLAN_NOISE).collect();
        let mut open: Vec<_> = (0..relieved.len())
            .filter(|&machine| relieved[machine])
            .collect();
        let mut movable = vec![false; instance.operation_count()];
        while let Some(machine) = open.pop() {
            for &operation in users[machine]
                .iter()
                .filter(|operation| !std::mem::replace(&mut movable[operation.index()], true))
            {
                let sources = instance
                    .pairs(operation)
                    .filter(|&pair| self.shares[pair] > PLAN_NOISE)
                    .map(|pair| instance.machine_of(pair).index());
                open.extend(
                    sources.filter(|&source| !std::mem::replace(&mut relieved[source], true)),
                );
            }
        }
        (0..relieved.len())
            .filter(|&machine| !relieved[machine])
            .map(MachineId::new)
            .collect()
    }
}
