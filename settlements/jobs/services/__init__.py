from settlements.jobs.registry import (
    Day,
    Parts,
    RetrySchedule,
    Waiting,
    around_jobs,
    day_step,
    job,
    only_with,
)
from settlements.jobs.services.days import ask_to_close
from settlements.jobs.services.execution import perform
from settlements.jobs.services.progress import report_progress
from settlements.jobs.services.queueing import enqueue, retry, wake
from settlements.jobs.services.running import run_due, run_through, tick

__all__ = [
    "Day",
    "Parts",
    "RetrySchedule",
    "Waiting",
    "around_jobs",
    "ask_to_close",
    "day_step",
    "enqueue",
    "job",
    "only_with",
    "perform",
    "report_progress",
    "retry",
    "run_due",
    "run_through",
    "tick",
    "wake",
]
