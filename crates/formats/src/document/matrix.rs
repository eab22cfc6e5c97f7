//! The matrix form, with the paper's keys. Products are named P1… and machines M1….

use qualcap_core::plant::PlantBuilder;
use qualcap_core::text::quoted;
use qualcap_core::{Field, Place, Plant, Rational, Spec};

use super::faults::Faults;
use super::keys::Document;
use crate::syntax::Step::{Index, Key};
use crate::syntax::{Scalar, Step};

pub(super) fn path(place: &Place) -> Vec<Step> {
    let (key, index) = match *place {
        Place::Machine { index, .. } => ("VM", index),
        Place::Product { index, field, .. } => match field {
            "demand" => ("N", index),
            "speed_factor" => ("VP", index),
            _ => ("V", index),
        },
        _ => return Vec::new(),
    };
    vec![Key(key), Index(index)]
}

pub(super) fn describe<S: Scalar>(
    document: &Document<S>,
    q: &[Vec<S>],
    faults: &mut Faults,
) -> Option<PlantBuilder> {
    let columns = q.first().map_or(0, Vec::len);
    check_shapes(document, q, columns, faults);
    if !faults.is_empty() {
        return None;
    }
    let names: Vec<_> = (1..=columns).map(|number| format!("M{number}")).collect();

    let entry = |faults: &mut Faults, key, vector: &Option<Vec<S>>, at: usize| {
        let what = || format!("{key}, entry {}", at + 1);
        let place = || (vec![Key(key), Index(at)], what());
        vector.as_ref().map_or(Rational::ONE, |vector| {
            faults.number(Field::Factor, &vector[at], place)
        })
    };
    let machines = names.iter().enumerate().map(|(at, name)| {
        Spec::new(name).with(Field::Speed, entry(faults, "VM", &document.vm, at))
    });
    let mut builder = Plant::builder(machines);
    for row in 0..q.len() {
        let name = format!("P{}", row + 1);
        let machine = |column: usize| names[column].as_str();
        let qualified = bits("Q", q, row, faults);
        let allowed = document.t.as_ref().map(|t| bits("T", t, row, faults));
        let is_allowed = |column: usize| allowed.as_ref().is_none_or(|allowed| allowed[column]);
        for column in (0..columns).filter(|&column| qualified[column] && !is_allowed(column)) {
            let message = format!(
                "{}: the pair is qualified, but T forbids it; set Q to 0 or T to 1 there",
                cell("Q", row, column)
            );
            faults.add(&[Key("Q"), Index(row), Index(column)], message);
        }
        let qualified_columns = (0..columns).filter(|&column| qualified[column]);
        let mut spec = Spec::new(&name)
            .with(Field::Demand, entry(faults, "N", &document.n, row))
            .with(Field::SpeedFactor, entry(faults, "VP", &document.vp, row))
            .qualified(qualified_columns.map(machine));
        let mut possible: Vec<_> = (0..columns).filter(|&column| is_allowed(column)).collect();
        if let Some(v) = &document.v {
            let rate = |column| {
                let path = [Key("V"), Index(row), Index(column)];
                faults.number(Field::Rates, &v[row][column], || {
                    (path.to_vec(), cell("V", row, column))
                })
            };
            let rates: Vec<_> = (0..columns).map(rate).collect();
            // A rate of 0 on a pair that is not qualified says that the machine cannot make the
            // product.
            let rated = |column: &usize| qualified[*column] || !rates[*column].is_zero();
            possible.retain(rated);
            let rate = |column| (machine(column), rates[column].clone());
            spec = spec.with_each(Field::Rates, (0..columns).filter(rated).map(rate));
        }
        if allowed.is_some() {
            spec = spec.qualifiable(possible.into_iter().map(machine));
        }
        builder.product(spec);
    }
    Some(builder)
}

fn cell(key: &str, row: usize, column: usize) -> String {
    format!("{key}, row {}, column {}", row + 1, column + 1)
}

fn bits<S: Scalar>(
    key: &'static str,
    matrix: &[Vec<S>],
    row: usize,
    faults: &mut Faults,
) -> Vec<bool> {
    let bit = |(column, value): (usize, &S)| match value.text() {
        "1" | "1.0" | "true" | "True" => true,
        "0" | "0.0" | "false" | "False" => false,
        other => {
            let message = format!(
                "{}: {} is neither 0 nor 1; rates belong in `V`",
                cell(key, row, column),
                quoted(other)
            );
            faults.add(&[Key(key), Index(row), Index(column)], message);
            key == "T"
        }
    };
    matrix[row].iter().enumerate().map(bit).collect()
}

fn check_shapes<S>(document: &Document<S>, q: &[Vec<S>], columns: usize, faults: &mut Faults) {
    let Document {
        t, n, vp, vm, v, ..
    } = document;
    if n.is_none() {
        faults.add(&[], "`N` is missing; give a demand for each row of Q");
    }
    if v.is_some() && (vp.is_some() || vm.is_some()) {
        faults.add(
            &[Key("V")],
            "`V` replaces `VP` and `VM`; keep either it or them",
        );
    }
    let mut expect = |path: &[Step], what: &str, found: usize, (wanted, each): (usize, &str)| {
        if found != wanted {
            let remedy = format!("give it {wanted} entries, one for each {each}");
            faults.add(path, format!("{what} has length {found}; {remedy}"));
        }
    };
    let like_rows = (q.len(), "row of Q");
    let like_columns = (columns, "column of Q");
    let like_first_row = (columns, "machine, as in row 1 of Q");
    for (key, vector, wanted) in [
        ("N", n, like_rows),
        ("VP", vp, like_rows),
        ("VM", vm, like_columns),
    ] {
        if let Some(vector) = vector {
            expect(&[Key(key)], key, vector.len(), wanted);
        }
    }
    for (key, matrix) in [("Q", Some(q)), ("T", t.as_deref()), ("V", v.as_deref())] {
        let Some(matrix) = matrix else { continue };
        expect(&[Key(key)], key, matrix.len(), like_rows);
        for (at, row) in matrix.iter().enumerate() {
            let what = format!("{key}, row {}", at + 1);
            expect(&[Key(key), Index(at)], &what, row.len(), like_first_row);
        }
    }
}
