import textwrap
import threading
import time
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from settlements.files.importing import find_kind, kinds
from settlements.files.management.options import (
    WIDTH,
    add_name_argument,
    add_own_options,
    catalogue,
    columns_help,
    let_flags_stand_alone,
    own_options,
    show_options,
)
from settlements.files.problems import BadFile
from settlements.files.services import follow_up, run_import
from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand, add_market_option

QUIET_SECONDS = 2.0


class Command(BooksCommand):
    help = "Import files of one kind: all of them, or nothing. Importing a file again changes nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        def narrow_help(name: str) -> None:
            if kind := kinds().get(name):
                parser.description = textwrap.fill(f"{name}: {kind.help}", WIDTH)
                parser.epilog = columns_help(kind.layouts)
                show_options(own, kind.options)

        add_name_argument(parser, "kind", narrow_help)
        parser.add_argument("files", nargs="+", metavar="FILE", help="CSV, XLSX, JSON, XML, or a zip of them")
        parser.add_argument("--dry-run", action="store_true", help="check and count, but keep nothing")
        add_market_option(parser)
        own = add_own_options(parser, {name: kind.options for name, kind in kinds().items()})
        let_flags_stand_alone(parser, [option for kind in kinds().values() for option in kind.options])
        entries = {n: [k.help, *(f"Columns: {layout}" for layout in k.layouts)] for n, k in kinds().items()}
        title = "kinds (`import KIND --help` gives a kind's options and columns)"
        parser.epilog, parser.formatter_class = catalogue(title, entries), RawDescriptionHelpFormatter

    def handle(self, *args: Any, **options: Any) -> None:
        kind = find_kind(options["kind"])
        try:
            with self.progress() as progress:
                log = run_import(
                    self.market(options),
                    kind.name,
                    options["files"],
                    dry_run=options["dry_run"],
                    options=own_options(options),
                    progress=progress,
                )
                progress(1, "imported; bringing credit up to date")
                failed = [] if log.dry_run else follow_up(log.market)
        except BadFile as error:
            raise UserError(f"{error}\nNothing was imported.") from error
        for warning in [*log.warnings, *(f"job {job.pk} ({job}) failed: {job.error}" for job in failed)]:
            self.say(f"Warning: {warning}")
        self.stdout.write(
            f"{kind.name}: {log.summary}.{' Dry run: nothing was kept.' if log.dry_run else ''}"
        )

    @contextmanager
    def progress(self) -> Iterator[Callable[[float, str], None]]:
        """Say every few seconds where the import has got to, even in the middle of one long step."""
        started, done, latest = time.monotonic(), threading.Event(), "starting"

        def note(fraction: float, text: str) -> None:
            nonlocal latest
            latest = f"{fraction:.0%}, {text}"

        def repeat_progress() -> None:
            while not done.wait(QUIET_SECONDS):
                self.say(f"{time.monotonic() - started:.0f} s: {latest}")

        speaker = threading.Thread(target=repeat_progress, daemon=True)
        speaker.start()
        try:
            yield note
        finally:
            done.set()
            speaker.join()
