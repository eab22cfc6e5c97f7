//! The least demand to drop, or overtime to add, when a deadline is missed.

use qualcap_core::instance::Instance;
use qualcap_core::lp::{Column, LinearProgram};
use qualcap_core::{Num, Rational};
use qualcap_native::Relief;

use crate::{Error, Session};

const INF: f64 = f64::INFINITY;

/// A product's demand, and each of its machines with the time that all of it would take there.
type Order = (f64, Vec<(usize, f64)>);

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
        None => by_programs(instance, deadline.to_f64(), relief, session)?,
    };
    Ok(Some(&housed + &Num::sum(stranded.iter().map(|&id| instance.demand(id)), instance.exact_bits())))
}

/// Solves the program and its dual, and encloses the value between what the plan and the machine prices each prove.
fn by_programs(instance: &Instance, deadline: f64, relief: Relief, session: &Session<'_>) -> Result<Num, Error> {
    let products: Vec<Order> = (instance.products().filter(|&id| !instance.pairs(id).is_empty()))
        .map(|id| {
            let demand = instance.demand(id).to_f64();
            (
                demand,
                instance
                    .pairs(id)
                    .map(|pair| (instance.machine_of(pair).index(), demand * instance.time(id, pair).to_f64()))
                    .collect(),
            )
        })
        .filter(|product| product.0 > 0.0)
        .collect();
    let (machines, dropping) = (instance.machine_count(), relief == Relief::Demand);
    let quickest: f64 = products.iter().map(|product| product.1.iter().map(|pair| pair.1).fold(INF, f64::min)).sum();
    let time = deadline.max(quickest / machines as f64);
    let unit = if dropping { products.iter().map(|product| product.0).sum::<f64>() / machines as f64 } else { time };
    if products.is_empty() {
        return Ok(Num::ZERO);
    }

    let (mut primal, mut dual) = (LinearProgram::default(), LinearProgram::default());
    let mut loads: Vec<_> = (0..machines)
        .map(|_| vec![(primal.add_column(Column::real(1.0, 0.0, if dropping { 0.0 } else { INF })), -1.0)])
        .collect();
    (0..machines)
        .for_each(|_| _ = dual.add_column(Column::real(deadline / time, 0.0, if dropping { INF } else { 1.0 })));
    let mut firsts = Vec::new();
    for (demand, pairs) in &products {
        let dropped =
            primal.add_column(Column::real(if dropping { demand / unit } else { 0.0 }, 0.0, f64::from(dropping)));
        let price = dual.add_column(Column::real(-1.0, 0.0, if dropping { demand / unit } else { INF }));
        for &(machine, whole) in pairs {
            loads[machine].push((primal.add_column(Column::real(0.0, 0.0, INF)), whole / time));
            dual.add_row(-INF, 0.0, [(price, 1.0), (machine, -whole / time)]);
        }
        primal.add_row(1.0, 1.0, (dropped..=dropped + pairs.len()).map(|column| (column, 1.0)));
        firsts.push(dropped + 1);
    }
    loads.into_iter().for_each(|load| primal.add_row(-INF, deadline / time, load));
    let (plan, prices) = (session.backends.minimise(&primal, session)?, session.backends.minimise(&dual, session)?);

    let price = |machine: usize| prices[machine].clamp(0.0, if dropping { INF } else { 1.0 }) * unit / time;
    let (mut need, mut busy, mut shares) = (0.0, vec![0.0; machines], Vec::new());
    for ((demand, pairs), &first) in products.iter().zip(&firsts) {
        need += pairs
            .iter()
            .map(|&(machine, whole)| price(machine) * whole)
            .fold(if dropping { *demand } else { INF }, f64::min);
        let raw = plan[first..first + pairs.len()].iter().map(|share| share.max(0.0));
        let sum = raw.clone().sum::<f64>().max(f64::from(dropping));
        let own = shares.push_mut(raw.map(|share| share / sum).collect::<Vec<_>>());
        pairs.iter().zip(&*own).for_each(|(&(machine, whole), share)| busy[machine] += whole * share);
    }
    let offered = deadline * (0..machines).map(price).sum::<f64>();
    let fits = |machine: usize| if busy[machine] > deadline { deadline / busy[machine] } else { 1.0 };
    let lost = |((demand, pairs), shares): (&Order, &Vec<f64>)| {
        demand * (1.0 - pairs.iter().zip(shares).map(|(pair, share)| share * fits(pair.0)).sum::<f64>())
    };
    let high: f64 = if dropping {
        products.iter().zip(&shares).map(lost).sum()
    } else {
        busy.iter().map(|busy| (busy - deadline).max(0.0)).sum()
    };
    let size = need + offered + high + unit * machines as f64;
    let rounding = (instance.pair_count() + machines + 8) as f64 * f64::EPSILON * size;
    let bounds = Rational::from_f64((need - offered - rounding).max(0.0)).zip(Rational::from_f64(high + rounding));
    let (low, high) = bounds.filter(|_| high - (need - offered) <= 1e-5 * size).ok_or_else(|| {
        Error::Unanswered(
            "the backend's plan and prices for the missed deadline do not agree; choose another with --backend"
                .to_owned(),
        )
    })?;
    Ok(Num::between(low, high))
}
