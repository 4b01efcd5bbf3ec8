"""Accruals: the amounts for operating days up to a month's end that had not been invoiced by then."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from django.db import transaction
from django.db.models import Min, QuerySet

from settlements.banking.models import Accrual, MonthEnd
from settlements.banking.ports import ESTIMATORS
from settlements.banking.rulebook import AVERAGE_DAYS
from settlements.billing import rules
from settlements.billing.accounts import OPERATOR
from settlements.billing.models import SettlementRun, Statement
from settlements.billing.services.statements import STREAMS
from settlements.jobs.services import Day
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import cents, dollars, total
from settlements.kernel.months import ONE_DAY, each_day, month_end, month_label, month_of
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.store import copy_rows, fetch
from settlements.store.snapshot import in_snapshot

Basis = Accrual.Basis
GRACE = timedelta(days=7)  # statements that are later than this have stopped, and are not averaged
_STORED = ("participant", "operating_day", "source", "account", "basis", "amount", "detail")

# For each day with a statement that is not yet posted: the latest one's total, and what is posted so far.
# A resettlement that is not posted will follow the latest run that is.
_UNPOSTED = """
    WITH days AS (
        SELECT DISTINCT participant_id, stream, operating_day FROM billing_statement
        WHERE market_id = %(market)s AND item_id IS NULL AND cancelled IS NULL AND withdrawn IS NULL
          AND NOT settled AND operating_day <= %(end)s
    ), placed AS (
        SELECT s.*, array_position(%(runs)s::text[], coalesce(nullif(follows, ''), run)::text) AS place
        FROM days JOIN billing_statement s USING (participant_id, stream, operating_day)
        WHERE cancelled IS NULL AND withdrawn IS NULL
    ), ranked AS (
        SELECT *, coalesce(place, max(place) FILTER (WHERE item_id IS NOT NULL) OVER own, 1) AS rank
        FROM placed WINDOW own AS (PARTITION BY participant_id, stream, operating_day)
    ), latest AS (
        SELECT DISTINCT ON (participant_id, stream, operating_day) * FROM ranked
        ORDER BY participant_id, stream, operating_day, rank DESC, run = 'resettlement' DESC, version DESC
    )
    SELECT participant_id, stream, operating_day, run, amount, (
        SELECT coalesce(sum(amount), 0) FROM billing_item i
        WHERE i.participant_id = latest.participant_id AND i.operating_day = latest.operating_day
          AND i.source = latest.stream AND i.kind = 'statement' AND i.cancelled IS NULL
    ) FROM latest WHERE NOT settled ORDER BY 1, 2, 3
"""


def close_month(day: Day) -> None:
    """Forecasts and drills keep nothing, so they take none."""
    if day.date == month_end(day.date) and not in_snapshot():
        _store(day.market, day.date, accruals_now(day.market, day.date), "")


@transaction.atomic
def take_again(market: Market, month: date, reason: str) -> MonthEnd:
    """A new revision, from all that is on file now. The earlier ones stay as they were."""
    lock(market)
    end = ended(market, month)
    if not reason.strip():
        raise UserError("Give a reason for taking the accruals again.")
    before = revisions(market, month).last()
    taken = _store(market, end, accruals_now(market, end), reason.strip())
    was = f", in place of {dollars(before.total)}" if before else ""
    needs_approval(
        f"Take the accruals of {month_label(month)} at {dollars(taken.total)}{was}",
        "banking.take_accruals",
        month=taken.month,
        revision=taken.revision,
        total=taken.total,
    )
    return taken


def ended(market: Market, month: date) -> date:
    """The last day of a month that has closed."""
    end = month_end(month)
    if end < market.start:
        raise UserError(f"{market} starts on {market.start}, so it has no books for {month_label(month)}.")
    if end >= market.business_date:
        raise UserError(f"{month_label(month)} has not ended: close the days through {end} first.")
    return end


def revisions(market: Market, month: date) -> QuerySet[MonthEnd]:
    return market.month_ends.filter(month=month_of(month)).order_by("revision")


def accruals_now(market: Market, end: date) -> list[Accrual]:
    """As the books stand now. Nothing is saved."""
    day = Day(market, end)
    found = [*_to_bill(market, end), *_stated(market, end)]
    found += [accrual for stream in STREAMS for accrual in _estimated(day, stream)]
    return [accrual for accrual in found if accrual.amount]


def _store(market: Market, end: date, accruals: list[Accrual], reason: str) -> MonthEnd:
    taken = market.month_ends.create(
        month=month_of(end),
        revision=revisions(market, end).count() + 1,
        taken=market.business_date,
        reason=reason,
        total=total(one.amount for one in accruals),
    )
    rows = ((taken.pk, *(one.serializable_value(name) for name in _STORED)) for one in accruals)
    copy_rows(Accrual, ["month_end", *_STORED], rows)
    return taken


def _to_bill(market: Market, end: date) -> Iterator[Accrual]:
    """A line that was invoiced elsewhere never reaches this ledger, so it is not accrued in it."""
    items = market.items.filter(operating_day__lte=end, cancelled=None, settled=None)
    later = market.invoices.filter(issued__gt=end)
    fields = ("participant", "operating_day", "source", "account", "amount", "description", "kind")
    for some in (items.filter(invoice=None), items.filter(invoice__in=later)):
        for who, when, source, account, amount, text, kind in some.order_by("pk").values_list(*fields):
            yield _accrual(who, when, source, Basis.TO_BILL, amount, text or kind, account)


def _stated(market: Market, end: date) -> Iterator[Accrual]:
    for who, stream, when, run, amount, posted in fetch(
        _UNPOSTED, market=market.pk, end=end, runs=list(rules.RUNS)
    ):
        less = f", less {dollars(posted)} from those before it" if posted else ""
        detail = f"{stream} {SettlementRun(run).label} statement of {dollars(amount)}{less}"
        yield _accrual(who, when, stream, Basis.STATEMENT, amount - posted, detail)


def _estimated(day: Day, stream: str) -> Iterator[Accrual]:
    """For the days with no statement: from determinants where an app has them, or else from recent days."""
    market, end = day.market, day.date
    lag = rules.statement_lag(stream, SettlementRun.INITIAL, day.rules)
    first = min(month_of(end), end - lag)
    standing = market.statements.filter(stream=stream, withdrawn=None, cancelled=None)
    own = standing.filter(participant__in=market.participants.all())  # this way an index leads to the days
    recent = own.filter(operating_day__range=(min(first, end - lag - GRACE), end))
    known = set(recent.values_list("participant", "operating_day"))
    last = max((when for _, when in known), default=None)
    stated = {when for _, when in known}
    # Once a day's statements are out and invoiced, a participant that has none did not trade.
    days = [when for when in each_day(first, end) if when not in stated or when > end - lag - GRACE]
    for estimator in ESTIMATORS.get():
        for (who, when), amount in sorted(estimator.estimate_statements(market, stream, days).items()):
            if (who, when) not in known:
                known.add((who, when))
                detail = "Worked out from the determinants and prices on file"
                yield _accrual(who, when, stream, Basis.DETERMINANTS, amount, detail)
    if last and end - lag - GRACE <= last < end and (count := day.rules[AVERAGE_DAYS]):
        for accrual in _averaged(market, own, stream, last, end, count):
            if (accrual.participant_id, accrual.operating_day) not in known:
                yield accrual


def _averaged(
    market: Market, statements: QuerySet[Statement], stream: str, last: date, end: date, count: int
) -> Iterator[Accrual]:
    """Each day after `last` at the daily average up to it. A day without a statement counts as nothing."""
    since = last - timedelta(days=count - 1)
    if not statements.filter(operating_day__lt=since).exists():  # the books are younger than that
        since = statements.aggregate(first=Min("operating_day"))["first"]
    window = statements.filter(operating_day__range=(since, last))
    latest = {
        (one.participant_id, one.operating_day): one.amount
        for one in sorted(window, key=lambda one: one.rank)
    }
    sums: dict[int, Decimal] = defaultdict(Decimal)
    for (who, _), amount in latest.items():
        sums[who] += amount
    ending = dict(market.participants.values_list("pk", "counter_party__terminated"))
    length = (last - since).days + 1
    for who, amount in sorted(sums.items()):
        detail = f"The daily average of {dollars(amount)} stated from {since} to {last}"
        for when in each_day(last + ONE_DAY, end):
            if when < (ending[who] or date.max):
                yield _accrual(who, when, stream, Basis.AVERAGE, cents(Fraction(amount) / length), detail)


def _accrual(
    who: int, when: date, source: str, basis: str, amount: Decimal, detail: str, account: str = ""
) -> Accrual:
    return Accrual(
        participant_id=who,
        operating_day=when,
        source=source,
        account=account or OPERATOR[source],
        basis=str(basis),
        amount=amount,
        detail=detail,
    )
