//! What could make a good verdict wrong: a tool that fails, or a file that was misread.

use std::cmp::Reverse;

use qualcap_core::text::counted;
use qualcap_core::{Machine, PeriodView};
use qualcap_driver::{Analysis, Loaded, Name, Rational};

use super::statement::{Statement, Topic};
use super::wording::Wording;

/// What the reader of a workshop's files had to say.
#[derive(Clone, Default)]
pub struct Source {
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
}

impl From<&Loaded> for Source {
    fn from(loaded: &Loaded) -> Self {
        Self {
            assumptions: loaded.assumptions.clone(),
            warnings: loaded.warnings.clone(),
        }
    }
}

impl Source {
    pub(crate) fn statement(&self) -> Option<Statement> {
        let mut sentences = Vec::new();
        if !self.assumptions.is_empty() {
            sentences.push(format!("The reader took {}.", self.assumptions.join("; ")));
        }
        match self.warnings.len() {
            0 => {}
            1 => sentences.push("Mind the warning about the input.".to_owned()),
            count => sentences.push(format!(
                "Mind the {} about the input.",
                counted(count, "warning")
            )),
        }
        (!sentences.is_empty()).then(|| Topic::Assumed.says(sentences.join(" ")))
    }
}

/// A tool whose loss leaves some demand with no machine.
pub(super) struct SoleTool {
    pub machine: Name,
    pub stranded: Vec<Name>,
}

/// Those that strand the most products first.
pub(super) fn sole_tools(period: &PeriodView<'_>) -> Vec<SoleTool> {
    let of_operation: Vec<_> = period
        .operation_ids()
        .map(|id| period.sole_tool(id))
        .collect();
    let unused = |machine: &Machine| SoleTool {
        machine: machine.name().clone(),
        stranded: Vec::new(),
    };
    let mut tools: Vec<_> = period.machines().iter().map(unused).collect();
    let is_due = |&id: &_| period.demand(id).is_positive();
    for id in period.product_ids().filter(is_due) {
        let name = period.product(id).name();
        let passes = period.passes(id);
        for tool in passes.filter_map(|(operation, _)| of_operation[operation.index()]) {
            let stranded = &mut tools[tool.index()].stranded;
            if stranded.last() != Some(name) {
                stranded.push(name.clone());
            }
        }
    }
    tools.retain(|tool| !tool.stranded.is_empty());
    tools.sort_by_key(|tool| Reverse(tool.stranded.len()));
    tools
}

pub(super) fn stranding(period: &PeriodView<'_>, wording: &mut Wording) -> Option<Statement> {
    let tools = sole_tools(period);
    let (worst, others) = tools.split_first()?;
    let stranded = wording.few_names(&worst.stranded);
    let mut sentence = format!("Losing {} strands {stranded}.", worst.machine);
    if !others.is_empty() {
        let verb = if others.len() == 1 { "is" } else { "are each" };
        let others = wording.names(others.iter().map(|tool| &tool.machine));
        sentence += &format!(" {others} {verb} the only tool for some work, too.");
    }
    Some(Topic::Risk.says(sentence))
}

/// The groups that cannot lose a tool for the whole time. `None` if spare times are not known.
pub(super) fn lateness(result: &Analysis, wording: &mut Wording) -> Option<Statement> {
    let deadline = result.tolerance.deadline.as_ref()?;
    let mut known = 0;
    let mut vital = Vec::new();
    for row in &result.machines {
        let Some(spare) = &row.spare_time else {
            continue;
        };
        known += 1;
        if spare.low() * Rational::from(row.count) < *deadline.high() {
            vital.push(row);
        }
    }
    vital.sort_by_key(|row| Reverse(row.load.as_ref().map(|load| load.high())));
    Some(Topic::Risk.says(match vital.len() {
        _ if known == 0 => return None,
        0 => "Any one tool can be lost, and the deadline is still met.".to_owned(),
        count if count == known && count > 1 => {
            "Losing any one tool for the whole time misses the deadline.".to_owned()
        }
        _ => format!(
            "The deadline cannot stand the loss of a tool for the whole time in {}.",
            wording.names(vital.iter().map(|row| &row.name))
        ),
    }))
}
