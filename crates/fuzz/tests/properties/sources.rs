//! Generators of valid expressions and records, and of damage to them.

use proptest::{collection::vec, prelude::*, sample::select};
use tercet_toolkit::Dialect;

fn one_of(options: &'static [&'static str]) -> impl Strategy<Value = String> + Clone {
    select(options).prop_map(str::to_owned)
}

/// Operands with a choice of operator between each two.
fn chain(
    operand: impl Strategy<Value = String> + Clone,
    operators: &'static [&'static str],
    most: usize,
) -> impl Strategy<Value = String> + Clone {
    (operand.clone(), vec((select(operators), operand), 0..most)).prop_map(|(first, rest)| {
        rest.into_iter().fold(first, |text, (operator, next)| format!("{text}{operator}{next}"))
    })
}

/// A call of any built-in function, with as many arguments as it takes.
fn call(dialect: Dialect, argument: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    let mut functions = dialect.functions(None);
    functions.retain(|function| {
        !matches!(function.name.as_str(), "bigint_sum" | "changed" | "previous" | "delta")
    });
    (select(functions), vec(argument, 5)).prop_map(|(function, arguments)| {
        format!("{}({})", function.name, arguments[..function.parameters.len()].join(","))
    })
}

pub fn atp() -> impl Strategy<Value = String> {
    let field = one_of(&[
        "collection.a",
        "collection.participant.a",
        "collection . participant.b",
        "configuration.b.a",
        "collection.participants",
        "NOTE.ORDER",
    ]);
    let literal = one_of(&[
        "1",
        "-1.50",
        "9007199254740993",
        "true",
        "false",
        "x",
        "INDOOR",
        "\"\"",
        "\"é \\\"",
        "\"2024-02-29\"",
    ]);
    let test = prop_oneof![
        (one_of(&["==", " != ", "<", " >=\n"]), prop_oneof![4 => literal.clone(), 1 => field.clone()])
            .prop_map(|(operator, operand)| operator + &operand),
        vec(literal, 1..20).prop_map(|items| format!(" IN[{}]", items.join(" ,"))),
    ];
    chain(
        (one_of(&["", "", "NOT ", "NOT\tNOT "]), field, test)
            .prop_map(|(not, field, test)| not + &field + &test)
            .boxed(),
        &[" AND ", "\r\nOR "],
        6,
    )
}

pub fn rets() -> impl Strategy<Value = String> {
    let leaf = one_of(&[
        "a",
        "b",
        "c",
        "a",
        "b",
        "LAST a",
        "[LAST b]",
        "[NULL]",
        "NULL",
        ".EMPTY.",
        ".TRUE.",
        ".FALSE.",
        ".ENTRY.",
        ".TODAY.",
        ".NOW.",
        "0",
        " -7",
        " +2.50",
        "9223372036854775807",
        "''",
        "' '",
        "'x'",
        r#""it's \"é\"""#,
        r"'^\d\\'",
        "'2024-02-29'",
        "#2024-03-10#",
        " 2024-03-10T02:30:00.5 ",
        " 23:59:59+01:00",
        "#Sun, 06 Nov 1994 08:49:37 GMT#",
        "()",
        "a /* why */",
        "b // because\n",
        "\n// note\nc",
    ]);
    leaf.prop_recursive(4, 24, 3, |inner| {
        let group = inner.clone().prop_map(|text| format!("({text})"));
        prop_oneof![
            chain(group.clone(), &[".AND.", " .OR. ", " .AND..NOT."], 3),
            chain(group.clone(), &["+", " - ", "*", " / ", ".MOD.", "%", "||", " | "], 3),
            chain(group, &["=", " != ", "<", " >= ", ".IN.", " .CONTAINS. "], 2),
            vec(inner.clone(), 2..4).prop_map(|items| format!("({})", items.join(" ,"))),
            call(Dialect::Rets, inner),
        ]
    })
}

pub fn constraints() -> impl Strategy<Value = String> {
    let leaf = one_of(&[
        "a",
        "b",
        "c",
        "a.a",
        "b . a",
        "c[0].a",
        "x",
        "x.a",
        "c.length",
        "nullable",
        "_previous.a",
        "null",
        "true",
        "0",
        "2.50",
        "''",
        "'7'",
        "'0x1f'",
        r"'it\'s \d'",
        "'a'",
        "'2024-02-29T10:00:00Z'",
        "[]",
        "[a, 1, 'x', b.length]",
        "changed(a)",
        "previous(b.a)",
        "delta(x)",
        "bigint_sum(c)",
        "bigint_sum(c,'a')",
        "len(.)",
    ]);
    leaf.prop_recursive(4, 24, 3, |inner| {
        let group =
            (one_of(&["", "", "!", "! !"]), inner.clone()).prop_map(|(not, text)| format!("{not}({text})"));
        prop_oneof![
            chain(group.clone(), &["&&", " || ", "\n=> "], 4),
            chain(group, &["==", " != ", "<", " >= "], 2),
            (one_of(&["c", "a", "x.c"]), inner.clone(), any::<bool>()).prop_map(
                |(items, body, is_temporal)| match is_temporal {
                    true => format!("changed({items}.every(x=>{body}))"),
                    false => format!("{items}.every( x => {body})"),
                }
            ),
            call(Dialect::Constraints, inner),
        ]
    })
}

/// A JSON object as text, with keys that repeat and keys that are escaped.
pub fn record() -> impl Strategy<Value = String> {
    let key = one_of(&[
        "a",
        "b",
        "c",
        "a",
        "b",
        "c",
        r"\u0061",
        "z",
        "é",
        "collection",
        "configuration",
        "participants",
        "participant",
        "_previous",
        "StandardFields",
        "a key that is longer than the reader can predict",
    ]);
    let object = move |value: BoxedStrategy<String>| {
        let member = (key.clone(), one_of(&[":", ":", " : "]), value)
            .prop_map(|(key, colon, value)| format!("\"{key}\"{colon}{value}"));
        vec(member, 0..8).prop_map(|members| format!("{{{}}}", members.join(",")))
    };
    let scalar = one_of(&[
        "null",
        "true",
        "false",
        "0",
        "-0",
        "1",
        "-7",
        "2.5",
        "10.0",
        "1e21",
        "1E-2",
        "12345678901234567",
        "18446744073709551616",
        r#""""#,
        r#""x""#,
        r#""7""#,
        r#""2024-02-29""#,
        r#""2024-02-29T10:00:00Z""#,
        r#""a longer text, with \"quotes\", \\ and \ud83d\ude00\n""#,
        r#""}]""#,
    ]);
    let nested = object.clone();
    object(
        scalar
            .prop_recursive(3, 30, 5, move |inner| {
                prop_oneof![
                    vec(inner.clone(), 0..4).prop_map(|items| format!("[{}]", items.join(", "))),
                    nested(inner)
                ]
            })
            .boxed(),
    )
}

/// The text with a few characters removed or put in.
pub fn damaged(text: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    let scrap = one_of(&[
        "", "", "(", ")", "[", "]", "{", "}", ",", ":", ".", "'", "\"", "\\", "=", "&&", " and ", "“", "’",
        "\u{a0}", "😀", "\u{1b}", "\n", "0", "e", "-", "/*", "#", " ",
    ]);
    (text, vec((any::<prop::sample::Index>(), 0..3_usize, scrap), 1..4)).prop_map(|(mut text, edits)| {
        for (place, removed, inserted) in edits {
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            text.replace_range(start..text.ceil_char_boundary(start + removed), &inserted);
        }
        text
    })
}
