"""Undoing an import of determinants."""

from django.db.models import QuerySet

from settlements.billing.correcting import Change
from settlements.energy.models import DeterminantBatch
from settlements.energy.signals import determinants_changed
from settlements.markets.models import Market
from settlements.markets.ports import WAITING_JOBS


def withdraw_batches(change: Change, batches: QuerySet[DeterminantBatch]) -> None:
    """They stay on file, for the statements that read them, but no longer count."""
    from settlements.energy.services.determinants import mark_changed  # numpy stays out of start-up

    standing = list(batches.filter(withdrawn=False).order_by("day", "pk"))
    batches.update(withdrawn=True)
    mark_changed(change.market, {batch.day for batch in standing})
    WAITING_JOBS.get().wake(change.market)
    determinants_changed.send(Market, market=change.market, days={batch.day for batch in standing})
    told = [f"{batch}: {batch.count:,} values are withdrawn." for batch in standing]
    change.say_each(told, "batches of determinants are withdrawn")
