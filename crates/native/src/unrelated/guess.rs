//! Where to start when there is no basis: prices under which the loads are roughly even.

use std::collections::VecDeque;

use qualcap_core::solver::{Basis, Hint};
use qualcap_core::{Control, MachineId, Stopped};

use super::network::Network;

/// Speeds that agree this closely are too close for rounds to tell apart.
const NEARLY_EQUAL: f64 = 1e-9;
const MOST_ROUNDS: usize = 100;
const FIRST_STEP: f64 = 0.4;
const SHRINKAGE: f64 = 0.94;
/// Pivots are cheaper than further rounds once there are this many pairs for each operation that
/// must move.
const PAIRS_PER_MOVE: f64 = 40.0;

/// The hint's basis, if it has one for as many machines.
pub(super) fn first_basis(
    network: &Network<f64>,
    machine_count: usize,
    hint: Option<&Hint>,
    control: &Control,
) -> Result<Basis, Stopped> {
    if let Some(hint) = hint.filter(|hint| hint.basis.prices.len() == machine_count) {
        return Ok(hint.basis.clone());
    }
    if let Some(basis) = nearly_uniform(network, machine_count) {
        return Ok(basis);
    }
    Ok(Basis {
        prices: guess_prices(network, machine_count, control)?,
        ..Basis::default()
    })
}

/// Where times are uniform but for their last digits, the speeds are the prices. Every pair then
/// ties, so each operation is put on whichever of its machines would be done first.
fn nearly_uniform(network: &Network<f64>, machine_count: usize) -> Option<Basis> {
    let pairs_of = |operation| {
        let pairs = network.pairs[network.pairs_of(operation)].iter();
        pairs.filter(|pair| pair.machine < machine_count)
    };
    let mut users = vec![Vec::new(); machine_count];
    for pair in (0..network.operation_count()).flat_map(pairs_of) {
        users[pair.machine].push(pair);
    }

    // 1. Spread speeds along the operations, and give up where two paths disagree.
    let mut speeds = vec![0.0; machine_count];
    let mut is_seen = vec![false; network.operation_count()];
    for first in 0..machine_count {
        if speeds[first] > 0.0 {
            continue;
        }
        speeds[first] = 1.0;
        let mut open = VecDeque::from([first]);
        while let Some(machine) = open.pop_front() {
            for pair in &users[machine] {
                if std::mem::replace(&mut is_seen[pair.operation], true) {
                    continue;
                }
                for other in pairs_of(pair.operation) {
                    let speed = speeds[machine] * pair.time * other.rate;
                    if speeds[other.machine] == 0.0 && speed.is_normal() {
                        speeds[other.machine] = speed;
                        open.push_back(other.machine);
                    } else if (speeds[other.machine] - speed).abs() >= NEARLY_EQUAL * speed {
                        return None;
                    }
                }
            }
        }
    }

    // 2. Place each operation greedily.
    let mut loads = vec![0.0; machine_count];
    let mut homes = vec![None; network.operation_count()];
    for (operation, demand) in network.demand.iter().enumerate() {
        let ends = pairs_of(operation)
            .map(|pair| (pair.machine, loads[pair.machine] + demand * pair.time));
        if let Some((machine, end)) = ends.min_by(|a, b| a.1.total_cmp(&b.1)) {
            loads[machine] = end;
            homes[operation] = Some(MachineId::new(machine));
        }
    }
    Some(Basis {
        prices: speeds,
        homes,
        ..Basis::default()
    })
}

/// Multiplicative weights: in each round every operation goes to its cheapest machine, and each
/// machine's price follows its load by a shrinking step.
fn guess_prices(
    network: &Network<f64>,
    machine_count: usize,
    control: &Control,
) -> Result<Vec<f64>, Stopped> {
    let mut prices = vec![1.0; machine_count];
    let mut step = FIRST_STEP;
    for _ in 0..MOST_ROUNDS {
        control.check()?;
        let shares = shares(network, &prices);
        let value: f64 = prices
            .iter()
            .zip(&shares)
            .map(|(price, share)| price * share.load)
            .sum();
        let level = value / prices.iter().sum::<f64>();
        let overloaded = shares.iter().filter(|share| share.load > level);
        let moves: f64 = overloaded
            .map(|share| share.operations * (1.0 - level / share.load))
            .sum();
        if moves * PAIRS_PER_MOVE <= network.pairs.len() as f64 {
            break;
        }
        for (price, share) in prices.iter_mut().zip(&shares) {
            *price *= (step * (share.load / level - 1.0).min(2.0)).exp();
        }
        step *= SHRINKAGE;
    }
    Ok(prices)
}

/// What a machine gets of the operations.
#[derive(Clone, Copy, Default)]
struct Share {
    load: f64,
    operations: f64,
}

fn shares(network: &Network<f64>, prices: &[f64]) -> Vec<Share> {
    let mut shares = vec![Share::default(); prices.len()];
    for (operation, demand) in network.demand.iter().enumerate() {
        if let Some((pair, _)) = network.cheapest(operation, prices) {
            let pair = &network.pairs[pair];
            shares[pair.machine].load += demand * pair.time;
            shares[pair.machine].operations += 1.0;
        }
    }
    shares
}
