from typing import Any

from django.core.management import CommandParser
from django.db import connection

from config.runtime import supervisor
from config.runtime.management.base import at_least_one, port_number
from config.runtime.web import SharedLogger, WebServer
from settlements.markets.management.base import BooksCommand

__all__ = ["Command", "SharedLogger", "Site", "WebServer"]


class Command(BooksCommand):
    help = "Serve the admin and the API with gunicorn."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default=supervisor.LOOPBACK, help="default: %(default)s")
        parser.add_argument("--port", type=port_number, default=supervisor.DEFAULT_PORT, metavar="N")
        parser.add_argument("--processes", type=at_least_one, default=2, metavar="N", help="default: 2")
        parser.add_argument(
            "--threads",
            type=at_least_one,
            default=12,
            metavar="N",
            help="requests that a process serves at once; default: 12",
        )

    def needs(self, options: dict[str, Any]) -> str:
        return "everything"

    def handle(self, *args: Any, **options: Any) -> None:
        host, port = options["host"], supervisor.free_port(options["port"], options["host"])
        connection.close()  # a forked child must not inherit it
        WebServer(
            bind=f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
            workers=options["processes"],
            threads=options["threads"],
            worker_class="gthread",
            preload_app=True,
            timeout=120,
            graceful_timeout=20,
            logger_class=SharedLogger,
            control_socket_disable=True,
        ).run()


# The first release's name.
Site = WebServer
