//! The native class behind the package's `Workshop`.

use std::time::Duration;

use pyo3::prelude::*;
use qualcap_driver::{Depth, Name, Purpose, ReadOptions};
use qualcap_formats::write::{Target, convert};
use qualcap_report::Source;
use qualcap_report::document;
use qualcap_report::html::{File, Solved, Studies};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::edited::Edited;
use crate::edits::Change;
use crate::errors::Failure;
use crate::question::{self, Asking};
use crate::reading::Reading;
use crate::reply::{Reply, Style};
use crate::solving::Solving;
use crate::work;

/// For each of a report's studies, unless there is a time limit.
const STUDY_LIMIT: Duration = Duration::from_secs(30);

#[pyclass(frozen, module = "qualcap._native")]
pub(crate) struct Workshop {
    shop: Edited,
}

/// What a pickle holds.
#[derive(Serialize, Deserialize)]
struct Pickled {
    name: String,
    /// A workshop file, which later releases read too.
    workshop: String,
    assumptions: Vec<String>,
    warnings: Vec<String>,
    changes: Vec<Change>,
}

fn from_json<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, Failure> {
    serde_json::from_str(text)
        .map_err(|error| Failure::Usage(format!("an argument is of the wrong kind: {error}")))
}

#[pymethods]
impl Workshop {
    /// Gives the reader's notes too.
    #[staticmethod]
    fn read(py: Python<'_>, name: String, reading: Reading<'_>) -> PyResult<(Self, Vec<String>)> {
        let reading = reading.prepare()?;
        work::run(py, None, move |_| {
            let loaded = reading.options.read_input(reading.input()?)?;
            let file = File {
                name,
                source: (&loaded).into(),
                workshop: loaded.workshop,
            };
            Ok((
                Self {
                    shop: Edited::new(file),
                },
                loaded.notes,
            ))
        })
    }

    #[staticmethod]
    fn restore(py: Python<'_>, pickled: String) -> PyResult<Self> {
        work::run(py, None, move |_| {
            let Pickled {
                name,
                workshop,
                assumptions,
                warnings,
                changes,
            } = from_json(&pickled)?;
            let workshop = ReadOptions::default()
                .read_from(workshop.as_bytes(), "pickle.json")?
                .workshop;
            let shop = Edited::new(File {
                name,
                workshop,
                source: Source {
                    assumptions,
                    warnings,
                },
            });
            Ok(Self {
                shop: shop.with(changes)?,
            })
        })
    }

    fn pickled(&self, py: Python<'_>) -> PyResult<String> {
        let (file, changes) = (self.shop.state.file.clone(), self.shop.changes.clone());
        work::run(py, None, move |_| {
            let Source {
                assumptions,
                warnings,
            } = file.source.clone();
            let workshop = String::from_utf8_lossy(
                &convert(&file.workshop, Target::Json).map_err(Failure::Usage)?,
            )
            .into_owned();
            Ok(json!(Pickled {
                name: file.name.clone(),
                workshop,
                assumptions,
                warnings,
                changes
            })
            .to_string())
        })
    }

    fn edited(&self, py: Python<'_>, changes: &str) -> PyResult<Self> {
        let shop = py.detach(|| self.shop.clone().with(from_json(changes)?))?;
        Ok(Self { shop })
    }

    fn is_same(&self, other: &Self) -> bool {
        self.shop.current() == other.shop.current()
    }

    fn warnings(&self) -> Vec<String> {
        self.shop.source().warnings.clone()
    }

    fn outline(&self) -> Reply {
        let workshop = self.shop.current();
        let names = |names: &mut dyn Iterator<Item = &Name>| json!(names.collect::<Vec<_>>());
        let facts = json!({
            "products": names(&mut workshop.products().iter().map(|product| product.name())),
            "operations": names(&mut workshop.operations().iter().map(|operation| operation.name())),
            "machines": names(&mut workshop.machines().iter().map(|machine| machine.name())),
            "periods": names(&mut workshop.periods().iter().map(|period| period.name())),
            "deadline": workshop.deadline().map(ToString::to_string),
            "time_unit": workshop.time_unit(),
        });
        let mut document = self.shop.document(Style::default());
        document::outline(&mut document, workshop);
        Reply::new(&facts, &document, Vec::new())
    }

    fn convert(&self, py: Python<'_>, extension: &str) -> PyResult<Vec<u8>> {
        let kinds = "give a file that ends in .yaml, .json, .csv, .tsv, .xlsx, .lp or .mps";
        let target =
            Target::of_extension(extension).ok_or_else(|| Failure::of_keyword("path", kinds))?;
        if matches!(target, Target::Lp | Target::Mps) && self.shop.current().periods().len() > 1 {
            return Err(Failure::Usage(
                "a linear program holds one period; read the workshop with `period`".to_owned(),
            )
            .into());
        }
        let own = self.shop.clone();
        work::run(py, None, move |_| {
            let bytes = convert(own.current(), target).map_err(Failure::Usage)?;
            Ok(target.marked_for_excel(bytes))
        })
    }

    fn ask(
        &self,
        py: Python<'_>,
        question: &str,
        solving: Solving,
        scenarios: Option<Reading<'_>>,
        compared: Vec<(String, PyRef<'_, Self>)>,
    ) -> PyResult<Reply> {
        let (question, scenarios) = (
            from_json(question)?,
            scenarios.map(Reading::prepare).transpose()?,
        );
        let threads = solving.threads;
        let compared = compared
            .into_iter()
            .map(|(name, other)| (name, other.shop.clone()))
            .collect();
        let asking = Asking {
            workshop: self.shop.clone(),
            solving,
            scenarios,
            compared,
        };
        work::run(py, threads, move |control| {
            question::ask(&asking, question, control)
        })
    }

    /// The page, the workbook, and the solver's warnings.
    fn report(
        &self,
        py: Python<'_>,
        solving: Solving,
        with_workbook: bool,
    ) -> PyResult<(String, Option<Vec<u8>>, Vec<String>)> {
        let state = self.shop.state.clone();
        work::run(py, solving.threads, move |control| {
            let driver = solving.driver(Purpose::Solving)?;
            let solved = Solved::new(state, Depth::Full, &driver.under(&solving.limited(control)))?;
            let studies = Studies::new(
                &solved,
                &driver,
                control,
                solving.time_limit().unwrap_or(STUDY_LIMIT),
            );
            let workbook = with_workbook
                .then(|| solved.workbook(&studies))
                .transpose()
                .map_err(Failure::Write)?;
            Ok((
                solved.subject().report(&studies),
                workbook,
                solved.answer.warnings,
            ))
        })
    }
}
