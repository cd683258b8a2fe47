//! The metadata of listing services, as a schema and as a rule file.

use serde_json::json;

use crate::support::Folder;

pub(crate) const METADATA: &str = include_str!("../../../fuzz/seeds/metadata.xml");
const EDMX: &str = include_str!("../../../fuzz/seeds/edmx.xml");

#[test]
fn each_format_of_metadata_gives_fields_types_and_lookups() {
    let field = |name: &str, kind: &str| json!({"resourceName": "Property", "fieldName": name, "type": kind});
    let report = json!({
        "fields": [field("Beds", "Edm.Int64"), field("Ends", "Edm.Date"), field("Status", "n.Status")],
        "lookups": [{"lookupName": "n.Status", "lookupValue": "ComingSoon", "annotations": [{"term": "R.StandardName", "value": "Coming Soon"}]}],
    });
    let open_api = json!({"openapi": "3.0.0", "components": {"schemas": {
        "n.Property": {"properties": {
            "Beds": {"anyOf": [{"type": "integer"}, {"type": "string"}]},
            "Ends": {"type": "string", "format": "date"},
            "Status": {"allOf": [{"$ref": "#/components/schemas/n.Status"}], "nullable": true},
        }},
        "n.Status": {"type": "string", "enum": ["ComingSoon"]},
    }}});
    let rules =
        json!([{"Field": "Beds", "Action": "REJECT", "Expression": "Beds > 10 .OR. Ends < 2024-04-01"}]);
    for metadata in [METADATA.to_owned(), EDMX.to_owned(), report.to_string(), open_api.to_string()] {
        let folder = Folder::new().with("m", &metadata).with("r.json", rules.to_string());
        let folder = folder
            .with("a.rets", "Bds = 1 .OR. Beds = 'x' .OR. Status .IN. ('Coming Soon', 'ComingSoon', 'Gone')");
        let codes = folder.run("check a.rets --schema m --format json").column("/code");
        assert_eq!(
            codes,
            json!(["rets::unknown_field", "rets::decided_comparison", "rets::unknown_value"]),
            "{metadata}"
        );
        let listings = r#"{"Beds": "9", "Ends": "Apr 2, 2024"} {"Beds": "11"} {"Ends": "4/3/2024"}"#;
        let kinds = |flags: &str| {
            folder.pipe(&format!("run r.json --format json {flags}"), listings).column("/findings/0/kind")
        };
        assert_eq!(kinds("--metadata m"), json!([null, "violation", "unreadable"]));
        assert_eq!(kinds("--metadata m --date-order mdy"), json!([null, "violation", null]));
        assert_eq!(kinds("--schema m"), json!(["unevaluated", "unevaluated", "unevaluated"]));
        folder.run("check a.rets --schema m --resource Office").assert_refused(&["no resource `Office`"]);
    }
}

#[test]
fn rets_metadata_runs_by_class_and_update() {
    let listings = r#"{"PropertyType": "Residential", "Beds": 1} {"PropertyType": "RES", "Beds": 3}
        {"PropertyType": "RES", "Beds": 1, "_previous": {}} {"PropertyType": "LND", "Beds": 1, "Acres": 1, "_previous": {}}"#;
    let output = Folder::new().with("m.xml", METADATA).pipe("run m.xml --format json", listings);
    assert_eq!(output.column("/findings/0/field"), json!(["Beds", null, null, "Acres"]));
    assert_eq!(output.column("/set/Rooms"), json!([3, 5, null, null]));
}

#[test]
fn diagnostics_and_edits_go_past_entities() {
    let broken = METADATA.replace(".AND.", "&amp;&amp;");
    let folder = Folder::new().with("m.xml", &broken);
    assert_eq!(folder.run("check . --format json").column("/start"), json!([broken.find("&amp;")]));
    assert_eq!((folder.run("check m.xml --fix").status, folder.read("m.xml").as_str()), (0, METADATA));
    assert_eq!(
        (folder.run("fmt m.xml").status, folder.read("m.xml")),
        (0, METADATA.replace("&lt;2", " &lt; 2"))
    );
}

#[test]
fn xml_that_cannot_be_used_is_refused() {
    for (xml, cause) in [
        (r#"<!DOCTYPE a [<!ENTITY e SYSTEM "m.xml">]><RETS>&e;</RETS>"#.to_owned(), "no other is expanded"),
        ("<a>".repeat(200), "128 levels"),
        (r#"<RETS ReplyCode="20036" ReplyText="Login failed"/>"#.to_owned(), "Login failed"),
        ("<html></html>".to_owned(), "only XML that holds rules"),
        (METADATA.replace("Few, Rooms", "Fwe"), "no validation expression `Fwe`"),
    ] {
        Folder::new().with("m.xml", xml).run("run m.xml").assert_refused(&[cause]);
    }
}

#[test]
fn listings_that_no_rule_is_linked_to_are_counted() {
    let listings = r#"{"Beds": 3, "PropertyType": "RES"} {"Beds": 3, "PropertyType": "Farm"}"#;
    let output = Folder::new().with("m.xml", METADATA).pipe("run m.xml", listings);
    assert!(output.stderr.contains("of 1 listing, first of record 2"), "{output:#?}");
}

#[test]
fn a_cell_of_flags_is_a_list() {
    let output = Folder::new()
        .with(
            "m.xml",
            EDMX.replace(r#"<EnumType Name="Status""#, r#"<EnumType IsFlags="true" Name="Status""#),
        )
        .with("r.csv", "Field,Action,Expression\nStatus,REJECT,Status .CONTAINS. 'Soon'\n")
        .pipe("run r.csv --metadata m.xml --format json", "Status\nComingSoon\n\"New,Soon\"\n");
    assert_eq!(output.column("/ok"), json!([true, false]));
}
