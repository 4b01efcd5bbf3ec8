"""The notices that a user has chosen, besides those that go to a Counter-Party's own address."""

from collections.abc import Sequence
from itertools import groupby

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction

from settlements.access.callers import caller_for
from settlements.jobs.services import enqueue
from settlements.kernel.errors import UserError
from settlements.notices.catalogue import of_types
from settlements.notices.delivery import deliver, wait_during_outage
from settlements.notices.feed import events_for, latest_id
from settlements.notices.models import Event, Subscription
from settlements.notices.services import compose, sends_mail

MAIL = "mail-events"
MOST_IN_A_MAIL = 500


@transaction.atomic
def choose_notices(user: User, types: Sequence[str], address: str = "") -> Subscription:
    """Replace the user's choice, for events from now on. With no types, nothing is mailed."""
    own = Subscription.objects.filter(user=user).first()
    address = address or (own.address if own else user.email)
    try:
        validate_email(address)
    except ValidationError:
        raise UserError("Give the e-mail address to which your notices should go.") from None
    choice = {"types": sorted({*types}), "address": address}
    first = {**choice, "position": latest_id()}
    return Subscription.objects.update_or_create(user=user, defaults=choice, create_defaults=first)[0]


def queue_mail(latest: int) -> bool:
    """Queue one mail for each user and market with chosen events. Says whether more are to come."""
    behind, more = Subscription.objects.filter(position__lt=latest), False
    for pk in list(behind.values_list("pk", flat=True)):
        with transaction.atomic():
            if not (own := behind.select_for_update(skip_locked=True, no_key=True).filter(pk=pk).first()):
                continue
            new = events_for(caller_for(own.user)).filter(pk__gt=own.position, pk__lte=latest)
            events = list(
                new.filter(of_types(own.types)).select_related("market").order_by("pk")[:MOST_IN_A_MAIL]
            )
            own.position = events[-1].pk if len(events) == MOST_IN_A_MAIL else latest
            own.save(update_fields=["position"])
            more |= own.position < latest
            for market, group in groupby(
                sorted(events, key=lambda one: one.market_id), lambda one: one.market
            ):
                if sends_mail(market):
                    ids = [event.pk for event in group]
                    enqueue(market, MAIL, f"{own.user_id}/{ids[0]}", {"user": own.user_id, "events": ids})
    return more


def mail_events(user_id: int, ids: Sequence[int]) -> int:
    """Mail those of the events that the user still wants and may still see. Returns how many."""
    if (own := Subscription.objects.filter(user=user_id).first()) is None:
        return 0
    wanted = events_for(caller_for(own.user)).filter(of_types(own.types), pk__in=ids)
    if not (events := list(wanted.select_related("counter_party").order_by("pk"))):
        return 0
    wait_during_outage()
    first = events[0]
    subject = f"{first.subject}, and {len(events) - 1:,} more" if events[1:] else first.subject
    body = "".join(map(_paragraph, events)) + 'You chose these notices under "Notice choices".\n'
    deliver(compose(first.market, subject, body, own.address, f"{user_id} {first.pk} {first.timestamp}"))
    return len(events)


def _paragraph(event: Event) -> str:
    heading = f"{event.date}, {event.counter_party}" if event.counter_party else event.date
    return f"{heading}: {event.subject}\n{event.body}".strip() + "\n\n"
