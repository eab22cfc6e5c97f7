//! Matrices with no demand: rows of 0 and 1, and Burmeister contexts.

use std::collections::HashSet;
use std::rc::Rc;

use qualcap_core::text::quoted;

use crate::draft::{At, Draft, Status};
use crate::{ReadError, Source};

/// A line's digits, if it holds only 0, 1 and separators.
pub(crate) fn bits(line: &str) -> Option<Vec<bool>> {
    let digits = line.bytes().filter(|byte| !b" \t,;".contains(byte));
    let bits: Vec<_> = digits.map(|byte| matches!(byte, b'0' | b'1').then_some(byte == b'1')).collect::<Option<_>>()?;
    let words = || line.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
    (words().count() == 1 || words().count() == bits.len() && !bits.is_empty()).then_some(bits)
}

fn add_row(
    draft: &mut Draft,
    product: usize,
    at: At,
    line: &str,
    bits: Option<Vec<bool>>,
    marks: &str,
) -> Result<(), ReadError> {
    let width = draft.machines.len();
    let bits = bits.filter(|bits| bits.len() == width);
    let bits = bits.ok_or_else(|| {
        ReadError::whole(at, format!("{} is not a row of this matrix; write {width} marks, each {marks}", quoted(line)))
    })?;
    (0..width)
        .filter(|&machine| bits[machine])
        .try_for_each(|machine| draft.add_pair(product, machine, Status::Qualified, None).map(drop))
}

pub(crate) fn describe_matrix(source: &Source, draft: &mut Draft) -> Result<(), ReadError> {
    let file = Rc::from(source.name.as_str());
    for (row, (number, line)) in source.lines().enumerate() {
        let (at, bits) = (At::line(&file, number), bits(line));
        if row == 0 {
            let width = bits.as_ref().map_or(1, Vec::len);
            (1..=width).try_for_each(|column| draft.add_machine(&format!("M{column}"), at.clone()).map(drop))?;
        }
        let product = draft.add_product(&format!("P{}", row + 1), at.clone())?;
        add_row(draft, product, at, line, bits, "0 or 1")?;
    }
    Ok(())
}

pub(crate) fn describe_context(source: &Source, draft: &mut Draft) -> Result<(), ReadError> {
    let file = Rc::from(source.name.as_str());
    // The line after `B` is the context's name. Some writers leave it out, and then the fourth line is blank.
    let start: Vec<_> = source.text.lines().take(4).map(str::trim).collect();
    let unnamed = matches!(start[..], [_, rows, columns, ""] if [rows, columns].iter().all(|count| count.parse::<usize>().is_ok()));
    let mut lines = source.lines().filter(|&(number, _)| number > if unnamed { 1 } else { 2 });
    let mut next = |what: &str| {
        let (number, line) = lines
            .next()
            .ok_or_else(|| source.fault(format!("the file ends where {what} should be; check the two counts")))?;
        Ok::<_, ReadError>((At::line(&file, number), line))
    };
    let mut count = |what: &str| {
        let (at, line) = next(what)?;
        line.parse::<usize>().map_err(|_| {
            ReadError::whole(
                at,
                format!("{} is not {what}; a context starts with `B`, a name line and two counts", quoted(line)),
            )
        })
    };
    let (rows, columns) = (count("the number of rows")?, count("the number of columns")?);
    for (count, add) in [(rows, Draft::add_product as fn(&mut Draft, &str, At) -> _), (columns, Draft::add_machine)] {
        // Contexts may repeat a name.
        let mut seen = HashSet::new();
        for position in 1..=count {
            let (at, name) = next("a name")?;
            add(draft, &if seen.insert(name) { name.to_owned() } else { format!("{name} ({position})") }, at)?;
        }
    }
    for product in 0..rows {
        let (at, line) = next("a row of crosses")?;
        let crosses = line.bytes().map(|byte| matches!(byte, b'X' | b'x' | b'.').then_some(byte != b'.')).collect();
        add_row(draft, product, at, line, crosses, "`X` or `.`")?;
    }
    next("").map_or(Ok(()), |(at, _)| {
        Err(ReadError::whole(at, format!("this comes after the last of {rows} rows; correct the count")))
    })
}
