"""The wheel's command, the manual's examples, and that the package gives the command's answers."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import tercet

CONFORMANCE = Path("../shared/conformance")


def command(*arguments, lines=()):
    output = subprocess.run(["tercet", *arguments], input="\n".join(lines), capture_output=True, text=True)
    return [json.loads(line) for line in output.stdout.split("\n") if line]


def cases():
    for path in CONFORMANCE.glob("*.jsonl"):
        yield from (json.loads(line) for line in path.read_text().split("\n") if line)
    for suite in (
        own for path in CONFORMANCE.glob("rcp19-suite/*.json") for own in json.loads(path.read_text())
    ):
        context = {
            "previous" if key == "previousValue" else key: own for key, own in suite["context"].items()
        }
        shared = {"dialect": "rets", "profile": "rcp19", "data": context.pop("value", {}), "context": context}
        yield from ({**shared, "expr": check["expr"]} for check in suite["checks"])


def answer(dialect, expr, data=None, profile=None, context=None, **_):
    try:
        return {"value": tercet.evaluate(dialect, expr, data, profile=profile, context=context)}
    except tercet.TercetError as error:
        return error.diagnostics[0]["code"], len(expr[: error.diagnostics[0]["start"]].encode())


@pytest.mark.skipif(not CONFORMANCE.is_dir(), reason="there are no conformance cases")
def test_conformance():
    fixed = [
        own
        for own in cases()
        if "now" in own.get("context", {}) or not re.search(r"\.NOW\.|\.TODAY\.", own["expr"])
    ]
    for case, expected in zip(fixed, command("eval", "--batch", lines=map(json.dumps, fixed)), strict=True):
        error = expected.get("error")
        assert answer(**case) == ((error["code"], error["start"]) if error else expected), case


@pytest.mark.parametrize(
    ("rules", "records"),
    [
        ("atp/kayak.pricing.json", "atp/bookings.jsonl"),
        ("constraints/Payout.constraints.json", "constraints/payouts.jsonl"),
        ("spreadsheets/rules.xlsx", "spreadsheets/listings.xlsx"),
    ],
)
def test_files(rules, records):
    rules, records = Path("examples", rules), Path("examples", records)
    expected = command("run", rules, records, "--explain", "--format", "json")
    assert expected and list(tercet.RuleSet(rules).run_file(records, explain=True)) == expected


def test_the_command_has_its_exit_status():
    assert (
        subprocess.run(["tercet", "prove", "examples/proofs/before.json"], capture_output=True).returncode
        == 1
    )


@pytest.mark.parametrize("page", ["crates/python/README.md", "docs/python.md"])
def test_the_manuals_examples_run(page):
    blocks = re.findall(r"^```python\n(.*?)^```", Path(page).read_text(), re.M | re.S)
    assert blocks
    for block in blocks:
        exec(block, {})


def test_dask(tmp_path):
    for part in range(4):
        (tmp_path / f"{part}.jsonl").write_text("".join(f'{{"Beds": {n}, "Garage": 1}}\n' for n in range(25)))
    example = ["crates/python/examples/dask_feed.py", "examples/proofs/before.json", f"{tmp_path}/*.jsonl"]
    assert subprocess.run([sys.executable, *example], capture_output=True, text=True).stdout == "beds 16\n"
