"""Every cent short is owed by someone: debts, claims, cuts, charges and the ledger must agree."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.db.models import F, Q, QuerySet, Sum

from settlements.billing.accounts import WRITTEN_OFF, written_off
from settlements.billing.models import PaidBy, Source
from settlements.defaults import accounts
from settlements.defaults.models import (
    Breach,
    Charge,
    Claim,
    Cut,
    Debt,
    Declaration,
    Event,
    FundEntry,
    Levy,
    Plan,
)
from settlements.defaults.rulebook import CAP, SPACING_DAYS
from settlements.defaults.services import statements
from settlements.defaults.services.refunds import WAITING
from settlements.kernel.allocation import PER_LINE
from settlements.kernel.money import ZERO, dollars, total
from settlements.ledger.checks import accounts_agree
from settlements.ledger.models import Entry
from settlements.ledger.services import balances
from settlements.markets.checks import books_check
from settlements.markets.models import Market
from settlements.markets.rulebook import ROUNDING
from settlements.markets.services import RuleHistory

STANDING = F("amount") - F("returned")


def _sums(rows: QuerySet[Any], key: str, value: Any = "amount") -> dict[Any, Decimal]:
    return defaultdict(lambda: ZERO, rows.values_list(key).annotate(net=Sum(value)))


def _sum(rows: QuerySet[Any], value: Any = "amount") -> Decimal:
    return rows.aggregate(net=Sum(value, default=ZERO))["net"]


def _claims(market: Market) -> QuerySet[Claim]:
    return Claim.objects.filter(shortfall__market=market)


def _differ(subject: object, says: str, stated: Decimal, against: str, found: Decimal) -> Iterator[str]:
    if stated != found:
        yield f"{subject} {says} {dollars(stated)}, but {against} {dollars(found)}."


def _rounds_per_line(market: Market) -> bool:
    history = RuleHistory(market)
    days = {market.start, *(day for day, _, _ in history.changes)}
    return any(history.on(day)[ROUNDING] == PER_LINE for day in days)


@books_check("default cases")
def cases_agree_with_their_debts(market: Market) -> Iterator[str]:
    cases = list(market.default_cases.select_related("counter_party"))
    owed = _sums(Debt.objects.filter(case__market=market), "case", "outstanding")
    paid_back = _sums(Event.objects.filter(case__market=market, kind=Event.Kind.SURPLUS_PAID), "case")
    totals = statements(cases)
    for case in cases:
        name, stated = f"Default {case}", totals[case.pk]
        yield from _differ(name, "shows outstanding", stated.outstanding, "its debts come to", owed[case.pk])
        if case.closed_on and owed[case.pk]:
            yield f"{name} is closed, but {dollars(owed[case.pk])} is still owed."
        if (surplus := case.gains_held + paid_back[case.pk]) > stated.returned:
            yield f"{name} held or paid back {dollars(surplus)} of a surplus of {dollars(stated.returned)}."


@books_check("debts")
def debts_agree_with_their_invoices_and_claims(market: Market) -> Iterator[str]:
    claimed = _sums(_claims(market), "debt")
    for debt in Debt.objects.filter(case__market=market).select_related("invoice", "case"):
        name = f"{debt} in default {debt.case}"
        yield from _differ(
            name, "stands at", debt.outstanding, "others are out of pocket by", claimed[debt.pk]
        )
        if debt.invoice:
            # Once the ordinary debt is repaid, what was set apart is no longer followed here.
            apart = debt.apart if debt.outstanding else min(debt.apart, debt.invoice.outstanding)
            unpaid = debt.invoice.outstanding - apart
            yield from _differ(name, "stands at", debt.outstanding, f"{debt.invoice} is short by", unpaid)


@books_check("short payments")
def shortfalls_agree_with_claims_and_creditors(market: Market) -> Iterator[str]:
    claimed = _sums(_claims(market).filter(holder__in=WAITING), "shortfall")
    cuts, exact = (
        _sums(Cut.objects.filter(shortfall__market=market), "shortfall", "short"),
        not _rounds_per_line(market),
    )
    for one in market.shortfalls.all():
        short = one.creditors_short + one.operator_short
        yield from _differ(one, "stands at", short, "defaulters owe for it", claimed[one.pk])
        if exact or not one.creditors_short:
            yield from _differ(
                one, "leaves creditors short", one.creditors_short, "their cuts are", cuts[one.pk]
            )
    astray = Q(cut=None, withheld__gt=0) | Q(cut__short__lt=F("withheld")) | Q(cut__short__gt=F("withheld"))
    for number, withheld, short in market.invoices.filter(astray).values_list(
        "number", "withheld", "cut__short"
    ):
        yield from _differ(number, "has withheld", withheld, "its cut is", short or ZERO)


@books_check("uplift")
def sets_keep_their_rules_and_agree_with_their_charges(market: Market) -> Iterator[str]:
    sets, history = list(market.uplift_sets.order_by("number")), RuleHistory(market)
    levies = Levy.objects.filter(uplift_set__market=market)
    charges = Charge.objects.filter(levy__in=levies)
    levied = _sums(levies, "uplift_set")
    for one in sets:
        yield from _differ(one, "is for", one.amount, "its cases were charged", levied[one.pk])
        if (cap := history.on(one.date)[CAP]) is not None and one.amount > cap:
            yield f"{one} is for {dollars(one.amount)}, over the cap of {dollars(cap)}."
    for before, after in pairwise(sets):
        if (gap := (after.date - before.date).days) < history.on(after.date)[SPACING_DAYS]:
            yield f"{after} went out only {gap} days after the one before."
    claimed, charged = _sums(_claims(market).exclude(levy=None), "levy"), _sums(charges, "levy", STANDING)
    exact = not _rounds_per_line(market)
    for levy in levies.select_related("uplift_set", "case"):
        standing = levy.amount - levy.returned
        yield from _differ(levy, "stands at", standing, "defaulters owe for it", claimed[levy.pk])
        if exact or not standing:
            yield from _differ(
                levy, "stands at", standing, "its charges come to", charged[levy.pk] + levy.outside
            )
    for charge in charges.exclude(amount=F("item__amount")):
        yield from _differ(charge, "is", charge.amount, "it was billed as", charge.item.amount)


@books_check("default accounts")
def accounts_agree_with_the_cases(market: Market) -> Iterator[str]:
    party = "case__counter_party__code"
    owed = _sums(Debt.objects.filter(case__market=market, invoice=None), party, "outstanding")
    yield from accounts_agree(
        market, accounts.DEBT, {accounts.debt(k): v for k, v in owed.items()}, "its debts"
    )
    held = _sums(market.default_cases.all(), "counter_party__code", "gains_held")
    yield from accounts_agree(
        market, accounts.GAINS, {accounts.gains(k): -v for k, v in held.items()}, "its cases"
    )

    levied = _sum(Levy.objects.filter(uplift_set__market=market), STANDING)
    outside = _sum(Levy.objects.filter(uplift_set__market=market), "outside")
    charged = _sum(Charge.objects.filter(participant__market=market), STANDING)
    cut = _sum(Cut.objects.filter(shortfall__market=market), "short")
    shortfalls, fund = market.shortfalls.all(), _sums(market.fund_entries.all(), "kind")
    lent = _sum(_claims(market).filter(holder=Claim.Holder.FUND))
    expected = {
        accounts.CARRIED: -_sum(shortfalls, "operator_short"),
        accounts.UPLIFT: -charged + _sum(market.items.filter(account=accounts.UPLIFT, invoice=None)),
        accounts.ROUNDING: (charged + outside - levied) - (_sum(shortfalls, "creditors_short") - cut),
        accounts.OUTSIDE: -outside,
        accounts.SET_OFF: ZERO,
        accounts.FUND: -total(fund.values()),
        accounts.FUND_BILLED: -_sum(market.items.filter(source=Source.FUND, invoice__cycle__closed=False)),
        accounts.FUND_PAID_OUT: -lent,
    }
    booked = balances(market, codes=expected)
    for account, amount in expected.items():
        yield from _differ(f"Account {account}", "holds", booked.get(account, ZERO), "the cases give", amount)
    paid_out = -fund[FundEntry.Kind.PAID_OUT] - fund[FundEntry.Kind.RESTORED]
    yield from _differ("The fund", "has paid out", paid_out, "defaulters owe it", lent)


@books_check("written off")
def write_offs_stand_less_what_came_back(market: Market) -> Iterator[str]:
    borne = _sums(market.applications.filter(source=PaidBy.WRITE_OFF), "invoice__participant__code")
    repaid = _sums(market.payments.filter(reversed_by=None), "participant__code", "recovered")
    gains = Entry.objects.filter(journal__market=market, journal__kind="write_off_from_gains", amount__lt=0)
    from_gains = _sums(gains, "account__code")
    expected = {
        written_off(code): amount - repaid[code] + from_gains[written_off(code)]
        for code, amount in borne.items()
    }
    yield from accounts_agree(market, WRITTEN_OFF, expected, "its write-offs and what came back")


@books_check("waivers and withdrawals")
def waivers_and_withdrawals_agree_with_their_corrections(market: Market) -> Iterator[str]:
    made = market.corrections.exclude(booked=None)
    models: list[tuple[Any, str]] = [(Breach, "waived_on"), (Declaration, "withdrawn_on"), (Plan, "ended_on")]
    for model, field in models:
        for one in made.filter(target_type=model._meta.label_lower):
            if (row := one.corrects) and getattr(row, field) != one.booked:
                yield f"{one} was made on {one.booked}, but {row} does not show it."
    waivers = made.filter(kind="waive_breach").values("target_id")
    # One that was moved in is also waived by undoing its import.
    undone = Q(date__lt=market.start, waived_on__in=made.filter(kind="undo_import").values("booked"))
    ordered = Q(pk__in=waivers) | undone
    for breach in market.breaches.exclude(waived_on=None).exclude(ordered, count=0, factor=1):
        yield f"{breach} of {breach.counter_party} is waived, but has no waiver or still has its level."
    standing = market.default_declarations.filter(withdrawn_on=None, case__isnull=False).values("case")
    withdrawn = market.default_cases.filter(declarations__withdrawn_on__isnull=False).exclude(pk__in=standing)
    for case in withdrawn.exclude(declared_on=None).distinct():
        yield f"Default {case} is still declared, though its declarations are withdrawn."
