"""Errors that staff find in statements, and the tests by which they resettle a day."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db import transaction

from settlements.billing.models import Statement
from settlements.disputes.models import StatementError
from settlements.disputes.rules import thresholds
from settlements.disputes.services.record import deadlines, open_day, require_text
from settlements.disputes.services.remedies import resettle_day
from settlements.disputes.services.statements import (
    RESETTLEMENT,
    correct_runs_to_come,
    is_to_come,
    latest_issued,
    on_file,
)
from settlements.jobs.services import Day
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, require_amount, total
from settlements.markets.models import Market, Participant
from settlements.store import require_same

THRESHOLD, ACCUMULATED, NEUTRALITY, BOARD = "threshold", "accumulated", "neutrality", "board"


@dataclass
class Finding:
    """All the open errors of one recipient, stream and operating day."""

    statement: Statement
    errors: list[StatementError] = field(default_factory=list)
    trigger: str = ""  # the test that some recipient of its day meets
    waits_for: str = ""  # a scheduled run that is too near for a resettlement

    @property
    def impact(self) -> Decimal:
        return total(error.amount for error in self.errors)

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
    if not errors.filter(reason=reason).exists():
        _require_anonymous(day.market, reason)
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
    ordered = [found[key] for key in sorted(found)]
    triggers = _triggers(ordered, day)
    for finding in ordered:
        finding.trigger = triggers.get(finding.day, "")
        finding.waits_for = deadlines(day).run_awaited(*finding.day, day.date)
    return ordered


@transaction.atomic
def resettle_errors(market: Market, board_day: date | None = None) -> list[Statement]:
    """Resettle every day that meets a test, or else the one day that the Board has directed."""
    day = open_day(market)
    chosen = [one for one in findings(day) if (one.day[1] == board_day if board_day else one.trigger)]
    if not (ready := [one for one in chosen if not one.waits_for]):
        why = "too near its Final or True-Up" if chosen else "without an open error that meets a test"
        raise UserError(f"Nothing was resettled: {board_day or 'every day'} is {why}.")
    statements = []
    for finding in ready:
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
    return statements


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


def _require_anonymous(market: Market, reason: str) -> None:
    parties = market.participants.values_list("code", "name", "counter_party__code", "counter_party__name")
    for name in sorted({name for names in parties for name in names if len(name) > 1}):
        if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", reason):
            raise UserError(f"The reason goes in a notice to the whole market, so it cannot name {name}.")
