"""Cases, their timelines, declarations and breaches."""

from decimal import Decimal
from operator import attrgetter
from typing import Any

from django.db.models import F, OuterRef, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce

from settlements.billing.actions import Correctable, corrects
from settlements.billing.models import Correction
from settlements.defaults import services
from settlements.defaults.api.inputs import reference_field
from settlements.defaults.models import Breach, Case, Declaration, Event
from settlements.defaults.services.waivers import target_of
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO
from settlements.ledger.api import JournalCause
from settlements.markets.models import CounterParty, Participant
from settlements.web.declare import (
    ANALYSTS,
    EVERYONE,
    ActionCall,
    Own,
    Public,
    fields,
    list_action,
    row_action,
)

Kind = Event.Kind
TOTALS = {
    "initial": [Kind.SHORT_PAID],
    "dam_net": [Kind.DAM],
    "auction_net": [Kind.AUCTION],
    "recovered": [Kind.RECOVERED, Kind.CANCELLED, Kind.WRITTEN_OFF],
    "uplifted": [Kind.UPLIFTED],
}


def _of_events(column: str, kinds: list[Kind]) -> Coalesce:
    events = Event.objects.filter(case=OuterRef("pk"), kind__in=kinds).values("case")
    return Coalesce(Subquery(events.annotate(net=Sum(column)).values("net")), ZERO)


class Cases(Correctable):
    """What one Counter-Party has left unpaid. The market sees a case once it is declared or uplifted."""

    model = Case
    path = "defaults"
    key = "reference"
    visible = Own("counter_party") | Public(when=services.PUBLIC_CASES)
    reveals = ("counter_party",)
    columns = ("reference", "counter_party", "date", "status", "initial", "uplifted", "outstanding")
    extra = {
        "status": fields.Text(),
        **{name: fields.Money() for name in (*TOTALS, "outstanding", "returned")},
    }
    inlines = ("events", "debts", "levies", "plans")

    withdraw = corrects(
        "withdraw_default",
        "Withdraw the declaration",
        attrgetter("reference"),
        when=attrgetter("declared_on"),
    )

    @staticmethod
    def corrections(row: Case) -> QuerySet[Correction]:
        declared = row.declarations.values("pk")
        return Correction.objects.filter(target_type=Declaration._meta.label_lower, target_id__in=declared)

    def queryset(self) -> QuerySet[Case]:
        sums = {name: _of_events("amount", kinds) for name, kinds in TOTALS.items()}
        owed = F("initial") + F("dam_net") + F("auction_net") - F("recovered") + F("returned")
        return Case.objects.annotate(**sums, returned=_of_events("surplus", list(Kind)), outstanding=owed)

    @row_action(
        "Declare default",
        ANALYSTS,
        {"reference": reference_field()},
        when=lambda case: case.status == "breach" and not services.why_not_declared(case.counter_party),
    )
    def declare(self, call: ActionCall, reference: str) -> Declaration:
        """Declares a default on the open day, once the cure period is over. It needs a second person."""
        if call.row.closed_on:
            raise UserError(f"Default {call.row} was closed on {call.row.closed_on}.")
        return services.declare_breach(call.row.counter_party, reference)

    @row_action(
        "Close",
        ANALYSTS,
        {"reason": fields.Text(max_length=500)},
        when=lambda case: case.status == "declared" and not (case.liquidating or case.outstanding > 0),
    )
    def close(self, call: ActionCall, reason: str) -> Case:
        """Ends a declared default in which nothing is owed."""
        return services.close_case(call.row, reason)

    @row_action(
        "Cost under each method",
        EVERYONE,
        {
            "participant": fields.Ref(Participant),
            "amount": fields.Money(
                required=False, min_value=ZERO, help_text="In place of the case's own loss."
            ),
        },
        reads=True,
    )
    def costs(
        self, call: ActionCall, participant: Participant, amount: Decimal | None = None
    ) -> list[dict[str, Any]]:
        """What the case would cost one participant under each method, if nothing more is recovered."""
        loss, costs = services.case_costs(services.bases_now(call.market), call.row, amount)
        return [
            {
                "method": method,
                "amount": loss,
                "share": cost.of(participant.code),
                "note": cost.note,
                "explanation": share.to_json() if (share := cost.shares.get(participant.code)) else None,
            }
            for method, cost in costs.items()
        ]


class Events(JournalCause):
    """The timeline of each case."""

    model = Event
    path = "default-events"
    visible = Own("case__counter_party")
    columns = ("date", "case", "kind", "amount", "memo")
    totals = {}  # each kind's amount is of a different thing


class Declarations(Correctable, JournalCause):
    """Decisions that a Counter-Party is in default. Each takes effect when its date closes."""

    model = Declaration
    path = "default-declarations"
    key = "reference"
    visible = Own("counter_party")
    columns = ("reference", "counter_party", "date", "amount", "status", "case", "withdrawn_on")
    extra = {"status": fields.Text()}

    withdraw = corrects(
        "withdraw_default", "Withdraw", attrgetter("reference"), when=lambda row: not row.withdrawn_on
    )

    @list_action(
        "Declare a default",
        ANALYSTS,
        {
            "reference": reference_field(),
            "counter_party": fields.Ref(CounterParty),
            "date": fields.Date(),
            "amount": fields.Money(
                required=False, help_text="Debt left, after collateral, from before the books."
            ),
        },
    )
    def create(
        self, call: ActionCall, counter_party: CounterParty, reference: str, **given: Any
    ) -> Declaration:
        """As a row of the `defaults` import. It needs a second person."""
        return services.record_declaration(counter_party, reference, given["date"], given.get("amount"))[0]


class Breaches(Correctable):
    """Late payments and missed collateral calls, and where they stand on the late-payment ladder."""

    model = Breach
    visible = Own("counter_party")
    columns = (
        "date",
        "counter_party",
        "kind",
        "amount",
        "still_late",
        "cure_by",
        "cured_on",
        "factor",
        "terminate",
    )
    extra = {"still_late": fields.Money(help_text="After what has been paid, drawn or posted since.")}
    detail_only = ("earlier_levels",)

    waive = corrects("waive_breach", "Waive", target_of, when=lambda breach: not breach.waived_on)

    def queryset(self) -> QuerySet[Breach]:
        return services.with_still_late(Breach.objects.all())

    @row_action(
        "Declare default",
        ANALYSTS,
        {"reference": reference_field()},
        when=lambda breach: not (breach.cured_on or services.why_not_declared(breach.counter_party)),
    )
    def declare(self, call: ActionCall, reference: str) -> Declaration:
        """Declares a default on the open day, once the cure period is over. It needs a second person."""
        if call.row.cured_on:
            raise UserError(f"This breach was cured on {call.row.cured_on}.")
        return services.declare_breach(call.row.counter_party, reference)

    @row_action(
        "End the level",
        ANALYSTS,
        {"reason": fields.Text(max_length=500, help_text="It is sent to the Counter-Party.")},
        when=lambda breach: (
            breach.until_ended
            and not (breach.ended_on or breach.waived_on)
            and breach.factor_until < breach.market.business_date
        ),
    )
    def end_level(self, call: ActionCall, reason: str) -> Breach:
        """Ends this late-payment level, and the lower ones before it, once its minimum period is over."""
        return services.end_level(call.row, reason)

    @row_action(
        "Choose the form of collateral",
        ANALYSTS,
        {"form": fields.Choice(services.CHOSEN_FORMS)},
        when=lambda breach: (
            breach.form in services.CHOSEN_FORMS and not (breach.ended_on or breach.waived_on)
        ),
    )
    def choose_form(self, call: ActionCall, form: str) -> Breach:
        """Says whether this level takes letters of credit as well as cash."""
        return services.choose_form(call.row, form)
