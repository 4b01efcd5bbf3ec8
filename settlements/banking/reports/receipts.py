from collections.abc import Iterator
from typing import Any

from settlements.banking.models import EntryStatus
from settlements.banking.services.reconciliation import reconcile
from settlements.files import columns as c
from settlements.files.reporting import Request, report
from settlements.kernel.errors import UserError


@report(
    "bank-entries",
    columns=[
        *("account", c.Date("date"), "reference", c.Money("amount"), "status", "participant"),
        *("entry", c.Money("in_suspense"), "text", "explanation"),
    ],
    date="the last day to list",
)
def bank_entries(request: Request) -> Iterator[tuple[Any, ...]]:
    """Each of the bank's entries, and what became of it. An amount is positive if received."""
    market, reasons = request.market, dict[int, dict[str, None]]()
    for entry, reason in (
        market.bank_matches.filter(undone=None).order_by("pk").values_list("entry", "reason")
    ):
        reasons.setdefault(entry, {})[reason] = None
    entries = market.bank_entries.exclude(status__in=[EntryStatus.SUPERSEDED, EntryStatus.WITHDRAWN])
    if request.date:
        entries = entries.filter(date__lte=request.date)
    shown = ("account", "date", "reference", "amount", "status", "participant__code", "number", "in_suspense")
    for pk, note, *row in entries.order_by("date", "pk").values_list("pk", "note", *shown, "text"):
        yield (*row, " ".join([*reasons.get(pk, ()), note]).strip())


@report(
    "bank-reconciliation",
    columns=["line", c.Date("date"), "reference", "description", c.Money("amount")],
    date="the day to reconcile; by default the open day",
)
def bank_reconciliation(request: Request) -> Iterator[tuple[Any, ...]]:
    """The ledger's cash, each item between it and the bank, and the bank's balance, which they add up to."""
    market = request.market
    if not market.bank_statements.filter(withdrawn=None).exists():
        request.warn("No bank statement is on file, so the bank's balance is taken as 0.")
    if request.date and request.date > market.business_date:
        raise UserError(f"The books have only reached {market.business_date}.")
    found = reconcile(market, request.date or market.business_date)
    yield "ledger", found.day, "", "Cash in the ledger", found.ledger
    for what, amount in found.of_which.items():
        yield "of_which", found.day, "", what, amount
    for line, items in (("item", found.items), ("bank", found.accounts)):
        for item in items:
            yield line, item.date, item.reference, item.what, item.amount
    yield "unexplained", found.day, "", "Not explained by any item", found.unexplained
