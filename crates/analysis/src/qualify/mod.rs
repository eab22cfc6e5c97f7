//! Which qualifications to add, and which tools to buy. `docs/qualify.md` describes the method.

mod answer;
mod benders;
mod blocks;
mod candidate;
mod case;
mod cheapest;
mod claim;
mod costs;
mod cover;
mod covering;
mod dates;
mod dominance;
mod evaluation;
mod goals;
mod greedy;
mod listing;
mod machine_covers;
mod missed;
mod neighbourhood;
mod parts;
mod plan;
mod prices;
mod problem;
mod program;
mod quality;
mod rank;
mod restrict;
mod results;
mod search;
mod shortlists;
mod tools;
mod tradeoff;

pub use goals::qualify;
pub use results::{
    Addition, Bounded, Choice, Goal, MissedCase, Need, Outlook, Purchase, Recommendation,
    Restrictions, Shortlist,
};
pub use shortlists::{frontier, rank};
