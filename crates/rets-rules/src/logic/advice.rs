//! Arguments that may give a function the result that a witness needs.

use regex_syntax::hir::{Class, Hir, HirKind};
use tercet_core::Record;
use tercet_rulefile::logic::{Operation, Value, Wish};

use crate::{Context, functions::with_ascii_classes};

/// No text is made that is longer than this.
const LONGEST: usize = 1 << 12;

pub(super) fn for_function<'a>(name: &str, context: &'a Context, call: Operation<'a>) -> Operation<'a> {
    match name {
        "YEAR" => call.advised(|wish| dates(wish, |year| format!("{year:04}-06-15"))),
        "MONTH" => call.advised(|wish| dates(wish, |month| format!("2025-{month:02}-15"))),
        // That month starts on a Sunday, and has 31 days.
        "DAY" | "WEEKDAY" => call.advised(|wish| dates(wish, |day| format!("2024-12-{day:02}"))),
        "SUBSTR" => call.advised(surroundings),
        "BOOL" => call.advised(|_| ["yes", "no"].map(Value::text).into()),
        "ALPHANUMERIC" => call.advised(|_| vec![Value::text("-")]),
        "TYPEOF" => call.advised(|_| of_each_type()),
        "DUPLICATE" => call.advised(|_| {
            let lists = context
                .existing
                .iter()
                .flat_map(|resources| resources.values())
                .flat_map(|fields| fields.values());
            lists.filter_map(|values| Some(values.first()?.view().into())).collect()
        }),
        _ => call,
    }
}

pub(super) fn of_each_type() -> Vec<Value> {
    let texts = ["a", "2025-06-15", "2025-06-15T12:00:00Z", "12:00:00"].map(Value::text);
    [Value::Int(1), Value::float(1.5), Value::Bool(true), Value::list([])].into_iter().chain(texts).collect()
}

fn dates(wish: &Wish<'_>, with_part: fn(i64) -> String) -> Vec<Value> {
    wish.results.iter().filter_map(Value::as_float).map(|part| Value::text(with_part(part as i64))).collect()
}

/// Texts that have a result at a start.
fn surroundings(wish: &Wish<'_>) -> Vec<Value> {
    let start = wish.values_of(1).first().and_then(Value::as_float).map_or(0, |start| (start - 1.0) as usize);
    let padding = "a".repeat(start.min(LONGEST));
    wish.results
        .iter()
        .filter_map(Value::as_str)
        .map(|part| Value::text(format!("{padding}{part}")))
        .collect()
}

/// What is left of a result without the other operand of `||`.
pub(super) fn parts(wish: &Wish<'_>) -> Vec<Value> {
    let mut parts = Vec::new();
    for whole in wish.results.iter().filter_map(Value::as_str) {
        for other in wish.values_of(1 - wish.argument.min(1)).iter().filter_map(Value::as_str) {
            parts.extend(if wish.argument == 0 {
                whole.strip_suffix(other)
            } else {
                whole.strip_prefix(other)
            });
        }
    }
    parts.into_iter().map(Value::text).collect()
}

/// Texts that a pattern probably matches.
pub(super) fn matching(pattern: &str) -> Vec<Value> {
    let Ok(tree) = regex_syntax::parse(&with_ascii_classes(pattern)) else { return Vec::new() };
    let text = |variant: usize| {
        let mut text = String::new();
        write(&tree, variant, &mut text);
        Value::text(text)
    };
    (0..4).map(text).chain([Value::text("?")]).collect()
}

/// Each variant takes other branches and characters, and more repeats.
fn write(tree: &Hir, variant: usize, text: &mut String) {
    match tree.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.push_str(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Unicode(class)) => {
            let has = |c: &char| class.iter().any(|range| (range.start()..=range.end()).contains(c));
            let plain: Vec<char> = "a1A b2B-._@".chars().filter(has).collect();
            let ends =
                class.iter().map(|range| if variant.is_multiple_of(2) { range.start() } else { range.end() });
            text.extend(plain.into_iter().cycle().nth(variant).or(ends.take(1).last()));
        }
        HirKind::Class(Class::Bytes(class)) => {
            text.extend(class.iter().next().map(|range| char::from(range.start())))
        }
        HirKind::Repetition(repetition) => {
            let count = repetition.min.saturating_add(variant as u32).min(repetition.max.unwrap_or(u32::MAX));
            for _ in 0..count {
                let before = text.len();
                write(&repetition.sub, variant, text);
                if text.len() == before || text.len() > LONGEST {
                    break;
                }
            }
        }
        HirKind::Capture(capture) => write(&capture.sub, variant, text),
        HirKind::Concat(parts) => parts.iter().for_each(|part| write(part, variant, text)),
        HirKind::Alternation(branches) => {
            if let Some(branch) = branches.iter().cycle().nth(variant) {
                write(branch, variant, text);
            }
        }
    }
}
