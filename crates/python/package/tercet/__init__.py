"""Check, run and prove ATP pricing conditions, RETS validation rules and cross-field constraints."""

from ._errors import TercetError, TercetWarning
from ._rules import RuleSet
from ._text import check, evaluate, format, parse

__all__ = ["RuleSet", "TercetError", "TercetWarning", "check", "evaluate", "format", "parse"]
