"""Importing the operator's statements, from a table or from ERCOT's XML."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from settlements.billing.models import SettlementRun
from settlements.billing.services.statements import LAST_VERSION, STREAMS
from settlements.billing.statement_xml import ERCOT_XML, Stated, account_codes
from settlements.disputes.models import OperatorStatement
from settlements.energy.rules.periods import Period, periods_in
from settlements.files import columns as c
from settlements.files.importing import Import, Layout, Row, Table
from settlements.kernel.money import ZERO, dollars, require_amount, to_cents, total
from settlements.markets.rules.hours import hour_endings

Standing = OperatorStatement.Standing
ROWS = Layout(
    c.Code("participant"),
    c.Choice("stream", STREAMS),
    c.Date("operating_day"),
    c.Money("amount", help="The run's amount, and not its difference from the run before."),
    c.Code("charge_type", optional=True, help="Empty for the statement's total."),
    c.Hour("hour_ending", optional=True),
    c.Integer("interval", optional=True, minimum=1, maximum=4),
    c.Flag("repeated_hour", aliases=["DSTFlag"], default=False),
    c.Choice("run", SettlementRun.values, default="initial"),
    c.Integer("version", default=1, minimum=1, maximum=LAST_VERSION),
    c.Date("statement_date", optional=True, help="When it was issued; by default, as the calendar says."),
    ignore=["billed"],
)
LAYOUTS = (ROWS, ERCOT_XML)
_KEY = ("participant", "stream", "operating_day", "run", "version")
_WHOLE_DAY = Period(None, None, False)


def take_statements(run: Import, table: Table) -> None:
    """A statement comes whole, and replaces any that is on file for its run and version."""
    codes, ids = account_codes(run), dict(run.market.participants.values_list("code", "pk"))
    table.lookup("participant", {account: ids[code] for account, code in codes.items()})
    for one in table.content or list(_from_rows(table)):
        key = {name: getattr(one, name) for name in _KEY[1:]} | {"participant_id": ids[codes[one.account]]}
        lines = {name: list(map(to_cents, amounts)) for name, amounts in one.lines.items()}
        held = run.market.operator_statements.filter(status=Standing.CURRENT, **key).first()
        if held and held.lines == lines and one.issued in (None, held.issued):
            run.count("already on file")
            continue
        if held and one.channel and (held.channel or 0) > one.channel:
            run.count("statements that a later one replaces")
            continue
        if held:
            held.status = Standing.REPLACED
            held.save(update_fields=["status"])
            if gone := sorted(filter(None, held.lines.keys() - lines.keys())):
                run.warn(
                    f"{held} is replaced by one with no {', '.join(gone)}. Give all its lines in one file."
                )
        new = run.market.operator_statements.create(
            amount=require_amount(total(map(total, one.lines.values()))),
            lines=lines,
            origin=table.name[-255:],
            issued=one.issued,
            channel=one.channel,
            number=one.number,
            **key,
        )
        run.made(OperatorStatement, [new])
        run.count(f"statements {'corrected' if held else 'recorded'}")


def _from_rows(table: Table) -> Iterator[Stated]:
    grouped: dict[tuple[object, ...], dict[str, dict[Period, Row]]] = defaultdict(lambda: defaultdict(dict))
    for row in table.rows():
        with row.checked():
            name = (row.charge_type or "").upper()
            own = grouped[tuple(row[key] for key in _KEY)]["" if name == "TOTAL" else name]
            if (when := Period(row.hour_ending, row.interval, row.repeated_hour)) in own:
                row.fail(
                    "amount",
                    f"{name or 'the total'} is given twice for {when}; add the two up, or remove one",
                )
            own[when] = row
    for by_type in grouped.values():
        first = next(row for own in by_type.values() for row in own.values())
        whole = by_type.pop("", {}) if len(by_type) > 1 else {}
        lines = {name: _by_period(name, rows) for name, rows in by_type.items()}
        for when, row in whole.items():
            if when != _WHOLE_DAY:
                row.fail("charge_type", "is empty, though other rows of the statement have one")
            if row.amount != (added := total(map(total, lines.values()))):
                row.fail(
                    "amount", f"is the statement's total, but its charge types add up to {dollars(added)}"
                )
        key = first.participant, first.stream, first.operating_day, first.run, first.version
        yield Stated(*key, lines, first.statement_date)


def _by_period(name: str, rows: dict[Period, Row]) -> list[Decimal]:
    """A row for the whole day beside those by period is their total."""
    whole = rows.pop(_WHOLE_DAY, None)
    if whole and not rows:
        return [whole.amount]
    day = next(iter(rows.values())).operating_day
    periods = periods_in(day, len(hour_endings(day)) * (4 if any(when.interval for when in rows) else 1))
    if len(hour_endings(day)) == 25 and any(when.hour_ending == 25 for when in rows):
        per_hour = len(periods) // 25  # the autumn day is numbered straight through
        periods = [Period(n // per_hour + 1, one.interval, False) for n, one in enumerate(periods)]
    for when in sorted(rows.keys() - set(periods), key=str):
        if periods[0].interval and when.hour_ending and not when.interval:
            rows[when].fail("interval", f"is empty, though other rows of {name} have one")
        if rows[when].amount:
            rows[when].fail("hour_ending", f"{day} has no {when}" if when.hour_ending else "is empty")
    amounts = [rows[when].amount if when in rows else ZERO for when in periods]
    if whole and whole.amount != total(amounts):
        whole.fail("amount", f"is the day's {name}, but its periods add up to {dollars(total(amounts))}")
    return amounts
