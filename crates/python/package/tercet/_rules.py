"""A rule set."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal

from . import _native
from ._errors import warn
from ._options import options, text_of
from .types import Diagnostic, Dialect, Functions, Profile, Proof, Report, Source


class RuleSet:
    """The rules of a file in any dialect, compiled. It pickles, if its functions do.

    It raises `TercetError` if a rule, the context or the schema is invalid.
    """

    def __init__(
        self,
        rules: Source,
        *,
        dialect: Dialect | None = None,
        profile: Profile | None = None,
        context: Source | None = None,
        schema: Source | None = None,
        metadata: Source | Sequence[Source] = (),
        resource: str | None = None,
        date_order: Literal["mdy", "dmy"] | None = None,
        id: str | None = None,
        skip_invalid: bool = False,
        accept_must_hold: bool = False,
        functions: Functions | None = None,
    ) -> None:
        pieces: Any = metadata if isinstance(metadata, list | tuple) else [metadata]
        chosen = options(
            rules,
            functions,
            dialect=dialect,
            profile=profile,
            context=context,
            schema=schema,
            metadata=[text_of(piece) for piece in pieces],
            resource=resource,
            dateOrder=date_order,
            id=id,
            skipInvalid=skip_invalid,
            acceptMustHold=accept_must_hold,
        )
        self.__setstate__((text_of(rules), chosen))

    def __getstate__(self) -> tuple[str, dict[str, Any]]:
        return self._state

    def __setstate__(self, state: tuple[str, dict[str, Any]]) -> None:
        self._state = state
        self._rules = _native.Rules(*state)

    def __repr__(self) -> str:
        return f"<tercet.RuleSet of {len(self.ids)} {self.dialect} rules>"

    @property
    def dialect(self) -> Dialect:
        return self._rules.dialect()

    @property
    def ids(self) -> list[str]:
        """Those of the rules that run, in that order."""
        return self._rules.ids()

    @property
    def warnings(self) -> list[Diagnostic]:
        """What `check` warns of in the rules, and the keys of the context that are ignored."""
        return self._rules.warnings()

    @property
    def skipped(self) -> list[Diagnostic]:
        """The errors of the rules that `skip_invalid` has left out."""
        return self._rules.skipped()

    def run(self, record: Mapping[str, Any], *, explain: bool = False) -> Report:
        """The report on a record. With `explain`, each finding and match has a trace."""
        return self._rules.run(record, explain)

    def run_json(self, record: str | bytes, *, explain: bool = False) -> Report:
        """The same for JSON text. Broken text gives an `unreadable` finding."""
        return self._rules.run_json(record.decode() if isinstance(record, bytes) else record, explain)

    def run_many(self, records: Iterable[Mapping[str, Any]], *, explain: bool = False) -> Iterator[Report]:
        """The report on each record, or on each row of a data frame, as it is asked for."""
        if hasattr(records, "itertuples"):
            frame: Any = records
            records = (dict(zip(frame.columns, row, strict=True)) for row in frame.itertuples(index=False))
        return (self._rules.run(record, explain) for record in records)

    def run_file(
        self,
        path: str | os.PathLike[str],
        *,
        failures_only: bool = False,
        explain: bool = False,
        jobs: int | None = None,
    ) -> Iterator[Report]:
        """The reports on a file of JSON, CSV or XLSX, each with its `record` number.

        Other threads make them, without the GIL. At the end comes a `TercetWarning` for each way in which
        the rules and the records do not fit, or a `TercetError` if the file could not be read whole.
        """
        threads = min(max(jobs, 1), 256) if jobs is not None else min(os.cpu_count() or 1, 16)
        return _drain(self._rules.run_file(path, threads, explain, failures_only))

    def prove(self) -> list[Proof]:
        """Asks of every rule whether it can be true, false and unevaluated, over all records."""
        return self._rules.prove()


def _drain(reports: _native.Reports) -> Iterator[Report]:
    has_ended, items = reports.take()
    while not has_ended:
        yield from items
        has_ended, items = reports.take()
    for diagnostic in items:
        warn(diagnostic)
