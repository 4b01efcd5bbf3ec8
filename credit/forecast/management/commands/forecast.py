import textwrap
from argparse import ArgumentParser, ArgumentTypeError
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.db import transaction

from credit import pictures
from credit.forecast.management.output import TableCommand, save
from credit.forecast.reports import table
from credit.forecast.rules import chart
from credit.forecast.services import requests, running
from credit.forecast.services.scenarios import Scenario
from settlements.files.sources import load
from settlements.jobs.registry import Waiting
from settlements.kernel.errors import UserError
from settlements.kernel.rulebook import number
from settlements.markets.management.base import date_argument
from settlements.markets.management.commands.market import assignment
from settlements.markets.models import Market


def decimal_argument(text: str) -> Decimal:
    try:
        return number()(text)
    except ValueError as error:
        raise ArgumentTypeError(f"{text!r}: {error}") from None


class Command(TableCommand):
    help = "Forecast exposure, collateral calls and cash, by closing the coming days on a copy of the books."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add, many = parser.add_argument, dict[str, Any](action="append", default=[])
        add("--through", type=date_argument, metavar="DATE", help="default: the setting forecast.days")
        add("--import", dest="imports", type=assignment, metavar="KIND=FILE", help="suppose a file", **many)
        add(
            "--replay",
            nargs=2,
            type=date_argument,
            metavar=("FIRST", "LAST"),
            help="suppose these days' prices",
        )
        add(
            "--scale-prices",
            type=decimal_argument,
            metavar="X",
            help="multiply every price that is not on file",
        )
        add("--set", type=assignment, metavar="KEY=VALUE", help="suppose a setting", **many)
        add(
            "--default", metavar="COUNTER_PARTY", help="suppose that it stops paying, and is declared", **many
        )
        add(
            "--market-loss",
            type=decimal_argument,
            metavar="AMOUNT",
            help="suppose an unnamed party's default",
        )
        add("--scenario", metavar="NAME", help="start from a saved scenario")
        add("--save", metavar="NAME", help="keep the scenario and its figures")
        add("--refresh", action="store_true", help="store the base case, and tell parties of calls foreseen")
        add("--chart", type=Path, metavar="FILE", help="also draw it, as .svg, .png or .pdf")
        super().add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self.choose_format(options)
        picture = Path(options["chart"]) if options["chart"] else None
        drawn_as = pictures.format_of(picture) if picture else ""
        market = self.market(options)
        try:
            outlook = self.outlook(market, options)
        except Waiting:
            day = market.business_date
            raise UserError(
                f"{day} is half closed. Finish it with `gridsettle run --through {day}`."
            ) from None
        for note in outlook.notes:
            self.say(f"Note: {note}")
        sentence = textwrap.fill(outlook.summary, 110, break_on_hyphens=False)
        self.answer("forecast", sentence, *table(outlook.days, brief=self.format == "table"))
        if picture:
            save(picture, pictures.draw(chart.lines(outlook.days, outlook.summary), drawn_as))
            self.say(f"Drew the chart in {picture}.")

    def outlook(self, market: Market, options: dict[str, Any]) -> running.Outlook:
        party, through = self.party(market, options), options["through"] or requests.usual_end(market)
        scenario = Scenario(
            [(kind, load(path)) for kind, path in options["imports"]],
            tuple(options["replay"]) if options["replay"] else None,
            options["scale_prices"],
            dict(options["set"]),
            options["default"],
            options["market_loss"],
        )
        if options["scenario"]:
            saved = requests.saved_scenario(market, options["scenario"])
            scenario, party = Scenario.of(saved).plus(scenario), party or saved.counter_party
        if options["refresh"]:
            if scenario or party or options["through"] or options["save"]:
                raise UserError("--refresh makes the base case: it takes no scenario, party, name or date.")
            requests.keep_base_case(market, outlook := requests.base_case(market))
            return outlook
        outlook = running.forecast(market, through, party, scenario)
        if name := options["save"]:
            with transaction.atomic():
                requests.keep(kept := requests.record(market, through, party, scenario, name), outlook)
            self.say(f"Saved as {name!r}, forecast {kept.pk}.")
        return outlook
