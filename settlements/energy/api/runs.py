from datetime import date
from itertools import islice
from typing import Any

from django.db.models import F, QuerySet

from settlements.energy.models import ComputedStatement, EnergyRun, ImportedLine, MeterCoverage
from settlements.energy.rules.catalog import DAM, RTM
from settlements.energy.rules.periods import Period, periods_in
from settlements.energy.rules.stored import unpack_amounts
from settlements.energy.services.comparing import (
    Difference,
    changed_amounts,
    changed_inputs,
    find_run,
    run_before,
)
from settlements.energy.services.explaining import explain_amount
from settlements.energy.services.settling import resettle_energy
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import from_cents
from settlements.web import fields
from settlements.web.declare import (
    EVERYONE,
    SETTLEMENT,
    STAFF,
    ActionCall,
    Own,
    Resource,
    list_action,
    row_action,
)

MOST_SHOWN = 5000
OWN = Own("participant__counter_party")
EARLIER = {
    "earlier": fields.Text(
        required=False, max_length=32, help_text="A run, as in initial or final:2. If empty, the one before."
    )
}


class SettlementRuns(Resource):
    """Each settlement of a stream and operating day from its determinants."""

    model = EnergyRun
    columns = ("operating_day", "stream", "run", "version", "date", "statements", "warnings", "market")
    ordering = ("-operating_day", "-pk")
    search = ("reason",)
    hidden = ("participants", "inputs", "totals", "unallocated")
    inlines = ("computed",)

    @row_action("Compare with an earlier run", STAFF, EARLIER, reads=True, when=run_before)
    def compare(self, call: ActionCall, earlier: str = "") -> dict[str, Any]:
        """The inputs and the amounts that differ."""
        return _comparison(call.row, earlier, None)

    @list_action(
        "Resettle a day now",
        SETTLEMENT,
        {
            "operating_day": fields.Date(),
            "stream": fields.Choice([DAM, RTM]),
            "reason": fields.Text(max_length=1000, help_text="Every participant that it moves can read it."),
        },
    )
    def resettle(self, call: ActionCall, operating_day: date, stream: str, reason: str) -> EnergyRun:
        """Bill what has changed without waiting for the next run. It needs a second person."""
        return resettle_energy(call.market, operating_day, stream, reason)


class ComputedStatements(Resource):
    """The statements that were computed from determinants, with their amounts by interval."""

    model = ComputedStatement
    visible = OWN
    columns = ("operating_day", "participant", "stream", "settlement_run", "version", "amount", "statement")
    search = ("participant__code",)
    filters = ("run__operating_day", "run__stream")
    hidden = ("layout",)
    market_path = "run__market"
    extra = {
        "operating_day": fields.Date(),
        "stream": fields.Text(),
        "settlement_run": fields.Text(),
        "version": fields.Integer(),
        "amount": fields.Money(),
    }

    def queryset(self) -> QuerySet[Any]:
        own = {name: F(f"statement__{name}") for name in ("operating_day", "stream", "version", "amount")}
        rows = ComputedStatement.objects.select_related("statement__participant")
        return rows.annotate(settlement_run=F("statement__run"), **own)

    @row_action("Amounts by interval", EVERYONE, reads=True, listed=False)
    def intervals(self, call: ActionCall) -> list[dict[str, Any]]:
        """Every charge type in each hour or interval."""
        return [
            {"charge_type": name, **period._asdict(), "amount": from_cents(one)}
            for name, cents in unpack_amounts(call.row.layout, bytes(call.row.values)).items()
            for period, one in zip(periods_in(call.row.operating_day, len(cents)), cents, strict=True)
        ]

    @row_action(
        "Explain an amount",
        EVERYONE,
        {
            "charge_type": fields.Text(max_length=64),
            "hour_ending": fields.Integer(min_value=1, max_value=24, required=False),
            "interval": fields.Integer(min_value=1, max_value=4, required=False),
            "repeated_hour": fields.Flag(default=False),
        },
        reads=True,
    )
    def explain(self, call: ActionCall, charge_type: str, **when: Any) -> Figure:
        """Its formula with the values that the run read, down to where each came from."""
        period = Period(when.get("hour_ending"), when.get("interval"), when["repeated_hour"])
        return explain_amount(call.row, charge_type, period, call.caller.is_staff)

    @row_action(
        "Compare with an earlier run", EVERYONE, EARLIER, reads=True, when=lambda row: run_before(row.run)
    )
    def compare(self, call: ActionCall, earlier: str = "") -> dict[str, Any]:
        """The participant's amounts that differ, and the inputs and market totals that do."""
        return _comparison(call.row.run, earlier, [call.row.participant_id])


class ImportedLines(Resource):
    """Imported amounts of charge types that are not computed, which join the computed statements."""

    model = ImportedLine
    visible = OWN
    columns = (
        "operating_day",
        "participant",
        "stream",
        "run",
        "version",
        "charge_type",
        "amount",
        "withdrawn",
    )
    search = ("charge_type", "participant__code")
    staff_fields = ("origin",)


class MeterCoverages(Resource):
    """How many interval meters have sent data. A True-Up waits until enough have."""

    model = MeterCoverage
    columns = ("operating_day", "reader", "meters", "received", "market")
    search = ("reader",)


def _comparison(run: EnergyRun, earlier: str, participants: list[int] | None) -> dict[str, Any]:
    before = find_run(run.market, run.operating_day, run.stream, earlier) if earlier else run_before(run)
    if before is None:
        raise UserError(f"{run} is the day's first, so there is nothing to compare it with.")
    answer: dict[str, Any] = {"before": str(before), "after": str(run)}
    for name, differences in (("inputs", changed_inputs), ("amounts", changed_amounts)):
        found = list(islice(differences(before, run, participants), MOST_SHOWN + 1))
        answer[name] = [_shown(one) for one in found[:MOST_SHOWN]]
        if len(found) > MOST_SHOWN:
            answer["note"] = f"Only the first {MOST_SHOWN:,} are shown. The comparison reports list them all."
    return answer


def _shown(one: Difference) -> dict[str, Any]:
    return one._asdict() | {"period": str(one.period)}
