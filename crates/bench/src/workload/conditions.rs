//! Conditions that say the same in Tercet's languages, in CEL, ZEN and JSONLogic, and in Rust.

use fastrand::Rng;
use serde_json::{Value, json};

use super::pick;

pub(crate) struct Condition {
    pub(crate) ours: &'static str,
    pub(crate) cel: &'static str,
    pub(crate) zen: &'static str,
    pub(crate) logic: &'static str,
    pub(crate) by_hand: fn(&Value) -> bool,
}

fn text<'v>(value: &'v Value, key: &str) -> Option<&'v str> {
    value.get(key)?.as_str()
}

fn number(value: &Value, key: &str) -> Option<f64> {
    value.get(key)?.as_f64()
}

fn items<'v>(value: &'v Value, key: &str) -> &'v [Value] {
    value.get(key).and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

fn part<'v>(value: &'v Value, key: &str) -> &'v Value {
    value.get(key).unwrap_or(&Value::Null)
}

pub(crate) fn booking(rng: &mut Rng) -> Value {
    let participant = |_| {
        let (band, level) = (
            pick(rng, &["ADULT", "ADULT", "CHILD", "YOUTH"]),
            pick(rng, &["NEVER", "BEGINNER", "GOOD", "EXPERT"]),
        );
        json!({"age_band": band, "height_cm": rng.u32(110..195), "level": level, "wants_guide": rng.bool(), "own_helmet": rng.bool()})
    };
    let participants: Vec<Value> = (0..4).map(participant).collect();
    json!({
        "collection": {"group_size": rng.u32(1..12), "channel": pick(rng, &["WEB", "DESK", "AGENT"]), "participants": participants},
        "configuration": {"tier": pick(rng, &["HALF_DAY", "FULL_DAY", "SEASON"]), "days": rng.u32(1..8)},
    })
}

pub(crate) const ATP: [Condition; 4] = [
    Condition {
        ours: "collection.participant.age_band == CHILD AND collection.participant.height_cm >= 150",
        cel: "collection.participants.exists(p, p.age_band == 'CHILD' && p.height_cm >= 150)",
        zen: "some(collection.participants, #.age_band == 'CHILD' and #.height_cm >= 150)",
        logic: r#"{"some": [{"var": "collection.participants"}, {"and": [{"===": [{"var": "age_band"}, "CHILD"]}, {">=": [{"var": "height_cm"}, 150]}]}]}"#,
        by_hand: |v| {
            items(part(v, "collection"), "participants")
                .iter()
                .any(|p| text(p, "age_band") == Some("CHILD") && number(p, "height_cm") >= Some(150.0))
        },
    },
    Condition {
        ours: "collection.participant.level IN [NEVER, BEGINNER] AND collection.participant.wants_guide == true",
        cel: "collection.participants.exists(p, p.level in ['NEVER', 'BEGINNER'] && p.wants_guide == true)",
        zen: "some(collection.participants, #.level in ['NEVER', 'BEGINNER'] and #.wants_guide == true)",
        logic: r#"{"some": [{"var": "collection.participants"}, {"and": [{"in": [{"var": "level"}, ["NEVER", "BEGINNER"]]}, {"===": [{"var": "wants_guide"}, true]}]}]}"#,
        by_hand: |v| {
            items(part(v, "collection"), "participants").iter().any(|p| {
                matches!(text(p, "level"), Some("NEVER" | "BEGINNER")) && part(p, "wants_guide") == true
            })
        },
    },
    Condition {
        ours: "collection.group_size >= 6 AND configuration.tier == FULL_DAY OR configuration.days > 5",
        cel: "collection.group_size >= 6 && configuration.tier == 'FULL_DAY' || configuration.days > 5",
        zen: "collection.group_size >= 6 and configuration.tier == 'FULL_DAY' or configuration.days > 5",
        logic: r#"{"or": [{"and": [{">=": [{"var": "collection.group_size"}, 6]}, {"===": [{"var": "configuration.tier"}, "FULL_DAY"]}]}, {">": [{"var": "configuration.days"}, 5]}]}"#,
        by_hand: |v| {
            let configuration = part(v, "configuration");
            number(part(v, "collection"), "group_size") >= Some(6.0)
                && text(configuration, "tier") == Some("FULL_DAY")
                || number(configuration, "days") > Some(5.0)
        },
    },
    Condition {
        ours: "NOT collection.channel IN [DESK, AGENT]",
        cel: "!(collection.channel in ['DESK', 'AGENT'])",
        zen: "not (collection.channel in ['DESK', 'AGENT'])",
        logic: r#"{"!": {"in": [{"var": "collection.channel"}, ["DESK", "AGENT"]]}}"#,
        by_hand: |v| !matches!(text(part(v, "collection"), "channel"), Some("DESK" | "AGENT")),
    },
];

pub(crate) fn payout(rng: &mut Rng) -> Value {
    let split = |_| json!({"payee": pick(rng, &["ann", "bo", "cy", "di", "ed", "flo", "gus", ""]), "share": rng.u32(0..60)});
    let splits: Vec<Value> = (0..4).map(split).collect();
    json!({
        "state": pick(rng, &["held", "released", "refunded"]), "expires": rng.bool().then_some("2025-01-01"), "attempts": rng.u32(0..8),
        "limit": rng.u32(2..9), "score": f64::from(rng.u32(0..120)) / 100.0 + 0.005, "payer": {"id": pick(rng, &["ann", "bo"]), "tier": rng.u32(0..4)},
        "payee": {"id": pick(rng, &["bo", "cy"])}, "splits": splits,
    })
}

pub(crate) const CONSTRAINTS: [Condition; 4] = [
    Condition {
        ours: "state == 'held' => expires != null",
        cel: "state != 'held' || expires != null",
        zen: "state != 'held' or expires != null",
        logic: r#"{"or": [{"!==": [{"var": "state"}, "held"]}, {"!==": [{"var": "expires"}, null]}]}"#,
        by_hand: |v| text(v, "state") != Some("held") || !part(v, "expires").is_null(),
    },
    Condition {
        ours: "score >= 0.0 && score <= 1.0 && attempts <= limit",
        cel: "score >= 0.0 && score <= 1.0 && attempts <= limit",
        zen: "score >= 0.0 and score <= 1.0 and attempts <= limit",
        logic: r#"{"and": [{">=": [{"var": "score"}, 0.0]}, {"<=": [{"var": "score"}, 1.0]}, {"<=": [{"var": "attempts"}, {"var": "limit"}]}]}"#,
        by_hand: |v| {
            number(v, "score").is_some_and(|score| (0.0..=1.0).contains(&score))
                && number(v, "attempts") <= number(v, "limit")
        },
    },
    Condition {
        ours: "payer.id != payee.id || payer.tier >= 3",
        cel: "payer.id != payee.id || payer.tier >= 3",
        zen: "payer.id != payee.id or payer.tier >= 3",
        logic: r#"{"or": [{"!==": [{"var": "payer.id"}, {"var": "payee.id"}]}, {">=": [{"var": "payer.tier"}, 3]}]}"#,
        by_hand: |v| {
            let payer = part(v, "payer");
            text(payer, "id") != text(part(v, "payee"), "id") || number(payer, "tier") >= Some(3.0)
        },
    },
    Condition {
        ours: "splits.every(s => s.payee != '' && s.share > 0)",
        cel: "splits.all(s, s.payee != '' && s.share > 0)",
        zen: "all(splits, #.payee != '' and #.share > 0)",
        logic: r#"{"all": [{"var": "splits"}, {"and": [{"!==": [{"var": "payee"}, ""]}, {">": [{"var": "share"}, 0]}]}]}"#,
        by_hand: |v| {
            items(v, "splits").iter().all(|s| text(s, "payee") != Some("") && number(s, "share") > Some(0.0))
        },
    },
];
