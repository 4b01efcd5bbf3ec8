from typing import Any

from django.db.models import QuerySet

from credit.drill.models import Defaulter, Drill, Impact, Share
from credit.drill.services import request_drill
from settlements.markets.models import CounterParty
from settlements.web.actions import Queued
from settlements.web.declare import ANALYSTS, ActionCall, Resource, fields, list_action


class Drills(Resource):
    """Simulated defaults. The reports drill, drill-shares and drill-limits tabulate one."""

    model = Drill
    columns = ("id", "status", "date", "loss", "replay_from", "replay_to", "requested_by", "market")
    extra = {"status": fields.Text()}
    inlines = ("defaulters",)

    def queryset(self) -> QuerySet[Drill]:
        return Drill.objects.select_related("job")

    @list_action(
        "Run a drill",
        ANALYSTS,
        {
            "defaulters": fields.List(child=fields.Ref(CounterParty), min_length=1, max_length=1000),
            "replay_from": fields.Date(
                required=False, help_text="The first day of historical prices, if any."
            ),
            "replay_to": fields.Date(required=False, help_text="Their last day."),
            "replay_onto": fields.Date(
                required=False, help_text="The day on which the replay starts. Default: the open day."
            ),
            "discount": fields.Number(
                required=False, help_text="To liquidate their CRRs: 0.2 sells at 20% below auction prices."
            ),
            "rounds": fields.Integer(
                required=False, help_text="With more than 1, whoever is pushed over fails in the next round."
            ),
        },
        locks=False,
    )
    def create(self, call: ActionCall, defaulters: list[CounterParty], **options: Any) -> Queued:
        """Runs the real waterfall on a worker, and changes no books."""
        drill = request_drill(call.market, defaulters, user=call.user, **options)
        return Queued(drill.job, drill)


class Defaulters(Resource):
    """Each defaulter's waterfall in a drill."""

    model = Defaulter
    columns = (
        "counter_party",
        "round",
        "replay",
        "energy",
        "liquidation",
        "unpaid",
        "collateral_drawn",
        "set_off",
        "fund_paid",
        "loss",
        "drill",
    )


class Shares(Resource):
    """Each participant's share of a drill's loss, under each method."""

    model = Share
    columns = ("participant", "method", "amount", "drill")
    ordering = ("-drill", "-amount")


class Impacts(Resource):
    """What a drill does to each surviving Counter-Party's available credit, under each method."""

    model = Impact
    columns = (
        "counter_party",
        "method",
        "share",
        "replay",
        "energy",
        "fce_change",
        "acl_before",
        "acl_after",
        "pushed_over",
        "drill",
    )
    ordering = ("-drill", "acl_after")
