//! What the tests of all crates need in order to check the files in this folder against the manual.
#![allow(dead_code, reason = "each crate's tests use a part")]

use std::{
    fs,
    path::{Path, PathBuf},
};

use serde_json::Value;

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

/// A file of the repository.
pub(crate) fn text_of(path: &str) -> String {
    fs::read_to_string(repository().join(path)).unwrap()
}

/// Compares with `snapshots/GROUP/NAME.snap`.
#[track_caller]
pub(crate) fn assert_snapshot(group: &str, name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(repository().join("snapshots").join(group));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// The cells of each row in a page's tables.
pub(crate) fn table_rows(page: &str) -> Vec<Vec<String>> {
    let cells = |row: &str| {
        row.replace("\\|", "\0")
            .split('|')
            .skip(1)
            .map(|cell| cell.trim_matches(' ').replace('\0', "|"))
            .collect()
    };
    page.lines().filter(|line| line.starts_with("| ")).map(cells).collect()
}

pub(crate) fn blocks<'p>(page: &'p str, info: &str) -> Vec<&'p str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(info)?.strip_prefix('\n'))
        .collect()
}

pub(crate) fn productions(page: &str) -> Vec<&str> {
    blocks(page, "grammar")[0]
        .lines()
        .filter(|line| !line.starts_with(' '))
        .map(|line| line.split(' ').next().unwrap())
        .collect()
}

/// The code, the example and how it is given, for each row of the manual's page of diagnostics.
pub(crate) fn documented() -> Vec<(String, String, String)> {
    let rows = table_rows(&text_of("docs/diagnostics.md")).into_iter().filter(|row| row[0].contains("::"));
    rows.map(|row| (row[0].trim_matches('`').to_owned(), row[2].clone(), row[3].clone())).collect()
}

/// The span of a value, after checking that those inside it nest, and ascend along every array.
fn checked_span(json: &Value, outer: (u64, u64)) -> Option<(u64, u64)> {
    let own = json.get("span").map(|span| (span[0].as_u64().unwrap(), span[1].as_u64().unwrap()));
    let within = own.unwrap_or(outer);
    assert!(
        outer.0 <= within.0 && within.0 <= within.1 && within.1 <= outer.1,
        "{json} is outside {outer:?}"
    );
    let mut inner: Vec<(u64, u64)> = match json {
        Value::Array(items) => items.iter().filter_map(|item| checked_span(item, within)).collect(),
        Value::Object(members) => {
            members.values().filter_map(|member| checked_span(member, within)).collect()
        }
        _ => Vec::new(),
    };
    if json.is_object() {
        inner.sort_unstable();
    }
    assert!(inner.windows(2).all(|pair| pair[0].1 <= pair[1].0), "the spans in {json} overlap or descend");
    own.or(inner.first().zip(inner.last()).map(|(first, last)| (first.0, last.1)))
}

/// The productions or the branch that it is for, the profile, and a text that goes through it.
pub(crate) type Fixture = (&'static str, &'static str, &'static str);

/// Compares the outlines with `trees.snap`. `parse` takes a text and a profile, and gives the outline and the stored form.
pub(crate) fn check_trees(
    dialect: &str,
    page: &str,
    fixtures: &[Fixture],
    parse: impl Fn(&str, &str) -> Result<(String, Value), tercet_core::Diagnostic>,
) {
    let mut text = String::new();
    for (name, profile, source) in fixtures {
        let (outline, stored) = parse(source, profile).unwrap();
        checked_span(&stored, (0, source.len() as u64));
        text += &format!("# {name} ({profile})\n{source}\n\n{outline}\n");
        if *profile != "strict" && *name != "escapes" {
            assert!(parse(source, "strict").unwrap_err().is("needs_profile"), "{source}");
        }
    }
    assert_snapshot(dialect, "trees", &text);
    for production in productions(&text_of(page)) {
        let is_covered = fixtures.iter().any(|(name, ..)| name.split(' ').any(|word| word == production));
        assert!(is_covered, "no fixture for {production}");
    }
}

/// What a release stored must open in every later one. These files are never rewritten: a new format gets new ones.
pub(crate) fn check_stored_trees(dialect: &str, print: impl Fn(&str) -> String) {
    let stored = text_of(&format!("snapshots/{dialect}/stored-format-1.jsonl"));
    assert!(!stored.is_empty());
    for line in stored.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        assert_eq!(print(&case["tree"].to_string()), case["source"]);
    }
}

/// Compares the manual's examples with `diagnostics.snap`. `diagnose` takes an example and how it is given, and
/// passes over those that need more than the dialect's crate.
pub(crate) fn check_diagnostics(
    dialect: &str,
    diagnose: impl Fn(&str, &str) -> Option<Vec<tercet_core::Diagnostic>>,
) {
    let handler = miette::GraphicalReportHandler::new_themed(miette::GraphicalTheme::unicode_nocolor())
        .with_wrap_lines(false)
        .with_links(false);
    let mut page = String::new();
    for (code, example, given_as) in documented() {
        if !code.starts_with(dialect) {
            continue;
        }
        let Some(found) = diagnose(example.trim_matches('`'), &given_as) else { continue };
        assert!(
            found.iter().any(|diagnostic| diagnostic.code() == code),
            "{example} gives {found:?}, not {code}"
        );
        for diagnostic in &found {
            handler.render_report(&mut page, diagnostic).unwrap();
            page.push('\n');
        }
    }
    assert_snapshot(dialect, "diagnostics", &page);
}

/// Checks that each top-level module of a dialect imports only from those before it in `order`.
pub(crate) fn check_layers(dialect: &str, order: &[&str]) {
    let root = repository().join("crates").join(dialect).join("src");
    let lib = fs::read_to_string(root.join("lib.rs")).unwrap();
    let words = |text: &str| -> Vec<String> {
        text.split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty())
            .map(str::to_owned)
            .collect()
    };
    let exports: Vec<Vec<String>> =
        lib.split("\npub use ").skip(1).map(|rest| words(rest.split(';').next().unwrap())).collect();
    let rank = |name: &str| order.iter().position(|layer| *layer == name);
    let home = |name: &str| {
        rank(name)
            .or_else(|| rank(&exports.iter().find(|words| words[1..].iter().any(|word| word == name))?[0]))
    };
    let mut pending = vec![root.clone()];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let module = words(path.strip_prefix(&root).unwrap().to_str().unwrap()).remove(0);
        let Some(own) = rank(&module) else {
            assert_eq!(module, "lib", "{module} has no place in the order");
            continue;
        };
        for import in fs::read_to_string(&path).unwrap().split("\nuse crate::").skip(1) {
            let (mut depth, mut item) = (usize::from(!import.starts_with('{')), String::new());
            for c in import.split(';').next().unwrap().chars() {
                depth = depth + usize::from(c == '{') - usize::from(c == '}');
                item.extend((depth == 1).then_some(c));
            }
            for name in item.split(',').filter_map(|item| words(item).into_iter().next()) {
                assert!(
                    home(&name).is_none_or(|other| other <= own),
                    "{path:?} imports {name} from its right"
                );
            }
        }
    }
}
