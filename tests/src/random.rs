//! Seeded small workshops that are full of ties and corner cases.

use qualcap_core::instance::Fractions;
use qualcap_driver::{MachineId, MachineSpec, ProductSpec, Rational, Workshop};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::number;

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// A number above 0. By `style`: few small values, which tie; decimals; or values near 2^31, 2^62
/// and 2^63, whose products are near 2^127.
fn positive(rng: &mut ChaCha8Rng, style: u64) -> Rational {
    match style {
        0 | 1 => rng.random_range(1..=2).into(),
        2 => Rational::from(rng.random_range(1..=300)) / Rational::from(100),
        _ => {
            let edge = [
                "1",
                "2147483647",
                "4611686018427387903",
                "9223372036854775807",
                "9223372036854775809",
            ];
            let most = rng.random_range(0..edge.len());
            number(edge[rng.random_range(0..=most)]) + Rational::from(rng.random_range(0..2))
        }
    }
}

/// Up to 7 products on up to 5 machines, with no deadline. With `unrelated`, products have their
/// own times.
pub fn workshop(seed: u64, unrelated: bool) -> Workshop {
    let (rng, style) = (&mut rng(seed), seed % if unrelated { 3 } else { 4 });
    let names = &["M1", "M2", "M3", "M4", "M5"][..rng.random_range(1..=5)];
    let mut builder = Workshop::builder(names.iter().map(|name| {
        let availability =
            ["1", "1", "1", "1", "1", "1", "1", "1/2", "0.9", "0"][rng.random_range(0..10)];
        MachineSpec::new(name)
            .speed(positive(rng, style))
            .availability(number(availability))
    }));
    let density = rng.random_range(0.05..0.7);
    for product in 1..=rng.random_range(1..=7) {
        let (name, home) = (format!("P{product}"), rng.random_range(0..names.len()));
        let qualified =
            (0..names.len()).filter(|&at| rng.random_bool(if at == home { 0.97 } else { density }));
        let qualified: Vec<_> = qualified.map(|at| names[at]).collect();
        let demand = if rng.random_bool(0.15) {
            Rational::ZERO
        } else {
            positive(rng, style)
        };
        let mut spec = ProductSpec::new(&name, demand)
            .speed_factor(positive(rng, style))
            .qualified(qualified);
        if rng.random_bool(0.6) {
            spec = spec.qualifiable(names.iter().copied().filter(|_| rng.random_bool(0.3)));
        }
        if unrelated {
            spec = spec.times(names.iter().map(|&name| (name, positive(rng, style))));
        }
        builder.product(spec);
    }
    builder.build().unwrap()
}

/// The same workshop with groups of up to 3 tools, efficiencies, and perhaps a unit of time.
pub fn with_groups(shop: &Workshop, seed: u64) -> Workshop {
    let rng = &mut rng(seed);
    let mut builder = Workshop::builder(shop.machines().iter().map(|machine| {
        let spec = MachineSpec::new(machine.name())
            .speed(machine.speed().clone())
            .availability(machine.availability().clone());
        spec.count(rng.random_range(1..=3))
            .efficiency(number(["1", "0.8", "5/3", "12"][rng.random_range(0..4)]))
    }));
    let name = |&id: &MachineId| &**shop.machine(id).name();
    for product in shop.products() {
        let mut spec = ProductSpec::new(product.name(), product.demand().clone())
            .speed_factor(product.speed_factor().clone())
            .qualified(product.qualified().iter().map(name));
        if let Some(machines) = product.qualifiable() {
            spec = spec.qualifiable(machines.iter().map(name));
        }
        if let Some(times) = product.times() {
            spec = spec.times(times.iter().map(|(id, time)| (name(id), time.clone())));
        }
        builder.product(spec);
    }
    if let Ok(unit) = ["", "s", "min", "h", "d", "week"][rng.random_range(0..6)].parse() {
        builder.time_unit(unit);
    }
    builder.build().unwrap()
}

/// How many seeds a comparison tries: `usual`, unless `QUALCAP_SEEDS` says otherwise.
pub fn seeds(usual: u64) -> u64 {
    std::env::var("QUALCAP_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

/// The kinds of times that are hard on a solver for unrelated machines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Times {
    /// 1 or 2, so that ties are everywhere.
    Ties,
    /// Uniform but for a few pairs, so that most cycles gain nothing.
    Cycles,
    /// Uniform, rounded to 4 to 7 decimals.
    Rounded,
    /// Uniform, as floats of 16 or 17 digits.
    Floats,
    /// Rates from 1e-4 to 1e6.
    WideRates,
    /// Two decimals, with no pattern.
    Plain,
}

impl Times {
    pub const ALL: [Self; 6] = [
        Self::Ties,
        Self::Cycles,
        Self::Rounded,
        Self::Floats,
        Self::WideRates,
        Self::Plain,
    ];

    /// A time for a pair that would have `rate` on uniform machines.
    fn draw(self, rate: f64, decimals: usize, rng: &mut ChaCha8Rng) -> Rational {
        match self {
            Self::Ties => rng.random_range(1..=2).into(),
            Self::Cycles if rng.random_bool(0.1) => rng.random_range(1..=2).into(),
            Self::Cycles => number(&format!("{rate:.4}")).recip(),
            Self::Rounded => number(&format!("{:.decimals$}", 1.0 / rate)),
            Self::Floats => number(&(1.0 / rate).to_string()),
            Self::WideRates => number(&format!(
                "{}e{}",
                rng.random_range(10..100),
                rng.random_range(-5..5)
            ))
            .recip(),
            Self::Plain => Rational::from(rng.random_range(1..=300)) / Rational::from(100),
        }
    }
}

/// Up to 8 products on 2 to 5 machines, with a time for each pair and no deadline. With
/// `Enclosed`, one more product has no demand, and a time too long for fractions to be carried.
pub fn timed_workshop(seed: u64, times: Times, fractions: Fractions) -> Workshop {
    let rng = &mut rng(seed);
    let speed = |rng: &mut ChaCha8Rng| [0.75, 1.0, 1.2, 1.5, 3.0, 7.0][rng.random_range(0..6)];
    let names = &["M1", "M2", "M3", "M4", "M5"][..rng.random_range(2..=5)];
    let speeds: Vec<f64> = names.iter().map(|_| speed(rng)).collect();
    let mut builder = Workshop::builder(
        names
            .iter()
            .map(|name| MachineSpec::new(name).availability(u32::from(rng.random_bool(0.97)))),
    );
    let (density, decimals) = (rng.random_range(0.2..0.9), rng.random_range(4..=7));
    let most_demand = [2, 100][rng.random_range(0..2)];
    for product in 1..=rng.random_range(2..=8) {
        let (home, factor) = (rng.random_range(0..names.len()), speed(rng));
        let qualified = (0..names.len()).filter(|&at| at == home || rng.random_bool(density));
        let qualified: Vec<_> = qualified.map(|at| names[at]).collect();
        let name = format!("P{product}");
        let spec = ProductSpec::new(&name, rng.random_range(0..=most_demand)).qualified(qualified);
        let time = |(&name, speed)| (name, times.draw(factor * speed, decimals, rng));
        builder.product(spec.times(names.iter().zip(&speeds).map(time)));
    }
    if fractions == Fractions::Enclosed {
        let time = number(&format!("1.{}", "1234567".repeat(360)));
        builder.product(
            ProductSpec::new("Long", 0)
                .qualified(["M1"])
                .times([("M1", time)]),
        );
    }
    builder.build().unwrap()
}
