//! Files as people save them, and text that must not act on a terminal.

use serde_json::json;

use crate::support::{Folder, text_of};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

type Saver = fn(&str) -> Vec<u8>;

/// The test files hold nothing beyond Latin-1, where Windows-1252 is the same.
const WAYS: [(&str, Saver); 8] = [
    ("mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    ("UTF-16 without a mark", |text| utf16(text, u16::to_le_bytes)),
    ("Windows-1252", |text| text.chars().map(|c| c as u8).collect()),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("blank lines", |text| format!("\n{}", text.replace('\n', "\n\n")).into()),
    ("no final newline", |text| text.trim_end().into()),
];

#[test]
fn every_kind_of_file_gives_the_same_result_however_it_is_saved() {
    let files = [
        (
            "rules.json",
            text_of("examples/rets/listing-rules.json")
                .replace("ListPrice <= 0", "City = 'Café' .OR. .TOWN. = 'Café'"),
        ),
        ("listings.jsonl", text_of("examples/rets/listings.jsonl").replacen("Duluth", "Café", 1)),
        ("context.json", "{\n\"variables\": {\"TOWN\": \"Cafés\"}\n}\n".to_owned()),
        (
            "schema.json",
            "{\n\"additionalProperties\": {}, \"properties\": {\"City\": {\"enum\": [\"Café\"]}}\n}\n"
                .to_owned(),
        ),
    ];
    let results = |changed: &str, save: Saver| {
        let folder = files.iter().fold(Folder::new(), |folder, (name, text)| {
            folder.with(name, if *name == changed { save(text) } else { text.clone().into() })
        });
        let (ran, checked) = (
            folder.run("run rules.json listings.jsonl --context context.json --format json"),
            folder.run("check rules.json --schema schema.json --format json"),
        );
        ((ran.status, ran.lines(), checked.column("/message")), ran.stderr + &checked.stderr)
    };
    let (clean, _) = results("", |text| text.into());
    assert_eq!((&clean.1[0]["findings"][0]["rule"], clean.2.as_array().unwrap().len()), (&json!("101"), 1));
    for (name, _) in &files {
        for (way, save) in WAYS {
            let (result, notes) = results(name, save);
            assert_eq!(result, clean, "{name} with {way}");
            assert_eq!(
                notes.contains(&format!("{name}: the text is not UTF-8")),
                way == "Windows-1252",
                "{name} with {way}"
            );
        }
    }
}

#[test]
fn rewriting_keeps_the_encoding_and_offsets_are_the_files_own() {
    let file = |expression: &str| {
        format!("{{\"constraints\": [\n{{\"id\": \"é\", \"expression\": \"{expression}\"}}]}}\n")
    };
    for (way, save) in WAYS {
        let saved = save(&file("a==='é'"));
        let folder = Folder::new().with("a.json", &saved);
        let found = folder.run("check a.json --format json").lines().remove(0);
        let marked =
            &saved[found["start"].as_u64().unwrap() as usize..found["end"].as_u64().unwrap() as usize];
        assert_eq!(marked.iter().filter(|&&byte| byte != 0).collect::<Vec<_>>(), [&b'='; 3], "{way}");
        assert_eq!([folder.run("check a.json --fix").status, folder.run("fmt a.json").status], [0, 0]);
        assert_eq!(std::fs::read(folder.path("a.json")).unwrap(), save(&file("a == 'é'")), "{way}");
    }
}

#[test]
fn control_characters_never_reach_the_output_raw() {
    let evil = "\u{1b}[2J\u{9b}\u{7}\r\u{7f}\u{202e}";
    let rules = json!([
        {"Id": evil, "Field": evil, "Action": "REJECT", "Expression": format!("A != '{evil}'"), "Summary": evil},
        {"Id": evil, "Field": "B", "Action": "SET", "Expression": "A"},
        {"Id": evil, "Field": "C", "Action": "SET", "Expression": "A + 1"},
        {"Id": evil, "Field": "D", "Action": evil, "Expression": evil},
        {"Id": evil, "ApprovalStatus": evil},
    ]);
    let case = json!({"dialect": "rets", "name": evil, "expr": format!("'{evil}!'"), "expected": evil});
    let folder = Folder::new()
        .with("r\u{1b}.json", rules.to_string())
        .with("a.jsonl", json!({"A": format!("{evil}!")}).to_string())
        .with("c.jsonl", case.to_string());
    let expression = format!("A||'{evil}'");
    for command in [
        "run r\u{1b}.json a.jsonl",
        "run r\u{1b}.json a.jsonl --skip-invalid --explain",
        "run r\u{1b}.json a.jsonl --skip-invalid --explain --format json",
        "check .",
        "check . --format json",
        "check . --format github",
        "fmt . --check",
        "test c.jsonl",
        &format!("eval -d rets {expression} --data a.jsonl --explain"),
        &format!("parse -d rets {expression}"),
        &format!("parse -d atp {expression}"),
        &format!("fmt -d rets -e {expression}"),
        &format!("parse -d {evil} 1"),
    ] {
        let output = folder.run(command);
        let printed = output.stdout + &output.stderr;
        assert!(
            !printed.is_empty()
                && !printed.contains(|c: char| c != '\n' && c.is_control() || c == '\u{202e}'),
            "{command:?} prints {printed:?}"
        );
    }
}

#[test]
fn what_passes_for_json_is_named() {
    let rules = r#"{"constraints": [{"expression": "a"}]}"#;
    let folder =
        Folder::new().with("r.json", rules).with("fenced/r.json", format!("```json\n{rules}\n```\n"));
    folder.run("check fenced").assert_refused(&["Markdown fence"]);
    for (record, cause) in
        [("{\"a\": NaN}", "no `NaN`"), ("{\"a\": -Infinity}", "no `NaN`"), ("```\n{}\n```", "fence")]
    {
        let output = folder.pipe("run r.json", record);
        assert!(output.status == 2 && output.stdout.contains(cause), "{output:?}");
    }
}
