//! `check`, `--fix` and `fmt`.

use serde_json::json;

use crate::support::Folder;

fn constraints(expressions: &[&str]) -> String {
    format!(
        "{:#}",
        json!({"constraints": expressions.iter().map(|expression| json!({"expression": expression})).collect::<Vec<_>>()})
    )
}

#[test]
fn positions_are_right_across_escapes_wide_characters_and_crlf() {
    let text = "{\"constraints\": [\r\n  {\"id\": \"é\", \"expression\": \"'\\u00e9\\ud83d\\ude00😀\\\"' == a\\n&& b === 1\"}]}";
    let (start, line) = (text.find("===").unwrap(), text.lines().nth(1).unwrap());
    let expected = json!({
        "file": "a.json", "rule": "é", "severity": "error", "code": "constraints::foreign_operator", "message": "this language writes `==`, not `===`",
        "line": 2, "column": line.split("===").next().unwrap().chars().count() + 1, "start": start, "end": start + 3,
    });
    let output = Folder::new().with("a.json", text).run("check a.json --format json");
    assert_eq!((output.status, output.lines()), (1, vec![expected]));
}

#[test]
fn a_folder_is_searched_and_other_json_passed_over() {
    let folder = Folder::new()
        .with("a/b/rules.json", constraints(&["a ="]))
        .with("a/one.ces", "a")
        .with("package.json", r#"{"constraints": {"node": ">=20"}, "value": [1]}"#)
        .with("tsconfig.json", "{// comment\n}")
        .with("node_modules/x.rets", "(");
    let output = folder.run("check . --format json");
    assert_eq!(
        (output.status, output.column("/file")),
        (1, json!(["./a/b/rules.json", "./a/b/rules.json", "./a/one.ces"]))
    );
    folder.run("check package.json").assert_refused(&["package.json", "no rules"]);
    folder
        .with("typo.json", r#"{"constraint": [{"expression": "a"}]}"#)
        .run("check .")
        .assert_refused(&["typo.json", "meant to be `constraints`"]);
}

#[test]
fn warnings_fail_only_on_request() {
    let folder = Folder::new().with("a.rets", "A = A");
    assert_eq!(
        [folder.run("check a.rets").status, folder.run("check a.rets --deny-warnings").status],
        [0, 1]
    );
}

#[test]
fn annotations_cannot_be_broken_out_of() {
    let rules = json!({"constraints": [{"id": "x\n::set-output 100%", "expression": "a = 1"}]});
    assert_eq!(
        Folder::new().with("a,b.json", rules.to_string()).run("check a,b.json --format github").stdout,
        "::error file=a%2Cb.json,line=1,col=34,endLine=1,endColumn=35,title=constraints%3A%3Aforeign_operator::\
         rule `x\\n::set-output 100%25`: this language writes `==`, not `=`%0Ahelp: write `==`\n"
    );
}

#[test]
fn fix_applies_what_is_certain_and_leaves_the_rest() {
    let folder = Folder::new().with(
        "a.json",
        constraints(&["a===1 and\u{a0}b == “x” or LEN(c) > 0", "a === 1 &&", "lenn(a) === 1", "not a"]),
    );
    let output = folder.run("check a.json --fix --format json");
    assert_eq!(
        folder.read("a.json"),
        constraints(&["a==1 && b == 'x' || len(c) > 0", "a === 1 &&", "lenn(a) == 1", "not a"])
    );
    assert_eq!((output.status, output.column("/rule")), (1, json!(["2", "2", "3", "4"])));
}

#[test]
fn fmt_changes_only_the_blanks_in_expressions() {
    let file = |first: &str| {
        format!(
            "{{ \"constraints\" : [\r\n\t{{\"expression\":\"{first}\", \"message\": \"a==b\", \"n\": 1.50}},\r\n{{\"expression\": \"a  ==\"}}]}}"
        )
    };
    let folder = Folder::new().with("a.json", file(r"a=='\u00e9\/'\n&&b"));
    assert_eq!(folder.run("fmt a.json --check").stdout, "would format a.json\n");
    assert_eq!(folder.read("a.json"), file(r"a=='\u00e9\/'\n&&b"));
    folder.run("fmt a.json").assert_refused(&["rule `2`"]);
    assert_eq!(folder.read("a.json"), file(r"a == '\u00e9\/' && b"));

    let folder = Folder::new().with("a.rets", "1+1 // two\r\n");
    assert_eq!(
        ["fmt a.rets --check", "fmt a.rets", "fmt a.rets --check"].map(|command| folder.run(command).status),
        [1, 0, 0]
    );
    assert_eq!(folder.read("a.rets"), "1 + 1 // two\r\n");
}

#[test]
fn a_failed_rewrite_leaves_the_file_as_it_was() {
    let (broken, locked) =
        (r#"{"constraints": [{"expression": "a===1"},]}"#, constraints(&["a===1", "a==1"]));
    let folder =
        Folder::new().with("broken.json", broken).with("locked.json", &locked).read_only("locked.json");
    for command in ["fmt .", "check . --fix"] {
        folder.run(command).assert_refused(&["broken.json", "invalid JSON", "locked.json", "left as it was"]);
        assert_eq!([folder.read("broken.json"), folder.read("locked.json")], [broken, &locked]);
        assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
    }
}

#[test]
#[cfg(unix)]
fn a_rewrite_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new().with("real.rets", "1+1");
    std::fs::set_permissions(folder.path("real.rets"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.rets", folder.path("link.rets")).unwrap();
    folder.run("fmt link.rets");
    assert!(folder.path("link.rets").is_symlink());
    assert_eq!(
        (
            folder.read("real.rets").as_str(),
            folder.path("real.rets").metadata().unwrap().permissions().mode() & 0o777
        ),
        ("1 + 1", 0o640)
    );
}

#[test]
fn a_json_schema_is_followed_through_references_and_alternatives() {
    let schema = json!({
        "allOf": [{"$ref": "#/$defs/base"}, {"properties": {"rows": {"type": "array", "items": {"$ref": "#/$defs/row"}}}}],
        "$defs": {
            "base": {"properties": {"kind": {"anyOf": [{"const": "a"}, {"enum": ["b", 2]}, {"type": "null"}]}, "free": {"type": "object"}, "name": {"type": "string"}}},
            "row": {"oneOf": [{"properties": {"amount": {}, "next": {"$ref": "#/$defs/row"}}}, {"properties": {"note": {}}, "patternProperties": {"^x_": {}}}]},
        },
    });
    let messages = |expression: &str| {
        Folder::new()
            .with("s.json", schema.to_string())
            .with("a.constraint", expression)
            .run("check a.constraint --schema s.json --format json")
            .column("/message")
    };
    let sound = "kind == 'b' || kind == 2.0 || kind != null && kind > 'c' && free.any.thing && rows[0].next.note && rows.every(r => r.amount && r.x_own) && _previous.name.length && name == undefined";
    assert_eq!(messages(sound), json!([]));
    assert_eq!(
        messages(
            "rowz.every(r => r.a) && rows.every(r => r.next.amont) && previous(knd) && 'c' == kind && name.first"
        ),
        json!([
            "the schema has no field `rowz` here",
            "the schema has no field `amont` here",
            "the schema has no field `knd` here",
            "`c` is not among the values that the schema allows here",
            "the schema has no field `first` here",
        ])
    );
}

#[test]
fn spark_metadata_and_booking_schemas_work_too() {
    let metadata = json!({"D": {"Results": [{"City": {"Type": "Character", "FieldList": [{"Value": "'Esko'"}]}, "Beds": {"Type": "Integer"}}]}});
    let rules = json!([{"Field": "City", "Action": "REJECT", "Expression": ".ENTRY. = 'Esco' .OR. LAST Bed > 1"}, {"Field": "Bats", "Action": "SET"}]);
    let output = Folder::new()
        .with("s.json", metadata.to_string())
        .with("r.json", rules.to_string())
        .run("check r.json --schema s.json");
    assert!(
        ["did you mean `Esko`?", "did you mean `Beds`?", "no field `Bats`"]
            .iter()
            .all(|part| output.stdout.contains(part)),
        "{output:?}"
    );

    let schema = json!({"properties": {"collection": {"properties": {"participants": {"items": {"properties": {"band": {"enum": ["CHILD"]}}}}}}}});
    let folder = Folder::new()
        .with("s.json", schema.to_string())
        .with("a.ces", "collection.participant.band IN [CHILD, KID] AND collection.participant.bnd == 1");
    assert_eq!(
        folder.run("check a.ces --schema s.json --format json").column("/code"),
        json!(["atp::unknown_value", "atp::unknown_field"])
    );
}

#[test]
fn the_nearest_configuration_applies_and_flags_override_it() {
    let config = "[[rules]]\nfiles = '*.rets'\nprofile = 'strict'\n\n[[rules]]\nfiles = ['new/**']\nprofile = 'extended'\nschema = 's.json'";
    let folder = Folder::new()
        .with("tercet.toml", config)
        .with("s.json", r#"{"properties": {}}"#)
        .with("old/a.rets", "LAST A")
        .with("new/deep/a.rets", "LAST A");
    assert_eq!(
        folder.run("check old new --format json").column("/code"),
        json!(["rets::needs_profile", "rets::unknown_field"])
    );
    assert_eq!(folder.run("check old --profile rcp19").status, 0);
}

#[test]
fn a_json_schema_means_what_its_specification_says() {
    let x = json!({"properties": {"x": {}}});
    let cases = [
        ("extra", json!({"properties": {}, "then": {"properties": {"extra": {}}}}), 0),
        ("a.y", json!({"properties": {"a": x}, "else": {"properties": {"a": {"required": ["y"]}}}}), 0),
        ("extra", json!({"properties": {}, "dependencies": {"k": ["extra"]}}), 0),
        ("extra", json!({"properties": {}, "unevaluatedProperties": {"type": "string"}}), 0),
        ("extra", json!({"allOf": [{"$ref": "gone.json"}, x]}), 0),
        ("extra", json!({"allOf": [{"$ref": "https://example.org/gone.json#/a"}, x]}), 0),
        ("beside && extra", json!({"allOf": [{"$ref": "sub/my%20base.json"}, x]}), 1),
        ("beside && extra", json!({"$id": "https://example.org/s/a.json", "$ref": "sub/my%20base.json"}), 1),
        (
            "a.y",
            json!({"properties": {"a": {"$ref": "#A"}}, "$defs": {"A": {"$anchor": "A", "allOf": [x]}}}),
            1,
        ),
        ("a.y", json!({"properties": {"a": {"$ref": "#/$defs/a b"}}, "$defs": {"a b": x}}), 1),
        ("a[0].x && a[1].x", json!({"properties": {"a": {"prefixItems": [x, {"properties": {}}]}}}), 1),
        (
            "s == 2",
            json!({"allOf": [{"properties": {"s": {"enum": [1, 2]}}}, {"patternProperties": {"s": {"const": 1.0}}}]}),
            1,
        ),
        ("s == 2", json!({"anyOf": [{"properties": {"s": {"const": 1}}}, {"type": "object"}]}), 0),
        ("s", json!({}), 0),
        ("s", json!(true), 0),
    ];
    for (expression, schema, warnings) in cases {
        let folder = Folder::new().with("a.constraint", expression).with("s.json", schema.to_string());
        let folder = folder.with("sub/my base.json", r#"{"properties": {"beside": {}}}"#);
        let output = folder.run("check a.constraint --schema s.json --format json");
        assert_eq!((output.status, output.lines().len()), (0, warnings), "{schema}: {output:?}");
    }
}

#[test]
fn a_declared_function_is_checked_and_cannot_run() {
    let config = "[[functions]]\ndialect = 'constraints'\nname = 'zone'\nparameters = ['parcel', 'year?']";
    let folder = Folder::new().with("tercet.toml", config).with("a.constraint", "a || zone(a)");
    let folder = folder.with("b.constraint", "zone()").with("c.rets", "zone(1)");
    let codes = folder.run("check . --format json").column("/code");
    assert_eq!(codes, json!(["constraints::wrong_argument_count", "rets::unknown_function"]));
    let kinds =
        folder.pipe("run a.constraint --format json", r#"{"a": 1} {"a": 0}"#).column("/findings/0/kind");
    assert_eq!(kinds, json!([null, "unevaluated"]));
}
