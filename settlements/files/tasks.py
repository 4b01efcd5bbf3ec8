from typing import TYPE_CHECKING, Any

from django.db import transaction

from settlements.jobs.models import InboxEntry, Job
from settlements.jobs.registry import ANALYSIS, BACKGROUND
from settlements.jobs.services import Day, Waiting, inbox, job
from settlements.jobs.services.closing import THE_CLOSE
from settlements.kernel.errors import BooksSealed
from settlements.store import fetch

IMPORT = "import"  # the kind of job, and of inbox entry
_LATEST = (
    "SELECT max(id) FROM files_importlog WHERE market_id = %(market)s AND status = 'done' AND NOT dry_run"
)

if TYPE_CHECKING:
    from settlements.files.services.attempts import Attempt


def _read_upload(job: Job) -> "Attempt | None":
    from settlements.files.services.uploads import prepare_stored  # polars is slow to load

    return prepare_stored(job.market, int(job.key))


@job(IMPORT, queue=BACKGROUND, prepare=_read_upload)
def import_upload(job: Job, prepared: "Attempt | None" = None) -> Waiting | dict[str, Any]:
    """A refused file is the import's outcome, not the job's failure: trying again would change nothing."""
    from settlements.files.services.uploads import import_stored

    try:
        with transaction.atomic():
            log = import_stored(job.market, int(job.key), prepared)
    except BooksSealed:
        # Through the inbox it lands just after this close, even if more days are waiting to close.
        inbox.accept(job.market, IMPORT, {"import": int(job.key)}, f"Import {job.key}", job.requested_by)
        return Waiting(THE_CLOSE)
    return {"import": log.pk, "status": log.status}  # all staff see it, and an error may quote a sealed bid


@inbox.inbox_handler(IMPORT)
def import_accepted(entry: InboxEntry) -> dict[str, Any]:
    from settlements.files.services.uploads import import_stored

    return {"import": import_stored(entry.market, entry.request["import"]).pk}


def _build_report(job: Job) -> dict[str, Any]:
    from settlements.files.services.report_runs import build_run

    return build_run(int(job.key))


@job("report", queue=ANALYSIS, prepare=_build_report)
def store_report(job: Job, outcome: dict[str, Any]) -> dict[str, Any]:
    """A refusal is kept with the run and not the job, which all staff see."""
    from settlements.files.services.report_runs import finish_run

    finish_run(int(job.key), outcome)
    return {"report_run": int(job.key)}


def latest_import(day: Day) -> int | None:
    """The newest import that a close reads, which it records."""
    newest: int | None = fetch(_LATEST, market=day.market.pk)[0][0]
    return newest
