"""Which operating days a close must look at. Every close asks, so this stays clear of numpy."""

from datetime import date

from django.db.models import Q, QuerySet

from settlements.billing.models import StatementLine
from settlements.billing.rules import RUNS, statement_lag
from settlements.energy.models import ComputedStatement, DeterminantDay
from settlements.jobs.services import Day
from settlements.markets.models import Market
from settlements.store import fetch
from settlements.store.copies import Rows

_DAYS = """
    SELECT day FROM energy_determinantday d WHERE market_id = %(market)s AND day <= %(today)s AND (
        stale OR EXISTS (
            SELECT FROM unnest(%(runs)s::text[], %(last_days)s::date[]) AS k (run, last_day)
            WHERE d.day <= k.last_day AND NOT EXISTS (
                SELECT FROM energy_energyrun r WHERE r.market_id = %(market)s AND r.operating_day = d.day
                  AND r.stream = 'RTM' AND r.run = k.run
            )
        )
    ) ORDER BY day
"""


def days_to_review(today: Day) -> list[date]:
    """Those whose inputs have changed, and those that may have a scheduled run to come by today."""
    last_days = [today.date - statement_lag("RTM", run, today.rules) for run in RUNS]
    found = fetch(_DAYS, market=today.market.pk, today=today.date, runs=list(RUNS), last_days=last_days)
    return [day for (day,) in found]


def days_not_final(market: Market) -> QuerySet[DeterminantDay]:
    """Those whose True-Up is still to come, or whose inputs have changed since they were settled."""
    done = market.energy_runs.filter(stream="RTM", run=RUNS[-1]).values("operating_day")
    return market.determinant_days.filter(Q(stale=True) | ~Q(day__in=done)).order_by("day")


def tables_written(market: Market, through: date, since: date | None = None) -> list[Rows]:
    """For `scratch_books`: the bulk rows that closing the days up to `through` needs to have copied.

    Give `since` if the work will change the determinants or prices of operating days from then on.
    """
    days = Q(statement__operating_day__in=days_to_review(Day(market, through)))
    days |= Q(statement__operating_day__gte=min(since or date.max, market.business_date))
    return [
        StatementLine.objects.filter(days | Q(statement__item=None)),
        ComputedStatement.objects.filter(days),
    ]
