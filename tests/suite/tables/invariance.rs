//! Changes to a table that must not change the answer, on seeded grids and pair lists.

use std::collections::BTreeMap;

use qualcap_driver::{Cells, Rational, ReadOptions, TimeUnit, Workshop};
use qualcap_tests::random::rng;
use qualcap_tests::sheets::{Sheet, csv, ods, sheet, xlsx};
use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom};

const SEEDS: u64 = 150;
const MACHINES: [[&str; 4]; 3] = [
    ["L1", "L2", "L3", "L4"],
    ["ETCH-01", "ETCH-02", "CVD-01", "Sputter"],
    ["Saw", "Big Press", "Mill", "Oven"],
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Marks,
    Times,
    Pairs,
}

#[derive(Clone, Debug)]
struct Export {
    kind: Kind,
    /// The rows above the header, which is the main sheet's first row.
    above: Vec<Vec<String>>,
    main: Sheet,
    beside: Vec<Sheet>,
}

fn pick(rng: &mut ChaCha8Rng, choices: &[&str]) -> String {
    choices.choose(rng).unwrap().to_string()
}

fn row(cells: &[&str]) -> Vec<String> {
    cells.iter().map(ToString::to_string).collect()
}

impl Export {
    /// Its times are in minutes.
    fn new(seed: u64) -> Self {
        let rng = &mut rng(seed);
        let kind = [Kind::Marks, Kind::Times, Kind::Pairs][seed as usize % 3];
        let machines = &MACHINES.choose(rng).unwrap()[..rng.random_range(2..=4)];
        let mut header = vec![
            pick(rng, &["product", "Part No", "SKU", "Recipe"]),
            pick(rng, &["demand", "Order Qty", "Qty"]),
        ];
        header.extend(match kind {
            Kind::Pairs => vec![
                pick(rng, &["machine", "Work Centre", "Tool ID"]),
                "Cycle time (min)".to_owned(),
            ],
            Kind::Times => machines
                .iter()
                .map(|machine| format!("{machine} (min)"))
                .collect(),
            Kind::Marks => row(machines),
        });
        let mut rows = vec![header];
        for product in 0..rng.random_range(machines.len()..=6) {
            let start = [format!("P{product}"), rng.random_range(2..500).to_string()];
            let mut time = |at| {
                (at == product % machines.len() || rng.random_bool(0.4))
                    .then(|| (3 * rng.random_range(1..90)).to_string())
            };
            let times: Vec<_> = (0..machines.len()).map(&mut time).collect();
            let cell = |time: &Option<String>| {
                if kind == Kind::Marks {
                    time.as_ref().map(|_| "x".to_owned())
                } else {
                    time.clone()
                }
            };
            match kind {
                Kind::Pairs => {
                    rows.extend(machines.iter().zip(times).filter_map(|(machine, time)| {
                        Some([&start[..], &[machine.to_string(), time?]].concat())
                    }))
                }
                _ => rows.push(
                    start
                        .into_iter()
                        .chain(times.iter().map(|time| cell(time).unwrap_or_default()))
                        .collect(),
                ),
            }
        }
        Self {
            kind,
            above: vec![row(&["deadline (min)", "6000"])],
            main: Sheet {
                rows,
                ..sheet("Plan", "")
            },
            beside: Vec::new(),
        }
    }

    fn read(&self, save: fn(&[Sheet]) -> Vec<u8>) -> Answer {
        let main = Sheet {
            rows: [&self.above[..], &self.main.rows].concat(),
            ..self.main.clone()
        };
        let mut options = ReadOptions::default();
        (options.cells, options.time_unit) = (
            (self.kind == Kind::Times).then_some(Cells::Time),
            Some(TimeUnit::Minute),
        );
        let loaded = options.read_from(&save(&[&self.beside[..], &[main]].concat())[..], "test");
        Answer::of(
            &loaded
                .unwrap_or_else(|error| panic!("{error} in {self:?}"))
                .workshop,
        )
    }
}

/// All that an answer depends on, whatever the order of the machines and the units in their names.
#[derive(Debug, PartialEq)]
struct Answer {
    deadline: Option<Rational>,
    machines: usize,
    demands: BTreeMap<String, Rational>,
    times: BTreeMap<[String; 2], Rational>,
}

impl Answer {
    fn of(shop: &Workshop) -> Self {
        let mut answer = Self {
            deadline: shop.deadline().cloned(),
            machines: shop.machines().len(),
            demands: BTreeMap::new(),
            times: BTreeMap::new(),
        };
        for (id, product) in shop.product_ids().zip(shop.products()) {
            answer
                .demands
                .insert(product.name().to_string(), product.demand().clone());
            for &machine in product.qualified() {
                let name = shop
                    .machine(machine)
                    .name()
                    .split(" (")
                    .next()
                    .unwrap()
                    .to_owned();
                answer.times.insert(
                    [product.name().to_string(), name],
                    shop.elapsed_time(id, machine).unwrap(),
                );
            }
        }
        answer
    }
}

fn as_csv(sheets: &[Sheet]) -> Vec<u8> {
    csv(&sheets[0]).into()
}

type Saver = fn(&[Sheet]) -> Vec<u8>;

#[track_caller]
fn never_matters(change: impl Fn(&mut Export, &mut ChaCha8Rng)) {
    for seed in 0..SEEDS {
        let plain = Export::new(seed);
        let mut changed = plain.clone();
        change(&mut changed, &mut rng(!seed));
        let savers: &[Saver] = if changed.beside.is_empty() {
            &[xlsx, ods, as_csv]
        } else {
            &[xlsx, ods]
        };
        for &save in savers {
            assert_eq!(
                changed.read(save),
                plain.read(as_csv),
                "seed {seed}: {changed:?}"
            );
        }
    }
}

fn add_notes(export: &mut Export, rng: &mut ChaCha8Rng) {
    let at = rng.random_range(0..=export.main.rows[0].len());
    export.main.rows[0].insert(
        at,
        pick(
            rng,
            &["Notes", "Comment", "Description", "Remarks (free text)"],
        ),
    );
    for row in &mut export.main.rows[1..] {
        row.insert(
            at,
            pick(
                rng,
                &[
                    "",
                    "",
                    "rush",
                    "ok",
                    "x",
                    "see 12, 14",
                    "2",
                    "machine",
                    "check in May",
                ],
            ),
        );
    }
}

fn add_title(export: &mut Export, rng: &mut ChaCha8Rng) {
    let titles: [&[&str]; 7] = [
        &["Capacity plan, week 7"],
        &["Products"],
        &["Machine", "all"],
        &["Product:", "mixed", "Rev", "3"],
        &["Demand for May", "draft"],
        &["Exported", "2026-03-01"],
        &[],
    ];
    let at = rng.random_range(0..=export.above.len());
    export.above.insert(at, row(titles.choose(rng).unwrap()));
}

fn add_hidden_sheet(export: &mut Export, rng: &mut ChaCha8Rng) {
    let old = pick(
        rng,
        &[
            "product,qty\nP0,1",
            "machine,uptime\nL1,0.5",
            "product,demand,L1\nP0,1,x",
        ],
    );
    export.beside.push(Sheet {
        hidden: true,
        ..sheet(&pick(rng, &["Demand", "Tools", "Old"]), &old)
    });
}

fn add_legend(export: &mut Export, rng: &mut ChaCha8Rng) {
    let legend = pick(
        rng,
        &[
            "Term,Meaning\nMachine,where it runs\nDemand,units due",
            "x,qualified\nn/a,never",
            "Product,what is made\nMachine,where\nTime,how long",
        ],
    );
    match rng.random_bool(0.5) {
        true => export
            .beside
            .push(sheet(&pick(rng, &["Legend", "Read me", "Sheet2"]), &legend)),
        false => export.main.rows.extend(
            [vec![], row(&["Legend:"])]
                .into_iter()
                .chain(sheet("", &legend).rows),
        ),
    }
}

fn reorder_columns(export: &mut Export, rng: &mut ChaCha8Rng) {
    let mut order: Vec<_> = (0..export.main.rows[0].len()).collect();
    order.shuffle(rng);
    for row in &mut export.main.rows {
        *row = order.iter().map(|&at| row[at].clone()).collect();
    }
}

fn restate_units(export: &mut Export, rng: &mut ChaCha8Rng) {
    for at in 0..export.main.rows[0].len() {
        let (unit, factor) = *[
            ("(s)", 60.0),
            ("(hours)", 1.0 / 60.0),
            ("(min per 100)", 100.0),
        ]
        .choose(rng)
        .unwrap();
        if export.main.rows[0][at].contains("(min)") {
            export.main.rows[0][at] = export.main.rows[0][at].replace("(min)", unit);
            for row in export.main.rows[1..]
                .iter_mut()
                .filter(|row| !row[at].is_empty())
            {
                row[at] = format!("{:.2}", row[at].parse::<f64>().unwrap() * factor);
            }
        }
    }
    // Marks have no unit of their own, and the reader is told that they are in minutes.
    export.above[0] = [
        row(&["Deadline (h)", "100"]),
        row(&["deadline", "360000 s"]),
        row(&["deadline", "100", "hours"]),
    ]
    .choose(rng)
    .unwrap()
    .clone();
}

#[test]
fn a_notes_column() {
    never_matters(add_notes);
}

#[test]
fn a_title_row() {
    never_matters(add_title);
}

#[test]
fn a_hidden_sheet() {
    never_matters(add_hidden_sheet);
}

#[test]
fn a_legend() {
    never_matters(add_legend);
}

#[test]
fn the_order_of_the_columns() {
    never_matters(reorder_columns);
}

#[test]
fn other_units() {
    never_matters(restate_units);
}

#[test]
fn all_of_them_together() {
    never_matters(|export, rng| {
        for change in [
            restate_units,
            add_notes,
            reorder_columns,
            add_title,
            add_legend,
            add_hidden_sheet,
        ] {
            change(export, rng);
        }
    });
}
