from typing import Any

from django.conf import settings
from django.core.management import CommandParser
from django.core.management.commands import migrate

from config.runtime import schema
from config.runtime.database import without_time_limits

# With any of these, the command does something other than apply every migration.
_PARTIAL = ("app_label", "fake", "fake_initial", "plan", "check_unapplied", "prune")


class Command(migrate.Command):
    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--from-scratch",
            action="store_true",
            help="Run every migration on a new database, in place of loading the schema file.",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        one_by_one = settings.MIGRATION_MODULES or any(options[name] for name in ("from_scratch", *_PARTIAL))
        with without_time_limits():
            if one_by_one or not schema.start_new_database():
                super().handle(*args, **options)
            elif options["verbosity"]:
                self.stdout.write(f"Set up a new database, with {len(schema.shipped())} migrations applied.")
