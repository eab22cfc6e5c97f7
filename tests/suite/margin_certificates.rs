//! The checker against tampered witnesses of what is left at a deadline.

use qualcap_core::certificate::{Cut, Met, Optimum, Rejection};
use qualcap_core::instance::Instance;
use qualcap_core::solver::Request;
use qualcap_core::{Control, MachineId, OperationId, ProductId, Rational};
use qualcap_native::Native;
use qualcap_tests::yaml;

struct Solved {
    instance: Instance,
    optimum: Optimum,
    deadline: Rational,
}

impl Solved {
    fn new(workshop: &str, deadline: u32) -> Self {
        let instance = qualcap_tests::instance_of(&yaml(workshop));
        let solved = Native::makespan(&instance, Request::default(), &Control::default());
        Self {
            instance,
            optimum: solved.unwrap().optimum,
            deadline: deadline.into(),
        }
    }

    fn met(&self) -> Met<'_> {
        Met::new(&self.instance, &self.optimum, &self.deadline).unwrap()
    }
}

fn cut(weights: &[u32]) -> Cut {
    let weights = (0..)
        .map(MachineId::new)
        .zip(weights.iter().map(|&weight| Rational::from(weight)));
    Cut(weights.filter(|(_, weight)| weight.is_positive()).collect())
}

mod unrelated {
    use qualcap_core::certificate::{
        Floor, Floors, Ledger, Margin, Revision, Room, SpareHistory, Transfer, Witness,
    };
    use qualcap_core::instance::{Fractions, WholeTimes};

    use super::*;

    const A: OperationId = OperationId::new(0);
    const B: OperationId = OperationId::new(1);

    /// A takes 1 on the first machine, its pair 0, and 2 on the second. B is the other way round.
    /// By the deadline, 2 + 6/2 more of A fit.
    fn solved() -> Solved {
        Solved::new(
            "{Q: [[1,1], [1,1]], V: [[1, 0.5], [0.5, 1]], N: [8, 4]}",
            10,
        )
    }

    fn plan(transferred: u32) -> Revision {
        Revision {
            machines: vec![MachineId::new(0), MachineId::new(1)],
            homes: vec![(A, 0), (B, 3)],
            transfers: vec![Transfer {
                operation: A,
                pair: 1,
                units: transferred.into(),
            }],
        }
    }

    fn ledger<'a>(solved: &'a Solved, plan: &Revision) -> Result<Ledger<'a>, Rejection> {
        Ledger::new(
            solved.met(),
            WholeTimes::new(&solved.instance, Fractions::Carried, &solved.deadline),
            plan,
        )
    }

    fn witness() -> Witness {
        Witness {
            amount: 5.into(),
            plan: plan(3),
            cut: cut(&[2, 1]),
        }
    }

    fn check(margin: Margin, tamper: impl Fn(&mut Witness)) -> Result<String, Rejection> {
        let (solved, mut witness) = (solved(), witness());
        tamper(&mut witness);
        let checked = ledger(&solved, &plan(0))?
            .checker()
            .check(margin, witness)?;
        Ok(checked.proved.value().to_string())
    }

    #[test]
    fn true_witnesses_are_accepted() {
        assert_eq!(
            check(Margin::Headroom(A.own_product()), |_| {}).unwrap(),
            "5"
        );
        assert_eq!(
            check(Margin::SpareTime(MachineId::new(0)), |_| {}).unwrap(),
            "5"
        );
    }

    #[test]
    fn a_tampered_witness_is_rejected() {
        let tamperings: [fn(&mut Witness); 11] = [
            |witness| witness.amount = 6.into(),
            |witness| witness.amount = 4.into(),
            |witness| witness.cut = cut(&[1, 1]),
            |witness| witness.cut = cut(&[1, 0]),
            |witness| witness.plan.transfers[0].units = 4.into(),
            |witness| witness.plan.transfers[0].units = (-1).into(),
            |witness| witness.plan.transfers[0].pair = 3,
            |witness| witness.plan.homes.truncate(1),
            |witness| witness.plan.homes.push((B, 3)),
            |witness| witness.plan.machines.truncate(1),
            |witness| witness.plan.machines.push(MachineId::new(7)),
        ];
        for (number, tamper) in tamperings.into_iter().enumerate() {
            for margin in [
                Margin::Headroom(A.own_product()),
                Margin::SpareTime(MachineId::new(0)),
            ] {
                assert!(check(margin, tamper).is_err(), "{number}, {margin:?}");
            }
        }
    }

    #[test]
    fn a_witness_proves_only_its_own_margin() {
        assert!(check(Margin::Headroom(B.own_product()), |_| {}).is_err());
        assert!(check(Margin::SpareTime(MachineId::new(1)), |_| {}).is_err());
    }

    #[test]
    fn the_first_plan_must_make_every_operation() {
        let without_b = Revision {
            homes: vec![(A, 0)],
            ..plan(0)
        };
        assert_eq!(
            ledger(&solved(), &without_b).err(),
            Some(Rejection::Short(B))
        );
    }

    #[test]
    fn a_robustness_needs_the_weakest_operations_headroom() {
        let solved = solved();
        let ledger = ledger(&solved, &plan(0)).unwrap();
        let robustness = |operation: OperationId, witness| {
            let mut history = SpareHistory::default();
            let mut floors = Floors::new(solved.met(), &ledger, &mut history);
            floors.add(
                ledger
                    .checker()
                    .check(Margin::Headroom(operation.own_product()), witness)
                    .unwrap(),
            );
            floors.offer(B.own_product(), Floor::Blend(&[Room::Idle]))?;
            floors.offer(A.own_product(), Floor::Blend(&[Room::Idle]))?;
            floors
                .into_limit()
                .map(|limit| limit.unwrap().value.to_string())
        };
        assert_eq!(robustness(A, witness()).unwrap(), "5");
        let transfers = vec![Transfer {
            operation: B,
            pair: 2,
            units: 1.into(),
        }];
        let of_b = Witness {
            amount: 7.into(),
            plan: Revision {
                transfers,
                ..plan(0)
            },
            cut: cut(&[1, 2]),
        };
        assert_eq!(
            robustness(B, of_b),
            Err(Rejection::Unproved(A.own_product()))
        );
    }
}

mod uniform {
    use qualcap_core::certificate::{ClassPlan, Move, Slacks, Source, Sweep};
    use qualcap_core::instance::{AtDeadline, Relief};

    use super::*;

    /// The arcs are A on the first machine, and B on the first and on the second. A unit of A is
    /// twice the work of one of B. With B on the second machine, 4 more work of A fits.
    fn solved(deadline: u32) -> Solved {
        Solved::new("{Q: [[1,0], [1,1]], VP: [0.5, 1], N: [3, 4]}", deadline)
    }

    fn scaled(solved: &Solved) -> AtDeadline<'_> {
        let instance = &solved.instance;
        AtDeadline::new(
            instance,
            instance.uniform().unwrap(),
            instance.operations().collect(),
            &solved.deadline,
            80,
        )
    }

    fn moved(class: u32, from: u32, to: u32, work: i64) -> [Move<i64>; 1] {
        [Move {
            class,
            from,
            to,
            work,
        }]
    }

    #[test]
    fn a_slack_needs_sound_moves_and_a_tight_cut() {
        let solved = solved(10);
        let scaled = scaled(&solved);
        let plan = ClassPlan::new(&scaled, &[0, 1], vec![6, 3, 1]).unwrap();
        let slacks = Slacks::new(&plan, &[false, false]).unwrap();
        let mut checker = slacks.checker();
        let mut check = |moves: &[_], cut: &[_]| {
            let slack = checker.check(Source::Class(0), moves, cut)?;
            assert!(slacks.headroom(1, &slack).is_err());
            slacks
                .headroom(0, &slack)
                .map(|proved| proved.value().to_string())
        };
        assert_eq!(
            check(&moved(1, 1, 2, 2), &[0]),
            Err(Rejection::Gap(3.0, 4.0))
        );
        assert_eq!(
            check(&moved(1, 1, 2, 3), &[0, 1]),
            Err(Rejection::Gap(4.0, 10.0))
        );
        assert_eq!(
            check(&moved(1, 1, 2, 3), &[1]),
            Err(Rejection::MalformedCut)
        );
        for moves in [
            moved(1, 1, 2, 4),
            moved(0, 0, 2, 3),
            moved(1, 2, 1, -3),
            moved(5, 1, 2, 3),
        ] {
            assert_eq!(check(&moves, &[0]), Err(Rejection::MalformedPlan));
        }
        assert_eq!(check(&moved(1, 1, 2, 3), &[0]).unwrap(), "2");
        assert!(Slacks::new(&plan, &[true, false]).is_err());
    }

    #[test]
    fn a_move_may_not_overload_a_machine() {
        let solved = solved(7);
        let scaled = scaled(&solved);
        let plan = ClassPlan::new(&scaled, &[0, 1], vec![6, 0, 4]).unwrap();
        let slacks = Slacks::new(&plan, &[false, false]).unwrap();
        let slack =
            slacks
                .checker()
                .check(Source::Machine(MachineId::new(1)), &moved(1, 2, 1, 4), &[1]);
        assert_eq!(slack.err(), Some(Rejection::MalformedPlan));
    }

    #[test]
    fn the_plan_must_hold_all_the_work_in_time() {
        let solved = solved(9);
        let scaled = scaled(&solved);
        for (classes, on) in [
            ([0, 1], vec![6, 0, 3]),
            ([0, 1], vec![6, 4, 0]),
            ([0, 1], vec![6, -1, 5]),
            ([0, 0], vec![10]),
        ] {
            let plan = ClassPlan::<i64>::new(&scaled, &classes, on);
            assert!(plan.is_err() || Sweep::new(&plan.unwrap()).is_err());
        }
    }

    #[test]
    fn a_robustness_needs_every_class_in_order_and_its_own_cut() {
        let solved = solved(10);
        let scaled = scaled(&solved);
        let plan = ClassPlan::new(&scaled, &[0, 1], vec![6, 3, 1]).unwrap();
        let robustness = |visits: &[(usize, &[Move<i64>])], operation, weights: &[u32]| {
            let mut sweep = Sweep::new(&plan)?;
            for &(class, moves) in visits {
                sweep.visit(class, moves)?;
            }
            let limit = sweep.finish(solved.met(), ProductId::new(operation), cut(weights))?;
            Ok(limit.value.to_string())
        };
        let moves = moved(1, 1, 2, 3);
        let whole = [(0, &moves[..]), (1, &[])];
        assert_eq!(robustness(&whole, 0, &[1, 0]).unwrap(), "2");
        assert_eq!(
            robustness(&whole, 1, &[1, 1]),
            Err(Rejection::Gap(2.0, 10.0))
        );
        assert_eq!(robustness(&whole, 1, &[1, 0]), Err(Rejection::MalformedCut));
        assert_eq!(
            robustness(&[(0, &[]), (1, &[])], 0, &[1, 0]),
            Err(Rejection::Gap(0.5, 2.0))
        );
        assert_eq!(
            robustness(&whole[..1], 0, &[1, 0]),
            Err(Rejection::Unproved(ProductId::new(0)))
        );
        assert_eq!(
            robustness(&[(1, &[]), (0, &[])], 1, &[1, 1]),
            Err(Rejection::MalformedPlan)
        );
    }

    #[test]
    fn a_shortfall_needs_prices_that_prove_it_least() {
        let solved = solved(4);
        let scaled = scaled(&solved);
        let (one, two) = (Rational::ONE, Rational::from(2));
        let check = |relief, on: [i64; 3], dropped: [i64; 2], rates: [Option<&Rational>; 2]| {
            let plan = ClassPlan::new(&scaled, &[0, 1], on.to_vec())?;
            plan.shortfall(relief, &dropped, &rates)
                .map(|least| least.total.value().to_string())
        };
        assert_eq!(
            check(Relief::Demand, [4, 0, 4], [2, 0], [Some(&two), None]).unwrap(),
            "1"
        );
        assert_eq!(
            check(Relief::Overtime, [6, 0, 4], [0, 0], [Some(&one), None]).unwrap(),
            "2"
        );
        for verdict in [
            check(Relief::Demand, [4, 0, 4], [1, 0], [Some(&two), None]),
            check(Relief::Demand, [5, 0, 4], [1, 0], [Some(&two), None]),
            check(Relief::Demand, [3, 0, 4], [3, 0], [Some(&two), None]),
            check(Relief::Demand, [4, 0, 3], [2, 1], [Some(&two), None]),
            check(Relief::Demand, [3, 1, 3], [3, 0], [Some(&two), None]),
            check(Relief::Demand, [4, 0, 4], [2, 0], [None, None]),
            check(Relief::Overtime, [4, 0, 4], [2, 0], [Some(&two), None]),
            check(Relief::Overtime, [6, 1, 3], [0, 0], [Some(&one), None]),
            check(
                Relief::Overtime,
                [6, 1, 3],
                [0, 0],
                [Some(&one), Some(&one)],
            ),
        ] {
            assert!(verdict.is_err());
        }
    }
}
