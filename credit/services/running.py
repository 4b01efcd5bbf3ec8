"""Calculating credit and keeping the results: at a day's close, and when something arrives."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from django.db import transaction
from django.db.models import Q

from credit import rulebook as rb
from credit.models import Recalculation, Result, Run
from credit.rules.terms import HEADLINE
from credit.services import queries
from credit.services.assessing import Credit, assess
from credit.services.moment import Moment
from crr.services.packs import RECORD
from settlements.jobs.models import Job
from settlements.jobs.services import Day, Parts, enqueue
from settlements.kernel.explain import plain
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import lock
from settlements.store import has_rows, insert_all

PART, RECALCULATE = "credit-part", "credit-recalculation"


def calculate(moment: Moment, parties: Sequence[CounterParty]) -> Sequence[Result]:
    """Assess `parties` and store the results. The caller holds the market's lock; shared will do."""
    if not parties:
        return []
    credits = assess(moment, parties)
    details = {"market": moment.market, "date": moment.date, "closing": moment.closing}
    run = Run.objects.create(method=moment.rules[rb.METHOD], settings=moment.rules.used, **details)
    Recalculation.objects.filter(counter_party__in=[party.pk for party in parties]).delete()
    return insert_all([_result(run, credit) for credit in credits])


def _result(run: Run, credit: Credit) -> Result:
    figure = credit.assessment.figure
    return Result(
        market=run.market,
        run=run,
        counter_party=credit.party,
        date=run.date,
        closing=run.closing,
        cover=credit.assessment.cover,
        required=credit.required.value,
        standing=credit.standing,
        terms=plain(credit.terms),
        explanation=replace(figure, parts=[*figure.parts, credit.required]).to_json(),
        **{column: credit.terms[column] for column in HEADLINE},
    )


def is_credit_day(day: Day) -> bool:
    frequency = day.rules[rb.FREQUENCY]
    if frequency == rb.NEVER or not day.is_business_day:
        return False
    return (
        frequency == rb.BUSINESS_DAYS
        or day.market.cycles.filter(Q(issued=day.date) | Q(due=day.date)).exists()
    )


def calculate_market(day: Day) -> Parts | None:
    """The close's calculation, or for a large market the parts into which it splits."""
    if not is_credit_day(day):
        return None
    parts = _split(day, list(day.market.counter_parties.order_by("pk")))
    if len(parts) > 1:
        return Parts(PART, [{"parties": [party.pk for party in part]} for part in parts])
    calculate(Moment.of(day, closing=True), parts[0])
    return None


def _split(day: Day, parties: list[CounterParty]) -> list[list[CounterParty]]:
    """Parts small enough to hold in memory. The largest books are dealt first, each to the lightest part."""
    if len(parties) <= 1:
        return [parties]
    sizes = dict(queries.fetch(queries.PACKED_BYTES, parties=[party.pk for party in parties], day=day.date))
    count = min(math.ceil(sum(sizes.values()) / RECORD.itemsize / day.rules[rb.PART_SIZE]), len(parties))
    if count <= 1:
        return [parties]
    parts: list[list[CounterParty]] = [[] for _ in range(count)]
    loads = [0] * count
    for party in sorted(parties, key=lambda party: -sizes.get(party.pk, 0)):
        parts[lightest := loads.index(min(loads))].append(party)
        loads[lightest] += sizes.get(party.pk, 0) + 1
    return parts


def _calculate_in_turn(day: Day, parties: list[CounterParty], *, closing: bool) -> list[Result]:
    return [
        result for part in _split(day, parties) for result in calculate(Moment.of(day, closing=closing), part)
    ]


def calculate_part(day: Day, party_ids: Sequence[int]) -> int:
    lock(day.market, shared=True)
    parties = list(day.market.counter_parties.filter(pk__in=party_ids).order_by("pk"))
    return len(calculate(Moment.of(day, closing=True), parties))


def finish_close(day: Day) -> None:
    """Take in whatever arrived while the close was split into parts, before any call is judged."""
    parties = _pending(day.market)
    if parties and is_credit_day(day):
        _calculate_in_turn(day, parties, closing=True)
    elif parties:
        queue_pending(day.market)


def _pending(market: Market) -> list[CounterParty]:
    if not has_rows(Recalculation, market):
        return []
    return list(market.counter_parties.filter(credit_recalculation__isnull=False).order_by("pk"))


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
    return _calculate_in_turn(day, _pending(market), closing=False)
