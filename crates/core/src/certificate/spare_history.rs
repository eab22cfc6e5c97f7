//! Spare times that have been proved at other deadlines. A machine's spare time rises with the
//! deadline, and is concave in it, since plans can be blended. So a chord is a lower bound.

use super::directed::{down, up};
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
            deadline: up(deadline.to_f64()),
            spare_time: down(spare_time.low().to_f64()),
        };
        let points = &mut self.points[machine.index()];
        let at = points.partition_point(|other| other.deadline < point.deadline);
        points.insert(at, point);
    }

    /// Each machine's spare time is at least this.
    pub(super) fn at(&self, deadline: &Rational, machine_count: usize) -> Vec<f64> {
        let deadline = down(deadline.to_f64());
        let at_least = |points: &Vec<Point>| {
            let (earlier, later) =
                points.split_at(points.partition_point(|point| point.deadline <= deadline));
            let Some(before) = earlier.last() else {
                return 0.0;
            };
            let slope = later.first().map_or(1.0, |after| {
                down(
                    down(after.spare_time - before.spare_time)
                        / up(after.deadline - before.deadline),
                )
            });
            down(before.spare_time + down(slope * down(deadline - before.deadline)))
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
