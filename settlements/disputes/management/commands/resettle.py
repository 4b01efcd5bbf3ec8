from argparse import ArgumentParser
from typing import Any

from django.db import transaction

from settlements.disputes.models import HeldPrices
from settlements.disputes.services import errors, prices
from settlements.energy.services.settling import resettle_energy
from settlements.kernel.approvals import watching
from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument


class Command(BooksCommand):
    help = "Resettle the days whose errors meet a test, or a computed day, or decide on held prices."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
        found = actions.add_parser("errors", help="resettle what the report resettlement-tests lists")
        found.add_argument("--board-day", type=date_argument, help="only this day, as the Board has directed")
        held = actions.add_parser("prices", help="approve the held price corrections of an operating day")
        held.add_argument("day", type=date_argument, metavar="DAY")
        held.add_argument("--note", required=True, help="the decision")
        held.add_argument("--authority", choices=prices.AUTHORITIES, default=prices.BOARD)
        held.add_argument("--noticed", type=date_argument, help="when the market was told")
        held.add_argument("--decline", action="store_true", help="keep the prices as they are")
        energy = actions.add_parser(
            "energy", help="resettle a computed day now, on the inputs that have changed"
        )
        energy.add_argument("day", type=date_argument, metavar="DAY")
        energy.add_argument("--stream", type=str.upper, choices=("DAM", "RTM"), default="RTM")
        energy.add_argument("--reason", required=True, help="every participant that it moves can read it")
        for action in (found, held, energy):
            action.add_argument(
                "--dry-run", action="store_true", help="say what would change, but keep nothing"
            )
            add_market_option(action)

    def handle(self, *args: Any, **options: Any) -> None:
        market = self.market(options)
        with transaction.atomic(), watching() as done:
            if options["action"] == "errors":
                errors.resettle_errors(market, options["board_day"])
            elif options["action"] == "energy":
                resettle_energy(market, options["day"], options["stream"], options["reason"])
            else:
                held = market.held_prices.filter(day=options["day"], status=HeldPrices.HoldStatus.HELD)
                if not held:
                    raise UserError(f"No price correction of {options['day']} is held.")
                for one in held.order_by("pk"):
                    if options["decline"]:
                        done.append(f"{prices.decline_prices(one, options['note'])} is declined.")
                    else:
                        prices.approve_prices(one, options["note"], options["authority"], options["noticed"])
            transaction.set_rollback(options["dry_run"])
        for line in [*done, *["Dry run: nothing was kept."] * options["dry_run"]]:
            self.stdout.write(line)
