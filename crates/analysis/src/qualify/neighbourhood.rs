//! Small parts of the problem to solve afresh: the pairs among a few machines that the best set
//! links.

use qualcap_core::MachineId;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::cover::SMALLEST_SHARE;
use super::plan::Role;
use super::problem::SelectionProblem;
use super::search::Search;

/// After this many neighbourhoods in a row without a gain, the whole program is the better use of
/// time.
const PATIENCE: usize = 40;
const FIRST_SIZE: usize = 12;
const LEAST_SIZE: usize = 4;
/// New candidates that are opened for each of the incumbent's.
const OTHERS_EACH: usize = 3;

/// How the solve of a neighbourhood ended.
pub(super) struct Feedback {
    pub improved: bool,
    pub finished: bool,
}

pub(super) struct Neighbourhoods {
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
    pub fn new() -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(0),
            size: FIRST_SIZE,
            fruitless: 0,
        }
    }

    pub fn record(&mut self, Feedback { improved, finished }: Feedback) {
        self.fruitless = if improved { 0 } else { self.fruitless + 1 };
        if !finished {
            self.size = (self.size * 2 / 3).max(LEAST_SIZE);
        } else if !improved {
            self.size += 1;
        }
    }

    /// `relaxed` is a relaxation's point, if there is one: what it uses is promising.
    pub fn next(
        &mut self,
        search: &Search<'_>,
        incumbent: &[usize],
        relaxed: &[f64],
    ) -> Option<Vec<Role>> {
        if self.fruitless >= PATIENCE || incumbent.len() <= self.size {
            return None;
        }
        let problem = search.problem;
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
            let inside = if machines(problem, candidate).all(|machine| is_near[machine]) {
                1.0
            } else {
                0.3
            };
            let used = if relaxed
                .get(candidate)
                .is_some_and(|&share| share > SMALLEST_SHARE)
            {
                4.0
            } else {
                1.0
            };
            let worth = inside
                * used
                * work(problem, candidate).unwrap_or(0.0)
                * self.rng.random_range(0.6..1.0);
            others.push(Scored {
                candidate,
                score: search.costs.per_cost(worth, candidate),
            });
        }
        others.sort_by(|a, b| b.score.total_cmp(&a.score));
        for other in others.iter().take(OTHERS_EACH * self.size) {
            roles[other.candidate] = Role::Open;
        }

        // 3. Tools are open throughout.
        roles[problem.every_pair().len()..].fill(Role::Open);
        Some(roles)
    }
}
