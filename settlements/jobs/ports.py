"""What the queue asks of the apps above. `config.wiring` says who answers."""

from collections.abc import Sequence
from typing import Protocol

from settlements.jobs.models import Job
from settlements.kernel.ports import Port


class Cleaner(Protocol):
    def clean_up_after(self, job: Job) -> None:
        """End whatever waits for a job that has failed for good, in the transaction that records it."""

    def remove_expired(self) -> None:
        """Called at every tick, which is every few seconds, so it must be quick."""


CLEANERS: Port[Sequence[Cleaner]] = Port("jobs.cleaners")
