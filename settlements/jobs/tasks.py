"""The only two Celery tasks, and a worker's heartbeat. Everything else is a row in the job table."""

import logging
from typing import Any

from celery import bootsteps, shared_task, signals
from django.conf import settings
from django.db import InterfaceError, OperationalError, connection

from settlements.jobs import services
from settlements.jobs.models import Heartbeat
from settlements.jobs.registry import QUEUES
from settlements.jobs.services import inbox
from settlements.jobs.services.days import CLOSE_DAY, close_day, lock_rules_for
from settlements.jobs.services.heartbeats import delete_heartbeat, record_heartbeat

log = logging.getLogger(__name__)
services.job(CLOSE_DAY)(close_day)
services.job(inbox.DRAIN)(inbox.drain_job)
services.around_jobs(lock_rules_for)
OUTAGES = (OperationalError, InterfaceError)  # logged without a traceback; the tick sends the job again


@shared_task(name="jobs.run", throws=OUTAGES)
def run(job_id: int) -> None:
    services.perform(job_id)


@shared_task(name="jobs.tick", throws=OUTAGES)
def tick() -> None:
    services.tick()


class HeartbeatStep(bootsteps.StartStopStep):
    """Records heartbeats from the loop that takes messages, so they stop if it hangs or loses the broker."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer: Any = None

    def start(self, consumer: Any) -> None:
        queues = [queue.name for queue in consumer.task_consumer.queues if queue.name in QUEUES]
        self.beat(consumer.hostname, queues)
        self.timer = consumer.timer.call_repeatedly(
            settings.HEARTBEAT_SECONDS, self.beat, (consumer.hostname, queues)
        )

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()
            self.timer = None
            delete_heartbeat(consumer.hostname)

    shutdown = stop

    def beat(self, name: str, queues: list[str]) -> None:
        try:
            record_heartbeat(name, Heartbeat.Role.WORKER, queues)
        except OUTAGES as error:
            log.warning("No heartbeat was recorded: %s", error)
        finally:
            connection.close()  # a forked child must not inherit it


@signals.worker_init.connect
def add_heartbeat_step(sender: Any, **kwargs: Any) -> None:
    sender.app.steps["consumer"].add(HeartbeatStep)


# Names from 0.1.0.
Pulse = HeartbeatStep
add_pulse = add_heartbeat_step
