"""How the events were billed, month by month."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import F, QuerySet
from django.http import HttpResponse
from django.utils.http import content_disposition_header

from interest import msrs
from interest.api.events import OWN
from interest.models import Distribution, Line, MonthTotal
from settlements.files.reporting import ReportResult, build
from settlements.ledger.api import JournalCause
from settlements.web.declare import EVERYONE, ActionCall, Public, Resource, fields, list_action
from settlements.web.filters import rows_listed


def _only(result: ReportResult, totals: QuerySet[MonthTotal]) -> ReportResult:
    """The report's rows that are among `totals`."""
    key = ("participant__code", "billing_month", "area", "version")
    places = [[field.source for field in msrs.FIELDS].index(source) for source in key]
    wanted = {
        tuple(msrs.COLUMNS[at].show(value) for at, value in zip(places, row, strict=True))
        for row in totals.values_list(*key)
    }
    return replace(result, rows=[row for row in result.rows if tuple(row[at] for at in places) in wanted])


class Distributions(JournalCause):
    """Where one month's charges or interest went, as of each bill that changed it."""

    model = Distribution
    path = "performance-distributions"
    visible = Public()
    columns = (
        "for_month",
        "component",
        "event",
        "billing_month",
        "billed",
        "unpaid",
        "held",
        "undistributed",
    )
    search = ("event__code",)
    filters = ("event__code",)
    hidden = ("totals_in_force",)


class Lines(Resource):
    """Every amount billed on line items 1667 and 2667, with its explanation."""

    model = Line
    visible = OWN
    extra = {
        "event": fields.Text(),
        "billing_month": fields.Month(),
        "for_month": fields.Month(),
        "explanation": fields.Json(),
    }
    hidden = ("position",)
    columns = ("participant", "event", "billing_month", "line_item", "kind", "part", "for_month", "amount")
    search = ("participant__code", "distribution__event__code")
    filters = ("distribution__event__code", "distribution__billing_month", "distribution__for_month")
    market_path = "participant__market"

    def queryset(self) -> QuerySet[Any]:
        return Line.objects.annotate(
            event=F("distribution__event__code"),
            billing_month=F("distribution__billing_month"),
            for_month=F("distribution__for_month"),
        )


class MonthTotals(Resource):
    """PJM's Non-Performance Assessment Billing Month Totals. An adjusted month gets a new version."""

    model = MonthTotal
    visible = OWN
    columns = (
        "participant",
        "billing_month",
        "area",
        "version",
        "monthly_charge",
        "interest_charge",
        "potential_bonus",
        "monthly_credit",
        "interest_credit",
    )
    search = ("participant__code", "area")
    filters = ("area", "version")

    @list_action(
        "Download",
        EVERYONE,
        {
            "layout": fields.Choice(("csv", "xml", "xlsx"), default="csv"),
            "month": fields.Month(required=False, help_text="Every billing month if empty."),
            "latest": fields.Flag(default=False, label="Only the latest version"),
            "listed": fields.Listed(),
        },
        reads=True,
    )
    def download(
        self, call: ActionCall, layout: str, latest: bool, month: date | None = None, listed: str = ""
    ) -> HttpResponse:
        """The report with PJM's column names."""
        params = {"latest": str(latest), **({"month": month.isoformat()} if month else {})}
        result = build("msrs-totals", call.market, params=params, counter_party=call.caller.counter_party)
        if listed:
            result = _only(result, rows_listed(self, call.caller, listed))
        disposition = content_disposition_header(True, result.filename(layout))
        return HttpResponse(
            result.render(layout), result.content_type(layout), headers={"Content-Disposition": disposition}
        )
