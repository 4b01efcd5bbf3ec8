"""Withdrawing statements, when their import is undone. They stay on file, and count for nothing."""

from collections.abc import Sequence

from django.db.models import F, QuerySet

from settlements.billing.correcting import Change
from settlements.billing.models import Statement
from settlements.billing.ports import COMPUTED_STATEMENTS
from settlements.billing.services.history import mark_settled_items
from settlements.billing.services.posting import compute_changes, write_changes
from settlements.billing.services.versions import announce, statements_by_day
from settlements.jobs.services import Day
from settlements.kernel.money import dollars, total


def withdraw_statements(change: Change, statements: QuerySet[Statement]) -> None:
    COMPUTED_STATEMENTS.get().statements_undone(change, statements)
    going, restored = take_back(Day(change.market, change.date), statements)
    if not going:
        return
    announce(change.market, going)
    change.moved(total(one.amount for one in going))
    if unbilled := [one for one in going if not one.invoice]:
        change.say(f"Never invoiced, and withdrawn: {_counted(unbilled)}.")
    if invoiced := [one for one in going if one.invoice]:
        change.say(
            "Invoiced, and taken back on the next invoice unless a later run gives the day's total: "
            f"{_counted(invoiced)}."
        )
    if restored:
        change.say(f"Replaced by these, and in force again: {_counted(restored)}.")


def take_back(day: Day, statements: QuerySet[Statement]) -> tuple[list[Statement], list[Statement]]:
    """Returns those withdrawn, and the versions that they had replaced, which hold again.

    One that has since been replaced is passed over.
    """
    market, chosen = day.market, list(statements.filter(withdrawn=None))
    ids = {one.pk for one in chosen}
    going: list[Statement] = []
    restored: list[Statement] = []
    at_once: list[int] = []
    for same_day in statements_by_day(market, chosen).values():
        for run in sorted({one.run for one in same_day if one.pk in ids}):
            versions = sorted((one for one in same_day if one.run == run), key=lambda one: one.version)
            own = []
            while versions and versions[-1].pk in ids:
                own.append(versions.pop())
            going += own
            if own and versions and versions[-1].cancelled:
                restored.append(versions[-1])
                at_once += [versions[-1].pk] * any(map(_is_posted, own))
    if not going:
        return [], []

    Statement.objects.filter(pk__in=[one.pk for one in restored]).update(cancelled=None, item=None)
    posted = [one.pk for one in going if _is_posted(one)]
    write_changes(day, compute_changes(day, at_once, posted))
    invoiced = [one for one in going if one.invoice]
    billed_here = {one.day_key for one in invoiced}  # what takes that back must reach an invoice
    mark_settled_items([one.pk for one in restored if one.day_key not in billed_here])
    unbilled = [one for one in going if not one.invoice]
    Statement.objects.filter(pk__in=[one.pk for one in unbilled], cancelled=None).update(cancelled=day.date)
    gone = Statement.objects.filter(pk__in=[one.pk for one in going])
    gone.update(withdrawn=day.date, withdrawal=F("pk"))
    return going, restored


def _is_posted(statement: Statement) -> bool:
    return bool(statement.item_id) and not statement.cancelled


def _counted(statements: Sequence[Statement]) -> str:
    count, net = len(statements), total(one.amount for one in statements)
    return f"{count:,} statement{'s' * (count > 1)} for {dollars(net)}"
