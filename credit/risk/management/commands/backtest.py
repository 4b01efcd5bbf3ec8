from argparse import ArgumentParser
from datetime import date
from typing import Any

from credit.pictures import Chart
from credit.risk import plots
from credit.risk.management.base import StudyCommand
from credit.risk.models import Backtest
from credit.risk.services.requests import request_backtest
from settlements.markets.models import CounterParty, Market


def month(text: str) -> date:
    return date.fromisoformat(f"{text}-01")


class Command(StudyCommand):
    help = "Set past days' FCE, under both ERCOT rulebooks, beside what a month of CRRs went on to lose."
    report_name = number_option = "backtest"

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--month", type=month, metavar="YYYY-MM", help="of the CRRs; default: the open day's"
        )

    def request(self, market: Market, party: CounterParty | None, options: dict[str, Any]) -> Backtest:
        return request_backtest(market, options["first"], options["last"], options["month"], party)

    def chart(self, study: Backtest) -> Chart:
        return plots.of_backtest(study)
