"""The books of webhooks: which events are owed to whom, what is due, and what came of each try."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from settlements.access.callers import caller_for
from settlements.notices.catalogue import of_types
from settlements.notices.feed import events_for
from settlements.notices.models import Delivery, Event, Webhook
from settlements.notices.ports import ADDRESSES
from settlements.notices.posting import Outcome
from settlements.store import insert_all, update_all

Status = Delivery.Status
PAUSES = (5, 30, 120, 600, 1800, 3600, 7200, 14400, 21600)  # after each failed try; the last repeats
TRIED_FOR = timedelta(days=3)
KEPT_FOR = timedelta(days=90)
LONGEST_REST = 300  # seconds between looks at a receiver that is down
LONGEST_RETRY_AFTER = 3600
OLD_SECRET_SIGNS = timedelta(days=1)
BATCH, OFFERED_AT_ONCE, LOGGED_TRIES = 100, 5000, 30


class Message(NamedTuple):
    delivery: int
    id: str
    body: bytes


class Try(NamedTuple):
    delivery: int
    at: datetime
    outcome: Outcome


@dataclass(frozen=True)
class Batch:
    webhook: int
    url: str
    secrets: Sequence[str]
    messages: Sequence[Message]


def offer_events(latest: int) -> bool:
    """Queue a delivery of each new event to each webhook that wants it. Says whether more are to come."""
    behind, more = Webhook.objects.filter(active=True, position__lt=latest), False
    for pk in list(behind.values_list("pk", flat=True)):
        with transaction.atomic():
            if not (webhook := behind.select_for_update(skip_locked=True, no_key=True).filter(pk=pk).first()):
                continue
            until = min(latest, webhook.position + OFFERED_AT_ONCE)
            events = events_for(caller_for(webhook.user)).filter(pk__gt=webhook.position, pk__lte=until)
            if webhook.types:
                events = events.filter(of_types(webhook.types))
            events = events.exclude(Exists(webhook.deliveries.filter(event=OuterRef("pk"))))
            wanted = events.order_by("pk").values_list("pk", "type")
            common = {"webhook_id": pk, "queued": (now := timezone.now()), "next_try": now}
            insert_all([Delivery(event_id=event, type=type, **common) for event, type in wanted])
            Webhook.objects.filter(pk=pk).update(position=until)
            more |= until < latest
    return more


def claim_batches() -> list[Batch]:
    """What is due, for each webhook that nobody is posting to. A dead sender's lease runs out."""
    now = timezone.now()
    due = Delivery.objects.filter(status=Status.PENDING, next_try__lte=now)
    free = Webhook.objects.filter(
        Exists(due.filter(webhook=OuterRef("pk"))),
        ~Q(resting_until__gt=now),
        ~Q(leased_until__gt=now),
        active=True,
    )
    lease, batches = now + timedelta(seconds=2 * settings.WEBHOOK_SECONDS + 30), []
    for pk in list(free.values_list("pk", flat=True)):
        with transaction.atomic():
            if webhook := free.select_for_update(skip_locked=True, no_key=True).filter(pk=pk).first():
                Webhook.objects.filter(pk=pk).update(leased_until=lease)
                batches.append(_batch(webhook, list(due.filter(webhook=pk).order_by("pk")[:BATCH]), now))
    return batches


@transaction.atomic
def record_tries(batch: Batch, tries: Sequence[Try]) -> None:
    webhook = Webhook.objects.select_for_update(no_key=True).filter(pk=batch.webhook).first()
    if webhook is None:  # it was removed meanwhile
        return
    now, pending = timezone.now(), webhook.deliveries.filter(status=Status.PENDING)
    if webhook.failures and any(one.outcome.accepted for one in tries):
        pending.filter(next_try__gt=now).update(next_try=now)  # it is back, so nothing need wait longer
    deliveries = webhook.deliveries.in_bulk([one.delivery for one in tries])
    for one in tries:
        _note(deliveries[one.delivery], one)
        webhook.failures = webhook.failures + 1 if one.outcome.unavailable else 0
    update_all(list(deliveries.values()), ["status", "next_try", "attempts", "outcome", "log"])
    webhook.leased_until = webhook.resting_until = None
    if tries and (last := tries[-1].outcome).unavailable:
        webhook.resting_until = now + _pause(webhook.failures, last, LONGEST_REST)
        outcome = f"The receiver was unavailable for three days. {last.text}"
        pending.filter(queued__lte=now - TRIED_FOR).update(
            status=Status.FAILED, next_try=None, outcome=outcome
        )
    elif tries and last.gone:
        webhook.active = False
    webhook.save(update_fields=["failures", "resting_until", "leased_until", "active"])


def prune() -> None:
    """Failed ones stay until they are sent again. The events stay too, so any can be sent afresh."""
    ended = Delivery.objects.filter(status__in=[Status.SENT, Status.WITHHELD])
    ended.filter(queued__lt=timezone.now() - KEPT_FOR).delete()


def payload(event: Event) -> dict[str, Any]:
    """The event as the feed gives it."""
    return {
        "id": event.pk,
        "market": event.market.code,
        "type": event.type,
        "timestamp": _moment(event.timestamp),
        "date": event.date.isoformat(),
        "counter_party": event.counter_party and event.counter_party.code,
        "public": event.public,
        "reference": event.reference,
        "subject": event.subject,
        "body": event.body,
        "data": event.data,
        "link": ADDRESSES.get().api_path(event.record_type, event.record_id),
    }


def _batch(webhook: Webhook, deliveries: Sequence[Delivery], now: datetime) -> Batch:
    """Its user's roles may have changed since these were queued."""
    caller = caller_for(webhook.user)
    seen = events_for(caller).select_related("market", "counter_party")
    events = seen.in_bulk([one.event_id for one in deliveries if one.event_id])
    messages, withheld = [], []
    for one in deliveries:
        if event := events.get(one.event_id):
            messages.append(_message(one, f"evt_{event.pk}", event.timestamp, payload(event)))
        elif one.event_id is None and caller.roles:
            content = {"type": one.type, "timestamp": _moment(one.queued), "data": {}}
            messages.append(_message(one, f"ping_{one.pk}", one.queued, content))
        else:
            withheld.append(one.pk)
    Delivery.objects.filter(pk__in=withheld).update(
        status=Status.WITHHELD, next_try=None, outcome="The webhook's user may no longer see this."
    )
    overlap = webhook.old_secret and webhook.rotated and now < webhook.rotated + OLD_SECRET_SIGNS
    return Batch(
        webhook.pk, webhook.url, [webhook.secret, *([webhook.old_secret] if overlap else [])], messages
    )


def _message(delivery: Delivery, name: str, written: datetime, content: dict[str, Any]) -> Message:
    # Books that are restored from a backup give the same ids again, to other events.
    return Message(delivery.pk, f"{name}_{written:%Y%m%d%H%M%S%f}", json.dumps(content).encode())


def _note(delivery: Delivery, tried: Try) -> None:
    outcome, last_chance = tried.outcome, delivery.queued + TRIED_FOR
    delivery.attempts, delivery.outcome = delivery.attempts + 1, outcome.text
    entry = {"at": _moment(tried.at), "status": outcome.status, "outcome": outcome.text}
    delivery.log = [*delivery.log, entry][-LOGGED_TRIES:]
    if outcome.accepted:
        delivery.status, delivery.next_try = Status.SENT, None
    elif delivery.event_id is None or tried.at >= last_chance:
        delivery.status, delivery.next_try = Status.FAILED, None
    else:
        delivery.next_try = min(tried.at + _pause(delivery.attempts, outcome), last_chance)


def _pause(failures: int, outcome: Outcome, longest: float = PAUSES[-1]) -> timedelta:
    own = min(PAUSES[min(failures, len(PAUSES)) - 1], longest) * settings.JOB_RETRY_SECONDS
    return timedelta(seconds=max(own, min(outcome.retry_after, LONGEST_RETRY_AFTER)))


def _moment(moment: datetime) -> str:
    return moment.isoformat().replace("+00:00", "Z")
