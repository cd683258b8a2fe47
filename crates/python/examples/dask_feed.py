"""Validates a feed that is split over many files, on a Dask cluster.

python dask_feed.py RULES 'FEED/*.jsonl'
"""

import sys
from collections import Counter
from glob import glob
from pathlib import Path

from dask.distributed import Client

import tercet


def violations(path: str, rules: tercet.RuleSet) -> Counter[str]:
    """How often each rule makes a record of one partition fail."""
    reports = rules.run_file(path, failures_only=True, jobs=1)
    findings = (finding for report in reports for finding in report["findings"])
    return Counter(found.get("rule", "unreadable") for found in findings if found["severity"] == "error")


def main(rule_file: str, pattern: str) -> None:
    rules = tercet.RuleSet(Path(rule_file))
    partitions = sorted(glob(pattern))
    if not partitions:
        sys.exit(f"no file matches {pattern}")
    # Give the address of a scheduler instead, to run on more than this machine.
    with Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
        counts = client.gather(client.map(violations, partitions, rules=rules))
    for rule, count in sum(counts, Counter()).most_common():
        print(rule, count)


if __name__ == "__main__":
    main(*sys.argv[1:])
