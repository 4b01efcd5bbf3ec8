from typing import Any

from django.contrib.auth.models import User

from config.runtime import supervisor
from config.runtime.cli import servers_for
from config.runtime.management.base import ServingCommand, new_login


class Command(ServingCommand):
    help = (
        "Start web, workers and beat on your own data, on loopback. Ctrl-C or SIGTERM stops them. "
        "While there is no user, it makes one and prints the password."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        port = supervisor.free_port(supervisor.DEFAULT_PORT if options["port"] is None else options["port"])
        with servers_for("everything"):
            self.serve(port, options["workers"], self.login)

    def login(self) -> list[str]:
        if User.objects.exists():
            return ["Login:     as before; `gridsettle user password USER` sets a new password"]
        return [*new_login("admin"), "It is shown only now; `gridsettle user password admin` sets another."]
