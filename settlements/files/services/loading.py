"""Running an import: every file or none, and a line in the log either way."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django.db import DataError, transaction
from django.utils import timezone

from settlements.files.importing import Import, Kind, find_kind
from settlements.files.models import ImportFile, ImportLog
from settlements.files.parameters import parse_parameters
from settlements.files.problems import BadFile, Problem
from settlements.files.reading.reader import Hints, read_tables
from settlements.files.sources import AnyFile, Source, load
from settlements.files.table import Table
from settlements.files.writers import as_text
from settlements.jobs.models import Job
from settlements.jobs.registry import DAILY
from settlements.jobs.services import perform, wake
from settlements.jobs.services.days import CLOSE_DAY
from settlements.jobs.services.presence import served_queues
from settlements.kernel.approvals import watching
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.services import lock

Progress = Callable[[float, str], None]
Status = ImportLog.Status
PREVIEW_ROWS = 20


def run_import(
    market: Market,
    kind: str,
    files: Sequence[AnyFile],
    *,
    dry_run: bool = False,
    options: Mapping[str, Any] | None = None,
    progress: Progress = lambda fraction, note: None,
) -> ImportLog:
    """Import here and now, for the shell, which needs nobody's approval. A refusal is logged, then raised."""
    with transaction.atomic():
        log = new_log(market, kind, files, dry_run, options)
        seen = []

        def sources() -> Iterable[Source]:
            for file in files:
                source = load(file)
                seen.append(describe(log, source))
                yield source

        error = attempt(log, sources(), len(files), progress)
        ImportFile.objects.bulk_create(seen)
    if error:
        raise error
    return log


def follow_up(market: Market) -> list[Job]:
    """With no worker to do it, do the daily work that an import has queued, such as recalculating credit.

    No day is closed and no auction cleared. Returns the jobs that failed.
    """
    if DAILY in served_queues():
        return []
    due = market.jobs.filter(queue=DAILY, status=Job.Status.PENDING, parent=None).exclude(kind=CLOSE_DAY)
    tried = [pk for pk in due.order_by("pk").values_list("pk", flat=True) if perform(pk)]
    return list(market.jobs.filter(pk__in=tried).exclude(error=""))


def new_log(
    market: Market, kind: str, files: Sequence[AnyFile], dry_run: bool, options: Mapping[str, Any] | None
) -> ImportLog:
    given = {name: str(value) for name, value in (options or {}).items() if value not in (None, "")}
    parse_parameters(f"Import {kind}", find_kind(kind).options, given, warn=lambda message: None)
    if not files:
        raise UserError("Give at least one file to import.")
    return ImportLog.objects.create(market=market, kind=kind, options=given, dry_run=dry_run)


def describe(log: ImportLog, source: Source) -> ImportFile:
    digest = hashlib.sha256(source.data).hexdigest()
    return ImportFile(log=log, name=_storable(source.name), size=len(source.data), sha256=digest)


def attempt(log: ImportLog, sources: Iterable[Source], count: int, progress: Progress) -> UserError | None:
    """Run the real import, keep it only if it may stand, and write how it ended into `log`."""
    kind = find_kind(log.kind)
    run = Import(log.market, {}, log.requested_by, log.dry_run)
    run.options = parse_parameters(f"Import {kind.name}", kind.options, log.options, run.warn)
    log.rows, log.preview, log.error, log.problems = 0, [], "", []
    failure = None
    try:
        with transaction.atomic(), watching() as acts:
            lock(log.market)
            _load_all(log, kind, run, sources, count, progress)
            held = bool(acts and run.user) and not (log.approved_by and acts == log.approvals)
            if log.dry_run or held:
                transaction.set_rollback(True)
            else:
                wake(log.market)
        log.status, log.counts = Status.HELD if held and not log.dry_run else Status.DONE, dict(run.counts)
        log.approvals = acts
    except UserError as error:
        failure = error
        problems = error.problems if isinstance(error, BadFile) else [Problem("", str(error))]
        log.status, log.counts, log.error = Status.FAILED, {}, _storable(str(error))
        log.problems = [{key: _storable(value) for key, value in asdict(p).items()} for p in problems]
    log.warnings, log.finished = [_storable(warning) for warning in run.warnings], timezone.now()
    log.save()
    return failure


def _load_all(
    log: ImportLog, kind: Kind, run: Import, sources: Iterable[Source], count: int, progress: Progress
) -> None:
    hints = Hints(run.options["encoding"], run.options["decimal"], run.options["dates"])
    for number, source in enumerate(sources):
        progress(number / count, f"reading {source.name}")
        for table in read_tables(source, kind.layouts, run.warn, hints, partly=True):
            log.rows += len(table)
            if log.dry_run and not table.problems:
                log.preview += _preview(table, PREVIEW_ROWS - len(log.preview))
            progress((number + 0.3) / count, f"storing {len(table):,} rows of {table.name}")
            if len(table):
                _load(kind, run, table)
            else:
                run.warn(f"{table.name}: has a header and no rows")


def _load(kind: Kind, run: Import, table: Table) -> None:
    try:
        kind.load(run, table)
    except BadFile:
        raise
    except UserError as error:
        table.fail(str(error))
    except DataError as error:
        table.fail(f"holds a value that cannot be stored: {error}".splitlines()[0])
    table.check()


def _preview(table: Table, count: int) -> list[dict[str, Any]]:
    columns = [column for column in table.layout.columns if table.has(column.name)]
    return [
        {
            "file": _storable(table.name),
            "row": row["_row"],
            "cells": [[c.name, "" if row[c.name] is None else as_text(c.show(row[c.name]))] for c in columns],
        }
        for row in table.frame.head(count).iter_rows(named=True)
    ]


def _storable(value: Any) -> Any:
    return value.replace("\0", "").encode(errors="replace").decode() if isinstance(value, str) else value
