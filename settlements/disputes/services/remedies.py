"""Carrying a grant into the books. A computed statement's inputs are corrected in `computed`.

A statement on file when a grant is made is taken to lack the correction, and one recorded later to have it.
"""

import logging
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from django.db import transaction

from settlements.billing.models import SettlementRun, Statement
from settlements.billing.services.miscellaneous import record_miscellaneous
from settlements.disputes.models import Dispute, DisputedDay, DisputeStatus, Remedy
from settlements.disputes.services.record import deadlines, record
from settlements.disputes.services.statements import (
    RESETTLEMENT,
    awaits_meters,
    correct_runs_to_come,
    is_computed,
    is_to_come,
    on_file,
    resettle_now,
    resettlement_to_come,
    restate,
)
from settlements.jobs.services import Day
from settlements.kernel.approvals import watching
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars
from settlements.kernel.months import ONE_DAY

if TYPE_CHECKING:
    from settlements.energy.services.correcting import Corrected

logger = logging.getLogger(__name__)
Changes = dict[str, Decimal]  # by charge type


def add_remedy(
    dispute: Dispute,
    day: Day,
    disputed: DisputedDay | None,
    amount: Decimal,
    readings: "Sequence[Corrected]" = (),
) -> str:
    """Record the correction, or what it waits for. Returns a sentence that says which."""
    from_adr = dispute.status == DisputeStatus.ADR
    remedy = Remedy(market=day.market, dispute=dispute, day=disputed, date=day.date, amount=amount)
    remedy.from_adr, reason = from_adr, f"Dispute {dispute}"
    if disputed is None:
        reference = f"{dispute}/{dispute.remedies.count() + 1}"
        with watching():  # the grant's approval covers it
            why = f"{reason}, on invoice {dispute.invoice}"
            remedy.charge, _ = record_miscellaneous(dispute.participant, reference, amount, why)
        remedy.save()
        return f"{dollars(amount)} goes on a miscellaneous invoice."

    rules, on = deadlines(day), disputed.operating_day
    if not disputed.statement.same_day().exists():
        raise UserError(f"The statement for {on} has been withdrawn, so there is nothing to correct.")
    if from_adr:
        remedy.lands_on = rules.run_awaited(dispute.stream, on, day.date) or RESETTLEMENT
    else:
        remedy.lands_on = rules.lands_on(dispute.stream, on, dispute.filed, day.date)
    lacking, run = awaits_meters(dispute.stream, on, day), SettlementRun(remedy.lands_on).label
    waits = f" It waits for meter data: {lacking}." * bool(lacking)
    if is_computed(disputed.statement):
        from settlements.disputes.services import computed  # numpy stays out of start-up

        remedy.known_through = max(one.pk for one in disputed.statement.same_day())
        computed.correct_inputs(remedy, disputed, readings, day)
        remedy.save()
        if not readings and computed.has_formula(disputed.statement, dispute.charge_type):
            return f"{dollars(amount)} for {on} goes on the first statement with the corrected data.{waits}"
        what = f", from the corrected readings {remedy.readings}," * bool(readings)
        return f"{dollars(amount)} for {on}{what} goes on the {run}.{waits}"
    changes = {dispute.charge_type: amount}
    corrected = correct_runs_to_come(disputed.statement, changes, reason, day, since=remedy.lands_on)
    if remedy.lands_on == RESETTLEMENT and not lacking:
        remedy.statement = resettle_day(disputed.statement, changes, reason, day)
    else:
        remedy.statement = corrected.get(remedy.lands_on)
    remedy.known_through = max(one.pk for one in disputed.statement.same_day())
    remedy.save()
    if remedy.statement:
        whole = dollars(remedy.statement.amount)
        return f"{dollars(amount)} for {on} goes on the {run}, which comes to {whole}."
    return f"{dollars(amount)} for {on} waits for the {run}, which must include it.{waits}"


def resettle_day(of: Statement, changes: Changes, reason: str, day: Day) -> Statement:
    """Resettle with `changes`, and with the day's grants that were waiting for a later statement."""
    unbilled = day.market.remedies.filter(
        invoice=None,
        dispute__participant=of.participant_id,
        dispute__stream=of.stream,
        day__operating_day=of.operating_day,
    )
    waiting = []
    for remedy in unbilled.select_related("dispute", "day__statement", "statement"):
        carrier = _carrier(remedy)
        if carrier is None or is_to_come(carrier, day):
            waiting.append(remedy)
    ahead = resettlement_to_come(of, day)
    statement = resettle_now(of, _with(changes, waiting), reason, day)
    if ahead:  # its version is now the lower, so its own change would never be billed
        lacking = [remedy for remedy in waiting if ahead.pk <= remedy.known_through]
        restate(ahead, RESETTLEMENT, _with(changes, lacking), ahead.reason or reason, ahead.issued)
    Remedy.objects.filter(pk__in=[remedy.pk for remedy in waiting]).update(statement=statement)
    return statement


def _with(changes: Changes, remedies: Iterable[Remedy]) -> Changes:
    for remedy in remedies:
        name = remedy.dispute.charge_type
        changes = changes | {name: changes.get(name, ZERO) + remedy.amount}
    return changes


def land_remedies(day: Day) -> None:
    """Note what carries each grant, and the invoice that has billed it.

    If the run that one waits for has not come by its date, the day is resettled instead.
    """
    for pk in list(day.market.remedies.filter(invoice=None).order_by("pk").values_list("pk", flat=True)):
        remedy = Remedy.objects.select_related("dispute", "day__statement", "statement", "charge").get(pk=pk)
        dispute = remedy.dispute
        if remedy.charge:
            remedy.invoice = remedy.charge.invoice
        elif remedy.day:
            remedy.statement = _carrier(remedy)
            if not (remedy.statement or remedy.inputs) and _is_overdue(remedy, remedy.day, day):
                try:
                    with transaction.atomic():
                        remedy.statement = resettle_day(remedy.day.statement, {}, f"Dispute {dispute}", day)
                except UserError as refusal:  # one dispute must not hold up the market's close
                    logger.warning("The grant on dispute %s cannot be resettled: %s", dispute, refusal)
            remedy.invoice = remedy.statement.invoice if remedy.statement else None
        remedy.save(update_fields=["statement", "invoice"])
        if remedy.invoice and not dispute.ended:
            record(dispute, day, "correction invoiced", f"{dollars(remedy.amount)} is on {remedy.invoice}.")


def _carrier(remedy: Remedy) -> Statement | None:
    """Its own statement, or else the first later one that has been recorded since it was granted."""
    own, disputed = remedy.statement, remedy.day and remedy.day.statement
    if not disputed:
        return None
    statements = on_file(disputed.participant, disputed.stream, disputed.operating_day)
    if remedy.inputs:
        from settlements.disputes.services.computed import carries

        since = [one for one in statements if one.pk > disputed.pk]
        last = [one for one in since if one.run == SettlementRun.TRUE_UP and one.pk > remedy.known_through]
        return next((one for one in since if carries(one, remedy.inputs)), next(iter(last), None))
    runs = {remedy.lands_on, RESETTLEMENT, SettlementRun.TRUE_UP}
    later = [one for one in statements if one == own or (one.pk > remedy.known_through and one.run in runs)]
    if own and own.cancelled:
        later += [one for one in statements if one.run == own.run and one.version > own.version]
    return min(later, key=lambda one: one.rank, default=None)


def _is_overdue(remedy: Remedy, disputed: DisputedDay, day: Day) -> bool:
    rules, stream, on = deadlines(day), remedy.dispute.stream, disputed.operating_day
    if remedy.lands_on != RESETTLEMENT and day.date < rules.scheduled(stream, remedy.lands_on, on):
        return False
    stands = disputed.statement.same_day().exists()
    return stands and not (
        rules.run_awaited(stream, on, day.date + ONE_DAY) or awaits_meters(stream, on, day)
    )
