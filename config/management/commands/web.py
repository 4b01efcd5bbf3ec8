import logging
from typing import Any

from django.core.management import CommandParser
from django.db import connection
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from config import services
from config.lanes import Lanes
from config.management.base import at_least_one, port_number
from settlements.markets.management.base import BooksCommand

REQUESTS_IN_HAND = 500  # by one process, served or waiting for a thread of their lane


class SharedLogger(Logger):
    """Sends gunicorn's own lines through the project's formatter."""

    def setup(self, cfg: Any) -> None:
        self.loglevel = logging.getLogger().level
        self.error_log.propagate = True


class Site(BaseApplication):
    def __init__(self, lane_threads: int, **options: Any) -> None:
        self.lane_threads, self.options = lane_threads, options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        from config.wsgi import application

        return Lanes(application, self.lane_threads)


class Command(BooksCommand):
    help = "Serve the admin and the API with gunicorn."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default=services.LOOPBACK, help="default: %(default)s")
        parser.add_argument("--port", type=port_number, default=services.DEFAULT_PORT, metavar="N")
        parser.add_argument("--processes", type=at_least_one, default=2, metavar="N", help="default: 2")
        parser.add_argument(
            "--threads",
            type=at_least_one,
            default=4,
            metavar="N",
            help="reads that a process serves at once, and as many writes; default: 4",
        )

    def needs(self, options: dict[str, Any]) -> str:
        return "everything"

    def handle(self, *args: Any, **options: Any) -> None:
        host, port = options["host"], services.free_port(options["port"], options["host"])
        connection.close()  # a forked child must not inherit it
        Site(
            bind=f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
            workers=options["processes"],
            lane_threads=options["threads"],
            threads=REQUESTS_IN_HAND,
            worker_class="gthread",
            preload_app=True,
            timeout=120,
            graceful_timeout=20,
            logger_class=SharedLogger,
            control_socket_disable=True,
        ).run()
