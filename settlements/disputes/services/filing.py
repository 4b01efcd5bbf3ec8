"""Filing a dispute, and judging whether it is complete and in time."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Q

from settlements.billing.models import Item, SettlementRun, Source, Statement
from settlements.billing.services.statements import CHARGE_TYPE_RULE, is_charge_type
from settlements.disputes.models import Dispute, DisputedDay, DisputeStatus, DisputeType
from settlements.disputes.services.record import deadlines, open_day, record
from settlements.disputes.services.statements import change_in, issue_date, latest_issued
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.money import require_amount
from settlements.kernel.months import each_day, month_of
from settlements.markets.models import Participant
from settlements.store import require_same

Type = DisputeType
STREAM_OF: dict[str, str] = {
    Type.DAM: "DAM",
    Type.DAM_RESETTLEMENT: "DAM",
    Type.RTM: "RTM",
    Type.TRUE_UP: "RTM",
}
OF_INVOICES = (Type.INVOICE_ITEM, Type.MARKET_INVOICE)
ONLY_THE_CHANGE = (Type.DAM_RESETTLEMENT, Type.TRUE_UP)
NEEDED = {
    "contact_name": "a contact person",
    "contact_details": "contact details",
    "charge_type": "the charge type",
    "period": "the time period",
    "amount": "the amount",
    "reasons": "the reasons",
}
PARTICULARS = (*NEEDED, "type", "stream", "first_day", "last_day", "invoice", "released")


@transaction.atomic
def file_dispute(
    participant: Participant, reference: str, by: str = "", **given: Any
) -> tuple[Dispute, bool]:
    """`given` are its PARTICULARS. One that is late or incomplete is kept too, as rejected."""
    day, given = open_day(participant.market), _filled(given)
    if stored := participant.disputes.filter(reference=reference).first():
        require_same(stored, {name: value for name, value in given.items() if name != "type"})
        return stored, False
    number = f"{day.market.code}-D{day.market.disputes.count() + 1:05d}"
    dispute = Dispute(market=day.market, participant=participant, reference=reference, **given)
    dispute.number, dispute.filed = number, day.date
    return _judge(dispute, day, DisputeStatus.NOT_STARTED, "filed", by), True


@transaction.atomic
def complete(dispute: Dispute, by: str = "", **given: Any) -> Dispute:
    """Supply what a rejected dispute lacked. It opens if it is now complete, and still in time."""
    day = open_day(dispute.market)
    dispute.refresh_from_db()
    if not dispute.incomplete:
        raise UserError(f"Dispute {dispute} was not rejected as incomplete, so it cannot be amended.")
    if not (given := _filled(given)):
        raise UserError(f"Give what dispute {dispute} lacks. {dispute.rejection}")
    if "first_day" in given and dispute.first_day == dispute.last_day:
        dispute.last_day = None
    for name, value in given.items():
        setattr(dispute, name, value)
    return _judge(dispute, day, DisputeStatus.OPEN, "completed", by)


def _filled(given: dict[str, Any]) -> dict[str, Any]:
    if unknown := set(given) - set(PARTICULARS):
        raise UserError(f"A dispute has no {min(unknown)}.")
    return {name: value for name, value in given.items() if value not in (None, "")}


def _judge(dispute: Dispute, day: Day, status: str, what: str, by: str) -> Dispute:
    _require_sense(dispute, day)
    statements = _statements(dispute, day)
    types = [_type_of(statement, day) for statement in statements]
    if types and dispute.type != Type.CONFIDENTIAL:
        dispute.type = types[0]  # the latest statement decides, whichever the filer had in mind
    dispute.file_by = _file_by(dispute, statements, day)
    bar = _bar(dispute, statements, day)
    lacking = [] if bar else list(_lacking(dispute, statements))
    dispute.incomplete = bool(lacking)
    dispute.rejection = bar or (f"It lacks {'; '.join(lacking)}." if lacking else "")
    if dispute.rejection:
        dispute.status, dispute.ended = DisputeStatus.REJECTED, day.date
        advice = f" It can be completed through {dispute.file_by}." if lacking and dispute.file_by else ""
        return record(dispute, day, "rejected", dispute.rejection + advice, by)
    dispute.status, dispute.ended = status, None
    record(dispute, day, what, "A dispute does not delay payment: every invoice stays due in full.", by)
    for statement, kind in zip(statements, types, strict=True):
        limited = kind in ONLY_THE_CHANGE and dispute.type != Type.CONFIDENTIAL
        DisputedDay.objects.create(
            dispute=dispute,
            operating_day=statement.operating_day,
            statement=statement,
            change=change_in(statement, dispute.charge_type) if limited else None,
        )
    return dispute


def _require_sense(dispute: Dispute, day: Day) -> None:
    if dispute.type not in Type.values:
        raise UserError(f"A dispute's type is one of {', '.join(Type.values)}.")
    if dispute.amount is not None:
        require_amount(dispute.amount)
    if not is_charge_type(dispute.charge_type or "none"):
        raise UserError(CHARGE_TYPE_RULE)
    if dispute.invoice and dispute.invoice.participant_id != dispute.participant_id:
        raise UserError(f"Invoice {dispute.invoice} is not {dispute.participant}'s.")
    if dispute.released and dispute.released > day.date:
        raise UserError(f"The data cannot have been released on {dispute.released}, which lies ahead.")
    dispute.first_day = dispute.first_day or dispute.last_day
    dispute.last_day = dispute.last_day or dispute.first_day
    if dispute.first_day and dispute.last_day:
        if dispute.last_day < dispute.first_day:
            raise UserError("The last operating day is before the first.")
        if month_of(dispute.first_day) != month_of(dispute.last_day):
            raise UserError("A dispute's days lie in one calendar month. File one for each month.")
    dispute.stream = "" if dispute.type in OF_INVOICES else STREAM_OF.get(dispute.type, dispute.stream)


def _statements(dispute: Dispute, day: Day) -> list[Statement]:
    if not (dispute.stream and dispute.first_day and dispute.last_day):
        return []
    days = each_day(dispute.first_day, dispute.last_day)
    return [one for on in days if (one := latest_issued(dispute.participant, dispute.stream, on, day))]


def _type_of(statement: Statement, day: Day) -> str:
    if statement.stream == "DAM":
        earlier = (
            statement.same_day()
            .filter(Q(item__invoice__isnull=False) | Q(settled=True))
            .exclude(pk=statement.pk)
        )
        restated = statement.run == SettlementRun.RESETTLEMENT or any(
            one.rank < statement.rank for one in earlier
        )
        return Type.DAM_RESETTLEMENT if restated else Type.DAM
    true_up = deadlines(day).scheduled("RTM", SettlementRun.TRUE_UP, statement.operating_day)
    late_resettlement = statement.run == SettlementRun.RESETTLEMENT and issue_date(statement, day) >= true_up
    return Type.TRUE_UP if statement.run == SettlementRun.TRUE_UP or late_resettlement else Type.RTM


def _file_by(dispute: Dispute, statements: list[Statement], day: Day) -> date | None:
    rules = deadlines(day)
    if dispute.type == Type.CONFIDENTIAL:
        return dispute.released and rules.file_after_release(dispute.released)
    if dispute.type in OF_INVOICES:
        return rules.file_by(dispute.invoice.issued) if dispute.invoice else None
    return min(
        (
            rules.file_before_true_up(one.operating_day)
            if _type_of(one, day) == Type.RTM
            else rules.file_by(issue_date(one, day))
            for one in statements
        ),
        default=None,
    )


def _bar(dispute: Dispute, statements: list[Statement], day: Day) -> str:
    """Why it cannot be heard, however complete."""
    if dispute.file_by and day.date > dispute.file_by:
        then = " What the True-Up changes can be disputed once it is issued." * (dispute.type == Type.RTM)
        return f"It is late: the last day to file was {dispute.file_by}.{then}"
    for statement in statements:
        if statement.remedies.filter(from_adr=True).exists():
            return f"The statement for {statement.operating_day} came out of ADR, and can only be appealed."
    return ""


def _lacking(dispute: Dispute, statements: list[Statement]) -> Iterator[str]:
    yield from (words for name, words in NEEDED.items() if not getattr(dispute, name))
    if dispute.type == Type.CONFIDENTIAL and not dispute.released:
        yield "the date on which the data was released"
    if dispute.type in OF_INVOICES:
        if not dispute.invoice:
            yield "the invoice"
        elif not dispute.invoice.items.exclude(kind=Item.STATEMENT).exists():
            yield f"an item that comes from no statement, as {dispute.invoice} has none"
        elif (
            dispute.type == Type.MARKET_INVOICE
            and not dispute.invoice.items.filter(
                source__in=(Source.AUCTION, Source.CARD, Source.BALANCING)
            ).exists()
        ):
            yield f"an auction's invoice, which {dispute.invoice} is not, or a monthly CRR invoice"
    elif not dispute.stream:
        yield "the stream"
    elif not dispute.first_day:
        yield "the operating days"
    elif not statements:
        yield f"an operating day for which a {dispute.stream} statement has been issued"
