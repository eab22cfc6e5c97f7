//! The products that could still be the weakest. One leaves the list only if its floor looks high
//! enough here, and the checker, which evaluates that floor by itself, agrees.

use qualcap_core::certificate::{Floor, Floors, Met, Rejection, Room};
use qualcap_core::instance::Instance;
use qualcap_core::{OperationId, ProductId};

use crate::splits::{EvenSplit, even_splits};

/// Far more than the relative error of a rough floor, whose terms are all positive.
const ROUNDING: f64 = 1e-9;

pub(super) struct Shortlist<'a> {
    pub floors: Floors<'a>,
    instance: &'a Instance,
    time_left: f64,
    /// For each product; none where there are no routes.
    splits: Vec<EvenSplit>,
    /// Of the last blend.
    rooms: Vec<Room>,
}

/// Which rooms a blend may use.
#[derive(Clone, Copy, PartialEq)]
enum Rooms {
    Any,
    /// Only those that can settle a tie.
    Exact,
}

impl<'a> Shortlist<'a> {
    pub fn new(met: Met<'a>, floors: Floors<'a>) -> Self {
        let instance = met.instance();
        Self {
            floors,
            instance,
            time_left: met.time_left().to_f64(),
            splits: if instance.has_routes() {
                even_splits(instance)
            } else {
                Vec::new()
            },
            rooms: Vec::new(),
        }
    }

    /// Those on the list, the lowest floor first.
    pub fn lowest_first(&mut self) -> Result<Vec<ProductId>, Rejection> {
        let mut open = Vec::new();
        for product in self.instance.products() {
            open.extend(self.floor_if_open(product)?.map(|floor| (floor, product)));
        }
        open.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        Ok(open.into_iter().map(|(_, product)| product).collect())
    }

    /// A product's rough floor, unless it can be ruled out.
    pub fn floor_if_open(&mut self, product: ProductId) -> Result<Option<f64>, Rejection> {
        if self.floors.is_ruled_out(product) {
            return Ok(None);
        }
        let blended = self.blend(product, Rooms::Any);
        let even = self.splits.get(product.index());
        let floor = even.map_or(blended, |even| blended.max(self.time_left / even.peak));
        let least = self.floors.least_headroom();
        if least.is_none_or(|least| least.is_normal() && floor < least * (1.0 - ROUNDING)) {
            return Ok(Some(floor));
        }
        let witness = match even {
            Some(even) if floor > blended => Floor::Split(&even.split),
            _ => Floor::Blend(&self.rooms),
        };
        if self.floors.offer(product, witness)? {
            return Ok(None);
        }
        // It is too close for floats to tell.
        self.blend(product, Rooms::Exact);
        let is_ruled_out = self.floors.offer(product, Floor::Blend(&self.rooms))?;
        Ok((!is_ruled_out).then_some(floor))
    }

    /// Chooses the best room for each operation of a product, and gives the floor of their blend.
    fn blend(&mut self, product: ProductId, allowed: Rooms) -> f64 {
        self.rooms.clear();
        let mut shares = 0.0;
        for (operation, passes) in self.instance.route(product) {
            let (room, most) = self.best_room(operation, allowed);
            self.rooms.push(room);
            shares += passes.to_f64() / most;
        }
        shares.recip()
    }

    /// With the passes that it holds.
    fn best_room(&self, operation: OperationId, allowed: Rooms) -> (Room, f64) {
        let mut best = Room::Idle;
        let mut most = 0.0;
        let mut in_idle_time = 0.0;
        for pair in self.instance.pairs(operation) {
            let machine = self.instance.machine_of(pair);
            let time = self.instance.rough_time_of(operation, pair);
            in_idle_time += self.floors.idle_time(machine) / time;
            let in_spare_time = self.floors.spare_time(machine) / time;
            if in_spare_time > most
                && (allowed == Rooms::Any || self.floors.has_exact_spare_time(machine))
            {
                best = Room::Spare(pair);
                most = in_spare_time;
            }
        }
        match allowed {
            Rooms::Any if in_idle_time > most => (Room::Idle, in_idle_time),
            _ => (best, most),
        }
    }
}
