//! One executable for the whole suite, because linking dominates its build time.

mod certificates;
mod command_line;
mod input;
mod large;
mod paper;
mod properties;
mod rectangles;
