"""Recording events, their members' totals and revisions, and elections."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db import transaction

from interest.models import WHOLE_MARKET, Election, Event, Total
from interest.rulebook import LAG_MONTHS, LEAST_BILLS
from interest.rules import ferc
from interest.rules.schedule import standard_schedule
from interest.rules.totals import MemberTotals, StatedTotals, history, in_force
from interest.services.assessments import elections_of, statements_of
from interest.services.calendar import bill_date
from interest.services.rates import rates_for
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, total
from settlements.kernel.rulebook import PJM
from settlements.markets.models import Market, Participant
from settlements.markets.services import lock, rulebook_for
from settlements.store import insert_all

MOST_INSTALMENTS = 120


@dataclass(frozen=True)
class MemberEntry:
    """One member's totals and election, as given. Whatever is None stays as it was."""

    participant: Participant
    charge: Decimal | None = None
    bonus: Decimal | None = None
    instalments: int | None = None
    annual_rate: Decimal | None = None
    elected: date | None = None


class EventRefused(UserError):
    """Names the field at fault, and the member if it is one member's."""

    def __init__(self, message: str, field: str, member: str | None = None) -> None:
        super().__init__(message)
        self.field, self.member = field, member


@dataclass
class RecordedEvent:
    event: Event
    counts: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)


@transaction.atomic
def record_event(
    market: Market,
    code: str,
    day: date,
    entries: Sequence[MemberEntry],
    *,
    area: str | None = None,
    revised: date | None = None,
) -> RecordedEvent:
    """Record an event, or revise one. A revision takes effect on `revised`, or else on the open day."""
    lock(market)
    if market.rulebook != PJM:
        raise UserError(f"{market} follows {market.rulebook}; only a pjm market has performance events.")
    _validate_entries(market, entries)
    recorded = _open(market, code, day, area, revised)
    statements = _record_totals(recorded, market, entries, revised)
    charged = {stated.member for stated in statements if stated.charge}
    _record_elections(recorded, market, [entry for entry in entries if entry.participant.code in charged])
    return recorded


def _validate_entries(market: Market, entries: Sequence[MemberEntry]) -> None:
    seen = set()
    for entry in entries:
        code = entry.participant.code
        if entry.participant.market_id != market.pk:
            raise EventRefused(f"{code} is not a member of {market}.", "participant", code)
        if code in seen:
            raise EventRefused(f"{code} is listed twice.", "participant", code)
        seen.add(code)
        for name in ("charge", "bonus"):
            if (getattr(entry, name) or 0) < 0:
                raise EventRefused(
                    f"The {name} of {code} is negative: give both totals as positive.", name, code
                )
        if entry.instalments is not None and not 1 <= entry.instalments <= MOST_INSTALMENTS:
            raise EventRefused(f"{code} must have 1 to {MOST_INSTALMENTS} instalments.", "instalments", code)
        if not 0 <= (entry.annual_rate or 0) <= 100:
            raise EventRefused(f"The annual rate of {code} must be from 0 to 100%.", "annual_rate", code)


def _open(market: Market, code: str, day: date, area: str | None, revised: date | None) -> RecordedEvent:
    known = {event.area.casefold(): event for event in market.performance_events.filter(code__iexact=code)}
    event = known.get((area or WHOLE_MARKET).casefold())
    if event is None and known and not area:
        if len(known) > 1:
            areas = ", ".join(sorted(other.area for other in known.values()))
            raise EventRefused(f"Event {code} has several areas ({areas}): name one.", "area")
        (event,) = known.values()
    if event and event.date != day:
        raise EventRefused(
            f"Event {event} is already on file with date {event.date}, not {day}. Another day's assessment "
            "needs an event code of its own; a revision's date goes in `revised`.",
            "date",
        )
    if revised and revised < day:
        raise EventRefused(
            f"Event {code} of {day} cannot be revised on {revised}, before it happened.", "revised"
        )
    if event:
        return RecordedEvent(event)
    if revised:
        raise EventRefused(f"There is no event {code} in {area or WHOLE_MARKET} to revise.", "revised")
    rules = rulebook_for(market, day)
    schedule = standard_schedule(day, rules[LAG_MONTHS], rules[LEAST_BILLS])
    code = next((other.code for other in known.values()), code)  # as its other areas spell it
    event = market.performance_events.create(
        code=code, area=area or WHOLE_MARKET, date=day, first_month=schedule.first_month, bills=schedule.bills
    )
    return RecordedEvent(event, Counter({"events recorded": 1}))


def _record_totals(
    recorded: RecordedEvent, market: Market, entries: Sequence[MemberEntry], revised: date | None
) -> list[StatedTotals]:
    """Store the totals that are new, and return all that the event now has."""
    event = recorded.event
    old = statements_of([event.pk])[event.pk]
    effective = revised or (max(market.business_date, event.date) if old else event.date)
    revision = max((stated.revision for stated in old), default=0) + 1
    given = [
        StatedTotals(entry.participant.code, effective, revision, entry.charge, entry.bonus)
        for entry in entries
    ]
    before = in_force(old, effective)
    new = _not_on_file(event, given, old) if revised else _changing(given, before)
    past = (totals for day, totals in history(old) if day <= effective)
    if new and not revised and any(not _changing(given, totals) for totals in past):
        recorded.notes.append(
            f"These totals of {event} were imported before and have since been revised; the revision stands. "
            "To go back to them, give a date in `revised`."
        )
        return old
    for day, totals in history([*old, *new]):
        _require_covered(event, totals.values(), day if day > event.date else None)
    ids = {entry.participant.code: entry.participant.pk for entry in entries}
    common = {"event": event, "revision": revision, "effective": effective}
    insert_all([Total(**common, participant_id=ids[s.member], charge=s.charge, bonus=s.bonus) for s in new])
    changed = sum(stated.member in before for stated in new)
    recorded.counts += Counter({"totals recorded": len(new) - changed, "totals revised": changed})
    if changed and not revised:
        recorded.notes.append(
            f"{event} had other totals on file for {changed} of these members. They are revised from "
            f"{effective}, and any difference goes on the next bill."
        )
    return [*old, *new]


def _changing(given: Sequence[StatedTotals], totals: dict[str, MemberTotals]) -> list[StatedTotals]:
    return [s for s in given if s.applied_to(held := totals.get(s.member, MemberTotals())) != held]


def _not_on_file(
    event: Event, given: Sequence[StatedTotals], old: Sequence[StatedTotals]
) -> list[StatedTotals]:
    """An event, a member and a revision's date are a reference: they cannot come again with other amounts."""
    held = {
        (stated.member, stated.effective, name): amount
        for stated in old
        if stated.revision > 1
        for name, amount in stated.amounts.items()
    }
    new = {}
    for stated in given:
        for name, amount in stated.amounts.items():
            if (was := held.get((stated.member, stated.effective, name))) is None:
                new[stated.member] = stated
            elif was != amount:
                raise EventRefused(
                    f"{stated.member} in {event} is already revised on {stated.effective} to {name} {was}, "
                    f"not {amount}. Give this revision a later date.",
                    name,
                    stated.member,
                )
    return list(new.values())


def _require_covered(event: Event, totals: Iterable[MemberTotals], day: date | None) -> None:
    totals = list(totals)
    charges, bonuses = total(t.charge for t in totals), total(t.bonus for t in totals)
    if bonuses > charges:
        raise EventRefused(
            f"The bonuses of event {event} add up to {dollars(bonuses)}, which is more than its charges of "
            f"{dollars(charges)}{f' as revised on {day}' if day else ''}.",
            "bonus",
        )


def _record_elections(recorded: RecordedEvent, market: Market, entries: Sequence[MemberEntry]) -> None:
    event = recorded.event
    held, rates = elections_of([event.pk]), rates_for(market)
    begun = event.distributions.order_by("issued").values_list("issued", flat=True).first()
    last_day = max(bill_date(Day(market, market.business_date), event.first_month), market.business_date)
    new = []
    for entry in entries:
        code = entry.participant.code
        before = held.get((event.pk, code), (event.bills, ZERO))
        bills, rate = entry.instalments or before[0], entry.annual_rate
        elected = entry.elected or max(market.business_date, event.date)
        if bills <= event.bills:
            rate = ZERO
        if bills == before[0] and (rate == before[1] or (rate is None and (begun or not entry.elected))):
            continue
        if begun or elected > last_day:
            raise EventRefused(
                f"Billing of {event} {'began' if begun else 'begins'} on {begun or last_day}, so the "
                f"election of {code} comes too late: it stays at {before[0]} instalments"
                + (f" and {before[1].normalize():f}%." if before[1] else "."),
                "instalments" if bills != before[0] else "annual_rate",
                code,
            )
        if rate is None and (rate := rates.get(ferc.quarter_of(elected))) is None:
            raise EventRefused(
                f"{code} elects {bills} instalments instead of {event.bills}, which bear interest, but has "
                f"no annual_rate, and there is no FERC rate on file for {ferc.quarter_label(elected)}. Give "
                "the rate, or import `ferc-rates` first.",
                "annual_rate",
                code,
            )
        if (bills, rate) != before:
            new.append(
                Election(
                    event=event,
                    participant=entry.participant,
                    elected=elected,
                    instalments=bills,
                    annual_rate=rate,
                )
            )
    recorded.counts += Counter({"elections recorded": len(insert_all(new))})


# The first release's names.
Entry = MemberEntry
Refused = EventRefused
Recorded = RecordedEvent
