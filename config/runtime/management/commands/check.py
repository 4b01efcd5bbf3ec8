from typing import Any

from django.core.management import CommandError, CommandParser
from django.core.management.commands import check

from settlements.kernel.errors import UserError
from settlements.markets.checks import CHECKS, check_books
from settlements.markets.management.base import add_market_option
from settlements.markets.models import Market
from settlements.markets.services import find_market

_DJANGO_OPTIONS = ("args", "tags", "list_tags", "deploy", "databases", "system")


class Command(check.Command):
    help = (
        "Verify the books of every market, and exit non-zero if any check fails. "
        "With --system, --deploy, --tag, --database or an app label, run Django's system checks instead."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        add_market_option(parser)
        parser.add_argument("--system", action="store_true", help="run Django's system checks instead")
        super().add_arguments(parser)

    def needs(self, options: dict[str, Any]) -> str:
        if options["databases"]:
            return "database"
        return "nothing" if any(options.get(name) for name in _DJANGO_OPTIONS) else "books"

    def handle(self, *args: Any, **options: Any) -> None:
        if self.needs({**options, "args": args}) != "books":
            super().handle(*args, **options)
            return
        try:
            markets = [find_market(options["market"])] if options["market"] else list(Market.objects.all())
        except UserError as error:
            raise CommandError(str(error)) from error
        if not markets:
            self.stdout.write("There are no markets yet, so there is nothing to check.")
        count = 0
        for market in markets:
            problems = check_books(market)
            count += len(problems)
            for line in [*map(str, problems)] or [
                f"{market}: the books are in order ({len(CHECKS)} checks)."
            ]:
                self.stdout.write(line)
        if count:
            raise CommandError(f"The books are not in order: {count} problem{'s' * (count > 1)}.")
