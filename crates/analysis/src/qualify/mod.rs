//! Which qualifications to add, and which tools to buy.
//!
//! The `oracle` says how good a set is, the `pool` keeps the cuts of those that fail, and each
//! `strategy` is a function over the two. `goals` and `shortlists` put the questions, and `answer`
//! writes the results. `docs/qualify.md` describes the method.

mod answer;
mod benders;
mod bounds;
mod candidate;
mod case;
mod claim;
mod costs;
mod cover;
mod dates;
mod evaluation;
mod goals;
mod listing;
mod machine_covers;
mod missed;
mod oracle;
mod plan;
mod pool;
mod prices;
mod problem;
mod program;
mod quality;
mod restrict;
mod results;
mod shortlists;
mod strategy;
mod tools;

pub use goals::qualify;
pub use results::{
    Addition, Bounded, Choice, Goal, MissedCase, Need, Outlook, Purchase, Recommendation,
    Restrictions, Shortlist,
};
pub use shortlists::{frontier, rank};
