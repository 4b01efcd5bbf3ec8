"""How an app declares its jobs and its steps of the day."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.db import models

from settlements.jobs.models import Job
from settlements.kernel.calendars import Calendars
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market
from settlements.markets.services import calendars_for, rulebook_for
from settlements.store import has_rows

DAILY, AUCTIONS, BACKGROUND = QUEUES = ("daily", "auctions", "background")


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


Handler = Callable[[Job], Any]
StepFunction = Callable[[Day], Parts | None]
Surrounding = Callable[[Job], AbstractContextManager[Any]]


@dataclass(frozen=True)
class JobKind:
    handler: Handler
    queue: str
    holds_day: bool


@dataclass(frozen=True)
class Step:
    name: str
    order: int
    run: StepFunction


JOB_KINDS: dict[str, JobKind] = {}
STEPS: dict[str, Step] = {}
SURROUNDINGS: list[Surrounding] = []


def job(kind: str, queue: str = DAILY, *, holds_day: bool = False) -> Callable[[Handler], Handler]:
    """Register a handler. Its effects and the job's completion commit together; it takes its own locks.

    What it returns is kept as the job's result. A UserError fails the job at once, and any other error is
    retried. With `holds_day`, no day starts to close while such a job is queued, running or failed, so
    its effects land on the same business date however late its message is.
    """

    def register(handler: Handler) -> Handler:
        JOB_KINDS[kind] = JobKind(handler, queue, holds_day)
        return handler

    return register


def day_step(name: str, order: int) -> Callable[[StepFunction], StepFunction]:
    """Register a step of every day's close. Steps run by rising `order`, under the market's lock."""

    def register(run: StepFunction) -> StepFunction:
        STEPS[name] = Step(name, order, run)
        return run

    return register


def only_with(model: type[models.Model], where: str = "true") -> Callable[[StepFunction], StepFunction]:
    """Skip a step in a market that has no such rows.

    `where` is SQL, and may use %(day)s. It may let an idle day through, but never hold back one with work.
    """

    def guard(step: StepFunction) -> StepFunction:
        return lambda day: step(day) if has_rows(model, day.market, where, day=day.date) else None

    return guard


def around_jobs(surrounding: Surrounding) -> Surrounding:
    """Register a context manager that is entered around every job, as logs and the audit trail need."""
    SURROUNDINGS.append(surrounding)
    return surrounding
