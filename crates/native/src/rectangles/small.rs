//! Counts rectangles when the attributes fit one word and the objects a few.
//!
//! An intent is the AND of one table entry for each byte of the extent, so it costs a handful of
//! loads and no branch.

use rayon::prelude::*;

use super::leaves;
use super::search::{Mask, Tally, common};
use super::vectors::Vectors;

pub(super) const MOST_OBJECTS: usize = 256;

/// Subtrees with at most this many candidates or objects, and so at most 2^this nodes, run on one
/// thread without a pause.
const UNSPLIT_CANDIDATES: u32 = 17;

pub(super) fn count(objects: &[Mask<1>], tally: &Tally<'_>) {
    match objects.len() {
        ..=32 => Kernel::<1, 4>::new(objects).run(objects, tally),
        33..=48 => Kernel::<1, 6>::new(objects).run(objects, tally),
        49..=64 => Kernel::<1, 8>::new(objects).run(objects, tally),
        65..=80 => Kernel::<2, 10>::new(objects).run(objects, tally),
        81..=128 => Kernel::<2, 16>::new(objects).run(objects, tally),
        _ => Kernel::<4, 32>::new(objects).run(objects, tally),
    }
}

/// For extents of `BYTES` bytes, held in `W` words.
struct Kernel<const W: usize, const BYTES: usize> {
    extents: [Mask<W>; 64],
    objects: [u64; MOST_OBJECTS],
    /// Whether objects have so many attributes that a few candidates make a subtree worth counting
    /// at once.
    dense: bool,
    tables: Box<[[u64; 256]; BYTES]>,
}

#[derive(Clone, Copy)]
struct Node<const W: usize> {
    extent: Mask<W>,
    candidates: u64,
    excluded: u64,
}

impl<const W: usize, const BYTES: usize> Kernel<W, BYTES> {
    fn new(objects: &[Mask<1>]) -> Self {
        let cells = objects.len() as u32
            * objects
                .iter()
                .fold(Mask::EMPTY, |any, &object| any | object)
                .len();
        let dense = 5 * objects.iter().map(|object| object.len()).sum::<u32>() > 3 * cells;
        let mut kernel = Self {
            extents: [Mask::EMPTY; 64],
            objects: [0; MOST_OBJECTS],
            dense,
            tables: Box::new([[u64::MAX; 256]; BYTES]),
        };
        for (at, object) in objects.iter().enumerate() {
            object.for_each(|attribute| kernel.extents[attribute].insert(at));
            kernel.objects[at] = object.0[0];
            let table = &mut kernel.tables[at / 8];
            let bit = 1 << (at % 8);
            (0..bit).for_each(|lower| table[bit | lower] = table[lower] & object.0[0]);
        }
        kernel
    }

    fn run(&self, objects: &[Mask<1>], tally: &Tally<'_>) {
        let common = common(objects).0[0];
        let any = objects.iter().fold(0, |any, object| any | object.0[0]);
        tally.add(u64::from(common != 0));
        let mut extent = Mask::EMPTY;
        (0..objects.len()).for_each(|at| extent.insert(at));
        self.split(
            Node {
                extent,
                candidates: any & !common,
                excluded: 0,
            },
            tally,
        );
    }

    #[inline(always)]
    fn intent(&self, extent: Mask<W>) -> u64 {
        (0..BYTES).fold(u64::MAX, |intent, at| {
            intent & self.tables[at][usize::from((extent.0[at / 8] >> (at % 8 * 8)) as u8)]
        })
    }

    /// Counts a node's children, and passes on those that have candidates of their own. The last
    /// `left` candidates are not tried, but passed on as a node with the same extent.
    #[inline(always)]
    fn expand(
        &self,
        node: Node<W>,
        intents: &mut [u64; 64],
        left: u32,
        mut inner: impl FnMut(Node<W>),
    ) -> u64 {
        let Node {
            extent,
            mut candidates,
            mut excluded,
        } = node;
        let mut live = 0u64;
        while candidates != 0 {
            let attribute = candidates.trailing_zeros() as usize % 64;
            let narrowed = extent & self.extents[attribute];
            intents[attribute] = self.intent(narrowed);
            live |=
                u64::from((intents[attribute] & excluded == 0) & !narrowed.is_empty()) << attribute;
            candidates &= candidates.wrapping_sub(1);
        }
        let mut found = 0u64;
        while live != 0 && (left == 0 || live.count_ones() > left) {
            let attribute = live.trailing_zeros() as usize % 64;
            let is_new = intents[attribute] & excluded == 0;
            found = found.wrapping_add(u64::from(is_new));
            let candidates = live & !intents[attribute];
            if is_new & (candidates != 0) {
                inner(Node {
                    extent: extent & self.extents[attribute],
                    candidates,
                    excluded,
                });
            }
            excluded |= 1 << attribute;
            live &= live.wrapping_sub(1);
        }
        if live != 0 {
            inner(Node {
                extent,
                candidates: live,
                excluded,
            });
        }
        found
    }

    fn split(&self, node: Node<W>, tally: &Tally<'_>) {
        if !tally.may_go_on() {
            return;
        }
        let mut children = Vec::new();
        let mut found = self.expand(node, &mut [0; 64], 0, |child| children.push(child));
        let (large, small): (Vec<_>, Vec<_>) = children.into_iter().partition(|child| {
            child.candidates.count_ones() > UNSPLIT_CANDIDATES
                && (self.dense || child.extent.len() > UNSPLIT_CANDIDATES)
        });
        found += Vectors::run(
            tally.vectors,
            #[inline(always)]
            |vectors| match vectors.filter(|_| self.dense) {
                Some(vectors) => self.finish_by_tables(vectors, small),
                None => self.finish(small),
            },
        );
        tally.add(found);
        large
            .into_par_iter()
            .for_each(|child| self.split(child, tally));
    }

    /// Counts everything below some nodes.
    #[inline(always)]
    fn finish(&self, mut open: Vec<Node<W>>) -> u64 {
        let mut found = 0;
        let mut intents = [0; 64];
        while let Some(node) = open.pop() {
            found += self.expand(node, &mut intents, 0, |child| open.push(child));
        }
        found
    }

    /// The same, with the smallest subtrees counted at once. Children are sorted to two stacks
    /// without a branch.
    #[inline(always)]
    fn finish_by_tables(&self, vectors: Vectors, nodes: Vec<Node<W>>) -> u64 {
        const ROOM: usize = 256;
        // Each level of the search leaves at most one child for each of its candidates.
        const { assert!(UNSPLIT_CANDIDATES * (UNSPLIT_CANDIDATES + 1) / 2 < ROOM as u32) };
        let mut found = 0;
        let mut intents = [0; 64];
        let mut stacks = [[Node {
            extent: Mask::EMPTY,
            candidates: 0,
            excluded: 0,
        }; ROOM]; 2];
        for node in nodes {
            stacks[1][0] = node;
            let mut lengths = [0, 1];
            while lengths[1] > 0 {
                lengths[1] -= 1;
                found += self.expand(
                    stacks[1][lengths[1] % ROOM],
                    &mut intents,
                    leaves::CANDIDATES,
                    #[inline(always)]
                    |child| {
                        let which = usize::from(child.candidates.count_ones() > leaves::CANDIDATES);
                        stacks[which][lengths[which] % ROOM] = child;
                        lengths[which] += 1;
                    },
                );
                for &Node {
                    mut extent,
                    candidates,
                    excluded,
                } in &stacks[0][..std::mem::take(&mut lengths[0])]
                {
                    let objects = std::iter::from_fn(
                        #[inline(always)]
                        || extent.pop().map(|at| self.objects[at % MOST_OBJECTS]),
                    );
                    found += leaves::count(vectors, objects, candidates, excluded);
                }
            }
        }
        found
    }
}
