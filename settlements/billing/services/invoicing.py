"""Items in, invoices out."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from django.db import connection
from django.db.models import Max

from settlements.billing import accounts, rules
from settlements.billing.models import UNBILLED, Cycle, Invoice, InvoiceCounter, Item, Source, Stream
from settlements.billing.ports import INVOICE_FOLLOWERS
from settlements.billing.services.books import Books
from settlements.billing.services.payments import invoice_number, use_credit
from settlements.billing.signals import invoices_issued
from settlements.jobs.services import Day
from settlements.kernel.money import to_cents, total
from settlements.markets.models import Market
from settlements.store import insert_all


def add_items(market: Market, items: Sequence[Item], day: Day | None = None) -> Sequence[Item]:
    """Store amounts to bill. `date`, `account`, `stream` and `bill_on` are worked out where not given.

    The caller holds the market's lock; shared will do. Passing `day` saves two queries.
    """
    day = day or Day(market, market.business_date)
    invoice_date = cache(lambda source, when: rules.invoice_date(source, when, day.rules, day.calendars))
    for item in items:
        to_cents(item.amount)  # the column would silently round a fraction of a cent
        item.market = market
        item.date = item.date or day.date
        item.account = item.account or accounts.OPERATOR[item.source]
        item.stream = item.stream or rules.invoice_stream(item.source, day.rules)
        basis = item.date if item.source == Source.RTM else item.operating_day
        item.bill_on = item.bill_on or invoice_date(item.source, basis)
    return insert_all(items)


def issue_invoices(day: Day, streams: Sequence[str] | None = None) -> None:
    """Issue the invoices that fall on `day`. An item that missed its own goes on its stream's next."""
    market = day.market
    ready = market.items.filter(UNBILLED, bill_on__lte=day.date)
    with Books(market, day) as books:
        for stream in sorted(streams or ready.values_list("stream", flat=True).distinct()):
            if rules.is_invoice_day(stream, day.date, day.rules, day.calendars):
                _issue_cycle(books, day, stream)
        use_credit(books, invoiced=True)


def _issue_cycle(books: Books, day: Day, stream: str) -> None:
    market = day.market
    ready = market.items.filter(UNBILLED, bill_on__lte=day.date, stream=stream)
    lines = defaultdict(list)
    for line in ready.values_list("participant", "pk", "account", "amount", named=True):
        lines[line.participant].append(line)
    if not lines or market.cycles.filter(stream=stream, issued=day.date).exists():
        return
    due = rules.due_date(stream, day.date, day.rules, day.calendars)
    if stream == Stream.MISC:  # staff set its due date, which a holiday added since may have overtaken
        agreed = ready.aggregate(due=Max("miscellaneous_charge__due", default=due))["due"]
        due = max(agreed, day.calendars.both.add(day.date, 1))
    cycle = market.cycles.create(
        stream=stream, issued=day.date, due=due, pay_on=rules.payout_date(due, day.calendars)
    )
    billed = market.participants.filter(pk__in=lines).select_related("counter_party")
    invoices = [
        Invoice(
            market=market,
            number=invoice_number(market, serial),
            participant=participant,
            cycle=cycle,
            stream=stream,
            issued=day.date,
            due=due,
            amount=total(line.amount for line in lines[participant.pk]),
            participant_name=participant.name,
            counter_party_code=participant.counter_party.code,
            counter_party_name=participant.counter_party.name,
        )
        for serial, participant in enumerate(sorted(billed, key=str), _reserve(market, len(lines)))
    ]
    books.track(insert_all(invoices))

    item_ids, invoice_ids = [], []
    for invoice in invoices:
        journal = books.journal("invoice", invoice.number, key=(invoice.number,), once=True, cause=invoice)
        journal.add({accounts.participant(invoice.participant.code): invoice.amount}, invoice.number)
        for line in lines[invoice.participant_id]:
            journal.add({line.account: -line.amount}, str(cycle))
            item_ids.append(line.pk)
            invoice_ids.append(invoice.pk)
    with connection.cursor() as cursor:
        cursor.execute(
            "UPDATE billing_item SET invoice_id = line.invoice"
            " FROM unnest(%s::bigint[], %s::bigint[]) AS line (item, invoice) WHERE id = line.item",
            [item_ids, invoice_ids],
        )
    for follower in INVOICE_FOLLOWERS.get():
        follower.follow_invoices(books, cycle, invoices)
    invoices_issued.send(Cycle, books=books, cycle=cycle, invoices=invoices)


def _reserve(market: Market, count: int) -> int:
    """The first of `count` new serial numbers."""
    counter, _ = InvoiceCounter.objects.select_for_update().get_or_create(market=market)
    counter.last += count
    counter.save(update_fields=["last"])
    return counter.last - count + 1
