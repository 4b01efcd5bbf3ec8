from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from config.runtime import backups, schema
from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand


class Command(BooksCommand):
    help = "Write the whole database, with every market and user, to one file. Workers may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--force", action="store_true", help="replace the file if it exists")

    def needs(self, options: dict[str, Any]) -> str:
        return "database"  # as it is: the backup that matters most is the one before an upgrade

    def handle(self, *args: Any, **options: Any) -> None:
        file = options["file"]
        if not file.parent.is_dir():
            raise UserError(f"There is no folder {file.parent}.")
        if file.exists() and not file.is_file():
            raise UserError(f"{file} is not a file. Name the file to write.")
        if file.exists() and not options["force"]:
            raise UserError(f"{file} exists. Choose another name, or replace it with --force.")
        if not schema.applied():
            schema.require_current()
            self.say("Warning: this database is new, so the backup holds no books.")
        backups.back_up(file)
        self.say(f"Wrote {file} ({file.stat().st_size:,} bytes).")
