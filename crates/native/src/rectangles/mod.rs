//! Enumerators of maximal rectangles of zeros.
//!
//! In the words of concept analysis, the shorter side of the matrix holds the *attributes* and the
//! longer side the *objects*. An object *has* an attribute where their cell is 0. A rectangle is an
//! *extent* (objects) with its *intent* (all the attributes they share).

mod facets;
mod leaves;
mod listing;
mod nourine_raynaud;
mod search;
mod small;
mod tall;
mod vectors;

pub use facets::facets;
pub use nourine_raynaud::NourineRaynaud;
use qualcap_core::mrz::{BitMatrix, Count, RectangleEnumerator, Visitor, members};
use qualcap_core::{BackendError, Control};

/// Close-by-One on bit sets. It streams, in memory that does not grow with the number of
/// rectangles.
#[derive(Clone, Copy, Debug)]
pub struct Bitset;

impl RectangleEnumerator for Bitset {
    fn enumerate(
        &self,
        matrix: &BitMatrix,
        control: &Control,
        visit: &mut Visitor<'_>,
    ) -> Result<(), BackendError> {
        let context = Context::new(matrix);
        Ok(listing::list(&context, control, &mut |extent, intent| {
            if context.rows_are_attributes {
                visit(intent, extent)
            } else {
                visit(extent, intent)
            }
        })?)
    }

    fn count(&self, matrix: &BitMatrix, control: &Control) -> Result<Count, BackendError> {
        Ok(count(
            matrix,
            search::Tally::new(control, vectors::Vectors::detect()),
        ))
    }
}

fn count(matrix: &BitMatrix, tally: search::Tally<'_>) -> Count {
    let context = Context::new(matrix);
    match context.extents.rows() {
        0 => {}
        1..=64 => match context.distinct_objects::<1>() {
            objects if objects.len() <= small::MOST_OBJECTS => small::count(&objects, &tally),
            objects => tall::count(&objects, &tally),
        },
        65..=128 => tall::count(&context.distinct_objects::<2>(), &tally),
        129..=256 => tall::count(&context.distinct_objects::<4>(), &tally),
        257..=512 => tall::count(&context.distinct_objects::<8>(), &tally),
        513..=1024 => tall::count(&context.distinct_objects::<16>(), &tally),
        _ => listing::count(&context, &tally),
    }
    tally.finish()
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
        let by_row = matrix.inverted();
        let by_column = matrix.transposed().inverted();
        let (extents, intents) = if rows_are_attributes {
            (by_row, by_column)
        } else {
            (by_column, by_row)
        };
        Self {
            extents,
            intents,
            rows_are_attributes,
        }
    }

    /// The distinct intents of single objects, with attributes renumbered rarest first, which fails
    /// the fewest tests.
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

#[cfg(test)]
mod tests {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

    use super::*;

    #[test]
    fn counts_are_the_same_with_and_without_vector_instructions() {
        let control = Control::default();
        for (rows, columns, ones) in [
            (9, 12, 25),
            (20, 40, 25),
            (18, 100, 20),
            (44, 46, 38),
            (30, 70, 55),
            (16, 600, 40),
        ] {
            let mut matrix = BitMatrix::new(rows, columns).unwrap();
            let drawn = (0..rows * columns)
                .filter(|at| BuildHasherDefault::<DefaultHasher>::new().hash_one(at) % 100 < ones);
            drawn.for_each(|at| matrix.set(at / columns, at % columns));
            let listed = search::Tally::new(&control, None);
            listing::count(&Context::new(&matrix), &listed);
            let counts = [None, vectors::Vectors::detect()]
                .map(|vectors| count(&matrix, search::Tally::new(&control, vectors)));
            assert_eq!(counts, [listed.finish(); 2], "{rows} × {columns}");
        }
    }
}
