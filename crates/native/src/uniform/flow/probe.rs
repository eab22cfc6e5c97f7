//! How much more work a few machines can take between them: a local max flow on top of a feasible
//! one.
//!
//! This is Dinic's algorithm with room on every layer. Each phase searches outwards only until it
//! has seen enough room, then sends a blocking flow down the layers, on an explicit stack because
//! paths can be as long as the workshop. Changes are journalled, so that the cost of a probe and of
//! undoing it is that of the region it touched.

use qualcap_core::certificate::Move;
use qualcap_core::whole::Amount;

use super::{Flow, Graph};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Mark {
    layer: u32,
    /// The next arc to try in this phase.
    cursor: u32,
}

const UNSEEN: Mark = Mark {
    layer: NONE,
    cursor: 0,
};

/// A machine that is full for good, and that no search enters.
const BARRED: Mark = Mark {
    layer: NONE - 1,
    cursor: NONE,
};

/// Work that went into a machine's room.
struct Absorbed<T> {
    machine: usize,
    work: T,
}

struct Frame<T> {
    machine: usize,
    offered: T,
    left: T,
}

pub(crate) struct Probe<'a, T> {
    graph: &'a Graph,
    pub flow: Flow<T>,
    machines: Vec<Mark>,
    classes: Vec<Mark>,
    seen_machines: Vec<u32>,
    seen_classes: Vec<u32>,
    moves: Vec<Move<T>>,
    absorbed: Vec<Absorbed<T>>,
    stack: Vec<Frame<T>>,
}

impl<'a, T: Amount> Probe<'a, T> {
    pub fn new(graph: &'a Graph, flow: Flow<T>) -> Self {
        Self {
            graph,
            flow,
            machines: vec![UNSEEN; graph.machine_count()],
            classes: vec![UNSEEN; graph.class_count()],
            seen_machines: Vec::new(),
            seen_classes: Vec::new(),
            moves: Vec::new(),
            absorbed: Vec::new(),
            stack: Vec::new(),
        }
    }

    /// Loads `sources` with as much as they can take, up to `limit`.
    pub fn fill(&mut self, sources: &[u32], limit: &T) -> T {
        self.fill_each(sources, limit, |_, _, _| {})
    }

    /// Adds as much of a class's `work` as fits, for good, and returns how much that is.
    pub fn place(&mut self, class: usize, work: &T) -> T {
        let graph = self.graph;
        let is_open = |&arc: &usize| self.machines[graph.head(arc)].layer != BARRED.layer;
        let arcs = graph.arcs(class).filter(is_open);
        if let Some(roomiest) = arcs
            .clone()
            .max_by_key(|&arc| &self.flow.room[graph.head(arc)])
            && self.flow.room[graph.head(roomiest)] >= *work
        {
            self.flow.on[roomiest] += work;
            self.flow.room[graph.head(roomiest)] -= work;
            return work.clone();
        }
        let arcs: Vec<_> = arcs.collect();
        let sources: Vec<_> = arcs.iter().map(|&arc| graph.head(arc) as u32).collect();
        let placed = self.fill_each(&sources, work, |flow, source, sent| {
            flow.on[arcs[source]] += sent
        });
        self.moves.clear();
        self.absorbed.clear();
        placed
    }

    /// `note` is told the position of each source that takes work.
    fn fill_each(
        &mut self,
        sources: &[u32],
        limit: &T,
        note: impl Fn(&mut Flow<T>, usize, &T),
    ) -> T {
        let mut left = limit.clone();
        let mut more = true;
        while more && left.is_positive() {
            more = self.search(sources, &left);
            for (position, &source) in sources.iter().enumerate() {
                if more && left.is_positive() {
                    let sent = self.send(source as usize, left.clone());
                    note(&mut self.flow, position, &sent);
                    left -= &sent;
                }
            }
            for &machine in &self.seen_machines {
                self.machines[machine as usize] = UNSEEN;
            }
            for class in self.seen_classes.drain(..) {
                self.classes[class as usize] = UNSEEN;
            }
        }
        limit.minus(&left)
    }

    /// The moves since the last [`Probe::undo`].
    pub fn moves(&self) -> &[Move<T>] {
        &self.moves
    }

    /// After a fill that fell short: the machines that its sources can pass work to. All are full.
    pub fn reached(&self) -> &[u32] {
        &self.seen_machines
    }

    /// Keeps later searches out of those machines.
    pub fn bar_reached(&mut self) {
        for &machine in &self.seen_machines {
            self.machines[machine as usize] = BARRED;
        }
    }

    /// Takes back what has been filled in.
    pub fn undo(&mut self) {
        for Absorbed { machine, work } in self.absorbed.drain(..) {
            self.flow.room[machine] += &work;
        }
        for Move { from, to, work, .. } in self.moves.drain(..) {
            self.flow.on[from as usize] += &work;
            self.flow.on[to as usize] -= &work;
        }
    }

    /// Lays out layers until they hold twice the room that is needed. Returns whether they hold
    /// any.
    fn search(&mut self, sources: &[u32], need: &T) -> bool {
        let Self {
            graph,
            flow,
            machines,
            classes,
            seen_machines,
            seen_classes,
            ..
        } = self;
        let mut room = T::ZERO;
        for &source in sources {
            machines[source as usize].layer = 0;
            room += &flow.room[source as usize];
        }
        seen_machines.clear();
        seen_machines.extend(sources);
        let mut enough = need.clone();
        if room < *need {
            enough += need;
        }
        let mut next = 0;
        while next < seen_machines.len() && room < enough {
            let machine = seen_machines[next] as usize;
            let layer = machines[machine].layer;
            for entry in graph.incoming(machine) {
                if !(flow.on[entry.arc as usize].is_positive()
                    && classes[entry.class as usize].layer == NONE)
                {
                    continue;
                }
                classes[entry.class as usize].layer = layer;
                seen_classes.push(entry.class);
                for &other in graph.heads(entry.class as usize) {
                    if machines[other as usize].layer == NONE {
                        machines[other as usize].layer = layer + 1;
                        room += &flow.room[other as usize];
                        seen_machines.push(other);
                    }
                }
            }
            next += 1;
        }
        // Machines that were reached but not expanded only absorb.
        seen_machines[next..]
            .iter()
            .for_each(|&machine| machines[machine as usize].cursor = NONE);
        room.is_positive()
    }

    /// Sends up to `offered` down the layers from `source`, and returns how much found room.
    fn send(&mut self, source: usize, offered: T) -> T {
        self.enter(source, offered);
        loop {
            let top = self
                .stack
                .last()
                .expect("the source stays until it returns");
            let machine = top.machine;
            let left = top.left.clone();
            if left.is_positive()
                && let Some((from, to)) = self.next_move(machine)
            {
                self.enter(self.graph.head(to), left.least(&self.flow.on[from]));
                continue;
            }
            let done = self.stack.pop().expect("checked above");
            let sent = done.offered.minus(&done.left);
            let Some(parent) = self.stack.last_mut() else {
                return sent;
            };
            let entry =
                self.graph.incoming(parent.machine)[self.machines[parent.machine].cursor as usize];
            let class = &mut self.classes[entry.class as usize];
            let exit = self.graph.arcs(entry.class as usize).start + class.cursor as usize;
            if done.left.is_positive() {
                class.cursor += 1;
            }
            if sent.is_positive() {
                parent.left -= &sent;
                self.flow.on[entry.arc as usize] -= &sent;
                self.flow.on[exit] += &sent;
                self.moves.push(Move {
                    class: entry.class,
                    from: entry.arc,
                    to: exit as u32,
                    work: sent,
                });
            }
        }
    }

    fn enter(&mut self, machine: usize, offered: T) {
        let absorbed = offered.least(&self.flow.room[machine]);
        self.stack.push(Frame {
            machine,
            left: offered.minus(&absorbed),
            offered,
        });
        if absorbed.is_positive() {
            self.flow.room[machine] -= &absorbed;
            self.absorbed.push(Absorbed {
                machine,
                work: absorbed,
            });
        }
    }

    /// The arcs of a move from `machine` to the next layer. The cursors are left on them.
    fn next_move(&mut self, machine: usize) -> Option<(usize, usize)> {
        let Mark { layer, cursor } = self.machines[machine];
        let entries = self.graph.incoming(machine).iter();
        for (at, entry) in entries.enumerate().skip(cursor as usize) {
            let class = &mut self.classes[entry.class as usize];
            if !(self.flow.on[entry.arc as usize].is_positive() && class.layer == layer) {
                continue;
            }
            let exits = self.graph.arcs(entry.class as usize);
            for exit in exits.skip(class.cursor as usize) {
                let other = self.graph.head(exit);
                let Mark {
                    layer: next,
                    cursor,
                } = self.machines[other];
                if next == layer + 1 && (cursor != NONE || self.flow.room[other].is_positive()) {
                    self.machines[machine].cursor = at as u32;
                    return Some((entry.arc as usize, exit));
                }
                class.cursor += 1;
            }
        }
        self.machines[machine].cursor = NONE;
        None
    }
}
