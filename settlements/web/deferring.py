"""`Prefer: respond-async`: a write that finds the books busy joins the inbox, in place of a 503."""

import re
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import models, transaction
from django.http import Http404
from django.urls import reverse
from rest_framework import serializers
from rest_framework.request import Request

from settlements.access.callers import Caller, caller_for
from settlements.access.models import Via
from settlements.jobs.models import InboxEntry
from settlements.jobs.services import inbox
from settlements.kernel.errors import Busy, UserError
from settlements.kernel.unlikely import collecting_doubts
from settlements.markets.services.locks import BRIEFLY, lock_wait
from settlements.web import DEFERRED_ACTION
from settlements.web.actions import Action, Proposed, Queued, Repeated, find_action
from settlements.web.errors import messages_of
from settlements.web.resources import resource_for


def run_or_defer(request: Request, action: Action, caller: Caller, pk: Any, data: Any) -> Any:
    preferences = request.headers.get("Prefer", "")
    if not (action.can_be_deferred and re.search(r"(^|,)\s*respond-async\s*($|[,;])", preferences, re.I)):
        return action.run(caller, Via.API, pk, data)
    try:
        with lock_wait(BRIEFLY):
            return action.run(caller, Via.API, pk, data)
    except Busy:
        with transaction.atomic():
            call, _, given = action.prepare(caller, pk, data, locking=False)
            stored = {"action": action.address, "row": pk, "inputs": given}
            return inbox.accept(call.market, DEFERRED_ACTION, stored, action.label, caller.user)


def run_deferred(entry: InboxEntry) -> dict[str, Any]:
    with collecting_doubts() as doubts:
        outcome = _run_as_sender(entry)
    return {**outcome, "warnings": doubts.warnings}


def _run_as_sender(entry: InboxEntry) -> dict[str, str]:
    """Run the action as its sender, whose roles and view must still allow it."""
    request, caller = entry.request, caller_for(entry.requested_by)
    try:
        result = find_action(request["action"]).run(caller, Via.API, request["row"], request["inputs"])
    except (PermissionDenied, Http404):
        raise UserError(f"{caller.user} may no longer do this.") from None
    except serializers.ValidationError as error:
        raise UserError(" ".join(messages_of(error.detail))) from None
    if isinstance(result, Repeated):
        return {**_outcome(result.result), "detail": "Nothing was changed."}
    return _outcome(result)


def _outcome(result: Any) -> dict[str, str]:
    if isinstance(result, Proposed):
        return {"status": "awaiting_approval", "url": _path(result.proposal)}
    if isinstance(result, Queued):
        return {"status": "queued", "url": _path(result.row)}
    if isinstance(result, models.Model):
        return {"status": "done", "url": _path(result)}
    return {"status": "done", "detail": result if isinstance(result, str) else ""}


def _path(row: models.Model) -> str:
    return reverse(f"api:{resource_for(type(row)).path}-detail", args=[row.pk])
