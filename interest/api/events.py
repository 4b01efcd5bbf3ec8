"""Events, with their members' totals and elections."""

from datetime import date
from typing import Any

from interest import services
from interest.api.ferc import RATE
from interest.models import Election, Event, Total
from interest.services.events import MOST_INSTALMENTS
from settlements.markets.models import Participant
from settlements.web.declare import SETTLEMENT, ActionCall, Own, Public, Resource, fields, row_action

OWN = Own("participant__counter_party")
MEMBER = fields.Ref(Participant)


def _record(call: ActionCall, entry: services.MemberEntry, revised: date | None = None) -> str:
    event = call.row
    recorded = services.record_event(
        call.market, event.code, event.date, [entry], area=event.area, revised=revised
    )
    done = [f"{what.capitalize()}: {count}." for what, count in recorded.counts.items()]
    return " ".join([*done, *recorded.notes]) or "Nothing changed."


class Events(Resource):
    """An event in one area. Events, and revisions to many totals, come by the `performance` import."""

    model = Event
    visible = Public()
    columns = ("code", "area", "date", "first_month", "bills", "market")
    ordering = ("-date", "code", "area")
    search = ("code", "area")
    filters = ("code", "area")
    inlines = ("totals", "elections", "distributions")

    @row_action(
        "Record an election",
        SETTLEMENT,
        {
            "participant": MEMBER,
            "instalments": fields.Integer(min_value=1, max_value=MOST_INSTALMENTS),
            "annual_rate": fields.Number(
                required=False, help_text="The FERC rate on the day if empty.", **RATE
            ),
            "elected": fields.Date(required=False, help_text="The open day if empty."),
        },
        when=lambda event: not event.distributions.exists(),
    )
    def elect(self, call: ActionCall, **election: Any) -> str:
        """A member's choice of schedule, before billing begins."""
        return _record(call, services.MemberEntry(**election))

    @row_action(
        "Revise a member's totals",
        SETTLEMENT,
        {
            "participant": MEMBER,
            "charge": fields.Money(required=False, min_value=0, help_text="Unchanged if empty."),
            "bonus": fields.Money(required=False, min_value=0, help_text="Unchanged if empty."),
            "revised": fields.Date(required=False, help_text="The open day if empty."),
        },
    )
    def revise(self, call: ActionCall, revised: date | None = None, **totals: Any) -> str:
        """The difference goes on the next bill. Bonuses may never add up to more than charges."""
        return _record(
            call, services.MemberEntry(**totals), revised or max(call.market.business_date, call.row.date)
        )


class Totals(Resource):
    """Members' total charges and potential bonuses, as first given and as revised."""

    model = Total
    path = "performance-totals"
    visible = OWN
    columns = ("participant", "event", "revision", "effective", "charge", "bonus")
    search = ("participant__code", "event__code")
    filters = ("event__code",)


class Elections(Resource):
    model = Election
    path = "performance-elections"
    visible = OWN
    columns = ("participant", "event", "elected", "instalments", "annual_rate")
    search = ("participant__code", "event__code")
    filters = ("event__code",)
