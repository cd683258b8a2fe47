//! Sets of rules, and their files.

mod conclude;
mod crmls;
mod idle;
pub(crate) mod linked;
mod load;
mod model;
pub(crate) mod read;
mod report;
mod rule;
mod run;
mod set;
pub(crate) mod shape;
mod slice;
mod texts;
mod watch;

pub use report::{FieldState, Report};
pub(crate) use rule::by_order;
pub use rule::{Action, Rule};
pub use set::RuleSet;
