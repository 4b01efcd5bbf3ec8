"""What needs the reader today, by role. Only what has something in it is listed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Least
from django.utils.http import urlencode

from credit.forecast.models import ForecastDay
from credit.models import Call
from settlements.access.callers import APPROVER, CREDIT, PARTICIPANT, SETTLEMENT, Caller, caller_for
from settlements.access.custody import require_second_person
from settlements.access.models import Proposal
from settlements.banking.models import BankEntry, PaymentRun
from settlements.billing.models import OPEN, Invoice
from settlements.collateral.models import Instrument
from settlements.defaults.models import Breach
from settlements.disputes.models import Dispute
from settlements.files.models import ImportLog
from settlements.jobs.models import Job
from settlements.kernel.money import total
from settlements.markets.models import Market
from settlements.web.display import admin_url, words
from settlements.web.resources import resource_for, visible

SHOWN = 5
WEEK = timedelta(days=6)  # after the open day


@dataclass(frozen=True)
class Entry:
    text: str
    row: Any
    day: date | None = None
    amount: Decimal | None = None
    note: str = ""


@dataclass(frozen=True)
class Task:
    title: str
    entries: Sequence[Entry]
    url: str  # of a list that has them all
    limit: int = SHOWN

    @property
    def shown(self) -> Sequence[Entry]:
        return self.entries[: self.limit]

    @property
    def total(self) -> Decimal | None:
        amounts = [entry.amount for entry in self.entries if entry.amount is not None]
        return total(amounts) if amounts else None


def tasks(market: Market, caller: Caller, panels: dict[str, Any]) -> list[Task] | None:
    """`panels` is what the dashboard has read already. None for a reader with nothing to act on."""
    roles = ((PARTICIPANT, _participant), (APPROVER, _approver), (SETTLEMENT, _settlement), (CREDIT, _credit))
    if not (own := [find for role, find in roles if caller.has(role)]):
        return None
    return [task for find in own for task in find(market, caller, panels) if task.entries]


def _list(model: Any, market: Market, **filters: Any) -> str:
    return f"{admin_url(model)}?{urlencode({'market': market.code, **filters})}"


def _rows(model: Any, market: Market, caller: Caller) -> QuerySet[Any]:
    return visible(model, caller).filter(market=market)


def _credit(market: Market, caller: Caller, panels: dict[str, Any]) -> Iterator[Task]:
    demands = panels["demands"]
    calls = [Entry(str(c.counter_party), c, c.due, c.left) for c in demands["every_call"] if c.left]
    yield Task("Calls not yet covered", calls, _list(Call, market, status=Call.Status.OPEN))
    breaches = [Entry(str(b.counter_party), b, b.cure_by, b.still_late) for b in demands["every_breach"]]
    yield Task("Breaches to be cured", breaches, _list(Breach, market))
    yield _foreseen(market, caller)
    yield _expiring(market, panels)


def _foreseen(market: Market, caller: Caller) -> Task:
    """Each Counter-Party's first call in the latest base case."""
    latest = market.forecasts.filter(base=True).order_by("-date").values("pk")[:1]
    days = visible(ForecastDay, caller).filter(
        forecast__in=latest, call__gt=0, date__gte=market.business_date
    )
    first: dict[int, Entry] = {}
    for day in days.select_related("counter_party").defer("explanation", "terms").order_by("date", "-call"):
        first.setdefault(day.counter_party_id, Entry(str(day.counter_party), day, day.date, day.call))
    return Task("Calls foreseen", [*first.values()], _list(ForecastDay, market, called="true", base="true"))


def _expiring(market: Market, panels: dict[str, Any]) -> Task:
    found = [one.instrument for one in panels["concerns"] if one.notice == "collateral-expiring"]
    found.sort(key=lambda one: one.expires)
    entries = [
        Entry(f"{one.reference} of {one.counter_party}", one, one.expires, one.amount) for one in found
    ]
    return Task("Instruments that expire soon", entries, _list(Instrument, market, in_force="true"))


def _settlement(market: Market, caller: Caller, panels: dict[str, Any]) -> Iterator[Task]:
    today = market.business_date
    stuck = _rows(Job, market, caller).filter(status__in=[Job.Status.WAITING, Job.Status.FAILED])
    jobs = [
        Entry(
            resource_for(Job).title(job), job, note=f"Waiting for {job.waiting_for}" if waits else job.error
        )
        for job in stuck.order_by("pk")
        for waits in [job.status == Job.Status.WAITING]
    ]
    yield Task("Waiting days and failed jobs", jobs, _list(Job, market))

    runs = _rows(PaymentRun, market, caller).filter(confirms=True, released=None).order_by("date")
    entries = [Entry(run.reference, run, run.date) for run in runs]
    yield Task("Payment runs to release", entries, _list(PaymentRun, market, waiting="true"))

    held = _rows(BankEntry, market, caller).filter(status="suspense").order_by("date", "pk")
    entries = [Entry(one.number, one, one.date, one.in_suspense, one.note) for one in held]
    yield Task("Money in suspense", entries, _list(BankEntry, market, to_clear="true"))

    live = _rows(Dispute, market, caller).filter(ended=None).select_related("participant")
    near = live.annotate(deadline=Least("data_due", "answer_by", "closes_on")).filter(
        resource_for(Dispute).conditions["undecided"] | Q(deadline__lte=today + WEEK)
    )
    entries = [
        Entry(f"{one} of {one.participant}", one, one.deadline, note=_next_in(one))
        for one in near.order_by(F("deadline").asc(nulls_last=True), "filed", "pk")
    ]
    yield Task("Disputes to decide, or near a deadline", entries, _list(Dispute, market, live="true"))

    real, status = _rows(ImportLog, market, caller).filter(dry_run=False), ImportLog.Status
    later = real.filter(kind=OuterRef("kind"), pk__gt=OuterRef("pk"), status=status.DONE)
    failed = real.filter(~Exists(later), status=status.FAILED).order_by("kind", "-pk").distinct("kind")
    entries = [
        Entry(words(log.kind.replace("-", " ")), log, note=log.error) for log in failed.only("kind", "error")
    ]
    yield Task("Failed imports", entries, _list(ImportLog, market, status=status.FAILED))


def _next_in(dispute: Any) -> str:
    waits = (
        (dispute.data_due, "The filer's data is due."),
        (dispute.answer_by, "The filer's answer is due."),
        (dispute.closes_on, "It closes."),
    )
    return next((text for day, text in waits if day and day == dispute.deadline), "It awaits a decision.")


def _approver(market: Market, caller: Caller, panels: dict[str, Any]) -> Iterator[Task]:
    pending = _rows(Proposal, market, caller).filter(status=Proposal.Status.PENDING)
    entries = []
    for proposal in pending.select_related("proposed_by").order_by("pk"):
        try:
            require_second_person(proposal, caller.user)
        except PermissionDenied:
            continue
        if caller_for(proposal.proposed_by).roles:
            entries.append(Entry(proposal.title, proposal, note=f"Proposed by {proposal.proposed_by}."))
    yield Task("Proposals that you can approve", entries, _list(Proposal, market, status="pending"))


def _participant(market: Market, caller: Caller, panels: dict[str, Any]) -> Iterator[Task]:
    today = market.business_date
    owed = _rows(Invoice, market, caller).filter(OPEN, amount__gt=0, due__lte=today + WEEK)
    due = [
        Entry(f"Invoice {one}", one, one.due, one.outstanding, "Overdue." * (one.due < today)) for one in owed
    ]
    due += [
        Entry(f"Collateral call of {call.date}", call, call.due, call.left, "Overdue." * (call.due < today))
        for call in panels["demands"]["unmet_calls"]
        if call.left and call.due <= today + WEEK
    ]
    due.sort(key=lambda entry: (entry.day, entry.text))
    yield Task("Due from you within a week", due, _list(Invoice, market, open="true"), limit=4 * SHOWN)
    yield _foreseen(market, caller)
    yield _expiring(market, panels)
