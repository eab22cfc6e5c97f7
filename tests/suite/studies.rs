//! Edits, comparisons, sensitivity and odds.

use qualcap_driver::{Demands, Driver, Edit, Rational, Workshop};
use qualcap_tests::brute::Brute;
use qualcap_tests::cli::qualcap;
use qualcap_tests::{edited, exact, number, random, yaml};
use serde_json::{Value, json};

fn run(arguments: &str) -> Value {
    qualcap(&format!("{arguments} --format json"), "")
        .shows(0, &[])
        .json()
}

fn rows(list: &Value, pick: impl Fn(&Value) -> Value) -> Value {
    list.as_array().unwrap().iter().map(pick).collect()
}

#[test]
fn the_papers_curve_and_outages() {
    let found = run("sensitivity examples/rossi.yaml");
    let curve = rows(&found["curve"], |row| {
        json!([
            row["extra"]["exact"],
            row["makespan"]["exact"],
            row["slope"]["exact"],
            row["product"]
        ])
    });
    assert_eq!(
        curve,
        json!([
            ["0", "1141/24", "1/4", "P1"],
            ["61/2", "331/6", "1/3", "P1"]
        ])
    );
    let outages = rows(&found["outages"], |row| {
        json!([row["machine"], row["makespan"]["exact"], row["stranded"]])
    });
    assert_eq!(
        outages,
        json!([
            ["M3", null, ["P3"]],
            ["M1", "135", []],
            ["M2", "135/2", []],
            ["M4", "6221/120", []]
        ])
    );
    assert_eq!(
        found["single_machine"],
        json!([{"product": "P3", "machine": "M3"}])
    );
}

#[test]
fn edits_show_before_and_after() {
    let found = run("robustness examples/rossi.yaml --add P1:M4");
    assert_eq!(
        json!([
            found["what_if"]["before"]["robustness"]["exact"],
            found["robustness"]["exact"]
        ]),
        json!(["59/6", "71"])
    );
    qualcap(
        "solve examples/rossi.yaml --down M1 --scale-demand 2 --set-demand P1=300",
        "",
    )
    .shows(0, &["Before 47.55", "After 300.00"]);
    qualcap("solve examples/rossi.yaml --remove P3:M3", "")
        .shows(1, &["No running machine is qualified for P3"]);
    qualcap("solve examples/skills.csv --add Wiring:Welder", "").tells(2, &["cannot be qualified"]);
    qualcap("solve examples/rossi.yaml --add P1:m4", "").tells(2, &["did you mean `M4`?"]);
}

#[test]
fn each_configuration_wins_on_one_demand() {
    let compare = "compare examples/rossi.yaml examples/rossi-alternative.yaml";
    let alone = run(compare);
    assert_eq!(
        rows(&alone["configurations"], |row| json!([
            row["qualifications"],
            row["dominated_by"]
        ])),
        json!([[10, []], [11, ["examples/rossi.yaml"]]])
    );
    assert_eq!(
        alone["configurations"][1]["removed"][0],
        json!({"product": "P1", "machine": "M1"})
    );
    let both = run(&format!("{compare} --scenarios examples/rossi-demands.csv"));
    assert_eq!(
        rows(&both["scenarios"], |row| json!([
            row["makespan"]["exact"],
            row["fastest"]
        ])),
        json!([
            ["1141/24", true],
            ["242/3", false],
            ["107/2", false],
            ["33", true]
        ])
    );
    assert_eq!(both["configurations"][1]["dominated_by"], json!([]));
}

#[test]
fn curves_and_outages_match_trying_everything() {
    let driver = Driver::default();
    for seed in (0..600).filter(|seed| seed % 4 != 3) {
        let unrelated = seed % 5 == 0;
        let shop = random::workshop(seed, unrelated);
        let makespan = |shop: &Workshop| match unrelated {
            true => exact(&driver.solve(shop).unwrap().bottleneck.makespan),
            false => Brute::new(shop, false).makespan().map(|found| found.0),
        };
        let found = driver.sensitivity(&shop).unwrap();
        for outage in &found.outages {
            assert_eq!(
                exact(&outage.makespan),
                makespan(&edited(&shop, Edit::Down(outage.machine.clone()))),
                "seed {seed}"
            );
        }
        let curve = |extra: &Rational| {
            let piece = found
                .curve
                .iter()
                .rfind(|piece| piece.extra.low() <= extra)?;
            Some(piece.makespan.low() + piece.slope.low() * (extra - piece.extra.low()))
        };
        let starts = found.curve.iter().map(|piece| piece.extra.low().clone());
        for extra in starts.chain(["1/7", "2", "1000"].map(number)) {
            let each = shop.products().iter().map(|product| {
                makespan(&edited(
                    &shop,
                    Edit::SetDemand(product.name().clone(), product.demand() + &extra),
                ))
            });
            assert_eq!(
                curve(&extra),
                each.collect::<Option<Vec<_>>>()
                    .and_then(|all| all.into_iter().max()),
                "seed {seed}, extra {extra}"
            );
        }
        if let Some(deadline) = curve(&Rational::ZERO).map(|makespan| makespan + Rational::ONE) {
            let found = driver
                .robustness(
                    &edited(&shop, Edit::SetDeadline(deadline.clone())),
                    Default::default(),
                )
                .unwrap();
            assert_eq!(
                curve(&exact(&found.tolerance.robustness).unwrap()),
                Some(deadline),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_missed_deadline_says_what_has_to_give() {
    // P1, P2, P3 and P5 bring 1141/6 of work to a capacity of 180. P1 has the most work in a unit,
    // and M1 is fastest.
    qualcap("analyze examples/rossi.yaml --deadline 45", "").shows(
        0,
        &[
            "missed by 2.55 (61/24)",
            "drop 10.2 units (61/6) of P1",
            "5.09 (61/12) of overtime on M1",
        ],
    );
}

#[test]
fn both_solvers_agree_on_what_has_to_give() {
    let driver = Driver::default();
    for seed in (0..200).filter(|seed| seed % 4 != 3) {
        let shop = random::workshop(seed, false);
        let Some((makespan, _)) = Brute::new(&shop, false)
            .makespan()
            .filter(|found| found.0.is_positive())
        else {
            continue;
        };
        let shop = edited(&shop, Edit::SetDeadline(makespan * number("0.6")));
        // Two products with no demand on two new machines change nothing, but make the rates
        // unrelated.
        let text = String::from_utf8(
            qualcap_formats::write::convert(shop.plant(), qualcap_formats::write::Target::Yaml)
                .unwrap(),
        )
        .unwrap();
        let extra = "  - {name: A, demand: 0, qualified: [X, Y], rates: {X: 1, Y: 2}}\n  - {name: \
                     B, demand: 0, qualified: [X, Y], rates: {X: 2, Y: 1}}\n";
        let unrelated =
            yaml(&(text.replace("products:", "  - {name: X}\n  - {name: Y}\nproducts:") + extra));
        let [flows, network] =
            [&shop, &unrelated].map(|shop| driver.analyze(shop).unwrap().result.shortfall.unwrap());
        assert_eq!(flows.demand_to_drop, network.demand_to_drop, "seed {seed}");
        assert_eq!(flows.overtime, network.overtime, "seed {seed}");
    }
}

#[test]
fn sampling_agrees_with_the_closed_form_for_dedicated_machines() {
    // With this cv, σ = 1/2 and μ = −1/8. The deadline is e^(μ + σ) times the mean, so each machine
    // meets it with Φ(1).
    let (cv, deadline) = (0.25f64.exp_m1().sqrt(), 100.0 * 0.375f64.exp());
    let shop = yaml(&format!(
        "{{Q: [[1,0,0], [0,1,0], [0,0,1]], N: [100, 100, 100], tau: {deadline}}}"
    ));
    let found = Driver::default()
        .simulate(&shop, Demands::log_normal(cv, 40_000, 1))
        .unwrap();
    assert!(
        (found.probability - 0.841_344_746f64.powi(3)).abs() < 0.01,
        "{}",
        found.probability
    );
    assert!((found.interval[1] - found.interval[0] - 0.0096).abs() < 0.0002);
    assert!(
        found
            .machines
            .iter()
            .all(|machine| (machine.critical - 1.0 / 3.0).abs() < 0.01)
    );
}

#[test]
fn a_scenario_that_lands_on_the_deadline_meets_it() {
    let found = run(
        "simulate examples/rossi.yaml --scenarios examples/rossi-demands.csv --deadline 1141/24",
    );
    assert_eq!(
        json!([
            found["samples"],
            found["met"],
            found["quantiles"][7]["makespan"]["exact"]
        ]),
        json!([2, 1, "107/2"])
    );
    // The other demand overloads M2 and M3 by 143/12, at 3 units each, and M1 to M3 by 95/12 more,
    // of P1: 131/3 units.
    assert!((found["served"].as_f64().unwrap() - (1.0 - 131.0 / 3.0 / 535.0 / 2.0)).abs() < 1e-12);
    assert_eq!(
        run("simulate examples/rossi.yaml --cv 0 --samples 3 --deadline 1141/24")["met"],
        3
    );
    qualcap(
        "simulate examples/rossi.yaml --scenarios examples/skills.csv",
        "",
    )
    .tells(2, &["there is no product"]);
}

#[test]
fn the_odds_do_not_depend_on_threads() {
    for example in ["rossi", "unrelated"] {
        let [one, two] = [1, 2].map(|threads| {
            run(&format!(
                "simulate examples/{example}.yaml --cv 0.4 --samples 150 --threads {threads}"
            ))
        });
        assert!(one == two && one["met"] != 150 && one["met"] != 0);
    }
}

#[test]
fn one_long_chain_is_nearly_as_good_as_full_flexibility() {
    let served = |name| {
        run(&format!(
            "simulate examples/chaining/{name}.csv --cv 0.4 --samples 2000"
        ))["served"]
            .as_f64()
            .unwrap()
    };
    let [dedicated, short, long, full] =
        ["dedicated", "short-chains", "long-chain", "full"].map(served);
    assert!(
        dedicated < short && short + 0.03 < long && long <= full && full - long < 0.01,
        "{dedicated} {short} {long} {full}"
    );
}
