"""What has been moved in, beside what the earlier books lead the user to expect."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Count, F, OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce

from settlements.billing import accounts
from settlements.billing.accounts import OPENING
from settlements.billing.models import Application, PaidBy
from settlements.billing.services.earlier_lines import KIND
from settlements.kernel.money import ZERO, require_amount
from settlements.ledger.services import balance
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.moving.models import ExpectedTotal
from settlements.store.references import Conflict

TOTALS = (
    *("settled_dam", "settled_rtm", "statements_to_bill", "settled_lines", "lines_to_bill"),
    *("invoices_receivable", "invoices_payable", "credits", "collateral", "operator_accounts"),
    *("late_payments", OPENING),
)


class Total(NamedTuple):
    name: str
    rows: int | None
    amount: Decimal
    expected: Decimal | None

    @property
    def difference(self) -> Decimal | None:
        return None if self.expected is None else self.amount - self.expected


@transaction.atomic
def expect_total(market: Market, name: str, amount: Decimal) -> tuple[ExpectedTotal, bool]:
    """Record an expected total, in place of any earlier one. Also says whether anything changed."""
    lock(market)
    code = name.removeprefix(accounts.PARTICIPANT)
    if code != name and not market.participants.filter(code=code).exists():
        raise Conflict(f"There is no participant {code!r}.", "name")
    if code == name and name not in TOTALS:
        raise Conflict(f"There is no total {name!r}. Use {', '.join(TOTALS)} or participant:CODE.", "name")
    if (stored := market.expected_totals.filter(name=name).first()) and stored.amount == amount:
        return stored, False
    return market.expected_totals.update_or_create(name=name, defaults={"amount": require_amount(amount)})[
        0
    ], True


def totals(market: Market) -> Iterator[Total]:
    """The amounts as they came in, whatever has become of them since."""
    expected = dict(market.expected_totals.values_list("name", "amount"))
    statements = market.statements.filter(withdrawn=None)
    lines = market.items.filter(kind=KIND, cancelled=None)
    paid = Application.objects.filter(invoice=OuterRef("pk"), source=PaidBy.EARLIER).values("invoice")
    invoices = market.invoices.filter(moved_in=True).annotate(
        left=F("amount") - Coalesce(Subquery(paid.annotate(net=Sum("amount")).values("net")), ZERO)
    )
    opened = market.opening_balances.filter(undone=None)
    credits, collateral = (
        Q(account__startswith=prefix) for prefix in (accounts.PREPAID, accounts.COLLATERAL)
    )
    posted = _sum(market.collateral_movements.filter(date__lt=market.start, refusal="", reversed_by=None))
    secured = _sum(opened.filter(collateral))
    found = {
        "settled_dam": _sum(statements.filter(settled=True, stream="DAM")),
        "settled_rtm": _sum(statements.filter(settled=True, stream="RTM")),
        "statements_to_bill": _sum(statements.filter(settled=False, operating_day__lt=market.start)),
        "settled_lines": _sum(lines.exclude(settled=None)),
        "lines_to_bill": _sum(lines.filter(settled=None)),
        "invoices_receivable": _sum(invoices.filter(left__gt=0), "left"),
        "invoices_payable": _sum(invoices.filter(left__lt=0), "left"),
        "credits": _sum(opened.filter(credits)),
        "collateral": (secured[0] + posted[0], secured[1] - posted[1]),
        "operator_accounts": _sum(opened.exclude(credits | collateral)),
        "late_payments": _sum(market.breaches.filter(date__lt=market.start, waived_on=None)),
    }
    for name, (count, amount) in found.items():
        yield Total(name, count, amount, expected.get(name))
    # Only a trial balance that includes the cash can be whole.
    whole = ZERO if opened.filter(account=accounts.CASH).exists() else None
    yield Total(OPENING, None, balance(market, OPENING), expected.get(OPENING, whole))

    if names := {name for name in expected if name.startswith(accounts.PARTICIPANT)}:
        rows = invoices.exclude(left=0).values_list("participant__code", "left")
        owed: dict[str, list[Decimal]] = {name: [] for name in names}
        for code, left in rows:
            owed.setdefault(accounts.participant(code), []).append(left)
        for name, amounts in sorted(owed.items()):
            yield Total(name, len(amounts), sum(amounts, ZERO), expected.get(name))


def _sum(rows: QuerySet[Any], field: str = "amount") -> tuple[int, Decimal]:
    found = rows.aggregate(count=Count("pk"), net=Sum(field, default=ZERO))
    return found["count"], found["net"]
