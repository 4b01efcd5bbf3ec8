from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

from django.db import transaction

from settlements.kernel.rulebook import RULEBOOKS, SETTINGS
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument
from settlements.markets.models import Market, Role
from settlements.markets.services import change_setting, create_market, ensure_participants, rulebook_for


def assignment(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"{text!r} is not KEY=VALUE")
    return key.strip(), value


class Command(BooksCommand):
    help = "Create and list markets; show and change their settings."

    def add_arguments(self, parser: ArgumentParser) -> None:
        verbs = parser.add_subparsers(dest="verb", required=True)
        create = verbs.add_parser("create", help="start a new set of books")
        create.add_argument("code")
        create.add_argument("--rulebook", required=True, metavar="NAME", help=", ".join(RULEBOOKS))
        create.add_argument("--start", required=True, type=date_argument, help="the first open day")
        create.add_argument("--live", action="store_true", help="close each day as it ends")
        create.add_argument("--name", default="")
        create.add_argument("--qse", action="append", default=[], metavar="CODE", help="a QSE to start with")
        create.add_argument("--set", action="append", default=[], type=assignment, metavar="KEY=VALUE")

        verbs.add_parser("list", help="list the markets and their open days")

        show = verbs.add_parser("settings", help="list the settings in force")
        show.add_argument("--date", type=date_argument, help="default: the open day")
        add_market_option(show)

        change = verbs.add_parser("set", help="change settings from a date on")
        change.add_argument("changes", nargs="+", type=assignment, metavar="KEY=VALUE")
        change.add_argument("--from", dest="effective", type=date_argument, help="default: the open day")
        change.add_argument("--reason", default="")
        add_market_option(change)

    def handle(self, *args: Any, **options: Any) -> None:
        getattr(self, f"do_{options['verb']}")(options)

    @transaction.atomic
    def do_create(self, options: dict[str, Any]) -> None:
        market = create_market(
            options["code"],
            options["rulebook"],
            options["start"],
            live=options["live"],
            settings=dict(options["set"]),
            name=options["name"],
        )
        if options["qse"]:
            ensure_participants(market, options["qse"], Role.QSE)
        self.say(f"Created {market} under {market.rulebook}; its first open day is {market.start}.")

    def do_list(self, options: dict[str, Any]) -> None:
        for market in Market.objects.all():
            pace = "live" if market.live else "replay"
            self.stdout.write(f"{market.code:<16} {market.rulebook:<14} {pace:<7} {market.business_date}")

    def do_settings(self, options: dict[str, Any]) -> None:
        rules = rulebook_for(self.market(options), options["date"])
        for key, setting in sorted(SETTINGS.items()):
            self.stdout.write(f"{key}={rules.text(setting)}\n    {setting.help} [{setting.source}]")

    @transaction.atomic
    def do_set(self, options: dict[str, Any]) -> None:
        market = self.market(options)
        changes = [
            change_setting(market, key, value, options["effective"], options["reason"])
            for key, value in options["changes"]
        ]
        for change in changes:
            self.say(f"{market}: {change}.")
