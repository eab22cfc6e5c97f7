//! The parametric search for the *level*, the time that every machine is given.
//!
//! At a level no higher than the makespan, the machines that cannot pass their overload on hold the
//! whole critical set, and the rest are done by that level. So each max flow splits a part in two,
//! and the flow carries over to the halves, rescaled. Following the upper half alone is Newton's
//! method for the makespan. Following both, each at its own mean level, gives the most even loads.
//! A level is a fraction, so a part counts its flow in units of one over that fraction's
//! denominator; no amount exceeds total work × total speed.

use qualcap_core::solver::Loads;
use qualcap_core::whole::Amount;
use qualcap_core::{Control, Stopped};

use super::{Flow, Graph};

/// Work over speed.
#[derive(Clone)]
pub(crate) struct Level<T> {
    pub work: T,
    pub speed: T,
}

impl<T: Amount> Level<T> {
    fn higher(self, other: Self) -> Self {
        if other.work.times(&self.speed) > self.work.times(&other.speed) {
            other
        } else {
            self
        }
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
    /// Flow inherited from the part this one was split from, and the multiplier it was computed
    /// with.
    start: Option<(Vec<T>, T)>,
}

impl<T: Amount> Levels<T> {
    /// Every class has work and an arc. `hint` marks machines that may be the critical ones; it
    /// only affects speed.
    pub fn find(
        whole: &Graph,
        work: &[T],
        speed: &[T],
        loads: Loads,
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
        let classes = all(whole.class_count());
        let machines = all(whole.machine_count());
        let arcs = all(whole.arc_count());
        let mut open = vec![Part {
            graph: None,
            classes,
            machines,
            arcs,
            start: None,
        }];
        while let Some(mut part) = open.pop() {
            if part.classes.is_empty() {
                continue;
            }
            let start = part.start.take();
            let graph = part.graph.as_ref().unwrap_or(whole);
            let pick = |values: &[T], ids: &[u32]| {
                ids.iter()
                    .map(|&id| values[id as usize].clone())
                    .collect::<Vec<_>>()
            };
            let (mut supply, mut capacity) =
                (pick(work, &part.classes), pick(speed, &part.machines));

            // 1. Choose a level that is no higher than the part's makespan.
            let level = match loads {
                Loads::Even => Level {
                    work: T::sum(&supply),
                    speed: T::sum(&capacity),
                },
                Loads::Any if start.is_none() && !hint.is_empty() => {
                    densest_component(graph, &supply, &capacity)
                        .higher(level_of(graph, work, speed, hint))
                }
                Loads::Any => densest_component(graph, &supply, &capacity),
            };

            // 2. Find a max flow at that level.
            let (above, below) = T::reduced(&level.work, &level.speed);
            supply
                .iter_mut()
                .for_each(|work| *work = work.times(&below));
            capacity
                .iter_mut()
                .for_each(|speed| *speed = speed.times(&above));
            let mut flow = match start {
                None => Flow::greedy(graph, &supply, capacity),
                Some((on, multiplier)) => rescaled(
                    graph,
                    on,
                    T::rescaler(&multiplier, &below),
                    &supply,
                    capacity,
                ),
            };
            let stuck = flow.balance(graph, control)?;

            // 3. Keep the flow as a block, or split the part at its cut.
            let overloaded = flow.is_overloaded();
            let is_upper = |class: usize| {
                overloaded
                    && graph
                        .heads(class)
                        .iter()
                        .all(|&machine| stuck[machine as usize])
            };
            if overloaded && loads == Loads::Even {
                open.push(part.half(
                    graph,
                    &flow,
                    &below,
                    |class| !is_upper(class),
                    |machine| !stuck[machine],
                ));
            } else {
                // The upper half's flow and block are overwritten when its own turn comes.
                part.arcs
                    .iter()
                    .zip(&flow.on)
                    .for_each(|(&arc, on)| found.flow[arc as usize] = on.clone());
                part.classes.iter().for_each(|&class| {
                    found.block_of_class[class as usize] = found.blocks.len() as u32
                });
                found.blocks.push(Level {
                    work: above,
                    speed: below.clone(),
                });
            }
            if overloaded {
                open.push(part.half(graph, &flow, &below, is_upper, |machine| stuck[machine]));
            } else if found.critical.is_empty() {
                let critical = (0..stuck.len())
                    .filter(|&machine| stuck[machine] && !graph.incoming(machine).is_empty());
                found.critical = critical.map(|machine| part.machines[machine]).collect();
            }
        }
        debug_assert!(
            found.places_all(whole, work),
            "each class's flow is its work, in its block's units"
        );
        Ok(found)
    }

    fn places_all(&self, graph: &Graph, work: &[T]) -> bool {
        (0..graph.class_count()).all(|class| {
            let block = &self.blocks[self.block_of_class[class] as usize];
            T::sum(&self.flow[graph.arcs(class)]) == work[class].times(&block.speed)
        })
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
        let mut machines = Vec::new();
        let mut renumbered = vec![u32::MAX; graph.machine_count()];
        for machine in (0..graph.machine_count()).filter(|&machine| has_machine(machine)) {
            renumbered[machine] = machines.len() as u32;
            machines.push(self.machines[machine]);
        }
        let mut classes = Vec::new();
        let mut starts = vec![0];
        let mut heads = Vec::new();
        let mut arcs = Vec::new();
        let mut on = Vec::new();
        for class in (0..graph.class_count()).filter(|&class| has_class(class)) {
            let own = graph.arcs(class);
            for arc in own.filter(|&arc| renumbered[graph.head(arc)] != u32::MAX) {
                heads.push(renumbered[graph.head(arc)]);
                arcs.push(self.arcs[arc]);
                on.push(flow.on[arc].clone());
            }
            classes.push(self.classes[class]);
            starts.push(heads.len() as u32);
        }
        let graph = Some(Graph::new(starts, heads, machines.len()));
        Self {
            graph,
            classes,
            machines,
            arcs,
            start: Some((on, multiplier.clone())),
        }
    }
}

/// The highest mean level of a connected component: a lower bound on the makespan, and often far
/// above the mean.
fn densest_component<T: Amount>(graph: &Graph, work: &[T], speed: &[T]) -> Level<T> {
    let component = graph.components();
    let mut levels = vec![
        Level {
            work: T::ZERO,
            speed: T::ZERO
        };
        speed.len()
    ];
    component
        .iter()
        .zip(speed)
        .for_each(|(&root, speed)| levels[root as usize].speed += speed);
    for (class, work) in work.iter().enumerate() {
        levels[component[graph.heads(class)[0] as usize] as usize].work += work;
    }
    levels
        .into_iter()
        .filter(|level| level.work.is_positive())
        .reduce(Level::higher)
        .expect("a part has work")
}

/// The level of a set of machines with the classes confined to it.
fn level_of<T: Amount>(graph: &Graph, work: &[T], speed: &[T], set: &[bool]) -> Level<T> {
    let confined = (0..work.len()).filter(|&class| {
        graph
            .heads(class)
            .iter()
            .all(|&machine| set[machine as usize])
    });
    let machines = (0..speed.len()).filter(|&machine| set[machine]);
    Level {
        work: T::sum(confined.map(|class| &work[class])),
        speed: T::sum(machines.map(|machine| &speed[machine])),
    }
}

/// Keeps each class's split between its machines, in new units. Its last used arc absorbs the
/// rounding.
fn rescaled<T: Amount>(
    graph: &Graph,
    mut on: Vec<T>,
    rescale: impl Fn(&T) -> T,
    supply: &[T],
    mut room: Vec<T>,
) -> Flow<T> {
    for (class, supply) in supply.iter().enumerate() {
        let mut left = supply.clone();
        let mut last = None;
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Three machines of speed 1. One class can use only the first, and the other can use all.
    fn levels(work: [i64; 2], loads: Loads, hint: &[bool]) -> Levels<i64> {
        let graph = Graph::of_rows(&[&[0], &[0, 1, 2]], 3);
        Levels::find(&graph, &work, &[1, 1, 1], loads, hint, &Control::default()).unwrap()
    }

    fn level_of_class(found: &Levels<i64>, class: usize) -> (i64, i64) {
        let level = &found.blocks[found.block_of_class[class] as usize];
        (level.work, level.speed)
    }

    #[test]
    fn a_confined_class_raises_the_level_of_its_machine() {
        let found = levels([9, 3], Loads::Any, &[]);
        assert_eq!(
            (level_of_class(&found, 0), found.critical),
            ((9, 1), vec![0])
        );
    }

    #[test]
    fn balanced_machines_are_all_critical() {
        let found = levels([1, 9], Loads::Any, &[]);
        assert_eq!(
            (level_of_class(&found, 0), found.critical),
            ((10, 3), vec![0, 1, 2])
        );
    }

    #[test]
    fn even_loads_give_the_other_machines_their_own_mean() {
        assert_eq!(level_of_class(&levels([9, 3], Loads::Even, &[]), 1), (3, 2));
    }

    #[test]
    fn a_right_hint_needs_one_flow() {
        assert_eq!(
            levels([9, 3], Loads::Any, &[true, false, false])
                .blocks
                .len(),
            1
        );
    }

    #[test]
    fn a_wrong_hint_changes_nothing() {
        assert_eq!(
            levels([9, 3], Loads::Any, &[false, true, false]).critical,
            [0]
        );
    }
}
