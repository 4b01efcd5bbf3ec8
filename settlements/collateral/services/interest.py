"""Interest on cash collateral. Each run works out every month afresh, and credits what is not yet credited.

So a yield that comes late, a corrected one and a reversed deposit are all put right in the same way.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from itertools import groupby

from django.db.models import Sum

from settlements.billing import accounts
from settlements.billing.models import CollateralKind
from settlements.billing.services import Books
from settlements.collateral import rulebook as rb
from settlements.collateral.accounts import INTEREST
from settlements.collateral.models import CashInterest, CashYield
from settlements.collateral.rules import Earning, interest_on
from settlements.collateral.services.amending import announce
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, total
from settlements.kernel.months import ONE_DAY, add_months, each_day, month_of
from settlements.ledger.models import Entry
from settlements.markets.models import CounterParty, Market

CASH = CollateralKind.CASH.value


def save_yield(market: Market, effective: date, annual_rate: Decimal) -> tuple[CashYield, bool]:
    """The yield, and whether it is new or changed. The caller holds the lock, and then calls `catch_up`."""
    if not 0 <= annual_rate <= 100:
        raise UserError("A yield is from 0 to 100 per cent.")
    if same := market.cash_yields.filter(effective=effective, annual_rate=annual_rate).first():
        return same, False
    words = f"Pay {annual_rate.normalize():f}% a year on cash collateral from {effective}"
    needs_approval(words, "collateral.set_yield", effective=effective, annual_rate=annual_rate)
    return market.cash_yields.update_or_create(effective=effective, defaults={"annual_rate": annual_rate})[
        0
    ], True


def credit_day(books: Books) -> date:
    """This month's."""
    return books.day.calendars.bank.add(month_of(books.date) - ONE_DAY, books.rules[rb.INTEREST_DAY])


def catch_up(market: Market) -> None:
    with Books(market) as books:
        parties = credit_due_months(books)
    announce(market, parties)


def credit_due_months(books: Books) -> list[CounterParty]:
    last = add_months(books.date, 0 if books.date >= credit_day(books) else -1) - ONE_DAY
    return _credit(books, list(books.market.counter_parties.filter(released=None).order_by("code")), last)


def credit_last_interest(party: CounterParty) -> None:
    """On its last release: all that it has earned through yesterday. It earns nothing more."""
    with Books(party.market) as books:
        _credit(books, [party], books.date - ONE_DAY)


def _credit(books: Books, parties: list[CounterParty], last: date) -> list[CounterParty]:
    market = books.market
    if not (
        yields := dict(market.cash_yields.filter(effective__lte=last).values_list("effective", "annual_rate"))
    ):
        return []
    books.write()
    # Those that have merged count as one, so that a later correction finds the cash wherever it was.
    holder = {
        code: into or code for code, into in market.counter_parties.values_list("code", "merged_into__code")
    }
    moves: dict[str, dict[date, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    standing = Entry.objects.filter(
        account__market=market,
        account__code__startswith=accounts.collateral("", CASH),
        journal__reverses=None,
        journal__reversals=None,
    )
    for code, day, net in standing.values_list("account__owner", "journal__date").annotate(Sum("amount")):
        moves[holder[code]][day] -= net
    credited: dict[tuple[str, date], Decimal] = defaultdict(lambda: ZERO)
    for code, month, net in market.cash_interest.values_list("counter_party__code", "month").annotate(
        Sum("amount")
    ):
        credited[holder[code], month] += net

    changed = []
    for party in (one for one in parties if moves[one.code]):
        for month, days in groupby(
            _days(market, moves[party.code], yields, last), lambda one: month_of(one[0])
        ):
            if _post(books, party, month, interest_on(list(days)), credited[party.code, month]):
                changed.append(party)
    return changed


def _days(
    market: Market, moves: Mapping[date, Decimal], yields: Mapping[date, Decimal], last: date
) -> Iterator[Earning]:
    first = max(market.start, month_of(min(yields)))
    balance = total(amount for day, amount in moves.items() if day < first)
    rate = next((yields[day] for day in sorted(yields, reverse=True) if day < first), ZERO)
    for day in each_day(first, last):
        balance, rate = balance + moves.get(day, ZERO), yields.get(day, rate)
        yield day, max(ZERO, balance), rate


def _post(books: Books, party: CounterParty, month: date, earned: Figure, before: Decimal) -> bool:
    if (amount := earned.value - before) < 0:  # the rest is taken back once there is cash again
        amount = max(amount, -max(ZERO, books.collateral(party)[CASH]))
    if not amount:
        return False
    formula = "interest − credited before, taking back no more than the cash held"
    why = (
        Figure("Adjustment", amount, formula, {"credited before": before}, parts=[earned])
        if before
        else earned
    )
    row = CashInterest.objects.create(
        market=books.market,
        counter_party=party,
        month=month,
        credited=books.date,
        mean_balance=earned.inputs["mean daily balance"],
        amount=amount,
        explanation=why.to_json(),
    )
    amounts = {INTEREST: amount, accounts.collateral(party.code, CASH): -amount}
    books.post("collateral_interest", amounts, str(row), key=(party.code, month), cause=row)
    return True
