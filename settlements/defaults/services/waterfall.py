"""What happens to the invoices that are unpaid at the close of their due date."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from settlements.billing.models import CollateralKind, Cycle, Invoice, Stream
from settlements.billing.ports import INSTRUMENT_REGISTER
from settlements.billing.services import Books, collateral_by_kind
from settlements.defaults.models import Breach, Case, Claim, Debt, Event
from settlements.defaults.ports import EXPOSURE_SOURCE
from settlements.defaults.rulebook import EXCESS_CASH_PAYS
from settlements.defaults.rules.waterfall import in_order
from settlements.defaults.services.breaches import LatePayment, record_breaches
from settlements.defaults.services.cases import open_cases
from settlements.defaults.services.collection import draw_collateral, set_off
from settlements.defaults.services.funds import fees_on
from settlements.defaults.services.liquidation import use_gains
from settlements.defaults.services.recoveries import set_apart
from settlements.defaults.services.shortfalls import deepen_shortfall
from settlements.defaults.services.uplift import collect_uplift
from settlements.kernel.money import ZERO, dollars, total
from settlements.markets.models import CounterParty
from settlements.notices.services import notify
from settlements.store import insert_all

Kind = Event.Kind


def run_waterfall(books: Books, cycle: Cycle, unpaid: Sequence[Invoice]) -> None:
    """Collateral, then set-off; what is left becomes a debt, and someone is short of it."""
    if books.rules[EXCESS_CASH_PAYS] and len(unpaid) > 0:
        unpaid = _pay_from_excess_cash(books, cycle, unpaid)
    debts = _default_on(books, cycle, unpaid) if unpaid else []
    unbacked = {debt: debt.amount for debt in debts}
    if cycle.stream == Stream.UPLIFT:
        unbacked = collect_uplift(books, cycle, debts)
    claims = []
    for shortfall, amount in deepen_shortfall(books, cycle, total(unbacked.values())).items():
        for debt, part in in_order(amount, unbacked.items()):
            unbacked[debt] -= part
            claims.append(
                Claim(
                    debt=debt, holder=Claim.Holder.SHORT, shortfall=shortfall, origin=debt.case, amount=part
                )
            )
    insert_all(claims)
    for case in dict.fromkeys(debt.case for debt in debts if debt.case.gains_held):
        use_gains(books, case)


def take_up(books: Books, cycle: Cycle, unpaid: Sequence[Invoice]) -> None:
    """The waterfall for invoices opened again. One that had been short before has had its debt raised."""
    known = set(Debt.objects.filter(invoice__in=unpaid).values_list("invoice", flat=True))
    if fresh := [invoice for invoice in unpaid if invoice.pk not in known]:
        run_waterfall(books, cycle, fresh)


def _pay_from_excess_cash(books: Books, cycle: Cycle, unpaid: Sequence[Invoice]) -> list[Invoice]:
    """Pay, as on time, for those whose cash above TPE covers all they owe. Returns the other invoices."""
    owed: dict[CounterParty, list[Invoice]] = defaultdict(list)
    for invoice in unpaid:
        owed[invoice.participant.counter_party].append(invoice)
    books.write()
    held = collateral_by_kind(books.market, [party.code for party in owed])
    tpe = EXPOSURE_SOURCE.get().tpe_at_last_close(books.date, [party.pk for party in owed])
    for party, invoices in owed.items():
        kinds, amount = held.get(party.code, {}), total(invoice.outstanding for invoice in invoices)
        excess = kinds.get(CollateralKind.CASH, ZERO) - max(ZERO, tpe.get(party.pk, ZERO))
        if amount > excess:
            continue
        for invoice in invoices:
            books.draw_collateral(invoice, kinds)
        body = (
            f"{dollars(amount)} of invoice {', '.join(invoice.number for invoice in invoices)} was paid from "
            f"your cash collateral, of which {dollars(excess)} was above your exposure. It is not late."
        )
        subject = f"Cash collateral of {dollars(amount)} was drawn"
        reference = f"{cycle.stream}-{cycle.issued}/{books.date}"  # a reversal can bring a second draw
        data = {"amount": amount, "invoices": [invoice.number for invoice in invoices]}
        notify(
            party, "collateral-drawn", reference, subject, body, date=books.date, about=invoices[0], data=data
        )
    return [invoice for invoice in unpaid if invoice.outstanding]


def _default_on(books: Books, cycle: Cycle, unpaid: Sequence[Invoice]) -> list[Debt]:
    by_party: dict[int, list[Invoice]] = defaultdict(list)
    for invoice in unpaid:
        by_party[invoice.participant.counter_party_id].append(invoice)
    late = {invoice: invoice.outstanding for invoice in unpaid}
    instruments = INSTRUMENT_REGISTER.get().drawn_on(books, draw_collateral(books, unpaid))
    drawn = {invoice: late[invoice] - invoice.outstanding for invoice in unpaid}
    set_off(books, by_party, only_due=False)
    offset = {invoice: late[invoice] - drawn[invoice] - invoice.outstanding for invoice in unpaid}
    apart = set_apart(
        books.market, {invoice: invoice.outstanding for invoice in unpaid if invoice.outstanding}
    )
    short = {invoice: invoice.outstanding - apart[invoice.pk] for invoice in unpaid}

    fees = fees_on(books, unpaid)
    lates = [
        LatePayment(
            invoices[0].participant.counter_party,
            invoices[0].participant,
            f"{cycle.stream}-{cycle.issued}",
            f"invoice {', '.join(invoice.number for invoice in invoices)}",
            amount=total(late[invoice] - apart[invoice.pk] for invoice in invoices),
            short=total(short[invoice] for invoice in invoices),
            fees=total(fees[invoice.pk] for invoice in invoices),
        )
        for invoices in by_party.values()
    ]
    breaches = record_breaches(books.day, Breach.Kind.PAYMENT, [one for one in lates if one.amount])
    parties = {invoice.participant.counter_party for invoice in unpaid if short[invoice]}
    cases = open_cases(books.market, parties, books.date, cycle.issued) if parties else {}

    debts: list[Debt] = []
    events: list[Event] = []
    for party_id, case in cases.items():
        for invoice in by_party[party_id]:
            steps = {Kind.COLLATERAL_DRAWN: drawn, Kind.SET_OFF: offset, Kind.SHORT_PAID: short}
            amounts = {kind: step[invoice] for kind, step in steps.items()}
            events += _events(books, case, invoice, amounts, instruments.get(invoice.pk, ()))
            if short[invoice]:
                debts.append(
                    Debt(
                        case=case,
                        kind=Debt.Kind.UPLIFT if cycle.stream == Stream.UPLIFT else Debt.Kind.INVOICE,
                        date=books.date,
                        invoice=invoice,
                        breach=breaches[party_id],
                        amount=short[invoice],
                        outstanding=short[invoice],
                        apart=apart[invoice.pk],
                    )
                )
        memo = f"Notice of breach: it may be cured by {breaches[party_id].cure_by}."
        events.append(Event(case=case, date=books.date, kind=Kind.NOTICE, memo=memo))
    insert_all(events)
    return list(insert_all(sorted(debts, key=lambda debt: debt.invoice_id or 0)))


def _events(
    books: Books, case: Case, invoice: Invoice, amounts: Mapping[Kind, Decimal], instruments: Sequence[str]
) -> Iterator[Event]:
    memo = f"{invoice.stream} invoice {invoice} of {invoice.participant}."
    for kind, amount in amounts.items():
        if amount:
            named = (
                f" Drawn: {', '.join(instruments)}." if instruments and kind == Kind.COLLATERAL_DRAWN else ""
            )
            yield Event(case=case, date=books.date, kind=kind, amount=amount, memo=memo + named)
