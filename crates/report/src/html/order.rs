//! The order of a page's rows, which stays while the planner edits. In the matrix, bottleneck
//! groups are blocks, and the limiting rectangle is the top right corner.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use qualcap_core::OperationId;
use qualcap_driver::{MachineId, MachineMargin, Name, Num, ProductId};

use super::Subject;
use super::chart::size;
use crate::view::loads;

/// The operations that hold the workshop down, and the machines they can use.
pub(crate) struct Limiting {
    pub operations: Vec<bool>,
    pub machines: Vec<bool>,
}

impl Limiting {
    /// The stranded products; else what limits the robustness; else what holds the makespan up.
    pub fn new(
        Subject {
            period, analysis, ..
        }: &Subject<'_>,
    ) -> Self {
        let set = analysis
            .tolerance
            .limiting
            .as_ref()
            .unwrap_or(&analysis.bottleneck.critical);
        let bottleneck = &analysis.bottleneck;
        let stranded = bottleneck
            .stranded_operations
            .as_ref()
            .unwrap_or(&bottleneck.stranded);
        let operations: HashSet<_> = set.confined().iter().chain(stranded).collect();
        let machines: HashSet<_> = set.machines.iter().collect();
        Self {
            operations: period
                .operations()
                .iter()
                .map(|operation| operations.contains(operation.name()))
                .collect(),
            machines: period
                .machines()
                .iter()
                .map(|machine| machines.contains(machine.name()))
                .collect(),
        }
    }
}

/// Its utilisation, or with no deadline its load. Those that agree to six digits are the same,
/// whether or not their enclosures are.
pub(super) fn strain(row: &MachineMargin) -> f64 {
    let value = if row.utilisation.is_some() {
        &row.utilisation
    } else {
        &row.load
    };
    f64::from(size(value) as f32)
}

/// By id: each machine's highest strain in any period.
pub(super) fn peak(subject: &Subject<'_>) -> Vec<f64> {
    let analyses = subject.analyses();
    let highest = |id: MachineId| {
        analyses
            .iter()
            .map(|found| strain(&found.machines[id.index()]))
            .fold(0.0, f64::max)
    };
    subject.period.machine_ids().map(highest).collect()
}

pub struct Order {
    /// For the panels of machines and products.
    pub(super) busiest: Vec<MachineId>,
    pub(super) weakest: Vec<ProductId>,
    /// A machine of each work centre, worst first.
    pub(super) centres: Vec<Name>,
    /// For the matrix.
    pub(crate) operations: Vec<OperationId>,
    pub(crate) machines: Vec<MachineId>,
    /// By id: the rank of a machine's load among the distinct loads, and of an operation's least
    /// loaded machine.
    pub(crate) machine_group: Vec<usize>,
    pub(crate) operation_group: Vec<usize>,
}

impl Order {
    pub fn new(
        subject @ Subject {
            period, analysis, ..
        }: &Subject<'_>,
    ) -> Self {
        let limiting = Limiting::new(subject);
        // Loads that agree to six digits look the same, whether or not their enclosures do.
        let key = |id: &MachineId| {
            let load = analysis.machines[id.index()]
                .load
                .as_ref()
                .map_or(0.0, Num::to_f64) as f32;
            (
                !period.is_up(*id),
                !limiting.machines[id.index()],
                Reverse(load.to_bits() >> 2),
            )
        };
        let mut machines: Vec<_> = period.machine_ids().collect();
        machines.sort_by_cached_key(key);
        let mut machine_group = vec![0; machines.len()];
        for (group, members) in machines.chunk_by(|a, b| key(a) == key(b)).enumerate() {
            members
                .iter()
                .for_each(|id| machine_group[id.index()] = group);
        }
        let group_of = |id: OperationId| {
            let running = period
                .operation(id)
                .qualified()
                .iter()
                .filter(|&&machine| period.is_up(machine));
            running
                .map(|machine| machine_group[machine.index()])
                .max()
                .unwrap_or(0)
        };
        let operation_group: Vec<_> = period.operation_ids().map(group_of).collect();
        let mut busy: HashMap<&Name, f64> = HashMap::new();
        analysis
            .plan
            .iter()
            .for_each(|row| *busy.entry(&row.product).or_default() += row.time);
        let mut operations: Vec<_> = period.operation_ids().collect();
        operations.sort_by_cached_key(|id| {
            let own = analysis
                .products
                .get(id.index())
                .filter(|_| !period.has_routes());
            let headroom = own
                .and_then(|row| row.headroom.as_ref())
                .map_or(f64::INFINITY, Num::to_f64);
            let time = busy
                .get(period.operation(*id).name())
                .copied()
                .unwrap_or(0.0);
            (
                !limiting.operations[id.index()],
                operation_group[id.index()],
                headroom.to_bits(),
                Reverse(time.to_bits()),
            )
        });
        let mut busiest = loads::busiest_first(period, analysis);
        let peaks = peak(subject);
        busiest.sort_by(|a, b| peaks[b.index()].total_cmp(&peaks[a.index()]));
        Self {
            busiest,
            weakest: loads::weakest_first(period, analysis),
            centres: analysis
                .centres
                .iter()
                .map(|centre| centre.name.clone())
                .collect(),
            operations,
            machines,
            machine_group,
            operation_group,
        }
    }
}
