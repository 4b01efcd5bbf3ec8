import getpass
import secrets
import sys
from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User

from settlements.access import codes, custody, identities, users
from settlements.access.models import Role
from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand, add_market_option
from settlements.markets.models import CounterParty


class Command(BooksCommand):
    help = "Add and list users; set their roles and passwords; issue and revoke their tokens."

    def add_arguments(self, parser: ArgumentParser) -> None:
        verbs = parser.add_subparsers(dest="verb", required=True)
        verbs.add_parser("list", help="list the users and their roles")
        named = {
            verb: verbs.add_parser(verb, help=text)
            for verb, text in {
                "add": "add a user, and print a new random password",
                "roles": "replace a user's roles",
                "password": "print a new random password, and end the user's sessions and tokens",
                "token": "print a new API token",
                "revoke": "end all of a user's tokens",
                "unlock": "lift a lockout that came from failed logins",
                "confirm": "record that only its owner can sign in to an account made in the admin",
                "reset-codes": "forget a user's one-time codes, as for a lost device",
                "link": "link a user to an account at the sign-in provider",
                "disable": "shut a user out",
                "enable": "let a disabled user in again",
            }.items()
        }
        for verb in named.values():
            verb.add_argument("username")
        for verb in (named["add"], named["roles"]):
            verb.add_argument(
                "--role", action="append", default=[], choices=Role.values, help="may be repeated"
            )
            verb.add_argument("--counter-party", metavar="CODE", help="for a participant")
            add_market_option(verb)
        for verb in (named["add"], named["password"]):
            verb.add_argument(
                "--ask", action="store_true", help="read the password from standard input instead"
            )
        named["add"].add_argument("--email", default="")
        named["add"].add_argument(
            "--superuser", action="store_true", help="all staff roles, and manages users"
        )
        named["link"].add_argument("subject", help="the provider's own name for the account")
        named["token"].add_argument("--hours", type=int, help="how long it lasts")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["verb"] == "list":
            return self._list()
        if options["verb"] == "add":
            return self._add(options)
        if (user := User.objects.filter(username=options["username"]).first()) is None:
            raise UserError(f"There is no user {options['username']}. `gridsettle user list` lists them.")
        match options["verb"]:
            case "roles":
                users.set_roles(user, options["role"], self._party(options))
            case "password":
                users.set_password(user, password := _password(options))
                self._print_password(password, options)
            case "token":
                stored, token = users.issue_token(user, options["hours"])
                self.stdout.write(token)
                self.say(f"It expires at {stored.expiry:%Y-%m-%d %H:%M} UTC, and cannot be shown again.")
            case "revoke":
                users.revoke_tokens(user)
            case "unlock":
                users.unlock(user)
            case "confirm":
                custody.confirm(user)
            case "reset-codes":
                codes.reset(user)
            case "link":
                identities.link(user, options["subject"])
            case verb:
                users.set_active(user, verb == "enable")

    def _list(self) -> None:
        for user in users.with_roles().order_by("username"):
            words = ["superuser"] * user.is_superuser + user.roles + ["(disabled)"] * (not user.is_active)
            if user.counter_party:
                words.append(f"of {user.counter_party} in {user.market}")
            self.stdout.write(f"{user.username:<24} {' '.join(words)}")

    def _add(self, options: dict[str, Any]) -> None:
        if not options["role"] and not options["superuser"]:
            raise UserError(f"Give --superuser, or a --role: {', '.join(Role.values)}.")
        party, password = self._party(options), _password(options)
        details = {name: options[name] for name in ("email", "superuser")}
        users.create_user(options["username"], password, options["role"], party, **details)
        self._print_password(password, options)

    def _party(self, options: dict[str, Any]) -> CounterParty | None:
        code = options["counter_party"]
        return users.counter_party_named(self.market(options), code) if code else None

    def _print_password(self, password: str, options: dict[str, Any]) -> None:
        if not options["ask"]:
            self.say(f"The password of {options['username']}, which cannot be shown again:")
            self.stdout.write(password)


def _password(options: dict[str, Any]) -> str:
    if not options["ask"]:
        return secrets.token_hex(12)
    return getpass.getpass() if sys.stdin.isatty() else sys.stdin.readline().rstrip("\r\n")
