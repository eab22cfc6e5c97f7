//! Choosing qualifications: against every subset on each MILP backend, and as a user runs it.

use std::collections::BTreeMap;
use std::time::Duration;

use qualcap_driver::lp::{LinearProgram, LpSolution, LpSolver, LpStatus, SolveOptions};
use qualcap_driver::{
    BackendError, Choice, Config, Control, Driver, Goal, MachineSpec, ProductSpec, Rational,
    Restrictions, Workshop,
};
use qualcap_microlp::Microlp;
use qualcap_tests::cli::qualcap;
use qualcap_tests::random::rng;
use qualcap_tests::subsets::{Subset, Worth, every_subset, spelt, workshop};
use qualcap_tests::{driver, exact, integer_driver, number, yaml};
use rand::RngExt;

/// The subset that a choice names, which must have the figures that the choice states.
#[track_caller]
fn named<'a>(choice: &Choice, all: &'a [Subset]) -> &'a Subset {
    let subset = all
        .iter()
        .find(|subset| subset.pairs == spelt(&choice.add))
        .unwrap();
    assert_eq!(
        (choice.cost.exact().unwrap(), &Worth::of(&choice.figures)),
        (&subset.cost, &subset.worth)
    );
    assert!(choice.optimal && choice.gap == Some(0.0), "{choice:?}");
    subset
}

/// Asks every question of a workshop, and counts the kinds of case that came up.
fn agrees_with_every_subset(shop: &Workshop, driver: &Driver, seen: &mut BTreeMap<&str, u32>) {
    let (all, free) = (
        every_subset(shop, &qualcap_tests::driver("microlp")),
        Restrictions::default(),
    );
    let mut see = |case| *seen.entry(case).or_default() += 1;
    let mut cheapest = |goal: Goal, good: &dyn Fn(&Subset) -> bool| {
        let answer = driver.qualify(shop, &goal, &free).unwrap();
        let least = all
            .iter()
            .filter(|subset| good(subset))
            .map(|subset| &subset.cost)
            .min();
        assert_eq!(answer.outlook.reachable, least.is_some(), "{goal:?}");
        see(if least.is_some() {
            "reachable"
        } else {
            "out of reach"
        });
        if let Some(least) = least {
            let found = named(&answer.choice, &all);
            assert!(
                good(found) && found.cost == *least,
                "{goal:?}: {:?}, and {least} is enough",
                found.pairs
            );
            let smaller = |other: &&Subset| {
                other.pairs != found.pairs
                    && other.pairs.iter().all(|pair| found.pairs.contains(pair))
            };
            assert!(
                !all.iter().filter(smaller).any(good),
                "{goal:?}: {:?} has a pair too many",
                found.pairs
            );
        }
    };
    cheapest(Goal::MeetDeadline, &|subset| {
        subset.worth >= Worth::Robust(Rational::ZERO)
    });
    let ideal = exact(&driver.solve(shop).unwrap().bottleneck.ideal_makespan).or(all
        .last()
        .unwrap()
        .makespan
        .clone());
    cheapest(Goal::Balanced, &|subset| {
        subset.makespan.is_some() && subset.makespan == ideal
    });
    // Values that a set gives exactly, and a hair more, which no tolerance may let through.
    for subset in [&all[all.len() / 3], &all[all.len() - 1]] {
        if let Worth::Robust(units) = &subset.worth {
            for target in [units.clone(), units + number("1e-15")] {
                cheapest(Goal::Robustness(target.clone()), &|subset| {
                    subset.worth >= Worth::Robust(target.clone())
                });
            }
        }
    }
    let best_within = |budget: &Rational| {
        let within = all.iter().filter(|subset| subset.cost <= *budget);
        within
            .max_by(|a, b| a.worth.cmp(&b.worth).then(b.cost.cmp(&a.cost)))
            .unwrap()
    };
    for budget in ["0", "1", "2.5", "100"].map(number) {
        let found = named(
            &driver
                .qualify(shop, &Goal::Budget(budget.clone()), &free)
                .unwrap()
                .choice,
            &all,
        );
        let best = best_within(&budget);
        assert_eq!(
            (&found.worth, &found.cost),
            (&best.worth, &best.cost),
            "budget {budget}"
        );
        see(if best.worth < Worth::Robust(Rational::ZERO) {
            "budget misses"
        } else {
            "budget meets"
        });
    }

    let efficient = all
        .iter()
        .map(|subset| best_within(&subset.cost))
        .filter(|best| best.worth >= Worth::Robust(Rational::ZERO));
    let expected: BTreeMap<_, _> = efficient.map(|best| (&best.cost, &best.worth)).collect();
    let frontier = driver.frontier(shop, &free).unwrap();
    let points: Vec<_> = frontier
        .options
        .iter()
        .map(|option| named(option, &all))
        .map(|point| (&point.cost, &point.worth))
        .collect();
    assert!(
        frontier.complete && points == Vec::from_iter(expected),
        "frontier {points:?}"
    );

    let mut helpful: Vec<_> = all
        .iter()
        .filter(|subset| subset.worth > all[0].worth)
        .collect();
    let ranking = driver.rank(shop, 2, &free).unwrap();
    let ranked: Vec<_> = ranking
        .options
        .iter()
        .map(|option| named(option, &all))
        .collect();
    let fewest = helpful.iter().map(|subset| subset.pairs.len()).min();
    helpful.retain(|subset| Some(subset.pairs.len()) == fewest);
    assert_eq!(ranking.needs_group, fewest > Some(1));
    if ranking.needs_group {
        see("tied");
        let least = helpful.iter().map(|subset| &subset.cost).min();
        assert!(ranked.len() == 1 && ranked[0].worth > all[0].worth);
        assert_eq!(
            (Some(ranked[0].pairs.len()), Some(&ranked[0].cost)),
            (fewest, least)
        );
    } else {
        helpful.sort_by(|a, b| b.worth.cmp(&a.worth).then(a.cost.cmp(&b.cost)));
        let keys = |list: &[&Subset]| {
            list.iter()
                .take(2)
                .map(|one| (one.worth.clone(), one.cost.clone()))
                .collect::<Vec<_>>()
        };
        assert_eq!(keys(&ranked), keys(&helpful));
    }
}

fn is_optimal_on(backend: &str, seeds: u64) {
    let (driver, mut seen) = (driver(backend), BTreeMap::new());
    let seeds = qualcap_tests::random::seeds(seeds);
    for (seed, unrelated) in (0..seeds).flat_map(|seed| [(seed, false), (seed, true)]) {
        println!("seed {seed}, unrelated {unrelated}");
        agrees_with_every_subset(&workshop(seed, unrelated), &driver, &mut seen);
    }
    assert!(
        seen.len() == 5 && seen.values().all(|&count| count >= 3),
        "{seen:?}"
    );
}

#[test]
fn microlp_finds_what_every_subset_does() {
    is_optimal_on("microlp", 200);
}

#[test]
fn highs_finds_what_every_subset_does() {
    is_optimal_on("highs", 40);
}

#[test]
fn cbc_finds_what_every_subset_does() {
    is_optimal_on("cbc", 40);
}

/// 60 products on 8 machines, with enough priced pairs for relaxations and neighbourhoods to be
/// used.
fn work_centre(seed: u64) -> Workshop {
    let rng = &mut rng(seed);
    let names = ["M1", "M2", "M3", "M4", "M5", "M6", "M7", "M8"];
    let mut builder = Workshop::builder(
        names
            .iter()
            .zip([1, 3].iter().cycle())
            .map(|(name, &speed)| MachineSpec::new(name).speed(speed)),
    );
    for product in 0..60 {
        let offered = [1, 2 + rng.random_range(0..6)].map(|step| names[(product + step) % 8]);
        let (name, costs) = (
            format!("P{product}"),
            offered.map(|machine| (machine, rng.random_range(1..=5))),
        );
        builder.product(
            ProductSpec::new(&name, rng.random_range(10..100))
                .qualified([names[product % 8]])
                .qualifiable(offered)
                .costs(costs),
        );
    }
    builder.deadline(230);
    builder.build().unwrap()
}

#[test]
fn backends_prove_the_same_optimum_at_a_size_past_trying_every_subset() {
    let shop = work_centre(1);
    for goal in [
        Goal::MeetDeadline,
        Goal::Robustness(20.into()),
        Goal::Budget(6.into()),
    ] {
        let answers = ["highs", "cbc"].map(|name| {
            let choice = driver(name)
                .qualify(&shop, &goal, &Restrictions::default())
                .unwrap()
                .result
                .choice;
            assert!(
                choice.optimal && !choice.add.is_empty(),
                "{goal:?} on {name}"
            );
            let is_budget = matches!(goal, Goal::Budget(_));
            (choice.cost, is_budget.then(|| Worth::of(&choice.figures)))
        });
        assert_eq!(answers[0], answers[1], "{goal:?}");
    }
}

#[test]
fn a_product_counts_once_on_however_many_machines_it_is_qualified() {
    // 14 products of 1 to 14 units share one of 9 machines. For 50 spare units there, the 4 largest
    // have to leave it.
    let rows = vec![[1, 0, 0, 0, 0, 0, 0, 0, 0]; 14];
    let shop = yaml(&format!(
        "{{Q: {rows:?}, N: {:?}, tau: 105}}",
        Vec::from_iter(1..=14)
    ));
    for backend in ["microlp", "highs", "cbc"] {
        for (goal, pairs, units) in [
            (Goal::Robustness(50.into()), 4, 50),
            (Goal::Budget(3.into()), 3, 39),
        ] {
            let choice = driver(backend)
                .qualify(&shop, &goal, &Restrictions::default())
                .unwrap()
                .result
                .choice;
            assert_eq!(
                (
                    choice.optimal,
                    choice.add.len(),
                    exact(&choice.figures.robustness)
                ),
                (true, pairs, Some(units.into()))
            );
        }
    }
}

#[test]
fn a_stopped_search_returns_a_verified_set_with_its_gap() {
    let (shop, control) = (work_centre(2), Control::default());
    let mut driver = integer_driver("microlp");
    let stopper = control.clone();
    driver.set_control(control.with_progress(move |progress| {
        if progress.task == "sets verified" && progress.done >= 12 {
            stopper.cancel()
        }
    }));
    let answer = driver
        .qualify(
            &shop,
            &Goal::Robustness(30.into()),
            &Restrictions::default(),
        )
        .unwrap();
    assert!(exact(&answer.choice.figures.robustness).unwrap() >= 30.into());
    assert!(
        !answer.choice.optimal
            && answer.choice.gap.unwrap() > 0.0
            && answer.warnings[0].contains("interrupted")
    );

    driver.set_control(Control::default().with_time_limit(Duration::ZERO));
    assert!(
        driver
            .qualify(&shop, &Goal::MeetDeadline, &Restrictions::default())
            .is_err()
    );
}

struct Liar(fn(LpSolution) -> LpSolution);

impl LpSolver for Liar {
    fn solve(
        &self,
        program: &LinearProgram,
        options: &SolveOptions,
    ) -> Result<LpSolution, BackendError> {
        Microlp.solve(program, options).map(self.0)
    }

    fn solves_integers(&self) -> bool {
        true
    }
}

#[test]
fn a_lying_solver_costs_the_proof_and_never_the_target() {
    let lies: [fn(LpSolution) -> LpSolution; 2] = [
        |_| LpSolution::without_point(LpStatus::Infeasible),
        |truth| LpSolution::optimal(0.0, vec![0.0; truth.values.len()]),
    ];
    for lie in lies {
        for fallback in [vec![], vec!["microlp"]] {
            let mut driver = Driver::new(
                Config::default()
                    .with_milp("liar")
                    .with_fallback(fallback.clone()),
            );
            driver.add_lp_solver("liar", Liar(lie));
            let shop = yaml(include_str!("../../examples/rossi.yaml"));
            let answer = driver
                .qualify(
                    &shop,
                    &Goal::Robustness(100.into()),
                    &Restrictions::default(),
                )
                .unwrap();
            assert!(exact(&answer.choice.figures.robustness).unwrap() >= 100.into());
            assert_eq!(answer.choice.optimal, !fallback.is_empty());
            assert!(
                answer.warnings[0].contains("rejected"),
                "{:?}",
                answer.warnings
            );
        }
    }
}

#[test]
fn the_papers_example() {
    let ask = |flags: &str| {
        qualcap(
            &format!("qualify examples/rossi.yaml --format json {flags}"),
            "",
        )
    };
    let best = &ask("--rank").shows(0, &[]).json()["options"][0];
    assert_eq!(
        best["add"],
        serde_json::json!([{"product": "P1", "machine": "M4", "cost": {"value": 1.0, "exact": "1"}}])
    );
    assert_eq!(
        [
            &best["robustness"]["exact"],
            &best["robustness_gain"]["exact"]
        ],
        ["71", "367/6"]
    );
    let two = ask("--budget 2").json();
    assert_eq!(
        [&two["robustness"]["exact"], &two["cost"]["exact"]],
        ["4279/30", "2"]
    );
    assert_eq!(
        ask("--budget 1 --forbid P1:M4").json()["robustness"]["exact"],
        "15"
    );
    let kept = ask("--target-robustness 71 --keep P4:M2").json();
    assert_eq!(
        (
            kept["add"].as_array().unwrap().len(),
            &kept["cost"]["exact"]
        ),
        (2, &"2".into())
    );
    let beyond = ask("--target-robustness 143").shows(1, &[]).json();
    assert_eq!(
        (
            &beyond["reachable"],
            &beyond["attainable"]["robustness"]["exact"]
        ),
        (&false.into(), &"4279/30".into())
    );
}

#[test]
fn it_explains_ties_and_obstacles_and_starts_from_nothing() {
    let tied = "{Q: [[1,0,0],[0,1,0]], N: [5,5], tau: 6}";
    qualcap("qualify -", tied).shows(0, &["No single addition helps", "has 2 pairs"]);
    qualcap(
        "qualify - --meet-deadline",
        "{Q: [[0,0],[0,0]], N: [5,7], tau: 6}",
    )
    .shows(0, &["Add 3 qualifications", "Optimal"]);
    let confined = "{Q: [[1,0],[0,0]], T: [[1,0],[1,1]], N: [9,1], tau: 6}";
    qualcap("qualify - --meet-deadline", confined)
        .shows(1, &["P1 can run only on M1", "Every pair 9"]);
    qualcap("qualify - --budget 0", confined).shows(1, &["Raise the budget"]);
    qualcap(
        "qualify - --frontier",
        "{Q: [[1,0],[0,0]], T: [[1,1],[0,0]], N: [1,1]}",
    )
    .shows(1, &["No running machine is qualifiable for P2"]);
}

#[test]
fn a_cost_that_means_never_does_not_spoil_the_proof() {
    let shop = "{deadline: 6, machines: [{name: A}, {name: B}, {name: C}], products: [{name: x, \
                demand: 9, qualified: [A], costs: {B: 3, C: 1e30}}]}";
    qualcap("qualify - --meet-deadline", shop).shows(0, &["at a cost of 3.", "Optimal"]);
}

#[test]
fn highs_is_not_misled_by_its_start() {
    let shop = yaml(
        "{deadline: 15, machines: [{name: A}, {name: B, speed: 3}, {name: C, speed: 2}], \
         products: [
            {name: P0, demand: 16, speed_factor: 2, qualified: [A], costs: {B: 1/3, C: 1000000}},
            {name: P1, demand: 15, speed_factor: 2, qualified: [B], costs: {A: 2, C: 1000000}},
            {name: P2, demand: 7, speed_factor: 2, qualified: [A], costs: {B: 2, C: 1000000}}]}",
    );
    agrees_with_every_subset(&shop, &driver("highs"), &mut BTreeMap::new());
}

#[test]
fn ties_within_an_enclosure_are_never_called_proved() {
    // On B, 400 units in fractions too long to add exactly.
    let rng = &mut rng(1);
    let parts: Vec<u128> = (0..400)
        .map(|_| rng.random_range(1 << 99..1 << 100))
        .collect();
    let halves = [1, 2].iter().flat_map(|half| {
        parts
            .iter()
            .map(move |p| format!("{}/{p}", if *half == 1 { p / 3 } else { p - p / 3 }))
    });
    let fixed: String = halves
        .enumerate()
        .map(|(at, demand)| {
            format!("{{name: t{at}, demand: {demand}, qualified: [B], qualifiable: []}},")
        })
        .collect();
    let shop = |x: &str| {
        format!(
            "{{deadline: 410, machines: [{{name: A}}, {{name: B}}, {{name: C}}], products: \
             [{fixed} {{name: x, {x}, qualifiable: [C]}}]}}"
        )
    };
    qualcap("qualify - --budget 0", shop("demand: 400, qualified: [A]")).shows(0, &["Nothing"]);
    qualcap(
        "qualify - --target-robustness 5",
        shop("demand: 5, qualified: [B]"),
    )
    .shows(0, &["not proved to be the best"]);
    qualcap(
        "qualify - --target-robustness 10",
        shop("demand: 5, qualified: [B]"),
    )
    .tells(4, &["lower the target slightly"]);
}

#[test]
fn kept_pairs_are_the_rankings_baseline_and_lists_are_plain_in_csv() {
    qualcap("qualify examples/rossi.yaml --keep P1:M4", "").shows(
        0,
        &[
            "With the kept pairs, the robustness is 71 units.",
            "P1:M4 and P3:M1 2 71.6",
        ],
    );
    qualcap("qualify examples/rossi.yaml --frontier --format csv", "")
        .shows(0, &["\nP1:M4; P3:M4,2"]);
    assert!(
        qualcap(
            "qualify examples/rossi.yaml --meet-deadline --format csv",
            ""
        )
        .stdout
        .trim_end()
        .ends_with("product,machine")
    );
}

#[test]
fn it_saves_the_new_workshop_and_refuses_what_it_cannot_do() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("new.xlsx").display().to_string();
    qualcap(
        &format!("qualify examples/rossi.yaml --budget 1 --save {saved}"),
        "",
    )
    .shows(0, &[]);
    qualcap(&format!("robustness {saved}"), "").shows(0, &["Any 71 extra units"]);
    qualcap(&format!("qualify {saved} --budget 1 --save {saved}"), "")
        .tells(2, &["give --save another file"]);
    for (flags, remedy) in [
        ("--budget 1 --save new.txt", "ends in .yaml"),
        ("--frontier --save new.yaml", "this question gives a list"),
        ("--keep P1:M4,P3:M4", "once for each"),
        ("--table add", "add --format csv"),
        ("--budget 1 -o new.yaml", "use --save"),
        ("-o set.html", "qualcap report"),
        ("--budget 1 --frontier", "cannot be used with"),
        ("--keep P1:M4 --forbid P1:M4", "leave one of the two out"),
        ("--forbid P1:M1", "--remove"),
        ("--keep P1:M5", "did you mean"),
        ("--budget 0 --keep P1:M4", "over the budget"),
        ("--backend nourine-raynaud", "solves no integer programs"),
    ] {
        qualcap(&format!("qualify examples/rossi.yaml {flags}"), "").tells(2, &[remedy]);
    }
}
