"""Banking's part of the `moving-out` report."""

from collections.abc import Iterable, Iterator
from typing import Any

from settlements.banking.models.payouts import OWED, WireStatus
from settlements.files.reporting import Request
from settlements.kernel.money import dollars
from settlements.markets.models import Market
from settlements.moving.exporting import export, left_behind

Rows = Iterable[tuple[Any, ...]]
_DETAILS = "name address bank_name routing_number account_number instructions"


@export("payment-instructions", f"effective {_DETAILS}")
def payment_instructions(request: Request) -> Rows:
    """Those in force, and those to come."""
    today = request.market.business_date
    found = request.market.operator_details.order_by("effective", "pk").values_list(
        "effective", *_DETAILS.split()
    )
    return [(day, *rest) for day, rest in {max(day, today): rest for day, *rest in found}.items()]


@export("account-map", "participant account effective number name")
def account_map(request: Request) -> Rows:
    first = request.market.business_date.replace(day=1)
    found = request.market.account_mappings.order_by("effective", "pk")
    rows = found.values_list("participant__code", "account", "effective", "number", "name")
    latest = {(who, account, f"{max(month, first):%Y-%m}"): rest for who, account, month, *rest in rows}
    return [(*key, *rest) for key, rest in latest.items()]


@left_behind
def banking(market: Market) -> Iterator[str]:
    if count := market.bank_details.values("participant").distinct().count():
        yield (
            f"The bank accounts of {count:,} participants do not move, as no report gives their numbers. "
            "Import bank-details again before the first payout."
        )
    for wire in market.wires.filter(status__in=(*OWED, WireStatus.WAITING)).order_by("reference"):
        yield f"{wire} of {dollars(wire.amount)} to {wire.payee} is unpaid, and does not move."
    for entry in market.bank_entries.exclude(in_suspense=0).order_by("pk"):
        yield f"{entry} has {dollars(entry.in_suspense)} in suspense, and does not move."
    if market.bank_entries.exists():
        yield "Bank statements stay behind. Give the new market only those from its start on."
