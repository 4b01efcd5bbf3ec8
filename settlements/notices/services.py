"""Notices to Counter-Parties, and their e-mail."""

import datetime
import hashlib
from collections.abc import Callable
from email.utils import parseaddr

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import timezone

from settlements.jobs.services import enqueue
from settlements.markets.models import CounterParty, Market
from settlements.notices.delivery import deliver, wait_during_outage
from settlements.notices.models import Notice

SEND = "send-notice"

Attachment = tuple[str, bytes, str]  # file name, content, media type
Attacher = Callable[[Notice], Attachment]
_ATTACHERS: dict[str, Attacher] = {}


def attachment(kind: str) -> Callable[[Attacher], Attacher]:
    """Register what goes with notices of this kind. It is made when the mail is sent, outside the close."""

    def register(attacher: Attacher) -> Attacher:
        _ATTACHERS[kind] = attacher
        return attacher

    return register


def sends_mail(market: Market) -> bool:
    return bool(getattr(settings, "SEND_NOTICES", False)) and not market.made_up


@transaction.atomic(savepoint=False)
def notify(
    counter_party: CounterParty,
    kind: str,
    reference: object,
    subject: str,
    body: str,
    *,
    date: datetime.date | None = None,
) -> None:
    """Record a notice, once for each kind and reference, and queue its e-mail if it can have one."""
    mailed = bool(counter_party.email) and sends_mail(counter_party.market)
    key = {"counter_party": counter_party, "kind": kind, "reference": str(reference)}
    content = {
        "market_id": counter_party.market_id,
        "date": date or counter_party.market.business_date,
        "subject": _one_line(subject)[:255],
        "body": body,
        "address": counter_party.email if mailed else "",
    }
    if not mailed:
        Notice.objects.bulk_create([Notice(**key, **content)], ignore_conflicts=True)
        return
    notice, created = Notice.objects.get_or_create(**key, defaults=content)
    if created:
        enqueue(counter_party.market, SEND, notice.pk, counter_party=counter_party)


def send(notice: Notice) -> None:
    """A crash just after the server has taken a mail sends it again, so its Message-ID never changes."""
    if notice.sent:
        return
    wait_during_outage()
    # An address that was refused may have been corrected since.
    notice.address = notice.counter_party.email or notice.address
    identity = f"{notice.market} {notice.counter_party} {notice.kind} {notice.reference} {notice.date}"
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    message = EmailMessage(
        subject=f"[{notice.market}] {notice.subject}",
        body=notice.body,
        to=[notice.address],
        headers={
            "Message-ID": f"<{hashlib.sha256(identity.encode()).hexdigest()[:32]}@{domain}>",
            "Auto-Submitted": "auto-generated",
        },
    )
    if attacher := _ATTACHERS.get(notice.kind):
        message.attach(*attacher(notice))
    deliver(message)
    notice.sent = timezone.now()
    notice.save(update_fields=["address", "sent"])


def _one_line(text: str) -> str:
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())
