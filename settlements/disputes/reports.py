from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import Q

from settlements.billing.models import SettlementRun
from settlements.disputes.models import (
    LIVE,
    Dispute,
    DisputeStatus,
    OperatorStatement,
    ReadingError,
    StatementError,
)
from settlements.disputes.rulebook import REPORTED_DAYS
from settlements.disputes.rules import compensation, thresholds
from settlements.disputes.services.errors import findings
from settlements.disputes.services.prices import price_changes
from settlements.disputes.shadow.comparing import compare_latest, largest_first
from settlements.files import columns as c
from settlements.files.reporting import PUBLIC, SELF, Request, by_participant, report
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.markets.models import Market
from settlements.moving.exporting import left_behind

Row = tuple[Any, ...]
MOST_VERDICTS = 10
_DATES = [c.Date(name) for name in ("file_by", "data_due", "answer_by", "closes_on", "ended")]


def _today(request: Request) -> Day:
    return Day(request.market, request.market.business_date)


@report(
    "disputes",
    columns=[
        *("dispute", "participant", "reference", c.Date("filed"), "type"),
        *(c.Date("first_day"), c.Date("last_day"), "invoice", "charge_type", c.Money("amount")),
        *("status", "resolution", c.Date("resolved"), c.Money("granted")),
        *_DATES,
        "rejection",
    ],
    scope=by_participant(),
)
def disputes(request: Request) -> Iterable[Row]:
    """Disputes as they stand, with the deadlines that are running."""
    return request.market.disputes.order_by("pk").values_list(
        *("number", "participant__code", "reference", "filed", "type"),
        *("first_day", "last_day", "invoice__number", "charge_type", "amount"),
        *("status", "resolution", "resolved", "granted", *(column.name for column in _DATES), "rejection"),
    )


@report(
    "market-disputes",
    columns=[
        "dispute",
        c.Date("filed"),
        "charge_type",
        "status",
        "resolution",
        c.Date("resolved"),
        c.Money("amount"),
    ],
    scope=PUBLIC,
)
def market_disputes(request: Request) -> Iterator[Row]:
    """Everyone's open and recently finished disputes. It names no participant, and shows ADR as open."""
    today = _today(request)
    recent = Q(ended__gte=today.date - timedelta(today.rules[REPORTED_DAYS]))
    for one in request.market.disputes.filter(LIVE | recent).order_by("pk"):
        status = DisputeStatus.OPEN.value if one.status == DisputeStatus.ADR else one.status
        yield one.number, one.filed, one.charge_type, status, one.resolution, one.resolved, one.amount


@report(
    "resettlement-tests",
    columns=[
        *(c.Date("operating_day"), "stream", "participant", c.Money("stated"), c.Money("impact")),
        *(c.Float("share"), "trigger", "waits_for", "errors"),
    ],
)
def resettlement_tests(request: Request) -> Iterator[Row]:
    """Open errors by recipient and day, with the test by which their day is to be resettled, if any."""
    for one in findings(_today(request)):
        wrong, share = one.statement, thresholds.share_of(one.impact, one.statement.amount)
        named = [error.reference for error in one.errors] + [error.reference for error in one.readings]
        references = " ".join(dict.fromkeys(named))
        yield (
            *(wrong.operating_day, wrong.stream, wrong.participant.code, wrong.amount, one.impact),
            *(share and float(share), one.trigger, one.waits_for, references),
        )


@report(
    "price-changes",
    columns=[
        *(c.Date("operating_day"), "stream", c.Integer("version"), c.Date("recorded"), c.Integer("prices")),
        *(c.Number("node_move"), c.Number("hub_move"), c.Flag("significant"), c.Flag("after_final")),
        *("kind", c.Number("meter_move")),
    ],
    parameters=[c.Date("from", optional=True, help="the first operating day to include")],
    scope=PUBLIC,
    date="the last operating day to include",
)
def changes(request: Request) -> Iterable[Row]:
    """Each change to a day's prices, its largest moves, and whether it is significant."""
    return price_changes(_today(request), request.params["from"] or date.min, request.date or date.max)


@report(
    "missed-award",
    columns=["kind", c.Money("amount")],
    parameters=[
        c.Choice(
            "kind", [compensation.SALE, compensation.PURCHASE, compensation.PTP], default=compensation.SALE
        ),
        c.Number("mw", digits=6, default=0, help="what would have cleared"),
        c.Number("day_ahead", digits=6, default=0, help="the DAM's price"),
        c.Number("real_time", digits=6, default=0, help="the real-time price"),
    ],
    scope=PUBLIC,
)
def missed_award(request: Request) -> Iterator[Row]:
    """The compensation for one interval of an award that a skipped DAM step missed, or one hour of a PTP."""
    given = request.params
    numbers = (Decimal(given[name]) for name in ("day_ahead", "real_time", "mw"))
    yield given["kind"], compensation.missed_award(given["kind"], *numbers)


@report(
    "held-prices",
    columns=[
        *(
            c.Date("operating_day"),
            "kind",
            c.Date("received"),
            c.Date("notice_by"),
            "status",
            c.Integer("prices"),
        ),
        *("counter_party", c.Money("stated"), c.Money("impact"), c.Flag("for_board")),
    ],
)
def held_prices(request: Request) -> Iterator[Row]:
    """Held corrections to final prices, with their impact on each Counter-Party."""
    for one in request.market.held_prices.defer("prices").order_by("day", "pk"):
        held = one.day, one.kind, one.received, one.notice_by, one.status, one.count
        for row in one.impacts:
            yield (
                *held,
                row["counter_party"],
                Decimal(row["stated"]),
                Decimal(row["impact"]),
                row["for_board"],
            )
        if not one.impacts:
            yield *held, None, None, None, False


@report(
    "statement-differences",
    columns=[
        *(c.Date("operating_day"), "participant", "stream", "run", "charge_type"),
        *("hour_ending", "interval", "repeated_hour"),
        *map(c.Money, ("operator", "ours", "difference")),
        *("status", "note"),
    ],
    parameters=[
        c.Date("from", optional=True, help="the first operating day to include, up to --date"),
        c.Code("participant", optional=True, help="only this participant's"),
        c.Choice("stream", ("DAM", "RTM"), optional=True, help="default: both"),
        c.Choice("run", SettlementRun.values, optional=True, help="default: each day's latest"),
        c.Money("tolerance", default=0, minimum=0, help="leave out differences no larger than this"),
        c.Flag("agreeing", default=False, help="also list the amounts that agree"),
    ],
    scope=SELF,
    date="the operating day; default: every one",
)
def statement_differences(request: Request) -> Iterator[Row]:
    """Where the operator's statements differ from ours, by charge type and interval, largest first."""
    asked, owner = request.params, request.counter_party or request.market
    if asked["participant"] and not owner.participants.filter(code=asked["participant"]).exists():
        raise UserError(f"There is no participant {asked['participant']} in {owner}.")
    wanted = {
        "operating_day__gte": asked["from"] or request.date,
        "operating_day__lte": request.date,
        "participant__code": asked["participant"],
        "participant__counter_party": request.counter_party,
        "stream": asked["stream"],
        "run": asked["run"],
    }
    statements = request.market.operator_statements.filter(**{key: one for key, one in wanted.items() if one})
    found, count = [], 0
    for count, comparison in enumerate(compare_latest(request.market, statements), 1):
        one = comparison.theirs
        if count <= MOST_VERDICTS:
            request.warn(f"{one} comes to {dollars(one.amount)}. {comparison.verdict}")
        what = one.operating_day, one.participant.code, one.stream, one.run
        found += [
            (what, line)
            for line in comparison.lines
            if asked["agreeing"] or line.difference is None or abs(line.difference) > asked["tolerance"]
        ]
    if not count:
        request.warn("No such statement of the operator's is on file. Import them as operator-figures.")
    if count > MOST_VERDICTS:
        request.warn(f"{count - MOST_VERDICTS:,} more statements were compared.")
    for what, line in sorted(found, key=lambda pair: largest_first(pair[1])):
        hour, interval, repeated = line.period
        when = hour, interval, hour and ("Y" if repeated else "N")
        yield (
            *what,
            line.charge_type,
            *when,
            line.operator,
            line.ours,
            line.difference,
            line.status,
            line.note,
        )


@left_behind
def not_moving(market: Market) -> Iterator[str]:
    for what, rows in (
        ("Disputes", Dispute.objects.all()),
        ("Open errors in statements", StatementError.objects.filter(resettlement=None, withdrawn=None)),
        ("Open errors in determinants", ReadingError.objects.filter(resettled=None, withdrawn=None)),
        ("The operator's statements", OperatorStatement.objects.all()),
    ):
        if count := rows.filter(market=market).count():
            yield f"{what} do not move: {count:,} stay behind."
