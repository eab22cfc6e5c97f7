//! Spare times that have been proved at other deadlines. A machine's spare time rises with the
//! deadline, and is concave in it, since plans can be blended. So a chord is a lower bound.

use crate::{MachineId, Num, Rational};

/// For one instance.
#[derive(Clone, Default)]
pub struct SpareHistory {
    /// For each machine, by rising deadline.
    points: Vec<Vec<Point>>,
}

/// At least `spare_time` is left at `deadline`.
#[derive(Clone, Copy)]
struct Point {
    deadline: f64,
    spare_time: f64,
}

impl SpareHistory {
    pub(super) fn add(&mut self, machine: MachineId, deadline: &Rational, spare_time: &Num) {
        if self.points.len() <= machine.index() {
            self.points.resize(machine.index() + 1, Vec::new());
        }
        let point = Point {
            deadline: deadline.to_f64().next_up(),
            spare_time: spare_time.low().to_f64(),
        };
        let points = &mut self.points[machine.index()];
        let at = points.partition_point(|other| other.deadline < point.deadline);
        points.insert(at, point);
    }

    /// Each machine's spare time is at least this, to within a few roundings.
    pub(super) fn at(&self, deadline: &Rational, machine_count: usize) -> Vec<f64> {
        let deadline = deadline.to_f64().next_down();
        let at_least = |points: &Vec<Point>| {
            let (earlier, later) =
                points.split_at(points.partition_point(|point| point.deadline <= deadline));
            match (earlier.last(), later.first()) {
                (None, _) => 0.0,
                (Some(before), None) => before.spare_time + (deadline - before.deadline),
                (Some(before), Some(after)) => {
                    let (since, until) = (deadline - before.deadline, after.deadline - deadline);
                    (before.spare_time * until + after.spare_time * since) / (since + until)
                }
            }
        };
        let mut spare_times: Vec<_> = self.points.iter().map(at_least).collect();
        spare_times.resize(machine_count, 0.0);
        spare_times
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_the_chord_and_then_gains_the_extra_time() {
        let mut history = SpareHistory::default();
        for (deadline, spare_time) in [(20, 9), (10, 1)] {
            history.add(
                MachineId::new(0),
                &deadline.into(),
                &Rational::from(spare_time).into(),
            );
        }
        let at = |deadline: u32| {
            history
                .at(&deadline.into(), 2)
                .iter()
                .map(|time| time.round())
                .collect::<Vec<_>>()
        };
        assert_eq!(
            [at(9), at(15), at(23)],
            [[0.0, 0.0], [5.0, 0.0], [12.0, 0.0]]
        );
    }
}
