from pathlib import Path
from typing import Any

from django.core.management import CommandParser, call_command

from config.runtime import backups, schema
from config.runtime.database import without_time_limits
from settlements.markets.management.base import BooksCommand


class Command(BooksCommand):
    help = (
        "Load a backup into a database that holds no market, bring it up to this release, and check the "
        "books. It loads all of the backup or none."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def needs(self, options: dict[str, Any]) -> str:
        return "database"

    @without_time_limits()
    def handle(self, *args: Any, **options: Any) -> None:
        backups.restore(options["file"])
        self.say(f"Restored {options['file']}.")
        schema.migrate()
        schema.require_current()
        call_command("check", stdout=self.stdout)
