//! Enumerators of maximal rectangles of zeros.
//!
//! In the words of concept analysis, the shorter side of the matrix holds the *attributes* and the longer side the
//! *objects*. An object *has* an attribute where their cell is 0. A rectangle is an *extent* (objects) with its
//! *intent* (all the attributes they share).

mod facets;
mod listing;
mod nourine_raynaud;
mod search;
mod small;
mod tall;

pub use facets::facets;
pub use nourine_raynaud::NourineRaynaud;
use qualcap_core::mrz::{BitMatrix, Count, RectangleEnumerator, Visitor, members};
use qualcap_core::{BackendError, Control};

/// Close-by-One on bit sets. It streams, in memory that does not grow with the number of rectangles.
#[derive(Clone, Copy, Debug)]
pub struct Bitset;

impl RectangleEnumerator for Bitset {
    fn enumerate(&self, matrix: &BitMatrix, control: &Control, visit: &mut Visitor<'_>) -> Result<(), BackendError> {
        let context = Context::new(matrix);
        Ok(listing::list(&context, control, &mut |extent, intent| {
            if context.rows_are_attributes { visit(intent, extent) } else { visit(extent, intent) }
        })?)
    }

    fn count(&self, matrix: &BitMatrix, control: &Control) -> Result<Count, BackendError> {
        let context = Context::new(matrix);
        let tally = search::Tally::new(control);
        match context.extents.rows() {
            0 => {}
            1..=64 => match context.distinct_objects::<1>() {
                objects if objects.len() <= small::MOST_OBJECTS => small::count(&objects, &tally),
                objects => tall::count(&objects, &tally),
            },
            65..=128 => tall::count(&context.distinct_objects::<2>(), &tally),
            129..=256 => tall::count(&context.distinct_objects::<4>(), &tally),
            _ => listing::count(&context, &tally),
        }
        Ok(tally.finish())
    }
}

struct Context {
    /// A row for each attribute: the objects that have it.
    extents: BitMatrix,
    /// A row for each object: the attributes it has.
    intents: BitMatrix,
    rows_are_attributes: bool,
}

impl Context {
    fn new(matrix: &BitMatrix) -> Self {
        let rows_are_attributes = matrix.rows() <= matrix.columns();
        let (by_row, by_column) = (matrix.inverted(), matrix.transposed().inverted());
        let (extents, intents) = if rows_are_attributes { (by_row, by_column) } else { (by_column, by_row) };
        Self { extents, intents, rows_are_attributes }
    }

    /// The distinct intents of single objects, with attributes renumbered rarest first, which fails the fewest tests.
    fn distinct_objects<const W: usize>(&self) -> Vec<search::Mask<W>> {
        let mut order: Vec<_> = (0..self.extents.rows()).collect();
        order.sort_by_cached_key(|&attribute| members(self.extents.row(attribute)).count());
        let mut objects = vec![search::Mask::EMPTY; self.intents.rows()];
        for (rank, &attribute) in order.iter().enumerate() {
            members(self.extents.row(attribute)).for_each(|object| objects[object].insert(rank));
        }
        objects.sort_unstable();
        objects.dedup();
        objects
    }
}
