from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from settlements.banking.models import Accrual
from settlements.banking.rules.month_end import BANDS, Accrued, band, journal_lines, mapping_for
from settlements.banking.services import accruals as service
from settlements.banking.services.ageing import open_on
from settlements.files import columns as c
from settlements.files.reporting import SELF, Request, by_participant, report
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, total
from settlements.kernel.months import ONE_DAY, add_months, month_end, month_label
from settlements.markets.models import Participant

Rows = Iterator[tuple[Any, ...]]
MONTH = [
    c.Month("month", optional=True, help="default: the last that has ended"),
    c.Integer("revision", optional=True, minimum=1, help="default: the latest"),
]


def _participant(request: Request) -> Participant | None:
    """To a Counter-Party, another's code is just an unknown one."""
    whose, code = request.counter_party or request.market, request.params["participant"]
    found = whose.participants.filter(code=code).first() if code else None
    if code and not found:
        raise UserError(f"There is no participant {code} in {whose}.")
    return found


def _accruals(request: Request) -> tuple[date, list[tuple[str, Accrual]]]:
    """The month, and the accruals that were asked for and may be seen, each with its participant's code."""
    market, revision, only = request.market, request.params["revision"], _participant(request)
    month = request.params["month"] or add_months(market.business_date, -1).replace(day=1)
    if not (request.params["month"] or revision) and month_end(month) < market.start:
        request.warn(f"No month of {market} has ended yet.")
        return month, []
    end, stored = service.ended(market, month), service.revisions(market, month)
    codes = dict((request.counter_party or market).participants.values_list("pk", "code"))
    codes = {only.pk: only.code} if only else codes
    if taken := (stored.filter(revision=revision) if revision else stored).last():
        found = list(taken.accruals.filter(participant__in=codes).order_by("pk"))
    elif revision:
        raise UserError(f"{month_label(month)} has no revision {revision}.")
    else:
        request.warn(f"The accruals of {month_label(month)} were never taken, so these may still change.")
        found = service.accruals_now(market, end)
    named = [(codes[one.participant_id], one) for one in found if one.participant_id in codes]
    return month, sorted(named, key=lambda pair: (pair[0], pair[1].operating_day, pair[1].source))


@report(
    "accruals",
    columns=[
        c.Month("month"),
        "participant",
        c.Date("operating_day"),
        "source",
        c.Money("amount"),
        "estimated",
        "basis",
        "detail",
    ],
    parameters=[*MONTH, c.Code("participant", optional=True, help="only this participant's")],
    scope=by_participant(),
)
def accruals(request: Request) -> Rows:
    """What had not been invoiced at a month's end, for the operating days up to it."""
    month, found = _accruals(request)
    for code, one in found:
        yield month, code, one.operating_day, one.source, one.amount, one.estimated, one.basis, one.detail


@report(
    "month-end-journal",
    columns=[
        "journal",
        c.Date("date"),
        "number",
        "name",
        "account",
        c.Money("debit"),
        c.Money("credit"),
        "estimated",
        "memo",
    ],
    parameters=[*MONTH, c.Code("participant", optional=True, help="from this participant's side")],
    scope=SELF,
)
def month_end_journal(request: Request) -> Rows:
    """A month's accruals and their reversal on the next day, in your own account numbers."""
    side = _participant(request)
    if request.counter_party and not side:
        side, *others = request.counter_party.participants.order_by("code") or [None]
        if side is None:
            return
        if others:
            request.warn(f"This is {side}'s journal. Name another participant to get its own.")
    month, found = _accruals(request)
    accrued = [
        Accrued(code, one.source, one.account, one.estimated, one.amount)
        for code, one in found
        if side is None or one.participant_id == side.pk
    ]
    lines = journal_lines(accrued, for_operator=side is None)
    mappings = list(request.market.account_mappings.filter(participant=side).order_by("pk"))
    places = {line.account: mapping_for(line.account, month, mappings) for line in lines}
    numbered = {
        code: (mappings[at].number, mappings[at].name) for code, at in places.items() if at is not None
    }
    if unmapped := [account for account in places if account not in numbered]:
        request.warn(f"These accounts have no number in the account map: {', '.join(unmapped)}.")
    label, end = month_label(month), month_end(month)
    for name, day, sign, memo in (
        (f"ACCRUAL-{label}", end, 1, f"Not invoiced by {end}"),
        (f"REVERSAL-{label}", end + ONE_DAY, -1, f"Reverses the accruals of {label}"),
    ):
        for account, estimated, amount in lines:
            debit, credit = (abs(amount), None) if amount * sign > 0 else (None, abs(amount))
            yield name, day, *numbered.get(account, ("", "")), account, debit, credit, estimated, memo


def _as_of(request: Request) -> date:
    return request.date or request.market.business_date


@report(
    "ageing",
    columns=[
        "participant",
        "reference",
        c.Date("issued"),
        c.Date("due"),
        c.Integer("days_overdue"),
        "band",
        c.Money("open"),
    ],
    scope=by_participant(),
    date="as at that day's close; default: now",
)
def ageing(request: Request) -> Rows:
    """Each open invoice and unpaid wire, by days overdue. A positive amount is owed to the operator."""
    day = _as_of(request)
    for one in open_on(request.market, day):
        late = max((day - one.due).days, 0)
        yield one.participant, one.reference, one.issued, one.due, late, band(late), one.amount


@report(
    "ageing-summary",
    columns=["participant", "side", *map(c.Money, BANDS), c.Money("total")],
    scope=by_participant(),
    date="as at that day's close; default: now",
)
def ageing_summary(request: Request) -> Rows:
    """What each participant owes the operator, and is owed by it, in bands of days overdue."""
    day = _as_of(request)
    sums: dict[tuple[str, str], dict[str, Decimal]] = defaultdict(lambda: dict.fromkeys(BANDS, ZERO))
    for one in open_on(request.market, day):
        side = "receivable" if one.amount > 0 else "payable"
        sums[one.participant, side][band((day - one.due).days)] += one.amount
    for key, bands in sorted(sums.items()):
        yield *key, *bands.values(), total(bands.values())
