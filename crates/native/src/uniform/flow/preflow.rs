//! Push-relabel on the machines alone.
//!
//! Every class's work is on some machine at all times, so overload shows as negative room. A
//! machine's label is a lower bound on the moves that separate it from one with room, and is 0
//! exactly when it has room. Overload moves one label down at a time. A breadth-first search makes
//! the labels exact whenever the scans since the last one have cost about as much as it does.
//! O(machines² × arcs) at worst; a few searches in practice.

use qualcap_core::whole::Amount;
use qualcap_core::{Control, Stopped};

use super::Graph;

const STUCK: u32 = u32::MAX;

/// Work on each arc, and what that leaves each machine.
#[derive(Clone)]
pub(crate) struct Flow<T> {
    pub on: Vec<T>,
    pub room: Vec<T>,
}

impl<T: Amount> Flow<T> {
    pub fn empty(graph: &Graph, capacity: Vec<T>) -> Self {
        Self {
            on: vec![T::ZERO; graph.arc_count()],
            room: capacity,
        }
    }

    /// Places every class's supply greedily. Those with little choice go first, so that the others
    /// even things out.
    pub fn greedy(graph: &Graph, supply: &[T], capacity: Vec<T>) -> Self {
        let mut flow = Self::empty(graph, capacity);
        let mut by_choice: [Vec<u32>; 5] = Default::default();
        for class in (0..graph.class_count()).filter(|&class| supply[class].is_positive()) {
            by_choice[graph.arcs(class).len().min(5) - 1].push(class as u32);
        }
        by_choice
            .iter()
            .flatten()
            .for_each(|&class| flow.place(graph, class as usize, supply[class as usize].clone()));
        flow
    }

    /// Adds work for a class on its roomiest machines. What does not fit overloads one of them.
    #[inline]
    pub fn place(&mut self, graph: &Graph, class: usize, mut work: T) {
        let first = graph.arcs(class).start;
        let heads = graph.heads(class);
        for attempts_left in (0..heads.len().min(4)).rev() {
            let mut best = 0;
            let mut most = &self.room[heads[0] as usize];
            for (at, &machine) in heads.iter().enumerate().skip(1) {
                let room = &self.room[machine as usize];
                (best, most) =
                    std::hint::select_unpredictable(room > most, (at, room), (best, most));
            }
            let all = *most >= work || attempts_left == 0 || !most.is_positive();
            let amount = if all { work.clone() } else { most.clone() };
            self.on[first + best] += &amount;
            self.room[heads[best] as usize] -= &amount;
            if all {
                return;
            }
            work -= &amount;
        }
    }

    /// Takes all of a class's work off its machines.
    #[inline]
    pub fn remove(&mut self, graph: &Graph, class: usize) {
        for arc in graph.arcs(class) {
            self.room[graph.head(arc)] += &std::mem::replace(&mut self.on[arc], T::ZERO);
        }
    }

    pub fn is_overloaded(&self) -> bool {
        self.room.iter().any(Amount::is_negative)
    }

    /// Each class's supply and then each machine's capacity, recomputed from the arcs.
    fn totals(&self, graph: &Graph) -> Vec<T> {
        let supplies = (0..graph.class_count()).map(|class| T::sum(&self.on[graph.arcs(class)]));
        let capacity = |machine: usize| {
            let load = graph
                .incoming(machine)
                .iter()
                .map(|entry| &self.on[entry.arc as usize]);
            T::sum(load.chain([&self.room[machine]]))
        };
        supplies
            .chain((0..graph.machine_count()).map(capacity))
            .collect()
    }

    /// Moves overload to room until no more can be moved. Returns which machines cannot reach room:
    /// the machines of the largest minimum cut.
    pub fn balance(&mut self, graph: &Graph, control: &Control) -> Result<Vec<bool>, Stopped> {
        let before = cfg!(debug_assertions).then(|| self.totals(graph));
        let mut run = Run {
            graph,
            flow: self,
            label: vec![0; graph.machine_count()],
            class_label: vec![0; graph.class_count()],
            cursor: vec![0; graph.machine_count()],
            queue: Vec::with_capacity(graph.machine_count()),
        };
        loop {
            control.check()?;
            run.search();
            let room = &run.flow.room;
            run.queue
                .retain(|&machine| room[machine as usize].is_negative());
            if run.queue.is_empty() {
                debug_assert!(
                    before == Some(run.flow.totals(graph)),
                    "moves keep each supply and each capacity"
                );
                debug_assert!(!run.flow.on.iter().any(Amount::is_negative));
                return Ok(run.label.iter().map(|&label| label == STUCK).collect());
            }
            // Farthest first, so that overload gathers into waves.
            run.queue.reverse();
            run.cursor.fill(0);
            let (mut next, mut scans) = (0, 0);
            while next < run.queue.len() && scans <= graph.arc_count() + graph.machine_count() {
                scans += run.discharge(run.queue[next] as usize);
                next += 1;
            }
        }
    }
}

struct Run<'a, T> {
    graph: &'a Graph,
    flow: &'a mut Flow<T>,
    label: Vec<u32>,
    /// At most the lowest label among the class's machines.
    class_label: Vec<u32>,
    /// The incoming arcs before this one lead to no lower label.
    cursor: Vec<u32>,
    queue: Vec<u32>,
}

impl<T: Amount> Run<'_, T> {
    /// Makes the labels exact, and leaves the machines that reach room in the queue, nearest first.
    fn search(&mut self) {
        let Self {
            graph,
            flow,
            label,
            class_label,
            queue,
            ..
        } = self;
        queue.clear();
        for (machine, room) in flow.room.iter().enumerate() {
            label[machine] = if room.is_positive() { 0 } else { STUCK };
            if room.is_positive() {
                queue.push(machine as u32);
            }
        }
        class_label.fill(STUCK);
        let mut next = 0;
        while next < queue.len() {
            let distance = label[queue[next] as usize];
            if queue.len() == label.len() {
                class_label
                    .iter_mut()
                    .for_each(|lowest| *lowest = distance.min(*lowest));
                return;
            }
            for entry in graph.incoming(queue[next] as usize) {
                let class = entry.class as usize;
                if class_label[class] != STUCK {
                    continue;
                }
                class_label[class] = distance;
                for (&other, on) in graph.heads(class).iter().zip(&flow.on[graph.arcs(class)]) {
                    if (label[other as usize] == STUCK) & on.is_positive() {
                        label[other as usize] = distance + 1;
                        queue.push(other);
                    }
                }
            }
            next += 1;
        }
    }

    /// Pushes a machine's overload away. If some is left, relabels the machine and queues it again.
    /// Returns the cost.
    fn discharge(&mut self, machine: usize) -> usize {
        let Self {
            graph,
            flow,
            label,
            class_label,
            cursor,
            queue,
        } = self;
        let incoming = graph.incoming(machine);
        let own = label[machine];
        let mut scans = 1;
        for (at, entry) in incoming.iter().enumerate().skip(cursor[machine] as usize) {
            let (arc, class) = (entry.arc as usize, entry.class as usize);
            scans += 1;
            if !(flow.on[arc].is_positive() & (class_label[class] < own)) {
                continue;
            }
            let mut lowest = STUCK;
            scans += graph.heads(class).len();
            for (exit, &other) in graph.arcs(class).zip(graph.heads(class)) {
                let other = other as usize;
                if label[other] < own && flow.on[arc].is_positive() {
                    let mut amount = flow.on[arc].least(&T::ZERO.minus(&flow.room[machine]));
                    if label[other] == 0 {
                        amount = amount.least(&flow.room[other]);
                        label[other] = u32::from(amount == flow.room[other]);
                    } else if !flow.room[other].is_negative() {
                        queue.push(other as u32);
                    }
                    flow.on[arc] -= &amount;
                    flow.on[exit] += &amount;
                    flow.room[other] -= &amount;
                    flow.room[machine] += &amount;
                    if !flow.room[machine].is_negative() {
                        cursor[machine] = at as u32;
                        return scans;
                    }
                }
                lowest = lowest.min(label[other]);
            }
            class_label[class] = lowest;
        }
        // No class on this machine leads lower, so it is at least one move farther than its label
        // said.
        cursor[machine] = 0;
        label[machine] = own + 1;
        queue.push(machine as u32);
        scans
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two classes chain three machines, and each starts wholly on its first machine.
    fn balanced(supply: [i64; 2], capacity: [i64; 3]) -> (Flow<i64>, Vec<bool>) {
        let graph = Graph::of_rows(&[&[0, 1], &[1, 2]], 3);
        let room = vec![
            capacity[0] - supply[0],
            capacity[1] - supply[1],
            capacity[2],
        ];
        let mut flow = Flow {
            on: vec![supply[0], 0, supply[1], 0],
            room,
        };
        let stuck = flow.balance(&graph, &Control::default()).unwrap();
        (flow, stuck)
    }

    #[test]
    fn overload_passes_through_a_full_machine() {
        let (flow, _) = balanced([8, 5], [5, 5, 5]);
        assert_eq!((flow.on, flow.room), (vec![5, 3, 2, 3], vec![0, 0, 2]));
    }

    #[test]
    fn machines_that_cannot_reach_room_are_the_cut() {
        let (flow, stuck) = balanced([12, 1], [5, 5, 5]);
        assert_eq!(
            (flow.room[0] + flow.room[1], stuck),
            (-2, vec![true, true, false])
        );
    }

    #[test]
    fn machines_that_are_just_full_are_in_the_cut_too() {
        let (flow, stuck) = balanced([10, 1], [5, 5, 5]);
        assert_eq!(
            (flow.is_overloaded(), stuck),
            (false, vec![true, true, false])
        );
    }

    #[test]
    fn the_greedy_start_places_classes_without_a_choice_first() {
        let graph = Graph::of_rows(&[&[0, 1], &[0]], 2);
        assert_eq!(Flow::greedy(&graph, &[4i64, 5], vec![5, 4]).room, [0, 0]);
    }
}
