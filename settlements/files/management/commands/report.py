import os
import secrets
import sys
import textwrap
from argparse import SUPPRESS, ArgumentParser, RawDescriptionHelpFormatter
from pathlib import Path
from typing import Any

from settlements.files.management.options import (
    WIDTH,
    add_name_argument,
    add_own_options,
    catalogue,
    own_options,
    show_options,
)
from settlements.files.reporting import Report, ReportResult, build, find_report, reports
from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument


class Command(BooksCommand):
    help = "Print a report, or write it to a file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        def narrow_help(name: str) -> None:
            if report := reports().get(name):
                parser.description, parser.epilog = textwrap.fill(f"{name}: {report.help}", WIDTH), None
                date.help = report.date.replace("%", "%%") or SUPPRESS
                format.metavar = "|".join(report.formats)
                show_options(own, report.parameters)

        add_name_argument(parser, "name", narrow_help)
        date = parser.add_argument("--date", type=date_argument, help="its meaning depends on the report")
        format = parser.add_argument(
            "--format",
            type=str.lower,
            metavar="table|csv|json|xlsx",
            help="default: the output file's extension, or else table",
        )
        parser.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
        add_market_option(parser)
        own = add_own_options(parser, {name: report.parameters for name, report in reports().items()})
        entries = {name: [r.help, r.date and f"--date: {r.date}"] for name, r in reports().items()}
        title = "reports (`report NAME --help` gives a report's options)"
        parser.epilog, parser.formatter_class = catalogue(title, entries), RawDescriptionHelpFormatter

    def handle(self, *args: Any, **options: Any) -> None:
        report = find_report(options["name"])
        output, format = self.destination(report, options)
        result = build(report.name, self.market(options), date=options["date"], params=own_options(options))
        self.write(result, output, format)

    def destination(self, report: Report, options: dict[str, Any]) -> tuple[Path | None, str]:
        output = Path(options["output"]) if options["output"] not in (None, Path("-")) else None
        format = options["format"] or _format_of(report, output)
        report.require_format(format)
        if (
            format in ("xlsx", "pdf")
            and not output
            and (self.stdout.isatty() or not hasattr(self.stdout, "buffer"))
        ):
            raise UserError(f"{format.upper()} cannot be shown here: name a file with --output.")
        return output, format

    def write(self, result: ReportResult, output: Path | None, format: str) -> None:
        content = result.render(format)
        for warning in result.warnings:
            self.say(f"Warning: {warning}")
        if output:
            _save(output, content)
            self.say(f"Wrote {len(result.rows):,} row{'' if len(result.rows) == 1 else 's'} to {output}.")
        else:
            self.show(content)

    def show(self, content: bytes) -> None:
        if not hasattr(self.stdout, "buffer"):
            self.stdout.write(content.decode(), ending="")
            return
        try:
            self.stdout.buffer.write(content)
            self.stdout.buffer.flush()
        except BrokenPipeError:  # `head` has seen enough; Python must not try to flush again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except OSError as error:
            raise UserError(f"The report could not be written: {error.strerror}.") from None


def _format_of(report: Report, output: Path | None) -> str:
    ending = output.suffix.lower().removeprefix(".") if output else ""
    return ending if ending in report.formats else "table"


def _save(path: Path, content: bytes) -> None:
    """A reader of `path` finds the old report or the new one, never half of either."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device
            path.write_bytes(content)
            return
        target = path.resolve()
        draft = target.with_name(f".{secrets.token_hex(8)}.part")
        try:
            draft.write_bytes(content)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise UserError(f"{path} cannot be written: {error.strerror}.") from None
