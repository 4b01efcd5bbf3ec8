from django.db.models import QuerySet

from settlements.billing.correcting import Change, undoes
from settlements.disputes.models import OperatorStatement, ReadingError, StatementError


@undoes(StatementError)
def undo_errors(change: Change, errors: QuerySet[StatementError]) -> None:
    for error in errors.exclude(resettlement=None).order_by("pk"):
        change.cannot(f"{error} has been resettled. Replace that statement: {error.resettlement}.")
    if count := errors.filter(withdrawn=None).update(withdrawn=change.date):
        change.say(f"Errors withdrawn: {count:,}.")


@undoes(ReadingError)
def undo_reading_errors(change: Change, errors: QuerySet[ReadingError]) -> None:
    for error in errors.exclude(resettled=None).order_by("pk"):
        change.cannot(f"{error} has been resettled. Correct the determinant again.")
    if count := errors.filter(withdrawn=None).update(withdrawn=change.date):
        change.say(f"Errors withdrawn: {count:,}.")


@undoes(OperatorStatement)
def undo_operator_statements(change: Change, statements: QuerySet[OperatorStatement]) -> None:
    """One that they replaced stands again."""
    standing = OperatorStatement.Standing
    undone = list(statements.exclude(status=standing.WITHDRAWN).defer("lines"))
    statements.update(status=standing.WITHDRAWN)
    for one in undone:
        same = one.same_day().filter(run=one.run, version=one.version).exclude(status=standing.WITHDRAWN)
        same.filter(pk__in=same.order_by("-pk")[:1]).update(status=standing.CURRENT)
    if undone:
        change.say(f"The operator's statements withdrawn: {len(undone):,}.")
