//! Validates listings with the fast reader, and registers a private function: `cargo run --example rets`.

use rets_rules::{Context, Function, Options, RuleSet, Value};
use tercet_toolkit::Reader;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rules = RuleSet::from_json(include_str!("listing-rules.json"))?;
    let context = Context::new().with_now("2024-06-01T12:00:00Z")?.with_variable("USERCLASS", "Agent");
    let reader = Reader::new(rules.fields());
    for (number, line) in (1..).zip(include_str!("listings.jsonl").lines()) {
        let report = rules.run(&reader.read(line)?, &context);
        println!("listing {number}: {}", if report.is_ok() { "accepted" } else { "rejected" });
        report.findings.iter().for_each(|finding| println!("  {}: {}", finding.severity, finding.message));
        report.set.iter().for_each(|(field, value)| println!("  {field} becomes {value}"));
    }

    // Most listing services have functions of their own.
    let words = Function::new("WORDCOUNT", &["text"], |call| {
        Ok(Value::Int(call.text(0)?.split_whitespace().count() as i64))
    });
    let program = rets_rules::parse("WORDCOUNT(PublicRemarks) < 5")?
        .compile_with(Options::new().with_function(words))?;
    let is_terse = program.evaluate(&rets_rules::json!({"PublicRemarks": "Must see!"}), &context)?;
    println!("too few words: {}", is_terse.to_json());
    Ok(())
}
