"""Running an import: every file or none, and a line in the log either way."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db import transaction

from settlements.files.importing import find_kind
from settlements.files.models import ImportFile, ImportLog
from settlements.files.parameters import parse_parameters
from settlements.files.services.attempts import Attempt, Progress, storable
from settlements.files.sources import AnyFile, SourceFile, load
from settlements.jobs.models import Job
from settlements.jobs.registry import DAILY
from settlements.jobs.services import perform
from settlements.jobs.services.days import CLOSE_DAY
from settlements.jobs.services.heartbeats import served_queues
from settlements.kernel.errors import UserError
from settlements.markets.models import Market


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
    log = _unsaved_log(market, kind, files, dry_run, options)
    seen: list[ImportFile] = []

    def sources() -> Iterable[SourceFile]:
        for file in files:
            source = load(file)
            seen.append(describe(log, source))
            yield source

    if error := attempt(log, sources(), len(files), progress, seen):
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
    log = _unsaved_log(market, kind, files, dry_run, options)
    log.save()
    return log


def _unsaved_log(
    market: Market, kind: str, files: Sequence[AnyFile], dry_run: bool, options: Mapping[str, Any] | None
) -> ImportLog:
    given = {name: storable(str(value)) for name, value in (options or {}).items() if value not in (None, "")}
    parse_parameters(f"Import {kind}", find_kind(kind).options, given, warn=lambda message: None)
    if not files:
        raise UserError("Give at least one file to import.")
    return ImportLog(market=market, kind=kind, options=given, dry_run=dry_run)


def describe(log: ImportLog, source: SourceFile) -> ImportFile:
    return ImportFile(log=log, name=storable(source.name), size=len(source.data), sha256=source.sha256)


def attempt(
    log: ImportLog,
    sources: Iterable[SourceFile],
    count: int,
    progress: Progress,
    files: Sequence[ImportFile] = (),
) -> UserError | None:
    """Prepare the import, then complete it in one transaction with `log` and its unsaved `files`."""
    prepared = Attempt(log, progress)
    prepared.prepare(sources, count)
    with transaction.atomic():
        error = prepared.complete(log)
        ImportFile.objects.bulk_create(files)
    return error
