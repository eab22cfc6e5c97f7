//! The cross-check: each backend's numerical makespan against the symbolic one, the enumerators
//! against each other, and robustness by flows against robustness by rectangles.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use qualcap_analysis::Session;
use qualcap_core::PeriodView;
use qualcap_core::instance::Instance;
use qualcap_core::solver::{Repair, Request, Solved};
use qualcap_core::text::{counted, grouped};
use qualcap_native::Bitset;
use serde::Serialize;

use crate::mrz::{BitMatrix, RectangleEnumerator};
use crate::selection::{Selection, explain, unavailable};
use crate::{
    Answer, BackendError, Config, Driver, ErrorKind, InPeriod, Method, Name, Num, SolveError,
};

/// Enumeration is affordable up to this many cells, and this many rectangles × products.
const MOST_CELLS: usize = 100_000;
const MOST_STEPS: usize = 2_000_000;

/// How one part of a cross-check went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CheckStatus {
    /// It agrees.
    Ok,
    /// It gave a wrong answer.
    Disagrees,
    /// It crashed or ran out of time.
    Failed,
    /// It is missing, does not apply, or would cost too much.
    Skipped,
}

/// One backend's makespan.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BackendCheck {
    /// The backend.
    pub name: String,
    /// How it went.
    pub status: CheckStatus,
    /// The makespan it reported.
    pub numerical: Option<f64>,
    /// That figure's distance from the symbolic makespan, as a share of it.
    pub relative_error: Option<f64>,
    /// The critical machines that its plan points to.
    pub critical_machines: Option<Vec<Name>>,
    /// Why it was skipped or is wrong, or that it needed repair.
    pub detail: Option<String>,
}

/// A comparison of enumerators or of robustness methods.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MethodCheck {
    /// What was compared.
    pub name: String,
    /// How it went.
    pub status: CheckStatus,
    /// What was found, or why it was skipped.
    pub detail: String,
}

/// The result of a cross-check.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// Whether nothing disagrees.
    pub agree: bool,
    /// Whether some backend answered, and nothing failed.
    pub complete: bool,
    /// What disagrees.
    pub culprits: Vec<String>,
    /// The certified makespan.
    pub symbolic: Option<Num>,
    /// The products with demand and no machine. If there are any, no backend is run.
    pub stranded: Vec<Name>,
    /// Each backend's makespan.
    pub backends: Vec<BackendCheck>,
    /// The enumerators and the robustness methods.
    pub comparisons: Vec<MethodCheck>,
}

pub(crate) fn run(
    selection: &Selection,
    period: &PeriodView<'_>,
    session: &Session<'_>,
) -> Result<Check, SolveError> {
    let Selection { config, registry } = selection;
    let instance = Instance::new(period);
    let names: Vec<_> = config.cross_check.as_ref().map_or_else(
        || registry.names().collect(),
        |names| names.iter().map(String::as_str).collect(),
    );
    let mut check = Check::default();
    for id in instance.stranded_products() {
        check.stranded.push(period.product(id).name().clone());
    }

    // 1. Each backend's makespan.
    let mut enumerators = BTreeSet::from(["nourine-raynaud", &config.enumerator]);
    for name in names {
        let mut row = BackendCheck {
            name: name.to_owned(),
            status: CheckStatus::Skipped,
            numerical: None,
            relative_error: None,
            critical_machines: None,
            detail: None,
        };
        let backend = registry.get(name);
        if backend.as_ref().is_ok_and(|own| own.lists_rectangles()) {
            enumerators.insert(name);
        }
        match backend {
            Err(why) if config.cross_check.is_some() && config.fallback.is_empty() => {
                return Err(SolveError::invalid(unavailable(name, &why)));
            }
            Err(why) => row.detail = Some(why),
            Ok(backend) if !backend.solves_workshops() => continue,
            Ok(_) if !check.stranded.is_empty() => row.detail = Some("no plan exists".to_owned()),
            Ok(backend) => {
                let options = selection.options(name, backend, session);
                let solver = backend.workshop_solver()?;
                match solver.solve(&instance, Request::default(), &options, session.control) {
                    Err(error) => {
                        row.status = status_of(&error);
                        row.detail = Some(explain(name, error, session)?);
                    }
                    Ok(solved) => {
                        let symbolic = check
                            .symbolic
                            .get_or_insert_with(|| solved.optimum.makespan().clone());
                        row.compare(period, &solved, symbolic, config.tolerance);
                    }
                }
            }
        }
        check.backends.push(row);
    }

    // 2. The enumerators, and the two methods for robustness.
    enumerators.retain(|&name| name != "native" && name != crate::config::AUTO);
    check.comparisons = compare_rectangles(selection, period, &instance, enumerators, session)?;

    // 3. The verdict.
    let backends = check.backends.iter().map(|row| (&row.name, row.status));
    let comparisons = check.comparisons.iter().map(|row| (&row.name, row.status));
    check.complete = check.symbolic.is_some();
    for (name, status) in backends.chain(comparisons) {
        check.complete &= status != CheckStatus::Failed;
        if status == CheckStatus::Disagrees {
            check.culprits.push(name.clone());
        }
    }
    check.agree = check.culprits.is_empty();
    Ok(check)
}

impl BackendCheck {
    /// `symbolic` is the checked makespan of the first backend that answered.
    fn compare(
        &mut self,
        period: &PeriodView<'_>,
        solved: &Solved,
        symbolic: &Num,
        tolerance: f64,
    ) {
        let Solved {
            optimum, estimate, ..
        } = solved;
        self.numerical = Some(estimate.makespan);
        self.relative_error = Some(solved.relative_error());
        let name = |&id: &_| period.machine(id).name().clone();
        self.critical_machines = Some(estimate.critical.iter().map(name).collect());
        if solved.relative_error() <= tolerance && symbolic.overlaps(optimum.makespan()) {
            self.status = CheckStatus::Ok;
            let words = |repair| match repair {
                Repair::Tolerances => "tolerances hid the true critical set, which was repaired",
                Repair::Infeasible => "its plan was a little infeasible, and was repaired",
            };
            self.detail = estimate.repair.map(words).map(str::to_owned);
        } else {
            self.status = CheckStatus::Disagrees;
            self.detail = Some(format!("its error is above the tolerance of {tolerance:e}"));
        }
    }
}

fn status_of(error: &BackendError) -> CheckStatus {
    match error {
        BackendError::Unsupported(_) => CheckStatus::Skipped,
        BackendError::Rejected(_) => CheckStatus::Disagrees,
        _ => CheckStatus::Failed,
    }
}

fn skipped(why: &str) -> (CheckStatus, String) {
    (CheckStatus::Skipped, why.to_owned())
}

type RectangleSet = BTreeSet<(Vec<u64>, Vec<u64>)>;

/// The matrix with its native rectangles, if they are few enough to compare.
fn affordable(
    period: &PeriodView<'_>,
    session: &Session<'_>,
) -> Result<Result<(BitMatrix, RectangleSet), String>, SolveError> {
    if period.operations().len() * period.machines().len() > MOST_CELLS {
        return Ok(Err(format!(
            "the matrix has over {} cells",
            grouped(MOST_CELLS as u64)
        )));
    }
    let matrix = qualcap_analysis::matrix(period)?;
    let mut found = BTreeSet::new();
    let most = MOST_STEPS / period.operations().len();
    Bitset.enumerate(&matrix, session.control, &mut |rows, columns| {
        found.insert((rows.to_vec(), columns.to_vec()));
        if found.len() > most {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    })?;
    Ok(if found.len() > most {
        Err(format!("there are over {}", counted(most, "rectangle")))
    } else {
        Ok((matrix, found))
    })
}

fn compare_rectangles(
    selection: &Selection,
    period: &PeriodView<'_>,
    instance: &Instance,
    enumerators: BTreeSet<&str>,
    session: &Session<'_>,
) -> Result<Vec<MethodCheck>, SolveError> {
    let reference = affordable(period, session)?;
    let mut comparisons = Vec::new();
    for name in enumerators {
        let (status, detail) = match (&reference, selection.registry.get(name)) {
            (Err(why), _) => (CheckStatus::Skipped, why.clone()),
            (_, Err(why)) => (CheckStatus::Skipped, why),
            (Ok((matrix, expected)), Ok(backend)) => {
                let mut found = BTreeSet::new();
                let control = selection.options(name, backend, session).control;
                let ending = backend.enumerate(matrix, &control, &mut |rows, columns| {
                    found.insert((rows.to_vec(), columns.to_vec()));
                    ControlFlow::Continue(())
                });
                let own = counted(found.len(), "rectangle");
                match ending {
                    Ok(()) if found == *expected => {
                        (CheckStatus::Ok, format!("the same {own} as native"))
                    }
                    Ok(()) => (
                        CheckStatus::Disagrees,
                        format!("its {own} are not native's {}", expected.len()),
                    ),
                    Err(error) => (status_of(&error), explain(name, error, session)?),
                }
            }
        };
        comparisons.push(MethodCheck {
            name: format!("rectangles from {name}"),
            status,
            detail,
        });
    }
    let (status, detail) = match reference {
        Err(why) => (CheckStatus::Skipped, why),
        Ok(_) if period.deadline().is_none() => skipped("there is no deadline"),
        Ok(_) if instance.uniform().is_none() => {
            skipped("rectangles do not give the robustness of unrelated machines")
        }
        Ok(_) => compare_methods(period, session)?,
    };
    comparisons.push(MethodCheck {
        name: "robustness by flows and by rectangles".to_owned(),
        status,
        detail,
    });
    Ok(comparisons)
}

/// With the native backend, so that a faulty one under test cannot spoil the comparison.
fn compare_methods(
    period: &PeriodView<'_>,
    session: &Session<'_>,
) -> Result<(CheckStatus, String), SolveError> {
    let native = Driver::without_plugins(Config::default()).selection;
    let by = |method| {
        qualcap_analysis::assess(period, method, &Session::new(&native, session.control))
            .map(|found| found.tolerance)
    };
    let flow = by(Method::Flow)?;
    // The checker refuses a nearest rectangle that is not as near as the flows prove.
    let mrz = match by(Method::Mrz) {
        Err(error) if error.kind() == ErrorKind::Unanswered => {
            return Ok((CheckStatus::Disagrees, error.problem().to_owned()));
        }
        found => found?,
    };
    Ok(match (&flow.robustness, &mrz.robustness) {
        (None, None) => skipped("the deadline is missed, or no product needs capacity"),
        (Some(a), Some(b)) if a.overlaps(b) => (CheckStatus::Ok, format!("both give {a}")),
        (a, b) => (
            CheckStatus::Disagrees,
            format!("flows give {a:?}, and rectangles {b:?}"),
        ),
    })
}

/// A fault in any period leads, in place of the tightest period.
pub(crate) fn led_by_a_fault(mut answer: Answer<Check>) -> Answer<Check> {
    let periods = || answer.periods.iter();
    let disagreeing = periods().find(|period| !period.result.agree);
    let failed =
        periods().find(|period| !period.result.complete && period.result.stranded.is_empty());
    if let Some(InPeriod { name, result, .. }) = disagreeing.or(failed).cloned() {
        answer.period = Some(name);
        answer.result = result;
    }
    answer
}
