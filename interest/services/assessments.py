"""Stored events as the rules see them."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from interest.models import Election, Event, Total
from interest.rules.assessment import Assessment, Member
from interest.rules.schedule import Schedule
from interest.rules.totals import StatedTotals, in_force
from settlements.kernel.money import ZERO


def assessments(events: Iterable[Event], day: date, first: int | None = None) -> list[Assessment]:
    """With the totals in force on `day`; `first` keeps only so many of them, as an earlier bill saw them."""
    by_id = {event.pk: event for event in events}
    statements, elections = statements_of(by_id), elections_of(by_id)
    found = []
    for pk, event in by_id.items():
        counted = [stated for stated in statements[pk] if stated.effective <= day][:first]
        members = {
            code: Member(*totals, *elections.get((pk, code), (None, ZERO)))
            for code, totals in in_force(counted, day).items()
        }
        found.append(Assessment(pk, Schedule(event.first_month, event.bills), members, len(counted)))
    return found


def statements_of(events: Iterable[int]) -> dict[int, list[StatedTotals]]:
    """In the order in which they were recorded."""
    found = defaultdict(list)
    columns = ("event", "participant__code", "effective", "revision", "charge", "bonus")
    for event, *stated in Total.objects.filter(event__in=events).order_by("pk").values_list(*columns):
        found[event].append(StatedTotals(*stated))
    return found


def elections_of(events: Iterable[int]) -> dict[tuple[int, str], tuple[int, Decimal]]:
    """Instalments and annual rate, by event and member."""
    rows = Election.objects.filter(event__in=events).order_by("pk")
    columns = ("event", "participant__code", "instalments", "annual_rate")
    return {(event, code): (bills, rate) for event, code, bills, rate in rows.values_list(*columns)}
