//! Sets of pricing rules.

mod load;
mod model;
pub(crate) mod read;
mod report;
mod rule;
mod run;
mod set;
mod watch;

pub use report::{Match, Report};
pub use rule::{PriceEffect, Rule};
pub use set::RuleSet;
