"""How an app declares its jobs and its steps of the day."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, TypeVar

from django.db import models

from settlements.jobs.models import Job
from settlements.kernel.calendars import Calendars
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market
from settlements.markets.services import calendars_for, rulebook_for
from settlements.store import has_rows

DAILY, AUCTIONS, BACKGROUND, ANALYSIS = QUEUES = ("daily", "auctions", "background", "analysis")


class Waiting(Exception):
    """An input is missing, and the message names it: "DAM prices for 2025-07-01".

    Raised, it undoes the job's work so far. Returned by a job, it keeps that work, and its locks until it is
    marked as waiting: an input that arrives under the market's lock then cannot fail to wake it.
    """


@dataclass(frozen=True)
class Day:
    """The business date that is being closed."""

    market: Market
    date: date

    @cached_property
    def rules(self) -> Rulebook:
        return rulebook_for(self.market, self.date)

    @cached_property
    def calendars(self) -> Calendars:
        return calendars_for(self.market)

    @property
    def is_business_day(self) -> bool:
        return self.calendars.business.is_open(self.date)


@dataclass(frozen=True)
class Parts:
    """A step's work, split into jobs of `kind`, one for each of `args`, to which `date` is added.

    The day goes on to its next step once the last of them is done. Parts run side by side as long as they
    take the market's lock `shared`.
    """

    kind: str
    args: Sequence[Mapping[str, Any]]


Handler = Callable[..., Any]  # takes the job, and then what its `prepare` returned, if it has one
AnyHandler = TypeVar("AnyHandler", bound=Handler)
StepFunction = Callable[[Day], Parts | None]
JobContext = Callable[[Job], AbstractContextManager[Any]]


@dataclass(frozen=True)
class RetrySchedule:
    """When a job that raised an error is tried again, and how often.

    `pauses` follow the first failed attempt, the second and so on, and the last one repeats. They are
    multiples of JOB_RETRY_SECONDS, which is one second by default. `attempts` defaults to JOB_MAX_ATTEMPTS.
    """

    pauses: tuple[float, ...] = (1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024)
    attempts: int | None = None

    def __post_init__(self) -> None:
        if not self.pauses or min(self.pauses) < 0 or (self.attempts is not None and self.attempts < 1):
            raise ValueError("A retry schedule needs a pause, no negative one, and at least one attempt.")


DEFAULT_RETRIES = RetrySchedule()


@dataclass(frozen=True)
class JobKind:
    handler: Handler
    queue: str
    holds_day: bool
    prepare: Callable[[Job], Any] | None = None
    time_limit: float | None = None
    retries: RetrySchedule = DEFAULT_RETRIES
    awaited: bool = True


@dataclass(frozen=True)
class NumberedStep:
    name: str
    order: int
    run: StepFunction


Step = NumberedStep  # its name in the first release
JOB_KINDS: dict[str, JobKind] = {}
STEPS: dict[str, NumberedStep] = {}
JOB_CONTEXTS: list[JobContext] = []


def job(
    kind: str,
    queue: str = DAILY,
    *,
    holds_day: bool = False,
    prepare: Callable[[Job], Any] | None = None,
    time_limit: float | None = None,
    retries: RetrySchedule = DEFAULT_RETRIES,
    awaited: bool = True,
) -> Callable[[AnyHandler], AnyHandler]:
    """Register a handler. Its effects and the job's completion commit together; it takes its own locks.

    What it returns is kept as the job's result. A UserError fails the job at once, and any other error is
    retried as `retries` says. With `holds_day`, no day starts to close while such a job is queued, running or
    failed, so its effects land on the same business date however late its message is.

    `prepare(job)` runs first, outside any transaction, for long work such as a solve. No other worker takes
    the job meanwhile. The handler gets its result as a second argument, and must check under its own locks
    that the inputs still hold. `prepare` runs again on every attempt, so it should write nothing.

    An attempt that runs for more than `time_limit` seconds is stopped. The default depends on the queue.
    A job that is not `awaited` is left to the workers: no command runs it, or waits for it.
    """

    def register(handler: AnyHandler) -> AnyHandler:
        JOB_KINDS[kind] = JobKind(handler, queue, holds_day, prepare, time_limit, retries, awaited)
        return handler

    return register


def day_step(name: str, order: int) -> Callable[[StepFunction], StepFunction]:
    """Add a step from outside the project, by number. gridsettle's own steps are in `config.plan`."""

    def register(run: StepFunction) -> StepFunction:
        STEPS[name] = NumberedStep(name, order, run)
        return run

    return register


def only_with(model: type[models.Model], where: str = "true") -> Callable[[StepFunction], StepFunction]:
    """For `day_step`: skip a step in a market that has no such rows.

    `where` is SQL, and may use %(day)s. It may let an idle day through, but never hold back one with work.
    """

    def guard(step: StepFunction) -> StepFunction:
        return lambda day: step(day) if has_rows(model, day.market, where, day=day.date) else None

    return guard


def around_jobs(surrounding: JobContext) -> JobContext:
    """Register a context manager that is entered around every job, as logs and the audit trail need."""
    JOB_CONTEXTS.append(surrounding)
    return surrounding


# Names from 0.1.0.
Surrounding = JobContext
SURROUNDINGS = JOB_CONTEXTS
