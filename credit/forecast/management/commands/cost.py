from argparse import ArgumentParser
from typing import Any

from credit.forecast.management.output import TableCommand
from settlements.files.sources import load


class Command(TableCommand):
    help = "Show what a file of CRRs or bids would do to a Counter-Party's credit. Nothing is stored."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file",
            metavar="FILE",
            help="laid out as crr-holdings, crr-awards, auction-bids or dam-submissions",
        )
        super().add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        from credit.forecast.services.trades import trade_cost

        self.choose_format(options)
        market = self.market(options)
        cost = trade_cost(market, load(options["file"]), self.party(market, options))
        for warning in cost.warnings:
            self.say(f"Warning: {warning}")
        self.answer("cost", cost.summary, ["figure", "now", "with_trades", "change"], cost.rows)
