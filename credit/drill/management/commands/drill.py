from argparse import ArgumentParser
from typing import Any

from credit.drill.services import request_drill
from settlements.files.reporting import build
from settlements.jobs.services import run_due
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.kernel.rulebook import share
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument

TABLES = {
    "drill": "The loss",
    "drill-shares": "Shares under each method",
    "drill-limits": "Pushed over their own limit",
}


class Command(BooksCommand):
    help = "Show what a default would cost, and whom. The books do not change."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("defaulters", nargs="+", metavar="COUNTER_PARTY")
        parser.add_argument(
            "--replay",
            nargs=2,
            type=date_argument,
            default=(None, None),
            metavar=("FIRST", "LAST"),
            help="settle today's CRRs and energy on the prices of these days first",
        )
        parser.add_argument(
            "--onto",
            type=date_argument,
            metavar="DATE",
            help="the day on which FIRST's prices are replayed; default: the open day",
        )
        parser.add_argument(
            "--discount",
            type=share,
            metavar="SHARE",
            help="liquidate their CRRs at the newest auction prices less this, such as 0.2 or 20%%",
        )
        parser.add_argument(
            "--rounds",
            type=int,
            default=1,
            metavar="N",
            help="go on for up to N rounds, in which whoever is pushed over fails in turn",
        )
        add_market_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        market = self.market(options)
        parties = {
            party.code: party for party in market.counter_parties.filter(code__in=options["defaulters"])
        }
        if unknown := [code for code in options["defaulters"] if code not in parties]:
            raise UserError(f"{market} has no Counter-Party {unknown[0]!r}.")
        first, last = options["replay"]
        drill = request_drill(
            market,
            parties.values(),
            first,
            last,
            options["onto"],
            discount=options["discount"],
            rounds=options["rounds"],
        )
        run_due(market)
        drill.refresh_from_db()
        if drill.job and drill.job.waiting_for:
            raise UserError(
                f"{drill} is waiting for {drill.job.waiting_for}. It stays queued: "
                f"finish the close with `gridsettle run`, then see `gridsettle report drill`."
            )
        if drill.loss is None:
            raise UserError(f"{drill} did not finish. {drill.job.error if drill.job else ''}")
        for note in drill.notes:
            self.say(f"Warning: {note}")
        for name, title in TABLES.items():
            result = build(name, market, params={"drill": str(drill.pk)})
            self.stdout.write(
                f"{title}\n\n{result.render('table').decode() if result.rows else 'Nobody.'}\n\n"
            )
        self.say(f"{drill}: a loss of {dollars(drill.loss)}. The books have not changed.")
