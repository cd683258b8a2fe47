"""What needs no rule set."""

from collections.abc import Mapping
from typing import Any

from . import _native
from ._options import options, text_of
from .types import Diagnostic, Dialect, Functions, Profile, Source


def evaluate(
    dialect: Dialect,
    source: str,
    record: Mapping[str, Any] | None = None,
    *,
    context: Source | None = None,
    profile: Profile | None = None,
    functions: Functions | None = None,
) -> Any:
    """The value of an expression; for a constraint, its verdict. It is compiled on every call."""
    chosen = options(functions=functions, dialect=dialect, profile=profile, context=context)
    return _native.evaluate(source, {} if record is None else record, chosen.get("context"), chosen)


def parse(dialect: Dialect, source: str, *, profile: Profile | None = None) -> dict[str, Any]:
    """The stored form of an expression's tree."""
    return _native.parse(source, options(dialect=dialect, profile=profile))


def check(
    rules: Source,
    *,
    dialect: Dialect | None = None,
    profile: Profile | None = None,
    schema: Source | None = None,
    resource: str | None = None,
    functions: Functions | None = None,
) -> list[Diagnostic]:
    """Every error and warning in a rule file, or in a bare expression of `dialect`."""
    chosen = options(rules, functions, dialect=dialect, profile=profile, schema=schema, resource=resource)
    return _native.check(text_of(rules), chosen)


def format(
    text: str,
    *,
    dialect: Dialect | None = None,
    profile: Profile | None = None,
    width: int | None = None,
    skip_invalid: bool = False,
) -> str:
    """The text with each expression laid out canonically. Nothing but blanks changes."""
    chosen = options(dialect=dialect, profile=profile, width=width, skipInvalid=skip_invalid)
    return _native.format(text, chosen)
