//! Audits payouts and says why each fails, then registers a function: `cargo run --example constraints`.

use constraints::{Context, Function, Options, RuleSet, Value, json};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (rules, context) = (RuleSet::from_json(include_str!("Payout.constraints.json"))?, Context::new());
    for (number, line) in (1..).zip(include_str!("payouts.jsonl").lines()) {
        let report = rules.explain(&serde_json::from_str::<serde_json::Value>(line)?, &context);
        println!(
            "payout {number}: {}; left to others: {}",
            if report.is_ok() { "sound" } else { "unsound" },
            report.deferred.join(", ")
        );
        for finding in &report.findings {
            println!("  {}", finding.message);
            let Some(trace) = &finding.trace else { continue };
            for step in trace.steps() {
                let text = step.span.text(trace.expression().unwrap_or_default());
                println!(
                    "    {text} is {}",
                    step.value.as_ref().map_or_else(|| "missing".to_owned(), ToString::to_string)
                );
            }
        }
    }

    let is_currency = Function::new("is_currency", &["code"], |call| {
        Ok(Value::Boolean(matches!(call.argument(0).as_str(), Some("EUR" | "USD"))))
    });
    let program = constraints::parse("splits.every(s => is_currency(s.currency))")?
        .compile_with(Options::new().with_function(is_currency))?;
    println!("known currencies: {}", program.evaluate(&json!({"splits": [{"currency": "EUR"}]}), &context)?);
    Ok(())
}
