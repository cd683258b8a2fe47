//! 200 long rules that open with the same few clauses, as a listing service's own do.

use fastrand::Rng;

use super::{listings::RULES, pick};

const STATUSES: &[&str] = &[
    "StandardStatus .IN. ('ComingSoon', 'Active', 'ActiveUnderContract', 'Hold', 'Pending')",
    "StandardStatus .IN. ('ComingSoon', 'Active', 'ActiveUnderContract', 'Hold', 'Pending', 'Closed')",
    "(StandardStatus != 'Incomplete' .AND. StandardStatus != 'Withdrawn' .AND. StandardStatus != 'Expired')",
];
const TYPES: &[&str] = &[
    "PropertyType .IN. ('ManufacturedInPark', 'ResidentialIncome', 'ResidentialLease', 'Residential')",
    "(PropertyType = 'Commercial' .OR. PropertyType = 'Land' .OR. PropertyType = 'Residential')",
];
const PLACES: &[&str] = &[
    "(StateOrProvince = 'WI' .OR. StateOrProvince = 'MN' .AND. City != 'Esko')",
    "ListingContractDate >= '2022-03-01'",
    "(ListAgentKey != .EMPTY. .AND. SUBSTR(ListAgentKey, 1, 3) = 'AG')",
];

/// Field, action and expression. Each ends in one of the feed's tests, and in a bound that is its own.
pub(crate) fn rules() -> Vec<(&'static str, &'static str, String)> {
    let mut rng = Rng::with_seed(5);
    let tests = RULES.iter().filter(|(_, action, _)| *action != "SET_REQUIRED").cycle();
    let rule = |(number, &(field, action, test)): (usize, &(&'static str, &'static str, &str))| {
        let opening = [STATUSES, TYPES, PLACES].map(|clauses| pick(&mut rng, clauses)).join(" .AND. ");
        (field, action, format!("{opening} .AND. ListPrice > {} .AND. ({test})", 1000 * number))
    };
    tests.take(200).enumerate().map(rule).collect()
}
