//! What there is to say of one workshop: its makespan, its bottleneck, and how it stands to its
//! deadline.

use qualcap_core::text::{counted, percent, printable};
use qualcap_driver::{Analysis, Bottleneck, Num, Tolerance, Workshop};

use super::numbers::{self, Side};
use super::plant;
use super::wording::{Statement, Topic, Wording};

pub(crate) fn size(workshop: &Workshop) -> String {
    let mut products = counted(workshop.products().len(), "product");
    if workshop.has_routes() {
        products = format!(
            "{products}, {}",
            counted(workshop.operations().len(), "operation")
        );
    }
    let mut machines = counted(workshop.machines().len(), "machine");
    if workshop
        .machines()
        .iter()
        .any(|machine| machine.count() != 1)
    {
        let tools = workshop
            .machines()
            .iter()
            .map(|machine| machine.count() as usize)
            .sum();
        machines = format!("{machines} ({})", counted(tools, "tool"));
    }
    let pairs = counted(workshop.qualified_pairs(), "qualified pair");
    let unit = workshop
        .time_unit()
        .map_or(String::new(), |unit| format!(" Times are in {unit}."));
    format!("{products}, {machines}, {pairs}.{unit}")
}

pub(crate) fn bottleneck(
    workshop: &Workshop,
    result: &Bottleneck,
    wording: &mut Wording,
) -> Vec<Statement> {
    let Some(makespan) = &result.makespan else {
        let stranded = wording.names(&result.stranded);
        let lacking = match &result.stranded_operations {
            Some(operations) => {
                format!("{}, on the route of {stranded}", wording.names(operations))
            }
            None => stranded,
        };
        let sentence = format!(
            "No running machine is qualified for {lacking}. Qualify one, or drop that demand."
        );
        return vec![Topic::NoPlan.says(sentence)];
    };
    if result.critical.machines.is_empty() {
        return vec![
            Topic::Makespan.says("0. No demand needs any capacity, so nothing is critical."),
        ];
    }
    let balance = match (&result.ideal_makespan, result.balanced) {
        (_, Some(true)) => " The load is balanced: no qualification can shorten that.".to_owned(),
        (Some(ideal), _) => format!(" Perfectly balanced, it would take {ideal:#}."),
        _ => String::new(),
    };
    let deadline = workshop
        .deadline()
        .filter(|deadline| deadline.is_positive());
    let utilisation = deadline.map(|deadline| numbers::utilisation(&(makespan / &deadline.into())));
    let makespan = wording.number(makespan);
    let mut statements =
        vec![Topic::Makespan.says(format!("The demand can be done in {makespan}.{balance}"))];
    if let Some(backend) = result
        .backend
        .as_deref()
        .filter(|&backend| backend != "native")
    {
        statements.push(Topic::Backend.says(format!("{backend}, with its answer verified.")));
    }
    let machines = wording.names(&result.critical.machines);
    let confined = wording.names(result.critical.confined());
    let at = utilisation
        .filter(|_| workshop.has_routes())
        .map_or(String::new(), |share| format!(" at {share}"));
    let verb = if result.critical.machines.len() == 1 {
        "holds"
    } else {
        "hold"
    };
    statements.push(Topic::Bottleneck.says(format!(
        "{machines} {verb} it up{at}: {confined} can run nowhere else."
    )));
    statements
}

pub(crate) fn tolerance(
    workshop: &Workshop,
    result: &Tolerance,
    wording: &mut Wording,
) -> Vec<Statement> {
    let Some(deadline) = result
        .deadline
        .as_ref()
        .map(|deadline| wording.number(deadline))
    else {
        return vec![Topic::NoDeadline.says("None is given.")];
    };
    if result.meets_deadline != Some(true) {
        let by = result.overrun.as_ref().map_or(String::new(), |overrun| {
            format!(" by {}", wording.number(overrun))
        });
        let sentence =
            format!("The deadline of {deadline} is missed{by}, so there is no robustness.");
        return vec![Topic::Deadline.says(sentence)];
    }
    let Tolerance {
        robustness: Some(robustness),
        weakest_product: Some(weakest),
        limiting: Some(limiting),
        ..
    } = result
    else {
        let sentence =
            format!("Unlimited: no product needs capacity before the deadline of {deadline}.");
        return vec![Topic::Robustness.says(sentence)];
    };
    let room = if robustness.high().is_zero() {
        format!("0. The deadline of {deadline} is met, but the least extra demand can break it.")
    } else if workshop.has_routes() {
        let (units, noun) = (
            numbers::units(robustness, Side::Down),
            plant::unit_noun(workshop),
        );
        format!("Any {units} more {noun} still fit the deadline of {deadline}.")
    } else {
        format!(
            "Any {} extra {} still meet the deadline of {deadline}.",
            wording.number(robustness),
            plant::unit_noun(workshop)
        )
    };
    let reason = if limiting.machines.is_empty() {
        let lacking = limiting
            .operations
            .as_ref()
            .map_or("it", |_| "some operation on its route");
        format!("no running machine is qualified for {lacking}")
    } else {
        format!(
            "any more of it than that overloads {}",
            wording.names(&limiting.machines)
        )
    };
    let mut statements = vec![
        Topic::Robustness.says(room),
        Topic::WeakSpot.says(format!("{weakest}: {reason}.")),
    ];
    if let (Some(potential), Some(ceiling)) = (&result.potential, &result.ceiling) {
        let (share, ceiling) = (percent(potential.to_f64()), wording.number(ceiling));
        statements.push(Topic::Potential.says(format!(
            "That is {share} of the {ceiling} that the machines could offer."
        )));
    }
    statements
}

pub(crate) fn analysis(
    workshop: &Workshop,
    result: &Analysis,
    wording: &mut Wording,
) -> Vec<Statement> {
    let mut statements = Vec::new();
    if workshop.has_routes() {
        statements.extend(plant::capacity(workshop, result));
    }
    statements.extend(bottleneck(workshop, &result.bottleneck, wording));
    statements.extend(plant::bottleneck_load(result, wording));
    statements.extend(tolerance(workshop, &result.tolerance, wording));
    if let Some(least) = &result.shortfall {
        statements.extend(plant::shortfall(workshop, least, wording));
    }
    let attainable = result.attainable_robustness.as_ref();
    if let Some(attainable) = attainable.filter(|_| workshop.qualifiable_pairs() > 0) {
        let sentence = format!(
            "With every qualifiable pair added, the robustness would be {}.",
            wording.number(attainable)
        );
        statements.push(Topic::Attainable.says(sentence));
    }
    statements.extend(result.growth_margin.as_ref().map(growth));
    statements
}

fn growth(margin: &Num) -> Statement {
    let margin = margin.to_f64();
    Topic::Growth.says(if margin < 0.0 {
        format!("All demand would have to shrink by {}.", percent(-margin))
    } else {
        format!("All demand can grow by {} at once.", percent(margin))
    })
}

#[derive(Clone, Copy)]
pub(crate) enum Tone {
    Good,
    Bad,
    Plain,
}

/// A whole analysis in one line.
pub(crate) struct Headline {
    pub tone: Tone,
    pub sentence: String,
}

impl Headline {
    pub fn new(
        workshop: &Workshop,
        Analysis {
            bottleneck,
            tolerance,
            ..
        }: &Analysis,
    ) -> Self {
        let line = |tone, sentence| Self {
            tone,
            sentence: match workshop.periods() {
                [period] => format!("{}: {sentence}", printable(period.name())),
                _ => sentence,
            },
        };
        let Some(makespan) = &bottleneck.makespan else {
            return line(Tone::Bad, "The demand cannot be made.".to_owned());
        };
        let Some(deadline) = &tolerance.deadline else {
            return line(
                Tone::Plain,
                format!("The demand can be done in {makespan:#}."),
            );
        };
        let (tone, outcome) = match (&tolerance.overrun, &tolerance.robustness) {
            (Some(overrun), _) => (Tone::Bad, format!("missed by {overrun:#}")),
            (None, None) => (Tone::Good, "met, whatever the demand".to_owned()),
            (None, Some(room)) if room.high().is_zero() => {
                (Tone::Plain, "met, with nothing to spare".to_owned())
            }
            (None, Some(room)) => {
                let (units, noun) = (numbers::units(room, Side::Down), plant::unit_noun(workshop));
                (
                    Tone::Good,
                    format!("met, with room for any {units} extra {}", printable(noun)),
                )
            }
        };
        line(tone, format!("The deadline of {deadline:#} is {outcome}."))
    }
}
