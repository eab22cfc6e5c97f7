//! Small instances for the unit tests.

use qualcap_core::instance::{Instance, TimedOperation};
use qualcap_core::{MachineId, Rational};

/// Each operation is its demand and its time on each machine, where 0 means that it cannot use that
/// machine.
pub(crate) fn instance<const MACHINES: usize>(operations: &[(u32, [u32; MACHINES])]) -> Instance {
    let timed = |&(demand, times): &(u32, [u32; MACHINES])| {
        let usable = (0..MACHINES).filter(|&machine| times[machine] > 0);
        TimedOperation {
            demand: demand.into(),
            times: usable
                .map(|machine| (MachineId::new(machine), times[machine].into()))
                .collect(),
        }
    };
    Instance::from_times(MACHINES, &operations.iter().map(timed).collect::<Vec<_>>())
}

pub(crate) fn numbers<const COUNT: usize>(texts: [&str; COUNT]) -> Vec<Rational> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}
