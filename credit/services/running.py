"""Calculating credit and keeping the results: at a day's close, and when something arrives."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from django.db import transaction
from django.db.models import Q

from credit import rulebook as rb
from credit.models import Recalculation, Result, Run
from credit.rules.terms import HEADLINE
from credit.services import queries
from credit.services.assessing import Credit, assess
from credit.services.daily_means import store_means
from credit.services.day_sums import DailySums
from credit.services.moment import Moment
from crr.congestion.services.changes import in_use
from crr.services.oversize import require_storable_exposure
from crr.services.packs import RECORD
from settlements.energy.models import DeterminantDay
from settlements.jobs.models import Job
from settlements.jobs.plan import Shard, Staged
from settlements.jobs.services import Day, enqueue
from settlements.kernel.explain import plain
from settlements.kernel.sharding import deal
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import lock
from settlements.store import has_rows, insert_all
from settlements.store.rows import as_rows, from_rows

PART, RECALCULATE = "credit-part", "credit-recalculation"


def calculate(moment: Moment, parties: Sequence[CounterParty]) -> Sequence[Result]:
    """Assess `parties` and store the results. The caller holds the market's lock; shared will do."""
    return _store(moment, _compute(moment, parties)) if parties else []


def _compute(moment: Moment, parties: Sequence[CounterParty]) -> Staged:
    credits = assess(moment, parties)
    for credit in credits:
        require_storable_exposure(credit.party, moment.date, credit.terms["fce"])
    results = as_rows(_result(moment, credit) for credit in credits)
    return {"method": moment.rules[rb.METHOD], "settings": moment.rules.used, "results": results}


def _store(moment: Moment, staged: Staged) -> Sequence[Result]:
    details = {"market": moment.market, "date": moment.date, "closing": moment.closing}
    run = Run.objects.create(method=staged["method"], settings=staged["settings"], **details)
    results = from_rows(Result, staged["results"])
    for result in results:
        result.run = run
    Recalculation.objects.filter(counter_party__in=[result.counter_party_id for result in results]).delete()
    return insert_all(results)


def store_figures(moment: Moment, credits: Sequence[Credit]) -> None:
    """For scratch books, whose later steps read the results but not their explanations."""
    for credit in credits:
        require_storable_exposure(credit.party, moment.date, credit.terms["fce"])
    results = as_rows(_result(moment, credit, explained=False) for credit in credits)
    _store(moment, {"method": moment.rules[rb.METHOD], "settings": {}, "results": results})


def _result(moment: Moment, credit: Credit, explained: bool = True) -> Result:
    figure, kept = credit.assessment.figure, [credit.kept] if credit.kept else []
    return Result(
        market=moment.market,
        counter_party=credit.party,
        date=moment.date,
        closing=moment.closing,
        cover=credit.assessment.cover,
        required=credit.required.value,
        standing=credit.standing,
        form=credit.form.name,
        short_in_form=credit.form.short,
        terms=plain(credit.terms),
        explanation=replace(figure, parts=[*figure.parts, credit.required, *kept]).to_json()
        if explained
        else {},
        **{column: credit.terms[column] for column in HEADLINE},
    )


def is_credit_day(day: Day) -> bool:
    frequency = day.rules[rb.FREQUENCY]
    if frequency == rb.NEVER or not day.is_business_day:
        return False
    if frequency == rb.BUSINESS_DAYS:
        return True
    due = Q(due__gt=day.calendars.overdue_through(day.date), due__lte=day.date)
    return day.market.cycles.filter(Q(issued=day.date) | due).exists()


def keep_sums(moment: Moment) -> None:
    """Sum the days whose determinants have changed, once, so that no shard or later run has to."""
    if moment.rules[rb.METHOD] == rb.CURRENT and has_rows(DeterminantDay, moment.market):
        DailySums(moment).keep()


def split_parties(day: Day) -> list[Shard]:
    if in_use(day):  # which the day knows already
        keep_sums(Moment.of(day, closing=True))
    if day.rules[rb.METHOD] == rb.CURRENT:
        store_means(day.market, day.date, day.rules)
    parties = list(day.market.counter_parties.order_by("pk").values_list("pk", flat=True))
    return [{"parties": part} for part in split_by_size(day, parties) if part]


def compute_results(day: Day, shard: Shard) -> Staged:
    return _compute(Moment.of(day, closing=True), _parties(day.market, shard["parties"]))


def post_results(day: Day, staged: Sequence[Staged]) -> None:
    for shard in staged:
        _store(Moment.of(day, closing=True), shard)


def calculate_market(day: Day) -> None:
    """The close's whole calculation, in this process."""
    if is_credit_day(day):
        post_results(day, [compute_results(day, shard) for shard in split_parties(day)])


def calculate_part(day: Day, party_ids: Sequence[int]) -> int:
    lock(day.market, shared=True)
    return len(calculate(Moment.of(day, closing=True), _parties(day.market, party_ids)))


def split_by_size(day: Day, parties: list[int]) -> list[list[int]]:
    """Parts small enough to hold in memory."""
    if len(parties) <= 1:
        return [parties]
    packed = dict(queries.fetch(queries.PACKED_BYTES, parties=parties, day=day.date))
    return deal({pk: packed.get(pk, 0) // RECORD.itemsize for pk in parties}, day.rules[rb.PART_SIZE])


def _parties(market: Market, party_ids: Sequence[int]) -> list[CounterParty]:
    return list(market.counter_parties.filter(pk__in=party_ids).order_by("pk"))


def finish_close(day: Day) -> None:
    """Queue what a day without a credit run has left, or everyone if the day that opens has new rules."""
    market = day.market
    if market.setting_changes.filter(effective=day.date).exists():
        ask_to_recalculate(market, market.counter_parties.values_list("pk", flat=True))
    elif has_rows(Recalculation, market):
        queue_pending(market)


@transaction.atomic(savepoint=False)
def ask_to_recalculate(market: Market, party_ids: Iterable[int]) -> Job | None:
    """Queue these Counter-Parties. Until a first day has closed there is nothing to bring up to date."""
    pending = [Recalculation(market=market, counter_party_id=pk) for pk in sorted(set(party_ids))]
    if not pending or not lock(market).last_closed:
        return None
    Recalculation.objects.bulk_create(pending, ignore_conflicts=True)
    return queue_pending(market)


def queue_pending(market: Market) -> Job:
    return enqueue(market, RECALCULATE, "pending", again=True)


@transaction.atomic(savepoint=False)
def recalculate_pending(market: Market) -> Sequence[Result]:
    """Whatever has arrived for any number of Counter-Parties shares one run."""
    lock(market, shared=True)
    if market.day_closes.filter(date=market.business_date).exists():
        return []  # a close that has split is half done, and `finish_close` will see to these
    day = Day(market, market.business_date)
    if day.rules[rb.FREQUENCY] == rb.NEVER:
        market.credit_recalculations.all().delete()
        return []
    pending = list(
        market.credit_recalculations.order_by("counter_party").values_list("counter_party", flat=True)
    )
    if pending:
        keep_sums(Moment.of(day, closing=False))
    return [
        result
        for part in split_by_size(day, pending)
        for result in calculate(Moment.of(day, closing=False), _parties(market, part))
    ]
