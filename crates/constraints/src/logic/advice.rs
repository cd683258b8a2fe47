//! Arguments that may give a function the result that a witness needs.

use serde_json::Value as Json;
use tercet_core::Record;
use tercet_rulefile::logic::{Value, Wish};

use crate::semantics::milliseconds;

/// For a function, some values of each argument: those that pass, and then those that fail.
const EXAMPLES: &str = include_str!("examples.json");

/// The SHA-256 of `a:1`.
const KEY_ID: &str = "2b2c40a6706d9e5f320d553628313833e3668d8b0c8f5b0a25a2ca7d926df6d4";

/// No text is made that is longer than this.
const LONGEST: f64 = 1e6;

pub(super) fn for_function(name: &str, wish: &Wish<'_>) -> Vec<Value> {
    let path = |index: usize| wish.values_of(index).first().and_then(Value::as_str);
    let number = |index: usize| wish.values_of(index).first().and_then(Value::as_float);
    let items = |texts: &[&str]| Value::list(texts.iter().map(|text| at(path(1), Value::text(text))));
    let named = |texts: &[&str]| Value::object((1..).map_while(path).zip(texts.iter().map(Value::text)));
    let too_long =
        || number(1).filter(|cap| *cap <= LONGEST).map(|cap| Value::text("a".repeat(cap as usize + 1)));
    match (name, wish.argument) {
        ("bigint_sum", 0) => sums(wish.results, path(1)),
        ("unique_values" | "is_valid_dag", 0) => vec![items(&["a"]), items(&["a", "b"]), items(&["a", "a"])],
        ("object_keys_subset", 0) => {
            let allowed = wish.values_of(1).iter().flat_map(Record::elements).filter_map(Value::as_str);
            ["other"].into_iter().chain(allowed).map(|key| Value::object([(key, Value::Int(1))])).collect()
        }
        ("utf8_byte_length_max", 0) => too_long().into_iter().collect(),
        ("canonical_size_cap", 0) => {
            too_long().into_iter().flat_map(|text| [at(Some("text"), text.clone()), text]).collect()
        }
        ("is_stale" | "is_within", 0 | 2) => {
            let other =
                wish.values_of(2 - wish.argument).iter().filter_map(|time| milliseconds(time.as_str()?));
            let gap = (number(1).unwrap_or(0.0) + 1.0) * 1000.0 * if wish.argument == 0 { -1.0 } else { 1.0 };
            other.flat_map(|other| [other as f64, other as f64 + gap]).filter_map(time).collect()
        }
        ("signer_key_id_matches_derivation", 0) => vec![named(&["a", "1", KEY_ID])],
        ("nonce_unique_per_signer_window" | "sequence_monotonic_per_cluster", 0) => {
            vec![named(&["a", "a", "1", "1"])]
        }
        _ => {
            let examples: Json = serde_json::from_str(EXAMPLES).unwrap_or_default();
            let own = examples.get(name).and_then(|own| own.get(wish.argument));
            own.into_iter().flat_map(Record::elements).map(|example| example.view().into()).collect()
        }
    }
}

/// The timestamps that have some milliseconds.
pub(super) fn times(wish: &Wish<'_>) -> Vec<Value> {
    wish.results.iter().filter_map(Value::as_float).filter_map(time).collect()
}

fn time(milliseconds: f64) -> Option<Value> {
    Some(Value::text(jiff::Timestamp::from_millisecond(milliseconds as i64).ok()?.to_string()))
}

/// What has a value at a dotted path.
fn at(path: Option<&str>, value: Value) -> Value {
    let keys = path.into_iter().flat_map(|path| path.rsplit('.').take(32));
    keys.fold(value, |value, key| Value::object([(key, value)]))
}

/// Lists of one item and of two, which have these sums.
fn sums(results: &[Value], path: Option<&str>) -> Vec<Value> {
    let whole = |sum: &Value| match sum {
        Value::BigInt(digits) | Value::Text(digits) => digits.parse::<i128>().ok(),
        number => number.as_float().filter(|sum| sum.fract() == 0.0).map(|sum| sum as i128),
    };
    let list = |parts: &[i128], as_text: bool| {
        let item = |&part: &i128| {
            i64::try_from(part).ok().filter(|_| !as_text).map_or(Value::text(part.to_string()), Value::Int)
        };
        Value::list(parts.iter().map(|part| at(path, item(part))))
    };
    let sums: Vec<i128> = results.iter().filter_map(whole).collect();
    let whole = sums.iter().flat_map(|&sum| [list(&[sum], true), list(&[sum], false)]);
    whole
        .chain(
            sums.iter()
                .flat_map(|&sum| [true, false].map(|as_text| list(&[sum / 2, sum - sum / 2], as_text))),
        )
        .collect()
}
