//! Counts rectangles when the attributes fit one word and the objects a few.
//!
//! An intent is the AND of one table entry for each byte of the extent, so it costs a handful of loads and no branch.

use rayon::prelude::*;

use super::search::{Mask, Tally, common};

pub(super) const MOST_OBJECTS: usize = 256;

/// Subtrees with at most this many candidates, and so at most 2^this nodes, run on one thread without a pause.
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
        let mut kernel = Self { extents: [Mask::EMPTY; 64], tables: Box::new([[u64::MAX; 256]; BYTES]) };
        for (at, object) in objects.iter().enumerate() {
            object.for_each(|attribute| kernel.extents[attribute].insert(at));
            let (table, bit) = (&mut kernel.tables[at / 8], 1 << (at % 8));
            (0..bit).for_each(|lower| table[bit | lower] = table[lower] & object.0[0]);
        }
        kernel
    }

    fn run(&self, objects: &[Mask<1>], tally: &Tally<'_>) {
        let (common, any) = (common(objects).0[0], objects.iter().fold(0, |any, object| any | object.0[0]));
        tally.add(u64::from(common != 0));
        self.split(Node { extent: Mask::FULL, candidates: any & !common, excluded: 0 }, tally);
    }

    #[inline(always)]
    fn intent(&self, extent: Mask<W>) -> u64 {
        (0..BYTES).fold(u64::MAX, |intent, at| {
            intent & self.tables[at][usize::from((extent.0[at / 8] >> (at % 8 * 8)) as u8)]
        })
    }

    /// Counts a node's children, and passes on those that have candidates of their own.
    #[inline(always)]
    fn expand(&self, node: Node<W>, intents: &mut [u64; 64], mut inner: impl FnMut(Node<W>)) -> u64 {
        let Node { extent, mut candidates, mut excluded } = node;
        let mut live = 0u64;
        while candidates != 0 {
            let attribute = candidates.trailing_zeros() as usize % 64;
            let narrowed = extent & self.extents[attribute];
            intents[attribute] = self.intent(narrowed);
            live |= u64::from((intents[attribute] & excluded == 0) & !narrowed.is_empty()) << attribute;
            candidates &= candidates.wrapping_sub(1);
        }
        let mut found = 0u64;
        while live != 0 {
            let attribute = live.trailing_zeros() as usize % 64;
            let is_new = intents[attribute] & excluded == 0;
            found = found.wrapping_add(u64::from(is_new));
            let candidates = live & !intents[attribute];
            if is_new & (candidates != 0) {
                inner(Node { extent: extent & self.extents[attribute], candidates, excluded });
            }
            excluded |= 1 << attribute;
            live &= live.wrapping_sub(1);
        }
        found
    }

    fn split(&self, node: Node<W>, tally: &Tally<'_>) {
        if !tally.may_go_on() {
            return;
        }
        let mut children = Vec::new();
        let mut found = self.expand(node, &mut [0; 64], |child| children.push(child));
        let (large, small): (Vec<_>, Vec<_>) =
            children.into_iter().partition(|child| child.candidates.count_ones() > UNSPLIT_CANDIDATES);
        found += self.finish(small);
        tally.add(found);
        large.into_par_iter().for_each(|child| self.split(child, tally));
    }

    /// Counts everything below some nodes.
    fn finish(&self, mut open: Vec<Node<W>>) -> u64 {
        let (mut found, mut intents) = (0, [0; 64]);
        while let Some(node) = open.pop() {
            found += self.expand(node, &mut intents, |child| open.push(child));
        }
        found
    }
}
