"""Recording a correction, and making it: at once, or when its date comes."""

from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Model

from settlements.access.callers import caller_for
from settlements.billing.correcting import (
    Change,
    CorrectionKind,
    NoSuchTarget,
    corrections_of,
    find_correction_kind,
)
from settlements.billing.models import WAITING, Correction
from settlements.jobs.services import wake
from settlements.kernel.approvals import needs_approval, watching
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, require_amount
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.notices.feed import News, announce
from settlements.store import require_same

MOST_OBSTACLES = 50
_OUTCOME = ["booked", "target_type", "target_id", "counter_party", "total", "effects"]


@transaction.atomic
def record_correction(
    market: Market,
    reference: str,
    kind: str,
    target: str,
    reason: str,
    amount: Decimal | None = None,
    day: date | None = None,
    *,
    requested_by: User | None = None,
    approved_by: User | None = None,
) -> tuple[Correction, bool]:
    """The correction, and whether it is new. It is made on the open day, unless `day` lies ahead."""
    lock(market)
    declared, reason = find_correction_kind(kind), reason.strip()
    content = {"kind": kind, "target": target, "reason": reason, "amount": amount}
    if stored := market.corrections.filter(reference=reference).first():
        require_same(stored, content | ({"date": day} if day else {}))
        return stored, False
    _require_terms(declared, reference, reason, amount, requested_by)
    correction = Correction(
        market=market,
        reference=reference,
        date=day or market.business_date,
        requested_by=requested_by,
        approved_by=approved_by,
        **content,
    )
    if correction.date > market.business_date:
        _hold(correction, declared)
        effects = [f"It is made on {correction.date}, as the books then stand."]
    else:
        _make(correction, declared)
        effects = correction.effects
        wake(market)
    asked = f" for {dollars(amount)}" if amount else ""
    needs_approval(
        f"{declared.label} {target}{asked}, as {reference}. {' '.join(effects)} Reason: {reason}",
        "billing.correct",
        reference=reference,
        effects=effects,
        **content,
    )
    return correction, True


@transaction.atomic
def cancel_correction(correction: Correction, reason: str) -> Correction:
    """Call off a correction that is still waiting for its date."""
    lock(correction.market)
    correction.refresh_from_db()
    if correction.status != "waiting":
        raise UserError(f"{correction} is already {correction.status}, so it cannot be cancelled.")
    correction.refusal = f"Cancelled before its date. {reason}"
    correction.save(update_fields=["refusal"])
    return correction


def make_due_corrections(market: Market) -> None:
    """One that cannot be made as its day opens is tried once more when that day has closed."""
    today = market.business_date
    due = market.corrections.filter(WAITING, date__lte=today).order_by("date", "reference")
    for pk in list(due.values_list("pk", flat=True)):
        if (correction := due.filter(pk=pk).first()) is None:  # an earlier one has cancelled it
            continue
        try:
            with transaction.atomic():
                _make(correction, find_correction_kind(correction.kind))
        except UserError as refusal:
            if correction.date < today:
                due.filter(pk=pk).update(refusal=str(refusal))
                _announce(correction, "refused", None, reason=str(refusal))


def _require_terms(
    kind: CorrectionKind, reference: str, reason: str, amount: Decimal | None, user: User | None
) -> None:
    if not 0 < len(reference) <= 200:
        raise UserError("A correction needs a reference of 1 to 200 characters.")
    if not reason:
        raise UserError(f"Give a reason for correction {reference}.")
    if user and not caller_for(user).has(kind.roles):
        raise UserError(f"{kind.name} needs the role {' or '.join(sorted(kind.roles))}.")
    if amount is None:
        if kind.amount == "required":
            raise UserError(f"{kind.name} needs an amount.")
    elif kind.amount == "none":
        raise UserError(f"{kind.name} takes no amount: it corrects the whole of its target.")
    elif require_amount(amount) <= 0:
        raise UserError(f"The amount of correction {reference} must be above 0.")


def _hold(correction: Correction, kind: CorrectionKind) -> None:
    try:
        _find_target(correction, kind)
    except NoSuchTarget:
        if not kind.target_may_come_later:
            raise
    correction.save()


def _make(correction: Correction, kind: CorrectionKind) -> None:
    row, change = _find_target(correction, kind), Change(correction)
    correction.booked = change.date
    if correction.pk:
        correction.save(update_fields=_OUTCOME)
    else:
        correction.save()
    with watching():  # the approval of the correction covers the acts inside it
        kind.make(change, row)
    if obstacles := change.obstacles:
        more = len(obstacles) - MOST_OBSTACLES
        listed = [*obstacles[:MOST_OBSTACLES], *([f"{more:,} more cannot be either."] if more > 0 else [])]
        raise UserError(f"Nothing was corrected. {' '.join(listed)}")
    if not change.effects:
        raise UserError(f"Nothing is left to correct in {row}.")
    correction.effects = change.effects
    correction.save(update_fields=_OUTCOME)
    _announce(correction, "made", correction.counter_party_id, total=correction.total)


def _announce(correction: Correction, outcome: str, party_id: int | None, **data: object) -> None:
    """Its reason and effects may name other parties, so they are left out."""
    subject = f"{correction} is {outcome}: {find_correction_kind(correction.kind).label} {correction.target}"
    data = {"kind": correction.kind, "target": correction.target, **data}
    news = News(f"correction.{outcome}", party_id, correction.reference, subject, correction, data)
    announce(correction.market, [news])


def _find_target(correction: Correction, kind: CorrectionKind) -> Model:
    row: Model = kind.find(correction.market, kind.model, correction.target)
    others = corrections_of(row).filter(kind=kind.name, refusal="").exclude(pk=correction.pk)
    if kind.once and (earlier := others.first()):
        when = f"on {earlier.booked}" if earlier.booked else f"from {earlier.date}"
        raise UserError(f"{row} is already corrected by {earlier.reference}, {when}.")
    correction.target_type, correction.target_id = row._meta.label_lower, row.pk
    return row
