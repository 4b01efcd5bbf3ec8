from typing import Any

from django.http import HttpResponse

from settlements.disputes.api.disputes import FILERS, PARTICULARS
from settlements.disputes.models import Dispute, OperatorStatement
from settlements.disputes.shadow.comparing import Comparison
from settlements.disputes.shadow.drafting import Draft, draft_dispute, file_draft
from settlements.energy.rules.periods import Period
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, total
from settlements.web.answers import download
from settlements.web.declare import EVERYONE, ActionCall, Own, Resource, fields, row_action

WHICH = {
    "charge_type": fields.Text(max_length=64),
    "hour_ending": fields.Integer(min_value=1, max_value=24, required=False, help_text="Empty for all day."),
    "interval": fields.Integer(min_value=1, max_value=4, required=False),
    "repeated_hour": fields.Flag(default=False),
}
REVIEWED = ("contact_name", "contact_details", "period", "amount", "reasons")


def _when(given: dict[str, Any]) -> Period:
    return Period(given.get("hour_ending"), given.get("interval"), given["repeated_hour"])


def _draft(call: ActionCall, given: dict[str, Any]) -> Draft:
    return draft_dispute(call.row, given["charge_type"], _when(given))


class OperatorStatements(Resource):
    """The statements that the operator has sent. Each opens into its differences from ours."""

    model = OperatorStatement
    visible = Own("participant__counter_party")
    columns = ("operating_day", "participant", "stream", "run", "version", "amount", "issued", "status")
    ordering = ("-operating_day", "-pk")
    search = ("participant__code", "number")
    hidden = ("lines",)
    staff_fields = ("origin",)

    @row_action("Differences", EVERYONE, reads=True, listed=False)
    def differences(self, call: ActionCall) -> list[dict[str, Any]]:
        """By charge type and period, largest first, and then what these books do not compute."""
        return [
            line._asdict()
            | line.period._asdict()
            | {"period": str(line.period), "difference": line.difference}
            for line in Comparison(call.row).lines
            if line.difference != 0
        ]

    @row_action("Explain a difference", EVERYONE, WHICH, reads=True, listed=False)
    def explain(self, call: ActionCall, **given: Any) -> Figure:
        """The operator's amount beside our formula, with the values that it read."""
        comparison = Comparison(call.row)
        lines = comparison.select(given["charge_type"], _when(given))
        parts = [comparison.explain(line, call.caller.is_staff) for line in lines if line.difference]
        if len(parts) > 1:
            added = total(line.difference or ZERO for line in lines)
            return Figure(f"Differences in {lines[0].charge_type}", added, "their sum", parts=parts)
        return parts[0] if parts else comparison.explain(lines[0], call.caller.is_staff)

    @row_action("Draft a dispute", EVERYONE, WHICH, reads=True, listed=False)
    def draft(self, call: ActionCall, **given: Any) -> dict[str, Any]:
        """Its fields and its deadline. Nothing is filed."""
        return _draft(call, given).shown()

    @row_action("Download the evidence", EVERYONE, WHICH, reads=True, listed=False)
    def evidence(self, call: ActionCall, **given: Any) -> HttpResponse:
        """The differences, with our working, as CSV."""
        draft = _draft(call, given)
        return download(draft.evidence.encode(), f"{draft.reference}.csv", "text/csv")

    @row_action(
        "File the dispute",
        FILERS,
        {
            **WHICH,
            "reference": fields.Text(max_length=200, required=False, help_text="Your own."),
            **{name: PARTICULARS[name] for name in REVIEWED},
        },
        listed=False,
    )
    def dispute(self, call: ActionCall, **given: Any) -> Dispute:
        """What is left empty is filed as drafted, and the differences are attached as evidence."""
        changed = {name: given[name] for name in ("reference", *REVIEWED) if name in given}
        return file_draft(_draft(call, given), str(call.user), **changed)
