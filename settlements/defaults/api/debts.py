"""Who owes, and who is short."""

from django.db.models import F, QuerySet

from settlements.defaults import services
from settlements.defaults.models import Claim, Cut, Debt, Shortfall
from settlements.ledger.api import JournalCause
from settlements.web.declare import Own, Public, Resource, fields


class Debts(JournalCause):
    """Each amount that a defaulter left unpaid, and what is still owed of it."""

    model = Debt
    visible = Own("case__counter_party")
    columns = ("date", "case", "kind", "invoice", "amount", "outstanding")
    inlines = ("claims",)


class Claims(Resource):
    """Who is out of pocket for each debt."""

    model = Claim
    path = "default-claims"
    columns = ("debt", "holder", "shortfall", "levy", "amount")


class Shortfalls(JournalCause):
    """Money that did not come in, and how much of it creditors and the operator are still short."""

    model = Shortfall
    visible = Public()
    columns = ("date", "market", "stream", "amount", "creditors_short", "operator_short")
    inlines = ("cuts",)


class Cuts(Resource):
    """Each creditor's share of a shortfall."""

    model = Cut
    path = "short-payments"
    visible = Own("invoice__participant__counter_party")
    columns = ("invoice", "creditor", "shortfall", "amount", "paid_since", "short")
    search = ("invoice__number", "invoice__participant__code")
    extra = {
        "creditor": fields.Text(),
        "paid_since": fields.Money(help_text="What the creditor has since been paid of the cut."),
    }

    def queryset(self) -> QuerySet[Cut]:
        return Cut.objects.annotate(paid_since=services.PAID_SINCE, creditor=F("invoice__participant__code"))
