//! Seeded property tests. `PROPTEST_CASES=100000` makes them a longer search.
#![cfg(test)]

mod formats;
mod proofs;
mod sources;

use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use serde_json::{Value, json};
use tercet_toolkit::{Context, Dialect, Document, Reader, Report, Settings};

fn source(dialect: Dialect) -> BoxedStrategy<String> {
    match dialect {
        Dialect::Atp => sources::atp().boxed(),
        Dialect::Rets => sources::rets().boxed(),
        _ => sources::constraints().boxed(),
    }
}

fn dialect_and<T: std::fmt::Debug>(
    make: fn(Dialect) -> BoxedStrategy<T>,
) -> impl Strategy<Value = (Dialect, T)> {
    let each = Dialect::ALL.iter().map(|&dialect| make(dialect).prop_map(move |made| (dialect, made)));
    proptest::strategy::Union::new(each)
}

fn rule_file(dialect: Dialect) -> BoxedStrategy<String> {
    let actions = [
        "ACCEPT",
        "REJECT",
        "WARNING",
        "SET",
        "SET_DEFAULT",
        "SET_REQUIRED",
        "SET_READ_ONLY",
        "SET_DISPLAY",
        "SET_PICKLIST",
        "RESTRICT_PICKLIST",
    ];
    let rule = (source(dialect), select(actions.to_vec()), select(vec!["a", "b", "z"])).prop_map(
        move |(source, action, field)| match dialect {
            Dialect::Atp => json!({"rule_id": field, "condition": source, "per_participant": true}),
            Dialect::Rets => json!({"Field": field, "Action": action, "Expression": source}),
            _ => json!({"expression": source}),
        },
    );
    let wrap = move |rules: Vec<Value>| {
        if dialect == Dialect::Constraints { json!({"constraints": rules}) } else { json!(rules) }
    };
    prop::collection::vec(rule, 1..6).prop_map(move |rules| format!("{:#}", wrap(rules))).boxed()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(19), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn atp_prints_formats_stores_and_evaluates(source in sources::atp(), record in sources::record()) {
        prop_assert!(tercet_fuzz::expression(Dialect::Atp, &source, &record));
    }

    #[test]
    fn rets_prints_formats_stores_and_evaluates(source in sources::rets(), record in sources::record()) {
        prop_assert!(tercet_fuzz::expression(Dialect::Rets, &source, &record));
    }

    #[test]
    fn constraints_print_format_store_and_evaluate(source in sources::constraints(), record in sources::record()) {
        prop_assert!(tercet_fuzz::expression(Dialect::Constraints, &source, &record));
    }

    #[test]
    fn damaged_text_gives_a_tree_or_a_sound_error((dialect, text) in dialect_and(|dialect| sources::damaged(source(dialect)).boxed())) {
        tercet_fuzz::expression_and_record(dialect, &text);
    }

    #[test]
    fn any_text_gives_a_tree_or_a_sound_error(text in any::<String>()) {
        Dialect::ALL.iter().for_each(|&dialect| tercet_fuzz::expression_and_record(dialect, &text));
    }

    #[test]
    fn damaged_rule_files_are_read_soundly((_, text) in dialect_and(|dialect| sources::damaged(rule_file(dialect)).boxed())) {
        tercet_fuzz::file(text.as_bytes());
    }

    #[test]
    fn the_reader_gives_the_same_reports_as_a_json_value((dialect, text) in dialect_and(rule_file), records in prop::collection::vec(sources::record(), 3)) {
        let document = Document::new(&text, "rules.json", &Settings::new().with_skip_invalid(true)).unwrap();
        prop_assert_eq!(document.dialect(), dialect);
        let rules = document.load().unwrap();
        let context = Context::from_json(dialect, r#"{"now": "2024-03-10T08:00:00Z", "evaluation_timestamp": "2024-03-10T08:00:00Z"}"#).unwrap();
        let reader = Reader::new(rules.fields());
        for record in records.iter().chain(&records) {
            let value: Value = serde_json::from_str(record).unwrap();
            prop_assert_eq!(json!(rules.run(&reader.read(record).unwrap(), &context)), json!(rules.run(&value, &context)));
        }
    }

    /// Explaining is the plain way, which shares nothing.
    #[test]
    fn shared_clauses_change_no_report(clauses in prop::collection::vec(sources::rets(), 2), rules in prop::collection::vec((0..4_usize, 0..4_usize, 0..3_usize, select(vec!["a", "b"])), 2..8), record in sources::record()) {
        let clauses = [format!("({}) = a", clauses[0]), format!("({}) != .EMPTY.", clauses[1]), ".ENTRY. = a".to_owned(), "b = .TRUE.".to_owned()];
        let rule = |&(first, second, action, field): &(usize, usize, usize, &str)| {
            let (action, joint) = [("SET", ".OR."), ("WARNING", ".AND."), ("WARNING", ".OR.")][action];
            json!({"Field": field, "Action": action, "Expression": format!("{} {joint} {}", clauses[first], clauses[second])})
        };
        let text = rules.iter().map(rule).collect::<Value>().to_string();
        let rules = Document::new(&text, "rules.json", &Settings::new().with_skip_invalid(true)).unwrap().load().unwrap();
        let (record, context): (Value, _) = (serde_json::from_str(&record).unwrap(), Context::new(Dialect::Rets).frozen());
        let [fast, plain] = [rules.run(&record, &context), rules.explain(&record, &context)];
        let messages = |report: &Report| report.findings().iter().map(|own| (own.rule.clone(), own.message.clone())).collect::<Vec<_>>();
        prop_assert_eq!((messages(&fast), fast.differences(&plain)), (messages(&plain), Vec::new()));
    }

    #[test]
    fn skipping_a_field_hides_no_malformed_json((record, damaged) in sources::record().prop_flat_map(|record| (Just(record.clone()), sources::damaged(Just(record))))) {
        // The intact record comes first, so that the reader expects its order of keys.
        tercet_fuzz::reader_agrees(&[&record, &damaged, &record]);
    }

    #[test]
    fn every_shape_of_feed_gives_the_same_records(records in prop::collection::vec(sources::record(), 1..5), step in 1..40_usize) {
        let pretty: Vec<String> = records.iter().map(|record| record.replace(",\"", ",\n  \"")).collect();
        let listed = records.join(",");
        let shapes = [records.join("\r\n\n"), pretty.join(" "), format!("[{listed}]"), format!(r#"{{"@n": 1, "value": [{listed}], "next": {{}}}}"#), format!(r#"{{"D": {{"Results": [{listed}]}}}}"#)];
        for (shape, expected) in shapes.iter().zip([&records, &pretty, &records, &records, &records]) {
            let (found, problems) = tercet_fuzz::split(shape.as_bytes(), true, step);
            let found: Vec<String> = found.into_iter().map(|(_, text)| text.unwrap().trim_end().to_owned()).collect();
            prop_assert_eq!((&found, problems), (expected, 0));
        }
    }

    /// Only a feed that is held whole is skimmed, so one that trickles in is split the plain way.
    #[test]
    fn skimming_an_array_changes_nothing(records in prop::collection::vec(prop_oneof![sources::record(), sources::damaged(sources::record())], 1..5), padding in 0..64_usize) {
        let escapes = format!(r#"{{"s": "{}\\\"}}\\"}}"#, " ".repeat(padding));
        tercet_fuzz::feed(format!("[{escapes},{},{escapes}]{}", records.join(",\n"), " ".repeat(64)).as_bytes());
    }

    #[test]
    fn damaged_feeds_split_soundly(feed in sources::damaged(prop::collection::vec(sources::record(), 1..4).prop_map(|records| format!("[\n{}\n]", records.join(",\n"))))) {
        tercet_fuzz::feed(feed.as_bytes());
    }
}
