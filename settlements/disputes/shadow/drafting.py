"""A dispute drafted from the differences in one charge type, for its filer to review."""

import csv
import io
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import transaction

from settlements.billing.models import SettlementRun
from settlements.disputes.models import Dispute, DisputeType, OperatorStatement
from settlements.disputes.rules.differences import aligned
from settlements.disputes.services.filing import ONLY_THE_CHANGE, file_dispute
from settlements.disputes.services.handling import add_evidence
from settlements.disputes.services.record import deadlines
from settlements.disputes.services.statements import RESETTLEMENT, latest_issued
from settlements.disputes.shadow.comparing import ALL, WHOLE_DAY, Comparison, Line, in_order
from settlements.energy.rules.periods import Period
from settlements.energy.services.explaining import flattened
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, from_cents, total

MOST_EXPLAINED = 24


@dataclass
class Draft:
    statement: OperatorStatement
    reference: str
    particulars: dict[str, Any]  # as `file_dispute` takes them
    file_by: date
    cautions: list[str]
    evidence: str  # CSV

    def shown(self) -> dict[str, Any]:
        who = {"reference": self.reference, "participant": self.statement.participant.code}
        return who | self.particulars | {"file_by": self.file_by, "cautions": self.cautions}


def draft_dispute(theirs: OperatorStatement, charge_type: str, when: Period = WHOLE_DAY) -> Draft:
    """Nothing is stored. The contact is that of the participant's last dispute."""
    today, comparison = Day(theirs.market, theirs.market.business_date), Comparison(theirs)
    chosen = comparison.select(charge_type, when)
    name, lines = chosen[0].charge_type, [line for line in chosen if line.difference]
    if not (amount := -total(line.difference or ZERO for line in lines)):
        why = next((line.note for line in chosen if line.note), "It comes to the same as ours.")
        raise UserError(f"There is nothing to dispute in {name} for {when}. {why}")
    if name == ALL:
        raise UserError(
            "A dispute names one charge type, and only the totals of this statement can be compared."
        )
    day = in_order(theirs.same_day().filter(status=theirs.Standing.CURRENT), today)
    if theirs not in day[-1:]:
        raise UserError(f"{theirs} no longer stands. A dispute is judged against the day's latest statement.")
    kind, file_by, cautions = _deadline(theirs, today)
    stated, own = (total(getattr(line, side) or ZERO for line in lines) for side in ("operator", "ours"))
    period = str(lines[0].period)
    if len(lines) > 1:
        period = f"{len(lines)} periods, from {period} to {lines[-1].period}"
    if kind in ONLY_THE_CHANGE and len(day) > 1:
        now, before = aligned(theirs.lines, day[-2].lines)
        room = from_cents(sum(before.get(name, ())) - sum(now.get(name, ())))
        if name in now | before and (amount * room < 0 or abs(amount) > abs(room)):
            cautions.append(f"Only this statement's change in {name}, {dollars(-room)}, can be disputed.")
            amount = room if amount * room > 0 else amount
    elif kind in ONLY_THE_CHANGE:
        cautions.append(
            "Only what this statement changed can be disputed. Import the one before it to see that."
        )
    last = theirs.participant.disputes.exclude(contact_name="").order_by("pk").last()
    particulars = {
        "type": kind.value,
        "first_day": theirs.operating_day,
        "charge_type": name,
        "period": period,
        "amount": amount,
        "reasons": (
            f"{theirs}{f' ({theirs.number})' * bool(theirs.number)} has {dollars(stated)} of {name} for "
            f"{period}. Our quantities and prices give {dollars(own)}, as the evidence shows."
        ),
        "contact_name": last.contact_name if last else "",
        "contact_details": last.contact_details if last else "",
    }
    parts = [theirs.stream, theirs.operating_day, theirs.run, theirs.version, name, *filter(None, when[:2])]
    reference = "-".join(map(str, parts)) + "R" * when.repeated_hour
    return Draft(theirs, reference, particulars, file_by, cautions, _evidence(comparison, lines))


@transaction.atomic
def file_draft(draft: Draft, by: str = "", reference: str = "", **changed: Any) -> Dispute:
    """File it in these books, with its evidence. `changed` replaces the particulars that were drafted."""
    theirs, given = draft.statement, draft.particulars | {name: one for name, one in changed.items() if one}
    today = Day(theirs.market, theirs.market.business_date)
    if not (given["contact_name"] and given["contact_details"]):
        raise UserError("Give a contact person, and contact details.")
    if not latest_issued(theirs.participant, theirs.stream, theirs.operating_day, today):
        raise UserError(
            f"These books have not yet issued their {theirs.stream} statement for {theirs.operating_day}, so "
            "the dispute cannot be kept here. Close the days up to it, or send the draft to the operator."
        )
    dispute, new = file_dispute(theirs.participant, reference or draft.reference, by, **given)
    if new and not dispute.ended:
        add_evidence(dispute, f"{draft.reference}.csv", draft.evidence.encode(), "The differences.", by)
    return dispute


def _deadline(theirs: OperatorStatement, today: Day) -> tuple[DisputeType, date, list[str]]:
    rules, on, cautions = deadlines(today), theirs.operating_day, []
    restated = theirs.run == RESETTLEMENT or theirs.version > 1
    issued = theirs.issued or (today.date if restated else rules.scheduled(theirs.stream, theirs.run, on))
    is_last = theirs.run == SettlementRun.TRUE_UP or (
        theirs.run == RESETTLEMENT and issued >= rules.scheduled("RTM", SettlementRun.TRUE_UP, on)
    )
    if theirs.stream == "DAM":
        kind, file_by = DisputeType.DAM_RESETTLEMENT if restated else DisputeType.DAM, rules.file_by(issued)
    elif is_last:
        kind, file_by = DisputeType.TRUE_UP, rules.file_by(issued)
    else:
        kind, file_by = DisputeType.RTM, rules.file_before_true_up(on)
    if restated and not theirs.issued and kind != DisputeType.RTM:
        cautions.append(
            f"The statement has no date. Its deadline is counted from {issued}, and may be earlier."
        )
    if file_by < today.date:
        cautions.append(f"The last day to file was {file_by}.")
    return kind, file_by, cautions


def _evidence(comparison: Comparison, lines: list[Line]) -> str:
    """Every difference, with our working under the largest."""
    largest = sorted(lines, key=lambda line: -abs(line.difference or ZERO))[:MOST_EXPLAINED]
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    writer.writerow(["period", "depth", "figure", "value", "formula", "inputs", "note"])
    for line in lines:
        sides = f"operator = {line.operator or ZERO}; ours = {line.ours or ZERO}"
        writer.writerow([line.period, 0, f"Difference in {line.charge_type}", line.difference, "", sides, ""])
        for part in comparison.explain(line).parts if line in largest else ():
            for depth, one in flattened(part, 1):
                inputs = "; ".join(
                    f"{key} = {value}" for key, value in {**one.inputs, **one.settings}.items()
                )
                writer.writerow([line.period, depth, one.name, one.value, one.formula, inputs, one.note])
    return text.getvalue()
