from django.db.models import QuerySet

from settlements.billing.correcting import Change, undoes
from settlements.disputes.models import StatementError


@undoes(StatementError)
def undo_errors(change: Change, errors: QuerySet[StatementError]) -> None:
    for error in errors.exclude(resettlement=None).order_by("pk"):
        change.cannot(f"{error} has been resettled. Replace that statement: {error.resettlement}.")
    if count := errors.filter(withdrawn=None).update(withdrawn=change.date):
        change.say(f"Errors withdrawn: {count:,}.")
