import os
import secrets
from argparse import ArgumentTypeError
from collections.abc import Callable
from typing import Any

from django.contrib.auth.models import User
from django.core.management import CommandParser

from config.runtime import supervisor
from config.runtime.monitoring.health import broker_trouble
from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise ArgumentTypeError(f"{text!r} is not a port; choose one from 1 to 65535, or 0 for any")
    return int(text)


def at_least_one(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class ServingCommand(BooksCommand):
    """`up` and `demo`."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--port",
            type=port_number,
            metavar="N",
            help=f"default: {supervisor.DEFAULT_PORT}; 0 picks a free port",
        )
        parser.add_argument(
            "--workers",
            type=at_least_one,
            default=min(cores(), 4),
            metavar="N",
            help="processes for the daily cycle (default: one per core, up to 4)",
        )

    def needs(self, options: dict[str, Any]) -> str:
        return "nothing"  # the port is tried first

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except (KeyboardInterrupt, SystemExit):  # Ctrl-C and SIGTERM are the ordinary ways to end
            self.say("Stopped.")

    def serve(self, port: int, workers: int, login: Callable[[], list[str]]) -> None:
        if trouble := broker_trouble():
            raise UserError(trouble)
        self.say("Starting web, workers and beat...")
        supervisor.serve(port, workers, lambda: self.announce(port, login()))

    def announce(self, port: int, lines: list[str]) -> None:
        site = f"http://{supervisor.LOOPBACK}:{port}"
        self.stdout.write("\n".join([f"Admin:     {site}/admin/", f"API:       {site}/api/v1/", *lines]))
        self.stdout.flush()
        self.say("Press Ctrl-C to stop.")


def new_login(username: str) -> list[str]:
    """Give an administrator a random password, which is shown this once."""
    password = "".join(
        secrets.choice("abcdefghijkmnpqrstuvwxyzACDEFGHJKLMNPQRTUVWXY34679") for _ in range(20)
    )
    user, _ = User.objects.update_or_create(
        username=username, defaults={"is_staff": True, "is_superuser": True, "is_active": True}
    )
    user.set_password(password)
    user.save()
    return [f"Username:  {username}", f"Password:  {password}"]
