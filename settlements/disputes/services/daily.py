"""What happens by itself as a day closes: deadlines pass, grants land, and notices go out."""

from collections import defaultdict
from decimal import Decimal
from itertools import groupby

from settlements.billing.models import Statement
from settlements.disputes.models import LIVE, Dispute, DisputeStatus
from settlements.disputes.services.handling import end, record_denial
from settlements.disputes.services.record import party_named, record
from settlements.disputes.services.remedies import land_remedies
from settlements.disputes.services.statements import RESETTLEMENT, billed_by_type
from settlements.jobs.services import Day
from settlements.kernel.money import ZERO, dollars
from settlements.notices.services import Letter, notify, notify_all
from settlements.store import fetch

UNTYPED = "(not itemised)"
_INVOICED_TODAY = """
    SELECT s.id FROM billing_statement s JOIN billing_item i ON i.id = s.item_id
    JOIN billing_invoice v ON v.id = i.invoice_id
    WHERE s.market_id = %(market)s AND s.run = 'resettlement' AND v.issued = %(day)s
"""
_ANY_WORK = f"""
    SELECT EXISTS (SELECT FROM disputes_dispute WHERE market_id = %(market)s AND ended IS NULL)
        OR EXISTS (SELECT FROM disputes_remedy WHERE market_id = %(market)s AND invoice_id IS NULL)
        OR EXISTS ({_INVOICED_TODAY})
"""


def has_work(day: Day) -> bool:
    return bool(fetch(_ANY_WORK, market=day.market.pk, day=day.date)[0][0])


def review_disputes(day: Day) -> None:
    land_remedies(day)
    _pass_deadlines(day)
    _announce_resettlements(day)
    if day.calendars.business.is_open(day.date):
        _send_reports(day)


def _pass_deadlines(day: Day) -> None:
    for dispute in day.market.disputes.filter(LIVE).order_by("number"):
        if dispute.data_due and dispute.data_due <= day.date:
            if dispute.resolution:  # part of it has been granted, and that stands
                end(dispute, day, DisputeStatus.CLOSED, "The data that was requested did not come.")
            else:
                record_denial(dispute, day, "The data that was requested did not come.")
        if dispute.answer_by and dispute.answer_by <= day.date:
            dispute.answer_by = None
            record(dispute, day, "exceptions accepted", "No answer came in time.")
        if dispute.closes_on and dispute.closes_on <= day.date:
            _close_if_billed(dispute, day)


def _close_if_billed(dispute: Dispute, day: Day) -> None:
    """A grant whose miscellaneous invoice has been cancelled is not waited for."""
    unbilled = dispute.remedies.filter(invoice=None).order_by("pk")
    if not unbilled.filter(charge__item__cancelled=None).exists():
        notes = (f"The invoice for the grant of {dollars(one.amount)} was cancelled." for one in unbilled)
        end(dispute, day, DisputeStatus.CLOSED, " ".join(notes))


def _announce_resettlements(day: Day) -> None:
    if not (ids := [pk for (pk,) in fetch(_INVOICED_TODAY, market=day.market.pk, day=day.date)]):
        return
    invoiced = Statement.objects.filter(pk__in=ids, run=RESETTLEMENT).order_by("stream")
    for stream, group in groupby(invoiced, lambda one: one.stream):
        statements, totals = list(group), defaultdict[str, Decimal](lambda: ZERO)
        for statement in statements:
            for charge_type, billed in billed_by_type(statement).items():
                if billed:
                    totals[charge_type or UNTYPED] += billed
        notice = day.market.market_notices.create(
            date=day.date,
            stream=stream,
            reason=_reason(day, statements),
            operating_days=sorted({str(one.operating_day) for one in statements}),
            totals={name: str(totals[name]) for name in sorted(totals)},
        )
        lines = "".join(f"{name}: {dollars(totals[name])}\n" for name in sorted(totals))
        body = f"{notice.reason}\n\nOperating days: {', '.join(notice.operating_days)}\n\n{lines}"
        data = {"stream": stream, "operating_days": notice.operating_days}
        letters = [
            Letter(party, "resettlement", f"{stream}-{day.date}", str(notice), body, notice, data)
            for party in day.market.counter_parties.filter(merged_into=None).order_by("code")
        ]
        notify_all(day.market, letters, day.date)


def _reason(day: Day, statements: list[Statement]) -> str:
    """A statement's own reason is for its recipient, and may name it."""
    errors = day.market.statement_errors.filter(resettlement__in=statements)
    reasons = sorted(set(errors.values_list("reason", flat=True)))
    if day.market.remedies.filter(statement__in=statements).exists():
        reasons.append("Disputes were granted.")
    runs = day.market.energy_runs.filter(computed__statement__in=statements)
    for reason in sorted(set(runs.values_list("reason", flat=True))):
        if reason not in " ".join(reasons) and not party_named(day.market, reason):
            reasons.append(reason)
    return " ".join(reasons) or "Statements were corrected."


def _send_reports(day: Day) -> None:
    live = day.market.disputes.filter(LIVE).select_related("participant__counter_party")
    ordered = live.order_by("participant__counter_party__code", "number")
    for party, disputes in groupby(ordered, lambda one: one.participant.counter_party):
        body = "".join(
            f"{one} ({one.participant}, {one.charge_type}, {dollars(one.amount or ZERO)}): "
            f"{one.get_status_display()}"
            f"{f'; {one.get_resolution_display()} on {one.resolved}' if one.resolution else ''}\n"
            for one in disputes
        )
        notify(party, "dispute-report", day.date, f"Your disputes on {day.date}", body, date=day.date)
