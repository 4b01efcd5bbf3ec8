"""Granting a dispute, wholly or in part, and ending its ADR. A grant needs a second person."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Sum

from settlements.disputes.models import Dispute, DisputedDay, DisputeStatus, Remedy, Resolution
from settlements.disputes.services import computed
from settlements.disputes.services.handling import end, require_undecided
from settlements.disputes.services.record import deadlines, record, require_text, take_up
from settlements.disputes.services.remedies import add_remedy
from settlements.energy.services.correcting import Corrected
from settlements.jobs.services import Day
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, require_amount, total

Parts = dict[DisputedDay | None, Decimal]  # a dispute of an invoice has no day
ByDay = Mapping[date, Decimal] | None
Readings = Sequence[Corrected]


@transaction.atomic
def grant(
    dispute: Dispute,
    note: str,
    amount: Decimal | None = None,
    by_day: ByDay = None,
    by: str = "",
    readings: Readings = (),
) -> Dispute:
    """Grant `amount` more, signed like the claim: by default all that is left. Less makes exceptions.

    On a computed charge type the amount is whatever the corrected `readings` come to.
    """
    day = take_up(dispute)
    require_undecided(dispute)
    left = (dispute.amount or ZERO) - dispute.granted
    measured = _measured(dispute, day, amount, by_day, readings)
    parts = measured or _parts(dispute, left if amount is None and not by_day else amount, by_day)
    more = total(parts.values())
    if not (parts or dispute.resolution):
        raise UserError("To grant nothing, deny the dispute.")
    if more * left < 0 or (abs(more) > abs(left) and not measured):
        raise UserError(
            f"A grant is signed like the claim, of which {dollars(left)} is left, and is no larger."
        )
    for disputed, part in parts.items():
        _require_in_scope(disputed, part)
    effects = _remedy(dispute, day, parts, require_text(note, "the reasons"), readings)
    dispute.status, dispute.data_due, dispute.closes_on = DisputeStatus.OPEN, None, day.date
    if dispute.resolution == Resolution.EXCEPTIONS:
        dispute.answer_by = dispute.closes_on = deadlines(day).reject_by(day.date)
        choice = "ask for ADR" if dispute.exceptions_rejected else "reject them"
        effects += f" The exceptions count as accepted unless you {choice} by {dispute.answer_by}."
    return record(dispute, day, dispute.get_resolution_display().lower(), effects, by)


@transaction.atomic
def end_adr(
    dispute: Dispute,
    note: str,
    amount: Decimal | None = None,
    by_day: ByDay = None,
    by: str = "",
    readings: Readings = (),
) -> Dispute:
    """Close it, with any further amount that ADR awarded. That is held to neither the claim nor its scope."""
    day = take_up(dispute)
    if dispute.status != DisputeStatus.ADR:
        raise UserError(f"Dispute {dispute} is not in ADR.")
    note = require_text(note, "the outcome")
    measured = _measured(dispute, day, amount, by_day, readings) if amount or by_day or readings else {}
    if parts := measured or _parts(dispute, amount, by_day):
        note = _remedy(dispute, day, parts, note, readings)
    elif not dispute.resolution:
        dispute.resolution, dispute.resolved = Resolution.DENIED, day.date
    return end(dispute, day, DisputeStatus.CLOSED, note, by)


def _measured(dispute: Dispute, day: Day, amount: Decimal | None, by_day: ByDay, readings: Readings) -> Parts:
    """What the corrected data does to a computed charge type. Empty if the grant is of an amount."""
    days = list(dispute.days.order_by("operating_day"))
    by_formula = [one for one in days if computed.has_formula(one.statement, dispute.charge_type)]
    for reading in readings:
        if not (own := [one for one in days if reading.operating_day in (None, one.operating_day)]):
            raise UserError(f"Dispute {dispute} covers no statement for the reading {reading}.")
        if len(own) > 1:
            raise UserError(f"Dispute {dispute} covers {len(days)} operating days. Give each reading's day.")
    if not readings and (
        amount == 0 or not any(not by_day or by_day.get(one.operating_day) for one in by_formula)
    ):
        return {}
    chosen = [one for one in days if _of_day(one, readings)] or by_formula
    effects = {one: computed.effect_of(one, _of_day(one, readings), day) for one in chosen}
    parts: Parts = {one: effect for one, effect in effects.items() if effect}
    if not parts:
        raise computed.needs_readings(dispute.charge_type)
    found = {one.operating_day: effect for one, effect in effects.items() if effect}
    if amount not in (None, total(found.values())) or (by_day and dict(by_day) != found):
        raise UserError(
            f"The corrected data comes to {dollars(total(found.values()))}. Give that amount, or none."
        )
    return parts


def _of_day(disputed: DisputedDay | None, readings: Readings) -> Readings:
    return [one for one in readings if disputed and one.operating_day in (None, disputed.operating_day)]


def _parts(dispute: Dispute, amount: Decimal | None, by_day: ByDay) -> Parts:
    days = {one.operating_day: one for one in dispute.days.order_by("operating_day")}
    if not by_day:
        if amount and len(days) > 1:
            raise UserError(f"Dispute {dispute} covers {len(days)} operating days. Give the amount for each.")
        return {next(iter(days.values()), None): require_amount(amount)} if amount else {}
    if stray := set(by_day) - set(days):
        raise UserError(f"Dispute {dispute} covers no statement for {min(stray)}.")
    added = total(map(require_amount, by_day.values()))
    if amount is not None and amount != added:
        raise UserError(f"The days come to {dollars(added)}, not {dollars(amount)}.")
    return {days[on]: by_day[on] for on in sorted(by_day) if by_day[on]}


def _require_in_scope(disputed: DisputedDay | None, part: Decimal) -> None:
    """Where only a change can be disputed, all the grants together can do no more than reverse it."""
    if disputed is None or disputed.change is None:
        return
    same = Remedy.objects.filter(day__statement=disputed.statement_id)
    if disputed.statement.lines.exists():
        same = same.filter(dispute__charge_type=disputed.dispute.charge_type)
    room = -disputed.change - same.aggregate(net=Sum("amount", default=ZERO))["net"]
    if part * room < 0 or abs(part) > abs(room):
        raise UserError(
            f"Only the change of {dollars(disputed.change)} on {disputed.operating_day} can be disputed, "
            f"so the most that can be granted is {dollars(room)}."
        )


def _remedy(dispute: Dispute, day: Day, parts: Parts, note: str, readings: Readings) -> str:
    effects = [
        add_remedy(dispute, day, disputed, part, _of_day(disputed, readings))
        for disputed, part in parts.items()
    ]
    more = total(parts.values())
    dispute.granted += more
    whole = abs(dispute.granted) >= abs(dispute.amount or ZERO)
    dispute.resolution, dispute.resolved = Resolution.GRANTED if whole else Resolution.EXCEPTIONS, day.date
    if parts:
        needs_approval(
            f"Grant {dollars(more)} on dispute {dispute} of {dispute.participant}, which claims "
            f"{dollars(dispute.amount or ZERO)}. {' '.join(effects)} Reason: {note}",
            "disputes.grant",
            dispute=dispute.number,
            effects=effects,
        )
    return " ".join([note, *effects])
