"""What comes out of an auction."""

from crr.auctions.models import AwardBill, BidResult, BindingConstraint, ClearingRun, Posting
from settlements.web.declare import Own, Public, Resource


class BidResults(Resource):
    """What each bid and offer got in an auction cleared here."""

    model = BidResult
    visible = Own("bid__participant__counter_party")
    columns = ("bid", "mw", "price", "note")
    filters = ("bid__auction", "bid__reference")
    search = ("bid__reference", "note")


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
