//! The whole of a large matrix in one picture: neighbouring products and machines share a cell,
//! shaded by how many of its pairs are qualified.

use std::fmt::Write;

use qualcap_core::text::counted;

use super::order::{Limiting, Order};
use super::{Subject, matrix};
use crate::view::row_noun;

const ROWS: usize = 80;
const COLUMNS: usize = 100;
const SHADES: usize = 4;

/// Coordinates are in cells.
pub(crate) struct Overview {
    pub columns: usize,
    pub rows: usize,
    /// Paths, from the lightest shade to the darkest.
    pub shades: [String; SHADES],
    /// A path along the borders of the bottleneck groups.
    pub borders: String,
    /// The limiting rectangle's left edge, width and height, in percent.
    pub limit: Option<[f64; 3]>,
    pub caption: String,
}

impl Overview {
    /// `None` where the matrix with names shows everything.
    pub fn new(subject: &Subject<'_>) -> Option<Self> {
        matrix::is_windowed(subject).then_some(())?;
        let (workshop, order, limiting) = (
            subject.workshop,
            Order::new(subject),
            Limiting::new(subject),
        );
        let (products, machines) = (order.products.len(), order.machines.len());
        let (rows, columns) = (products.min(ROWS), machines.min(COLUMNS));
        let mut column_of = vec![0; machines];
        order
            .machines
            .iter()
            .enumerate()
            .for_each(|(at, id)| column_of[id.index()] = at * columns / machines);
        let mut counts = vec![0usize; rows * columns];
        for (at, &id) in order.products.iter().enumerate() {
            let row = at * rows / products;
            workshop
                .operation(id)
                .qualified()
                .iter()
                .for_each(|machine| counts[row * columns + column_of[machine.index()]] += 1);
        }
        let (most, mut shades) = (
            counts.iter().copied().max().unwrap_or(0),
            <[String; SHADES]>::default(),
        );
        for (at, count) in counts.into_iter().enumerate().filter(|cell| cell.1 > 0) {
            let _ = write!(
                shades[(count * SHADES).div_ceil(most) - 1],
                "M{} {}h1v1h-1z",
                at % columns,
                at / columns
            );
        }

        let across = |count: usize| count as f64 / machines as f64;
        let down = |count: usize| count as f64 / products as f64;
        let (mut borders, mut corner) = (String::new(), (0.0, 0.0));
        let (mut x, mut y) = (0, 0);
        for group in order
            .machines
            .chunk_by(|a, b| order.machine_group[a.index()] == order.machine_group[b.index()])
        {
            let number = order.machine_group[group[0].index()];
            x += group.len();
            y += order.products[y..]
                .iter()
                .take_while(|id| order.product_group[id.index()] <= number)
                .count();
            let next = (across(x) * columns as f64, down(y) * rows as f64);
            // Groups too small to see share a border.
            if next.0 - corner.0 >= 1.0 || x == machines {
                let _ = write!(
                    borders,
                    "M{:.2} {:.2}H{:.2}V{:.2}H{0:.2}z",
                    corner.0, corner.1, next.0, next.1
                );
                corner = next;
            }
        }
        let count = |marks: &[bool]| marks.iter().filter(|&&inside| inside).count();
        let (left, height) = (count(&limiting.machines), count(&limiting.products));
        let running = workshop
            .machines()
            .iter()
            .filter(|machine| machine.is_up())
            .count();
        let limit = (height > 0 && running > left).then(|| {
            [across(left), across(running - left), down(height).max(0.01)]
                .map(|share| 100.0 * share)
        });
        let caption = format!(
            "All {} down, and {} across, busiest first. Darker cells hold more qualified pairs. \
             Each box is a group of machines with one load, and what runs there.",
            counted(products, row_noun(workshop)),
            counted(machines, "machine")
        );
        Some(Self {
            columns,
            rows,
            shades,
            borders,
            limit,
            caption,
        })
    }
}
