"""Beat's whole schedule: one interval tick. It keeps no file, since the job table says what is due."""

import logging
import os
import socket
from typing import Any

from celery.beat import ScheduleEntry, Scheduler
from django.conf import settings
from django.db import Error, connection
from kombu.exceptions import OperationalError as BrokerError

from settlements.jobs.models import Heartbeat
from settlements.jobs.registry import QUEUES
from settlements.jobs.services.heartbeats import delete_heartbeat, record_heartbeat, served_queues
from settlements.jobs.services.messages import queue_lengths

log = logging.getLogger(__name__)
_TICKS_KEPT = 5


class TickScheduler(Scheduler):
    name = f"beat-{os.getpid()}@{socket.gethostname()}"
    producer = None  # Celery's own waits, with ever longer pauses, for a broker that is down

    def setup_schedule(self) -> None:
        every = min(settings.TICK_SECONDS, settings.HEARTBEAT_SECONDS)
        self.update_from_dict({"tick": {"task": "jobs.tick", "schedule": every}})

    def apply_entry(self, entry: ScheduleEntry, producer: Any = None) -> None:
        try:
            # With no worker alive, ticks would only pile up in the broker; behind a backlog they expire.
            lengths = queue_lengths(sorted(served_queues(), key=QUEUES.index))
            if queue := min(lengths, key=lengths.__getitem__, default=None):
                self.app.send_task(entry.task, queue=queue, expires=_TICKS_KEPT * entry.schedule.seconds)
            record_heartbeat(self.name, Heartbeat.Role.BEAT)
        except (Error, BrokerError) as error:
            log.warning("A tick was missed: %s", error)
            connection.close()

    def close(self) -> None:
        delete_heartbeat(self.name)
