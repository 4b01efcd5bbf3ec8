"""What a resource needs so that a correction starts from a row's page, and shows there afterwards."""

from collections.abc import Callable
from typing import Any

from settlements.billing.correcting import corrections_of, find_correction_kind
from settlements.billing.models import Correction
from settlements.billing.services.corrections import record_correction
from settlements.web import fields
from settlements.web.actions import Action, ActionCall, row_action
from settlements.web.resources import Resource


def correction_inputs() -> dict[str, Any]:
    return {
        "reference": fields.Text(
            max_length=200, help_text="Your own. Sent again with the same content, it changes nothing."
        ),
        "reason": fields.Text(max_length=2000),
    }


def correct(call: ActionCall, kind: str, target: str, **given: Any) -> Correction:
    return record_correction(
        call.market, kind=kind, target=target, requested_by=call.user, approved_by=call.approver, **given
    )[0]


def corrects(
    kind: str, label: str, target: Callable[[Any], Any], when: Callable[[Any], Any] | None = None
) -> Action:
    """A row action that makes a correction of `kind`. `target` names the row as that kind expects."""
    declared, inputs = find_correction_kind(kind), correction_inputs()
    if declared.amount != "none":
        needed = declared.amount == "required"
        inputs["amount"] = fields.Money(required=needed, help_text="" if needed else "All of it if empty.")

    def function(self: Resource, call: ActionCall, **given: Any) -> Correction:
        return correct(call, kind, str(target(call.row)), **given)

    function.__doc__ = f"{declared.help} You are shown what it would change, and a second person approves it."
    action: Action = row_action(label, declared.roles, inputs, when=when)(function)
    return action


class Correctable(Resource):
    def __init_subclass__(cls) -> None:
        """The base for rows that corrections name: each shows its own, to staff."""
        links = fields.Links(cls.corrections, help_text="Those that name it.")
        cls.extra = {**cls.extra, "corrections": links}
        cls.detail_only += ("corrections",)
        cls.staff_fields += ("corrections",)
        super().__init_subclass__()

    @staticmethod
    def corrections(row: Any) -> Any:
        return corrections_of(row)
