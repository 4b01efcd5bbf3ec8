"""Awards of auctions on the calendar: they count from the results date, are invoiced, and pass on payment."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db.models import F, QuerySet

from crr.auctions.models import Auction, AwardBill, ClearingRun, Posting
from crr.auctions.rulebook import LOWEST_OPTION_BID, OPTION_FEE
from crr.auctions.rules.calendar import MONTHLY, identity_of, likely_sequence, mentions
from crr.auctions.rules.fees import option_fees
from crr.models import Batch
from crr.rules.blocks import block_hours
from crr.rules.book import Crrs
from crr.services import grant_ownership, load_awards, schedule_batch
from crr.services.oversize import require_billable
from settlements.billing.models import Item, Source
from settlements.billing.rules import invoice_date
from settlements.billing.services import add_items
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents, dollars, total
from settlements.markets.models import CounterParty, Market, Participant
from settlements.markets.services import calendars_for, rulebook_for
from settlements.notices.feed import News, announce

BALANCING_ACCOUNT = "operator:crr_balancing"
OPTION_FEE_LINE = "option_award_fee"


def auction_of(batch: Batch) -> Auction | None:
    """The auction that a batch names. One of ERCOT's names also finds the same auction under another name."""
    auctions = batch.market.auctions.all()
    if not batch.auction:
        return _auction_of_unnamed(batch) if batch.kind == Batch.Kind.AWARDS else None
    named = auctions.filter(name__iexact=batch.auction).first()
    if named is None and (identity := identity_of(batch.auction)):
        alike = auctions.filter(kind=identity.kind, start=identity.start, end=identity.end)
        return _only([auction for auction in alike if sequence_of(auction) == identity.sequence])
    return named


def _auction_of_unnamed(batch: Batch) -> Auction | None:
    """The one that its file's name mentions, or else the only one that sells exactly its months."""
    covering = list(batch.market.auctions.filter(start__lte=batch.first, end__gte=batch.last))
    if mentioned := [auction for auction in covering if mentions(batch.origin, auction.name)]:
        return max(mentioned, key=lambda auction: (len(auction.name), auction.name))
    return _only(
        [auction for auction in covering if (auction.start, auction.end) == (batch.first, batch.last)]
    )


def _only(auctions: list[Auction]) -> Auction | None:
    return auctions[0] if len(auctions) == 1 else None


def sequence_of(auction: Auction) -> int | None:
    if auction.kind == MONTHLY:
        return None
    return auction.sequence or likely_sequence(auction.bids_open, auction.start)


def claim_batch(batch: Batch) -> None:
    """Date a batch by its auction. With none, or one invoiced before the books began, it is left as it is."""
    auction, market = auction_of(batch), batch.market
    if auction is None:
        return
    rules = rulebook_for(market, auction.results_date)
    if invoice_date(Source.AUCTION, auction.results_date, rules, calendars_for(market)) < market.start:
        return
    if batch.kind == Batch.Kind.AWARDS:
        if batch.first < auction.start or batch.last > auction.end:
            raise UserError(
                f"{auction} sells {auction.start} to {auction.end}, but its awards run from {batch.first}"
                f" to {batch.last}."
            )
        if batch.origin:  # a file, not our own clearing
            take_outside_results(auction)
    Posting.objects.create(auction=auction, batch=batch)
    schedule_batch(batch, auction.results_date)


def claim_earlier_batches(auction: Auction) -> None:
    """Awards may come before the calendar. Those that a closed day has used stay opening positions."""
    market = auction.market
    loose = market.crr_batches.filter(kind__in=(Batch.Kind.AWARDS, Batch.Kind.PRICES), auction_posting=None)
    if auction.results_date < market.business_date:
        loose = loose.filter(recorded=market.business_date)
    for batch in loose.filter(first__lte=auction.end, last__gte=auction.start).order_by("id"):
        if auction_of(batch) == auction:
            claim_batch(batch)


def reschedule(auction: Auction) -> None:
    for posting in auction.postings.select_related("batch"):
        schedule_batch(posting.batch, auction.results_date)


def take_outside_results(auction: Auction) -> None:
    """Results from another engine take the place of any clearing here that has not posted."""
    if auction.runs.filter(status=ClearingRun.Status.POSTED).exists():
        raise UserError(f"{auction} was cleared here and has posted, so it takes no other results.")
    auction.runs.update(status=ClearingRun.Status.SUPERSEDED)
    auction.outside_results = True
    auction.save(update_fields=["outside_results"])


def bill_awards(day: Day) -> None:
    due = Posting.objects.filter(
        auction__market=day.market, auction__results_date__lte=day.date, posted_on=None
    )
    for posting in due.select_related("auction", "batch").order_by("auction__name", "id"):
        if posting.batch.kind == Batch.Kind.AWARDS:
            _bill(posting.auction, posting.batch, day)
        posting.posted_on = day.date
        posting.save(update_fields=["posted_on"])


def amounts_owed(batch: Batch) -> dict[int, Figure]:
    """By participant. The figure's parts are its purchases and its sales."""
    bought, sold = (_totals(crrs) for crrs in load_awards(batch.market, batches=[batch.pk]))
    figures = {}
    for owner in sorted(bought.keys() | sold.keys()):
        parts = bought[owner].figure("Purchases"), sold[owner].figure("Sales")
        amount = cents(parts[0].value - parts[1].value)
        figures[owner] = Figure("Auction amount", amount, "purchases − sales, rounded once", parts=parts)
    return figures


def _bill(auction: Auction, batch: Batch, day: Day) -> None:
    bills, lines, fees = [], [], _fee_lines(auction, batch, day)
    for owner, figure in amounts_owed(batch).items():
        require_billable(batch, owner, [figure.value, *(part.value for part in figure.parts)])
        item = Item(
            participant_id=owner,
            source=Source.AUCTION,
            kind="awards",
            operating_day=auction.results_date,
            amount=figure.value,
            description=f"Awards in {auction}",
            reference=f"awards/{batch.pk}/{owner}",
            explanation=figure.to_json(),
        )
        links = {"auction": auction, "batch": batch, "participant_id": owner, "item": item}
        purchases, fee = cents(figure.parts[0].value), total(line.amount for line in fees[owner])
        bills.append(AwardBill(**links, purchases=purchases, option_fee=fee, amount=figure.value + fee))
        lines += [item, *fees[owner]]
    add_items(day.market, lines, day)
    AwardBill.objects.bulk_create(bills)
    owners = day.market.participants.in_bulk([bill.participant_id for bill in bills])
    ordered = sorted(bills, key=lambda bill: owners[bill.participant_id].code)
    announce(day.market, (_news(auction, bill, owners[bill.participant_id]) for bill in ordered), day.date)


def _news(auction: Auction, bill: AwardBill, owner: Participant) -> News:
    net = f"{dollars(abs(bill.amount))} owed {'to' if bill.amount >= 0 else 'by'} the operator"
    subject = f"Awards of {owner} in {auction}: {net}"
    data = {
        "auction": auction.name,
        "participant": owner.code,
        "amount": bill.amount,
        "purchases": bill.purchases,
    }
    return News("award.posted", owner.counter_party_id, auction.name, subject, bill, data, str(bill.pk))


def fee_prefix(batch_id: int, participant_id: int) -> str:
    """How the references of one bill's fee lines begin. Each ends with its delivery month."""
    return f"option-fee/{batch_id}/{participant_id}/"


def _fee_lines(auction: Auction, batch: Batch, day: Day) -> dict[int, list[Item]]:
    """By participant. The fee is no auction revenue: it goes to the CRR balancing account."""
    lines: dict[int, list[Item]] = defaultdict(list)
    if not rulebook_for(day.market, auction.results_date)[OPTION_FEE]:
        return lines
    lowest = rulebook_for(day.market, auction.bids_open)[LOWEST_OPTION_BID]
    purchases, _ = load_awards(day.market, batches=[batch.pk])
    for owner, month, figure in option_fees(purchases, lowest):
        lines[owner].append(
            Item(
                participant_id=owner,
                source=Source.AUCTION,
                kind=OPTION_FEE_LINE,
                operating_day=auction.results_date,
                amount=figure.value,
                account=BALANCING_ACCOUNT,
                description=f"Option award fee for {month:%Y-%m} in {auction}",
                reference=f"{fee_prefix(batch.pk, owner)}{month:%Y-%m}",
                explanation=figure.to_json(),
            )
        )
    return lines


class _Total:
    count = tenth_mwh = value = 0  # the value is in ten-millionths of a dollar

    def figure(self, name: str) -> Figure:
        inputs = {"awards": self.count, "MWh": Decimal(self.tenth_mwh).scaleb(-1)}
        return Figure(name, Decimal(self.value).scaleb(-7), "Σ price × MW × hours", inputs)


def _totals(crrs: Crrs) -> dict[int, _Total]:
    totals: dict[int, _Total] = defaultdict(_Total)
    energy = crrs.tenths * block_hours(crrs.block, crrs.start, crrs.end)
    for owner, tenth_mwh, micros in zip(
        crrs.owner.tolist(), energy.tolist(), crrs.micros.tolist(), strict=True
    ):
        total = totals[owner]
        total.count += 1
        total.tenth_mwh += tenth_mwh
        total.value += tenth_mwh * micros
    return totals


def unpaid_bills(market: Market) -> QuerySet[AwardBill]:
    return AwardBill.objects.filter(auction__market=market, status=AwardBill.Status.UNPAID).order_by("id")


def pass_ownership(market: Market, day: date) -> None:
    """Purchases become their buyer's once nothing is owed on their invoice."""
    settled = unpaid_bills(market).filter(item__invoice__paid__gte=F("item__invoice__amount"))
    bills = list(settled.select_related("batch"))
    for batch in {bill.batch for bill in bills}:
        grant_ownership(batch, [bill.participant_id for bill in bills if bill.batch == batch], day)
    _decide(bills, AwardBill.Status.OWNED, day)


def forfeit_overdue(counter_party: CounterParty, day: date) -> list[AwardBill]:
    """A defaulter loses the purchases whose invoice is still unpaid when its due date has closed."""
    pass_ownership(counter_party.market, day)
    bills = unpaid_bills(counter_party.market).filter(participant__counter_party=counter_party)
    overdue = list(bills.filter(item__invoice__cycle__closed=True).select_related("auction", "item"))
    _decide(overdue, AwardBill.Status.FORFEITED, day)
    return overdue


def _decide(bills: Iterable[AwardBill], status: str, day: date) -> None:
    if ids := [bill.pk for bill in bills]:
        AwardBill.objects.filter(pk__in=ids).update(status=status, decided_on=day)
