//! Results in plain words, for a terminal.

mod backends;
mod flags;
mod inspection;
mod page;
mod periods;
mod qualify;
mod rectangles;
mod studies;
mod workshop;

pub use backends::{backends, check};
pub use flags::{flag, remedy};
pub use inspection::inspection;
pub use page::Page;
pub use periods::{PeriodRow, answer};
pub use qualify::{frontier, ranking, recommendation};
pub use rectangles::rectangles;
pub use studies::{configurations, sensitivity, simulation, what_if};
pub use workshop::{analysis, assessment, solution};
