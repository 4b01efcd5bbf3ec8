"""What comes out of an auction."""

from django.db.models import F, QuerySet

from crr.auctions.models import AwardBill, BidResult, BindingConstraint, ClearingRun, Posting
from settlements.web import fields
from settlements.web.declare import Own, Public, Resource


class BidResults(Resource):
    """What each bid and offer got in an auction cleared here."""

    model = BidResult
    visible = Own("bid__participant__counter_party")
    columns = ("bid", "auction", "participant", "mw", "price", "note")
    extra = {"auction": fields.Text(), "participant": fields.Text()}
    filters = ("bid__auction", "bid__reference")
    search = ("bid__reference", "bid__participant__code", "note")

    def queryset(self) -> QuerySet[BidResult]:
        return BidResult.objects.annotate(
            auction=F("bid__auction__name"), participant=F("bid__participant__code")
        )


class ClearingRuns(Resource):
    """Each attempt to clear an auction here. Its job shows the progress."""

    model = ClearingRun
    columns = ("auction", "date", "status", "bids", "seconds", "solver_seconds", "message")


class BindingConstraints(Resource):
    """The constraints that set prices in the auctions cleared here."""

    model = BindingConstraint
    visible = Public()
    columns = ("auction", "name", "month", "tou", "direction", "flow", "limit", "shadow_price")
    search = ("name", "auction__name")


class Postings(Resource):
    """The batches of awards and prices that belong to each auction."""

    model = Posting
    path = "auction-postings"
    columns = ("auction", "batch", "posted_on")


class AwardBills(Resource):
    """What a participant owes for its awards. Its purchases become its own once the invoice is paid."""

    model = AwardBill
    visible = Own("participant__counter_party")
    columns = ("auction", "participant", "purchases", "amount", "status", "decided_on", "option_fee")
