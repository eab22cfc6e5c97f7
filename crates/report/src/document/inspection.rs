//! The document of `inspect`.

use qualcap_core::text::{counted, quoted};
use qualcap_formats::inspection::{InspectedColumn, InspectedSheet, Inspection};

use super::Document;
use crate::view::row;

/// A grid's machines that get a row each.
const MOST_MACHINES: usize = 12;
const SAMPLE_WIDTH: usize = 14;

pub fn inspection(document: &mut Document, found: &Inspection) {
    for inspected in &found.sheets {
        sheet(document, inspected);
    }
    if found.errors.is_empty() {
        let unit = match found.time_unit {
            Some(unit) => format!("times in {unit}"),
            None => "no unit of time".to_owned(),
        };
        let format = &found.input_format;
        document.item("Result", format!("It reads as {format}, with {unit}."));
    }
    for note in &found.notes {
        document.item("Note", note);
    }
    for error in &found.errors {
        document.item("Refused", error);
    }
}

fn sheet(document: &mut Document, sheet: &InspectedSheet) {
    let name = sheet.name.as_ref().map_or(sheet.file.clone(), |name| {
        format!("{} of {}", quoted(name), sheet.file)
    });
    let shape = sheet
        .shape
        .map_or(String::new(), |shape| format!(", as a {shape}"));
    let role = match sheet.role {
        Some("ignore") => format!("left out: {}.", sheet.reason),
        Some(role) => format!("{role}{shape}: {}.", sheet.reason),
        None => "not settled.".to_owned(),
    };
    let header = sheet
        .header_row
        .map_or(String::new(), |row| format!(" Its header is in row {row}."));
    let label = sheet.name.as_ref().map_or("Table", |_| "Sheet");
    document.item(label, format!("{name}: {role}{header}"));
    if sheet.columns.is_empty() {
        return;
    }
    let mut shown = Vec::new();
    let mut machines = 0;
    for column in &sheet.columns {
        let is_machine = column.role == Some("machine_column");
        machines += usize::from(is_machine);
        shown.extend(
            (!is_machine || machines <= MOST_MACHINES || document.shows_all()).then_some(column),
        );
    }
    let is_used = sheet.role.is_some_and(|role| role != "ignore");
    document.whole_table(None, &shown, |_, column| {
        row! {
            "Column" => column.place.as_str(),
            "Title" => column.title.as_str(),
            "Values" => samples(column),
            "Role" => if is_used { role_with_unit(column) } else { String::new() },
            "Because" => column.reason.as_str(),
        }
    });
    if shown.len() < sheet.columns.len() {
        document.wording.shortened = true;
        document.paragraph(format!(
            "… and {}",
            counted(sheet.columns.len() - shown.len(), "more machine")
        ));
    }
}

fn role_with_unit(column: &InspectedColumn) -> String {
    let role = column.role.unwrap_or("?");
    column
        .unit
        .as_ref()
        .map_or(role.to_owned(), |unit| format!("{role} ({unit})"))
}

pub(crate) fn samples(column: &InspectedColumn) -> String {
    let short = |sample: &String| match sample.char_indices().nth(SAMPLE_WIDTH) {
        Some((end, _)) => format!("{}…", &sample[..end]),
        None => sample.clone(),
    };
    column
        .samples
        .iter()
        .map(short)
        .collect::<Vec<_>>()
        .join(" | ")
}
