//! Figures for people: each still holds when it is typed back, and text fits its width.

use std::collections::BTreeSet;

use qualcap_driver::{Driver, Edit, Rational, Workshop};
use qualcap_formats::write::{Target, convert};
use qualcap_tests::cli::{command, finish, on_one_line, qualcap};
use qualcap_tests::{edited, number, plants, random};

/// What the text says, as changes after which the deadline has to be met.
struct Claims<'a> {
    shop: &'a Workshop,
    text: String,
    list: Vec<(&'static str, Vec<Edit>)>,
}

fn typed_back(word: &str) -> Option<Rational> {
    word.trim_end_matches(['.', ',', ':', '%'])
        .replace(',', "")
        .parse()
        .ok()
}

impl Claims<'_> {
    fn figure_after(&self, phrase: &str) -> Option<Rational> {
        typed_back(
            on_one_line(&self.text)
                .split_once(phrase)?
                .1
                .split(' ')
                .next()?,
        )
    }

    /// The figures of a table's row.
    fn row(&self, name: &str) -> Vec<Rational> {
        let row = self
            .text
            .lines()
            .find_map(|line| line.strip_prefix(&format!("{name} ")));
        row.unwrap_or_default()
            .split_whitespace()
            .filter_map(typed_back)
            .collect()
    }

    fn of_sentences(&mut self) {
        let (deadline, hundred) = (self.shop.deadline().unwrap(), number("100"));
        let claims = [
            (
                "makespan",
                self.figure_after("can be done in ").map(Edit::SetDeadline),
            ),
            (
                "overrun",
                self.figure_after("missed by ")
                    .map(|time| Edit::SetDeadline(deadline + time)),
            ),
            (
                "growth",
                self.figure_after("can grow by ")
                    .map(|more| Edit::ScaleDemand((&hundred + more) / &hundred)),
            ),
            (
                "shrinking",
                self.figure_after("shrink by ")
                    .map(|less| Edit::ScaleDemand((&hundred - less) / &hundred)),
            ),
        ];
        self.list.extend(
            claims
                .into_iter()
                .filter_map(|(kind, edit)| Some((kind, vec![edit?]))),
        );
    }

    fn of_products(&mut self) {
        let (line, mut cuts) = (on_one_line(&self.text), Vec::new());
        let dropped = line
            .split_once("At the least, drop ")
            .and_then(|(_, rest)| rest.split(". ").next());
        for product in self.shop.products() {
            let more = |units: Rational| {
                Edit::SetDemand(
                    product.name().clone(),
                    (product.demand() + units).max(Rational::ZERO),
                )
            };
            self.list.extend(
                self.figure_after("Robustness Any ")
                    .map(|units| ("robustness", vec![more(units)])),
            );
            self.list.extend(
                self.row(product.name())
                    .get(1)
                    .map(|units| ("headroom", vec![more(units.clone())])),
            );

            let words: Vec<_> = dropped.unwrap_or_default().split([' ', ',']).collect();
            if let Some(at) = words.iter().position(|word| *word == &**product.name()) {
                let mut before = words[..at].iter().rev().filter_map(|word| typed_back(word));
                cuts.push(more(Rational::ZERO - before.next().unwrap()));
            }
        }
        self.list
            .extend((!cuts.is_empty()).then_some(("cuts", cuts)));
    }

    fn of_machines(&mut self) {
        let deadline = self.shop.deadline().unwrap();
        for machine in self.shop.machines() {
            if let [_utilisation, _load, down_time] = &self.row(machine.name())[..] {
                let left = machine.availability() * (deadline - down_time) / deadline;
                self.list.push((
                    "down time",
                    vec![Edit::SetAvailability(machine.name().clone(), left)],
                ));
            }
        }
    }
}

#[test]
fn every_margin_and_need_holds_when_it_is_typed_back() {
    let (driver, mut kinds) = (Driver::default(), BTreeSet::new());
    for seed in 0..random::seeds(120) {
        let shop = if seed % 3 == 2 {
            plants::plant(seed, 0)
        } else {
            random::workshop(seed, seed % 3 == 1)
        };
        let makespan = driver.figures(&shop).unwrap().result.makespan;
        let Some(makespan) = makespan.filter(|time| time.low().is_positive()) else {
            continue;
        };
        let slack = number(["0.83", "1.0137", "1.119", "2.5"][seed as usize % 4]);
        let shop = edited(
            &shop,
            Edit::SetDeadline(number(&format!(
                "{:.4e}",
                (makespan.high() * slack).to_f64()
            ))),
        );
        let text = qualcap(
            "analyze - --all",
            convert(shop.plant(), Target::Yaml).unwrap(),
        )
        .stdout;
        let mut claims = Claims {
            shop: &shop,
            text,
            list: Vec::new(),
        };
        claims.of_sentences();
        claims.of_products();
        claims.of_machines();

        for (kind, edits) in &claims.list {
            let changed = edits
                .iter()
                .cloned()
                .fold(shop.clone(), |shop, edit| edited(&shop, edit));
            let meets_deadline = driver.figures(&changed).unwrap().meets_deadline;
            assert_eq!(
                meets_deadline,
                Some(true),
                "seed {seed}, {kind}: {edits:?}\n{}",
                claims.text
            );
            kinds.insert(*kind);
        }
    }
    assert_eq!(kinds.len(), 8, "only {kinds:?} were tried");
}

#[test]
fn text_fits_the_width_of_the_terminal() {
    for arguments in [
        "analyze examples/fab.xlsx --all",
        "mrz examples/litho.xlsx --all",
        "sensitivity examples/unrelated.yaml --exact",
        "qualify examples/rossi.yaml --frontier",
        "inspect examples/fab.xlsx",
    ] {
        for width in [40, 80, 120] {
            let mut run = command(arguments);
            run.env("COLUMNS", width.to_string());
            let text = finish(run, "").stdout;
            let widest = text.lines().map(|line| line.chars().count()).max().unwrap();
            assert!(widest <= width, "{arguments} is {widest} wide:\n{text}");
        }
    }
}

#[test]
fn a_long_fraction_is_given_only_when_asked_for() {
    let shop = "{Q: [[1]], N: [12345678], VM: [7001], tau: 2000}";
    let usual = qualcap("solve -", shop);
    assert!(
        usual
            .shows(0, &["done in 1,763.42."])
            .stdout
            .matches("/7001")
            .count()
            == 0
    );
    qualcap("solve - --exact", shop).shows(0, &["done in 1,763.42 (12345678/7001)."]);
}

#[test]
fn a_balanced_load_is_called_that() {
    let text = qualcap("analyze -", "{Q: [[1, 1], [1, 1]], N: [4, 4], tau: 5}");
    text.shows(0, &["80.0% on both machines", "The load is balanced"]);
    assert!(!text.stdout.contains("nowhere else"));
}

#[test]
fn the_verdict_names_a_sole_tool_and_what_the_reader_assumed() {
    let table = "product,demand,M1,M2\nA,4,x,\nB,2,x,x\n";
    qualcap("analyze - --deadline 5", table)
        .shows(0, &["Risk Losing M1 strands A.", "Assumed The reader took"]);
}

#[test]
fn an_outage_is_not_blamed_for_what_has_no_machine_anyway() {
    let text = qualcap("sensitivity -", "{Q: [[1, 0], [0, 0]], N: [1, 1]}");
    text.shows(1, &["M1 no plan strands P1 M2 no plan"]);
    assert_eq!(text.stdout.matches("strands").count(), 1);
}
