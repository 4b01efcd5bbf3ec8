"""Timings of the job table, which are Django settings."""

from datetime import timedelta

from django.conf import settings

from settlements.jobs.registry import (
    ANALYSIS,
    AUCTIONS,
    BACKGROUND,
    DAILY,
    DEFAULT_RETRIES,
    JOB_KINDS,
    RetrySchedule,
)

_QUEUE_TIME_LIMITS = {DAILY: 30 * 60, AUCTIONS: 2 * 3600, BACKGROUND: 30 * 60, ANALYSIS: 30 * 60}


def duration(name: str) -> timedelta:
    return timedelta(seconds=getattr(settings, name))


def time_limit(kind: str, queue: str) -> timedelta:
    """How long one attempt may run: as set for its kind, as its kind declares, or else as for its queue."""
    chosen = settings.JOB_TIME_LIMITS
    declared = JOB_KINDS[kind].time_limit if kind in JOB_KINDS else None
    usual = _QUEUE_TIME_LIMITS.get(queue, _QUEUE_TIME_LIMITS[DAILY])
    return timedelta(seconds=chosen.get(kind) or declared or chosen.get(queue) or usual)


def max_attempts(kind: str) -> int:
    return _retries(kind).attempts or int(settings.JOB_MAX_ATTEMPTS)


def retry_pause(kind: str, failed_attempts: int) -> timedelta:
    pauses = _retries(kind).pauses
    return duration("JOB_RETRY_SECONDS") * pauses[min(failed_attempts, len(pauses)) - 1]


def _retries(kind: str) -> RetrySchedule:
    return JOB_KINDS[kind].retries if kind in JOB_KINDS else DEFAULT_RETRIES


# Names from 0.1.0.
span = duration
