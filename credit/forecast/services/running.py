"""Making a forecast. The real services change scratch books, and only the figures come back."""

import datetime
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django.db import transaction
from django.db.models import F, Max, QuerySet, Sum

from credit.forecast.models import ForecastDay
from credit.forecast.rules import wording
from credit.forecast.services import books
from credit.forecast.services.closing import Closed, Rehearsal
from credit.forecast.services.estimating import estimate
from credit.forecast.services.scenarios import Scenario, check
from credit.forecast.services.shares import liability_estimated
from credit.models import Result
from credit.services import Moment, assess, latest_results
from crr.auctions.models import Posting
from settlements.billing.models import Item, PaidBy
from settlements.billing.rulebook import ASSUME_PAID
from settlements.defaults.models import Declaration
from settlements.jobs.registry import DAILY, Waiting
from settlements.jobs.services import report_progress
from settlements.jobs.services.closing import THE_CLOSE
from settlements.jobs.services.heartbeats import served_queues
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure, plain
from settlements.kernel.money import ZERO
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import change_setting
from settlements.store.snapshot import repeatable_read, scratch_books

if TYPE_CHECKING:
    from credit.forecast.services.files import ScenarioImport

CLOSE_WAIT_SECONDS, POLL_SECONDS = 30, 0.2
UNNAMED = "another party"
Figures = dict[tuple[int, date], Figure]  # by Counter-Party id and day


@dataclass
class Outlook:
    date: datetime.date  # the open day
    through: datetime.date
    days: list[ForecastDay] = field(default_factory=list)  # not saved; by date, then by Counter-Party
    notes: list[str] = field(default_factory=list)
    figures: Figures = field(default_factory=dict)

    @property
    def summary(self) -> str:
        return wording.headline(self.days, self.through)


def forecast(
    market: Market,
    through: date,
    party: CounterParty | None = None,
    scenario: Scenario | None = None,
    *,
    for_participants: bool = False,
) -> Outlook:
    """The forecast of one Counter-Party or all. Raises Waiting while a day is half closed.

    With `for_participants`, it uses nothing that only staff know yet, and a scenario is `party`'s own.
    """
    scenario, reader = scenario or Scenario(), party if for_participants else None
    check(market, through, scenario, reader)
    imports = _read(market, scenario, reader)
    _outlast_close(market)
    with repeatable_read():
        market = Market.objects.get(pk=market.pk)
        if _half_closed(market):
            raise Waiting(THE_CLOSE)
        check(market, through, Scenario())
        party = party and market.counter_parties.get(pk=party.pk)
        alone = bool(party and books.stands_alone(party, through, scenario, imports))
        with scratch_books(market, *books.tables(market, party if alone else None, imports)) as scratch:
            trial = _Trial(scratch, through, party, alone, for_participants)
            trial.prepare()
            if not scenario:
                return trial.run(scenario, [])
            try:
                with transaction.atomic():
                    base = trial.run(Scenario(), [])
                    transaction.set_rollback(True)
            except UserError as lacking:  # the scenario's files may bring what it lacks
                base = Outlook(market.business_date, through, notes=[f"There is no base case. {lacking}"])
            return _beside(trial.run(scenario, imports), base)


def _read(market: Market, scenario: Scenario, reader: CounterParty | None) -> list["ScenarioImport"]:
    if not scenario.files:
        return []
    from credit.forecast.services.files import ScenarioImport

    return [ScenarioImport(market, kind, source, reader) for kind, source in scenario.files]


def _half_closed(market: Market) -> bool:
    return market.day_closes.filter(date=F("market__business_date")).exists()


def _outlast_close(market: Market) -> None:
    give_up = time.monotonic() + CLOSE_WAIT_SECONDS
    while _half_closed(market) and time.monotonic() < give_up and DAILY in served_queues():
        time.sleep(POLL_SECONDS)


def _beside(outlook: Outlook, base: Outlook) -> Outlook:
    rows = {(row.counter_party.pk, row.date): row for row in base.days}
    for row in outlook.days if rows else ():
        other = rows.get(key := (row.counter_party.pk, row.date))
        row.base_tpe, row.base_call = (other.tpe, other.call) if other else (ZERO, ZERO)
        row.against_base = wording.moves(base.figures.get(key), outlook.figures[key])
    outlook.notes += [] if rows else base.notes
    return outlook


@dataclass
class _Trial:
    market: Market
    through: date
    party: CounterParty | None
    alone: bool
    for_participants: bool
    notes: list[str] = field(default_factory=list)

    def prepare(self) -> None:
        market = self.market
        _hold_setting(market, ASSUME_PAID.key, "true")  # under which no call becomes a breach
        unposted = market.auctions.filter(posted_on=None, results_date__lte=self.through)
        if self.for_participants:
            market.default_declarations.filter(case=None, withdrawn_on=None).update(withdrawn_on=date.min)
            market.crr_batches.filter(effective__gt=market.business_date).update(effective=date.max)
            early = {"auction__results_date__gt": market.business_date, "posted_on": None}
            Posting.objects.filter(**early).update(posted_on=date.max)
            unposted.filter(results_date__gt=market.business_date).update(outside_results=False)
        unknown = unposted.filter(outside_results=False)
        if names := list(unknown.order_by("name").values_list("name", flat=True)):
            self.notes.append(f"The results of {', '.join(names)} are not known yet, and are left out.")
            unknown.update(cleared_here=False)

    def run(self, scenario: Scenario, imports: Sequence["ScenarioImport"]) -> Outlook:
        market = Market.objects.get(pk=self.market.pk)
        outlook = Outlook(market.business_date, self.through, notes=[*self.notes])
        for key, value in scenario.settings.items():
            _hold_setting(market, key, value)
        for one in imports:
            outlook.notes += one.load_into(market)
        everyone = market.counter_parties.order_by("code")
        shown = list(everyone.filter(pk=self.party.pk) if self.party else everyone)
        defaulters = _declare(market, scenario)
        with self._discreet():
            self._close(
                Rehearsal(market, [*{*shown, *defaulters}], [d.pk for d in defaulters], self.alone),
                shown,
                scenario,
                outlook,
            )
        return outlook

    @contextmanager
    def _discreet(self) -> Iterator[None]:
        """What stops the whole market's close may name anyone's amounts or settlement points."""
        try:
            yield
        except UserError as error:
            if self.alone or not (self.for_participants and self.party):
                raise
            raise UserError(
                "The coming days cannot be closed: prices are lacking, or an amount is too large."
            ) from error

    def _close(
        self, rehearsal: Rehearsal, shown: list[CounterParty], scenario: Scenario, outlook: Outlook
    ) -> None:
        market, by_id = rehearsal.market, {party.pk: party for party in shown}
        last_item = Item.objects.aggregate(last=Max("pk"))["last"] or 0
        results = latest_results(market, market.last_closed or date.min).filter(counter_party__in=shown)
        standing = list(Result.objects.filter(pk__in=results.values("pk")))
        before = {one.counter_party_id: Figure.from_json(one.explanation) for one in standing}
        priced_fce = {one.counter_party_id: one.fce for one in standing}
        if new := [party for party in shown if party.pk not in before]:
            for credit in assess(Moment.now(market), new):
                before[credit.party.pk], priced_fce[credit.party.pk] = (
                    credit.assessment.figure,
                    credit.terms["fce"],
                )
        estimated = estimate(market, self.through, scenario)
        outlook.notes += estimated.notes
        since, flows = outlook.date, _Flows()
        for closed in rehearsal.close_through(self.through):
            day = closed.day.date
            report_progress(
                (day - outlook.date).days / ((self.through - outlook.date).days + 1), f"closing {day}"
            )
            flows.paid_in.append(closed.paid_in)
            if not (credits := [credit for credit in closed.credits if credit.party.pk in by_id]):
                continue
            flows.read(closed, since)
            guessed = liability_estimated(Moment.of(closed.day, closing=True), credits, estimated, last_item)
            repriced = any(stream == "DAM" and on <= day for stream, on in estimated.priced)
            for credit in sorted(credits, key=lambda credit: credit.party.code):
                pk, terms, figure = credit.party.pk, credit.terms, credit.assessment.figure
                if not repriced:
                    priced_fce[pk] = terms["fce"]
                part = guessed.get(pk, ZERO) + abs(max(ZERO, terms["fce"]) - max(ZERO, priced_fce[pk]))
                row = ForecastDay(
                    counter_party=by_id[pk],
                    date=day,
                    tpe=terms["tpe"],
                    collateral=terms["collateral"],
                    required=credit.required.value,
                    estimated=min(part, abs(terms["tpe"])),
                    why=wording.moves(before[pk], figure),
                    terms=plain(terms),
                )
                flows.fill(row)
                outlook.days.append(row)
                before[pk] = outlook.figures[pk, day] = figure
            since, flows = date.fromordinal(day.toordinal() + 1), _Flows()


@dataclass
class _Flows:
    """The money that moves from one row's day to the next, by Counter-Party id."""

    paid_in: list[dict[int, Decimal]] = field(default_factory=list)

    def read(self, closed: Closed, since: date) -> None:
        market, span = closed.day.market, (since, closed.day.date)
        calls, payouts = market.collateral_calls, market.applications.filter(source=PaidBy.PAYOUT)
        self.calls = {
            c[0]: c[1:] for c in calls.filter(date=span[1]).values_list("counter_party", "amount", "due")
        }
        self.calls_due = _sums(calls.filter(due__range=span, met=None), "counter_party")
        self.invoiced = _sums(market.invoices.filter(issued__range=span), "participant__counter_party")
        self.paid_out = _sums(payouts.filter(date__range=span), "invoice__participant__counter_party")

    def fill(self, row: ForecastDay) -> None:
        pk = row.counter_party.pk
        row.call, row.call_due = self.calls.get(pk, (ZERO, None))
        row.invoiced, row.paid_out = self.invoiced[pk], ZERO - self.paid_out[pk]
        row.invoices_due = sum((day.get(pk, ZERO) for day in self.paid_in), ZERO)
        row.cash_needed = row.invoices_due + min(self.calls_due[pk], max(ZERO, row.required - row.collateral))


def _sums(rows: QuerySet[Any], party: str) -> dict[int, Decimal]:
    return defaultdict(lambda: ZERO, rows.order_by().values_list(party).annotate(Sum("amount")))


def _hold_setting(market: Market, key: str, value: str) -> None:
    """From the open day on, whatever changes are planned."""
    later = market.setting_changes.filter(key=key, effective__gt=market.business_date)
    for effective in {market.business_date, *later.values_list("effective", flat=True)}:
        change_setting(market, key, value, effective)


def _declare(market: Market, scenario: Scenario) -> list[CounterParty]:
    """Declare the scenario's defaults on the open day. Gives the parties that stop paying."""
    debts = dict.fromkeys(market.counter_parties.filter(code__in=scenario.defaulters).order_by("code"), ZERO)
    if scenario.market_loss:
        debts[market.counter_parties.create(code=UNNAMED)] = scenario.market_loss
    for party, amount in debts.items():
        details = {"reference": f"supposed for {party}", "date": market.business_date, "amount": amount}
        Declaration.objects.create(market=market, counter_party=party, **details)
    return list(debts)
