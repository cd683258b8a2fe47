//! From an edit to its diagnostics, through the language server's pipes.

use std::{
    io::{BufRead, BufReader, Read, Write},
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::{timing::median, workload::listings};

fn send(server: &mut impl Write, message: &Value) -> Result<()> {
    let body = message.to_string();
    Ok(server.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
}

fn receive(server: &mut impl BufRead) -> Result<Value> {
    let mut headers = String::new();
    while !headers.ends_with("\r\n\r\n") {
        ensure!(server.read_line(&mut headers)? > 0, "the server has gone");
    }
    let length: u64 = headers.trim().trim_start_matches("Content-Length: ").parse()?;
    Ok(serde_json::from_reader(server.take(length))?)
}

pub(crate) fn run(tercet: &Path) -> Result<()> {
    let rule = |number: usize| {
        let expression = format!(
            "state != 'held' || bigint_sum(splits, 'amount') == total && splits.every(s => s.share <= {number})"
        );
        json!({"id": format!("C{number}"), "expression": expression, "severity": "error", "message": "A held payout must add up.", "fields": ["state", "splits", "total"]})
    };
    let price = |number: usize| {
        let condition = format!(
            "collection.participant.age_band IN [CHILD, YOUTH] AND collection.participant.height_cm >= {number}"
        );
        json!({"rule_id": format!("P{number}"), "condition": condition, "price_effect": "SURCHARGE", "amount": number, "per_participant": true})
    };
    println!("\nThe language server, from an edit of a 1,000-rule file to its diagnostics");
    for (dialect, text, marker) in [
        ("rets", listings::rule_file(25), "ListPrice <= 0"),
        (
            "constraints",
            format!("{:#}", json!({"constraints": (0..1000).map(rule).collect::<Vec<Value>>()})),
            "state != ",
        ),
        ("atp", format!("{:#}", (0..1000).map(price).collect::<Value>()), "collection."),
    ] {
        let times = edit_times(tercet, &text, marker)?;
        let slowest = times.iter().copied().fold(0.0, f64::max);
        println!("  {dialect:<44} {:>7.1} ms, at worst {:.1} ms", median(times) * 1e3, slowest * 1e3);
    }
    Ok(())
}

/// Types a stray `?` before `marker` and takes it back, again and again.
fn edit_times(tercet: &Path, text: &str, marker: &str) -> Result<Vec<f64>> {
    let mut server = Command::new(tercet).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, mut output) =
        (server.stdin.take().context("no pipe")?, BufReader::new(server.stdout.take().context("no pipe")?));
    let uri = "file:///bench/rules.json";
    send(&mut input, &json!({"id": 1, "method": "initialize", "params": {"capabilities": {}}}))?;
    receive(&mut output)?;
    send(
        &mut input,
        &json!({"method": "textDocument/didOpen", "params": {"textDocument": {"uri": uri, "languageId": "json", "version": 0, "text": text}}}),
    )?;
    receive(&mut output)?;

    let (line, column) = text
        .lines()
        .enumerate()
        .find_map(|(number, line)| Some((number, line.find(marker)?)))
        .context("no marker")?;
    let mut times = Vec::new();
    for version in 1..=100_usize {
        let breaks = version % 2;
        let range = json!({"start": {"line": line, "character": column}, "end": {"line": line, "character": column + 1 - breaks}});
        let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"range": range, "text": "?".repeat(breaks)}]});
        let start = Instant::now();
        send(&mut input, &json!({"method": "textDocument/didChange", "params": params}))?;
        let published = receive(&mut output)?;
        times.push(start.elapsed().as_secs_f64());
        ensure!(
            published.pointer("/params/diagnostics").and_then(Value::as_array).map(Vec::len) == Some(breaks),
            "wrong diagnostics: {published}"
        );
    }
    drop(input);
    server.wait()?;
    Ok(times)
}
