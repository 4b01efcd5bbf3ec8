from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from settlements.files import columns as c
from settlements.files.reporting import Request, report
from settlements.ledger.models import Entry
from settlements.ledger.services import balances


@report("trial-balance", columns=["account", c.Money("balance")], date="as at that day's close; default: now")
def trial_balance(request: Request) -> Iterable[tuple[str, Decimal]]:
    """The balance of every account. A debit is positive, and together they come to zero."""
    return balances(request.market, through=request.date).items()


@report(
    "general-ledger",
    columns=[
        "journal",
        c.Date("date"),
        "kind",
        "memo",
        "account",
        c.Money("debit"),
        c.Money("credit"),
        "detail",
        "key",
        "cause_type",
        "cause_id",
        "reverses",
        "reason",
        "account_type",
    ],
    parameters=[
        c.Date("from", optional=True, help="the first date to include"),
        c.Text("account", optional=True, help="only accounts whose codes begin with this"),
    ],
    date="the last date to include",
)
def general_ledger(request: Request) -> Iterator[tuple[Any, ...]]:
    """Every entry of every journal, for an accounting system."""
    wanted = {
        "journal__market": request.market,
        "journal__date__gte": request.params["from"],
        "journal__date__lte": request.date,
        "account__code__startswith": request.params["account"],
    }
    entries = Entry.objects.filter(**{lookup: value for lookup, value in wanted.items() if value})
    before = ("journal", "journal__date", "journal__kind", "journal__memo", "account__code")
    links = (f"journal__{name}" for name in ("key", "cause_type", "cause_id", "reverses", "reason"))
    rows = entries.order_by("journal", "pk").values_list("amount", *before, "memo", *links, "account__type")
    for amount, *cells in rows:
        debit, credit = amount if amount > 0 else None, -amount if amount < 0 else None
        yield *cells[: len(before)], debit, credit, *cells[len(before) :]
