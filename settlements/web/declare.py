"""All that an app's `api` module needs."""

from settlements.access.callers import ANALYSTS, CREDIT, EVERYONE, PARTICIPANT, SETTLEMENT, STAFF
from settlements.access.visibility import Mine, Own, Public, Sealed, StaffOnly
from settlements.web import fields
from settlements.web.actions import ActionCall, list_action, row_action
from settlements.web.resources import Resource, visible

__all__ = [
    "ANALYSTS", "CREDIT", "EVERYONE", "PARTICIPANT", "SETTLEMENT", "STAFF",
    "ActionCall", "Call", "Mine", "Own", "Public", "Resource", "Sealed", "StaffOnly",
    "fields", "list_action", "row_action", "visible",
]  # fmt: skip

# The first release's name.
Call = ActionCall
