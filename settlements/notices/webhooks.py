"""What a user does with a webhook."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from settlements.kernel.errors import UserError
from settlements.notices.feed import latest_id
from settlements.notices.models import Delivery, Webhook
from settlements.notices.posting import new_secret, require_allowed

MOST_WEBHOOKS = 10
PING = "ping"


@transaction.atomic
def add_webhook(user: User, url: str, types: Sequence[str] = ()) -> Webhook:
    """It gets the events that come from now on."""
    own = _require_free(user.pk, url)
    if own.count() >= MOST_WEBHOOKS:
        raise UserError(f"A user may have {MOST_WEBHOOKS} webhooks. Remove one first.")
    return own.create(user=user, url=url, types=sorted({*types}), secret=new_secret(), position=latest_id())


@transaction.atomic
def edit_webhook(webhook: Webhook, url: str, types: Sequence[str]) -> Webhook:
    if url != webhook.url:
        _require_free(webhook.user_id, url)
    webhook.url, webhook.types, webhook.resting_until = url, sorted({*types}), None
    webhook.save(update_fields=["url", "types", "resting_until"])
    return webhook


@transaction.atomic
def rotate_secret(webhook: Webhook, *, keep_old: bool = True) -> Webhook:
    """The old secret signs too for a day, unless it is dropped."""
    webhook = Webhook.objects.select_for_update(no_key=True).get(pk=webhook.pk)
    webhook.old_secret = webhook.secret if keep_old else ""
    webhook.secret, webhook.rotated = new_secret(), timezone.now()
    webhook.save(update_fields=["secret", "old_secret", "rotated"])
    return webhook


@transaction.atomic
def set_active(webhook: Webhook, active: bool) -> Webhook:
    """What was waiting when it was paused gets its three days afresh."""
    if webhook.active == active:
        raise UserError(f"This webhook is already {'active' if active else 'paused'}.")
    webhook.active = active
    webhook.save(update_fields=["active"])
    if active:
        _queue(webhook, webhook.deliveries.filter(status=Delivery.Status.PENDING))
    return webhook


@transaction.atomic
def ping(webhook: Webhook) -> Delivery:
    _wake(webhook)
    return webhook.deliveries.create(type=PING)


@transaction.atomic
def resend(delivery: Delivery) -> Delivery:
    _queue(delivery.webhook, Delivery.objects.filter(pk=delivery.pk))
    delivery.refresh_from_db()
    return delivery


@transaction.atomic
def resend_failed(webhook: Webhook) -> int:
    failed = webhook.deliveries.filter(status=Delivery.Status.FAILED, event__isnull=False)
    if not (count := _queue(webhook, failed)):
        raise UserError("No delivery to this webhook has failed.")
    return count


@transaction.atomic
def resend_after(webhook: Webhook, after: int) -> None:
    """Also the events from before the webhook was added."""
    if after >= latest_id():
        raise UserError(f"No event comes after {after}.")
    _queue(webhook, webhook.deliveries.filter(event__gt=after))
    Webhook.objects.filter(pk=webhook.pk, position__gt=after).update(position=after)


def _require_free(user_id: int, url: str) -> QuerySet[Webhook]:
    require_allowed(url)
    User.objects.select_for_update(no_key=True).get(pk=user_id)  # two requests at once take turns
    own = Webhook.objects.filter(user=user_id)
    if own.filter(url=url).exists():
        raise UserError(f"You already have a webhook to {url}.")
    return own


def _queue(webhook: Webhook, deliveries: QuerySet[Delivery]) -> int:
    _wake(webhook)
    now = timezone.now()
    return deliveries.update(status=Delivery.Status.PENDING, queued=now, next_try=now, attempts=0)


def _wake(webhook: Webhook) -> None:
    if not Webhook.objects.filter(pk=webhook.pk, active=True).update(resting_until=None):
        raise UserError("This webhook is paused. Resume it first.")
