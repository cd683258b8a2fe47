//! Every code in the source is in the manual, and every example there gives its code. Each rendering is a snapshot.

use std::collections::BTreeSet;

use crate::{
    metadata::METADATA,
    support::{Folder, assert_snapshot, documented, snake_case, text_of},
};

const SCHEMA: &str = r##"{"properties": {"state": {"enum": ["held", "paid"]}, "tags": {"type": "array"}, "collection": {"$ref": "#"}}}"##;

const RULES: &str = r#"[{"Field": "Beds", "Action": "REJECT", "PropertyType": "A",
    "Expression": "ListPrice > OriginalListPrice .OR. Beds + 1 > 9"}]"#;

/// The ways to give an example that need nothing but a dialect's crate.
const IN_LIBRARIES: &[&str] = &[
    "expression",
    "expression, `strict`",
    "expression, `extended`",
    "evaluated expression",
    "rule file",
    "context",
    "stored tree",
];

fn rendering(code: &str, example: &str, given_as: &str) -> String {
    let dialect = code.split("::").next().unwrap();
    let (folder, text) = (Folder::new(), example.trim_matches('`'));
    let root = folder.path("").display().to_string();
    let check = |text: &str, options: &str| {
        Folder::new()
            .with("rule", text)
            .with("schema.json", SCHEMA)
            .run(&format!("check rule -d {dialect}{options}"))
    };
    let output = match (given_as, code) {
        ("expression", _) => check(text, ""),
        ("expression, `strict`", _) => check(text, " --profile strict"),
        ("expression, `extended`", _) => check(text, " --profile extended"),
        ("expression, with a schema", _) => check(text, " --schema schema.json"),
        ("evaluated expression", _) => folder.pipe(&format!("eval -d {dialect} -"), text),
        ("rule file", _) => folder.with("rules.json", text).run(&format!("check rules.json -d {dialect}")),
        ("context" | "context with a warning", _) => {
            folder.with("context.json", text).run(&format!("eval -d {dialect} 1 --context context.json"))
        }
        ("file", _) => folder.with("rules.json", text).run("check rules.json"),
        ("record", _) => folder.with("record.json", text).run("eval -d rets 1 --data record.json"),
        ("records", _) => {
            folder.with("rules.json", RULES).with("feed.json", text).run("run rules.json feed.json")
        }
        (_, "tercet::no_rule_ran") => folder
            .with("rules.json", RULES.replace("PropertyType", "ApprovalStatus"))
            .pipe("run rules.json", "{}"),
        (_, "rets::unlinked_rules") => {
            folder.with("m.xml", METADATA.replace("UPDATE_TYPE", "OTHER")).run("run m.xml")
        }
        (_, "rets::ambiguous_date") => folder
            .with("c.json", r#"{"types": {"A": "DATE"}}"#)
            .pipe("eval -d rets A --context c.json --data -", r#"{"A": "3/5/2024"}"#),
        (_, "tercet::invalid_rule") => {
            folder.with("r.csv", "Field,Action,Expression\nA,SET,SUBSTR(B,1)").run("check r.csv")
        }
        (_, "tercet::no_rule_files") => folder.run("check ."),
        // A finding has the error's message, and not its code.
        ("message on a masked listing", _) => {
            return format!(
                "[{code}]\n{}",
                folder.with("r.json", text).pipe("run r.json", r#"{"A": "********"}"#).stdout
            );
        }
        ("proved file", _) => folder.with("rules.json", text).run("prove rules.json"),
        (_, "tercet::unreachable_message") => {
            let rule =
                r#"[{"Field": "A", "Action": "REJECT", "Expression": "//[T^Low|A^FALSE]\n(/*[A]*/A > 1)"}]"#;
            folder.with("r.json", rule).run("prove r.json --profile crmls")
        }
        (_, "tercet::mixed_dialects") => {
            folder.with("a.ces", "collection.a == 1").with("b.constraint", "a").run("diff a.ces b.constraint")
        }
        ("schema", _) => folder.with("schema.json", text).run("check . --schema schema.json"),
        ("configuration", _) => folder.with("tercet.toml", text).with("a.rets", "1").run("check a.rets"),
        (_, "tercet::invalid_baseline") => folder.with("b.json", "{}").run("check . --baseline b.json"),
        ("case", _) => folder.with("cases.jsonl", text).run("test cases.jsonl"),
        (_, "atp::limit_exceeded") => check(&format!("{}collection.a == 1", "NOT ".repeat(129)), ""),
        (_, "constraints::limit_exceeded") => check(&format!("{}a{}", "(".repeat(32), ")".repeat(32)), ""),
        (_, "constraints::invalid_argument") => folder.pipe(
            "eval -d constraints tree_budget_conserved(t) --data -",
            r#"{"t": {"budget_allocated_micro": "lots", "children": [{}]}}"#,
        ),
        (_, "tercet::invalid_encoding") => folder.with("a.rets", b"'\xc3\xa9\xe9'").run("check a.rets"),
        (_, "tercet::unreadable_file") => folder.run("check gone.json"),
        (_, "tercet::unwritable_file") => folder.with("a.rets", "1+1").read_only("a.rets").run("fmt a.rets"),
        (_, "tercet::limit_exceeded") => {
            folder.with("rules.json", "[".repeat(129) + &"]".repeat(129)).run("check rules.json")
        }
        (_, "tercet::invalid_context") => {
            folder.with("a.ces", "collection.a == 1").run("run a.ces --metadata a.ces")
        }
        (_, "tercet::unprintable_text") => folder.run("fmt -d rets -e '\u{1b}'"),
        _ => panic!("no way to give {code} as {given_as}"),
    };
    // The summary says nothing about the diagnostic, and the configuration's path is a temporary one.
    let lines = output.stdout.lines().chain(output.stderr.lines()).filter(|line| {
        !line.is_empty() && !line.starts_with(|c: char| c.is_ascii_digit()) && !line.starts_with("checked ")
    });
    lines
        .map(|line| {
            line.split_once("╭─[")
                .filter(|_| line.contains("tercet.toml"))
                .map_or(line, |(indent, _)| indent)
                .trim_end()
                .replace(&root, "")
                + "\n"
        })
        .collect()
}

#[test]
fn each_example_gives_its_code() {
    let mut page = String::new();
    for (code, example, given_as) in documented().into_iter().filter(|row| row.2 != "stored tree") {
        let rendered = rendering(&code, &example, &given_as);
        assert!(rendered.contains(&format!("[{code}]")), "{example} gives\n{rendered}instead of {code}");
        // The dialects' own tests have the snapshots of the others.
        if code.starts_with("tercet::") || !IN_LIBRARIES.contains(&given_as.as_str()) {
            page += &(rendered + "\n");
        }
    }
    assert_snapshot("tercet", "diagnostics", &page);
}

#[test]
fn each_code_is_documented() {
    let codes: BTreeSet<String> = documented().into_iter().map(|(code, ..)| code).collect();
    let homes = [
        ("atp-ces/src/codes.rs", "atp::"),
        ("rets-rules/src/codes.rs", "rets::"),
        ("constraints/src/codes.rs", "constraints::"),
        ("cli/src/codes.rs", "::"),
        ("syntax/src/codes.rs", "::"),
        ("rulefile/src/codes.rs", "::"),
        ("rulefile/src/watch/codes.rs", "tercet::"),
    ];
    for (home, namespace) in homes {
        let source = text_of(&format!("crates/{home}"));
        let variants = source.lines().filter_map(|line| line.strip_prefix("    ")?.strip_suffix(','));
        let variants: Vec<&str> = variants.filter(|name| name.chars().all(char::is_alphanumeric)).collect();
        assert!(!variants.is_empty(), "{home} has no codes");
        for variant in variants {
            let code = format!("{namespace}{}", snake_case(variant));
            assert!(codes.iter().any(|known| known.ends_with(&code)), "{code} is not in the manual");
        }
    }
}
