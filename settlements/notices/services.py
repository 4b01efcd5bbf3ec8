"""Notices to Counter-Parties, and their e-mail."""

import datetime
import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from email.utils import parseaddr
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Model
from django.utils import timezone

from settlements.jobs.services import enqueue
from settlements.markets.models import CounterParty, Market
from settlements.notices.catalogue import OF_NOTICE
from settlements.notices.delivery import deliver, wait_during_outage
from settlements.notices.feed import News, announce, one_line
from settlements.notices.models import Notice
from settlements.store import fetch
from settlements.store.snapshot import in_snapshot

SEND = "send-notice"

Attachment = tuple[str, bytes, str]  # file name, content, media type
Attacher = Callable[[Notice], Attachment]
_ATTACHERS: dict[str, Attacher] = {}
_INSERT = """
    INSERT INTO notices_notice (market_id, date, counter_party_id, kind, reference, subject, body, address)
    SELECT %(market)s, %(date)s, (n ->> 0)::bigint, n ->> 1, n ->> 2, n ->> 3, n ->> 4, n ->> 5
    FROM jsonb_array_elements(%(rows)s::jsonb) n
    ON CONFLICT DO NOTHING RETURNING id, counter_party_id, kind, reference
"""


@dataclass(frozen=True)
class Letter:
    """A notice to be given, as `notify` describes."""

    counter_party: CounterParty
    kind: str
    reference: str
    subject: str
    body: str
    about: Model | None = None
    data: Mapping[str, Any] = field(default_factory=dict)
    event: str = ""

    @property
    def identity(self) -> tuple[int, str, str]:
        return self.counter_party.pk, self.kind, self.reference


def attachment(kind: str) -> Callable[[Attacher], Attacher]:
    """Register what goes with notices of this kind. It is made when the mail is sent, outside the close."""

    def register(attacher: Attacher) -> Attacher:
        _ATTACHERS[kind] = attacher
        return attacher

    return register


def sends_mail(market: Market) -> bool:
    return bool(getattr(settings, "SEND_NOTICES", False)) and not market.made_up


def notify(
    counter_party: CounterParty,
    kind: str,
    reference: object,
    subject: str,
    body: str,
    *,
    date: datetime.date | None = None,
    about: Model | None = None,
    data: Mapping[str, Any] | None = None,
    event: str = "",
) -> None:
    """Record a notice, once for each kind and reference, and queue its e-mail if it can have one.

    The notice is also an event, of the type `event` or else of its kind's. That carries `data`, and links
    to the row that it is `about`, or else to the notice.
    """
    letter = Letter(counter_party, kind, str(reference), subject, body, about, data or {}, event)
    notify_all(counter_party.market, [letter], date)


@transaction.atomic(savepoint=False)
def notify_all(market: Market, letters: Sequence[Letter], date: datetime.date | None = None) -> None:
    """As `notify`, in two queries for any number of notices that are not mailed."""
    if not letters or in_snapshot():
        return
    mailing, date = sends_mail(market), date or market.business_date
    rows = [
        (*one.identity, one_line(one.subject), one.body, one.counter_party.email if mailing else "")
        for one in letters
    ]
    stored = fetch(_INSERT, market=market.pk, date=date, rows=json.dumps(rows))
    new, news = {tuple(identity): pk for pk, *identity in stored}, []
    for one in letters:
        if (pk := new.pop(one.identity, None)) is None:
            continue
        type, party = one.event or OF_NOTICE.get(one.kind, one.kind), one.counter_party
        about = one.about or Notice(pk=pk)
        news.append(News(type, party.pk, one.reference, one.subject, about, one.data, body=one.body))
        if mailing and party.email:
            enqueue(market, SEND, pk, counter_party=party)
    announce(market, news, date)


def send(notice: Notice) -> None:
    """A crash just after the server has taken a mail sends it again, so its Message-ID never changes."""
    if notice.sent:
        return
    wait_during_outage()
    # An address that was refused may have been corrected since.
    notice.address = notice.counter_party.email or notice.address
    identity = f"{notice.market} {notice.counter_party} {notice.kind} {notice.reference} {notice.date}"
    message = compose(notice.market, notice.subject, notice.body, notice.address, identity)
    if attacher := _ATTACHERS.get(notice.kind):
        message.attach(*attacher(notice))
    deliver(message)
    notice.sent = timezone.now()
    notice.save(update_fields=["address", "sent"])


def compose(market: Market, subject: str, body: str, address: str, identity: str) -> EmailMessage:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    return EmailMessage(
        subject=f"[{market}] {subject}",
        body=body,
        to=[address],
        headers={
            "Message-ID": f"<{hashlib.sha256(identity.encode()).hexdigest()[:32]}@{domain}>",
            "Auto-Submitted": "auto-generated",
        },
    )
