//! A workshop file's top level: which form it has, its version, and the faults found in it.

use qualcap_core::text::quoted;
use qualcap_core::{InvalidWorkshop, Place, Rational, Workshop, WorkshopBuilder};
use serde::Deserialize;

use crate::error::MOST_FAULTS;
use crate::named::{MachineEntry, ProductEntry};
use crate::syntax::{self, JsonScalar, Scalar, Step, YamlScalar};
use crate::{ReadError, Source, matrix, named};

/// Finding a fault's line means reading the file again; no more than this many bytes are read for that.
const LOCATING_BYTES: usize = 16 << 20;

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "UPPERCASE", expecting = "a workshop, with `products` or with `Q` and `N`")]
pub(crate) struct Document<S> {
    /// The format's version: 1.
    #[serde(rename = "version")]
    version: Option<S>,
    /// When the demand is due.
    #[serde(rename = "deadline")]
    deadline: Option<S>,
    /// The paper's name for the deadline.
    #[serde(rename = "tau")]
    tau: Option<S>,
    /// By default, those that the products name.
    #[serde(rename = "machines")]
    pub machines: Option<Vec<MachineEntry<S>>>,
    #[serde(rename = "products")]
    products: Option<Vec<ProductEntry<S>>>,
    /// Matrix form: qualified pairs, a row of 0 and 1 for each product.
    q: Option<Vec<Vec<S>>>,
    /// Matrix form: the pairs that technology allows.
    pub t: Option<Vec<Vec<S>>>,
    /// Matrix form: each product's demand.
    pub n: Option<Vec<S>>,
    /// Matrix form: each product's speed factor.
    pub vp: Option<Vec<S>>,
    /// Matrix form: each machine's speed.
    pub vm: Option<Vec<S>>,
    /// Matrix form: each pair's rate, in place of VP and VM.
    pub v: Option<Vec<Vec<S>>>,
}

#[derive(Default)]
pub(crate) struct Faults {
    found: Vec<(Vec<Step>, String)>,
    omitted: usize,
}

impl Faults {
    pub fn add(&mut self, path: &[Step], message: String) {
        if self.found.len() < MOST_FAULTS {
            self.found.push((path.to_vec(), message));
        } else {
            self.omitted += 1;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// Reads a number. A bad one is reported, and 1, which suits every field, stands in so that reading can go on.
    pub fn number(&mut self, scalar: &impl Scalar, path: &[Step], what: impl FnOnce() -> String) -> Rational {
        let text = scalar.text();
        let percentage = text.strip_suffix('%').filter(|_| matches!(path.last(), Some(Step::Key("availability"))));
        match percentage.unwrap_or(text).parse::<Rational>() {
            Ok(value) if percentage.is_some() => value / Rational::from(100),
            Ok(value) => value,
            Err(error) => {
                self.add(path, format!("{}: {} {error}", what(), quoted(text)));
                Rational::ONE
            }
        }
    }
}

/// The JSON Schema of a workshop file.
pub fn schema() -> String {
    syntax::schema::<Document<YamlScalar>>("qualcap workshop")
}

pub(crate) fn read(source: &Source, json: bool) -> Result<Workshop, ReadError> {
    let mut faults = Faults::default();
    let workshop = if json {
        build(&syntax::json::<Document<JsonScalar>>(source)?, &mut faults)
    } else {
        build(&syntax::yaml::<Document<YamlScalar>>(source)?, &mut faults)
    };
    workshop.filter(|_| faults.is_empty()).ok_or_else(|| {
        let located = faults.found.into_iter().enumerate().map(|(number, (path, message))| {
            let affordable = !path.is_empty() && number * source.text.len() <= LOCATING_BYTES;
            (affordable.then(|| syntax::locate(source, json, &path)).flatten(), message)
        });
        let more = (faults.omitted > 0).then(|| (None, format!("and {} more faults", faults.omitted)));
        ReadError::new(&source.name, located.chain(more))
    })
}

fn build<S: Scalar>(document: &Document<S>, faults: &mut Faults) -> Option<Workshop> {
    let Document { version, deadline, tau, machines, products, q, t, n, vp, vm, v } = document;
    if let Some(version) = version.as_ref().filter(|version| version.text().parse() != Ok(Rational::ONE)) {
        faults.add(
            &[Step::Key("version")],
            format!("version {} is not one this qualcap reads; write 1, or upgrade qualcap", quoted(version.text())),
        );
        return None;
    }
    let has_matrix_keys = q.is_some() || t.is_some() || n.is_some() || vp.is_some() || vm.is_some() || v.is_some();
    let (mut builder, path_of): (WorkshopBuilder, fn(&Place) -> Vec<Step>) = match (products, q) {
        (Some(products), _) if !has_matrix_keys => (named::describe(document, products, faults), named::path),
        (None, Some(q)) if machines.is_none() => (matrix::describe(document, q, faults)?, matrix::path),
        (None, None) => {
            faults.add(&[], "there is no workshop here; give `products`, or the matrices `Q` and `N`".to_owned());
            return None;
        }
        _ => {
            faults.add(
                &[],
                "the named form (`machines`, `products`) and the matrix form (`Q`, `N`) are mixed; keep one".to_owned(),
            );
            return None;
        }
    };
    let deadline_key = Step::Key(if deadline.is_some() { "deadline" } else { "tau" });
    if deadline.is_some() && tau.is_some() {
        faults.add(&[Step::Key("tau")], "`tau` and `deadline` are the same thing; keep one".to_owned());
    }
    if let Some(deadline) = deadline.as_ref().or(tau.as_ref()) {
        builder.deadline(faults.number(deadline, &[deadline_key], || "deadline".to_owned()));
    }
    let report = |InvalidWorkshop { problems, omitted, .. }| {
        for problem in problems {
            let path = if problem.place == Place::Deadline { vec![deadline_key] } else { path_of(&problem.place) };
            faults.add(&path, problem.message);
        }
        faults.omitted += omitted;
    };
    builder.build().map_err(report).ok()
}
