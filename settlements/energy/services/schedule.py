"""Which runs an operating day needs today: its scheduled ones, a new version, or a resettlement."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from settlements.billing.models import Statement
from settlements.billing.rules import RESETTLEMENT, RUNS, statement_date
from settlements.energy.models import EnergyRun
from settlements.energy.ports import RESETTLEMENT_CALENDAR
from settlements.energy.rulebook import LAST_TRUE_UP
from settlements.energy.rules.catalog import DAM, RTM
from settlements.energy.rules.coverage import shortfall
from settlements.energy.services.determinants import INITIAL, RANKS, TRUE_UP
from settlements.energy.services.sources import Read, Sources
from settlements.jobs.services import Day

_PRICES = {"prices", "crrs"}
_CHANGES = {
    "batches": "determinants",
    "lines": "imported lines",
    "totals": "market totals",
    "imported": "imported statements",
    "prices": "prices",
    "dam_ran": "whether the DAM ran",
    "crrs": "CRR amounts",
    "settings": "settings",
}


class Planned(NamedTuple):
    stream: str
    run: str
    read: Read
    reason: str = ""
    held_by: str = ""  # why it cannot be made today


def plan_day(sources: Sources) -> list[Planned]:
    """In the order in which they are made."""
    planned: list[Planned] = []
    for stream in (DAM, RTM):
        planned += list(_scheduled(sources, stream)) or filter(None, [revision(sources, stream)])
    return planned


def revision(sources: Sources, stream: str, asked: bool = False) -> Planned | None:
    """The run that carries what has changed since the latest, unless the next scheduled run is to.

    With `asked`, staff want a resettlement of whatever has changed.
    """
    if not (runs := [run for run in sources.runs if run.stream == stream]):
        return None
    latest, scheduled = runs[-1], next(run.run for run in reversed(runs) if run.run != RESETTLEMENT)
    read = sources.read(stream, RANKS[RESETTLEMENT] if stream == DAM else RANKS[scheduled] + 1)
    if not (changed := [name for name, value in read.items() if value != latest.inputs[name]]):
        return None
    invoiced, resettled, resettling = _standing(latest, scheduled)
    is_last = stream == DAM or scheduled == TRUE_UP
    if invoiced and _PRICES.issuperset(changed) and not (asked or is_last or resettling):
        return None
    reason = f"There was a change in {' and '.join(_CHANGES[name] for name in changed)}."
    if asked or resettled or (invoiced and is_last) or read != _read_by(sources, stream, scheduled):
        return Planned(stream, RESETTLEMENT, read, reason, _hold(sources, stream, scheduled))
    return Planned(stream, scheduled, read, reason)


def true_up_waits_for(today: Day, day: date) -> str:
    """Empty if the True-Up need not wait for meter data."""
    return "" if today.date >= day + timedelta(today.rules[LAST_TRUE_UP]) else meters_lacking(today, day)


def meters_lacking(today: Day, day: date) -> str:
    rows = today.market.meter_coverage.filter(operating_day=day).values_list("reader", "meters", "received")
    return shortfall({reader: (meters, received) for reader, meters, received in rows}, today.rules)


def _scheduled(sources: Sources, stream: str) -> Iterator[Planned]:
    today, made = sources.today, {run.run for run in sources.runs if run.stream == stream}
    for run in (one for one in (RUNS if stream == RTM else [INITIAL]) if one not in made):
        if statement_date(stream, run, sources.day, today.rules, today.calendars) > today.date:
            return
        if run == TRUE_UP and true_up_waits_for(today, sources.day):
            return
        read = _read_by(sources, stream, run)
        # An RTM run with nothing in it is still recorded, so that no later close looks for it.
        if stream == RTM or read["batches"] or read["lines"]:
            yield Planned(stream, run, read)


def _read_by(sources: Sources, stream: str, run: str) -> Read:
    """The DAM has one scheduled run, which takes a later run's awards if it has none of its own."""
    read = sources.read(stream, RANKS[run])
    return sources.read(stream, RANKS[RESETTLEMENT]) if stream == DAM and not read["batches"] else read


def _standing(latest: EnergyRun, scheduled: str) -> tuple[bool, bool, bool]:
    """Whether the scheduled run is invoiced, a resettlement follows it, and one is still to be invoiced."""
    statements = Statement.objects.filter(
        participant__in=latest.participants,
        operating_day=latest.operating_day,
        stream=latest.stream,
        cancelled=None,
        withdrawn=None,
    )
    rows = list(statements.values_list("run", "follows", "item__invoice"))
    since = [invoice for run, follows, invoice in rows if run == RESETTLEMENT and follows in (scheduled, "")]
    return any(invoice for run, _, invoice in rows if run == scheduled), bool(since), not all(since)


def _hold(sources: Sources, stream: str, scheduled: str) -> str:
    today, day = sources.today, sources.day
    if scheduled == TRUE_UP:
        return meters_lacking(today, day)
    if (awaited := RESETTLEMENT_CALENDAR.get().run_awaited(today, stream, day)) and awaited != scheduled:
        return f"its {'True-Up' if awaited == TRUE_UP else 'Final'} is too near, and will carry the change"
    return ""
