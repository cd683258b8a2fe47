"""What the package raises and warns of."""

import warnings
from collections.abc import Sequence

from .types import Diagnostic


class TercetError(Exception):
    """Rules, a context or a schema are invalid, or an expression fails.

    The message is the rendered report.
    """

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)


class TercetWarning(UserWarning):
    """The rules and the records of a file do not fit."""

    diagnostic: Diagnostic


def warn(diagnostic: Diagnostic) -> None:
    rule = f"rule `{diagnostic['rule']}`: " if diagnostic["rule"] is not None else ""
    advice = f" ({diagnostic['help']})" if diagnostic["help"] else ""
    warning = TercetWarning(f"[{diagnostic['code']}] {rule}{diagnostic['message']}{advice}")
    warning.diagnostic = diagnostic
    warnings.warn(warning, stacklevel=3)
