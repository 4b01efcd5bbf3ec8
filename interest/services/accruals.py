"""FERC interest on late payments and on refunds, where the rulebook turns it on.

It is noted when the money moves and worked out by the day's close, so that a missing rate holds up the
close and never the booking of a payment.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.db.models import Max

from interest.models import InterestCharge
from interest.rulebook import LATE_PAYMENTS, REFUNDS
from interest.rules import ferc
from interest.rules.bill import CHARGE_LINE
from interest.rules.display import ITEM_KINDS
from interest.services.rates import rates_for
from settlements.billing.models import Application, Cycle, Item, PaidBy, Source
from settlements.billing.services import Books, add_items
from settlements.jobs.services import Day, Waiting
from settlements.kernel.explain import Figure
from settlements.kernel.money import dollars
from settlements.markets.models import Market
from settlements.markets.services import RuleHistory, calendars_for
from settlements.store import insert_all, update_all

REFUNDABLE = (Item.STATEMENT, ITEM_KINDS[CHARGE_LINE])


def note_late_payments(market: Market, applications: Sequence[Application]) -> None:
    """The reversal of a late payment gives its interest back, as the days will be charged when it is paid."""
    late = [
        paid
        for paid in applications
        if paid.invoice.amount > 0
        and paid.date > paid.invoice.due
        and paid.source not in (PaidBy.CREDIT_NOTE, PaidBy.WRITE_OFF)
    ]
    if not late:
        return
    history, open_day = RuleHistory(market), calendars_for(market).both.roll
    # A due date may have become a holiday since it was printed.
    late = [paid for paid in late if paid.date > open_day(paid.invoice.due)]
    insert_all(
        [
            InterestCharge(
                market=market,
                participant_id=paid.invoice.participant_id,
                reason=InterestCharge.Reason.LATE_PAYMENT,
                invoice=paid.invoice,
                principal=paid.amount,
                after=open_day(paid.invoice.due),
                through=paid.date,
            )
            for paid in late
            if history.on(paid.date)[LATE_PAYMENTS]
        ]
    )


def note_refunds(books: Books, cycle: Cycle) -> None:
    """A refund is a resettlement or a revised total that gives back part of an earlier invoice's charge."""
    if books.rules[REFUNDS]:
        insert_all(list(_refunds(books.market, cycle)))


def _refunds(market: Market, cycle: Cycle) -> Iterator[InterestCharge]:
    # Events that share a billing month share an operating day too, but each refunds only its own charges.
    event = Max("performance_lines__distribution__event")
    refundable = market.items.filter(kind__in=REFUNDABLE).annotate(event=event).order_by("pk")
    refunds = list(
        refundable.filter(invoice__cycle=cycle, amount__lt=0).exclude(run="initial", corrects=None)
    )
    related = refundable.filter(
        participant__in={refund.participant_id for refund in refunds},
        operating_day__in={refund.operating_day for refund in refunds},
        invoice__isnull=False,
    )
    by_day = defaultdict(list)
    for item in related.select_related("invoice").annotate(paid_on=Max("invoice__applications__date")):
        by_day[item.participant_id, item.source, item.operating_day, item.event].append(item)
    for refund in refunds:
        same_day = by_day[refund.participant_id, refund.source, refund.operating_day, refund.event]
        earlier = [item for item in same_day if item.pk < refund.pk]
        parts = ferc.refunded_parts([item.amount for item in earlier], -refund.amount)
        for item, part in zip(earlier, parts, strict=True):
            bill = item.invoice
            if part and bill and bill.outstanding <= 0 and bill.cycle_id != cycle.pk:
                # On a bill in the member's favour, the charge was paid by netting when it fell due.
                paid = max(bill.due, item.paid_on) if bill.amount > 0 else bill.due
                yield InterestCharge(
                    market=market,
                    participant_id=refund.participant_id,
                    reason=InterestCharge.Reason.REFUND,
                    invoice_id=refund.invoice_id,
                    principal=-part,
                    after=paid,
                    through=cycle.pay_on,
                )


def require_rates(day: Day) -> None:
    _interest_due(day)


def _interest_due(day: Day) -> dict[InterestCharge, Figure]:
    noted = day.market.interest_charges.filter(amount=None, through__lte=day.date)
    if not (charges := list(noted.select_related("invoice").order_by("pk"))):
        return {}
    rates = rates_for(day.market)
    try:
        return {one: ferc.ferc_interest(one.principal, one.after, one.through, rates) for one in charges}
    except ferc.MissingRate as missing:
        quarter = ferc.quarter_label(missing.quarter)
        raise Waiting(f"the FERC interest rate for {quarter} (`ferc-rates`)") from None


def bill_interest(day: Day) -> None:
    if not (charges := _interest_due(day)):
        return
    items = {}
    for charge, figure in charges.items():
        charge.amount, charge.explanation = figure.value, figure.to_json()
        if figure.value:
            items[charge] = Item(
                participant_id=charge.participant_id,
                source=Source.INTEREST,
                kind=charge.reason,
                operating_day=day.date,
                amount=figure.value,
                description=f"{charge}: {dollars(abs(charge.principal))} on {charge.invoice}",
                reference=f"interest:{charge.pk}",
                explanation=charge.explanation,
            )
    add_items(day.market, list(items.values()), day)
    for charge, item in items.items():
        charge.item = item
    update_all(list(charges), ["amount", "item", "explanation"])
