"""Undoing an import: each of its rows is corrected in the way that its app has declared."""

from django.apps import apps

from settlements.access.callers import caller_for
from settlements.billing.correcting import Change, NoSuchTarget, undoer_of
from settlements.files.importing import find_kind
from settlements.files.models import ImportLog
from settlements.kernel.errors import UserError
from settlements.markets.models import Market


def find_import(market: Market, model: type[ImportLog], target: str) -> ImportLog:
    """By its number, or by the name of a file that only one import has added rows from."""
    if target.isascii() and target.isdigit() and len(target) < 19:
        found = list(market.imports.filter(pk=target))
    else:
        kept = market.imports.filter(status=ImportLog.Status.DONE, dry_run=False)
        found = list(kept.filter(files__name=target).distinct().order_by("pk"))
        found = [log for log in found if log.can_be_undone] or found[-1:]
    if not found:
        raise NoSuchTarget(f"There is no import {target} in {market}. The report `imports` lists them.")
    if len(found) > 1:
        numbers = ", ".join(str(log.pk) for log in found)
        raise UserError(f"{target} was read by imports {numbers}. Name one by its number.")
    return found[0]


def undo_import(change: Change, log: ImportLog) -> None:
    user, roles = change.correction.requested_by, find_kind(log.kind).roles
    if user and not caller_for(user).has(roles):
        raise UserError(f"Undoing an import of {log.kind} needs the role {' or '.join(sorted(roles))}.")
    if log.dry_run or log.status != ImportLog.Status.DONE:
        raise UserError(f"{log} kept nothing, so there is nothing to undo.")
    if not log.made:
        raise UserError(
            f"{log} has no record of the rows that it added, so it cannot be undone as a whole. "
            "Correct its rows one by one, or import the right values over them."
        )
    if not log.can_be_undone:
        raise UserError(f"{log} added no rows, so there is nothing to undo.")
    for label, ids in reversed(log.rows_made().items()):
        if ids:
            undoer_of(label)(change, apps.get_model(label)._base_manager.filter(pk__in=ids))
