from datetime import date

from django.db.models import QuerySet

from credit.risk.models import Backtest, BacktestResult, RiskResult, RiskRun, RiskWindow
from credit.risk.services.requests import request_backtest, request_risk
from settlements.markets.models import CounterParty
from settlements.web.actions import Queued
from settlements.web.declare import ANALYSTS, PARTICIPANT, ActionCall, Own, Resource, fields, list_action

_PARTY = fields.Ref(CounterParty, required=False, help_text="Default: everyone whom you may see.")


class RiskRuns(Resource):
    """Today's CRRs and volumes, replayed on every window of past prices."""

    model = RiskRun
    visible = Own("counter_party")
    columns = ("id", "status", "date", "first", "last", "horizon", "counter_party", "market")
    extra = {"status": fields.Text()}
    staff_fields = ("requested_by",)

    def queryset(self) -> QuerySet[RiskRun]:
        return RiskRun.objects.select_related("job")

    @list_action(
        "Measure risk",
        ANALYSTS | PARTICIPANT,
        {
            "first": fields.Date(help_text="The first day of past prices."),
            "last": fields.Date(help_text="Their last day."),
            "horizon": fields.Integer(help_text="The days in a window, such as 30."),
            "counter_party": _PARTY,
        },
        locks=False,
    )
    def create(
        self,
        call: ActionCall,
        first: date,
        last: date,
        horizon: int,
        counter_party: CounterParty | None = None,
    ) -> Queued:
        """Runs on a worker, and changes no books."""
        party = call.caller.counter_party or counter_party
        run = request_risk(call.market, first, last, horizon, party, call.user)
        return Queued(run.job, run)


class RiskResults(Resource):
    """Each Counter-Party's losses in a risk run, against its collateral."""

    model = RiskResult
    visible = Own("run__counter_party")
    columns = ("counter_party", "var_99", "es_99", "worst", "collateral", "uncovered", "unpriced_mwh", "run")
    ordering = ("-run", "-uncovered")


class RiskWindows(Resource):
    """The whole market's uncovered loss in each window of a risk run."""

    model = RiskWindow
    columns = ("start", "uncovered", "two_largest", "parties", "largest", "second", "run")
    ordering = ("-run", "-uncovered")


class Backtests(Resource):
    """FCE on past days, under both ERCOT rulebooks, beside what the book went on to lose."""

    model = Backtest
    visible = Own("counter_party")
    columns = ("id", "status", "date", "first", "last", "month", "counter_party", "market")
    extra = {"status": fields.Text()}
    staff_fields = ("requested_by",)
    hidden = ("days",)

    def queryset(self) -> QuerySet[Backtest]:
        return Backtest.objects.select_related("job")

    @list_action(
        "Run a backtest",
        ANALYSTS | PARTICIPANT,
        {
            "first": fields.Date(help_text="The first day on which FCE is calculated."),
            "last": fields.Date(help_text="The last such day."),
            "month": fields.Month(required=False, help_text="The month of CRRs. Default: the open day's."),
            "counter_party": _PARTY,
        },
        locks=False,
    )
    def create(
        self,
        call: ActionCall,
        first: date,
        last: date,
        month: date | None = None,
        counter_party: CounterParty | None = None,
    ) -> Queued:
        """Runs on a worker, and changes no books."""
        party = call.caller.counter_party or counter_party
        test = request_backtest(call.market, first, last, month, party, call.user)
        return Queued(test.job, test)


class BacktestResults(Resource):
    """How often each Counter-Party's FCE fell short in a backtest, and by how much."""

    model = BacktestResult
    visible = Own("backtest__counter_party")
    columns = (
        "counter_party",
        "worst_loss",
        "days_short_classic",
        "worst_shortfall_classic",
        "days_short_2026",
        "worst_shortfall_2026",
        "backtest",
    )
    ordering = ("-backtest", "-worst_loss")
