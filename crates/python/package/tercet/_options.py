"""A caller's arguments, as the extension takes them."""

import os
from typing import Any

from . import _native
from .types import Functions, Source

_ENDINGS = (".json", ".csv", ".tsv", ".xlsx", ".xml")


def text_of(source: Source) -> str:
    if isinstance(source, os.PathLike):
        return _native.read(source)
    if not isinstance(source, str):
        return _native.dumps(source)
    # `rules.json` is a valid expression, and would be checked as one.
    if source.lower().endswith(_ENDINGS) and os.path.isfile(source):
        raise TypeError(f"a str is the text itself: give pathlib.Path({source!r}) to read that file")
    return source


def options(source: Source = "", functions: Functions | None = None, **given: Any) -> dict[str, Any]:
    """`context` and `schema` become text, and what is None is left out."""
    chosen = {key: value for key, value in given.items() if value is not None}
    chosen.update({key: text_of(chosen[key]) for key in ("context", "schema") if key in chosen})
    for name, code in (functions or {}).items():
        if not callable(code):
            raise TypeError(f"the function {name!r} is not callable")
        chosen.setdefault("functions", []).append((name, code))
    if isinstance(source, os.PathLike):
        chosen["name"] = os.path.basename(source)
    return chosen
