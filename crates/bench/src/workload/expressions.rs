//! Generated RETS expressions of every type, and small listings for them to read.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{date, pick};

const CITIES: &[&str] = &["Duluth", "Superior", "Cloquet", "Esko"];

pub(crate) fn listing(rng: &mut Rng) -> Value {
    json!({
        "Beds": rng.i64(1..7), "Baths": rng.i64(1..4), "ListPrice": rng.i64(90..900) * 1000, "Acres": f64::from(rng.u32(1..40)) / 4.0,
        "City": pick(rng, CITIES), "Status": pick(rng, &["Active", "Closed"]), "PoolYN": rng.bool(), "Notes": null,
        "ListDate": date(rng), "CloseDate": date(rng), "Areas": [pick(rng, CITIES), pick(rng, CITIES)],
    })
}

fn field(rng: &mut Rng, names: &[&str]) -> String {
    format!("{}{}", if rng.u32(0..5) == 0 { "LAST " } else { "" }, pick(rng, names))
}

/// A condition, a number or a text, nested up to `depth`.
pub(crate) fn any(rng: &mut Rng, depth: u32) -> String {
    match rng.u32(0..6) {
        0 => number(rng, depth),
        1 => text(rng, depth),
        _ => condition(rng, depth),
    }
}

fn condition(rng: &mut Rng, depth: u32) -> String {
    let inner = depth.saturating_sub(1);
    let order = pick(rng, &["<", "<=", ">", ">=", "=", "!="]);
    match rng.u32(0..if depth == 0 { 6 } else { 10 }) {
        0 => format!("{} {order} {}", number(rng, inner), rng.u32(0..9)),
        1 => format!("{} = '{}'", text(rng, inner), pick(rng, CITIES)),
        2 => format!("{} .IN. ('Esko', '{}', 'Active')", text(rng, 0), pick(rng, CITIES)),
        3 => format!("{} {order} ListDate + {}", field(rng, &["CloseDate"]), rng.u32(0..200)),
        4 => format!("{} .CONTAINS. City", field(rng, &["Areas"])),
        5 => format!("{} != .EMPTY.", field(rng, &["Notes", "City", "Beds"])),
        6 => format!(".NOT. ({})", condition(rng, inner)),
        7 => format!("({}) .OR. ({})", condition(rng, inner), condition(rng, inner)),
        _ => format!("({}) .AND. ({})", condition(rng, inner), condition(rng, inner)),
    }
}

fn number(rng: &mut Rng, depth: u32) -> String {
    let inner = depth.saturating_sub(1);
    match rng.u32(0..if depth == 0 { 1 } else { 6 }) {
        0 => field(rng, &["Beds", "Baths", "ListPrice", "Acres"]),
        1 => format!("({} {} {})", number(rng, inner), pick(rng, &["+", "-", "*"]), number(rng, inner)),
        2 => format!("{} / 4.0", number(rng, inner)),
        3 => format!("IIF({}, {}, 0)", condition(rng, inner), number(rng, inner)),
        4 => format!("STRLEN({})", text(rng, inner)),
        _ => "(CloseDate - ListDate)".to_owned(),
    }
}

fn text(rng: &mut Rng, depth: u32) -> String {
    let inner = depth.saturating_sub(1);
    match rng.u32(0..if depth == 0 { 1 } else { 5 }) {
        0 | 1 => field(rng, &["City", "Status"]),
        2 => format!("UPPER({})", text(rng, inner)),
        3 => format!("({} || ', MN')", text(rng, inner)),
        _ => format!("IIF(PoolYN, {}, 'none')", text(rng, inner)),
    }
}
