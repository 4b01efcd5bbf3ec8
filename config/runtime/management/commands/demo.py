import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import CommandParser
from django.db import transaction

from config import demo
from config.demo.logins import share_password
from config.runtime import home, schema, supervisor
from config.runtime.cli import servers_for
from config.runtime.embedded import Postgres
from config.runtime.management.base import ServingCommand, new_login
from config.runtime.processes import lock_file, try_lock
from settlements.kernel.errors import UserError
from settlements.markets.models import Market


class Command(ServingCommand):
    help = (
        "Start everything on made-up markets, and print the address and login. The demo is "
        "separate from your books; `gridsettle --demo COMMAND` works on it."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--fresh", action="store_true", help="delete the last demo and build a new one")

    def handle(self, *args: Any, **options: Any) -> None:
        home.prepare(settings.HOME.parent)
        with lock_file(home.prepare(settings.HOME) / "run" / "demo") as running:
            if not try_lock(running):
                raise UserError("The demo is already running. Stop it first, with Ctrl-C.")
            port = self.choose_port(options["port"])
            books = self.on_own_server if os.environ.get("DATABASE_URL") else self.embedded
            with books(options["fresh"]):
                self.serve(port, options["workers"], self.login)

    @contextmanager
    def embedded(self, fresh: bool) -> Iterator[None]:
        # The mark is written last and names the tables, so a broken or outdated demo is built again.
        mark, tables = settings.HOME / "built", json.dumps(sorted(schema.shipped()))
        keep = not fresh and mark.exists() and mark.read_text() == tables
        if not keep:
            mark.unlink(missing_ok=True)
            self.discard()
        with servers_for("everything"):
            if keep:
                self.say("Continuing the last demo; --fresh builds a new one.")
            else:
                self.build()
                mark.write_text(tables)
            yield

    @contextmanager
    def on_own_server(self, fresh: bool) -> Iterator[None]:
        """Books are append-only, so made-up rows must never join real ones, nor be left half made."""
        with servers_for("everything"):
            made_up = list(Market.objects.values_list("made_up", flat=True))
            if not all(made_up) or (fresh if made_up else User.objects.exists()):
                raise UserError(
                    "The database of DATABASE_URL is already in use. "
                    "For the demo, name an empty one or unset DATABASE_URL."
                )
            if made_up:
                self.say("Continuing the demo in this database.")
            else:
                with transaction.atomic():
                    self.build()
            yield

    def build(self) -> None:
        self.say("Building made-up markets and closing their days...")
        demo.build()

    def choose_port(self, asked: int | None) -> int:
        if asked is not None:
            return supervisor.free_port(asked)
        with suppress(UserError):
            return supervisor.free_port(supervisor.DEFAULT_PORT)
        return supervisor.free_port(0)

    def discard(self) -> None:
        database = Postgres(settings.HOME)
        database.stop_if_unused()
        if database.is_running():
            raise UserError("Another command is using the demo. Let it finish, and try again.")
        if database.data.exists():
            shutil.rmtree(database.data)

    def login(self) -> list[str]:
        lines = new_login("admin")
        others = ", ".join(share_password(User.objects.get(username="admin")))
        return [
            *lines,
            f"Also:      {others}, with the same password",
            "Every name and figure in the demo is made up.",
        ]
