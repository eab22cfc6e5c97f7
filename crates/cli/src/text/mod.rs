//! Results in plain words.

mod backends;
mod page;
mod rectangles;
mod workshop;

pub use backends::{backends, check};
pub use page::Page;
pub use rectangles::rectangles;
pub use workshop::{analysis, assessment, solution};
