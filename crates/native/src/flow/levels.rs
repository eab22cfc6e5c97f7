//! The parametric search for the *level*, the time that every machine is given.
//!
//! At a level no higher than the makespan, the machines that cannot pass their overload on hold the whole critical
//! set, and the rest are done by that level. So each max flow splits a part in two, and the flow carries over to the
//! halves, rescaled. Following the upper half alone is Newton's method for the makespan. Following both, each at its
//! own mean level, gives the most even loads. A level is a fraction, so a part counts its flow in units of one over
//! that fraction's denominator; no amount exceeds total work × total speed.

use qualcap_core::{Control, Stopped};

use super::{Amount, Flow, Graph};

/// How far to go.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Depth {
    Makespan,
    EvenLoads,
}

/// Work over speed.
#[derive(Clone)]
pub(crate) struct Level<T> {
    pub work: T,
    pub speed: T,
}

impl<T: Amount> Level<T> {
    fn higher(self, other: Self) -> Self {
        if other.work.times(&self.speed) > self.work.times(&other.speed) { other } else { self }
    }
}

/// A plan in blocks, each of whose machines is done by the block's level.
pub(crate) struct Levels<T> {
    /// Flow on each arc, in units of 1 / its block's `speed`.
    pub flow: Vec<T>,
    pub block_of_class: Vec<u32>,
    pub blocks: Vec<Level<T>>,
    pub critical: Vec<u32>,
}

/// Some classes and machines, renumbered, with the numbers they have in the whole graph.
struct Part<T> {
    /// `None` for the whole graph.
    graph: Option<Graph>,
    classes: Vec<u32>,
    machines: Vec<u32>,
    arcs: Vec<u32>,
    /// Flow inherited from the part this one was split from, and the multiplier it was computed with.
    start: Option<(Vec<T>, T)>,
}

impl<T: Amount> Levels<T> {
    /// Every class has work and an arc. `hint` marks machines that may be the critical ones; it only affects speed.
    pub fn find(
        whole: &Graph,
        work: &[T],
        speed: &[T],
        depth: Depth,
        hint: &[bool],
        control: &Control,
    ) -> Result<Self, Stopped> {
        let mut found = Self {
            flow: vec![T::ZERO; whole.arc_count()],
            block_of_class: vec![0; whole.class_count()],
            blocks: Vec::new(),
            critical: Vec::new(),
        };
        let all = |count: usize| (0..count as u32).collect();
        let (classes, machines, arcs) = (all(whole.class_count()), all(whole.machine_count()), all(whole.arc_count()));
        let mut open = vec![Part { graph: None, classes, machines, arcs, start: None }];
        while let Some(mut part) = open.pop() {
            if part.classes.is_empty() {
                continue;
            }
            let start = part.start.take();
            let graph = part.graph.as_ref().unwrap_or(whole);
            let pick =
                |values: &[T], ids: &[u32]| ids.iter().map(|&id| values[id as usize].clone()).collect::<Vec<_>>();
            let (mut supply, mut capacity) = (pick(work, &part.classes), pick(speed, &part.machines));
            let level = match depth {
                Depth::EvenLoads => Level { work: T::sum(&supply), speed: T::sum(&capacity) },
                Depth::Makespan if start.is_none() && !hint.is_empty() => {
                    densest_component(graph, &supply, &capacity).higher(level_of(graph, work, speed, hint))
                }
                Depth::Makespan => densest_component(graph, &supply, &capacity),
            };
            let (above, below) = T::reduced(&level.work, &level.speed);
            supply.iter_mut().for_each(|work| *work = work.times(&below));
            capacity.iter_mut().for_each(|speed| *speed = speed.times(&above));
            let mut flow = match start {
                None => Flow::greedy(graph, &supply, capacity),
                Some((on, multiplier)) => rescaled(graph, on, T::rescaler(&multiplier, &below), &supply, capacity),
            };
            let stuck = flow.balance(graph, control)?;
            let overloaded = flow.is_overloaded();
            let is_upper =
                |class: usize| overloaded && graph.heads(class).iter().all(|&machine| stuck[machine as usize]);
            if overloaded && depth == Depth::EvenLoads {
                open.push(part.half(graph, &flow, &below, |class| !is_upper(class), |machine| !stuck[machine]));
            } else {
                // The upper half's flow and block are overwritten when its own turn comes.
                part.arcs.iter().zip(&flow.on).for_each(|(&arc, on)| found.flow[arc as usize] = on.clone());
                part.classes.iter().for_each(|&class| found.block_of_class[class as usize] = found.blocks.len() as u32);
                found.blocks.push(Level { work: above, speed: below.clone() });
            }
            if overloaded {
                open.push(part.half(graph, &flow, &below, is_upper, |machine| stuck[machine]));
            } else if found.critical.is_empty() {
                let critical =
                    (0..stuck.len()).filter(|&machine| stuck[machine] && !graph.incoming(machine).is_empty());
                found.critical = critical.map(|machine| part.machines[machine]).collect();
            }
        }
        Ok(found)
    }
}

impl<T: Amount> Part<T> {
    fn half(
        &self,
        graph: &Graph,
        flow: &Flow<T>,
        multiplier: &T,
        has_class: impl Fn(usize) -> bool,
        has_machine: impl Fn(usize) -> bool,
    ) -> Self {
        let (mut machines, mut renumbered) = (Vec::new(), vec![u32::MAX; graph.machine_count()]);
        for machine in (0..graph.machine_count()).filter(|&machine| has_machine(machine)) {
            renumbered[machine] = machines.len() as u32;
            machines.push(self.machines[machine]);
        }
        let (mut classes, mut starts) = (Vec::new(), vec![0]);
        let (mut heads, mut arcs, mut on) = (Vec::new(), Vec::new(), Vec::new());
        for class in (0..graph.class_count()).filter(|&class| has_class(class)) {
            for arc in graph.arcs(class).filter(|&arc| renumbered[graph.head(arc)] != u32::MAX) {
                heads.push(renumbered[graph.head(arc)]);
                arcs.push(self.arcs[arc]);
                on.push(flow.on[arc].clone());
            }
            classes.push(self.classes[class]);
            starts.push(heads.len() as u32);
        }
        let graph = Some(Graph::new(starts, heads, machines.len()));
        Self { graph, classes, machines, arcs, start: Some((on, multiplier.clone())) }
    }
}

/// The highest mean level of a connected component: a lower bound on the makespan, and often far above the mean.
fn densest_component<T: Amount>(graph: &Graph, work: &[T], speed: &[T]) -> Level<T> {
    let component = graph.components();
    let mut levels = vec![Level { work: T::ZERO, speed: T::ZERO }; speed.len()];
    component.iter().zip(speed).for_each(|(&root, speed)| levels[root as usize].speed += speed);
    for (class, work) in work.iter().enumerate() {
        levels[component[graph.heads(class)[0] as usize] as usize].work += work;
    }
    levels.into_iter().filter(|level| level.work.is_positive()).reduce(Level::higher).expect("a part has work")
}

/// The level of a set of machines with the classes confined to it.
fn level_of<T: Amount>(graph: &Graph, work: &[T], speed: &[T], set: &[bool]) -> Level<T> {
    let confined = (0..work.len()).filter(|&class| graph.heads(class).iter().all(|&machine| set[machine as usize]));
    let machines = (0..speed.len()).filter(|&machine| set[machine]);
    Level { work: T::sum(confined.map(|class| &work[class])), speed: T::sum(machines.map(|machine| &speed[machine])) }
}

/// Keeps each class's split between its machines, in new units. Its last used arc absorbs the rounding.
fn rescaled<T: Amount>(
    graph: &Graph,
    mut on: Vec<T>,
    rescale: impl Fn(&T) -> T,
    supply: &[T],
    mut room: Vec<T>,
) -> Flow<T> {
    for (class, supply) in supply.iter().enumerate() {
        let (mut left, mut last) = (supply.clone(), None);
        for arc in graph.arcs(class) {
            if on[arc].is_positive()
                && let Some(earlier) = last.replace(arc)
            {
                on[earlier] = rescale(&on[earlier]).least(&left);
                left -= &on[earlier];
                room[graph.head(earlier)] -= &on[earlier];
            }
        }
        let last = last.expect("a class's work is always on some machine");
        room[graph.head(last)] -= &left;
        on[last] = left;
    }
    Flow { on, room }
}
