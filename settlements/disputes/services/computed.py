"""Grants on statements that are computed. They correct its inputs, and the close bills everyone they move."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Max, Sum

from settlements.billing.models import Statement
from settlements.disputes.models import DisputedDay, Remedy
from settlements.disputes.services.statements import RESETTLEMENT, is_computed, lines_of
from settlements.energy.models import ImportedLine
from settlements.energy.rules.engine import charge_types, given_amounts
from settlements.energy.rules.series import Series
from settlements.energy.services.correcting import (
    WRITTEN,
    Corrected,
    as_series,
    parse_corrected,
    record_corrected,
    standing_rank,
)
from settlements.energy.services.determinants import RANKS, mark_changed
from settlements.energy.services.previewing import work_out
from settlements.energy.services.settling import resettle_energy
from settlements.energy.services.sources import Read, Sources
from settlements.jobs.services import Day, Waiting
from settlements.kernel.approvals import watching
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, from_cents
from settlements.markets.models import Participant


def has_formula(statement: Statement, charge_type: str) -> bool:
    """Whether the statement has this charge type from determinants, and not as an imported line."""
    if not is_computed(statement):
        return False
    name = charge_type.upper()
    if name in given_amounts(statement.stream):
        own = statement.participant.determinants.filter(batch__day=statement.operating_day, name=name)
        return own.filter(batch__withdrawn=False).exists()
    return any(one.name == name for one in charge_types(statement.stream))


def totals_by_type(
    day: Day, stream: str, on: date, read: Read, changes: Mapping[str, Series] | None = None
) -> dict[int, dict[str, Decimal]]:
    try:
        amounts = work_out(day.market, on, stream, read, changes)[1]
    except Waiting as missing:
        raise UserError(f"Settling {on} again needs {missing}.") from None
    return {who: {name: from_cents(one.sum()) for name, one in own.items()} for who, own in amounts.items()}


def effect_of(disputed: DisputedDay, readings: Sequence[Corrected], day: Day) -> Decimal:
    """On the disputed charge type. With no readings, that of the corrections imported since the statement."""
    dispute, on = disputed.dispute, disputed.operating_day
    who, name = dispute.participant, dispute.charge_type.upper()
    if not has_formula(disputed.statement, name):
        raise UserError(f"{name} is not computed from determinants on {on}. Grant an amount instead.")
    read = Sources(day, on).read(dispute.stream, RANKS[RESETTLEMENT])

    def amount(changes: Mapping[str, Series] | None = None) -> Decimal:
        return totals_by_type(day, dispute.stream, on, read, changes).get(who.pk, {}).get(name, ZERO)

    if readings:
        if not (effect := amount(as_series(day.market, on, [(who, one) for one in readings])) - amount()):
            raise UserError(f"Those readings leave the {name} of {who} for {on} as it is.")
        return effect
    earlier = Remedy.objects.filter(day__statement=disputed.statement_id, dispute__charge_type__iexact=name)
    granted: Decimal = earlier.aggregate(net=Sum("amount", default=ZERO))["net"]
    return amount() - lines_of(disputed.statement).get(name, ZERO) - granted


def needs_readings(charge_type: str) -> UserError:
    return UserError(
        f"{charge_type} is computed, so a grant corrects what it is computed from. Give the corrected "
        f"readings ({WRITTEN}), or import the corrected determinants or prices first."
    )


def correct_inputs(remedy: Remedy, disputed: DisputedDay, readings: Sequence[Corrected], day: Day) -> None:
    """Note in `remedy.inputs` what a run must read to carry the grant."""
    dispute, statement, on = remedy.dispute, disputed.statement, disputed.operating_day
    remedy.readings = "; ".join(str(one._replace(operating_day=None)) for one in readings)
    if readings:
        remedy.inputs = _record_readings(remedy, dispute.participant, on, remedy.lands_on)
    elif has_formula(statement, dispute.charge_type):
        read = Sources(day, on).read(dispute.stream, RANKS[RESETTLEMENT])
        remedy.inputs = {"batches": read["batches"], "prices": read["prices"]}
    else:
        line = correct_line(
            statement, dispute.charge_type, remedy.amount, remedy.lands_on, f"Dispute {dispute}", day
        )
        remedy.inputs = {"lines": [line]}
    if remedy.lands_on == RESETTLEMENT:
        bring_forward(day, dispute.stream, on)
        if not readings:  # a line or a price would otherwise ride on another run
            with suppress(UserError), watching():  # it is billed already, or a close bills it once it can
                resettle_energy(day.market, on, dispute.stream, "A dispute was granted.")


def bring_forward(day: Day, stream: str, on: date) -> None:
    """A resettlement also takes the day's corrected readings that were waiting for the True-Up."""
    waiting = day.market.remedies.filter(statement=None, dispute__stream=stream, day__operating_day=on)
    read = set(Sources(day, on).read(stream, standing_rank(day.market, on, stream))["batches"])
    for remedy in waiting.exclude(readings="").select_related("dispute__participant").order_by("pk"):
        if not read.issuperset(remedy.inputs["batches"]):
            remedy.inputs = _record_readings(remedy, remedy.dispute.participant, on, RESETTLEMENT)
            remedy.save(update_fields=["inputs"])


def correct_line(of: Statement, charge_type: str, change: Decimal, run: str, origin: str, day: Day) -> int:
    """An imported line's next version, which later runs keep. Returns its id."""
    on, key = of.operating_day, {"participant": of.participant, "stream": of.stream}
    lines = day.market.imported_lines.filter(operating_day=on, charge_type__iexact=charge_type, **key)
    held = lines.filter(pk__in=Sources(day, on).read(of.stream, RANKS[RESETTLEMENT])["lines"]).first()
    last = lines.filter(run=run, withdrawn=False).aggregate(last=Max("version", default=1))["last"]
    line = ImportedLine(market=day.market, operating_day=on, run=run, version=last + 1, origin=origin, **key)
    line.charge_type, line.amount = (
        (held.charge_type, held.amount + change) if held else (charge_type, change)
    )
    line.save()
    mark_changed(day.market, [on])
    return line.pk


def carries(statement: Statement, inputs: Mapping[str, Any]) -> bool:
    if not hasattr(statement, "computed"):
        return False
    read = statement.computed.run.inputs
    return all(set(inputs.get(kind, ())) <= set(read[kind]) for kind in ("batches", "lines")) and all(
        read["prices"].get(name, 0) >= version for name, version in inputs.get("prices", {}).items()
    )


def _record_readings(remedy: Remedy, who: Participant, on: date, run: str) -> dict[str, Any]:
    changes = as_series(remedy.market, on, [(who, one) for one in parse_corrected(remedy.readings)])
    with watching():  # the grant's approval covers it
        origin = f"Dispute {remedy.dispute}"
        return {"batches": record_corrected(remedy.market, on, changes, remedy.dispute.stream, run, origin)}
