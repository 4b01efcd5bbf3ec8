"""What feeds the default fund: deposits, calls, charges and late fees, and recoveries that restore it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Sum

from settlements.billing.accounts import CASH
from settlements.billing.models import Cycle, Invoice, Item, Source
from settlements.billing.services import Books, add_items
from settlements.defaults import accounts
from settlements.defaults import rulebook as settings
from settlements.defaults.models import Debt, FundDeposit, FundEntry
from settlements.defaults.ports import METERED_ACTIVITY
from settlements.defaults.rules import funds
from settlements.defaults.rules.shares import PTP_OBLIGATIONS
from settlements.defaults.rules.waterfall import pro_rata
from settlements.defaults.services.bases import Bases, latest_runs
from settlements.defaults.services.queries import any_fund_line
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, require_amount, total
from settlements.kernel.months import ONE_DAY, add_months, month_label, month_of
from settlements.markets.models import Market, Participant
from settlements.markets.services import RuleHistory, lock, rulebook_for
from settlements.store import insert_all, record_once

Kind = FundEntry.Kind
Owner = tuple[str, int]  # a participant's code and id; NOBODY owns an insurance fund's money
NOBODY: Owner = ("", 0)


@transaction.atomic
def record_deposit(
    market: Market, reference: str, day: date, amount: Decimal, owner: Participant | None = None
) -> tuple[FundDeposit, bool]:
    """Money paid straight into the fund, and whether it is new. It is booked when its date closes."""
    lock(market)
    if require_amount(amount) <= 0:
        raise UserError(f"Deposit {reference} must be above 0.")
    content = {"date": day, "amount": amount, "participant": owner}
    deposit, new = record_once(FundDeposit, {"market": market, "reference": reference}, content)
    kind = rulebook_for(market, max(day, market.business_date))[settings.FUND]
    if new and kind == funds.NO_FUND:
        raise UserError(f"{market} has no fund on {day}: set {settings.FUND.key} first.")
    if new and owner and kind == funds.INSURANCE:
        raise UserError("An insurance fund has no individual contributions: leave the participant out.")
    return deposit, new


def feed_fund(day: Day) -> None:
    kind = day.rules[settings.FUND]
    if kind == funds.NO_FUND:
        return
    _book_deposits(day)
    if kind == funds.INSURANCE:
        _charge_ptp_obligations(day)
    elif day.date == day.calendars.business.roll(month_of(day.date)):
        _call_contributions(day)


def charge_late_fees(day: Day, lates: Sequence[tuple[Participant, Decimal, str]]) -> None:
    """Bill each payer for the amount that was late. One in a declared default would never pay the fee."""
    flat, rate = day.rules[settings.LATE_FEE], day.rules[settings.LATE_FEE_RATE]
    if day.rules[settings.FUND] != funds.INSURANCE or not (flat or rate):
        return
    declared = day.market.default_cases.filter(closed_on=None, declared_on__isnull=False)
    spared = set(declared.values_list("counter_party", flat=True))
    fees = [
        _item(payer, Kind.LATE_FEE, day.date, funds.late_fee(late, flat, rate), f"Late fee for {what}")
        for payer, late, what in lates
        if late > 0 and payer.counter_party_id not in spared
    ]
    add_items(day.market, [fee for fee in fees if fee.amount], day)


def fees_on(books: Books, invoices: Sequence[Invoice]) -> dict[int, Decimal]:
    """The late fees on each invoice, by id."""
    fees = books.market.items.filter(invoice__in=invoices, source=Source.FUND, kind=Kind.LATE_FEE)
    return defaultdict(Decimal, fees.values_list("invoice").annotate(Sum("amount")))


def take_in_billed(books: Books, cycle: Cycle) -> None:
    """What was billed for the fund is its money from the due date on; anything unpaid is an ordinary debt."""
    if not any_fund_line(cycle):
        return
    lines = books.market.items.filter(invoice__cycle=cycle, source=Source.FUND).order_by("pk")
    entries = []
    for kind, amount, payer, invoice in lines.values_list("kind", "amount", "participant", "invoice__number"):
        entries.append(_entry(books, kind, amount, payer if kind == Kind.CONTRIBUTION else None))
        amounts = {accounts.FUND_BILLED: amount, accounts.FUND: -amount}
        books.post("fund", amounts, str(cycle), key=(kind, invoice), cause=entries[-1])
    insert_all(entries)


def restore(books: Books, amounts: Mapping[int, Decimal]) -> None:
    """Give back what the fund paid for each debt, by id, to those whose money it was."""
    for debt_id, amount in amounts.items():
        lent = holdings(books.market, debt=debt_id, kind__in=(Kind.PAID_OUT, Kind.RESTORED))
        move(books, Kind.RESTORED, pro_rata(amount, {owner: -part for owner, part in lent.items()}), debt_id)
        debt = Debt.objects.select_related("invoice", "case__counter_party").get(pk=debt_id)
        entries = {accounts.FUND_PAID_OUT: amount, accounts.FUND: -amount}
        books.post("fund", entries, Kind.RESTORED.label, key=(Kind.RESTORED, *debt.journal_key), cause=debt)


def holdings(market: Market, **narrowed: object) -> dict[Owner, Decimal]:
    rows = market.fund_entries.filter(**narrowed).values_list("participant__code", "participant")
    return {(code, pk) if pk else NOBODY: amount for code, pk, amount in rows.annotate(Sum("amount"))}


def move(books: Books, kind: str, amounts: Mapping[Owner, Decimal], debt_id: int | None = None) -> None:
    insert_all(
        [_entry(books, kind, amount, pk or None, debt_id) for (_, pk), amount in sorted(amounts.items())]
    )


def _book_deposits(day: Day) -> None:
    due = day.market.fund_deposits.filter(booked=False, date__lte=day.date)
    with Books(day.market, day) as books:
        for deposit in due.order_by("date", "reference"):
            _entry(books, Kind.DEPOSIT, deposit.amount, deposit.participant_id).save()
            entries = {CASH: deposit.amount, accounts.FUND: -deposit.amount}
            key = (Kind.DEPOSIT, deposit.reference)
            books.post("fund", entries, deposit.reference, key=key, once=True, cause=deposit)
            deposit.booked = True
            deposit.save(update_fields=["booked"])


def _call_contributions(day: Day) -> None:
    """Bring the fund up to its size. What it paid out is owed back to it, so that is not called again."""
    market, month = day.market, add_months(day.date, -1)
    called = market.items.filter(source=Source.FUND, kind=Kind.CONTRIBUTION).aggregate(
        net=Sum("amount", default=ZERO)
    )["net"]
    others = total(holdings(market, kind__in=(Kind.DEPOSIT, Kind.FORFEITED)).values())
    bases = Bases(market, day.date, day.rules)
    call, gross = day.rules[settings.FUND_SIZE] - called - others, bases.gross(month, month, bases.spared)
    if call > 0 and any(gross.values()):
        text = f"Working capital fund contribution, by the invoices of {month_label(month)}"
        shares = sorted(funds.contributions(call, gross).items())
        add_items(
            market,
            [_item(bases.participants[code], Kind.CONTRIBUTION, day.date, why, text) for code, why in shares],
            day,
        )


def _charge_ptp_obligations(day: Day) -> None:
    """Each month that is over is charged at its own rate, on its imported activity or else its awards."""
    market = day.market
    rows = market.activity.filter(
        category=PTP_OBLIGATIONS, month__range=(month_of(market.start), month_of(day.date) - ONE_DAY)
    )
    metered = METERED_ACTIVITY.get()
    months = {*rows.filter(insured=False).values_list("month", flat=True).distinct()}
    months.update(metered.months_resettled(market, day.date))
    if day.date.day == 1:
        months.add(add_months(day.date, -1))
    for month in sorted(month for month in months if month >= month_of(market.start)):
        rules = RuleHistory(market).on(month)
        rate = rules[settings.PTP_CHARGE] if rules[settings.FUND] == funds.INSURANCE else ZERO
        participants = {one.code: one for one in market.participants.all()}
        billed = market.items.filter(source=Source.FUND, kind=Kind.PTP_CHARGE, operating_day=month)
        charged = dict(billed.values_list("participant__code").annotate(Sum("amount")))
        awarded = metered.monthly_activity(market, month, true_up=False, alone=False)
        volumes = {
            code: awarded.get((one.pk, PTP_OBLIGATIONS), ZERO)
            for code, one in participants.items()
            if code in charged or (one.pk, PTP_OBLIGATIONS) in awarded
        }
        volumes |= {code: mwh for code, _, mwh in latest_runs(rows.filter(month=month))}
        items = []
        for code, mwh in sorted(volumes.items()):
            why = funds.ptp_charge(mwh, rate, charged.get(code, ZERO))
            text = f"Default insurance on PTP obligations of {month_label(month)}"
            items.append(_item(participants[code], Kind.PTP_CHARGE, month, why, text))
        add_items(market, [item for item in items if item.amount], day)
        rows.filter(month=month).update(insured=True)


def _item(participant: Participant, kind: str, operating_day: date, why: Figure, description: str) -> Item:
    return Item(
        participant=participant,
        source=Source.FUND,
        kind=kind,
        operating_day=operating_day,
        amount=why.value,
        description=description,
        explanation=why.to_json(),
    )


def _entry(books: Books, kind: str, amount: Decimal, owner: int | None, debt: int | None = None) -> FundEntry:
    return FundEntry(
        market=books.market, date=books.date, kind=kind, amount=amount, participant_id=owner, debt_id=debt
    )
