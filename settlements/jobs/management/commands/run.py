import time
from argparse import ArgumentParser
from contextlib import suppress
from datetime import date
from typing import Any

from settlements.jobs.models import Job
from settlements.jobs.services import ask_to_close, run_through
from settlements.jobs.services.days import CLOSE_DAY
from settlements.jobs.services.stopping import stop_closing
from settlements.kernel.errors import Busy, UserError
from settlements.kernel.unlikely import collecting_doubts
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument

SECONDS_BETWEEN_LINES = 2


class Command(BooksCommand):
    help = "Close each business date up to and including a date."

    def add_arguments(self, parser: ArgumentParser) -> None:
        what = parser.add_mutually_exclusive_group(required=True)
        what.add_argument("--through", type=date_argument, metavar="DATE")
        what.add_argument(
            "--stop", action="store_true", help="stop a run that is under way, between two days"
        )
        add_market_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        market = self.market(options)
        if options["stop"]:
            self.say(stop_closing(market))
            return
        with collecting_doubts() as doubts:
            ask_to_close(market, options["through"])
        for warning in doubts.warnings:
            self.say(f"Warning: {warning} Ctrl-C or `gridsettle run --stop` stops it between days.")
        self.last_line = time.monotonic()
        try:
            run_through(market, options["through"], self.show_progress)
        except KeyboardInterrupt:
            with suppress(UserError, Busy):  # or workers would close the rest
                self.say(stop_closing(market))
            raise
        for job in market.jobs.filter(status__in=(Job.Status.WAITING, Job.Status.FAILED)).order_by("pk"):
            if job.kind != CLOSE_DAY:
                state = f"is waiting for {job.waiting_for}" if job.waiting_for else f"failed: {job.error}"
                self.say(f"Warning: job {job.pk} ({job}) {state}")
        self.say(f"{market} is closed through {market.last_closed}.")

    def show_progress(self, day: date) -> None:
        if time.monotonic() - self.last_line >= SECONDS_BETWEEN_LINES:
            self.last_line = time.monotonic()
            self.say(f"Closed {day}")
