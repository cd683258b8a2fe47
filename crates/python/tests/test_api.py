import dataclasses
import datetime
import gc
import pickle
import resource
import sys
import threading
from decimal import Decimal

import numpy
import pandas
import pytest

import tercet
from tercet import RuleSet, TercetError, TercetWarning


def reject(expression):
    return [{"Id": "r", "Field": "A", "Action": "REJECT", "Expression": expression}]


@dataclasses.dataclass
class Point:
    x: int


def test_offsets_count_code_points():
    text = "A = '🏠é' && B"
    [found] = tercet.check(text, dialect="rets")
    assert text[found["start"] : found["end"]] == "&&"
    assert found["labels"][0]["span"] == found["fix"]["edits"][0]["span"] == [9, 11]
    assert tercet.parse("rets", "'🏠'")["root"]["span"] == [0, 3]
    [finding] = RuleSet(reject("'🏠' != A")).run({"A": 1}, explain=True)["findings"]
    assert [finding["expression"][step["start"] : step["end"]] for step in finding["trace"]] == [
        "A",
        "'🏠' != A",
    ]


@pytest.mark.parametrize(
    ("value", "holds"),
    [
        (datetime.date(2024, 3, 5), "a == '2024-03-05'"),
        (pandas.Timestamp("2024-03-05T10:00Z"), "a == '2024-03-05T10:00:00+00:00'"),
        (numpy.datetime64("2024-03-05"), "a == '2024-03-05'"),
        (None, "a == null"),
        *[
            (gap, "type_of(a) == 'undefined'")
            for gap in (float("nan"), pandas.NA, pandas.NaT, Decimal("NaN"))
        ],
        (Decimal("1.50"), "a == 1.5"),
        (numpy.float32(0.1), "a == 0.1"),
        (numpy.int64(3), "a == 3"),
        (numpy.bool_(True), "a == true"),
        (numpy.array([1, 2]), "a.every(x => x > 0) && a.length == 2"),
        ((1, 2), "a.length == 2"),
        (Point(1), "a.x == 1"),
        (10**30 + 1, f"bigint_gt(a, '{10**30}')"),
        (Decimal(10**30 + 1), f"bigint_gt(a, '{10**30}')"),
    ],
)
def test_values_cross(value, holds):
    assert tercet.evaluate("constraints", holds, {"a": value}) is True


def test_a_data_frames_rows_are_records():
    frame = pandas.DataFrame({"A": [1, None, 3]})
    rules = RuleSet(reject("A = .EMPTY."))
    for rows in (frame, frame.to_dict("records"), frame.itertuples(), (row for _, row in frame.iterrows())):
        assert [report["ok"] for report in rules.run_many(rows)] == [True, False, True]


def test_each_failure_is_an_error_and_the_next_call_works():
    cyclic, deep, wide = {}, 1, "x" * 1000
    cyclic["A"] = cyclic
    for _ in range(5000):
        deep = {"A": deep}
    for _ in range(40):
        wide = [wide, wide]
    rules = RuleSet(reject("A > 1"))
    for work, kind, message in [
        (lambda: tercet.parse("rets", "(" * 100_000), TercetError, "limit"),
        (lambda: RuleSet(reject("A >")), TercetError, "╰── "),
        (lambda: rules.run(cyclic), TypeError, "holds itself"),
        (lambda: rules.run(deep), TercetError, "128 levels"),
        (lambda: rules.run({"A": wide}), TercetError, "64 MiB"),
        (lambda: rules.run([]), TypeError, "mapping"),
        (lambda: rules.run({"A": object()}), TypeError, "object"),
        (lambda: rules.run({"A": float("inf")}), ValueError, "infinity"),
        (lambda: rules.run_file("no such file"), FileNotFoundError, "no such file"),
        (lambda: tercet.check("examples/rets/listing-rules.json"), TypeError, "Path"),
    ]:
        with pytest.raises(kind, match=message):
            work()
        assert not rules.run({"A": 2, "Unread": object()})["ok"]


def test_a_function_that_raises_makes_its_rule_unevaluated():
    rules = RuleSet(reject("INVERSE(A) > 1"), functions={"INVERSE": lambda a: 1 / a})
    assert rules.run({"A": 0.5})["findings"][0]["kind"] == "violation"
    [finding] = rules.run({"A": 0})["findings"]
    assert finding["kind"] == "unevaluated" and "division by zero" in finding["message"]


def test_an_exit_in_a_function_is_not_swallowed():
    with pytest.raises(SystemExit):
        RuleSet(reject("EXIT()"), functions={"EXIT": sys.exit}).run({})


def test_rules_and_errors_pickle():
    rules = RuleSet(reject("ABS(A) > .MOST."), context={"variables": {"MOST": 2}}, functions={"ABS": abs})
    assert pickle.loads(pickle.dumps(rules)).run({"A": -3})["findings"][0]["kind"] == "violation"
    with pytest.raises(TercetError) as raised:
        RuleSet(reject("A >"))
    assert pickle.loads(pickle.dumps(raised.value)).diagnostics[0]["rule"] == "r"


def test_a_file_is_read_lazily_on_other_threads(tmp_path):
    feed, threads = tmp_path / "feed.jsonl", []
    feed.write_text('{"A": 1}\n' * 200_000)
    rules = RuleSet(reject("NOTE()"), functions={"NOTE": lambda: bool(threads.append(threading.get_ident()))})
    assert next(rules.run_file(feed, jobs=1)) == {"record": 1, "ok": True, "findings": []}
    assert 0 < len(threads) < 50_000 and threading.get_ident() not in threads


def test_a_file_tells_what_does_not_fit_or_cannot_be_read(tmp_path):
    feed = tmp_path / "feed.jsonl"
    feed.write_text('{"A": 2, "Price": 1}\n{"A": }\n{"A": 0, "Price": 1}\n')
    with pytest.warns(TercetWarning, match="Prise"):
        reports = list(RuleSet(reject("A > 1 .OR. Prise > 1")).run_file(feed, failures_only=True))
    assert [(own["record"], own["findings"][0]["kind"]) for own in reports] == [
        (1, "violation"),
        (2, "unreadable"),
    ]
    feed.write_bytes(b"%PDF-1.4")
    with pytest.raises(TercetError, match="PDF"):
        list(RuleSet(reject("A > 1")).run_file(feed))


def test_a_million_calls_do_not_grow_the_memory():
    rules = RuleSet(reject("A > 1"))

    def held_after(count):
        for index in range(count):
            rules.run({"A": index})
        gc.collect()
        with open("/proc/self/statm") as pages:
            return int(pages.read().split()[1]) * resource.getpagesize()

    before = held_after(10_000)
    assert held_after(1_000_000) - before < 1 << 20
