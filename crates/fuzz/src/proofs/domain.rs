//! The records that brute force tries.

use serde_json::{Value, json};
use tercet_toolkit::Dialect;

use super::scene::Scene;

/// The records in a small sample, and in a large one.
const SAMPLES: [usize; 2] = [30, 1000];

/// None stands for a missing field.
fn values() -> Vec<Option<Value>> {
    let values = json!([
        null, true, false, 0, 1, 1.0, 2, 3, 4, -1, 0.5, 1.5, 1.75, 2.5,
        "", " ", "  ", "\u{a0}", "a", "A", "aa", "ab", "b", "c", "1", "2", "a,b", "\u{1f600}", "********",
        "2024-01-05", "2024-01-06", "2024-01-05T00:00:00Z", "2024-01-05T01:00:00+05:00", "2024-01-05T00:30", "10:00:00",
        [], [1], ["a", "b"], [1, 2, 0], [null, "", "a"], [[1], {"k": 1}], {}, {"a": true}, {"a": false}, {"k": 1}, {"k": "a", "l": [2]},
    ]);
    [None].into_iter().chain(values.as_array().unwrap().iter().cloned().map(Some)).collect()
}

/// The contexts that fill in what the scene's leaves open, and that one itself.
pub(super) fn contexts(scene: &Scene) -> Vec<Value> {
    let additions = match scene.dialect {
        _ if !scene.looks_around => json!([{}]),
        Dialect::Rets => json!([
            {},
            {"now": "2024-01-05T03:00:00Z", "variables": {"V": 1}},
            {"now": "2024-01-06T20:00:00Z", "variables": {"V": "a", "UPDATEACTION": "add"}},
            {"now": "2023-01-01T00:00:00Z", "variables": {"V": null, "UPDATEACTION": "Change"}},
        ]),
        _ => json!([{}, {"feature_flags": {"f": true}}]),
    };
    let whole = |added: &Value| {
        let mut context = scene.context.clone();
        context.as_object_mut().unwrap().extend(added.as_object().unwrap().clone());
        context
    };
    additions.as_array().unwrap().iter().map(whole).collect()
}

/// Every record over the scene's fields, if those are few, and otherwise a sample. Unless it `is_thorough`, a small one.
pub(super) fn for_each_record(scene: &Scene, is_thorough: bool, mut each: impl FnMut(&Value)) {
    let (values, mut random) = (values(), fastrand::Rng::with_seed(scene.files[0].len() as u64));
    let is_whole =
        is_thorough && !scene.looks_around && scene.dialect != Dialect::Atp && scene.fields.len() <= 2;
    for number in 0..if is_whole {
        values.len().pow(scene.fields.len() as u32)
    } else {
        SAMPLES[usize::from(is_thorough)]
    } {
        let mut rest = number;
        let mut object = |fields: &[&str], random: &mut fastrand::Rng| -> Value {
            let mut next = || {
                let index = if is_whole { rest % values.len() } else { random.usize(..values.len()) };
                rest /= values.len();
                values[index].clone()
            };
            fields.iter().filter_map(|&field| Some((field, next()?))).collect()
        };
        let mut record = object(scene.fields, &mut random);
        if scene.dialect == Dialect::Atp {
            let participants: Vec<Value> =
                (0..random.usize(..4)).map(|_| object(scene.fields, &mut random)).collect();
            match (random.usize(..8), participants.first()) {
                (0, Some(only)) => record["participant"] = only.clone(),
                (1, _) => record["participant"] = participants.into(),
                _ => record["participants"] = participants.into(),
            }
            record = json!({"collection": record});
        } else if scene.looks_around {
            match random.usize(..4) {
                0 => {}
                1 => record["_previous"] = record.clone(),
                _ => record["_previous"] = object(scene.fields, &mut random),
            }
            record["PropertyType"] =
                [json!(null), json!("a"), json!("b"), json!("********")][random.usize(..4)].clone();
        }
        if scene.allows(&record, true) {
            each(&record);
        }
    }
}
