//! Small parts of the problem to solve afresh: the pairs among a few machines that the best set
//! links.

use std::time::Duration;

use qualcap_core::MachineId;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::proof::{solve_integer, verify_proposal};
use super::task::Task;
use crate::SolveError;
use crate::qualify::cover::SMALLEST_SHARE;
use crate::qualify::oracle::Oracle;
use crate::qualify::plan::Role;
use crate::qualify::pool::Pool;
use crate::qualify::problem::SelectionProblem;
use crate::qualify::program::open_affordable;

/// After this many neighbourhoods in a row without a gain, the whole program is the better use of
/// time.
const PATIENCE: usize = 40;
const FIRST_SIZE: usize = 12;
const LEAST_SIZE: usize = 4;
/// New candidates that are opened for each of the incumbent's.
const OTHERS_EACH: usize = 3;

/// How the solve of a neighbourhood ended.
struct Feedback {
    improved: bool,
    finished: bool,
}

struct Neighbourhoods {
    /// Seeded, so that the same input gives the same answer.
    rng: ChaCha8Rng,
    /// How many of the incumbent's pairs are opened.
    size: usize,
    fruitless: usize,
}

/// The machines that a pair would move work between.
fn machines<'a>(
    problem: &'a SelectionProblem,
    candidate: usize,
) -> impl Iterator<Item = usize> + 'a {
    let candidate = &problem.candidates[candidate];
    let operation = candidate.operation().map(|id| problem.operation(id));
    let placements = operation
        .into_iter()
        .flat_map(|operation| &operation.placements);
    let others = placements.map(|placement| placement.machine);
    others.chain([candidate.machine()]).map(MachineId::index)
}

/// The work of a pair's operation, at a speed of 1.
fn work(problem: &SelectionProblem, candidate: usize) -> Option<f64> {
    let candidate = &problem.candidates[candidate];
    let operation = problem.operation(candidate.operation()?);
    let placement = operation.placements.first().or(candidate.placement())?;
    let speed = problem.plant.machine(placement.machine).speed().to_f64();
    Some(operation.demand * speed * placement.rough_time)
}

struct Scored {
    candidate: usize,
    score: f64,
}

impl Neighbourhoods {
    fn new() -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(0),
            size: FIRST_SIZE,
            fruitless: 0,
        }
    }

    fn record(&mut self, Feedback { improved, finished }: Feedback) {
        self.fruitless = if improved { 0 } else { self.fruitless + 1 };
        if !finished {
            self.size = (self.size * 2 / 3).max(LEAST_SIZE);
        } else if !improved {
            self.size += 1;
        }
    }

    /// `relaxed` is a relaxation's point, if there is one: what it uses is promising.
    fn next(&mut self, pool: &Pool<'_>, incumbent: &[usize], relaxed: &[f64]) -> Option<Vec<Role>> {
        if self.fruitless >= PATIENCE || incumbent.len() <= self.size {
            return None;
        }
        let problem = pool.problem;
        let mut roles = vec![Role::Out; problem.candidates.len()];
        for &candidate in incumbent {
            roles[candidate] = Role::In;
        }

        // 1. Open pairs of the incumbent one by one, mostly those whose machines are near already.
        let mut is_near = vec![false; problem.plant.machines().len()];
        for _ in 0..self.size {
            let settled = incumbent
                .iter()
                .filter(|&&candidate| roles[candidate] == Role::In);
            let scored = settled.map(|&candidate| {
                let near = machines(problem, candidate)
                    .filter(|&machine| is_near[machine])
                    .count();
                let closeness = near as f64 / machines(problem, candidate).count() as f64;
                Scored {
                    candidate,
                    score: closeness + 0.6 * self.rng.random::<f64>(),
                }
            });
            let closest = scored.max_by(|a, b| a.score.total_cmp(&b.score))?.candidate;
            roles[closest] = Role::Open;
            for machine in machines(problem, closest) {
                is_near[machine] = true;
            }
        }

        // 2. Open the other candidates that touch those machines and move the most work for their
        // cost.
        let mut others = Vec::new();
        for candidate in (0..roles.len()).filter(|&candidate| roles[candidate] == Role::Out) {
            if !machines(problem, candidate).any(|machine| is_near[machine]) {
                continue;
            }
            let is_inside = machines(problem, candidate).all(|machine| is_near[machine]);
            let is_used = relaxed.get(candidate) > Some(&SMALLEST_SHARE);
            let inside = if is_inside { 1.0 } else { 0.3 };
            let used = if is_used { 4.0 } else { 1.0 };
            let worth = inside
                * used
                * work(problem, candidate).unwrap_or(0.0)
                * self.rng.random_range(0.6..1.0);
            others.push(Scored {
                candidate,
                score: pool.costs.per_cost(worth, candidate),
            });
        }
        others.sort_by(|a, b| b.score.total_cmp(&a.score));
        for other in others.iter().take(OTHERS_EACH * self.size) {
            roles[other.candidate] = Role::Open;
        }

        // 3. Tools are open throughout.
        roles[problem.pair_count()..].fill(Role::Open);
        Some(roles)
    }
}

/// The share of the time left that neighbourhoods get, and the most that each one gets.
const TURN: f64 = 0.9;
const TIME_EACH: Duration = Duration::from_secs(1);

/// Solves neighbourhoods of the incumbent. `relaxed` is a relaxation's point, or is empty.
pub(super) fn improve(
    oracle: &mut Oracle<'_>,
    pool: &mut Pool<'_>,
    task: &mut Task<'_>,
    relaxed: &[f64],
) -> Result<(), SolveError> {
    let control = task.session.control.share(TURN);
    let mut neighbourhoods = Neighbourhoods::new();
    while task.can_go_on(oracle, &control) {
        let before = task.incumbent(oracle).clone();
        let Some(narrow) = neighbourhoods.next(pool, &before.selection, relaxed) else {
            break;
        };
        let mut roles = open_affordable(pool, &before.cost);
        for (role, narrower) in roles.iter_mut().zip(narrow) {
            if *role == Role::Open {
                *role = narrower;
            }
        }
        let limited = control.with_time_limit(TIME_EACH);
        let finished = match solve_integer(oracle, pool, task, &roles, None, &limited)? {
            Some((program, solution)) => {
                verify_proposal(oracle, pool, task, &program, &solution)?.finished
            }
            None => false,
        };
        let improved = task.incumbent(oracle).cost < before.cost;
        neighbourhoods.record(Feedback { improved, finished });
    }
    Ok(())
}
