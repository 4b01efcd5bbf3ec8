"""The ledger is the operator's own, and so for staff only."""

from datetime import date
from operator import attrgetter

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce

from settlements.kernel.money import ZERO
from settlements.ledger.models import Account, ClosingBalance, Entry, Journal
from settlements.ledger.services import journals_of
from settlements.web.declare import Resource, fields


class JournalCause(Resource):
    def __init_subclass__(cls) -> None:
        """The base for rows that cause journals: each shows its own, to staff."""
        cls.extra = {**cls.extra, "journals": fields.Links(journals_of, help_text="Those that it caused.")}
        cls.detail_only += ("journals",)
        cls.staff_fields += ("journals",)
        super().__init_subclass__()


class Accounts(Resource):
    model = Account
    key = "code"
    columns = ("code", "type", "owner_type", "owner", "market", "balance")
    ordering = ("code",)
    filters = ("owner",)
    extra = {"balance": fields.Money(help_text="A debit is positive.")}
    inlines = ("entries", "closing_balances")

    def queryset(self) -> QuerySet[Account]:
        latest = ClosingBalance.objects.order_by("-date")
        closing = Subquery(latest.filter(account=OuterRef("pk")).values("balance")[:1])
        closed = Subquery(latest.filter(market=OuterRef(OuterRef("market"))).values("date")[:1])
        later = Entry.objects.filter(
            account=OuterRef("pk"),
            journal__market=OuterRef("market"),
            journal__date__gt=Coalesce(closed, date.min),
        )
        since = Subquery(later.values("account").annotate(total=Sum("amount")).values("total"))
        return Account.objects.annotate(balance=Coalesce(closing, ZERO) + Coalesce(since, ZERO))


class Journals(Resource):
    """One for each event. Each balances, and none ever changes."""

    model = Journal
    columns = ("date", "kind", "memo", "size", "reverses", "market")
    search = ("kind", "key", "memo")
    filters = ("kind", "key", "cause_type", "cause_id")
    conditions = {"reversed": Q(Exists(Journal.objects.filter(reverses=OuterRef("pk"))))}
    extra = {"cause": fields.Link(attrgetter("cause"), help_text="The row that caused it.")}
    detail_only = ("cause",)
    inlines = ("entries", "reversals")

    def title(self, row: Journal) -> str:
        return f"Journal of {row.date}: {row.kind.replace('_', ' ')}"


class Entries(Resource):
    model = Entry
    columns = ("date", "account", "amount", "memo", "journal")
    search = ("account__code", "memo")
    filters = ("journal__date", "journal__kind")
    extra = {"date": fields.Date(help_text="Its journal's.")}

    def queryset(self) -> QuerySet[Entry]:
        # A join would slow the count of this long table; a subquery is left out of it.
        return Entry.objects.annotate(
            date=Subquery(Journal.objects.filter(pk=OuterRef("journal")).values("date"))
        )

    def title(self, row: Entry) -> str:
        return f"Entry of {row.journal.date} in {row.account.code}"


class ClosingBalances(Resource):
    """An account's balance at the end of each closed day on which it had entries."""

    model = ClosingBalance
    columns = ("date", "account", "balance", "market")
    ordering = ("-date", "-pk")
