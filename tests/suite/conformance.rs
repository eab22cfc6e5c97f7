//! The one suite that every backend passes. HiGHS and CBC run as loaded plugins.

use qualcap_core::instance::Fractions;
use qualcap_driver::lp::{Column, LinearProgram, LpSolver, LpStatus, SolveOptions};
use qualcap_driver::{Analysis, Control, Edit, Rational, Workshop};
use qualcap_plugin::host::Plugin;
use qualcap_tests::brute::{Brute, names};
use qualcap_tests::cli::executable;
use qualcap_tests::random::Times;
use qualcap_tests::{driver, edited, exact, number, random, yaml};
use rand::RngExt;

const LP_BACKENDS: [&str; 3] = ["microlp", "highs", "cbc"];
const BACKENDS: [&str; 4] = ["native", "microlp", "highs", "cbc"];
const INF: f64 = f64::INFINITY;

#[test]
fn uniform_workshops_give_the_same_fraction_and_critical_set() {
    for name in BACKENDS {
        let driver = driver(name);
        for seed in 0..400 {
            let shop = random::workshop(seed, false);
            let brute = Brute::new(&shop, false);
            let Some((makespan, critical)) = brute.makespan() else {
                continue;
            };
            let found = driver
                .solve(&shop)
                .unwrap_or_else(|error| panic!("{name}, seed {seed}: {error}"))
                .result
                .bottleneck;
            assert_eq!(
                (exact(&found.makespan), found.backend.as_deref()),
                (Some(makespan), Some(name)),
                "seed {seed}"
            );
            assert_eq!(
                found.critical.machines,
                names("M", brute.machines_of(critical)),
                "{name}, seed {seed}"
            );
        }
    }
}

#[test]
fn units_do_not_change_the_answer() {
    for name in BACKENDS {
        let driver = driver(name);
        for (file, makespan) in [
            (include_str!("../../examples/rossi.yaml"), "1141/24"),
            (CROSSED, "4"),
        ] {
            for factor in ["1e-6", "1", "604800", "1e9"].map(number) {
                let found = driver
                    .solve(&edited(&yaml(file), Edit::ScaleDemand(factor.clone())))
                    .unwrap();
                assert_eq!(
                    (exact(&found.bottleneck.makespan).unwrap(), &found.warnings),
                    (number(makespan) * factor, &Vec::new()),
                    "{name}"
                );
            }
        }
    }
}

/// P2 fills 2 of M2's time; P1 makes 8 on M1 and 2 on M2.
const CROSSED: &str = "{Q: [[1, 1], [1, 1]], V: [[2, 1], [1, 3]], N: [10, 6]}";

#[test]
fn a_critical_set_that_tolerances_hide_is_repaired() {
    for name in LP_BACKENDS {
        let found = driver(name)
            .solve(&yaml("{Q: [[1, 0], [0, 1]], N: [1, 1.000000000001]}"))
            .unwrap();
        assert_eq!(found.bottleneck.critical.machines, names("M", 0b10));
        assert!(found.warnings[0].contains("repaired"));
    }
}

#[test]
fn rates_that_are_secretly_uniform_go_to_the_native_solver() {
    let found = driver("auto")
        .solve(&yaml(
            "{Q: [[1, 1], [1, 1]], V: [[2, 1], [6, 3]], N: [10, 6]}",
        ))
        .unwrap()
        .result
        .bottleneck;
    assert_eq!(
        (
            found.backend.as_deref(),
            exact(&found.makespan),
            found.ideal_makespan
        ),
        (Some("native"), Some(4.into()), None)
    );
}

fn figures(found: &Analysis) -> String {
    let Analysis {
        bottleneck,
        tolerance,
        products,
        machines,
        attainable_robustness,
        ..
    } = found;
    format!(
        "{:?}",
        (
            &bottleneck.makespan,
            &bottleneck.critical,
            &tolerance.robustness,
            &tolerance.weakest_product,
            products,
            machines,
            attainable_robustness
        )
    )
}

#[test]
fn unrelated_workshops_agree_across_backends_and_with_the_definitions() {
    let drivers = BACKENDS.map(driver);
    let makespan_of = |shop: &Workshop| exact(&drivers[0].solve(shop).unwrap().bottleneck.makespan);
    for seed in 0..400 {
        let shop = random::workshop(seed, true);
        let Some(makespan) = makespan_of(&shop) else {
            continue;
        };
        let deadline = &makespan * number(["1", "1.1"][seed as usize % 2]);
        let shop = edited(&shop, Edit::SetDeadline(deadline.clone()));
        let found = drivers.each_ref().map(|driver| {
            driver
                .analyze(&shop)
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"))
        });
        assert!(
            found
                .iter()
                .all(|other| figures(other) == figures(&found[0])),
            "seed {seed}: {:#?}",
            found.each_ref().map(|one| figures(one))
        );

        let found = &found[0];
        assert_eq!(
            found
                .products
                .iter()
                .map(|row| exact(&row.headroom))
                .min()
                .unwrap(),
            exact(&found.tolerance.robustness),
            "seed {seed}"
        );
        for row in &found.products {
            let with = |extra: Rational| {
                makespan_of(&edited(
                    &shop,
                    Edit::SetDemand(row.name.clone(), row.demand.low() + extra),
                ))
            };
            let headroom = exact(&row.headroom).unwrap();
            assert!(
                with(headroom.clone()).is_some_and(|makespan| makespan <= deadline),
                "seed {seed}"
            );
            assert!(
                with(headroom + number("1e-12")).is_none_or(|makespan| makespan > deadline),
                "seed {seed}"
            );
        }
        // A critical machine is one that cannot lose any time when the deadline is the makespan.
        if deadline == makespan && makespan.is_positive() {
            assert!(
                found
                    .machines
                    .iter()
                    .all(|row| row.critical == (exact(&row.spare_time) == Some(Rational::ZERO))),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn rounded_times_and_wide_rates_give_the_native_makespan_on_every_backend() {
    let native = driver("native");
    for name in LP_BACKENDS {
        let driver = driver(name);
        for (seed, times) in
            (0..150).flat_map(|seed| [(seed, Times::Rounded), (seed, Times::WideRates)])
        {
            let shop = random::timed_workshop(seed, times, Fractions::Carried);
            let found = driver
                .solve(&shop)
                .unwrap_or_else(|error| panic!("{name}, seed {seed}: {error}"));
            let expected = native.solve(&shop).unwrap();
            assert_eq!(
                found.bottleneck.makespan, expected.bottleneck.makespan,
                "{name}, seed {seed}"
            );
        }
    }
}

#[test]
fn long_unrelated_rates_are_enclosed_narrowly() {
    let rng = &mut random::rng(1);
    let mut rate = || format!("1.{:024}", rng.random_range(0..u128::pow(10, 24)));
    let products: Vec<_> = (0..120)
        .map(|at| {
            format!(
                "{{name: P{at}, demand: 9, qualified: [M{0}, M{1}], rates: {{M{0}: {2}, M{1}: \
                 {3}}}}}",
                at % 5,
                (at + 1) % 5,
                rate(),
                rate()
            )
        })
        .collect();
    let found = driver("microlp")
        .analyze(&yaml(&format!(
            "deadline: 200\nproducts: [{}]",
            products.join(",")
        )))
        .unwrap();
    for value in [
        &found.bottleneck.makespan,
        &found.tolerance.robustness,
        &found.products[7].headroom,
    ] {
        assert!(
            value
                .as_ref()
                .is_some_and(|value| value.exact().is_none() && value.is_narrow()),
            "{value:?}"
        );
    }
}

fn program(columns: &[Column], rows: &[(f64, &[f64], f64)]) -> LinearProgram {
    let mut program = LinearProgram::default();
    columns
        .iter()
        .for_each(|&column| _ = program.add_column(column));
    for &(lower, row, upper) in rows {
        program.add_row(
            lower,
            upper,
            row.iter()
                .copied()
                .enumerate()
                .filter(|entry| entry.1 != 0.0),
        );
    }
    program
}

fn plugin(name: &str) -> Plugin {
    Plugin::load(
        &executable(),
        &executable().with_file_name(format!("libqualcap_plugin_{name}.so")),
    )
    .unwrap()
}

#[test]
fn general_programs_get_the_right_status() {
    let solvers: [&dyn LpSolver; 3] = [&qualcap_microlp::Microlp, &plugin("highs"), &plugin("cbc")];
    let (up, down) = (Column::real(1.0, 0.0, INF), Column::real(-1.0, 0.0, INF));
    let binaries = [-6.0, 5.0, 5.0, 3.0, 1.0].map(|cost| Column::integer(cost, 0.0, 1.0));
    for (name, solver) in LP_BACKENDS.into_iter().zip(solvers) {
        for (program, status, objective) in [
            (
                program(&[up, down], &[(1.0, &[1.0, 1.0], 2.5)]),
                LpStatus::Optimal,
                -2.5,
            ),
            (
                program(&[Column::real(1.0, -INF, INF)], &[(-3.0, &[2.0], INF)]),
                LpStatus::Optimal,
                -1.5,
            ),
            (
                program(&[Column::integer(-1.0, 0.0, 9.0)], &[(-INF, &[2.0], 7.0)]),
                LpStatus::Optimal,
                -3.0,
            ),
            // With its default preprocessing, CBC says 10.
            (
                program(
                    &binaries,
                    &[
                        (3.0, &[1.0, 0.0, 7.0, 6.0, -4.0], INF),
                        (4.0, &[-7.0, 7.0, 1.0, 0.0, 1.0], INF),
                    ],
                ),
                LpStatus::Optimal,
                8.0,
            ),
            (program(&[], &[]), LpStatus::Optimal, 0.0),
            (program(&[], &[(1.0, &[], 2.0)]), LpStatus::Infeasible, INF),
            (
                program(&[up, up], &[(-INF, &[1.0, 1.0], -1.0)]),
                LpStatus::Infeasible,
                INF,
            ),
            (
                program(&[Column::integer(1.0, 0.0, 9.0)], &[(1.0, &[2.0], 1.0)]),
                LpStatus::Infeasible,
                INF,
            ),
            (
                program(&[up, down], &[(1.0, &[1.0, 1.0], INF)]),
                LpStatus::Unbounded,
                INF,
            ),
        ] {
            let found = solver.solve(&program, &SolveOptions::default()).unwrap();
            program.verify(&found, 1e-9).unwrap();
            assert!(
                found.status == status
                    && (!status.has_point() || (found.objective - objective).abs() < 1e-9),
                "{name}: {found:?} for {program:?}"
            );
        }
        for cost in [f64::NAN, 1e25] {
            assert!(
                solver
                    .solve(
                        &program(&[Column::integer(cost, 0.0, 1.0)], &[]),
                        &SolveOptions::default()
                    )
                    .is_err(),
                "{name}"
            );
        }
    }
}

#[test]
fn a_point_within_an_allowed_gap_is_not_called_optimal() {
    let rng = &mut random::rng(3);
    let columns: Vec<_> = (0..40)
        .map(|_| Column::integer(rng.random_range(50..100).into(), 0.0, 1.0))
        .collect();
    let rows: Vec<Vec<f64>> = (0..6)
        .map(|_| (0..40).map(|_| rng.random_range(1..100).into()).collect())
        .collect();
    let knapsacks = program(
        &columns,
        &rows
            .iter()
            .map(|row| (900.0, &row[..], INF))
            .collect::<Vec<_>>(),
    );
    for (name, option) in [("highs", "mip_rel_gap"), ("cbc", "ratioGap")] {
        let loose = SolveOptions::new(
            Control::default(),
            vec![(option.to_owned(), "0.5".to_owned())],
        );
        let [best, near] = [SolveOptions::default(), loose]
            .map(|options| plugin(name).solve(&knapsacks, &options).unwrap());
        assert_eq!(
            [best.status, near.status],
            [LpStatus::Optimal, LpStatus::Feasible],
            "{name}"
        );
        assert!(
            near.bound <= best.objective + 1e-6 && best.objective <= near.objective + 1e-6,
            "{name}"
        );
    }
}

#[test]
fn options_that_spoil_a_proof_leave_none() {
    let program = program(&[Column::integer(1.0, 0.0, 9.0)], &[(3.0, &[2.0], INF)]);
    for (name, option, value) in [
        ("cbc", "increment", "5"),
        ("cbc", "INC", "5"),
        ("cbc", "cutoff", "1"),
        ("cbc", "preprocess", "on"),
        ("highs", "objective_bound", "1"),
    ] {
        let options = SolveOptions::new(
            Control::default(),
            vec![(option.to_owned(), value.to_owned())],
        );
        let found = plugin(name).solve(&program, &options).unwrap();
        let claims_nothing = matches!(found.status, LpStatus::Feasible | LpStatus::Limit);
        assert!(claims_nothing && found.bound == -INF, "{option}: {found:?}");
    }
}
