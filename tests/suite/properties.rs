//! Uniform workshops against brute force over subsets.

use std::sync::OnceLock;

use qualcap_core::solver::{Hint, Request};
use qualcap_driver::{
    Analysis, Control, Driver, Edit, MachineId, Method, Rational, RectangleQuery, Workshop,
};
use qualcap_native::Native;
use qualcap_tests::brute::{Brute, names};
use qualcap_tests::oracle::Oracle;
use qualcap_tests::{exact, number, random};

/// A seeded workshop whose deadline is at, near or far from its makespan.
struct Sample {
    seed: u64,
    shop: Workshop,
    deadline: Rational,
    found: Analysis,
}

fn samples() -> &'static [Sample] {
    static SAMPLES: OnceLock<Vec<Sample>> = OnceLock::new();
    let driver = Driver::default();
    let sample = |seed: u64| {
        let mut shop = random::workshop(seed, false);
        let factor = number(["1", "1.05", "3", "0.9", "1"][seed as usize % 5]);
        let deadline = Brute::new(&shop, false)
            .makespan()
            .map_or(Rational::ONE, |(makespan, _)| makespan * factor);
        shop.apply(&Edit::SetDeadline(deadline.clone())).unwrap();
        Sample {
            seed,
            found: driver.analyze(&shop).unwrap().result,
            shop,
            deadline,
        }
    };
    SAMPLES.get_or_init(|| (0..3000).map(sample).collect())
}

fn samples_with_a_plan() -> impl Iterator<Item = &'static Sample> {
    samples()
        .iter()
        .filter(|sample| sample.found.bottleneck.stranded.is_empty())
}

#[test]
fn the_makespan_and_critical_set_match() {
    let driver = Driver::default();
    for Sample {
        seed, shop, found, ..
    } in samples()
    {
        let brute = Brute::new(shop, false);
        let expected = brute.makespan();
        assert_eq!(
            found.bottleneck.stranded.is_empty(),
            expected.is_some(),
            "seed {seed}"
        );
        let Some((makespan, critical)) = expected else {
            continue;
        };
        for bottleneck in [&found.bottleneck, &driver.solve(shop).unwrap().bottleneck] {
            assert_eq!(
                exact(&bottleneck.makespan).unwrap(),
                makespan,
                "seed {seed}"
            );
            assert_eq!(
                bottleneck.critical.products,
                names("P", critical),
                "seed {seed}"
            );
            assert_eq!(
                bottleneck.critical.machines,
                names("M", brute.machines_of(critical)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_robustness_matches_now_and_with_every_pair() {
    for Sample {
        seed,
        shop,
        deadline,
        found,
    } in samples()
    {
        assert_eq!(
            exact(&found.tolerance.robustness),
            Brute::new(shop, false).robustness(deadline),
            "seed {seed}"
        );
        assert_eq!(
            exact(&found.attainable_robustness),
            Brute::new(shop, true).robustness(deadline),
            "seed {seed}"
        );
    }
}

#[test]
fn the_plan_has_the_most_even_loads() {
    for Sample {
        seed, shop, found, ..
    } in samples_with_a_plan()
    {
        for (row, load) in found
            .machines
            .iter()
            .zip(Brute::new(shop, false).even_loads())
        {
            let planned: f64 = found
                .plan
                .iter()
                .filter(|line| line.machine == row.name)
                .map(|line| line.time)
                .sum();
            assert!(
                (planned - load.to_f64()).abs() <= 1e-12 * planned,
                "seed {seed}"
            );
            assert_eq!(exact(&row.load), Some(load), "seed {seed}");
        }
    }
}

#[test]
fn headrooms_and_spare_times_match() {
    for Sample {
        seed,
        shop,
        deadline,
        found,
    } in samples_with_a_plan()
    {
        let brute = Brute::new(shop, false);
        let met = brute
            .makespan()
            .is_some_and(|(makespan, _)| makespan <= *deadline);
        for (at, row) in found.products.iter().enumerate() {
            assert_eq!(
                exact(&row.headroom),
                met.then(|| brute.headroom(at, deadline)),
                "seed {seed}"
            );
        }
        for (at, row) in found.machines.iter().enumerate() {
            assert_eq!(
                exact(&row.spare_time),
                brute.spare_time(at, deadline).filter(|_| met),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn shortfalls_match_the_tableau() {
    for Sample {
        seed,
        shop,
        deadline,
        found,
    } in samples()
    {
        if let Some(shortfall) = &found.shortfall {
            let oracle = Oracle::new(shop, false);
            assert_eq!(
                shortfall.demand_to_drop.exact(),
                oracle.demand_to_drop(deadline).as_ref(),
                "seed {seed}"
            );
            assert_eq!(
                exact(&shortfall.overtime),
                oracle.overtime(deadline),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn rectangles_give_the_same_robustness_as_flows() {
    let driver = Driver::default();
    for Sample {
        seed, shop, found, ..
    } in samples_with_a_plan()
    {
        let by_rectangles = driver.robustness(shop, Method::Mrz).unwrap();
        assert_eq!(
            format!("{:?}", by_rectangles.tolerance),
            format!("{:?}", found.tolerance),
            "seed {seed}"
        );
    }
}

#[test]
fn the_load_is_balanced_when_every_rectangle_allows_it() {
    let driver = Driver::default();
    for Sample {
        seed, shop, found, ..
    } in samples_with_a_plan()
    {
        let system = driver.rectangles(shop, RectangleQuery::default()).unwrap();
        let all_hold = system
            .rectangles
            .iter()
            .flatten()
            .all(|row| row.allows_balance == Some(true));
        assert!(
            found
                .bottleneck
                .balanced
                .is_none_or(|balanced| balanced == all_hold),
            "Theorem 3.1, seed {seed}"
        );
    }
}

#[test]
fn a_hint_never_changes_the_answer() {
    for seed in 0..500 {
        let shop = random::workshop(seed, false);
        let instance = qualcap_tests::instance_of(&shop);
        if instance.stranded_operations().is_empty() {
            let cut = |hint| {
                let request = Request {
                    hint,
                    ..Request::default()
                };
                let solved = Native::makespan(&instance, request, &Control::default()).unwrap();
                solved.optimum.critical().cut.clone()
            };
            let is_hinted = |id: &MachineId| seed >> (2 + id.index()) & 1 == 1;
            let hint = Hint {
                critical: shop.machine_ids().filter(is_hinted).collect(),
                ..Hint::default()
            };
            assert_eq!(cut(Some(&hint)), cut(None), "seed {seed}");
        }
    }
}
