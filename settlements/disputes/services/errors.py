"""Errors that staff find in statements, and the tests by which they resettle a day."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db import transaction

from settlements.billing.models import Statement
from settlements.disputes.models import ReadingError, StatementError
from settlements.disputes.rules import thresholds
from settlements.disputes.services import computed, reading_errors
from settlements.disputes.services.record import deadlines, open_day, require_anonymous, require_text
from settlements.disputes.services.remedies import resettle_day
from settlements.disputes.services.statements import (
    RESETTLEMENT,
    awaits_meters,
    correct_runs_to_come,
    is_computed,
    is_to_come,
    latest_issued,
    on_file,
)
from settlements.energy.services.correcting import record_corrected
from settlements.energy.services.settling import resettle_energy
from settlements.jobs.services import Day
from settlements.kernel.approvals import needs_approval, watching
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, require_amount, total
from settlements.markets.models import Market, Participant
from settlements.store import require_same

THRESHOLD, ACCUMULATED, NEUTRALITY, BOARD = "threshold", "accumulated", "neutrality", "board"
METERS = "meter_coverage"


@dataclass
class Finding:
    """All the open errors of one recipient, stream and operating day."""

    statement: Statement
    errors: list[StatementError] = field(default_factory=list)
    trigger: str = ""  # the test that some recipient of its day meets
    waits_for: str = ""  # a scheduled run that is too near for a resettlement, or METERS
    readings: list[ReadingError] = field(default_factory=list)  # the day's, whoever's they are
    measured: Decimal = ZERO  # what those do to this statement

    @property
    def impact(self) -> Decimal:
        return total(error.amount for error in self.errors) + self.measured

    @property
    def day(self) -> tuple[str, date]:
        return self.statement.stream, self.statement.operating_day


@transaction.atomic
def record_error(
    participant: Participant,
    reference: str,
    stream: str,
    operating_day: date,
    amount: Decimal,
    reason: str,
    charge_type: str = "",
    unbalanced: bool = False,
) -> tuple[StatementError, bool]:
    """`amount` is the right amount less the one on the day's latest statement."""
    day, reason = open_day(participant.market), require_text(reason, "the reason")
    content = {"amount": require_amount(amount), "reason": reason, "unbalanced": unbalanced}
    errors = day.market.statement_errors
    same_day = {"statement__stream": stream, "statement__operating_day": operating_day}
    key = {"reference": reference, "charge_type": charge_type}
    if stored := errors.filter(statement__participant=participant, **same_day, **key).first():
        require_same(stored, content)
        return stored, False
    if not amount:
        raise UserError("An error of 0 changes nothing.")
    if not (statement := latest_issued(participant, stream, operating_day, day)):
        raise UserError(f"No {stream} statement for {operating_day} has been issued to {participant}.")
    if not charge_type and statement.lines.exists():
        raise UserError(f"{statement} has lines, so give the charge type that is wrong.")
    if computed.has_formula(statement, charge_type):
        raise UserError(f"{charge_type} is computed. Record the wrong determinant as a determinant error.")
    if not errors.filter(reason=reason).exists():
        require_anonymous(day.market, reason)
    return errors.create(statement=statement, found=day.date, **key, **content), True


@transaction.atomic
def withdraw_error(error: StatementError) -> StatementError:
    day = open_day(error.market)
    error.refresh_from_db()
    if error.withdrawn or error.resettlement_id:
        raise UserError(f"{error} has already been {'withdrawn' if error.withdrawn else 'resettled'}.")
    error.withdrawn = day.date
    error.save(update_fields=["withdrawn"])
    return error


def findings(day: Day) -> list[Finding]:
    """The open errors, with their tests. One is no longer open once a scheduled run has come after it."""
    found: dict[tuple[date, str, str], Finding] = {}
    errors = day.market.statement_errors.filter(resettlement=None, withdrawn=None)
    for error in errors.select_related("statement__participant").order_by("reference", "charge_type"):
        wrong = error.statement
        later = on_file(wrong.participant, wrong.stream, wrong.operating_day)
        later = [one for one in later if one.rank >= wrong.rank and not is_to_come(one, day)]
        if later and all(one == wrong or one.run == RESETTLEMENT for one in later):
            key = wrong.operating_day, wrong.stream, wrong.participant.code
            found.setdefault(key, Finding(later[-1])).errors.append(error)
    for statement, readings, impact in reading_errors.impacts(day):
        key = statement.operating_day, statement.stream, statement.participant.code
        finding = found.setdefault(key, Finding(statement))
        finding.readings, finding.measured = readings, impact
    ordered = [found[key] for key in sorted(found)]
    triggers = _triggers(ordered, day)
    for finding in ordered:
        finding.trigger = triggers.get(finding.day, "")
        finding.waits_for = deadlines(day).run_awaited(*finding.day, day.date)
        finding.waits_for = METERS if awaits_meters(*finding.day, day) else finding.waits_for
    return ordered


@transaction.atomic
def resettle_errors(market: Market, board_day: date | None = None) -> list[Statement]:
    """Resettle every day that meets a test, or else the one day that the Board has directed."""
    day = open_day(market)
    chosen = [one for one in findings(day) if (one.day[1] == board_day if board_day else one.trigger)]
    if not (ready := [one for one in chosen if not one.waits_for]):
        why = "too near its Final or True-Up" if chosen else "without an open error that meets a test"
        if any(one.waits_for == METERS for one in chosen):
            why = "short of the meter coverage that a resettlement after the True-Up needs"
        raise UserError(f"Nothing was resettled: {board_day or 'every day'} is {why}.")
    statements, by_day = [], defaultdict(list)
    for finding in ready:
        if is_computed(finding.statement):
            by_day[finding.day].append(finding)
            continue
        changes: dict[str, Decimal] = defaultdict(lambda: ZERO)
        for error in finding.errors:
            changes[error.charge_type] += error.amount
        wrong, reason = finding.statement, " ".join(dict.fromkeys(error.reason for error in finding.errors))
        trigger = BOARD if board_day else finding.trigger
        correct_runs_to_come(wrong, changes, reason, day)
        statements.append(new := resettle_day(wrong, dict(changes), reason, day))
        errors = StatementError.objects.filter(pk__in=[error.pk for error in finding.errors])
        errors.update(resettlement=new, trigger=trigger)
        needs_approval(
            f"Resettle {wrong.participant}'s {wrong.stream} day {wrong.operating_day} "
            f"at {dollars(new.amount)}, in place of {dollars(wrong.amount)} (test: {trigger}). "
            f"Reason: {reason}",
            "disputes.resettle",
            statement=[wrong.participant.code, *finding.day],
            amounts=[wrong.amount, new.amount],
            trigger=trigger,
        )
    for (stream, on), own in by_day.items():
        statements += _resettle_computed(day, stream, on, own, BOARD if board_day else own[0].trigger)
    return statements


def _resettle_computed(
    day: Day, stream: str, on: date, found: list[Finding], trigger: str
) -> list[Statement]:
    """Correct the day's inputs and settle it again, which reaches everyone whom they move."""
    readings = list({one.pk: one for finding in found for one in finding.readings}.values())
    errors = [one for finding in found for one in finding.errors]
    reason = " ".join(dict.fromkeys([*(one.reason for one in readings), *(one.reason for one in errors)]))
    with watching():  # the resettlement's own approval covers these
        for one in errors:
            computed.correct_line(one.statement, one.charge_type, one.amount, RESETTLEMENT, str(one), day)
        if readings:
            changes = reading_errors.changes_of(day.market, on, readings)
            origin = f"Errors {' '.join(dict.fromkeys(one.reference for one in readings))}"
            [batch] = record_corrected(day.market, on, changes, stream, RESETTLEMENT, origin)
            done = ReadingError.objects.filter(pk__in=[one.pk for one in readings])
            done.update(resettled=day.date, trigger=trigger, batch=batch)
        computed.bring_forward(day, stream, on)
    run = resettle_energy(day.market, on, stream, reason)
    statements = {one.participant_id: one for one in Statement.objects.filter(computed__run=run)}
    for one in errors:
        one.resettlement, one.trigger = statements.get(one.statement.participant_id), trigger
        one.save(update_fields=["resettlement", "trigger"])
    return list(statements.values())


def _triggers(found: list[Finding], day: Day) -> dict[tuple[str, date], str]:
    triggers = {}
    for one in found:
        stream, on = one.day
        timely = thresholds.within_a_year(on, day.date)
        if timely and thresholds.resettles(stream, one.impact, one.statement.amount, day.rules):
            triggers[one.day] = THRESHOLD
        elif stream == "DAM" and any(error.unbalanced for error in one.errors):
            triggers.setdefault(one.day, NEUTRALITY)
    smaller: dict[int, dict[date, tuple[Decimal, Decimal]]] = defaultdict(dict)
    for one in found:
        if one.statement.stream == "DAM" and one.day not in triggers:
            smaller[one.statement.participant_id][one.day[1]] = one.impact, one.statement.amount
    for own in smaller.values():
        triggers |= {("DAM", on): ACCUMULATED for on in thresholds.accumulate(own, day.date, day.rules)}
    return triggers
