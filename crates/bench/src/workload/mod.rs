//! Seeded data and rules. Every rule reads its record, so none can be folded into a constant.

pub(crate) mod conditions;
pub(crate) mod expressions;
pub(crate) mod listings;
pub(crate) mod long_rules;

use fastrand::Rng;

pub(crate) fn pick<'o>(rng: &mut Rng, options: &[&'o str]) -> &'o str {
    rng.choice(options).copied().unwrap_or_default()
}

/// A date in 2023 or 2024.
pub(crate) fn date(rng: &mut Rng) -> String {
    format!("{}-{:02}-{:02}", rng.u32(2023..=2024), rng.u32(1..=12), rng.u32(1..=28))
}
