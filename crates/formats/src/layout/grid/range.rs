//! `--machine-columns`: columns and ranges of them, with commas between, each by title or else by
//! letters.

use std::ops::RangeInclusive;

use qualcap_core::text::quoted;

use crate::layout::sheet::Sheet;
use crate::place::{column_letters, column_number};
use crate::role::Role;
use crate::setting::Setting;
use crate::words::names::folded;

fn by_title(sheet: &Sheet, text: &str) -> Option<u32> {
    let title = folded(text);
    sheet
        .columns
        .iter()
        .find(|column| !title.is_empty() && folded(&column.text) == title)
        .map(|column| column.index)
}

fn column(sheet: &Sheet, text: &str) -> Option<u32> {
    let is_there = |&index: &u32| !sheet.table.transposed && sheet.position(index).is_some();
    by_title(sheet, text).or_else(|| column_number(text.trim()).filter(is_there))
}

fn span(sheet: &Sheet, text: &str) -> Option<RangeInclusive<u32>> {
    let (first, last) = text
        .split_once(':')
        .filter(|_| by_title(sheet, text).is_none())
        .unwrap_or((text, text));
    Some(column(sheet, first)?..=column(sheet, last)?).filter(|span| !span.is_empty())
}

pub(super) fn take(sheet: &mut Sheet, text: &str) {
    let spans = span(sheet, text)
        .map(|whole| vec![whole])
        .or_else(|| text.split(',').map(|item| span(sheet, item)).collect());
    let Some(spans) = spans else {
        let (text, titles) = (quoted(text), sheet.titles());
        let last = column_letters(sheet.columns.last().map_or(0, |column| column.index));
        return sheet.refuse(message!(
            "{}: {text} names no columns; write FIRST:LAST, with letters up to {last} or with \
             titles among {titles}",
            Setting::MachineColumns.mention()
        ));
    };
    for column in &mut sheet.columns {
        if column.text.is_empty()
            || column
                .chosen
                .as_ref()
                .is_some_and(|chosen| chosen.by == Setting::Column)
        {
            continue;
        } else if spans.iter().any(|span| span.contains(&column.index)) {
            column.settle(Role::MachineColumn, Setting::MachineColumns);
        } else if column.chosen_role() == Some(Role::MachineColumn) {
            column.settle(Role::Ignore, Setting::MachineColumns);
        }
    }
}
