import os
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from settlements.banking.services import runs, wires
from settlements.banking.services.payment_files import FORMATS, PAIN, payment_file
from settlements.kernel.approvals import watching
from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument


class Command(BooksCommand):
    help = "Release a payment run or write its file, or hold a wire or send it again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
        release = actions.add_parser("release", help="release the run of a day")
        file = actions.add_parser("file", help="write the run of a day for the bank")
        file.add_argument("--format", choices=FORMATS, default=PAIN)
        file.add_argument("--output", "-o", type=Path, metavar="FILE", help="default: the standard output")
        hold = actions.add_parser("hold", help="take a wire that the bank has not paid out of its run")
        hold.add_argument("--reason", required=True, help="the participant can read it")
        again = actions.add_parser("send-again", help="put a held or returned wire in the next run")
        for action in (release, file):
            action.add_argument("day", type=date_argument, metavar="DAY")
        for action in (hold, again):
            action.add_argument("wire", metavar="WIRE")
        for action in (release, file, hold, again):
            add_market_option(action)

    def handle(self, *args: Any, **options: Any) -> None:
        market, action = self.market(options), options["action"]
        if action == "release":
            with watching() as done:
                runs.release_run(runs.find_run(market, options["day"]))
            self.stdout.write("\n".join(done))
        elif action == "file":
            made = payment_file(runs.find_run(market, options["day"]), options["format"])
            self._write(made.content, options["output"])
            for warning in made.warnings:
                self.stderr.write(f"Warning: {warning}")
        elif (wire := market.wires.filter(reference=options["wire"]).first()) is None:
            raise UserError(f"There is no wire {options['wire']} in {market}. The report `wires` lists them.")
        elif action == "hold":
            self.stdout.write(f"{wires.hold_wire(wire, options['reason'])} is held, and still owed.")
        else:
            self.stdout.write(f"{wires.send_again(wire)} goes in the next run that has an account for it.")

    def _write(self, content: bytes, path: Path | None) -> None:
        if path is None:
            self.stdout.write(content.decode(), ending="")
            return
        try:  # it holds account numbers, so only its owner may read it
            with open(path, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
                file.write(content)
        except OSError as error:
            raise UserError(f"Cannot write {path}: {error.strerror}.") from None
