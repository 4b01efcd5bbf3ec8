from argparse import ArgumentParser, ArgumentTypeError
from decimal import Decimal, InvalidOperation
from typing import Any

from settlements.files.services import follow_up
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import departures
from settlements.markets.services.limits import set_unsecured_limit


def amount_argument(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise ArgumentTypeError(f"{text!r} is not an amount; write it as 250000.00") from None


class Command(BooksCommand):
    help = "Change a Counter-Party's unsecured limit; terminate, reinstate, release or merge it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        verbs = parser.add_subparsers(dest="verb", required=True)

        def verb(name: str, help: str, dated: bool = False) -> ArgumentParser:
            one = verbs.add_parser(name, help=help)
            one.add_argument("code", metavar="CODE")
            if dated:
                one.add_argument("--from", dest="day", type=date_argument, help="default: the open day")
            add_market_option(one)
            return one

        limit = verb("limit", "set its unsecured limit from a date", dated=True)
        limit.add_argument("amount", type=amount_argument, metavar="AMOUNT")
        limit.add_argument("--reason", default="")
        verb("terminate", "end its new positions and its independent amount", dated=True)
        verb("reinstate", "take back its termination")
        verb("release", "find that nothing further can fall due, and return all its collateral")
        verb("merge", "merge it into another").add_argument("--into", required=True, metavar="CODE")

    def handle(self, *args: Any, **options: Any) -> None:
        market = self.market(options)
        self.say(getattr(self, f"do_{options['verb']}")(_party(market, options["code"]), options))
        for job in follow_up(market):
            self.say(f"Warning: job {job.pk} ({job}) failed: {job.error}")

    def do_limit(self, party: CounterParty, options: dict[str, Any]) -> str:
        limit, _ = set_unsecured_limit(party, options["amount"], options["day"], options["reason"])
        return f"The unsecured limit of {party} is {dollars(limit.amount)} from {limit.effective}."

    def do_terminate(self, party: CounterParty, options: dict[str, Any]) -> str:
        return f"{party} is terminated from {departures.terminate(party, options['day']).terminated}."

    def do_reinstate(self, party: CounterParty, options: dict[str, Any]) -> str:
        return f"{departures.reinstate(party)} is no longer terminated."

    def do_release(self, party: CounterParty, options: dict[str, Any]) -> str:
        return f"{departures.release(party)} has left, and no collateral is held for it."

    def do_merge(self, party: CounterParty, options: dict[str, Any]) -> str:
        return f"{party} is merged into {departures.merge(party, _party(party.market, options['into']))}."


def _party(market: Market, code: str) -> CounterParty:
    if party := market.counter_parties.filter(code=code).first():
        return party
    raise UserError(f"There is no Counter-Party {code!r} in {market}.")
