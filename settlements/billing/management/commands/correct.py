from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from decimal import Decimal, InvalidOperation
from typing import Any

from django.db import transaction

from settlements.billing.correcting import correction_kinds
from settlements.billing.services.corrections import record_correction
from settlements.files.management.options import catalogue
from settlements.files.services import follow_up
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument


def amount_argument(text: str) -> Decimal:
    try:
        if (amount := Decimal(text)).is_finite():
            return amount
    except InvalidOperation:
        pass
    raise ArgumentTypeError(f"{text!r} is not an amount; write it as 1250.75")


class Command(BooksCommand):
    help = "Correct a mistake on the open day, and say what that changes. What was wrong stays on file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", metavar="KIND")
        parser.add_argument("target", metavar="TARGET", help="the reference, number or code of what is wrong")
        parser.add_argument("--reference", required=True, help="your own name for this correction")
        parser.add_argument("--reason", required=True)
        parser.add_argument("--amount", type=amount_argument, help="for a refund or a write-off")
        parser.add_argument("--date", type=date_argument, help="a later day on which to make it")
        parser.add_argument("--dry-run", action="store_true", help="say what would change, but keep nothing")
        add_market_option(parser)
        entries = {name: [kind.help] for name, kind in correction_kinds().items()}
        parser.epilog, parser.formatter_class = catalogue("kinds", entries), RawDescriptionHelpFormatter

    def handle(self, *args: Any, **options: Any) -> None:
        market, dry_run = self.market(options), options["dry_run"]
        terms = (options[name] for name in ("reference", "kind", "target", "reason", "amount", "date"))
        with transaction.atomic():
            correction, new = record_correction(market, *terms)
            transaction.set_rollback(dry_run)
        if not new:
            self.stdout.write(f"{correction} is already on file, and is {correction.status}.")
            return
        for effect in correction.effects:
            self.stdout.write(effect)
        if dry_run:
            self.stdout.write("Dry run: nothing was kept.")
        elif correction.booked:
            self.stdout.write(f"{correction} was made on {correction.booked}.")
            for job in follow_up(market):
                self.say(f"Warning: job {job.pk} ({job}) failed: {job.error}")
        else:
            self.stdout.write(f"{correction} waits for {correction.date}.")
