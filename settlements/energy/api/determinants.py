from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import F, QuerySet

from settlements.energy.models import Determinant, DeterminantBatch, DeterminantDay
from settlements.energy.rules.catalog import CATALOG, INDICES
from settlements.energy.services.determinants import RUNS
from settlements.energy.services.findings import day_findings
from settlements.energy.services.readings import Reading, correct_reading, readings
from settlements.markets.models import CODE_LENGTH
from settlements.web import fields
from settlements.web.declare import EVERYONE, SETTLEMENT, STAFF, ActionCall, Own, Resource, row_action


class Determinants(Resource):
    """Meter readings, awards and trades: one row for each participant, name, day, run and version."""

    model = Determinant
    visible = Own("participant__counter_party")
    columns = ("operating_day", "participant", "name", "run", "version", "count", "withdrawn", "market")
    search = ("name", "participant__code")
    filters = ("name", "batch__day", "batch__run")
    hidden = ("scale", "labels")
    staff_fields = ("batch",)
    extra = {
        "operating_day": fields.Date(),
        "meaning": fields.Text(),
        "unit": fields.Text(),
        "run": fields.Choice(RUNS),
        "version": fields.Integer(),
        "withdrawn": fields.Flag(),
    }

    def queryset(self) -> QuerySet[Any]:
        batch = {name: F(f"batch__{name}") for name in ("run", "version", "withdrawn")}
        rows = Determinant.objects.select_related("batch").defer("points", "values", "lines")
        return rows.annotate(operating_day=F("batch__day"), **batch)

    @row_action("Show these values", EVERYONE, reads=True)
    def given(self, call: ActionCall) -> list[dict[str, Any]]:
        """The values that this run and version gave."""
        return _shown(call, _readings(call.row, batches=[call.row.batch_id]))

    @row_action("Show the day's latest values", EVERYONE, reads=True)
    def latest(self, call: ActionCall) -> list[dict[str, Any]]:
        """The values that hold now, each from the last run and version that gave it."""
        return _shown(call, _readings(call.row))

    @row_action(
        "Correct a value",
        SETTLEMENT,
        {
            "hour_ending": fields.Integer(min_value=1, max_value=24),
            "interval": fields.Integer(min_value=1, max_value=4, required=False),
            "repeated_hour": fields.Flag(default=False),
            "value": fields.Number(places=6, digits=9),
            "reason": fields.Text(max_length=200),
            "run": fields.Choice(RUNS, required=False, help_text="The latest on file if empty."),
            **{
                index: fields.Text(required=False, max_length=CODE_LENGTH, help_text="If there are several.")
                for index in INDICES
            },
        },
        when=lambda row: not row.batch.withdrawn,
    )
    def correct(self, call: ActionCall, hour_ending: int, value: Decimal, **more: Any) -> Determinant:
        """The value becomes the run's next version. Once the run is billed, a second person approves it."""
        return correct_reading(call.row, hour_ending, value, **more)


class DeterminantBatches(Resource):
    """What each file gave for one operating day, run and version."""

    model = DeterminantBatch
    path = "determinant-batches"
    columns = ("day", "run", "version", "count", "origin", "recorded", "withdrawn", "market")
    ordering = ("-day", "-rank", "-version", "-pk")
    search = ("origin",)
    hidden = ("rank", "sheets")


class DeterminantDays(Resource):
    """The operating days that have determinants."""

    model = DeterminantDay
    path = "determinant-days"
    columns = ("day", "stale", "market")
    ordering = ("-day",)
    hidden = ("revision",)

    @row_action("Show gaps", STAFF, reads=True)
    def gaps(self, call: ActionCall) -> list[dict[str, str]]:
        """Missing meter readings, and trades that have no other side."""
        return [{"finding": line} for line in day_findings(call.market, call.row.day)]


def _readings(row: Determinant, batches: list[int] | None = None) -> Iterable[Reading]:
    day: date = row.batch.day
    return readings(row.market, day, None, [row.name], [row.participant_id], batches)


def _shown(call: ActionCall, found: Iterable[Reading]) -> list[dict[str, Any]]:
    definition = CATALOG[call.row.name]
    shown = (*definition.indices, *definition.optional, "hour_ending", "repeated_hour", "interval")
    return [
        {name: getattr(one, name) for name in shown}
        | {"value": f"{one.value:f}", "run": one.batch.run, "version": one.batch.version}
        | ({"file": one.batch.origin, "sheet": one.sheet, "row": one.row} if call.caller.is_staff else {})
        for one in found
    ]
