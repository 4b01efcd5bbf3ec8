import time
from argparse import ArgumentParser
from collections.abc import Sequence
from datetime import date
from typing import Any

from settlements.downloads.client import Client
from settlements.downloads.models import Download
from settlements.downloads.rules import FEEDS, PRICES
from settlements.downloads.services.fetching import fetch_files, list_missing
from settlements.downloads.services.outcome import Outcome
from settlements.downloads.services.requests import chosen_kinds, set_aside
from settlements.files.services import follow_up
from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument
from settlements.markets.models import Market

POLL_SECONDS = 0.5
QUIET_SECONDS = 5.0


class Command(BooksCommand):
    help = "Download those of ERCOT's public files that are missing, keep them, and import them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        others = " and ".join(kind for kind in FEEDS if kind not in PRICES)
        parser.add_argument(
            "kinds", nargs="*", metavar="KIND", help=f"{', '.join(PRICES)} by default; {others} if named"
        )
        parser.add_argument("--since", type=date_argument, metavar="DATE", help="the first operating day")
        instead = parser.add_mutually_exclusive_group()
        instead.add_argument("--dry-run", action="store_true", help="list what is missing, and keep nothing")
        instead.add_argument(
            "--set-aside", metavar="DOCUMENT", help="stop trying a file that fails, and fetch nothing"
        )
        add_market_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        market, self.spoke = self.market(options), time.monotonic()
        if document := options["set_aside"]:
            set_aside(market, document)
            self.stdout.write(f"Document {document} is set aside, and will not be tried again.")
            return
        if options["since"] and options["since"].year < 1990:
            raise UserError("--since must be in 1990 or later.")
        act = self.list_only if options["dry_run"] else self.fetch
        outcome = act(market, chosen_kinds(market, options["kinds"]), options["since"])
        for note in outcome.notes:
            self.say(f"Warning: {note}")
        if outcome.problems:
            raise UserError("\n".join(["Not everything was done.", *outcome.problems]))

    def fetch(self, market: Market, kinds: Sequence[str], since: date | None) -> Outcome:
        while (outcome := fetch_files(market, kinds, since, say=self.progress)) is None:
            self.progress("Waiting for another fetch to end")
            time.sleep(POLL_SECONDS)
        for kind in kinds:
            self.stdout.write(outcome.line(kind))
        if any(counts["imported"] for counts in outcome.counts.values()):
            outcome.notes += [f"job {job.pk} ({job}) failed: {job.error}" for job in follow_up(market)]
        return outcome

    def list_only(self, market: Market, kinds: Sequence[str], since: date | None) -> Outcome:
        outcome = list_missing(market, kinds, since, Client(), self.progress)
        for kind, document in outcome.wanted:
            self.stdout.write(f"{kind}\t{document.day}\t{document.number}\t{document.name}")
        due = (Download.Status.KEPT, Download.Status.REFUSED)
        kept = market.downloads.filter(kind__in=kinds, status__in=due, day__gte=since or date.min).count()
        self.say(
            f"Dry run: {len(outcome.wanted):,} to download, and {kept:,} kept earlier to import."
            " Nothing was downloaded."
        )
        return outcome

    def progress(self, note: str) -> None:
        if time.monotonic() - self.spoke >= QUIET_SECONDS:
            self.spoke = time.monotonic()
            self.say(note)
