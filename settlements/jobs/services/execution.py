"""Doing one job: claim it, run its handler, record how it ended.

The claim commits by itself, so an attempt counts even if the process dies. The work then holds an advisory
lock, which tells a slow job from a dead one, and checks that no later claim has replaced its own.
"""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db import Error, ProgrammingError, connection, transaction
from django.utils import timezone

from settlements.jobs.limits import duration, max_attempts, retry_pause, time_limit
from settlements.jobs.models import Job
from settlements.jobs.ports import CLEANERS
from settlements.jobs.registry import JOB_CONTEXTS, JOB_KINDS, Waiting
from settlements.jobs.services.closing import THE_CLOSE
from settlements.jobs.services.days import resume_day
from settlements.jobs.services.heartbeats import overdue_jobs
from settlements.jobs.services.messages import dispatch_on_commit
from settlements.jobs.services.progress import recording_progress
from settlements.kernel.errors import BooksSealed, UserError
from settlements.kernel.explain import plain
from settlements.markets.services.locks import is_busy
from settlements.store.audit import acting

log = logging.getLogger(__name__)
Status = Job.Status
# pg_locks splits a one-key advisory lock over two columns. The call waits up to 5 s for the session to end.
_END_SESSION = """
    SELECT pg_terminate_backend(pid, 5000) FROM pg_locks, jobs_job job
    WHERE job.id = %s AND job.claims = %s AND job.status = 'running'
        AND locktype = 'advisory' AND objsubid = 1 AND (classid::bigint << 32 | objid::bigint) = job.id
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
        AND granted AND pid <> pg_backend_pid()
"""


def perform(job_id: int) -> bool:
    """Run the job if it is due and nobody else has it. Says whether it was tried."""
    job = _claim(job_id)
    if job is None:
        return False
    with ExitStack() as stack:
        for context in (*JOB_CONTEXTS, recording_progress):
            stack.enter_context(context(job))
        try:
            _work(job)
        except Waiting as missing:
            with transaction.atomic():
                _wait(job, missing)
                resume_day(job)
        except BooksSealed:
            _wait(job, Waiting(THE_CLOSE))
        except UserError as error:
            _fail(job, str(error), final=True)
        except Exception as error:
            if is_busy(error):  # no fault of the job's, and it has waited already
                log.warning("Job %s did not get a lock in time, and will be tried again", job)
                _end(job, Status.PENDING, due_at=timezone.now(), attempts=job.attempts - 1)
            else:
                log.exception("Job %s failed on attempt %d", job, job.attempts)
                _fail(job, f"{type(error).__name__}: {error}", final=_is_last_attempt(job))
        except (KeyboardInterrupt, SystemExit):
            connection.close()  # it may be in the middle of a statement
            _end(job, Status.PENDING, due_at=timezone.now(), attempts=job.attempts - 1)
            raise
    return True


def stop_overdue() -> None:
    """End the database session of each job past its time limit, which undoes its work and frees its locks.

    This needs nothing of the job's process, which may be hung, suspended or on a machine that has gone.
    """
    for job in overdue_jobs():
        message = (
            f"It was stopped at its time limit of {time_limit(job.kind, job.queue).total_seconds():g} s."
        )
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                cursor.execute(_END_SESSION, [job.pk, job.claims])
                same = Job.objects.filter(pk=job.pk, claims=job.claims, status=Status.RUNNING)
                if same.select_for_update(skip_locked=True, no_key=True).exists():
                    log.error("Job %s failed on attempt %d. %s", job, job.attempts, message)
                    _fail(job, message, final=_is_last_attempt(job))
        except ProgrammingError as error:  # its session belongs to another database role
            log.error("Job %s is past its time limit, and could not be stopped: %s", job, error)


def _is_last_attempt(job: Job) -> bool:
    return job.attempts >= max_attempts(job.kind)


@transaction.atomic
def _claim(job_id: int) -> Job | None:
    now = timezone.now()
    claimable = Job.objects.filter(pk=job_id, status__in=(Status.PENDING, Status.RUNNING), due_at__lte=now)
    job = claimable.select_for_update(skip_locked=True, no_key=True).first()
    if job is None or not _advisory("pg_try_advisory_xact_lock", job):
        return None
    if _is_last_attempt(job):
        _fail(job, f"Its process ended without a result, after {job.attempts} attempts.", final=True)
        return None
    job.status, job.started, job.due_at = Status.RUNNING, now, now + duration("JOB_LEASE_SECONDS")
    job.attempts, job.claims = job.attempts + 1, job.claims + 1
    job.rerun, job.progress, job.progress_note = False, 0, ""
    job.save()
    return job


def _work(job: Job) -> None:
    prepare = JOB_KINDS[job.kind].prepare if job.kind in JOB_KINDS else None
    if prepare is None:
        _complete(job)
        return
    with _held_by_session(job):
        if _is_latest_claim(job):
            _complete(job, prepare(job))


@contextmanager
def _held_by_session(job: Job) -> Iterator[None]:
    """Hold the job's lock with no transaction open."""
    _advisory("pg_advisory_lock", job)
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        connection.close()  # it may be in the middle of a statement, and closing frees the lock
        raise
    finally:
        if connection.connection is not None:
            try:
                _advisory("pg_advisory_unlock", job)
            except Error:
                connection.close()  # it was lost, and the lock with it


def _is_latest_claim(job: Job) -> bool:
    return Job.objects.filter(pk=job.pk, claims=job.claims, status=Status.RUNNING).exists()


@transaction.atomic
def _complete(job: Job, *prepared: Any) -> None:
    _advisory("pg_advisory_xact_lock", job)
    if not _is_latest_claim(job):
        return
    if job.kind not in JOB_KINDS:
        raise UserError(f"This release has no job of kind {job.kind}.")
    acting(job.requested_by.username if job.requested_by else "worker", "worker", f"job {job.pk}: {job}")
    result = JOB_KINDS[job.kind].handler(job, *prepared)
    if isinstance(result, Waiting):
        _wait(job, result)
    else:
        _end(job, Status.DONE, result=plain(result), progress=1, error="", finished=timezone.now())
    resume_day(job)


def _wait(job: Job, missing: Waiting) -> None:
    recheck = timezone.now() + duration("JOB_RECHECK_SECONDS")
    _end(job, Status.WAITING, waiting_for=str(missing), due_at=recheck, attempts=0, error="")


def _fail(job: Job, error: str, *, final: bool) -> None:
    error = error.replace("\0", "")
    if final:
        with transaction.atomic(savepoint=False):
            _end(job, Status.FAILED, error=error, finished=timezone.now())
            for cleaner in CLEANERS.get():
                cleaner.clean_up_after(job)
    else:
        pause = retry_pause(job.kind, job.attempts)
        _end(job, Status.PENDING, error=error, due_at=timezone.now() + pause)


@transaction.atomic(savepoint=False)
def _end(job: Job, status: str, **fields: Any) -> None:
    # Matches nothing if the work did commit and only the answer was lost.
    own = Job.objects.filter(pk=job.pk, claims=job.claims, status__in=(Status.PENDING, Status.RUNNING))
    rerun = own.select_for_update(no_key=True).values_list("rerun", flat=True).first()
    fields = {"status": status, "sent_at": None, "waiting_for": "", "rerun": False, **fields}
    if rerun and status != Status.PENDING:
        fields |= {"status": Status.PENDING, "due_at": timezone.now(), "attempts": 0, "finished": None}
        dispatch_on_commit([job])
    own.update(**fields)
    job.status = fields["status"]


def _advisory(function: str, job: Job) -> Any:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s::bigint)", [job.pk])
        return cursor.fetchone()[0]
