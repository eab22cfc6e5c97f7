//! The statements about each result that both text and pages make.

pub(crate) mod cases;
mod figures;
pub(crate) mod numbers;
mod plant;
mod qualify;
mod wording;
mod workshop;

pub use figures::WhatIf;
pub(crate) use figures::{FigureWords, makespan};
pub(crate) use plant::{Lead, is_missed, row_noun, row_title};
pub use qualify::Question;
pub(crate) use qualify::{contents, items, obstacle, ranking};
pub(crate) use wording::{Digits, Statement, Topic, Wording};
pub(crate) use workshop::{Headline, Tone, analysis, bottleneck, size, tolerance};
