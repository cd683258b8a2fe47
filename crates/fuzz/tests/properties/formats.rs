//! Tables, workbooks and XML.

use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use serde_json::{Value, json};
use tercet_fuzz::{text_row, workbook};

use crate::sources::damaged;

const RULES: &str = include_str!("../../../../examples/spreadsheets/rules.csv");
const LISTINGS: &str = include_str!("../../../../examples/spreadsheets/listings.csv");
const XML: [&str; 2] = [include_str!("../../seeds/metadata.xml"), include_str!("../../seeds/edmx.xml")];
const ROWS: &str = include_str!("../../seeds/rows.xml");

/// Cells that spell nothing but text.
fn rows() -> impl Strategy<Value = Vec<[String; 2]>> {
    prop::collection::vec(["x[q,;\t\n\"é<& ]{0,6}x", "[\"',;]x"], 1..6)
}

fn records(bytes: &[u8], step: usize) -> Vec<Value> {
    let (found, _) = tercet_fuzz::split(bytes, true, step);
    found.into_iter().map(|(_, text)| serde_json::from_str(&text.unwrap()).unwrap()).collect()
}

#[test]
fn a_row_may_start_with_any_letter() {
    for table in [
        "id,expression,fields\né,,é\n",
        "É,Field,Action,Expression\né\n",
        ",rule_id,condition\né\n",
        "é,id,expression\n",
    ] {
        tercet_fuzz::table(table.as_bytes());
    }
}

#[test]
fn the_header_is_found_however_slowly_the_table_comes() {
    let long_title = format!("\"{}\"\n", "title\n".repeat(100));
    for before in ["\n".repeat(100), ",,\r\n".repeat(100), long_title] {
        for step in [1, 7, usize::MAX] {
            assert_eq!(
                records(format!("{before}a,b\nx,y\n").as_bytes(), step),
                [json!({"a": "x", "b": "y"})]
            );
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(19), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_form_of_table_gives_the_same_records(rows in rows(), separator in select(vec![",", ";", "\t"]), end in select(vec!["\n", "\r\n", "\r"]), step in 1..40_usize) {
        let expected: Vec<Value> = rows.iter().map(|[a, b]| json!({"a": a, "b": {"c": b}})).collect();
        let all = [vec![["a".to_owned(), "b.c".to_owned()]], rows].concat();
        let line = |row: &[String; 2]| row.clone().map(|cell| format!("\"{}\"", cell.replace('"', "\"\""))).join(separator) + end;
        prop_assert_eq!(&records(all.iter().map(line).collect::<String>().as_bytes(), step), &expected);
        prop_assert_eq!(&records(&workbook(all.iter().map(|row| text_row(row)).collect::<String>().as_bytes()), step), &expected);
    }

    #[test]
    fn damaged_tables_are_read_soundly(text in damaged(select(vec![RULES, LISTINGS]).prop_map(String::from))) {
        tercet_fuzz::table(text.as_bytes());
    }

    #[test]
    fn damaged_sheets_are_read_soundly(rows in damaged(Just(ROWS.to_owned()))) {
        tercet_fuzz::sheet(rows.as_bytes());
    }

    #[test]
    fn damaged_xml_is_read_soundly(text in damaged(select(XML.to_vec()).prop_map(String::from))) {
        tercet_fuzz::file(text.as_bytes());
    }
}
