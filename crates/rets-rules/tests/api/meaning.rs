use rets_rules::{Context, Diagnostic, Function, Options, Profile, Value, json, parse, parse_with};
use serde_json::Value as Json;

fn evaluate(source: &str, options: Options) -> Result<Json, Diagnostic> {
    let listing = json!({
        "Beds": 3, "Price": "7", "City": "Ely", "Day": "2024-03-01", "Tags": ["a", "b"], "Media": [{"n": 1}], "PropertyType": "B",
        "CustomFields": [{"Main": [{"Lot": [{"Acres": 2}, {"View": "lake"}]}], "Details": [{"Lot": [{"View": "hill"}]}]}],
    });
    let context = r#"{"now": "2024-03-10T03:00:00Z", "timezone": "America/Chicago", "types": {"Gone": "DATE"},
        "picklists": {"Zip": {"City": {"Ely": [2, 1], "Ada": [3, 2]}, "Tags": {"a": [4], "b": [5]}}}}"#;
    let metadata = json!({"D": {"Results": [{
        "Price": {"Type": "Decimal"},
        "City": {"Type": "Character", "FieldList": [{"Value": "'Ely'"}, {"Value": "Ada", "Applies To": ["A"]}, {"Value": "Orr", "AppliesTo": ["A", "B"]}]},
    }]}});
    let context = Context::from_json(context)?.with_metadata(&metadata.to_string())?;
    Ok(parse_with(source, &options)?.compile_with(options)?.evaluate(&listing, &context)?.to_json())
}

#[track_caller]
fn gives(source: &str, expected: impl Into<Json>) {
    assert_eq!(evaluate(source, Options::new()), Ok(expected.into()), "{source}");
}

/// Fails, and points at `culprit`.
#[track_caller]
fn fails(source: &str, culprit: &str) {
    assert_eq!(evaluate(source, Options::new()).unwrap_err().span().text(source), culprit);
}

#[test]
fn negative_literals() {
    gives("-180.5", -180.5);
    gives("Beds -1", 2);
    gives("Beds - -1 * -2", 1);
    gives("(-1, +1) .CONTAINS. -1 .AND. -2 < -1", true);
    gives("(-7 / 2, -7 % 2, 7 % -2, -9223372036854775808 % -1)", json!([-3, -1, 1, 0]));
    fails("-9223372036854775808 / -1", "-9223372036854775808 / -1");
}

#[test]
fn negative_day_offsets() {
    gives(
        "(Day + -1, Day - 1, -1 + Day, Day - -1, Day + -1.9)",
        json!(["2024-02-29", "2024-02-29", "2024-02-29", "2024-03-02", "2024-02-29"]),
    );
    gives("2024-01-01T00:00:00-05:00 + -0.25", "2023-12-31T18:00:00.000-05:00");
    gives("(2024-01-01 - Day, 2024-03-01T00:00:00Z - Day)", json!([-60, -0.25]));
    fails("1 - Day", "Day");
    fails("10:00:00 + 1", "10:00:00");
    fails("Day - 800000", "Day - 800000");
}

#[test]
fn times_compare_as_instants_in_the_contexts_zone() {
    gives("Day = 2024-03-01T06:00:00Z .AND. '2024-07-01T00:00:00' = '2024-07-01T05:00:00Z'", true);
    gives("'2024-01-01T01:00:00+02:00' < '2024-01-01T00:00:00Z'", true);
    gives("10:00:00+01:00 = 09:00:00Z .AND. 03:00:00 = 09:00:00Z", true);
    gives("2024-03-11 - 2024-03-10T00:00:00 < 1", true);
    gives("(.NOW., .TODAY., #10:00:00.50#)", json!(["2024-03-10T03:00:00Z", "2024-03-09", "10:00:00.50"]));
    gives("CHAR(Sun, 06 Nov 1994 08:49:37 GMT)", "1994-11-06T08:49:37Z");
    fails("Day < 10:00:00", "10:00:00");
}

#[test]
fn equality_across_types_never_fails() {
    let values = [".EMPTY.", ".FALSE.", "0", "1", "'0'", "Day", "00:00:00", "()", "LIST(0)", "Media"];
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        gives(&format!("({a} = {b}, {a} != {b})"), json!([a == b, a != b]));
    }
    gives("3 = 3.0 .AND. (1, '') = (1.0, .EMPTY.) .AND. '' != ' '", true);
    gives("9007199254740993 > 9007199254740992.0", true);
}

#[test]
fn substr_counts_characters_and_clamps() {
    for (arguments, by_length, by_end) in [
        ("2, 3", "é😀c", "é"),
        ("3", "😀c", "😀c"),
        ("0, 2", "aé", "a"),
        ("4, 2", "c", ""),
        ("2, -1", "", ""),
        ("9, 9", "", ""),
        ("-9, 9223372036854775807", "aé😀c", "aé😀c"),
    ] {
        let source = format!("SUBSTR('aé😀c', {arguments})");
        gives(&source, by_length);
        assert_eq!(evaluate(&source, Profile::Rcp19.into()), Ok(by_end.into()), "{source}");
    }
    fails("SUBSTR(Beds, 1)", "Beds");
    fails("SUBSTR(City, 1.0)", "1.0");
}

#[test]
fn logic_takes_booleans_and_skips_what_it_does_not_need() {
    gives(".TRUE. .OR. 1 / 0", true);
    gives("IFF(.FALSE. .AND. 1 / 0, 1 / 0, 'no')", "no");
    fails(".TRUE. .AND. Beds", "Beds");
    fails("IIF(Gone, 1, 2)", "Gone");
}

#[test]
fn membership() {
    gives(
        "('a' .IN. Tags, 'a' .IN. (Tags), 'a' .IN. ('a'), 'a' .IN. Gone, Gone .IN. (Gone))",
        json!([true, true, true, false, true]),
    );
    gives("City .CONTAINS. 'l' .AND. .NOT. Gone .CONTAINS. 'l'", true);
    fails("'E' .IN. City", "City");
    fails("City .CONTAINS. 1", "1");
    fails("Beds .CONTAINS. 1", "Beds");
}

#[test]
fn text_and_casts() {
    gives("Gone || UPPER('é') | LOWER(Gone) | Day", "É2024-03-01");
    gives("(CHARF(2, 2), CHARF(-0.126, 2), CHAR(.TRUE.), CHAR(Gone))", json!(["2.00", "-0.13", "1", ""]));
    gives("(INT(-2.9), INT('7.5'), FLOAT(.TRUE.), BOOL('nO'))", json!([-2, 7, 1.0, false]));
    gives("(YEAR('2023-12-31T23:00:00-05:00'), WEEKDAY(2024-03-03))", json!([2023, 1]));
    gives("(MATCH(Gone, ''), MATCH(City, '^' || 'E'))", json!([false, true]));
    for (source, culprit) in [
        ("City || Beds", "Beds"),
        ("CHAR(1.5)", "1.5"),
        ("BOOL(1)", "1"),
        ("INT('x')", "'x'"),
        ("FLOAT('inf')", "'inf'"),
        ("DATE(City)", "City"),
        ("DAY(Gone)", "Gone"),
    ] {
        fails(source, culprit);
    }
}

#[test]
fn sets_keep_the_first_of_each_value() {
    gives("UNION((2, 1, 2.0), Gone, (3, 1))", json!([2, 1, 3]));
    gives("INTERSECTION((3, 2, 1, 2), (1, 2), (2, 1, 0))", json!([2, 1]));
    gives("DIFFERENCE((1, 1, 2), (2, 3), (2, 4))", json!([1, 3, 4]));
    let many: Vec<String> = (0..50)
        .map(|number| format!("{number}, {number}.0, 2024-01-01T00:00:00Z, '2023-12-31T18:00:00'"))
        .collect();
    gives(&format!("LENGTH(SET({}))", many.join(", ")), 51);
    fails("UNION(Tags, City)", "City");
}

#[test]
fn the_context_gives_types_and_picklists() {
    gives("Price / 2", 3.5);
    gives(
        "(TYPE(Price), TYPE(Gone), TYPE(Day), TYPE(Tags), TYPE(Other), TYPEOF(Other))",
        json!(["FLOAT", "DATE", "DATE", "PICKLIST", null, "EMPTY"]),
    );
    gives(
        "(PICKLIST(Zip), PICKLIST(Zip, City), PICKLIST(Zip, Tags), PICKLIST(Zip, Gone))",
        json!([[2, 1, 3, 4, 5], [2, 1], [4, 5], []]),
    );
    gives("LOOKUP(City)", json!(["Ely", "Orr"]));
    gives(
        "(customField('Lot', 'Acres'), customField('Lot', 'View'), customField('No', 'View'))",
        json!([2, ["lake", "hill"], null]),
    );
    gives("(getOldValue(Beds), .UPDATEACTION., LENGTH(Media))", json!([null, "Add", 1]));
}

#[test]
fn a_registered_function_is_checked_like_any_other() {
    let first = Function::new("UPPER", &["list", "fallback?"], |call| match call.argument(0) {
        Value::List(list) => Ok(list.iter().next().unwrap_or_else(|| call.argument(1).clone())),
        _ => Err(call.error(0, "not a list")),
    });
    let options = Options::new().with_function(first);
    assert_eq!(evaluate("(UPPER(Tags), UPPER((), 0))", options.clone()), Ok(json!(["a", 0])));
    assert_eq!(evaluate("UPPER(1)", options.clone()).unwrap_err().message(), "`UPPER`: not a list");
    assert_eq!(evaluate("UPPER()", options).unwrap_err().code(), "rets::wrong_argument_count");
}

#[test]
fn a_program_is_shared_between_threads_and_tells_its_fields() {
    let program = parse("A + LAST B").unwrap().compile().unwrap();
    assert_eq!(
        program.fields().keys().map(|(key, _)| key).collect::<Vec<_>>(),
        ["A", "B", "StandardFields", "_previous"]
    );
    let context = Context::new().with_previous(json!({"StandardFields": {"B": 1}}));
    let sum = std::thread::scope(|scope| scope.spawn(|| program.evaluate(&json!({"A": 2}), &context)).join());
    assert_eq!(sum.unwrap().unwrap().to_json(), 3);
}
