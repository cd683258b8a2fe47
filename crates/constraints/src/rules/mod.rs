//! Sets of constraints, and their files.

mod load;
mod model;
pub(crate) mod read;
mod report;
mod rule;
mod run;
mod set;
mod watch;

pub use report::Report;
pub use rule::Rule;
pub use set::RuleSet;
