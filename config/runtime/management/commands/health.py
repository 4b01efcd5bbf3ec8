from typing import Any

from django.core.management import CommandError, CommandParser

from config.runtime import supervisor
from config.runtime.management.base import port_number
from config.runtime.monitoring.health import OK, PARTS, check_health
from settlements.markets.management.base import BooksCommand


class Command(BooksCommand):
    help = "Say whether each service is working, as /healthz does, and exit non-zero if one is not."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--only", action="append", choices=PARTS, help="may be given several times")
        parser.add_argument(
            "--port", type=port_number, metavar="N", help="also try the web server on this port"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        found = check_health(options["only"] or PARTS)
        if options["port"]:
            found["web"] = supervisor.probe(options["port"]).get("web", OK)
        for part, state in found.items():
            self.stdout.write(f"{part:<11} {state}")
        if failing := [part for part, state in found.items() if state != OK]:
            raise CommandError(f"Not working: {', '.join(failing)}.")
