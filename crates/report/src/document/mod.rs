//! What each result's document holds: sentences and tables, with no layout yet.

mod backends;
mod blocks;
mod inspection;
mod periods;
mod qualify;
mod rectangles;
mod studies;
mod workshop;

pub use backends::{backends, check};
pub(crate) use blocks::{Block, Sheet};
pub use blocks::{Document, Hints};
pub use inspection::inspection;
pub(crate) use inspection::samples;
pub(crate) use periods::in_period;
pub use periods::{PeriodRow, answer, leading_period};
pub use qualify::{frontier, ranking, recommendation};
pub use rectangles::rectangles;
pub use studies::{configurations, edits, sensitivity, simulation, what_if};
pub use workshop::{actions, analysis, assessment, outline, solution};
