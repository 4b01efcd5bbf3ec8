"""Opening and closing cases."""

from collections.abc import Collection, Iterable
from datetime import date
from itertools import count

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from settlements.billing.accounts import CASH, written_off
from settlements.billing.services import Books
from settlements.defaults import accounts
from settlements.defaults.models import Breach, Case, Debt, Event, Levy
from settlements.defaults.rules.waterfall import in_order
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO
from settlements.kernel.months import month_of
from settlements.ledger.services import balances
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import lock
from settlements.store import insert_all

# The market hears of a case once it is declared, or once it is charged for it.
PUBLIC_CASES = Q(declared_on__isnull=False) | Q(pk__in=Levy.objects.values("case"))


def cases_known_to(market: Market, reader: CounterParty | None) -> QuerySet[Case]:
    """A Counter-Party may know of its own cases and the public ones. Staff, as no `reader`, see all."""
    return market.default_cases.filter(Q(counter_party=reader) | PUBLIC_CASES if reader else Q())


def open_cases(market: Market, parties: Collection[CounterParty], day: date, billed: date) -> dict[int, Case]:
    """Each Counter-Party's open case, by its id. One that has none gets one, of `day`."""
    found = market.default_cases.filter(counter_party__in=parties, closed_on=None)
    cases = {case.counter_party_id: case for case in found.select_related("counter_party")}
    if lacking := sorted((party for party in parties if party.pk not in cases), key=str):
        taken = {*market.default_cases.values_list("reference", flat=True)}
        numbered = (f"CASE-{number}" for number in count(len(taken) + 1))
        taken.update(market.default_declarations.values_list("reference", flat=True))
        new = [
            Case(market=market, counter_party=party, reference=name, date=day, billing_month=month_of(billed))
            for party, name in zip(lacking, (name for name in numbered if name not in taken), strict=False)
        ]
        cases |= {case.counter_party_id: case for case in insert_all(new)}
    return cases


def settle_up(books: Books, case_ids: Iterable[int]) -> None:
    """Cure what has been paid; and where nothing is owed or being liquidated, pay any surplus and close."""
    case_ids = list(case_ids)
    owing = Debt.objects.filter(outstanding__gt=0)
    Breach.objects.filter(cured_on=None, debts__case__in=case_ids).exclude(
        Exists(owing.filter(breach=OuterRef("pk")))
    ).update(cured_on=books.date)
    clear = Case.objects.filter(pk__in=case_ids, liquidating=False).exclude(
        Exists(owing.filter(case=OuterRef("pk")))
    )
    for case in clear.select_related("counter_party").order_by("pk"):
        if case.gains_held:
            _repay_write_offs(books, case)
        if case.gains_held:
            _pay_surplus(books, case)
        # A default that was declared over no debt is ended by a person, as it was begun.
        if not case.closed_on and (case.debts.exists() or not case.declared_on):
            _close(case, books.date, "Nothing is owed any more.")


@transaction.atomic
def close_case(case: Case, reason: str) -> Case:
    """End a declared default in which nothing is owed, so that its Counter-Party takes part again."""
    market = lock(case.market)
    case.refresh_from_db()
    if case.closed_on:
        raise UserError(f"Default {case} was closed on {case.closed_on}.")
    if case.liquidating or case.debts.filter(outstanding__gt=0).exists():
        raise UserError(f"Default {case} cannot close while money is owed or CRRs are being liquidated.")
    _close(case, market.business_date, reason)
    return case


def reopen(case: Case, day: date, why: str = "A late liquidation result is a loss.") -> None:
    case.closed_on = None
    case.save(update_fields=["closed_on"])
    case.events.create(date=day, kind=Event.Kind.REOPENED, memo=why)


def _repay_write_offs(books: Books, case: Case) -> None:
    """A surplus goes to the operator first, as far as it has borne the defaulter's debts."""
    books.write()
    party = case.counter_party
    borne = balances(books.market, codes=map(written_off, party.participants.values_list("code", flat=True)))
    for account, amount in in_order(case.gains_held, borne.items()):
        case.gains_held -= amount
        memo = "Liquidation gains repay what was written off."
        event = case.events.create(
            date=books.date, kind=Event.Kind.WRITTEN_OFF, amount=-amount, surplus=-amount, memo=memo
        )
        entries = {accounts.gains(party.code): amount, account: -amount}
        books.post("write_off_from_gains", entries, case.reference, key=(party.code,), cause=event)
    case.save(update_fields=["gains_held"])


def _pay_surplus(books: Books, case: Case) -> None:
    amount, case.gains_held = case.gains_held, ZERO
    case.save(update_fields=["gains_held"])
    memo = f"The surplus is paid back to {case.counter_party}."
    event = case.events.create(date=books.date, kind=Event.Kind.SURPLUS_PAID, amount=amount, memo=memo)
    code = case.counter_party.code
    entries = {accounts.gains(code): amount, CASH: -amount}
    books.post("surplus", entries, case.reference, key=(code,), cause=event)


def _close(case: Case, day: date, reason: str) -> None:
    case.closed_on = day
    case.save(update_fields=["closed_on"])
    case.events.create(date=day, kind=Event.Kind.CLOSED, memo=reason)
