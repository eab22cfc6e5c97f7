//! The sizes past which input is refused. `docs/formats.md` lists them for users.

pub const PRODUCTS: usize = 2_000_000;
pub const OPERATIONS: usize = PRODUCTS;
/// In all the routes together.
pub const STEPS: usize = 20_000_000;
/// The length of the fraction that one route's yields multiply to.
pub const YIELD_BITS: usize = 32_768;
pub const PERIODS: usize = 1_000;
/// Periods × (products + machines).
pub const VALUES_BY_PERIOD: usize = 20_000_000;
pub const MACHINES: usize = 200_000;
/// Tools in one group.
pub const TOOLS: u32 = 1_000_000;
/// Qualified, qualifiable, rated and priced pairs that are written out, each kind counted apart.
pub const PAIRS: usize = 20_000_000;
pub const NAME_BYTES: usize = 1_000;
/// Enough to read back any fraction that qualcap prints as a makespan.
pub const NUMBER_CHARACTERS: usize = 12_000;
/// Numbers other than 0 lie between 10^-EXPONENT and 10^EXPONENT, so that their products stay
/// finite as floats.
pub const EXPONENT: i32 = 40;
/// Qualifiable pairs that `qualify` chooses from, written out or not.
pub const CANDIDATES: usize = 2_000_000;
/// Periods × demands × outages that one set of `qualify` has to hold in.
pub const CASES: usize = 100_000;
/// Tools that `qualify` buys for one group.
pub const TOOLS_BOUGHT: u32 = 1_000;
/// Cells of a matrix whose rectangles are enumerated, which is stored densely.
pub const MATRIX_CELLS: usize = 1 << 30;

/// The longest common denominator, in bits, that is carried exactly through a workshop with this
/// many pairs.
pub fn exact_bits(pairs: usize) -> usize {
    ((1 << 26) / pairs.max(1)).clamp(512, 16_384)
}
