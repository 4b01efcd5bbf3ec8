from argparse import ArgumentParser
from typing import Any

from settlements.banking.services.accruals import take_again
from settlements.files import columns as c
from settlements.files.parameters import parse_parameters
from settlements.kernel.money import dollars
from settlements.markets.management.base import BooksCommand, add_market_option


class Command(BooksCommand):
    help = "Take a past month's accruals again, as a new revision, with the statements that have come since."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--month", required=True, help="such as 2025-06")
        parser.add_argument("--reason", required=True, help="why they are taken again")
        add_market_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        given = parse_parameters("accrue", [c.Month("month")], {"month": options["month"]}, self.stderr.write)
        taken = take_again(self.market(options), given["month"], options["reason"])
        self.stdout.write(f"{taken} accrues {dollars(taken.total)}.")
