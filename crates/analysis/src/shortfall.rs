//! The least demand to drop, or overtime to add, when a deadline is missed.

use qualcap_core::instance::Instance;
use qualcap_core::lp::{Column, LinearProgram};
use qualcap_core::{Num, Rational};
use qualcap_native::Relief;

use crate::{Error, Session};

const INF: f64 = f64::INFINITY;

/// `None` for overtime while a product is stranded.
pub(crate) fn least(
    instance: &Instance,
    deadline: &Rational,
    relief: Relief,
    session: &Session<'_>,
) -> Result<Option<Num>, Error> {
    let stranded = instance.stranded();
    if relief == Relief::Overtime && !stranded.is_empty() {
        return Ok(None);
    }
    let housed = match instance.uniform() {
        Some(uniform) => qualcap_native::least_relief(instance, uniform, deadline, relief, session.control)?,
        None => Unrelated::new(instance, deadline.to_f64(), relief).enclose(session)?,
    };
    Ok(Some(&housed + &Num::sum(stranded.iter().map(|&id| instance.demand(id)), instance.exact_bits())))
}

struct Order {
    demand: f64,
    /// Each of its machines, with the time that all of it would take there.
    times: Vec<(usize, f64)>,
}

/// The question as a linear program and its dual. The value lies between what a plan and machine prices each prove.
struct Unrelated {
    orders: Vec<Order>,
    machines: usize,
    deadline: f64,
    /// Whether demand gives, rather than time.
    dropping: bool,
    /// What 1 stands for in the programs' times, and in their objectives.
    time: f64,
    unit: f64,
}

impl Unrelated {
    fn new(instance: &Instance, deadline: f64, relief: Relief) -> Self {
        let order = |id| {
            let demand = instance.demand(id).to_f64();
            Order {
                demand,
                times: instance
                    .machines(id)
                    .iter()
                    .map(|&at| (at.index(), demand * instance.rough_time(id, at)))
                    .collect(),
            }
        };
        let orders: Vec<_> =
            instance.products().map(order).filter(|order| order.demand > 0.0 && !order.times.is_empty()).collect();
        let (machines, dropping) = (instance.machine_count(), relief == Relief::Demand);
        let quickest: f64 = orders.iter().map(|order| order.times.iter().map(|time| time.1).fold(INF, f64::min)).sum();
        let time = deadline.max(quickest / machines as f64);
        let unit = if dropping { orders.iter().map(|order| order.demand).sum::<f64>() / machines as f64 } else { time };
        Self { orders, machines, deadline, dropping, time, unit }
    }

    fn enclose(&self, session: &Session<'_>) -> Result<Num, Error> {
        if self.orders.is_empty() {
            return Ok(Num::ZERO);
        }
        let (high, (need, offered)) = (self.by_a_plan(session)?, self.by_prices(session)?);
        let size = need + offered + high + self.unit * self.machines as f64;
        let operations = self.orders.iter().map(|order| order.times.len()).sum::<usize>() + self.machines + 8;
        let rounding = operations as f64 * f64::EPSILON * size;
        let bounds = Rational::from_f64((need - offered - rounding).max(0.0)).zip(Rational::from_f64(high + rounding));
        let why = "the backend's plan and prices for the missed deadline do not agree; choose another with --backend";
        let (low, high) = bounds
            .filter(|_| high - (need - offered) <= 1e-5 * size)
            .ok_or_else(|| Error::Unanswered(why.to_owned()))?;
        Ok(Num::between(low, high))
    }

    /// The relief that the backend's plan needs, once it is mended to make no more than the demand.
    fn by_a_plan(&self, session: &Session<'_>) -> Result<f64, Error> {
        let (&Self { deadline, dropping, time, unit, .. }, mut program) = (self, LinearProgram::default());
        let overtime = Column::real(1.0, 0.0, if dropping { 0.0 } else { INF });
        let mut loads: Vec<_> = (0..self.machines).map(|_| vec![(program.add_column(overtime), -1.0)]).collect();
        let mut firsts = Vec::new();
        for Order { demand, times } in &self.orders {
            let dropped =
                program.add_column(Column::real(if dropping { demand / unit } else { 0.0 }, 0.0, f64::from(dropping)));
            times.iter().for_each(|&(machine, whole)| {
                loads[machine].push((program.add_column(Column::real(0.0, 0.0, INF)), whole / time))
            });
            program.add_row(1.0, 1.0, (dropped..=dropped + times.len()).map(|column| (column, 1.0)));
            firsts.push(dropped + 1);
        }
        loads.into_iter().for_each(|load| program.add_row(-INF, deadline / time, load));
        let plan = session.backends.minimise(&program, session)?;

        let (mut busy, mut shares) = (vec![0.0; self.machines], Vec::new());
        for (Order { times, .. }, &first) in self.orders.iter().zip(&firsts) {
            let raw = plan[first..first + times.len()].iter().map(|share| share.max(0.0));
            let sum = raw.clone().sum::<f64>().max(f64::from(dropping));
            let own = shares.push_mut(raw.map(|share| share / sum).collect::<Vec<_>>());
            times.iter().zip(&*own).for_each(|(&(machine, whole), share)| busy[machine] += whole * share);
        }
        if !dropping {
            return Ok(busy.iter().map(|busy| (busy - deadline).max(0.0)).sum());
        }
        let fits = |machine: usize| if busy[machine] > deadline { deadline / busy[machine] } else { 1.0 };
        let made = |order: &Order, shares: &[f64]| {
            order.times.iter().zip(shares).map(|(time, share)| share * fits(time.0)).sum::<f64>()
        };
        Ok(self.orders.iter().zip(&shares).map(|(order, shares)| order.demand * (1.0 - made(order, shares))).sum())
    }

    /// At the backend's machine prices: what the demand needs, and what the machines offer. Relief makes up the difference.
    fn by_prices(&self, session: &Session<'_>) -> Result<(f64, f64), Error> {
        let (&Self { deadline, dropping, time, unit, .. }, mut program) = (self, LinearProgram::default());
        let (highest, worth) =
            (if dropping { INF } else { 1.0 }, |order: &Order| if dropping { order.demand } else { INF });
        (0..self.machines).for_each(|_| _ = program.add_column(Column::real(deadline / time, 0.0, highest)));
        for order in &self.orders {
            let price = program.add_column(Column::real(-1.0, 0.0, worth(order) / unit));
            order
                .times
                .iter()
                .for_each(|&(machine, whole)| program.add_row(-INF, 0.0, [(price, 1.0), (machine, -whole / time)]));
        }
        let prices = session.backends.minimise(&program, session)?;
        let price = |machine: usize| prices[machine].clamp(0.0, highest) * unit / time;
        let need = |order: &Order| {
            order.times.iter().map(|&(machine, whole)| price(machine) * whole).fold(worth(order), f64::min)
        };
        Ok((self.orders.iter().map(need).sum(), deadline * (0..self.machines).map(price).sum::<f64>()))
    }
}
