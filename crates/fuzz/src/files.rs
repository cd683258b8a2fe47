//! Everything that reads a whole file.

use serde_json::json;
use tercet_toolkit::{
    Context, Decoded, Dialect, Document, Limits, Schema, Settings,
    cases::{self, Entry},
    editor::Assistant,
};

use crate::assert_sound;

/// Reads the bytes as each kind of file.
pub fn file(bytes: &[u8]) {
    let Ok(decoded) = Decoded::new(bytes) else { return };
    let text = decoded.text();
    assert!(decoded.is_workbook() || decoded.encode(text).unwrap() == bytes, "decoding loses something");

    let mut limits = Limits::default();
    limits.proof_steps = 5_000;
    // One way to read it is enough for each input, and keeps fuzzing fast. Mostly that is the way that it shows itself.
    let shown =
        Document::new(text, "rules.json", &Settings::new()).ok().filter(|_| !text.len().is_multiple_of(8));
    let turn = text.len() / 8;
    let (dialect, name) = match shown {
        Some(document) => (document.dialect(), "rules.json"),
        None => (Dialect::ALL[turn % 3], ["rules.json", "bare.ces"][turn % 2]),
    };
    Context::from_json(dialect, text).err().iter().for_each(|error| assert_sound(error, text));
    document(text, name, &Settings::new().with_dialect(dialect).with_skip_invalid(true).with_limits(limits));
    drop(rets_rules::Context::new().with_metadata(text));
    if let Ok(schema) = Schema::new(text, None) {
        document(
            "a.b[0].c == 'x' && d.every(e => e.f == 1)",
            "bare.constraint",
            &Settings::new().with_schema(schema),
        );
    }
    for case in cases::read_all(text).into_iter().filter_map(|(_, case)| case.ok()) {
        match case {
            Entry::Expression(case) => drop(case.answer(true)),
            Entry::Rules(case) => {
                let rules = Document::new("a > 1", "a.constraint", &Settings::new()).unwrap().load().unwrap();
                drop(case.judge(&rules, &Context::new(rules.dialect()), &rules.watch()));
            }
        }
    }
}

fn document(text: &str, name: &str, settings: &Settings) {
    let open = |text| Document::new(text, name, settings).unwrap();
    let document = open(text);
    let diagnostics = document.check();
    diagnostics.iter().for_each(|diagnostic| assert_sound(diagnostic, text));

    let (formatted, fixed) = (document.formatted(), document.fixed());
    assert_eq!(open(&formatted).formatted(), formatted, "formatting twice differs");
    for rewritten in [&formatted, &fixed] {
        assert_eq!(
            open(rewritten).format_error().is_some(),
            document.format_error().is_some(),
            "rewriting breaks the JSON"
        );
    }

    let assistant = Assistant::new(&document);
    assert!(assistant.highlights().iter().all(|token| text.get(token.span.range()).is_some()));
    assert!(assistant.outline().all(|rule| rule.span.to(rule.id_span) == rule.span));
    let anywhere = text.bytes().map(usize::from).sum::<usize>() % (text.len() + 1);
    for offset in [anywhere, text.len()].map(|offset| text.floor_char_boundary(offset)) {
        drop((assistant.hover(offset), assistant.signature(offset)));
        assert!(
            assistant
                .completions(offset)
                .iter()
                .all(|completion| text.get(completion.edit.span.range()).is_some())
        );
    }

    if let Ok(rules) = document.load() {
        let context = Context::new(rules.dialect());
        document.faults(&rules.prove(&context).unwrap()).iter().for_each(|fault| assert_sound(fault, text));
        let record = json!({"a": 1, "b": "x", "c": [1], "_previous": {"a": 2}, "collection": {"participants": [{"a": 1}]}});
        assert_eq!(
            rules.run(&record, &context).findings().len(),
            rules.explain(&record, &context).findings().len()
        );
    }
}
