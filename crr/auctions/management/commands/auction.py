from argparse import ArgumentParser, ArgumentTypeError
from decimal import Decimal
from typing import Any

from crr.auctions.models import ClearingRun
from crr.auctions.services import clearing, limits
from crr.auctions.services.calendar import find_auction
from settlements.jobs.services import run_due
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.kernel.rulebook import money
from settlements.markets.management.base import BooksCommand, add_market_option
from settlements.markets.models import Market


def amount_argument(text: str) -> Decimal:
    try:
        return money(text)
    except ValueError as error:
        raise ArgumentTypeError(f"{text!r} is not an amount: {error}") from None


class Command(BooksCommand):
    help = (
        "Request and raise auction credit limits, withdraw bids, and clear auctions. Files go in by `import`."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        verbs = parser.add_subparsers(dest="verb", required=True)
        request = verbs.add_parser("request", help="request a credit limit")
        higher = verbs.add_parser("raise", help="raise an assigned credit limit")
        withdraw = verbs.add_parser("withdraw", help="withdraw a bid or an offer")
        clear = verbs.add_parser("clear", help="clear an auction whose bids have closed, or clear it again")
        remove = verbs.add_parser("remove-constraint", help="take a constraint out of a network")
        for verb in (request, higher, withdraw, clear):
            verb.add_argument("auction")
        for verb in (request, higher):
            verb.add_argument("counter_party")
            verb.add_argument("amount", type=amount_argument)
        higher.add_argument("--reason", default="")
        withdraw.add_argument("participant")
        withdraw.add_argument("reference")
        remove.add_argument("constraint")
        remove.add_argument("--auction", help="default: the standing network")
        for verb in verbs.choices.values():
            add_market_option(verb)

    def handle(self, *args: Any, **options: Any) -> None:
        market = self.market(options)
        options["auction"] = options["auction"] and find_auction(market, options["auction"])
        if code := options.get("counter_party"):
            options["counter_party"] = market.counter_parties.filter(code=code).first()
            if options["counter_party"] is None:
                raise UserError(f"There is no Counter-Party {code!r} in {market}.")
        self.say(getattr(self, f"do_{options['verb'].replace('-', '_')}")(market, options))

    def do_request(self, market: Market, options: dict[str, Any]) -> str:
        request, _ = limits.request_limit(options["auction"], options["counter_party"], options["amount"])
        return f"{request} is for {dollars(request.amount)}."

    def do_raise(self, market: Market, options: dict[str, Any]) -> str:
        terms = options["auction"], options["counter_party"], options["amount"]
        limit, _ = limits.raise_limit(*terms, reason=options["reason"])
        return f"{limit} is now {dollars(limit.amount)}."

    def do_withdraw(self, market: Market, options: dict[str, Any]) -> str:
        from crr.auctions.services.bids import withdraw_bid

        auction, code, reference = options["auction"], options["participant"], options["reference"]
        bids = auction.bids.filter(participant__code=code, reference=reference)
        if bid := bids.order_by("withdrawn").first():  # the one in force, if it was placed again
            return f"{withdraw_bid(bid)} is withdrawn."
        raise UserError(f"{code} has no bid or offer {reference!r} in {auction}.")

    def do_clear(self, market: Market, options: dict[str, Any]) -> str:
        auction = options["auction"]
        job = clearing.clear_again(auction)
        run_due(market)
        job.refresh_from_db()
        run = auction.runs.defer("inputs", "outcome").get(pk=job.args["run"])
        if run.status not in (ClearingRun.Status.SOLVED, ClearingRun.Status.POSTED):
            why = run.message or job.error or f"It is waiting for {job.waiting_for or 'a worker'}."
            raise UserError(f"{auction} was not cleared. {why}")
        posting = max(auction.results_date, market.business_date)
        return f"{auction} is solved. Its results post when {posting} closes."

    def do_remove_constraint(self, market: Market, options: dict[str, Any]) -> str:
        from crr.auctions.services.network import remove_constraint

        remove_constraint(market, options["auction"], options["constraint"])
        return f"Constraint {options['constraint']} is removed."
