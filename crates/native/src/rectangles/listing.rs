//! Lists rectangles of any shape of matrix, in a fixed order, by Close-by-One.
//!
//! A child adds one attribute to its parent's intent and closes it. It is kept only if closing
//! brings in no earlier attribute, so each rectangle has one parent. The delay between rectangles
//! is O(attributes² × objects ÷ 64).

use std::ops::ControlFlow;

use qualcap_core::mrz::{Visitor, bit_set, contains, members};
use qualcap_core::{Control, Stopped};

use super::Context;
use super::search::Tally;

#[derive(Clone)]
struct Frame {
    extent: Vec<u64>,
    intent: Vec<u64>,
    next: usize,
}

pub(super) fn count(context: &Context, tally: &Tally<'_>) {
    let mut found = 0u64;
    let ending = list(context, tally.control, &mut |_, _| {
        found += 1;
        tally.add(1);
        if !found.is_multiple_of(1024) || tally.may_go_on() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    if ending.is_err() {
        tally.give_up();
    }
}

/// Visits each extent with its intent.
pub(super) fn list(
    context: &Context,
    control: &Control,
    visit: &mut Visitor<'_>,
) -> Result<(), Stopped> {
    let Context {
        extents, intents, ..
    } = context;
    let (attributes, objects) = (extents.rows(), intents.rows());
    let extent = bit_set(objects, 0..objects);
    let intent = bit_set(
        attributes,
        (0..attributes).filter(|&attribute| extents.row(attribute) == extent),
    );
    if objects == 0 || members(&intent).next().is_some() && visit(&extent, &intent).is_break() {
        return Ok(());
    }
    let mut suspects = intent.clone();
    let mut frames = vec![Frame {
        extent,
        intent,
        next: 0,
    }];
    let mut depth = 0;
    let mut steps = 0u32;
    loop {
        steps = steps.wrapping_add(1);
        if steps.is_multiple_of(256) {
            control.check()?;
        }
        if frames.len() == depth + 1 {
            frames.push(frames[depth].clone());
        }
        let [parent, child] = &mut frames[depth..depth + 2] else {
            unreachable!("the slice has two frames")
        };
        let Some(added) = (parent.next..attributes).find(|&at| !contains(&parent.intent, at))
        else {
            let Some(above) = depth.checked_sub(1) else {
                return Ok(());
            };
            depth = above;
            continue;
        };
        parent.next = added + 1;
        let both = parent.extent.iter().zip(extents.row(added));
        for (word, (own, other)) in child.extent.iter_mut().zip(both) {
            *word = own & other;
        }
        let Some(first) = members(&child.extent).next() else {
            continue;
        };

        // Only attributes that the first few objects share can be in the intent.
        suspects
            .iter_mut()
            .zip(&parent.intent)
            .for_each(|(suspect, known)| *suspect = !known);
        for object in members(&child.extent).take(4) {
            suspects
                .iter_mut()
                .zip(intents.row(object))
                .for_each(|(suspect, has)| *suspect &= has);
        }
        let from = first / 64;
        let shared = |&attribute: &usize| {
            child.extent[from..]
                .iter()
                .zip(&extents.row(attribute)[from..])
                .all(|(own, other)| own & !other == 0)
        };
        let mut gained = members(&suspects).filter(shared).peekable();
        if gained.peek() != Some(&added) {
            continue;
        }
        child.intent.copy_from_slice(&parent.intent);
        gained.for_each(|attribute| child.intent[attribute / 64] |= 1 << (attribute % 64));
        child.next = added + 1;
        if visit(&child.extent, &child.intent).is_break() {
            return Ok(());
        }
        depth += 1;
    }
}
