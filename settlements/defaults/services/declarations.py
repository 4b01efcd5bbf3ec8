"""Declaring a default: a person's decision, recorded now and acted on when its date closes."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import F

from settlements.billing.services import Books
from settlements.defaults import accounts
from settlements.defaults.models import Case, Debt, Declaration, Event
from settlements.defaults.ports import LIQUIDATOR
from settlements.defaults.services.cases import open_cases
from settlements.defaults.services.liquidation import use_gains
from settlements.defaults.services.news import announce_default
from settlements.defaults.services.shortfalls import carry
from settlements.defaults.services.statements import statement
from settlements.defaults.signals import default_declared
from settlements.jobs.services import Day
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, require_amount
from settlements.kernel.unlikely import unlikely
from settlements.markets.models import CounterParty
from settlements.markets.services import calendars_for, lock
from settlements.notices.services import notify
from settlements.store import record_once


@transaction.atomic
def record_declaration(
    party: CounterParty, reference: str, day: date, amount: Decimal | None = None
) -> tuple[Declaration, bool]:
    """The declaration, and whether it is new. `amount` is debt from before the books began."""
    declaration, new = _record(party, reference, day, amount or ZERO)
    if new:
        _require_grounds(party, day, amount)
        case = party.default_cases.filter(closed_on=None).first()
        owed = statement(case).outstanding if case else ZERO
        opening = f", and add an opening debt of {dollars(amount)}" if amount else ""
        needs_approval(
            f"Declare {party}, which owes {dollars(owed)}, in default on {day} as {reference}{opening}",
            "defaults.declare",
            party=party.code,
            owed=owed,
            day=day,
            reference=reference,
            opening_debt=amount or ZERO,
        )
    return declaration, new


def _require_grounds(party: CounterParty, day: date, amount: Decimal | None) -> None:
    """A later declaration may be part of a history whose breach is still to come."""
    market = party.market
    overdue = market.invoices.filter(participant__counter_party=party, due__lte=day, amount__gt=F("paid"))
    open_case = party.default_cases.filter(closed_on=None)
    if amount or party.breaches.filter(cured_on=None).exists() or overdue.exists() or open_case.exists():
        return
    if day < market.start:
        raise UserError(
            f"{party} cannot have defaulted on {day}: {market} starts on {market.start}, and {party} is in "
            "no breach. For a default from before the books began, give the amount that is still owed."
        )
    unlikely("no breach", f"{party} is being declared in default on {day}, but it is in no breach now.")


@transaction.atomic
def declare_breach(party: CounterParty, reference: str) -> Declaration:
    """Declare a default on the open day, over a breach whose cure period has run out."""
    market = lock(party.market)
    if known := party.default_declarations.filter(reference=reference).first():
        if known.withdrawn_on:
            raise UserError(f"{known} was withdrawn on {known.withdrawn_on}. Use another reference.")
        return known
    if cause := why_not_declared(party):
        raise UserError(cause)
    return record_declaration(party, reference, market.business_date)[0]


def why_not_declared(party: CounterParty) -> str:
    """What stops a declaration over a breach on the open day; empty if nothing does."""
    market = party.market
    if case := party.default_cases.filter(closed_on=None, declared_on__isnull=False).first():
        return f"{party} has been in default since {case.declared_on}, as {case}."
    if coming := party.default_declarations.filter(
        case=None, withdrawn_on=None, date__lte=market.business_date
    ).first():
        return f"{coming} already puts {party} in default when the open day closes."
    breach = party.breaches.filter(cured_on=None).order_by("cure_by").first()
    if breach is None:
        return f"{party} has no uncured breach."
    last_day = calendars_for(market).bank.roll(breach.cure_by)  # it may have become a holiday since
    if last_day >= market.business_date:
        return f"{party} may cure its breach until the close of {last_day}."
    return ""


def declare_now(party: CounterParty, day: date, reference: str) -> Case:
    """Declare with no second person and no wait for the close, for trials that are rolled back."""
    declaration, _ = _record(party, reference, day, ZERO)
    return declaration.case or _take_effect(Day(party.market, day), declaration)


def take_declarations(day: Day) -> None:
    due = day.market.default_declarations.filter(case=None, withdrawn_on=None, date__lte=day.date)
    for declaration in due.select_related("counter_party").order_by("date", "reference"):
        _take_effect(day, declaration)


def _record(party: CounterParty, reference: str, day: date, amount: Decimal) -> tuple[Declaration, bool]:
    market = lock(party.market)
    if require_amount(amount) < 0:
        raise UserError(f"An opening debt cannot be negative, as that of {reference} is.")
    content = {"counter_party": party, "date": day, "amount": amount}
    declaration, new = record_once(Declaration, {"market": market, "reference": reference}, content)
    if new and market.default_cases.filter(reference=reference).exclude(counter_party=party, closed_on=None):
        raise UserError(f"{reference} is the reference of another default case.")
    return declaration, new


def _take_effect(day: Day, declaration: Declaration) -> Case:
    market, party, on = day.market, declaration.counter_party, declaration.date
    case = declaration.case = open_cases(market, [party], on, on)[party.pk]
    declaration.save(update_fields=["case"])
    first = case.declared_on is None
    if first:
        case.declared_on = on
        if not market.default_cases.filter(reference=declaration.reference).exists():
            case.reference = declaration.reference
        case.save(update_fields=["declared_on", "reference"])
    memo = f"Declared in default as {declaration.reference}."
    case.events.create(date=on, kind=Event.Kind.DECLARED, memo=memo)
    if amount := declaration.amount:
        memo = "Debt from before the books began, after collateral."
        case.events.create(date=on, kind=Event.Kind.SHORT_PAID, amount=amount, memo=memo)
        with Books(market, day) as books:
            entries = {accounts.debt(party.code): amount, accounts.CARRIED: -amount}
            key = (declaration.reference,)
            books.post("opening_debt", entries, str(case), key=key, once=True, cause=declaration)
            carry(books, case, Debt.Kind.OPENING, on, amount)
            use_gains(books, case)
    if first:
        owed, subject = statement(case).outstanding, f"Declaration of default {case}"
        body = f"{party} is declared in default as of {on}. It owes {dollars(owed)}."
        data = {"default": case.reference, "declared": on, "owed": owed}
        notify(party, "default", declaration.reference, subject, body, date=day.date, about=case, data=data)
        announce_default(case, declaration.reference, day.date)
        LIQUIDATOR.get().open_liquidation(case, day.date)
        default_declared.send(Case, case=case, day=day.date)
    return case
