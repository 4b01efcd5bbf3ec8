from argparse import ArgumentParser
from typing import Any

from credit.pictures import Chart
from credit.risk import plots
from credit.risk.management.base import StudyCommand
from credit.risk.models import RiskRun
from credit.risk.services.requests import request_risk
from settlements.markets.models import CounterParty, Market


class Command(StudyCommand):
    help = "Replay today's CRRs and volumes on every window of past prices. The books do not change."
    report_name, number_option = "risk", "risk_run"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--horizon", type=int, required=True, metavar="DAYS", help="the days in a window")
        super().add_arguments(parser)

    def request(self, market: Market, party: CounterParty | None, options: dict[str, Any]) -> RiskRun:
        return request_risk(market, options["first"], options["last"], options["horizon"], party)

    def chart(self, study: RiskRun) -> Chart:
        return plots.of_run(study)
