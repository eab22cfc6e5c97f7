//! The checker against tampered witnesses.

use qualcap_core::certificate::{Cut, Flows, LeastRelief, Optimum, Plan, Rejection};
use qualcap_core::instance::{Instance, Relief, Relieved};
use qualcap_core::whole::Integers;
use qualcap_core::{MachineId, OperationId, Rational};
use qualcap_tests::{number, yaml};

/// The makespan is 7, on machine 2.
fn instance() -> Instance {
    qualcap_tests::instance_of(&yaml("{Q: [[0,1], [1,1], [1,0]], N: [7, 3, 2]}"))
}

fn cut(weights: &[(usize, i32)]) -> Cut {
    Cut(weights
        .iter()
        .map(|&(machine, weight)| (MachineId::new(machine), weight.into()))
        .collect())
}

fn flows(lines: &[(usize, usize, u32)], long: bool) -> Flows {
    let pairs = lines
        .iter()
        .map(|line| (OperationId::new(line.0), MachineId::new(line.1)))
        .collect();
    let short = Integers::Short(lines.iter().map(|line| line.2.into()).collect());
    let amounts = if long {
        Integers::Long((0..lines.len()).map(|at| short.get(at)).collect())
    } else {
        short
    };
    Flows {
        units: vec![Rational::ONE],
        blocks: vec![0; 2],
        pairs,
        amounts,
    }
}

/// The verdict on a plan, which must be the same in all of its forms.
fn check(lines: &[(usize, usize, u32)], weights: &[(usize, i32)]) -> Result<String, Rejection> {
    let [first, second, third] = [
        Plan::Flows(flows(lines, false)),
        Plan::Flows(flows(lines, true)),
        quantities(lines),
    ]
    .map(|plan| {
        Optimum::check(&instance(), plan, cut(weights))
            .map(|optimum| optimum.makespan().to_string())
    });
    assert_eq!([&first, &first], [&second, &third]);
    first
}

const OPTIMAL: [(usize, usize, u32); 3] = [(0, 1, 7), (1, 0, 3), (2, 0, 2)];

#[test]
fn tampered_plans_are_rejected() {
    let critical = [(1, 1)];
    assert_eq!(check(&OPTIMAL, &critical).unwrap(), "7");
    assert_eq!(
        check(&OPTIMAL[..2], &critical),
        Err(Rejection::Short(OperationId::new(2)))
    );
    assert_eq!(
        check(&[(0, 1, 7), (1, 0, 2), (2, 0, 2)], &critical),
        Err(Rejection::Short(OperationId::new(1)))
    );
    assert!(matches!(
        check(&[(0, 1, 6), (0, 0, 1), (1, 0, 3), (2, 0, 2)], &critical),
        Err(Rejection::Unusable(..))
    ));
    assert_eq!(
        check(&[(0, 1, 7), (1, 1, 3), (2, 0, 2)], &critical),
        Err(Rejection::Gap(7.0, 10.0))
    );
    assert_eq!(
        check(&[(9, 1, 7)], &critical),
        Err(Rejection::MalformedPlan)
    );
    let split = flows(&[(0, 1, 7), (1, 0, 2), (1, 1, 1), (2, 0, 2)], false);
    let two_units = Flows {
        units: vec![Rational::ONE, number("0.5")],
        blocks: vec![0, 1],
        ..split
    };
    let wrapping = Flows {
        amounts: Integers::Short(vec![7, u128::MAX, 2]),
        ..flows(&OPTIMAL, false)
    };
    for hidden_load in [two_units, wrapping] {
        assert_eq!(
            Optimum::check(&instance(), Plan::Flows(hidden_load), cut(&critical)).unwrap_err(),
            Rejection::MalformedPlan
        );
    }
}

#[test]
fn tampered_cuts_are_rejected() {
    assert_eq!(
        check(&OPTIMAL, &[(0, 1), (1, 1)]),
        Err(Rejection::Gap(6.0, 7.0))
    );
    assert_eq!(check(&OPTIMAL, &[(0, 1)]), Err(Rejection::Gap(2.0, 7.0)));
    assert_eq!(check(&OPTIMAL, &[]), Err(Rejection::Gap(0.0, 7.0)));
    for weights in [&[(0, -1), (1, 2)][..], &[(1, 1), (1, 1)], &[(5, 1)]] {
        assert_eq!(check(&OPTIMAL, weights), Err(Rejection::MalformedCut));
    }
}

/// A on the first machine and B on the second take 1 a unit, and 2 the other way round.
fn crossed(demands: &str) -> Instance {
    qualcap_tests::instance_of(&yaml(&format!(
        "{{Q: [[1,1,0], [1,1,0], [0,0,1]], V: [[1, 0.5, 1], [0.5, 1, 1], [1, 1, 1]], N: [{demands}]}}"
    )))
}

fn quantities(lines: &[(usize, usize, u32)]) -> Plan {
    let line = |&(operation, machine, units): &(usize, usize, u32)| {
        (
            OperationId::new(operation),
            MachineId::new(machine),
            units.into(),
        )
    };
    Plan::Quantities(lines.iter().map(line).collect())
}

#[test]
fn uneven_loads_are_rejected() {
    let instance = crossed("5, 2, 9");
    let check = |lines: &[_], tiers: &[&[(usize, i32)]]| {
        let plan = quantities(&[lines, &[(2, 2, 9)]].concat());
        let optimum = Optimum::check(&instance, plan, cut(&[(2, 1)])).unwrap();
        optimum.check_even_loads(
            &instance,
            &tiers.iter().map(|tier| cut(tier)).collect::<Vec<_>>(),
        )
    };
    let even = [(0, 0, 4), (0, 1, 1), (1, 1, 2)];
    assert_eq!(check(&even, &[&[(2, 1)], &[(0, 2), (1, 1)]]), Ok(()));
    let level_but_wasteful = [(0, 0, 2), (0, 1, 3), (1, 0, 2)];
    let unshared = [(0, 0, 5), (1, 1, 2)];
    for verdict in [
        check(&even, &[&[(2, 1)], &[(0, 1), (1, 1)]]),
        check(&even, &[&[(0, 2), (1, 1)], &[(2, 1)]]),
        check(&even, &[&[(2, 1)]]),
        check(&level_but_wasteful, &[&[(2, 1)], &[(0, 2), (1, 1)]]),
        check(&unshared, &[&[(2, 1)], &[(0, 1)], &[(1, 1)]]),
    ] {
        assert_eq!(verdict, Err(Rejection::Uneven));
    }
}

#[test]
fn a_tampered_shortfall_of_unrelated_machines_is_rejected() {
    let relieved = Relieved::new(&crossed("7, 4, 0"), Relief::Demand);
    let check = |lines: &[_], weights: &[_]| {
        let least = LeastRelief::of_outlet(&relieved, &4.into(), &quantities(lines), cut(weights));
        least.map(|least| least.total.value().to_string())
    };
    let (plan, weights) = ([(0, 0, 4), (0, 3, 3), (1, 1, 4)], [(0, 1), (1, 1), (3, 1)]);
    assert_eq!(check(&plan, &weights).unwrap(), "3");
    assert_eq!(
        check(&[(0, 0, 4), (0, 3, 2), (1, 1, 4)], &weights),
        Err(Rejection::Short(OperationId::new(0)))
    );
    assert_eq!(
        check(&[(0, 0, 3), (0, 3, 4), (1, 1, 4)], &weights),
        Err(Rejection::Gap(3.0, 4.0))
    );
    assert!(check(&[(0, 0, 5), (0, 3, 2), (1, 1, 4)], &weights).is_err());
    assert!(check(&plan, &[(0, 1), (1, 1), (3, 2)]).is_err());
    assert_eq!(check(&plan, &weights[..2]), Err(Rejection::MalformedCut));
}
