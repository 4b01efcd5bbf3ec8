from typing import Any

from django.db.models import QuerySet

from settlements.access.callers import Caller
from settlements.notices import feed, webhooks
from settlements.notices.catalogue import CHOICES
from settlements.notices.models import Delivery, Event, Notice, Subscription, Webhook
from settlements.notices.subscriptions import choose_notices
from settlements.web.adapters import api_path
from settlements.web.declare import EVERYONE, ActionCall, Mine, Own, Resource, fields, list_action, row_action

URL = fields.Text(max_length=500, label="URL", help_text="On a host that an administrator has allowed.")
TYPES = fields.List(child=fields.Choice(CHOICES), default=list, help_text="Choose none to get every type.")


class Notices(Resource):
    """What each Counter-Party has been told, and whether it was mailed."""

    model = Notice
    visible = Own("counter_party")
    columns = ("subject", "counter_party", "kind", "date", "address", "sent")
    search = ("subject", "reference", "counter_party__code")
    filters = ("kind",)


class RecordLink(fields.Link):
    def get_attribute(self, instance: Event) -> str | None:
        return api_path(instance.record_type, instance.record_id)  # with no query, for a page of the feed


class Events(Resource):
    """What has happened, in the order of its commits. To follow it, give the last id seen as `after`."""

    model = Event
    visible = feed.AUDIENCE
    is_feed = True
    columns = ("subject", "type", "counter_party", "date", "timestamp")
    search = ("subject", "reference", "counter_party__code")
    filters = ("type",)
    hidden = ("key", "record_type", "record_id")
    extra = {"link": RecordLink(lambda event: event.record, label="Record")}

    def rows(self, caller: Caller, *, detail: bool = True, titled: bool = True) -> QuerySet[Any]:
        feed.publish()
        return super().rows(caller, detail=detail, titled=titled)

    def narrow(self, rows: QuerySet[Any], caller: Caller) -> QuerySet[Any]:
        return super().narrow(rows.filter(pk__gt=0), caller)


class NoticeChoices(Resource):
    """The events that you have chosen to be mailed. A Counter-Party's own address gets its notices anyway."""

    model = Subscription
    visible = Mine("user")
    columns = ("address", "types")
    search = ("address",)
    hidden = ("position",)

    @list_action(
        "Choose my notices",
        EVERYONE,
        {
            "types": fields.variant(TYPES, help_text="Choose none to stop the mail."),
            "address": fields.Text(default="", max_length=254, help_text="If empty, the one on file."),
        },
    )
    def create(self, call: ActionCall, types: list[str], address: str) -> Subscription:
        """Replaces your earlier choice. Events that come together share one mail."""
        return choose_notices(call.user, types, address)

    @row_action("Change", EVERYONE, create.inputs, prefill=True)
    def edit(self, call: ActionCall, types: list[str], address: str) -> Subscription:
        return choose_notices(call.user, types, address)


def _with_secret(webhook: Webhook) -> dict[str, Any]:
    note = "Keep the secret now: it is not shown again."
    return {"id": webhook.pk, "url": webhook.url, "secret": webhook.secret, "note": note}


def _is_active(webhook: Webhook) -> bool:
    return webhook.active


class Webhooks(Resource):
    """The addresses to which your events are posted."""

    model = Webhook
    visible = Mine("user")
    columns = ("url", "types", "active", "failures", "resting_until")
    search = ("url",)
    hidden = ("secret", "old_secret", "position", "leased_until")
    inlines = ("deliveries",)

    @list_action("Add a webhook", EVERYONE, {"url": URL, "types": TYPES})
    def create(self, call: ActionCall, url: str, types: list[str]) -> dict[str, Any]:
        """It gets the events that you may see, from now on. Its secret is shown once."""
        return _with_secret(webhooks.add_webhook(call.user, url, types))

    @row_action("Send a test", EVERYONE, when=_is_active)
    def ping(self, call: ActionCall) -> Delivery:
        """Posts one signed message of the type `ping`, which is not tried again."""
        return webhooks.ping(call.row)

    @row_action("Edit", EVERYONE, {"url": URL, "types": TYPES}, prefill=True)
    def edit(self, call: ActionCall, url: str, types: list[str]) -> Webhook:
        return webhooks.edit_webhook(call.row, url, types)

    @row_action(
        "Replace the secret",
        EVERYONE,
        {"keep_old": fields.Flag(default=True, help_text="Sign with the old secret too, for a day.")},
    )
    def rotate(self, call: ActionCall, keep_old: bool) -> dict[str, Any]:
        return _with_secret(webhooks.rotate_secret(call.row, keep_old=keep_old))

    @row_action(
        "Send again",
        EVERYONE,
        {"after": fields.Integer(required=False, min_value=0, max_value=2**63 - 1, label="After event")},
        when=_is_active,
    )
    def resend(self, call: ActionCall, after: int | None = None) -> str:
        """Sends the deliveries that have failed; or, given an event's number, every event after it."""
        if after is None:
            return f"Failed deliveries queued again: {webhooks.resend_failed(call.row):,}."
        webhooks.resend_after(call.row, after)
        return f"Your events after number {after} are queued again."

    @row_action("Pause", EVERYONE, when=_is_active)
    def pause(self, call: ActionCall) -> Webhook:
        """Its events wait until it is resumed."""
        return webhooks.set_active(call.row, False)

    @row_action("Resume", EVERYONE, when=lambda webhook: not webhook.active)
    def resume(self, call: ActionCall) -> Webhook:
        return webhooks.set_active(call.row, True)

    @row_action("Remove", EVERYONE)
    def remove(self, call: ActionCall) -> str:
        """Its log of deliveries goes with it. The events stay in the feed."""
        for webhook in Webhook.objects.filter(pk=call.row.pk).select_for_update():  # the sender may be at it
            webhook.delete()
        return "The webhook is removed."


class WebhookDeliveries(Resource):
    """Each event's way to one of your webhooks."""

    model = Delivery
    visible = Mine("webhook__user")
    columns = ("type", "status", "queued", "attempts", "outcome", "next_try")
    search = ("type", "outcome")
    filters = ("type",)

    def is_busy(self, row: Delivery) -> bool:
        return row.status == Delivery.Status.PENDING and not row.attempts

    @row_action(
        "Send again", EVERYONE, when=lambda row: row.attempts or row.status != Delivery.Status.PENDING
    )
    def resend(self, call: ActionCall) -> Delivery:
        return webhooks.resend(call.row)
