"""The wheel against json.dumps and the command.

Its arguments are a folder from `tercet-bench write-feed`, and the command.
"""

import json
import os
import subprocess
import sys
import timeit
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from statistics import median
from typing import Any

import tercet

Pairs = list[tuple[tercet.RuleSet, dict[str, Any]]]


def race(title: str, items: int, calls: int, contenders: dict[str, Callable[[], object]]) -> None:
    """Prints each one's time for an item, and its ratio to the first."""
    rounds = [[timeit.timeit(work, number=calls) for work in contenders.values()] for _ in range(9)]
    times = [median(own) * 1e6 / items / calls for own in zip(*rounds, strict=True)]
    print(f"\nPython, {title}")
    for name, time in zip(contenders, times, strict=True):
        print(f"  {name:<44} {time:7.1f} µs {time / times[0]:6.2f} ×")


def pairs(rule_file: Path, record_file: Path) -> Pairs:
    rules = tercet.RuleSet(rule_file, skip_invalid=True)
    with record_file.open() as lines:
        return [(rules, json.loads(line)) for line in islice(lines, 1000)]


def on_dicts(title: str, inputs: Pairs) -> None:
    contenders: dict[str, Callable[[], object]] = {
        "json.dumps": lambda: all(json.dumps(record) for _, record in inputs),
        "run": lambda: all(rules.run(record) for rules, record in inputs),
    }
    race(title, len(inputs), 5_000 // len(inputs) + 1, contenders)


def main(folder: str, command: str) -> None:
    if "TERCET_REAL" in os.environ:
        real = Path(os.environ["TERCET_REAL"], "constraints")
        files = [(real / "files" / f"{own.stem}.constraints.json", own) for own in real.glob("records/*")]
        on_dicts("real constraints", [pair for both in files for pair in pairs(*both)])
    rule_file, feed = Path(folder, "rules.json"), Path(folder, "feed.jsonl")
    on_dicts("the feed", pairs(rule_file, feed))

    rules, run = tercet.RuleSet(rule_file), [command, "run", str(rule_file), str(feed), "--format", "json"]
    contenders: dict[str, Callable[[], object]] = {
        "the command": lambda: subprocess.run(run, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL),
        "run_file, failures_only": lambda: all(rules.run_file(feed, failures_only=True)),
        "run_file, every report": lambda: all(rules.run_file(feed)),
    }
    race("the feed's file on all cores", feed.read_bytes().count(b"\n"), 1, contenders)


if __name__ == "__main__":
    main(*sys.argv[1:])
