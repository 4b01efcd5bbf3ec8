import inspect
from argparse import ArgumentParser
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.db import transaction

from settlements.billing.management.commands.correct import amount_argument
from settlements.disputes.models import Dispute, DisputeType, OperatorStatement
from settlements.disputes.rules.differences import our_name
from settlements.disputes.services import filing, granting, handling
from settlements.disputes.shadow.comparing import compare_latest
from settlements.disputes.shadow.drafting import draft_dispute, file_draft
from settlements.energy.rules.periods import Period
from settlements.energy.services.correcting import parse_corrected
from settlements.kernel.errors import UserError
from settlements.markets.management.base import BooksCommand, add_market_option, date_argument
from settlements.markets.models import Market


def day_amount(text: str) -> tuple[date, Decimal]:
    day, _, amount = text.partition("=")
    return date_argument(day), amount_argument(amount)


def attach(dispute: Dispute, file: Path, note: str = "") -> None:
    try:
        with file.open("rb") as opened:
            content = opened.read(handling.LARGEST_FILE + 1)
    except OSError as error:
        raise UserError(f"{file} cannot be read: {error.strerror}.") from None
    handling.add_evidence(dispute, file.name, content, note)


ACTS: dict[str, tuple[Callable[..., Any], str]] = {
    "complete": (filing.complete, "give what a rejected dispute lacked"),
    "attach": (attach, "add a file of evidence"),
    "start": (handling.start, "begin work on it"),
    "request-data": (handling.request_data, "ask the filer for more data"),
    "answer": (handling.answer, "give the data that was requested"),
    "grant": (granting.grant, "grant all of it, or an amount"),
    "deny": (handling.deny, "deny it"),
    "accept": (handling.accept_exceptions, "accept the exceptions"),
    "reject": (handling.reject_exceptions, "reject the exceptions"),
    "request-adr": (handling.request_adr, "ask for alternative dispute resolution"),
    "end-adr": (granting.end_adr, "close it, with any award"),
    "withdraw": (handling.withdraw, "withdraw it"),
}
OPTIONS: dict[str, dict[str, Any]] = {
    **{name: {} for name in filing.PARTICULARS},
    **{name: {"type": date_argument} for name in ("first_day", "last_day", "released", "due")},
    "type": {"choices": DisputeType.values},
    "stream": {"choices": ["DAM", "RTM"]},
    "amount": {"type": amount_argument, "help": "negative lowers the bill"},
    "by_day": {"type": day_amount, "action": "append", "metavar": "DATE=AMOUNT"},
    "readings": {
        "action": "append",
        "metavar": "'NAME HOUR[:INTERVAL] VALUE'",
        "help": "a corrected determinant",
    },
    "file": {"type": Path},
    "note": {},
}
DRAFT = "draft one from the differences between the operator's statement and ours"
REVIEWED = ("contact_name", "contact_details", "amount", "reasons")


def _options(act: Callable[..., Any]) -> dict[str, bool]:
    """The act's options, and whether each is required."""
    if act is filing.complete:
        return dict.fromkeys(filing.PARTICULARS, False)
    parameters = inspect.signature(act).parameters.items()
    return {name: one.default is one.empty for name, one in parameters if name in OPTIONS}


class Command(BooksCommand):
    help = "Act on a dispute, or show its history. `gridsettle import disputes` files them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
        for name, (act, text) in {"show": (None, "show its history"), **ACTS}.items():
            action = actions.add_parser(name, help=text, description=text)
            action.add_argument("dispute", metavar="ID", help="its tracking ID")
            for option, required in _options(act).items() if act else ():
                action.add_argument(f"--{option.replace('_', '-')}", required=required, **OPTIONS[option])
            add_market_option(action)
        _add_draft(actions.add_parser("draft", help=DRAFT, description=DRAFT))

    def handle(self, *args: Any, **options: Any) -> None:
        market = self.market(options)
        if options["action"] == "draft":
            self._draft(market, options)
            return
        if not (dispute := market.disputes.filter(number=options["dispute"]).first()):
            raise UserError(f"There is no dispute {options['dispute']}. The report `disputes` lists them.")
        known = 0
        if options["action"] in ACTS:
            act, known = ACTS[options["action"]][0], dispute.events.count()
            with transaction.atomic():
                act(dispute, **_given(market, {name: options[name] for name in _options(act)}))
        for event in dispute.events.order_by("pk")[known:]:
            self.stdout.write(f"{event.date} {event.what}. {event.note}".strip())
        self.stdout.write(f"{dispute}: {dispute.get_status_display()}")

    def _draft(self, market: Market, options: dict[str, Any]) -> None:
        when = Period(options["hour_ending"], options["interval"], options["repeated_hour"])
        draft = draft_dispute(_disputed(market, options), options["charge_type"], when)
        draft.particulars |= {name: options[name] for name in REVIEWED if options[name]}
        if path := options["evidence"]:
            try:
                path.write_text(draft.evidence, encoding="utf-8")
            except OSError as error:
                raise UserError(f"{path} cannot be written: {error.strerror}.") from None
        dispute = file_draft(draft) if options["file"] else None
        for name, value in draft.shown().items():
            if name != "cautions":
                self.stdout.write(f"{name}: {value}")
        for caution in draft.cautions:
            self.say(f"Warning: {caution}")
        if dispute:
            self.stdout.write(f"{dispute}: {dispute.get_status_display()}. {dispute.rejection}".strip())
        else:
            self.say("This is a draft, and nothing was filed. Add --file to file it in these books.")


def _add_draft(draft: ArgumentParser) -> None:
    draft.add_argument("day", type=date_argument, metavar="DAY", help="the operating day")
    draft.add_argument("charge_type", metavar="CHARGE_TYPE")
    draft.add_argument("--participant", help="needed where several have a statement")
    draft.add_argument("--stream", type=str.upper, choices=("DAM", "RTM"))
    draft.add_argument("--hour-ending", type=int, help="default: every difference of the day")
    draft.add_argument("--interval", type=int)
    draft.add_argument("--repeated-hour", action="store_true")
    for name in REVIEWED:
        draft.add_argument(f"--{name.replace('_', '-')}", **OPTIONS[name])
    draft.add_argument("--evidence", type=Path, metavar="FILE", help="write the evidence here, as CSV")
    draft.add_argument("--file", action="store_true", help="file it in these books, with its evidence")
    add_market_option(draft)


def _disputed(market: Market, options: dict[str, Any]) -> OperatorStatement:
    wanted = {"participant__code": options["participant"], "stream": options["stream"]}
    given = {key: one for key, one in wanted.items() if one}
    found = list(
        compare_latest(market, market.operator_statements.filter(operating_day=options["day"], **given))
    )
    if not found:
        raise UserError(f"No such statement of the operator's is on file for {options['day']}.")
    name = our_name(options["charge_type"].upper())
    having = [one for one in found if any(line.charge_type == name for line in one.lines)] or found[:1]
    if len(having) > 1:
        raise UserError(f"{len(having):,} statements have {name}. Give --participant and --stream.")
    return having[0].theirs


def _given(market: Market, options: dict[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in options.items() if value is not None}
    if days := given.get("by_day"):
        given["by_day"] = dict(days)
        if len(given["by_day"]) < len(days):
            raise UserError("Give each day once.")
    if readings := given.get("readings"):
        given["readings"] = parse_corrected(";".join(readings))
    if number := given.get("invoice"):
        given["invoice"] = market.invoices.filter(number=number).first()
        if not given["invoice"]:
            raise UserError(f"There is no invoice {number}.")
    return given
