"""What the queue asks of the apps above. `config.wiring` says who answers."""

from collections.abc import Sequence
from typing import Protocol

from settlements.jobs.models import Job
from settlements.kernel.ports import Port
from settlements.markets.models import Market


class Cleaner(Protocol):
    def clean_up_after(self, job: Job) -> None:
        """End whatever waits for a job that has failed for good, in the transaction that records it."""

    def remove_expired(self) -> None:
        """Called at every tick, which is every few seconds, so it must be quick."""


class Schedule(Protocol):
    def queue_if_due(self, market: Market) -> None:
        """Queue a live market's work that goes by the clock. Called at every tick, so it must be quick."""


SCHEDULES: Port[Sequence[Schedule]] = Port("jobs.schedules")
CLEANERS: Port[Sequence[Cleaner]] = Port("jobs.cleaners")
