"""What `risk` and `backtest` share: queue a study, wait for it, and write its report and its plot."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from credit import pictures
from credit.risk.models import Study
from settlements.files.management.commands import report
from settlements.files.reporting import build, find_report
from settlements.jobs.services import run_due
from settlements.kernel.errors import UserError
from settlements.markets.management.base import add_market_option, date_argument
from settlements.markets.models import CounterParty, Market


class StudyCommand(report.Command):
    report_name: str
    number_option: str  # by which the report is told which study to show

    def add_arguments(self, parser: ArgumentParser) -> None:
        day: dict[str, Any] = {"type": date_argument, "required": True}
        parser.add_argument("--from", dest="first", metavar="FIRST", help="the history's first day", **day)
        parser.add_argument("--to", dest="last", metavar="LAST", help="its last day", **day)
        parser.add_argument("--counter-party", metavar="CODE", help="default: everyone")
        parser.add_argument(
            "--format",
            type=str.lower,
            metavar="table|csv|json|xlsx",
            help="default: the output file's extension, or else table",
        )
        parser.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
        parser.add_argument("--plot", type=Path, metavar="FILE", help="also draw it, as .svg, .png or .pdf")
        add_market_option(parser)

    def request(self, market: Market, party: CounterParty | None, options: dict[str, Any]) -> Study:
        raise NotImplementedError

    def chart(self, study: Any) -> pictures.Chart:
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        market, code, plot = self.market(options), options["counter_party"], options["plot"]
        output, format = self.destination(find_report(self.report_name), options)
        picture = pictures.format_of(plot) if plot else ""
        party = market.counter_parties.filter(code=code).first() if code else None
        if code and not party:
            raise UserError(f"{market} has no Counter-Party {code!r}.")
        study = self.request(market, party, options)
        run_due(market)
        study.refresh_from_db()
        if study.status != "done":
            raise UserError(f"{study} did not finish. {study.job.error if study.job else ''}")
        params = {self.number_option: str(study.pk)}
        self.write(build(self.report_name, market, params=params), output, format)
        if plot:
            report._save(Path(plot), pictures.draw(self.chart(study), picture))
            self.say(f"Drew {plot}.")
