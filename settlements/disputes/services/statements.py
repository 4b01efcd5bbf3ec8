"""The statements that a dispute or an error is about, and correcting them."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from settlements.billing.models import SettlementRun, Statement
from settlements.billing.services import record_statement
from settlements.billing.services.charges import NO_TYPE, charges
from settlements.billing.services.statements import due_on
from settlements.billing.services.versions import next_version
from settlements.disputes.services.record import deadlines
from settlements.jobs.services import Day
from settlements.kernel.approvals import watching
from settlements.kernel.money import ZERO, total
from settlements.markets.models import Participant

RESETTLEMENT = SettlementRun.RESETTLEMENT


def issue_date(statement: Statement, day: Day) -> date:
    """The calendar's date, unless the statement came after it."""
    run = SettlementRun.INITIAL if statement.run == RESETTLEMENT else statement.run
    dates = [deadlines(day).scheduled(statement.stream, run, statement.operating_day)]
    if statement.invoiced:
        dates.append(statement.invoiced)
    elif statement.issued:
        dates.append(day.calendars.business.roll(statement.issued))
    elif statement.item and statement.invoice and statement.invoice.issued > statement.item.bill_on:
        dates.append(statement.invoice.issued)
    return max(dates)


def on_file(participant: Participant, stream: str, operating_day: date) -> list[Statement]:
    """Those that are or will be billed, in the order in which they take effect."""
    found = participant.statements.filter(
        stream=stream, operating_day=operating_day, cancelled=None, withdrawn=None
    )
    return sorted(found.select_related("item__invoice"), key=lambda one: one.rank)


def latest_issued(participant: Participant, stream: str, operating_day: date, day: Day) -> Statement | None:
    posted = [one for one in on_file(participant, stream, operating_day) if one.item_id]
    return next((one for one in reversed(posted) if issue_date(one, day) <= day.date), None)


def is_computed(statement: Statement) -> bool:
    """Whether its day is settled from determinants for its participant."""
    return statement.same_day().filter(computed__isnull=False).exists()


def awaits_meters(stream: str, operating_day: date, day: Day) -> str:
    """A resettlement after the True-Up needs the True-Up's meter coverage. Says what is lacking."""
    from settlements.energy.services.schedule import meters_lacking  # numpy stays out of start-up

    if stream != "RTM" or day.date <= deadlines(day).scheduled(stream, SettlementRun.TRUE_UP, operating_day):
        return ""
    return meters_lacking(day, operating_day)


def lines_of(statement: Statement) -> dict[str, Decimal]:
    return dict(statement.lines.values_list("charge_type", "amount"))


def billed_by_type(statement: Statement) -> dict[str, Decimal]:
    """What it changed from the statement before."""
    rows = charges(statement.same_day())
    return {
        row.charge_type: row.billed
        for row in rows
        if (row.run, row.version) == (statement.run, statement.version)
    }


def change_in(statement: Statement, charge_type: str) -> Decimal:
    """The whole statement's change, if it or the one before it is only a total."""
    billed = billed_by_type(statement)
    return total(billed.values()) if NO_TYPE in billed else billed.get(charge_type, ZERO)


def restate(
    base: Statement, run: str, changes: Mapping[str, Decimal], reason: str, issued: date | None = None
) -> Statement:
    """Record the next version of `run`, as `base` with `changes` by charge type. The caller asks approval."""
    if lines := lines_of(base):
        for charge_type, change in changes.items():
            lines[charge_type] = lines.get(charge_type, ZERO) + change
    key, amount = (base.participant, base.stream, base.operating_day), base.amount + total(changes.values())
    with watching():
        return record_statement(*key, amount, run, lines, next_version(*key, run), issued, reason)[0]


def resettle_now(of: Statement, changes: Mapping[str, Decimal], reason: str, day: Day) -> Statement:
    """Resettle the day of `of`, from the total that stands today."""
    statements = on_file(of.participant, of.stream, of.operating_day)
    due = [one for one in statements if not is_to_come(one, day)] or [of]
    waiting = [one for one in due if one.run == RESETTLEMENT and not one.item_id]
    return restate((waiting or due)[-1], RESETTLEMENT, changes, reason)


def resettlement_to_come(of: Statement, day: Day) -> Statement | None:
    """The day's highest resettlement, if that is dated ahead."""
    statements = on_file(of.participant, of.stream, of.operating_day)
    resettlements = (one for one in statements if one.run == RESETTLEMENT)
    highest = max(resettlements, key=lambda one: one.version, default=None)
    return highest if highest and is_to_come(highest, day) else None


def correct_runs_to_come(
    of: Statement, changes: Mapping[str, Decimal], reason: str, day: Day, since: str = ""
) -> dict[str, Statement]:
    """Runs already on file were made before the correction, and would undo it. Each gets a new version.

    Those that are dated ahead are corrected, and so is the run `since` if it is not yet invoiced.
    """
    statements = on_file(of.participant, of.stream, of.operating_day)
    latest = {one.run: one for one in statements if one.run != RESETTLEMENT}
    return {
        run: restate(one, run, changes, reason)
        for run, one in latest.items()
        if is_to_come(one, day) or (run == since and not one.invoice)
    }


def is_to_come(statement: Statement, day: Day) -> bool:
    return not statement.item_id and due_on(statement, day) > day.date
