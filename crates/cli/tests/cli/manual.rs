//! The manual and the README say what the product does.

use serde_json::{Map, Value, json};
use tercet_toolkit::Dialect;

use crate::support::{Folder, blocks, productions, repository, run_in, snake_case, text_of};

const PAGES: [(Dialect, &str); 3] =
    [(Dialect::Atp, "atp-ces"), (Dialect::Rets, "rets-rules"), (Dialect::Constraints, "constraints")];

/// All the objects of one kind on a page, as one.
fn merged(page: &str, info: &str) -> Value {
    blocks(page, info)
        .into_iter()
        .flat_map(|block| serde_json::from_str::<Map<String, Value>>(block).unwrap())
        .collect()
}

#[test]
fn each_production_is_a_function_in_the_grammars_order() {
    for (_, name) in PAGES {
        let (page, parser) =
            (text_of(&format!("docs/{name}.md")), text_of(&format!("crates/{name}/src/parser/grammar.rs")));
        let functions: Vec<&str> =
            parser.split("fn ").skip(1).map(|rest| rest.split(['(', '<']).next().unwrap()).collect();
        let place = |production: &str| {
            functions
                .iter()
                .position(|function| *function == snake_case(production))
                .unwrap_or_else(|| panic!("{name} has no {production}"))
        };
        // An operator is its own parser, declared with its precedence.
        let vocabulary = text_of(&format!("crates/{name}/src/vocabulary.rs"));
        let is_operator = |production: &&str| vocabulary.contains(&format!("const {production}: &Operator"));
        let productions = productions(&page).into_iter().filter(|production| !is_operator(production));
        assert!(productions.map(place).is_sorted(), "{name} is out of order");
    }
}

#[test]
fn examples_hold() {
    for (dialect, name) in PAGES {
        let page = text_of(&format!("docs/{name}.md"));
        let (data, context) = (merged(&page, "json record"), merged(&page, "json context"));
        let case = |expr: &str, profile: Option<&str>, expected: &str| {
            let mut case = json!({"dialect": dialect.to_string(), "profile": profile, "expr": expr, "data": data, "context": context});
            match expected {
                "error" => case["error"] = true.into(),
                value => case["expected"] = serde_json::from_str(value).unwrap(),
            }
            format!("{case}\n")
        };
        let written = blocks(&page, "example")
            .into_iter()
            .flat_map(str::lines)
            .map(|line| line.split_once('⇒').unwrap());
        let mut cases: String = written.map(|(expr, expected)| case(expr, None, expected.trim())).collect();
        for &profile in dialect.profiles().iter().skip(1) {
            cases.extend(
                dialect
                    .functions(Some(profile))
                    .iter()
                    .map(|function| case(&function.example, Some(profile), "true")),
            );
        }
        let folder = Folder::new()
            .with("cases.jsonl", cases)
            .with("rules.json", blocks(&page, "json rules")[0])
            .with("context.json", context.to_string());
        let tested = folder.run("test cases.jsonl");
        assert_eq!(tested.status, 0, "{}{}", tested.stdout, tested.stderr);
        assert_eq!(
            folder.pipe("run rules.json --context context.json --format json", data.to_string()).lines(),
            [merged(&page, "json report")]
        );
    }
}

#[test]
fn each_function_has_its_row() {
    for (dialect, name) in PAGES {
        let page = text_of(&format!("docs/{name}.md"));
        let functions =
            dialect.profiles().iter().skip(1).flat_map(|&profile| dialect.functions(Some(profile)));
        let rows = functions.map(|function| {
            format!("| `{}` | {} | `{}` |\n", function.usage(), function.summary, function.example)
        });
        let missing: String = rows.filter(|row| !page.contains(row)).collect();
        assert!(missing.is_empty(), "docs/{name}.md lacks:\n{missing}");
    }
    assert_eq!(Dialect::Constraints.functions(None).len(), 52);
    assert_eq!(Dialect::Rets.functions(Some("strict")).len(), 10);
}

/// Each `console` block is one command and all that it prints.
#[test]
fn transcripts_are_real() {
    let pages = ["README.md", "docs/command-line.md", "docs/spreadsheets.md", "docs/proofs.md"].map(text_of);
    for transcript in pages.iter().flat_map(|page| blocks(page, "console")) {
        let (command, expected) = transcript.split_once('\n').unwrap();
        let arguments = command.split('"').enumerate().flat_map(|(index, part)| {
            if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
        });
        let output = run_in(&repository(), &arguments.skip(2).collect::<Vec<_>>(), "");
        assert_eq!((output.stdout + &output.stderr).trim_end(), expected.trim_end(), "{command}");
    }
}

#[test]
fn the_examples_are_clean_and_the_readmes_command_succeeds() {
    let checked = run_in(&repository(), &["check", "examples", "--deny-warnings"], "");
    assert_eq!((checked.status, checked.stdout.as_str()), (0, ""));
    assert_eq!(run_in(&repository(), &["fmt", "examples", "--check"], "").status, 0);
    let readme = text_of("README.md");
    let arguments: Vec<&str> = readme
        .lines()
        .find_map(|line| line.strip_prefix("cargo run -q -p tercet -- "))
        .unwrap()
        .split(' ')
        .collect();
    let output = run_in(&repository(), &arguments, "");
    assert!(output.status == 0 && output.stdout.contains("SURCHARGE"), "{output:?}");
}

#[test]
fn every_help_has_an_example() {
    for command in
        ["", "parse ", "eval ", "run ", "test ", "prove ", "diff ", "check ", "fmt ", "lsp ", "completions "]
    {
        let help = Folder::new().run(&format!("{command}--help"));
        assert!(
            help.status == 0
                && help.stdout.contains("Example")
                && help.stdout.contains(&format!("  tercet {}", command.trim())),
            "{help:?}"
        );
    }
    assert!(Folder::new().run("completions bash").stdout.contains("--skip-invalid"));
}
