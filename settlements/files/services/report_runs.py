"""Reports that a worker builds, and keeps for whoever asked."""

import datetime
import io
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils import timezone

from settlements.access.callers import Caller, caller_for
from settlements.files import limits
from settlements.files.columns import File
from settlements.files.models import ReportRun
from settlements.files.parameters import parse_parameters
from settlements.files.reporting import Report, build, find_report
from settlements.files.sources import SourceFile
from settlements.jobs.models import Job
from settlements.jobs.services import enqueue, report_progress
from settlements.kernel.errors import UserError
from settlements.markets.models import Market

BUILD_REPORT = "report"


@transaction.atomic
def request_report(
    caller: Caller,
    market: Market,
    name: str,
    format: str,
    date: datetime.date | None = None,
    params: Mapping[str, Any] | None = None,
) -> ReportRun:
    """Queue the report. Its options are checked now, except for files, which the worker reads."""
    report, params = find_report(name), params or {}
    _require_access(caller, report)
    report.require_format(format)
    files = {key: value for key, value in params.items() if isinstance(value, SourceFile)}
    given = {key: str(value) for key, value in params.items() if key not in files and value not in (None, "")}
    plain = [column for column in report.parameters if not isinstance(column, File)]
    parse_parameters(f"Report {name}", plain, given, warn=lambda message: None)
    own = ReportRun.objects.filter(requested_by=caller.user)
    if own.filter(finished=None).exclude(job__status=Job.Status.FAILED).count() >= limits.REPORTS_QUEUED:
        raise UserError(f"You have {limits.REPORTS_QUEUED} reports queued already. Wait for one to finish.")
    ReportRun.objects.remove_expired()
    own.filter(pk__in=own.order_by("-pk")[limits.REPORTS_KEPT - 1 :].values("pk")).delete()
    run = ReportRun.objects.create(
        market=market,
        requested_by=caller.user,
        counter_party=caller.counter_party,
        name=name,
        format=format,
        date=date,
        options=given | {key: source.name for key, source in files.items()},
        uploads=_pack(files),
        expires=timezone.now() + limits.REPORT_LIFETIME,
    )
    run.job = enqueue(market, BUILD_REPORT, run.pk, requested_by=caller.user)
    run.save(update_fields=["job"])
    return run


def build_run(run_id: int) -> dict[str, Any]:
    """The fields that finish the run. Call it outside any transaction, so that it reads one snapshot."""
    run = ReportRun.objects.filter(pk=run_id, finished=None).first()
    if run is None:
        return {}
    try:
        caller = caller_for(run.requested_by)
        _require_access(caller, find_report(run.name))
        if caller.counter_party != run.counter_party:
            raise UserError("Your role has changed since you asked for this report. Ask for it again.")
        params = run.options | _unpack(run)
        result = build(run.name, run.market, date=run.date, params=params, counter_party=run.counter_party)
        report_progress(0.7, f"writing {len(result.rows):,} rows")
        content = result.render(run.format)
        if len(packed := zlib.compress(content, 1)) > limits.REPORT_BYTES:
            raise UserError(
                f"The report is over the limit of {limits.REPORT_BYTES // limits.MIB} MiB, compressed. "
                "Ask for less of it at a time."
            )
    except UserError as error:
        return {"error": str(error).replace("\0", "")}
    return {
        "business_date": result.request.market.business_date,
        "rows": len(result.rows),
        "warnings": [warning.replace("\0", "") for warning in result.warnings],
        "filename": result.filename(run.format),
        "content_type": result.content_type(run.format),
        "size": len(content),
        "content": packed,
    }


def finish_run(run_id: int, outcome: Mapping[str, Any]) -> None:
    now = timezone.now()
    ReportRun.objects.filter(pk=run_id, finished=None).update(
        finished=now, expires=now + limits.REPORT_LIFETIME, uploads=None, **outcome
    )


def content_of(run: ReportRun) -> bytes:
    if run.status != "done":
        raise UserError(f"{run} is {run.status}, so there is nothing to download. {run.error}".strip())
    return zlib.decompress(run.content or b"")


def _require_access(caller: Caller, report: Report) -> None:
    if not (caller.is_staff or (caller.counter_party and not report.staff_only)):
        raise UserError(f"{caller.user} has no role that may see report {report.name}.")


def _pack(files: Mapping[str, SourceFile]) -> bytes | None:
    if not files:
        return None
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for option, source in files.items():
            archive.writestr(option, source.data)
    return buffer.getvalue()


def _unpack(run: ReportRun) -> dict[str, SourceFile]:
    if not run.uploads:
        return {}
    with zipfile.ZipFile(io.BytesIO(run.uploads)) as archive:
        return {
            option: SourceFile(run.options[option], archive.read(option)) for option in archive.namelist()
        }
