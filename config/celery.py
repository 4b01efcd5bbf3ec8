"""The Celery app. Messages carry a job's id and nothing else, so there is no result backend, ETA or chord."""

import os
import socket
import sys
from typing import Any

from celery import Celery, signals
from django.conf import settings

from config.settings import servers

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")  # Django's checks would load the whole site in each worker

_KEEPALIVES = {
    "TCP_KEEPIDLE": servers.KEEPALIVE_IDLE,
    "TCP_KEEPALIVE": servers.KEEPALIVE_IDLE,  # its name on macOS
    "TCP_KEEPINTVL": servers.KEEPALIVE_INTERVAL,
    "TCP_KEEPCNT": servers.KEEPALIVE_COUNT,
}

_path = [*sys.path]
app = Celery("gridsettle")
sys.path[:] = _path  # Celery puts the user's folder first, where a `holidays.py` would hide the library
app.set_default()
app.conf.update(
    broker_url=settings.CELERY_BROKER_URL,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_channel_error_retry=True,
    broker_transport_options={
        # Installations that share a Redis must not take each other's messages.
        "global_keyprefix": f"gridsettle:{settings.DATABASES['default']['NAME']}:",
        # Acknowledge in memory. An acknowledgement that a dead broker refuses would keep its prefetch slot
        # for ever, and a worker with no slot never notices the outage. The tick does the redelivering.
        "ack_emulation": False,
        "socket_connect_timeout": 3,
        "socket_timeout": 10,
        "socket_keepalive": True,
        "socket_keepalive_options": {
            getattr(socket, name): value for name, value in _KEEPALIVES.items() if hasattr(socket, name)
        },
        "health_check_interval": 10,
    },
    task_default_queue="daily",
    task_acks_late=True,
    task_reject_on_worker_lost=True,
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_cancel_long_running_tasks_on_connection_loss=False,  # a job needs only PostgreSQL to finish
    worker_enable_remote_control=False,
    worker_max_memory_per_child=1_000_000,  # KiB; a child that grew past it is replaced between jobs
    worker_proc_alive_timeout=60,
    timezone="UTC",
    beat_scheduler="settlements.jobs.beat:TickScheduler",
)


@signals.setup_logging.connect
def keep_djangos_logging(**kwargs: Any) -> None:
    """Celery leaves logging alone when this signal has a receiver."""
