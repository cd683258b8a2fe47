//! Lists the price effects for each booking: `cargo run --example atp`.

use atp_ces::RuleSet;
use serde_json::Value;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rules = RuleSet::from_json(include_str!("kayak.pricing.json"))?;
    for (number, line) in (1..).zip(include_str!("bookings.jsonl").lines()) {
        let booking: Value = serde_json::from_str(line)?;
        println!("booking {number}");
        for found in rules.run(&booking).matches {
            let size = found
                .amount
                .map(|cents| format!("{cents} cents"))
                .or(found.amount_pct.map(|percent| format!("{percent}%")));
            println!(
                "  {} × {}: {}",
                found.quantity,
                found.name.unwrap_or(found.rule),
                size.unwrap_or_default()
            );
        }
    }
    Ok(())
}
