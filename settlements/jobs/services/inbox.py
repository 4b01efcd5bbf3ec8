"""The inbox: outside writes that came while the books were busy, applied in the order of their numbers.

Accepting a write never waits for the books. Whoever locks the market next drains the inbox before doing
anything else, so no later write overtakes one that was accepted.
"""

import logging
from collections.abc import Callable, Mapping
from typing import Any

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import Max

from settlements.jobs.models import InboxEntry, Job
from settlements.jobs.services.queueing import enqueue, requeue_all
from settlements.kernel.approvals import watching
from settlements.kernel.errors import Busy, UserError
from settlements.kernel.explain import plain
from settlements.markets.models import Market
from settlements.markets.services.locks import lock, lock_inbox
from settlements.store import fetch
from settlements.store.audit import acting_as, current_actor

log = logging.getLogger(__name__)
DRAIN = "inbox"
Status = InboxEntry.Status
InboxHandler = Callable[[InboxEntry], Mapping[str, Any] | None]
HANDLERS: dict[str, InboxHandler] = {}

_PENDING = (
    "SELECT id FROM jobs_inboxentry WHERE market_id = %(market)s AND status = 'pending' ORDER BY number"
)
_LAST_APPLIED = """
    SELECT coalesce(max(number), 0) FROM jobs_inboxentry WHERE market_id = %(market)s AND status <> 'pending'
"""


def inbox_handler(kind: str) -> Callable[[InboxHandler], InboxHandler]:
    """Register how a kind of entry is applied. What it returns is the outcome, and a UserError refuses it."""

    def register(handler: InboxHandler) -> InboxHandler:
        HANDLERS[kind] = handler
        return handler

    return register


@transaction.atomic(savepoint=False)
def accept(
    market: Market, kind: str, request: Mapping[str, Any], summary: str, user: Any = None
) -> InboxEntry:
    """Append a write. Do this last in a transaction, as other writes to the inbox wait for its commit."""
    lock_inbox(market)
    last = market.inbox.aggregate(last=Max("number", default=0))["last"]
    entry = market.inbox.create(
        number=last + 1,
        kind=kind,
        request=plain(request),
        summary=summary,
        requested_by=user,
        actor=current_actor(),
    )
    # A drain that is under way may have read the inbox already, so it must look again.
    requeue_all(market.jobs.filter(kind=DRAIN, status__in=(Job.Status.PENDING, Job.Status.RUNNING)))
    queue_drain(market)
    return entry


def has_pending(market: Market) -> bool:
    return bool(_pending(market))


def last_applied(market: Market) -> int:
    return int(fetch(_LAST_APPLIED, market=market.pk)[0][0])


def drain(market: Market) -> None:
    """Apply what is pending. The caller has locked the market."""
    for pk in _pending(market):
        entry = InboxEntry.objects.get(pk=pk)
        if entry.status == Status.PENDING:
            entry.market = market
            _apply(entry)


def queue_drain(market: Market) -> None:
    """See that a job will drain the inbox, should no other writer come."""
    unfinished = market.jobs.filter(kind=DRAIN).exclude(status__in=(Job.Status.DONE, Job.Status.FAILED))
    if (pending := _pending(market)) and not unfinished.exists():
        enqueue(market, DRAIN, pending[-1], again=True)


def drain_job(job: Job) -> None:
    drain(lock(job.market))


def _pending(market: Market) -> list[int]:
    return [pk for (pk,) in fetch(_PENDING, market=market.pk)]


def _apply(entry: InboxEntry) -> None:
    # Marked first, since the books pass over a row for as long as its entry is pending.
    entry.status, entry.applied_on = Status.APPLIED, entry.market.business_date
    entry.save(update_fields=["status", "applied_on"])
    try:
        # What it does is its sender's, not that of the writer who happens to drain it.
        with transaction.atomic(), watching(), acting_as(entry.actor):
            entry.outcome = plain(HANDLERS[entry.kind](entry) or {})
    except Exception as error:  # one bad entry must not stop every later write
        if _may_pass(error):
            raise
        if isinstance(error, UserError):
            entry.status, entry.error = Status.REFUSED, str(error)
        else:
            log.exception("Inbox entry %s failed", entry.number)
            entry.status, entry.error = Status.FAILED, f"{type(error).__name__}: {error}".replace("\0", "")
    entry.save(update_fields=["status", "outcome", "error"])


def _may_pass(error: Exception) -> bool:
    """Whether another try may succeed. A value beyond one of PostgreSQL's limits will always be so."""
    beyond_a_limit = (getattr(error.__cause__, "sqlstate", None) or "").startswith("54")
    return isinstance(error, Busy | OperationalError | InterfaceError) and not beyond_a_limit
