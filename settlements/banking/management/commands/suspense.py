import inspect
from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from typing import Any

from settlements.banking.models import BankEntry, EntryStatus, MatchKind
from settlements.banking.services import suspense
from settlements.billing.management.commands.correct import amount_argument
from settlements.files.services import follow_up
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.markets.management.base import BooksCommand, add_market_option
from settlements.markets.models import Market

ACTS: dict[str, tuple[Callable[..., BankEntry], str]] = {
    "assign": (suspense.assign, "book it as a participant's payment"),
    "collateral": (suspense.post_as_collateral, "post it as cash collateral"),
    "match": (suspense.match_to, "say that it is on the books already"),
    "reverse": (suspense.reverse_returned, "reverse the payment that it returns"),
    "return": (suspense.return_to_sender, "return it to its sender"),
    "fee": (partial(suspense.book_as, kind=MatchKind.FEE.value), "book it as the bank's fee"),
    "interest": (partial(suspense.book_as, kind=MatchKind.INTEREST.value), "book it as the bank's interest"),
    "unmatch": (suspense.unmatch, "put a wrong match back into suspense"),
}
OPTIONS: dict[str, dict[str, Any]] = {
    "participant": {"metavar": "CODE"},
    "counter_party": {"metavar": "CODE"},
    "invoice": {"metavar": "NUMBER"},
    "call": {"help": "such as CALL-2025-06-10"},
    "reference": {"help": "of a payment, collateral, a wire, another entry or a journal"},
    "amount": {"type": amount_argument, "help": "a part of it, above 0; by default all that is in suspense"},
    "reason": {},
}


def _options(act: Callable[..., Any]) -> dict[str, bool]:
    """The act's options, and whether each is required."""
    parameters = inspect.signature(act).parameters.items()
    return {name: one.default is one.empty for name, one in parameters if name in OPTIONS}


class Command(BooksCommand):
    help = "List the bank entries that are in suspense, or clear one."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
        add_market_option(actions.add_parser("list", help="show what is in suspense, and why"))
        for name, (act, text) in ACTS.items():
            action = actions.add_parser(name, help=text, description=text)
            action.add_argument("entry", metavar="ENTRY", help="its number, or the bank's reference")
            for option, required in _options(act).items():
                action.add_argument(f"--{option.replace('_', '-')}", required=required, **OPTIONS[option])
            add_market_option(action)

    def handle(self, *args: Any, **options: Any) -> None:
        market = self.market(options)
        if options["action"] == "list":
            entries = market.bank_entries.filter(status=EntryStatus.SUSPENSE).order_by("date", "pk")
            lines = [f"{x.number} {x.date} {dollars(x.in_suspense)} {x.text!r}: {x.note}" for x in entries]
            self.stdout.write("\n".join(lines) or "Nothing is in suspense.")
            return
        act = ACTS[options["action"]][0]
        given = {
            name: _found(market, name, options[name]) for name in _options(act) if options[name] is not None
        }
        entry = act(_entry(market, options["entry"]), **given)
        left = f"has {dollars(entry.in_suspense)} in suspense" if entry.in_suspense else "is cleared"
        self.stdout.write(f"{entry} {left}.")
        for job in follow_up(market):
            self.say(f"Warning: job {job.pk} ({job}) failed: {job.error}")


def _entry(market: Market, name: str) -> BankEntry:
    entries = market.bank_entries.exclude(status__in=[EntryStatus.WITHDRAWN, EntryStatus.SUPERSEDED])
    found = list(entries.filter(number=name) or entries.filter(reference=name).exclude(reference=""))
    if not found:
        raise UserError(f"There is no bank entry {name}. The report `bank-entries` lists them.")
    if len(found) > 1:
        raise UserError(f"{name} is the reference of {', '.join(x.number for x in found[:10])}. Name one.")
    return found[0]


def _found(market: Market, option: str, value: Any) -> Any:
    rows: dict[str, tuple[Any, str, str]] = {
        "participant": (market.participants, "code", "participant"),
        "counter_party": (market.counter_parties, "code", "Counter-Party"),
        "invoice": (market.invoices, "number", "invoice"),
    }
    if option not in rows:
        return value
    known, key, noun = rows[option]
    if not (row := known.filter(**{key: value}).first()):
        raise UserError(f"There is no {noun} {value} in {market}.")
    return row
