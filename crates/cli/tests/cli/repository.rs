//! Baselines, `tercet.toml`, links, and what a hook needs.

use std::{fs, os::unix::fs::symlink};

use serde_json::{Value, json};

use crate::support::Folder;

fn constraints(expressions: &[&str]) -> String {
    format!(
        "{:#}",
        json!({"constraints": expressions.iter().map(|text| json!({"expression": text})).collect::<Value>()})
    )
}

#[test]
fn a_baseline_hides_only_what_it_has_recorded() {
    let folder = Folder::new().with("r/a.json", constraints(&["a +", "b>1&&b<0"])).with("r/b.rets", "A >");
    assert_eq!(folder.run("check r --write-baseline r/known.json").status, 0);
    for (expressions, status) in
        [(&["c", "a +", "b > 1\n&& b < 0"][..], 0), (&["a +", "a +"], 1), (&["z +"], 1), (&["a"], 0)]
    {
        fs::write(folder.path("r/a.json"), constraints(expressions)).unwrap();
        assert_eq!(
            folder.run("check ./r --baseline r/known.json --deny-warnings").status,
            status,
            "{expressions:?}"
        );
    }
    assert!(
        folder.run("check r --baseline r/known.json").stderr.contains("hides 1 diagnostic, and has 2 more")
    );

    folder.run("check r/a.json --write-baseline r/known.json");
    let kept = json!({"tercet_baseline": 1, "files": {"b.rets": [{"rule": "", "code": "rets::unexpected_end", "text": "A>"}]}});
    assert_eq!(serde_json::from_str::<Value>(&folder.read("r/known.json")).unwrap(), kept);

    folder.run("check r --write-baseline r/a.json").assert_refused(&["no baseline"]);
    assert_eq!(folder.read("r/a.json"), constraints(&["a"]));
    folder.run("check r --baseline gone.json").assert_refused(&["gone.json"]);
}

#[test]
fn a_baseline_tells_two_faults_of_a_whole_rule_apart() {
    let folder = Folder::new().with("a.json", r#"[{"Id": 1, "Action": "SET", "Expression": "1"}]"#);
    folder.run("check . --write-baseline b.json");
    let folder = folder.with("a.json", r#"[{"Id": 1, "Field": "A", "Expression": "1"}]"#);
    assert_eq!(folder.run("check . --baseline b.json").status, 1);
}

#[test]
fn a_search_does_not_pass_over_damaged_rules() {
    let rules = r#"[{"Field": "A", "Action": "SET", "Expression": "1"}]"#;
    for text in [format!("<<<<<<< HEAD\n{rules}"), format!("// note\n{rules}"), rules.replace('"', "'")] {
        Folder::new().with("a.json", text).run("check .").assert_refused(&["invalid_json"]);
    }
    assert_eq!(Folder::new().with("tsconfig.json", "// note\n{\"id\": 1}").run("check .").status, 0);
}

#[test]
fn globs_mean_what_they_do_to_git() {
    for (globs, matched) in [
        ("'rules/'", 3),
        ("'rules'", 3),
        ("'/rules'", 2),
        ("'/rules/*.rets'", 1),
        ("'./rules/*.rets'", 1),
        ("'*.rets'", 4),
        ("['rules/', '!old']", 2),
        ("'rulez/*'", 0),
        ("'!top.rets'", 0),
    ] {
        let files = ["top.rets", "rules/a.rets", "rules/old/b.rets", "x/rules/c.rets"];
        let folder = files.iter().fold(Folder::new(), |folder, name| folder.with(name, "A .OR. B .OR. C"));
        let output = folder
            .with("tercet.toml", format!("[[rules]]\nfiles = {globs}\nprofile = 'strict'"))
            .run("check . --format json");
        assert_eq!(
            (output.lines().len(), output.stderr.contains("matches no file")),
            (matched, matched == 0),
            "{globs}"
        );
    }
}

#[test]
fn one_entry_pairs_schemas_and_allows_warnings() {
    let entry = "[[rules]]\nfiles = 'rules/'\nschema = 'schemas/{name}.schema.json'\n";
    let folder = Folder::new()
        .with("rules/A.constraints.json", constraints(&["b > 1"]))
        .with("rules/B.constraints.json", constraints(&["b > 1", "b +"]))
        .with("schemas/A.schema.json", r#"{"properties": {"a": {}}}"#)
        .with("tercet.toml", entry);
    assert_eq!(folder.run("check . --format json").column("/severity"), json!(["warning", "error"]));
    let folder = folder
        .with("tercet.toml", format!("{entry}allow = ['unknown_field', 'constraints::unexpected_end']"));
    assert_eq!(folder.run("check . --format json").column("/severity"), json!(["error"]));
    assert_eq!(folder.pipe("run rules/A.constraints.json --deny-warnings", r#"{"b": 2}"#).status, 0);
    let folder = folder.with("tercet.toml", entry.replace("schemas", "shemas"));
    assert!(folder.run("check .").stderr.contains("no folder `shemas`"));
}

#[test]
fn a_search_follows_each_link_once() {
    let folder = Folder::new().with("other/bad.rets", "A >").with("p/z/own.rets", "A >");
    for (target, link) in [
        ("../other", "p/rules"),
        ("../other", "p/same"),
        (".", "p/loop"),
        ("z", "p/a"),
        ("nowhere", "p/notes.txt"),
    ] {
        symlink(target, folder.path(link)).unwrap();
    }
    let output = folder.run("check p --format json");
    assert_eq!((output.status, output.column("/file")), (1, json!(["p/z/own.rets", "p/rules/bad.rets"])));
    symlink("nowhere", folder.path("p/gone.rets")).unwrap();
    folder.run("check p").assert_refused(&["p/gone.rets", "dangling"]);
}

#[test]
fn a_hook_can_name_any_file() {
    let folder = Folder::new()
        .with("package.json", "{}")
        .with("a.png", b"\x89\0\0\0")
        .with("a.csv", "a,b")
        .with("a.rets", "A >");
    for command in ["check", "fmt"] {
        assert_eq!(
            folder
                .run(&format!("{command} package.json a.png a.csv --skip-unrelated --deny-warnings"))
                .status,
            0
        );
        assert_eq!(folder.run(&format!("{command} package.json")).status, 2);
        assert_eq!(folder.run(&format!("{command} gone.md --skip-unrelated")).status, 2);
    }
    assert_eq!(folder.run("check package.json a.rets --skip-unrelated").status, 1);
}

#[test]
fn fmt_pipes_diffs_and_skips() {
    let folder =
        Folder::new().with("a.rets", "A>1\n").with("b.json", constraints(&["a +", "a > 1 && b > 1"]));
    let piped = folder.pipe("fmt -d rets -", "A>1\r\n");
    assert_eq!((piped.status, piped.stdout.as_str()), (0, "A > 1\r\n"));
    let broken = folder.pipe("fmt -d rets -", "A>\n");
    assert_eq!((broken.status, broken.stdout.as_str()), (2, "A>\n"));
    let diff = folder.run("fmt a.rets --diff");
    assert_eq!(
        (diff.status, diff.stdout.as_str()),
        (1, "--- a.rets\n+++ a.rets\n@@ -1 +1 @@\n-A>1\n+A > 1\n")
    );
    assert_eq!(folder.read("a.rets"), "A>1\n");

    assert_eq!(folder.run("fmt b.json --check").status, 2);
    assert_eq!(folder.run("fmt b.json --check --skip-invalid").status, 0);
    for config in ["width = 8", "[[rules]]\nfiles = '*.json'\nwidth = 8"] {
        fs::write(folder.path("tercet.toml"), config).unwrap();
        assert_eq!(folder.run("fmt b.json --check --skip-invalid").status, 1);
        assert_eq!(folder.run("fmt b.json --check --skip-invalid --width 0").status, 0);
    }
}

#[test]
fn rewriting_keeps_hard_links() {
    let folder = Folder::new().with("a.rets", "A   >   1");
    fs::hard_link(folder.path("a.rets"), folder.path("other")).unwrap();
    assert_eq!(folder.run("fmt a.rets").status, 0);
    assert_eq!((folder.read("other").as_str(), fs::read_dir(folder.path("")).unwrap().count()), ("A > 1", 2));
}

#[test]
fn constraints_load_as_their_own_loader_has_them() {
    let rules = json!({"constraints": [
        {"id": "a", "expression": "a", "condition": {"when": "f", "override_text": ""}},
        {"id": "b", "expression": "b", "native_enforcement": {"strategy": "by code"}},
    ]});
    let folder =
        Folder::new().with("r.json", rules.to_string()).with("c.json", r#"{"feature_flags": {"f": true}}"#);
    let report =
        folder.pipe("run r.json --context c.json --format json", r#"{"a": 0, "b": 0}"#).lines().remove(0);
    assert_eq!((report["findings"].as_array().unwrap().len(), &report["deferred"]), (2, &json!(["b"])));
}
