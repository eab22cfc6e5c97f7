//! The panel of machines: what each works on, how long it can be down, and its tools.

use qualcap_core::text::{counted, grouped};
use qualcap_driver::{Assignment, MachineId, Rational};

use super::chart::{Chart, Field, Piece, scale, size};
use super::pager::{List, Paging};
use super::{Order, Subject, Window, panel, shown};
use crate::view::loads;
use crate::view::numbers::Figure;

const PAGING: Paging = Paging {
    list: List::Machines,
    noun: "machine",
    size: 20,
};
/// Products that get their own piece of a machine's bar.
const MOST_PIECES: usize = 6;

fn pieces(mut work: Vec<&Assignment>, scale: f64) -> Vec<Piece> {
    work.sort_by(|a, b| b.time.total_cmp(&a.time));
    let rest = work.split_off(if work.len() > MOST_PIECES + 1 {
        MOST_PIECES
    } else {
        work.len()
    });
    let others = (!rest.is_empty()).then(|| {
        (
            counted(rest.len(), "other"),
            rest.iter().map(|row| row.time).sum(),
        )
    });

    let (mut pieces, mut start) = (Vec::new(), 0.0);
    for (name, time) in work
        .iter()
        .map(|row| (shown(&row.product), row.time))
        .chain(others)
    {
        let width = time * scale;
        // A piece of a name is worse than none.
        let fits = width > 2.0 + 1.4 * name.chars().count() as f64;
        let title = format!("{name}: {}", Figure::rough(time).text());
        pieces.push(Piece {
            start,
            width,
            title,
            label: if fits { name } else { String::new() },
        });
        start += width;
    }
    pieces
}

fn fields(subject: &Subject<'_>, id: MachineId) -> Vec<Field> {
    let (machine, at) = (subject.period.machine(id), id.index());
    let field = |title: &str, action: &str, value| Field {
        title: title.to_owned(),
        id: format!("{action}-{at}"),
        label: shown(&format!(
            "{title} of {}{}",
            machine.name(),
            subject.in_period()
        )),
        value,
        action: format!(r#"{{"do":"{action}","machine":{at}}}"#),
    };
    let percent = subject.period.availability(id) * Rational::from(100);
    vec![
        field("Tools", "count", grouped(subject.period.count(id).into())),
        field(
            "Availability",
            "availability",
            Figure::given(&percent.into()).text() + "%",
        ),
    ]
}

pub(super) fn machines(subject: &Subject<'_>, order: &Order, window: Option<&Window>) -> String {
    let Subject {
        period, analysis, ..
    } = subject;
    let (ids, pager) = PAGING.page(&order.busiest, |id| period.machine(id).name(), window);
    let wording = subject.wording();
    let mut chart = Chart::new(
        ids.iter()
            .map(|&id| loads::machine(period, analysis, id, &wording)),
    );

    let deadline = &analysis.tolerance.deadline;
    let scale = scale(
        analysis
            .machines
            .iter()
            .map(|row| size(&row.load))
            .chain([size(deadline)]),
    );
    for (bar, &id) in chart.bars.iter_mut().zip(&ids) {
        let name = period.machine(id).name();
        bar.name = shown(name);
        bar.pieces = pieces(
            analysis
                .plan
                .iter()
                .filter(|row| row.machine == *name)
                .collect(),
            scale,
        );
        bar.fields = fields(subject, id);
    }
    let chart = Chart {
        is_live: window.is_some(),
        deadline: deadline
            .as_ref()
            .map(|time| time.to_f64() * scale)
            .filter(|_| analysis.bottleneck.makespan.is_some()),
        pager,
        ..chart
    };

    let mut lead = match analysis.bottleneck.makespan {
        Some(_) => format!(
            "The plan with the most even loads, split by {}.",
            period.operation_noun()
        ),
        None => "There are no loads while a product has no machine.".to_owned(),
    };
    if analysis.machines.iter().any(|row| row.spare_time.is_some()) {
        lead += " A machine can be down for longer than it is idle where others can take its work.";
    }
    panel(
        "machines",
        &shown(&format!("Machines{}", subject.in_period())),
        &lead,
        &chart,
    )
}
