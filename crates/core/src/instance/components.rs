//! Connected components, by union and find.

use crate::{MachineId, Plant};

/// The sets of members that are linked by sharing rows.
pub struct Components {
    /// For each member, the number of its set, by their first members. `None` if it is in no row.
    pub of_member: Vec<Option<usize>>,
    pub count: usize,
}

fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}

impl Components {
    /// Of its machines, by their qualifications, whether or not they run.
    pub fn of_plant(plant: &Plant) -> Self {
        let rows = plant
            .operations()
            .iter()
            .map(|operation| operation.qualified());
        Self::of_machines(plant.machines().len(), rows)
    }

    /// `rows` are the machines of each operation.
    pub fn of_machines<'a>(
        machine_count: usize,
        rows: impl Iterator<Item = &'a [MachineId]>,
    ) -> Self {
        Self::new(
            machine_count,
            rows.map(|row| row.iter().map(|machine| machine.index())),
        )
    }

    pub fn new(
        member_count: usize,
        rows: impl Iterator<Item = impl Iterator<Item = usize>>,
    ) -> Self {
        let mut parents: Vec<_> = (0..member_count).collect();
        let mut is_used = vec![false; member_count];
        for row in rows {
            let mut first = None;
            for member in row {
                is_used[member] = true;
                let a = root(&mut parents, *first.get_or_insert(member));
                let b = root(&mut parents, member);
                parents[a.max(b)] = a.min(b);
            }
        }
        let mut components = Self {
            of_member: vec![None; member_count],
            count: 0,
        };
        for member in (0..member_count).filter(|&member| is_used[member]) {
            let first = root(&mut parents, member);
            if first == member {
                components.of_member[member] = Some(components.count);
                components.count += 1;
            }
            components.of_member[member] = components.of_member[first];
        }
        components
    }
}
