import os
import socket
import sys
import warnings
from argparse import ArgumentTypeError
from collections.abc import Sequence
from typing import Any

from celery.exceptions import SecurityWarning
from django.conf import settings
from django.core.management import CommandParser
from django.db import connection

from config.celery import app
from config.runtime.management.base import at_least_one, cores
from settlements.jobs.registry import ANALYSIS, BACKGROUND, JOB_KINDS, QUEUES
from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand


def queue_names(text: str) -> list[str]:
    names = text.split(",")
    if not set(names) <= set(QUEUES):
        raise ArgumentTypeError(f"the queues are {', '.join(QUEUES)}")
    return names


def queues_to_serve(named: Sequence[str], exact: bool) -> list[str]:
    """`background` brings `analysis` with it, so that workers set up without that queue still run drills."""
    implied = [ANALYSIS] if BACKGROUND in named and not exact else []
    return list(dict.fromkeys([*named, *implied]))


class Command(BooksCommand):
    help = "Run a Celery worker. Give auctions a worker of their own, so that none delays the daily cycle."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--queues", type=queue_names, default=QUEUES, metavar="A,B", help=f"default: {','.join(QUEUES)}"
        )
        parser.add_argument(
            "--exact", action="store_true", help=f"do not serve {ANALYSIS} along with {BACKGROUND}"
        )
        parser.add_argument(
            "--concurrency", type=at_least_one, default=cores(), metavar="N", help="default: one per core"
        )
        parser.add_argument(
            "--name", default=f"worker-{os.getpid()}", help="the name that its heartbeat shows"
        )

    def needs(self, options: dict[str, Any]) -> str:
        return "everything"

    def handle(self, *args: Any, **options: Any) -> None:
        if unknown := sorted(set(settings.JOB_TIME_LIMITS) - {*JOB_KINDS, *QUEUES}):
            raise UserError(
                f"GRIDSETTLE_JOB_TIME_LIMITS names {unknown[0]!r}, which is no queue or kind of job. "
                f"The kinds are {', '.join(sorted(JOB_KINDS))}."
            )
        connection.close()  # a forked child must not inherit it
        warnings.filterwarnings("ignore", category=SecurityWarning)  # about root with pickle, which is off
        worker = app.Worker(
            hostname=f"{options['name']}@{socket.gethostname()}",
            queues=queues_to_serve(options["queues"], options["exact"]),
            concurrency=options["concurrency"],
            pool_cls="prefork",
            quiet=True,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        )
        worker.start()
        sys.exit(worker.exitcode)
