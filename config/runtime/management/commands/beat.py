import os
import socket
from typing import Any

from celery.beat import Service
from django.core.management import CommandParser

from config.celery import app
from settlements.markets.management.base import BooksCommand


class Command(BooksCommand):
    help = "Run Celery beat, whose tick closes live days and resends lost messages. It is safe to run two."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--name", default=f"beat-{os.getpid()}", help="the name that its heartbeat shows")

    def needs(self, options: dict[str, Any]) -> str:
        return "everything"

    def handle(self, *args: Any, **options: Any) -> None:
        beat = Service(app, scheduler_cls=app.conf.beat_scheduler)
        beat.scheduler.name = f"{options['name']}@{socket.gethostname()}"
        beat.start()
