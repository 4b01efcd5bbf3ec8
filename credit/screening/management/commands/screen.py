import csv
from argparse import ArgumentParser, ArgumentTypeError
from decimal import Decimal, InvalidOperation
from typing import Any

from credit.screening.models import Submission
from credit.screening.services import cancelling, reviews
from settlements.kernel.errors import UserError
from settlements.kernel.months import ONE_DAY
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument
from settlements.markets.models import CounterParty, Market


def factor(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise ArgumentTypeError(f"{text!r} is not a number") from None


class Command(BooksCommand):
    help = "Screen DAM submissions against the DAM limit, cancel them, or set the factors e1, e2 and e3."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
        submit = actions.add_parser("submit", help="screen files in order, and print each outcome")
        submit.add_argument("files", nargs="+", metavar="FILE")
        submit.add_argument("--dry-run", action="store_true", help="say what they would cost; store nothing")
        cancel = actions.add_parser("cancel", help="cancel a QSE's accepted submissions")
        cancel.add_argument("participant", metavar="QSE")
        cancel.add_argument("references", nargs="*", metavar="REFERENCE")
        cancel.add_argument("--all", action="store_true", help="all that it has for the day")
        cancel.add_argument("--date", type=date_argument, help="the operating day; by default tomorrow")
        cancel.add_argument("--drop-bids", action="store_true", help="also the newest bids that rely on them")
        cancel.add_argument("--reason", default="")
        factors = actions.add_parser("factors", help="replace a Counter-Party's treatment and overrides")
        factors.add_argument("--favourable", action="store_true")
        factors.add_argument("--reason", required=True)
        for name in ("e1", "e2", "e3"):
            factors.add_argument(f"--{name}", type=factor, help="left out, it is computed")
        review = actions.add_parser("review", help="work a Counter-Party's factors out afresh")
        for action in (factors, review):
            action.add_argument("counter_party", metavar="COUNTER_PARTY")
        for action in (submit, cancel, factors, review):
            add_market_option(action)

    def handle(self, *args: Any, **options: Any) -> None:
        market = self.market(options)
        if options["action"] == "submit":
            self._submit(market, options["files"], options["dry_run"])
        elif options["action"] == "cancel":
            self._cancel(market, options)
        else:
            party = _party(market, options["counter_party"])
            if options["action"] == "review":
                one = reviews.review_now(party)
            else:
                decided = {name: options[name] for name in ("reason", "favourable", "e1", "e2", "e3")}
                one = reviews.set_factors(party, **decided)
            self.stdout.write(f"{one}: e1 {one.e1}, e2 {one.e2}, e3 {one.e3}")

    def _submit(self, market: Market, paths: list[str], dry_run: bool) -> None:
        from credit.screening import files  # polars is slow to load

        outcomes = files.screen_files(market, paths, self.say, dry_run)
        csv.writer(self.stdout, lineterminator="\n").writerows([files.COLUMNS, *map(files.as_row, outcomes)])
        self.say(files.summary(outcomes, dry_run))

    def _cancel(self, market: Market, options: dict[str, Any]) -> None:
        if not (qse := market.participants.filter(code=options["participant"]).first()):
            raise UserError(f"There is no participant {options['participant']}.")
        references, day = options["references"], options["date"] or market.business_date + ONE_DAY
        if bool(references) == options["all"]:
            raise UserError("Give either the references or --all.")
        rows = qse.dam_submissions.filter(operating_day=day, status=Submission.Status.ACCEPTED)
        ids = dict(
            (rows.filter(reference__in=references) if references else rows).values_list("reference", "pk")
        )
        if unknown := [reference for reference in references if reference not in ids]:
            raise UserError(f"{qse} has no accepted submission {unknown[0]} for {day}.")
        for row in cancelling.cancel(
            qse.counter_party, day, list(ids.values()), options["reason"], options["drop_bids"]
        ):
            self.stdout.write(f"{row} is cancelled. {row.reason}".strip())


def _party(market: Market, code: str) -> CounterParty:
    if party := market.counter_parties.filter(code=code).first():
        return party
    raise UserError(f"There is no Counter-Party {code}.")
