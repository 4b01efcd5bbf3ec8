"""Activity, and the uplift that is shared by it."""

from dataclasses import asdict
from typing import Any

from django.db.models import F, QuerySet

from settlements.defaults import services
from settlements.defaults.models import Activity, Charge, Levy, UpliftSet
from settlements.defaults.rules.shares import CATEGORIES
from settlements.jobs.services import wake
from settlements.kernel.money import total
from settlements.ledger.api import JournalCause
from settlements.markets.models import Participant
from settlements.web.declare import (
    EVERYONE,
    SETTLEMENT,
    ActionCall,
    Own,
    Public,
    Resource,
    fields,
    list_action,
)
from settlements.web.display import words


class Activities(Resource):
    """Each participant's MWh in a month, by category."""

    model = Activity
    visible = Own("participant__counter_party")
    columns = ("month", "participant", "category", "run", "mwh")
    hidden = ("insured",)

    def title(self, row: Activity) -> str:
        return f"{words(row.category)} of {row.participant} for {row.month:%Y-%m}"

    @list_action(
        "Record activity",
        SETTLEMENT,
        {
            "participant": fields.Ref(Participant),
            "month": fields.Month(),
            "category": fields.Choice(CATEGORIES),
            "mwh": fields.Number(places=6, digits=15),
            "run": fields.Choice(Activity.Run, default=Activity.Run.TRUE_UP.value),
            "correct": fields.Flag(default=False, help_text="Replace the figure on file if it differs."),
        },
    )
    def create(self, call: ActionCall, **row: Any) -> Activity:
        """As a row of the `activity` import."""
        book = services.ActivityBook(call.market, [row["month"]])
        book.add(**row)
        book.save()
        wake(call.market)
        return book.rows[row["participant"].pk, row["month"], row["category"], row["run"]]


class UpliftSets(Resource):
    """The sets of uplift invoices that were issued. The schedule also has those that are planned."""

    model = UpliftSet
    key = "number"
    visible = Public()
    columns = ("number", "market", "date", "amount")
    inlines = ("levies",)

    @list_action("Schedule", EVERYONE, reads=True)
    def schedule(self, call: ActionCall) -> list[dict[str, Any]]:
        """Every set, issued and planned, as the books stand."""
        return [
            {"set": one.number, "issue_date": one.date, "amount": one.amount, "status": one.status}
            for one in services.schedule(call.market)
        ]


class Levies(JournalCause):
    """What one set charges for one case."""

    model = Levy
    path = "uplift-levies"
    visible = Public()
    columns = ("uplift_set", "case", "method", "last_month", "amount", "returned", "collected")
    inlines = ("charges",)
    known_by = "case__reference"  # its months are those of the reference period, and would mislead


class Charges(Resource):
    """Each participant's share of uplift, with its explanation."""

    model = Charge
    visible = Own("participant__counter_party")
    columns = ("issued", "default", "participant", "amount", "returned")
    extra = {"issued": fields.Date(), "default": fields.Text(), "explanation": fields.Json()}
    filters = ("levy__case__reference", "levy__uplift_set__number")

    def queryset(self) -> QuerySet[Charge]:
        return Charge.objects.annotate(
            explanation=F("item__explanation"),
            issued=F("levy__uplift_set__date"),
            default=F("levy__case__reference"),
        )

    @list_action("Uplift by date", EVERYONE, {"participant": fields.Ref(Participant)}, reads=True)
    def by_date(self, call: ActionCall, participant: Participant) -> dict[str, Any]:
        """A participant's charges so far, and its share of each set to come if nothing is recovered."""
        shares = services.uplift_by_date(participant, call.caller.counter_party)
        sums = {
            status: total(one.amount for one in shares if one.status == status and one.amount)
            for status in (services.ISSUED, services.PLANNED)
        }
        return {**sums, "charges": [asdict(one) for one in shares]}
