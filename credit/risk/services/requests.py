"""Asking for a risk run or a backtest, and keeping what it finds."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeVar

from django.db import models, transaction

from credit.risk.models import Backtest, RiskRun, Study
from settlements.jobs.models import Job
from settlements.jobs.services import enqueue
from settlements.kernel.errors import UserError
from settlements.kernel.months import add_months, month_end, month_of
from settlements.markets.models import CounterParty, Market, PriceDay
from settlements.store import insert_all

RUN_RISK, RUN_BACKTEST = "risk", "backtest"
LONGEST_HORIZON, LONGEST_HISTORY, MOST_QUEUED = 366, 7320, 3
YEARS = range(1990, 2200)
KEPT = 50  # of each kind of study, for the market and for each Counter-Party
S = TypeVar("S", bound=Study)


@dataclass(frozen=True)
class Findings:
    """Rows that are worked out, and not yet stored: a list for each table."""

    study: Study
    tables: Sequence[Sequence[models.Model]]


def request_risk(
    market: Market, first: date, last: date, horizon: int, party: CounterParty | None = None, user: Any = None
) -> RiskRun:
    """Queue a risk run, for `party` or for everyone."""
    _check_history(first, last)
    if not 1 <= horizon <= LONGEST_HORIZON:
        raise UserError(f"The horizon is 1 to {LONGEST_HORIZON} days, not {horizon}.")
    if (days := (last - first).days + 1) < horizon:
        raise UserError(f"No window of {horizon} days fits in the {days} from {first} to {last}.")
    _require_prices(market, first, last)
    run = RiskRun(market=market, first=first, last=last, horizon=horizon, counter_party=party)
    return _queue(run, RUN_RISK, user)


def request_backtest(
    market: Market,
    first: date,
    last: date,
    month: date | None = None,
    party: CounterParty | None = None,
    user: Any = None,
) -> Backtest:
    """Queue a backtest of the CRRs held for `month`, or for the open day's."""
    _check_history(first, last)
    _require_prices(market, add_months(first, 1), month_end(add_months(last, 1)))
    month = month_of(month or market.business_date)
    backtest = Backtest(market=market, first=first, last=last, month=month, counter_party=party)
    return _queue(backtest, RUN_BACKTEST, user)


def _check_history(first: date, last: date) -> None:
    if not 0 <= (last - first).days < LONGEST_HISTORY or first.year not in YEARS or last.year not in YEARS:
        raise UserError(
            f"A history runs forward for up to 20 years, after {YEARS[0] - 1}; not from {first} to {last}."
        )


def _require_prices(market: Market, first: date, last: date) -> None:
    kinds = (PriceDay.Kind.DAM, PriceDay.Kind.REAL_TIME)
    if not market.price_days.filter(current=True, day__range=(first, last), kind__in=kinds).exists():
        raise UserError(f"No prices are on file for {first} to {last}: import dam-prices first.")


@transaction.atomic
def _queue(study: S, kind: str, user: Any) -> S:
    if (party := study.counter_party) and party.market_id != study.market_id:
        raise UserError(f"{party} is not a Counter-Party of {study.market}.")
    waiting = type(study)._base_manager.filter(requested_by=user, date=None)
    if user and waiting.exclude(job__status=Job.Status.FAILED).count() >= MOST_QUEUED:
        raise UserError(f"You have {MOST_QUEUED} of these queued already. Wait for one to finish.")
    study.requested_by = user
    study.save()
    study.job = enqueue(study.market, kind, study.pk, requested_by=user)
    study.save(update_fields=["job"])
    return study


@transaction.atomic
def store_findings(findings: Findings) -> None:
    study = findings.study
    if type(study)._base_manager.select_for_update(no_key=True).get(pk=study.pk).date is None:
        for rows in findings.tables:
            insert_all(rows)
        study.save()
        done = type(study)._base_manager.filter(market=study.market, counter_party=study.counter_party)
        done = done.exclude(date=None).exclude(pk=study.pk)
        done.filter(pk__in=done.order_by("-pk").values("pk")[KEPT - 1 :]).delete()


def participants_in(study: Study) -> dict[int, int]:
    """The id of each participant that the study covers, in order, and that of its Counter-Party."""
    found = study.market.participants.order_by("pk")
    if study.counter_party_id:
        found = found.filter(counter_party=study.counter_party_id)
    return dict(found.values_list("pk", "counter_party"))
