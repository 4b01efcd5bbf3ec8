"""Progress of the running job, written on a connection of its own so that it shows before the job commits."""

import logging
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from django.db import DEFAULT_DB_ALIAS, Error, connections

from settlements.jobs.models import Job

log = logging.getLogger(__name__)
SECONDS_BETWEEN_WRITES = 1.0


@dataclass
class _RunningJob:
    job: Job
    written: float


_current: ContextVar[_RunningJob | None] = ContextVar("job", default=None)


@contextmanager
def recording_progress(job: Job) -> Iterator[None]:
    token = _current.set(_RunningJob(job, time.monotonic()))
    try:
        yield
    finally:
        _current.reset(token)


def report_progress(fraction: float, note: str = "") -> None:
    """Say how far the running job has come. Cheap to call often, and does nothing outside a job."""
    running = _current.get()
    if running is None or time.monotonic() - running.written < SECONDS_BETWEEN_WRITES:
        return
    running.written = time.monotonic()
    try:
        with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as side, side.cursor() as cursor:
            cursor.execute(
                "UPDATE jobs_job SET progress = %s, progress_note = %s"
                " WHERE id = (SELECT id FROM jobs_job WHERE id = %s FOR NO KEY UPDATE SKIP LOCKED)",
                [min(1.0, max(0.0, float(fraction))), note, running.job.pk],
            )
    except Error as error:
        log.warning("Progress of job %s was not recorded: %s", running.job, error)


# Names from 0.1.0.
tracking = recording_progress
