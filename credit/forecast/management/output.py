from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from settlements.files.management.commands import report
from settlements.files.writers import WRITERS
from settlements.kernel.errors import UserError
from settlements.markets.management.base import add_market_option
from settlements.markets.models import CounterParty, Market

save = report._save


class TableCommand(report.Command):
    """A command that answers with a sentence and a table, in the formats of `report`."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--counter-party", metavar="CODE", help="only this Counter-Party")
        parser.add_argument(
            "--format",
            type=str.lower,
            choices=list(WRITERS),
            help="default: the output file's extension, or table",
        )
        parser.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
        add_market_option(parser)

    def choose_format(self, options: dict[str, Any]) -> None:
        self.output_file = Path(options["output"]) if options["output"] not in (None, Path("-")) else None
        ending = self.output_file.suffix.lower().removeprefix(".") if self.output_file else ""
        self.format = options["format"] or (ending if ending in WRITERS else "table")
        terminal = self.stdout.isatty() or not hasattr(self.stdout, "buffer")
        if self.format == "xlsx" and not self.output_file and terminal:
            raise UserError("XLSX cannot be shown here: name a file with --output.")

    def party(self, market: Market, options: dict[str, Any]) -> CounterParty | None:
        code = options["counter_party"]
        found = market.counter_parties.filter(code=code).first() if code else None
        if code and not found:
            raise UserError(f"{market} has no Counter-Party {code!r}.")
        return found

    def answer(self, name: str, sentence: str, columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        """The sentence leads a table for people, and stays out of the data in any other format."""
        content = WRITERS[self.format](name, columns, rows)
        if self.format == "table":
            content = f"{sentence}\n\n".encode() + content
        if self.output_file or self.format != "table":
            self.say(sentence)
        if self.output_file:
            save(self.output_file, content)
            self.say(f"Wrote {len(rows):,} row{'' if len(rows) == 1 else 's'} to {self.output_file}.")
        else:
            self.show(content)
