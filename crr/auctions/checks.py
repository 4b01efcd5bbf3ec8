from collections.abc import Iterator

from django.db.models import F, Sum

from crr.auctions.models import AwardBill, Bid, BidResult, Posting
from crr.auctions.services.awards import OPTION_FEE_LINE, amounts_owed, fee_prefix
from crr.models import Batch, Ownership
from settlements.kernel.money import ZERO
from settlements.markets.checks import books_check
from settlements.markets.models import Market


@books_check("auction bills")
def awards_are_billed_at_their_prices(market: Market) -> Iterator[str]:
    posted = Posting.objects.filter(auction__market=market, batch__kind=Batch.Kind.AWARDS).exclude(
        posted_on=None
    )
    for posting in posted.select_related("auction", "batch"):
        bills = AwardBill.objects.filter(batch=posting.batch)
        owed = {owner: figure.value for owner, figure in amounts_owed(posting.batch).items()}
        if dict(bills.values_list("participant", F("amount") - F("option_fee"))) != owed:
            yield f"The bills of {posting.auction} are not its awards' price × MW × hours."
        for bill in bills.exclude(amount=F("item__amount"), option_fee=0):
            fees = bill.participant.items.filter(
                kind=OPTION_FEE_LINE, reference__startswith=fee_prefix(bill.batch_id, bill.participant_id)
            )
            billed = bill.item.amount + fees.aggregate(fee=Sum("amount", default=ZERO))["fee"]
            if billed != bill.amount:
                yield f"{bill} come to {bill.amount}, but {billed} was billed."


@books_check("auction ownership")
def only_paid_awards_are_owned(market: Market) -> Iterator[str]:
    owned = AwardBill.objects.filter(auction__market=market, status=AwardBill.Status.OWNED)
    for bill in owned.exclude(item__invoice__paid__gte=F("item__invoice__amount")):
        yield f"{bill} are owned, but their invoice is not paid."
    granted = Ownership.objects.filter(batch__market=market, batch__auction_posting__isnull=False)
    if odd := set(granted.values_list("batch", "participant")) ^ set(
        owned.values_list("batch", "participant")
    ):
        yield f"The inventory and the auction bills disagree on who owns the awards of batch {min(odd)[0]}."


@books_check("auction bids")
def no_bid_gets_more_than_it_asked_for(market: Market) -> Iterator[str]:
    results = BidResult.objects.filter(run__auction__market=market)
    for result in results.filter(mw__gt=F("bid__mw")):
        yield f"{result.bid} of {result.bid.participant} got {result.mw} MW of {result.bid.mw}."
    bids = Bid.objects.filter(auction__market=market)
    if bids.count() != bids.filter(participant__market=market).count():
        yield "Some bids belong to no participant of this market."
