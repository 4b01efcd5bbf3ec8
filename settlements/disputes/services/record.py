"""What every act on a dispute shares: the lock, its history, and the notice to its filer."""

import re

from settlements.disputes.models import Dispute
from settlements.disputes.rules.deadlines import Deadlines
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.notices.services import notify


def open_day(market: Market) -> Day:
    return Day(lock(market), market.business_date)


def deadlines(day: Day) -> Deadlines:
    return Deadlines(day.rules, day.calendars)


def take_up(dispute: Dispute) -> Day:
    """Lock the books and read the dispute afresh. One that has ended takes no more acts."""
    day = open_day(dispute.market)
    dispute.refresh_from_db()
    if dispute.ended:
        raise UserError(f"Dispute {dispute} was {dispute.status} on {dispute.ended}.")
    return day


def require_text(text: str, what: str) -> str:
    if not text.strip():
        raise UserError(f"Give {what}.")
    return text.strip()


def record(dispute: Dispute, day: Day, what: str, note: str = "", by: str = "") -> Dispute:
    """Save the dispute, add to its history and tell its filer."""
    dispute.save()
    dispute.events.create(date=day.date, what=what, note=note, by=by)
    subject = f"Dispute {dispute} of {dispute.participant}: {what}"
    key, party = f"{dispute}/{dispute.events.count()}", dispute.participant.counter_party
    data = {"dispute": dispute.number, "step": what, "status": dispute.status}
    body = f"{subject}, on {day.date}.\n\n{note}\n"
    notify(party, "dispute", key, subject, body, date=day.date, about=dispute, data=data)
    return dispute


def party_named(market: Market, text: str) -> str | None:
    parties = market.participants.values_list("code", "name", "counter_party__code", "counter_party__name")
    names = sorted({name for own in parties for name in own if len(name) > 1})
    return next((name for name in names if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text)), None)


def require_anonymous(market: Market, reason: str) -> None:
    if name := party_named(market, reason):
        raise UserError(f"The reason goes in a notice to the whole market, so it cannot name {name}.")
