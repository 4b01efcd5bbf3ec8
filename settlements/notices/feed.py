"""Writing events, and numbering them in the order of their commits.

An id taken as the event is written could commit after a higher one, and a reader would pass it by. A lock
held from then until the commit would make every writer wait for a close. So an event is written with a
negative id, which no reader sees, and a short transaction of its own numbers those that have committed.
"""

import datetime
import json
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.db.models import Max, Model, Q, QuerySet

from settlements.access.callers import Caller
from settlements.access.visibility import Own, Public
from settlements.markets.models import Market
from settlements.notices.models import Event
from settlements.store.snapshot import in_snapshot

AUDIENCE = Own("counter_party") | Public(when=Q(public=True))

_INTO = """
    INSERT INTO notices_event (id, market_id, date, type, counter_party_id, reference, subject,
        record_type, record_id, data, key, body, public)
    SELECT -nextval((SELECT pg_get_serial_sequence('notices_event', 'id')::regclass)), %(market)s, %(date)s,
"""
_NEWS = f"""{_INTO} n ->> 0, (n ->> 1)::bigint, n ->> 2, n ->> 3,
        n ->> 4, (n ->> 5)::bigint, n -> 6, n ->> 7, n ->> 8, (n -> 9)::boolean
    FROM jsonb_array_elements(%(rows)s::jsonb) n ON CONFLICT DO NOTHING
"""
_CLOSE = f"""{_INTO} 'day.closed', NULL, %(name)s, %(name)s || ' is closed',
        'jobs.dayclose', id, jsonb_build_object('closed', date, 'open', date + 1), %(name)s, '', true
    FROM jobs_dayclose WHERE market_id = %(market)s AND date = %(date)s ON CONFLICT DO NOTHING
"""
_LOCK = "x'65766E74'::int, 0"
# The update reads after the lock is had, so it sees every id that has been given.
_NUMBER = """
    DO $$ BEGIN
        IF (SELECT min(id) FROM notices_event) < 0 THEN
            {lock}
            UPDATE notices_event old SET id = new.number FROM (
                SELECT id, (SELECT greatest(max(id), 0) FROM notices_event)
                    + row_number() OVER (ORDER BY id DESC) AS number
                FROM notices_event WHERE id < 0
            ) new WHERE old.id = new.id AND old.id < 0;
        END IF;
    END $$
"""
_IN_TURN = _NUMBER.format(lock=f"PERFORM pg_advisory_xact_lock({_LOCK});")
_IF_FREE = _NUMBER.format(lock=f"IF NOT pg_try_advisory_xact_lock({_LOCK}) THEN RETURN; END IF;")


class News(NamedTuple):
    """An event to be written. Staff see it, and so does its Counter-Party, or everyone if it is `public`."""

    type: str
    counter_party_id: int | None
    reference: str
    subject: str
    about: Model
    data: Mapping[str, Any]
    key: str = ""  # what tells it from others of its type and party, if the reference does not
    body: str = ""
    public: bool = False


def announce(market: Market, news: Iterable[News], date: datetime.date | None = None) -> None:
    """Write events in the caller's transaction, in one query. On scratch books, `news` is not even read."""
    if in_snapshot():
        return
    rows = [
        (
            *(one.type, one.counter_party_id, one.reference, one_line(one.subject)),
            *(one.about._meta.label_lower, one.about.pk, one.data),
            *(one.key or one.reference, one.body, one.public),
        )
        for one in news
    ]
    if rows:
        _write(
            _NEWS, market=market.pk, date=date or market.business_date, rows=json.dumps(rows, default=_text)
        )


def announce_close(market: Market, date: datetime.date) -> None:
    if not in_snapshot():
        _write(_CLOSE, market=market.pk, date=date, name=date.isoformat())


def publish() -> None:
    """Number the events that have committed. Readers call this, in case a writer died before it could."""
    if not in_snapshot():
        _execute(_IN_TURN)


def latest_id() -> int:
    publish()
    return max(Event.objects.aggregate(last=Max("pk", default=0))["last"], 0)


def events_for(caller: Caller) -> QuerySet[Event]:
    """The part of the feed that `caller` may see."""
    if (condition := AUDIENCE.rows(caller)) is None:
        return Event.objects.none()
    market = {"market": caller.counter_party.market_id} if caller.counter_party else {}
    return Event.objects.filter(condition, pk__gt=0, **market)


def one_line(text: str) -> str:
    if not text.isprintable():
        text = "".join(each if each.isprintable() else " " for each in text)
    return " ".join(text.split())[:255]


def _write(statement: str, **params: Any) -> None:
    _execute(statement, params)
    if not any(hook[1] is _publish_if_free for hook in connection.run_on_commit):
        transaction.on_commit(_publish_if_free, robust=True)


def _publish_if_free() -> None:
    _execute(_IF_FREE)


def _execute(statement: str, params: Mapping[str, Any] | None = None) -> None:
    with connection.cursor() as cursor:
        cursor.execute(statement, params)


def _text(value: object) -> str:
    """Amounts have at least two decimals, however they were typed."""
    if isinstance(value, Decimal):
        return f"{value + Decimal('0.00'):f}"
    return str(value)
