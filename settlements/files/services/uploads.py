"""Imports from the admin and the API: the bytes are stored, and a worker reads them."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.db import transaction
from django.utils import timezone

from settlements.access.approvals import propose
from settlements.files import limits
from settlements.files.models import ImportLog
from settlements.files.problems import refusal
from settlements.files.services.attempts import Attempt
from settlements.files.services.loading import describe, new_log
from settlements.files.signals import import_held
from settlements.files.sources import SourceFile
from settlements.jobs.services import enqueue, report_progress
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.services import lock

logger = logging.getLogger(__name__)
Status = ImportLog.Status


@transaction.atomic
def submit_import(
    market: Market,
    kind: str,
    files: Sequence[SourceFile],
    user: Any,
    *,
    dry_run: bool = False,
    options: Mapping[str, Any] | None = None,
) -> ImportLog:
    """Store the files and queue the job that imports them."""
    log = new_log(market, kind, files, dry_run, options)
    log.requested_by = user
    if sum(len(source.data) for source in files) > limits.UPLOAD_BYTES:
        most = limits.UPLOAD_BYTES // limits.MIB
        raise refusal("", f"The upload is over the limit of {most} MiB for all its files; zip or split them.")
    for source in files:
        stored = describe(log, source)
        stored.content = source.data
        stored.save()
    return _queue(log)


def confirm(preview: ImportLog, user: Any) -> ImportLog:
    """Import the files of an uploaded dry run, and this time keep their rows."""
    if not (preview.dry_run and preview.job_id and preview.status == Status.DONE):
        raise UserError(f"{preview} is not an uploaded dry run that passed.")
    return submit_import(preview.market, preview.kind, list(_stored(preview)), user, options=preview.options)


@transaction.atomic
def approve(log: ImportLog, user: Any) -> ImportLog:
    """Let a held import run. If it would by then do anything but what `approvals` lists, it is held again."""
    _require_held(log)
    if user.pk == log.requested_by_id:
        raise UserError("Someone other than the person who uploaded it must approve it.")
    log.approved_by = user
    return _queue(log)


@transaction.atomic
def refuse(log: ImportLog, reason: str) -> ImportLog:
    _require_held(log)
    log.status, log.counts, log.error, log.finished = Status.FAILED, {}, reason, timezone.now()
    log.save()
    return log


def prepare_stored(market: Market, log_id: int) -> Attempt | None:
    """Read and validate an upload's files with no lock, unless it has ended already."""
    log = market.imports.get(pk=log_id)
    if not _is_due(log):
        return None
    prepared = Attempt(log, report_progress)
    prepared.prepare(_stored(log), log.files.count())
    return prepared


def import_stored(market: Market, log_id: int, prepared: Attempt | None = None) -> ImportLog:
    prepared = prepared or prepare_stored(market, log_id)
    if prepared and prepared.needs_lock:
        lock(market)  # before the log's row, as an approval takes them
    log = market.imports.select_for_update(no_key=True).get(pk=log_id)
    if prepared and _is_due(log):
        failure = prepared.complete(log)
        if failure and failure.__cause__:
            logger.error("%s stopped on an unexpected error", log, exc_info=failure.__cause__)
        if log.status == Status.HELD:
            log.approved_by = None
            log.save(update_fields=["approved_by"])
            propose_import(log)
            import_held.send(ImportLog, log=log)
    return log


def propose_import(log: ImportLog) -> None:
    """Put a held upload before a second person."""
    assert log.requested_by  # only a user's upload is held
    propose(log.requested_by, log.market, str(log), log.proposed_acts, "import", {"import": log.pk})


def _is_due(log: ImportLog) -> bool:
    return log.status == Status.QUEUED or (log.status, log.error) == (Status.FAILED, log.JOB_FAILED)


def _queue(log: ImportLog) -> ImportLog:
    log.status, log.finished = Status.QUEUED, None
    log.job = enqueue(log.market, "import", log.pk, again=True, requested_by=log.requested_by)
    log.save()
    return log


def _stored(log: ImportLog) -> Iterator[SourceFile]:
    """One file's bytes at a time."""
    for pk, name in list(log.files.values_list("pk", "name")):
        yield SourceFile(name, bytes(log.files.values_list("content", flat=True).get(pk=pk) or b""))


def _require_held(log: ImportLog) -> None:
    log.refresh_from_db(from_queryset=ImportLog.objects.select_for_update(no_key=True))
    if log.status != Status.HELD:
        raise UserError(f"{log} is not waiting for approval.")
