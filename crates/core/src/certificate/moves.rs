//! Headroom, spare time and robustness on uniform machines, from both sides. That extra work fits
//! on some machines is shown by moves that make room there, which are replayed on a checked plan.

use dashu_int::UBig;

use super::class_plan::{State, require};
use super::{ClassPlan, Cut, Limit, Met, Proved, Rejection};
use crate::number::Amount;
use crate::{MachineId, Num, ProductId, Rational};

/// Work that a class moves from one of its arcs to another.
#[derive(Clone, Debug)]
pub struct Move<T> {
    pub class: u32,
    pub from: u32,
    pub to: u32,
    pub work: T,
}

impl<T: Amount> State<T> {
    /// The room on `sources` once the moves are made. They are taken back afterwards.
    fn room_after(
        &mut self,
        plan: &ClassPlan<'_, T>,
        moves: &[Move<T>],
        sources: &[u32],
    ) -> Result<T, Rejection> {
        let mut made = 0;
        while let Some(next) = moves.get(made).filter(|next| self.allows(plan, next)) {
            self.shift(plan, next.from, next.to, &next.work);
            made += 1;
        }
        let is_on_time =
            |step: &Move<T>| !self.room[plan.heads[step.to as usize] as usize].is_negative();
        let is_sound = made == moves.len() && moves.iter().all(is_on_time);
        let room = T::sum(sources.iter().map(|&machine| &self.room[machine as usize]));
        for step in moves[..made].iter().rev() {
            self.shift(plan, step.to, step.from, &step.work);
        }
        require(is_sound).map(|()| room)
    }

    #[inline]
    fn allows(&self, plan: &ClassPlan<'_, T>, step: &Move<T>) -> bool {
        let class = step.class as usize;
        let from = step.from as usize;
        let to = step.to as usize;
        class < plan.class_count()
            && plan.arcs(class).contains(&from)
            && plan.arcs(class).contains(&to)
            && step.work.is_positive()
            && step.work <= self.on[from]
    }

    #[inline]
    fn shift(&mut self, plan: &ClassPlan<'_, T>, from: u32, to: u32, work: &T) {
        self.on[from as usize] -= work;
        self.on[to as usize] += work;
        self.room[plan.heads[from as usize] as usize] += work;
        self.room[plan.heads[to as usize] as usize] -= work;
    }
}

/// Proves the robustness class by class, from the most work for each unit down. A class is taken
/// out once it is visited: any set that holds it has been shown to have slack for the robustness,
/// in units that are no lighter than those of the classes to come.
pub struct Sweep<'a, T> {
    plan: &'a ClassPlan<'a, T>,
    state: State<T>,
    /// For each class not yet visited, the most work in a unit of any of its operations.
    unit_works: Vec<Option<&'a Rational>>,
    /// That of the last class visited.
    last: Option<&'a Rational>,
    /// The least room ÷ unit work so far.
    least: Option<Rational>,
    /// Room that is too large to lower that.
    enough: T,
}

impl<'a, T: Amount> Sweep<'a, T> {
    /// The plan is for every operation that needs capacity.
    pub fn new(plan: &'a ClassPlan<'a, T>) -> Result<Self, Rejection> {
        let scaled = plan.scaled;
        plan.require_fit()?;
        require(
            scaled
                .operations
                .iter()
                .copied()
                .eq(scaled.instance.operations()),
        )?;
        let mut unit_works = vec![None; plan.class_count()];
        for (&operation, &class) in scaled.operations.iter().zip(plan.class_of) {
            let most = &mut unit_works[class as usize];
            *most = Some(scaled.uniform.unit_work(operation)).max(*most);
        }
        Ok(Self {
            plan,
            state: plan.state.clone(),
            unit_works,
            last: None,
            least: None,
            enough: T::ZERO,
        })
    }

    /// `moves` make room on the class's machines.
    pub fn visit(&mut self, class: usize, moves: &[Move<T>]) -> Result<(), Rejection> {
        let plan = self.plan;
        let unit_work = self.unit_works.get_mut(class).and_then(Option::take);
        let unit_work = unit_work.ok_or(Rejection::MalformedPlan)?;
        require(
            self.last
                .replace(unit_work)
                .is_none_or(|last| unit_work <= last),
        )?;

        let room = self.state.room_after(plan, moves, plan.machines(class))?;
        if self.least.is_none() || room < self.enough {
            let units = Rational::from_whole(room.to_big()) / unit_work;
            if self.least.as_ref().is_none_or(|least| units < *least) {
                self.least = Some(units);
            }
            self.enough = room;
        }
        for arc in plan.arcs(class) {
            let work = std::mem::replace(&mut self.state.on[arc], T::ZERO);
            self.state.room[plan.heads[arc] as usize] += &work;
        }
        Ok(())
    }

    /// The robustness, if every class has been visited and the cut leaves `product` no more.
    pub fn finish(self, met: Met<'_>, product: ProductId, cut: Cut) -> Result<Limit, Rejection> {
        let scaled = self.plan.scaled;
        let is_whole = self.unit_works.iter().all(Option::is_none);
        let found = self.least.zip(self.last).filter(|_| is_whole);
        let (least, lightest) = found.ok_or(Rejection::Unproved(product))?;
        let fits = least * scaled.scale.undo(UBig::ONE) - scaled.error() / lightest;
        Limit::check(met, fits.max(Rational::ZERO), product, cut)
    }
}

/// Whose machines are to take extra work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Class(usize),
    Machine(MachineId),
}

/// The most extra work that a source's machines can take between them.
pub struct Slack {
    source: Source,
    work: Rational,
}

/// What is common to the proofs of every slack.
pub struct Slacks<'a, T> {
    plan: &'a ClassPlan<'a, T>,
    capacity: Vec<T>,
    /// For each machine, whether it is in a set that has no slack. Every cut includes that set.
    is_full: &'a [bool],
    /// The other classes, each under its first machine that is not full.
    classes_by_machine: Vec<Vec<u32>>,
    /// The most by which rounding has raised a slack.
    error: Rational,
}

impl<'a, T: Amount> Slacks<'a, T> {
    pub fn new(plan: &'a ClassPlan<'a, T>, is_full: &'a [bool]) -> Result<Self, Rejection> {
        plan.require_fit()?;
        let capacity = T::all(&plan.scaled.capacity);
        require(is_full.len() == capacity.len())?;
        let full = capacity
            .iter()
            .zip(is_full)
            .filter(|&(_, &is_full)| is_full);
        let mut slack = T::sum(full.map(|(capacity, _)| capacity));
        let mut classes_by_machine = vec![Vec::new(); capacity.len()];
        for class in 0..plan.class_count() {
            let mut machines = plan.machines(class).iter();
            match machines.find(|&&machine| !is_full[machine as usize]) {
                Some(&machine) => classes_by_machine[machine as usize].push(class as u32),
                None => slack -= &plan.supply[class],
            }
        }
        if slack != T::ZERO {
            return Err(Rejection::MalformedCut);
        }
        Ok(Self {
            plan,
            capacity,
            is_full,
            classes_by_machine,
            error: plan.scaled.error(),
        })
    }

    pub fn checker(&self) -> SlackChecker<'_, T> {
        SlackChecker {
            slacks: self,
            state: self.plan.state.clone(),
            is_inside: self.is_full.to_vec(),
        }
    }

    /// The headroom of the scaled operation at this position, from its class's slack.
    pub fn headroom(&self, position: usize, slack: &Slack) -> Result<Proved, Rejection> {
        let ClassPlan {
            scaled, class_of, ..
        } = self.plan;
        require(slack.source == Source::Class(class_of[position] as usize))?;
        Ok(self.per(slack, scaled.uniform.unit_work(scaled.operations[position])))
    }

    /// `None` for a machine that is down.
    pub fn spare_time(
        &self,
        machine: MachineId,
        slack: &Slack,
    ) -> Result<Option<Proved>, Rejection> {
        require(slack.source == Source::Machine(machine))?;
        let speed = self.plan.scaled.uniform.speed(machine);
        Ok(speed.is_positive().then(|| self.per(slack, speed)))
    }

    fn per(&self, slack: &Slack, rate: &Rational) -> Proved {
        let least = (&slack.work - &self.error).max(Rational::ZERO);
        Proved::checked(Num::between(least / rate, &slack.work / rate))
    }
}

/// Checks one slack after another, on one thread.
pub struct SlackChecker<'a, T> {
    slacks: &'a Slacks<'a, T>,
    state: State<T>,
    /// For each machine, whether it is full or in the cut in hand.
    is_inside: Vec<bool>,
}

impl<T: Amount> SlackChecker<'_, T> {
    /// `moves` make room on the source's machines, and `cut`, which includes them, has no more.
    pub fn check(
        &mut self,
        source: Source,
        moves: &[Move<T>],
        cut: &[u32],
    ) -> Result<Slack, Rejection> {
        let plan = self.slacks.plan;
        let sources = match source {
            Source::Class(class) => plan.machines(class),
            Source::Machine(machine) => &[machine.index() as u32],
        };
        let fits = self.state.room_after(plan, moves, sources)?;
        let most = self.slack_of(cut, sources).ok_or(Rejection::MalformedCut)?;
        let work = |amount: &T| plan.scaled.scale.undo(amount.to_big());
        if fits != most {
            return Err(Rejection::Gap(work(&fits).to_f64(), work(&most).to_f64()));
        }
        Ok(Slack {
            source,
            work: work(&fits),
        })
    }

    /// The cut's capacity, less the work that is confined to it. `None` if it lacks a source.
    fn slack_of(&mut self, cut: &[u32], sources: &[u32]) -> Option<T> {
        let Slacks {
            plan,
            capacity,
            classes_by_machine,
            ..
        } = self.slacks;
        let mut added = Vec::with_capacity(cut.len());
        for machine in cut.iter().map(|&machine| machine as usize) {
            if self.is_inside.get(machine) == Some(&false) {
                self.is_inside[machine] = true;
                added.push(machine);
            }
        }
        let holds = |machines: &[u32]| {
            machines
                .iter()
                .all(|&machine| self.is_inside[machine as usize])
        };
        let mut slack = T::ZERO;
        for &machine in &added {
            slack += &capacity[machine];
            for &class in &classes_by_machine[machine] {
                if holds(plan.machines(class as usize)) {
                    slack -= &plan.supply[class as usize];
                }
            }
        }
        let holds_sources = holds(sources);
        for machine in added {
            self.is_inside[machine] = false;
        }
        holds_sources.then_some(slack)
    }
}
