"""The shapes of what the package takes and gives. The keys are those of the command's JSON."""

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypeAlias, TypedDict

Dialect: TypeAlias = Literal["atp", "rets", "constraints"]
Profile: TypeAlias = Literal["strict", "extended", "rcp19", "crmls"]
Severity: TypeAlias = Literal["error", "warning", "info"]
Functions: TypeAlias = Mapping[str, Callable[..., Any]]

#: Text, its parsed JSON, or the path of a file. A `str` is never a path.
Source: TypeAlias = str | Mapping[str, Any] | Sequence[Mapping[str, Any]] | PathLike[str]


class Piece(TypedDict):
    """A label or an edit. The span is `[start, end]`, in code points."""

    span: list[int]
    text: str


class Fix(TypedDict):
    title: str
    edits: list[Piece]
    certain: bool


class Diagnostic(TypedDict):
    rule: str | None
    severity: Severity
    code: str
    message: str
    line: int | None
    column: int | None
    start: int
    end: int
    labels: list[Piece]
    help: str | None
    fix: Fix | None


class _Finding(TypedDict):
    kind: Literal["violation", "unevaluated", "unreadable"]
    severity: Severity
    message: str


class Finding(_Finding, total=False):
    rule: str
    field: str
    expression: str
    trace: list[dict[str, Any]]


class _Report(TypedDict):
    ok: bool
    findings: list[Finding]


class Report(_Report, total=False):
    record: int
    id: str | int | float
    matches: list[dict[str, Any]]
    set: dict[str, Any]
    fields: dict[str, dict[str, Any]]
    deferred: list[str]


class _Verdict(TypedDict):
    answer: Literal["yes", "never", "unknown"]


class Verdict(_Verdict, total=False):
    record: dict[str, Any]
    context: dict[str, Any]
    cause: str
    reason: str


class _Proof(TypedDict):
    rule: str
    true: Verdict
    false: Verdict
    unevaluated: Verdict


class Proof(_Proof, total=False):
    messages: list[dict[str, Any]]
    deferred: bool
    redundant: bool
    problems: list[str]
    diagnostics: list[Diagnostic]
