//! Results in plain words.

mod page;
mod rectangles;
mod workshop;

pub use page::Page;
pub use rectangles::rectangles;
pub use workshop::{analysis, assessment, solution};
