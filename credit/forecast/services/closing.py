"""Taking scratch books through the real day plan, with everyone paying on time."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from django.db.models import F

from credit import tasks as credit_steps
from credit.services import Credit, Moment, assess
from credit.services import running as credit_running
from crr import tasks as crr_steps
from crr.services.days import days_to_settle
from settlements.billing import accounts
from settlements.billing import tasks as billing_steps
from settlements.billing.models import PaidBy
from settlements.billing.rulebook import ASSUME_PAID
from settlements.billing.services import Books
from settlements.jobs.models import Job
from settlements.jobs.numbered_steps import with_numbered_steps
from settlements.jobs.plan import ShardedStep, Stage, Step, checked_plan
from settlements.jobs.registry import JOB_KINDS, Waiting
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import CounterParty, Market

# The first would clear sealed bids. The others only record or queue what no figure depends on.
LEFT_OUT = ("close_bids", "make_payment_run", "take_accruals", "announce_close", "resume_recalculations")


@dataclass
class Closed:
    """A day that has just closed on the scratch books, which have not yet moved on."""

    day: Day
    credits: list[Credit] = field(default_factory=list)  # on a Business Day
    paid_in: dict[int, Decimal] = field(default_factory=lambda: defaultdict(Decimal))  # by Counter-Party id


@dataclass(frozen=True)
class Rehearsal:
    market: Market
    parties: Sequence[CounterParty]  # only these are margined
    defaulters: Collection[int] = ()
    alone: bool = False  # the books hold no other party, but the CRRs, which are read in place, do

    def close_through(self, through: date) -> Iterator[Closed]:
        plan, market = checked_plan(), self.market
        stages = with_numbered_steps(plan.stages)
        while market.business_date <= through:
            closed = Closed(Day(market, market.business_date))
            try:
                for stage in stages:
                    self._take(stage, closed)
            except Waiting as missing:
                raise UserError(f"The forecast cannot close {closed.day.date}: it needs {missing}.") from None
            yield closed
            market.business_date += ONE_DAY
            market.save(update_fields=["business_date"])
            opened = Day(market, market.business_date)
            for step in plan.opening:
                if opened.date <= through and step.id not in LEFT_OUT:
                    step(opened)

    def _take(self, stage: Stage, closed: Closed) -> None:
        day, first = closed.day, stage[0]
        if first is credit_steps.calculate_credit:
            self._margin(closed)
        elif first is billing_steps.close_cycles:
            self._collect(closed)
        elif isinstance(first, Step):
            parts = None if first.id in LEFT_OUT else first(day)
            for args in parts.args if parts else ():
                assert parts
                job = Job(market=self.market, kind=parts.kind, args={"date": day.date.isoformat(), **args})
                JOB_KINDS[parts.kind].handler(job)
        else:
            steps = [self._narrowed(step) for step in stage if isinstance(step, ShardedStep)]
            # Every step computes before any posts, as in a real close.
            staged = {s: [s.compute(day, one) for one in s.split(day)] for s in steps if s.only_if(day)}
            for step, results in staged.items():
                if results:
                    step.post(day, results)

    def _narrowed(self, step: ShardedStep) -> ShardedStep:
        if not (self.alone and step is crr_steps.settle_crrs):
            return step

        def split(day: Day) -> list[dict[str, object]]:
            days = [one.isoformat() for one in days_to_settle(self.market, day.date)]
            owners = list(self.market.participants.values_list("pk", flat=True))
            return [{"days": days, "owners": owners, "liquidations": False}] if days else []

        return replace(step, split=split)

    def _collect(self, closed: Closed) -> None:
        day = closed.day
        if day.calendars.both.is_open(day.date):
            due = self.market.invoices.filter(
                cycle__closed=False, cycle__due__lte=day.date, amount__gt=F("paid")
            )
            with Books(self.market, day) as books:
                for invoice in books.invoices(due.exclude(participant__counter_party__in=self.defaulters)):
                    closed.paid_in[invoice.participant.counter_party_id] += invoice.outstanding
                    books.apply(invoice, invoice.outstanding, PaidBy.ASSUMED, accounts.CASH)
        if self.defaulters:
            day = Day(self.market, day.date)
            vars(day)["rules"] = closed.day.rules.replacing({ASSUME_PAID.key: "false"})
        billing_steps.close_cycles(day)

    def _margin(self, closed: Closed) -> None:
        """A Business Day on which the market calculates no credit still gets its row, but no call."""
        day = closed.day
        if not day.is_business_day:
            return
        moment, wanted = Moment.of(day, closing=True), [party.pk for party in self.parties]
        if not self.alone:
            credit_running.keep_sums(moment)
        for part in credit_running.split_by_size(day, wanted):
            closed.credits += assess(
                moment, list(self.market.counter_parties.filter(pk__in=part).order_by("pk"))
            )
        if credit_running.is_credit_day(day):
            credit_running.store_figures(moment, closed.credits)
