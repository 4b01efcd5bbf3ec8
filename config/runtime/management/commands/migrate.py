from typing import Any

from django.conf import settings
from django.core.management import CommandParser
from django.core.management.commands import migrate

from config.runtime import schema
from config.runtime.database import without_time_limits
from config.runtime.upgrading import apply_migrations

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
        partial = settings.MIGRATION_MODULES or any(options[name] for name in _PARTIAL)
        with without_time_limits():
            if not (partial or options["from_scratch"]) and schema.start_new_database():
                if options["verbosity"]:
                    self.stdout.write(
                        f"Set up a new database, with {len(schema.shipped())} migrations applied."
                    )
                return
            self.verbosity = options["verbosity"]
            if not partial and apply_migrations(self.migration_progress_callback):
                options["verbosity"] = 0  # what is left is to send the signals
            super().handle(*args, **options)
