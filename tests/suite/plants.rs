//! Routes, work centres and periods, against the tableau and against plants that must be equal.

use qualcap_core::instance::Fractions;
use qualcap_driver::{
    Analysis, Demands, Driver, Edit, Goal, Method, Num, ProductSpec, Rational, Restrictions,
    StepSpec, Workshop,
};
use qualcap_tests::oracle::Oracle;
use qualcap_tests::plants::{
    add_operation, machine_spec, operation_spec, plant, routed, same_machines,
};
use qualcap_tests::random::{Times, seeds, timed_workshop, with_groups, workshop};
use qualcap_tests::{driver, edited, exact, integer_driver, number, yaml};

/// With a deadline of 0.6, 1, 1.1 or 3 makespans, by the seed.
fn with_deadline(shop: &Workshop, seed: u64) -> Workshop {
    let makespan = Oracle::new(shop, false).makespan().unwrap_or(Rational::ONE);
    let factor = number(["0.6", "1", "1.1", "3", "1.1"][(seed % 5) as usize]);
    edited(shop, Edit::SetDeadline(makespan * factor))
}

fn analyze(shop: &Workshop) -> Analysis {
    Driver::default().analyze(shop).unwrap().result
}

fn headrooms(found: &Analysis) -> Vec<Option<Rational>> {
    found
        .products
        .iter()
        .map(|row| exact(&row.headroom))
        .collect()
}

fn with_more(shop: &Workshop, product: usize, units: &Rational) -> Workshop {
    let product = &shop.products()[product];
    edited(
        shop,
        Edit::SetDemand(product.name().clone(), product.demand() + units),
    )
}

#[track_caller]
fn assert_holds(found: &Option<Num>, expected: Option<Rational>, seed: u64) {
    let holds = match (found, &expected) {
        (Some(found), Some(expected)) => found.low() <= expected && expected <= found.high(),
        (found, expected) => found.is_none() && expected.is_none(),
    };
    assert!(holds, "seed {seed}: {found:?} against {expected:?}");
}

fn assert_matches_the_tableau(shop: &Workshop, found: &Analysis, seed: u64) {
    let (oracle, deadline) = (Oracle::new(shop, false), shop.deadline().unwrap());
    assert_holds(&found.bottleneck.makespan, oracle.makespan(), seed);
    assert_holds(
        &found.tolerance.robustness,
        oracle.robustness(deadline),
        seed,
    );
    assert_holds(
        &found.attainable_robustness,
        Oracle::new(shop, true).robustness(deadline),
        seed,
    );
    for (at, row) in found.products.iter().enumerate() {
        assert_holds(&row.headroom, oracle.headroom(at, deadline), seed);
    }
    for (at, row) in found.machines.iter().enumerate() {
        let is_up = shop.machines()[at].is_up();
        assert_holds(
            &row.spare_time,
            oracle.spare_time(at, deadline).filter(|_| is_up),
            seed,
        );
    }
    assert_eq!(
        found.shortfall.is_none(),
        found.tolerance.meets_deadline.unwrap()
    );
    if let Some(least) = &found.shortfall {
        assert_holds(
            &Some(least.demand_to_drop.clone()),
            oracle.demand_to_drop(deadline),
            seed,
        );
        assert_holds(&least.overtime, oracle.overtime(deadline), seed);
    }
}

#[test]
fn every_figure_of_a_plant_is_the_tableaus() {
    for seed in 0..seeds(360) {
        let shop = with_deadline(&plant(seed, 0), seed);
        let found = analyze(&shop);
        assert_matches_the_tableau(&shop, &found, seed);
        let loads: Option<Vec<_>> = found.machines.iter().map(|row| exact(&row.load)).collect();
        assert_eq!(loads, Oracle::new(&shop, false).even_loads(), "seed {seed}");
    }
}

#[test]
fn enclosures_of_a_plant_hold_the_tableaus_figures() {
    for seed in 0..seeds(30) {
        let timed = timed_workshop(seed, Times::ALL[(seed % 6) as usize], Fractions::Enclosed);
        let shop = with_deadline(&routed(&timed, seed, 0), [0, 2, 3][(seed % 3) as usize]);
        assert_matches_the_tableau(&shop, &analyze(&shop), seed);
    }
}

#[test]
fn adding_a_products_headroom_lands_exactly_on_the_deadline() {
    let mut tried = 0;
    for seed in 0..seeds(150) {
        let shop = with_deadline(&plant(seed, 0), 2);
        for (at, headroom) in headrooms(&analyze(&shop)).iter().enumerate() {
            if let Some(headroom) = headroom.as_ref().filter(|units| units.is_positive()) {
                let makespan = Oracle::new(&with_more(&shop, at, headroom), false).makespan();
                assert_eq!(makespan.as_ref(), shop.deadline(), "seed {seed}");
                tried += 1;
            }
        }
    }
    assert!(tried > 100);
}

#[test]
fn the_listed_cuts_and_the_listed_overtime_each_meet_the_deadline() {
    let mut tried = 0;
    for seed in 0..seeds(200) {
        let shop = if seed % 2 == 0 {
            plant(seed / 2, 0)
        } else {
            workshop(seed, seed % 4 == 1)
        };
        let shop = with_deadline(&shop, 0);
        let Some(least) = analyze(&shop).shortfall else {
            continue;
        };
        let (mut cut, mut total) = (shop.clone(), Rational::ZERO);
        for row in &least.products {
            let at = shop.find_product(&row.name).unwrap().index();
            cut = with_more(&cut, at, &-row.units.exact().unwrap());
            total += row.units.low();
        }
        assert_eq!(Some(&total), least.demand_to_drop.exact(), "seed {seed}");
        assert!(
            Oracle::new(&cut, false).makespan().as_ref() <= shop.deadline(),
            "seed {seed}"
        );

        let mut capacities = vec![shop.deadline().unwrap().clone(); shop.machines().len()];
        for row in &least.machines {
            capacities[shop.find_machine(&row.name).unwrap().index()] += row.time.low();
        }
        let fits = Oracle::new(&shop, false)
            .spare_within(0, &capacities)
            .is_some();
        assert_eq!(fits, least.overtime.is_some(), "seed {seed}");
        let times = least
            .machines
            .iter()
            .fold(Num::ZERO, |sum, row| &sum + &row.time);
        assert_eq!(times, least.overtime.unwrap_or(Num::ZERO), "seed {seed}");
        tried += 1;
    }
    assert!(tried > 100);
}

/// With a machine for each tool.
fn ungrouped(shop: &Workshop) -> Workshop {
    let names: Vec<Vec<_>> = (shop.machines().iter())
        .map(|machine| {
            (0..machine.count())
                .map(|tool| format!("{}-{tool}", machine.name()))
                .collect()
        })
        .collect();
    let tools = names.iter().zip(shop.machines());
    let mut builder = Workshop::builder(
        tools.flat_map(|(names, machine)| names.iter().map(|name| machine_spec(name, machine))),
    );
    for operation in shop.operations() {
        let spec = operation_spec(operation, |id| {
            names[id.index()].iter().map(String::as_str).collect()
        });
        builder.operation(spec.into());
    }
    for (id, product) in shop.product_ids().zip(shop.products()) {
        let steps = shop.route(id).iter().map(|step| {
            StepSpec::new(shop.operation(step.operation()).name())
                .visits(step.visits().clone())
                .yield_share(step.yield_share().clone())
        });
        builder.product(ProductSpec::new(product.name(), product.demand().clone()).route(steps));
    }
    builder.deadline(shop.deadline().unwrap().clone());
    builder.build().unwrap()
}

#[test]
fn a_group_of_k_tools_equals_k_machines() {
    for seed in 0..seeds(90) {
        let grouped = routed(&with_groups(&workshop(seed, seed % 2 == 0), seed), seed, 0);
        let grouped = with_deadline(&grouped, seed);
        let (a, b) = (analyze(&grouped), analyze(&ungrouped(&grouped)));
        assert_eq!(a.bottleneck.makespan, b.bottleneck.makespan, "seed {seed}");
        assert_eq!(headrooms(&a), headrooms(&b), "seed {seed}");
        let dropped = |found: Analysis| found.shortfall.map(|least| least.demand_to_drop);
        assert_eq!(dropped(a), dropped(b), "seed {seed}");
    }
}

/// Each product passes its own operation, which stand in the same order or the opposite one.
fn one_step_plant(shop: &Workshop, is_reversed: bool) -> Workshop {
    let mut builder = same_machines(shop);
    let mut operations: Vec<_> = shop.products().iter().collect();
    if is_reversed {
        operations.reverse();
    }
    for operation in operations {
        add_operation(&mut builder, shop, operation);
    }
    for product in shop.products() {
        builder.product(
            ProductSpec::new(product.name(), product.demand().clone()).route([&**product.name()]),
        );
    }
    builder.deadline(shop.deadline().unwrap().clone());
    builder.build().unwrap()
}

#[test]
fn a_plant_of_one_step_routes_equals_its_workshop() {
    for seed in 0..seeds(200) {
        let shop = with_deadline(&workshop(seed, seed % 2 == 0), seed / 2);
        let expected = analyze(&shop);
        for is_reversed in [false, true] {
            let found = analyze(&one_step_plant(&shop, is_reversed));
            assert_eq!(
                found.bottleneck.makespan, expected.bottleneck.makespan,
                "seed {seed}"
            );
            assert_eq!(
                found.bottleneck.critical.products, expected.bottleneck.critical.products,
                "seed {seed}"
            );
            assert_eq!(
                found.tolerance.robustness, expected.tolerance.robustness,
                "seed {seed}"
            );
            assert_eq!(headrooms(&found), headrooms(&expected), "seed {seed}");
            let margins = |found: &Analysis| serde_json::to_value(&found.machines).unwrap();
            assert_eq!(margins(&found), margins(&expected), "seed {seed}");
        }
    }
}

#[test]
fn rectangles_confirm_the_robustness_of_a_uniform_plant() {
    for seed in 0..seeds(150) {
        let shop = with_deadline(&plant(3 * seed, 0), 2);
        let by = |method| {
            Driver::default()
                .robustness(&shop, method)
                .unwrap()
                .result
                .tolerance
                .robustness
        };
        assert_eq!(by(Method::Mrz), by(Method::Flow), "seed {seed}");
    }
}

#[test]
fn the_curve_of_a_plant_is_its_worst_makespan() {
    for seed in 0..seeds(120) {
        let shop = plant(seed, 0);
        let curve = Driver::default().sensitivity(&shop).unwrap().result.curve;
        let starts = curve.iter().map(|piece| piece.extra.low().clone());
        for extra in starts.flat_map(|start| {
            [
                &start + number("0.01"),
                start * number("1.7") + number("1000"),
            ]
        }) {
            let piece = curve
                .iter()
                .rfind(|piece| *piece.extra.low() <= extra)
                .unwrap();
            let on_curve = piece.makespan.low() + piece.slope.low() * (&extra - piece.extra.low());
            let with = |at| Oracle::new(&with_more(&shop, at, &extra), false).makespan();
            assert_eq!(
                Some(on_curve),
                (0..shop.products().len()).map(with).max().unwrap(),
                "seed {seed}"
            );
        }
    }
}

fn assert_backend_solves_plants(backend: &str) {
    let driver = driver(backend);
    for seed in 0..30 {
        let shop = with_deadline(
            &routed(&workshop(4 * seed + seed % 3, seed % 2 == 0), seed, 0),
            seed,
        );
        assert_matches_the_tableau(&shop, &driver.analyze(&shop).unwrap(), seed);
    }
}

#[test]
fn microlp_solves_plants() {
    assert_backend_solves_plants("microlp");
}

#[test]
fn highs_solves_plants() {
    assert_backend_solves_plants("highs");
}

#[test]
fn cbc_solves_plants() {
    assert_backend_solves_plants("cbc");
}

#[test]
fn the_best_single_pair_of_a_plant_is_found() {
    for seed in 0..seeds(90) {
        let shop = with_deadline(&plant(seed, 0), 2);
        let deadline = shop.deadline().unwrap();
        let robustness = |shop: &Workshop| Oracle::new(shop, false).robustness(deadline);
        let mut best = robustness(&shop);
        for (id, operation) in shop.operation_ids().zip(shop.operations()) {
            for machine in shop.additions(id) {
                let add = Edit::Add(
                    operation.name().clone(),
                    shop.machine(machine).name().clone(),
                );
                best = best.max(robustness(&edited(&shop, add)));
            }
        }
        let found = integer_driver("microlp")
            .qualify(&shop, &Goal::Budget(1.into()), &Restrictions::default())
            .unwrap();
        assert_eq!(exact(&found.choice.figures.robustness), best, "seed {seed}");
    }
}

#[test]
fn each_period_is_answered_as_it_would_be_alone_and_the_tightest_leads() {
    for seed in 0..seeds(60) {
        let shop = with_deadline(&plant(seed, 3), 3);
        let answer = Driver::default().analyze(&shop).unwrap();
        for (at, period) in answer.periods.iter().enumerate() {
            assert_matches_the_tableau(&shop.in_period(at), &period.result, seed);
        }
        let ease = |found: &Analysis| {
            let makespan = exact(&found.bottleneck.makespan).map(std::cmp::Reverse);
            let robustness = exact(&found.tolerance.robustness);
            (
                robustness.clone(),
                makespan.filter(|_| robustness.is_none()),
            )
        };
        let tightest = answer
            .periods
            .iter()
            .min_by_key(|period| ease(&period.result))
            .unwrap();
        assert_eq!(answer.period.as_ref(), Some(&tightest.name), "seed {seed}");
        assert_eq!(
            Driver::default().solve(&shop).unwrap().period,
            answer.period,
            "seed {seed}"
        );
    }
}

const TWO_CENTRES: &str = "
deadline: 100
operations:
  - {name: Cut, qualified: [Saw1, Saw2], times: {Saw1: 1, Saw2: 2}}
  - {name: Bend, qualified: [Press], times: {Press: 2}}
products:
  - {name: Hinge, demand: 30, route: [Cut, Bend]}
  - {name: Latch, demand: 5, route: [{operation: Bend, visits: 2}]}";

#[test]
fn centres_come_worst_first_and_the_bottleneck_is_split_by_product() {
    let found = analyze(&yaml(TWO_CENTRES));
    let centres: Vec<_> = (found.centres.iter())
        .map(|centre| {
            (
                centre.machines.join("+"),
                centre.makespan.as_ref().unwrap().to_string(),
            )
        })
        .collect();
    assert_eq!(
        centres,
        [
            ("Press".into(), "80".into()),
            ("Saw1+Saw2".into(), "20".into())
        ]
    );
    let loads: Vec<_> = found
        .bottleneck_products
        .iter()
        .map(|load| (&*load.name, load.time, load.share))
        .collect();
    assert_eq!(loads, [("Hinge", 60.0, 0.75), ("Latch", 20.0, 0.25)]);
    assert_eq!(exact(&found.capacity), Some(number("43.75")));
}

#[test]
fn a_products_operations_move_together_in_a_simulation() {
    let twice = yaml(
        "{deadline: 21, products: [{name: A, demand: 10, route: [X, Y]}],
          operations: [{name: X, qualified: [M]}, {name: Y, qualified: [M]}]}",
    );
    let once =
        yaml("{deadline: 21, products: [{name: A, demand: 10, qualified: [M], times: {M: 2}}]}");
    let odds = |shop| {
        let found = Driver::default()
            .simulate(shop, Demands::log_normal(0.3, 200, 1))
            .unwrap();
        serde_json::to_value(&found.result).unwrap()
    };
    assert_eq!(odds(&twice), odds(&once));
}
