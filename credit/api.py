import datetime
from decimal import Decimal
from typing import Any

from django.db.models import Q

from credit import services
from credit.models import (
    Call,
    CreditWarning,
    Estimate,
    FuturesMark,
    Input,
    OperatorFigure,
    OperatorInvoice,
    PostedAdder,
    Proxy,
    Recalculation,
    Result,
    Run,
)
from credit.rules.inputs import INPUTS
from credit.services.calls import left_to_post
from settlements.jobs.models import Job
from settlements.kernel.errors import UserError
from settlements.kernel.explain import plain
from settlements.markets.models import CounterParty, Point
from settlements.web import fields
from settlements.web.declare import (
    CREDIT,
    EVERYONE,
    ActionCall,
    Own,
    Public,
    Resource,
    list_action,
    row_action,
)


class Runs(Resource):
    """Each calculation of credit, with the settings that it read."""

    model = Run
    visible = Public(when=Q(closing=True))
    columns = ("id", "date", "market", "closing", "method", "created")
    detail_only = ("settings",)


class Results(Resource):
    """A Counter-Party's exposure and available credit. Every result is kept; the newest is in force."""

    model = Result
    visible = Own("counter_party")
    reveals = ("run",)
    columns = ("date", "counter_party", "closing", "eal", "fce", "tpe", "collateral", "acl", "standing")
    detail_only = ("terms",)

    @list_action("Credit now", EVERYONE, {"counter_party": fields.Ref(CounterParty)}, reads=True)
    def latest(self, call: ActionCall, counter_party: CounterParty) -> Result:
        """The result in force for one Counter-Party."""
        if (result := services.latest_result(counter_party)) is None:
            raise UserError(f"No credit has been calculated for {counter_party} yet.")
        return result

    @row_action(
        "Why did this change?",
        EVERYONE,
        {"since": fields.Date(required=False, help_text="Default: the close before this result.")},
        reads=True,
    )
    def changes(self, call: ActionCall, since: datetime.date | None = None) -> dict[str, Any]:
        """The causes of the change in TPE since an earlier result, and each figure that differs."""
        found = services.why_changed(call.row, since)
        changes = [
            {
                "figure": " / ".join(one.path),
                "before": one.before,
                "after": one.after,
                "change": one.difference,
                "causes": "; ".join(one.causes),
            }
            for one in found.changes
        ]
        causes = [
            {"cause": one.title, "effect_on_tpe": one.effect, "because": "; ".join(one.causes)}
            for one in found.causes
        ]
        days = {"since": found.before and found.before.date, "date": call.row.date}
        return plain({**days, "causes": causes, "changes": changes})

    @list_action(
        "Recalculate",
        CREDIT,
        {"counter_party": fields.Ref(CounterParty, required=False, help_text="Otherwise all of them.")},
    )
    def recalculate(self, call: ActionCall, counter_party: CounterParty | None = None) -> Job:
        """Queues a new result, as the arrival of a payment would."""
        parties = [counter_party] if counter_party else call.market.counter_parties.all()
        if (job := services.ask_to_recalculate(call.market, [party.pk for party in parties])) is None:
            raise UserError(f"{call.market} needs a Counter-Party and a closed day before it has credit.")
        return job


class Recalculations(Resource):
    """Counter-Parties whose credit awaits recalculation, as its inputs have changed."""

    model = Recalculation
    visible = Own("counter_party")
    columns = ("counter_party", "market")


class Warnings(Resource):
    """Warnings that Total Potential Exposure had come near its cover."""

    model = CreditWarning
    visible = Own("counter_party")
    columns = ("date", "counter_party", "market", "ended")


class Calls(Resource):
    """Demands for collateral. One that is not met by the close of its due date is a payment breach."""

    model = Call
    visible = Own("counter_party")
    columns = ("date", "counter_party", "amount", "due", "status", "met")
    extra = {"still_to_post": fields.Computed(lambda call: str(left_to_post([call])[call.pk]))}
    detail_only = ("still_to_post",)
    found_by = "counter_party__code"


class Estimates(Resource):
    """Unbilled items that staff have estimated. They count in OUT until they are invoiced."""

    model = Estimate
    visible = Own("counter_party")
    key = "reference"
    columns = ("reference", "counter_party", "date", "amount", "invoiced")

    @list_action(
        "Enter an estimate",
        CREDIT,
        {
            "reference": fields.Text(max_length=200),
            "counter_party": fields.Ref(CounterParty),
            "amount": fields.Money(),
            "date": fields.Date(required=False, help_text="Otherwise the open day."),
            "description": fields.Text(required=False, allow_blank=True, max_length=2000),
        },
    )
    def create(
        self,
        call: ActionCall,
        reference: str,
        counter_party: CounterParty,
        amount: Decimal,
        date: datetime.date | None = None,
        description: str = "",
    ) -> Estimate:
        day = date or call.market.business_date
        return services.record_estimate(counter_party, reference, day, amount, description)[0]

    @row_action(
        "Mark as invoiced",
        CREDIT,
        {"date": fields.Date(required=False, help_text="Otherwise the open day.")},
        when=lambda estimate: not estimate.invoiced,
    )
    def end(self, call: ActionCall, date: datetime.date | None = None) -> Estimate:
        """From that day it no longer counts."""
        services.end_estimate(call.row, date)
        return call.row


class Inputs(Resource):
    """Terms of the 2026 rules that are given. Each overrides what would be computed."""

    model = Input
    visible = Own("counter_party") | Public(when=Q(counter_party=None))
    columns = ("date", "counter_party", "term", "value", "market")

    @list_action(
        "Enter an input",
        CREDIT,
        {
            "term": fields.Choice(INPUTS),
            "date": fields.Date(),
            "value": fields.Number(places=6),
            "counter_party": fields.Ref(
                CounterParty, required=False, help_text="Leave out for a factor of the whole market."
            ),
        },
    )
    def create(
        self,
        call: ActionCall,
        term: str,
        date: datetime.date,
        value: Decimal,
        counter_party: CounterParty | None = None,
    ) -> Input:
        """A second value for the same day corrects the first."""
        services.record_inputs(
            call.market, {(counter_party.pk if counter_party else None, term, date): value}
        )
        return Input.objects.get(market=call.market, counter_party=counter_party, term=term, date=date)


class FuturesMarks(Resource):
    """The North Hub's futures prices, from which RFAF and DFAF are computed."""

    model = FuturesMark
    visible = Public()
    columns = ("date", "start", "end", "block", "hour_ending", "price")


class Proxies(Resource):
    """The points whose prices stand in, for adders and PWA, where a point has none."""

    model = Proxy
    visible = Public()
    columns = ("point", "proxy", "market")

    @list_action("Set a proxy", CREDIT, {"point": fields.Ref(Point), "proxy": fields.Ref(Point)})
    def create(self, call: ActionCall, point: Point, proxy: Point) -> Proxy:
        if Point.Kind.FLOWGATE in (point.kind, proxy.kind):
            raise UserError("Only a settlement point can have, or be, a proxy.")
        services.set_proxies(call.market, {point.code: proxy.code})
        return Proxy.objects.get(point=point)

    @row_action("Remove", CREDIT)
    def remove(self, call: ActionCall) -> str:
        call.row.delete()
        return f"{call.row.point} no longer has a proxy."


class PostedAdders(Resource):
    """Path adders as the operator posted them."""

    model = PostedAdder
    visible = Public()
    columns = ("target_date", "source", "sink", "block", "month", "adder")


class OperatorFigures(Resource):
    """The operator's credit terms, which the `shadow` report compares with ours."""

    model = OperatorFigure
    visible = Own("counter_party")
    columns = ("date", "counter_party", "term", "value")


class OperatorInvoices(Resource):
    """The operator's invoice amounts, which the `shadow` report compares with ours."""

    model = OperatorInvoice
    visible = Own("participant__counter_party")
    columns = ("issued", "participant", "stream", "amount")
