"""A dispute's course, by the acts of staff and of its filer. `by` names who acted."""

import hashlib
from datetime import date

from django.db import transaction

from settlements.disputes.models import Dispute, DisputeStatus, Evidence, Resolution
from settlements.disputes.services.record import deadlines, open_day, record, require_text, take_up
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError

LARGEST_FILE = 20 * 2**20
MOST_FILES = 50


@transaction.atomic
def start(dispute: Dispute, by: str = "") -> Dispute:
    day = take_up(dispute)
    if dispute.status != DisputeStatus.NOT_STARTED:
        raise UserError(f"Work on dispute {dispute} has already begun.")
    dispute.status = DisputeStatus.OPEN
    return record(dispute, day, "opened", by=by)


@transaction.atomic
def request_data(dispute: Dispute, note: str, due: date | None = None, by: str = "") -> Dispute:
    """`due` is a date agreed with the filer. It can also be given later, for a request that is pending."""
    day = take_up(dispute)
    require_undecided(dispute)
    rules = deadlines(day)
    if day.date > (last := rules.ask_by(dispute.filed)) and not (dispute.data_due and due):
        raise UserError(f"Data for dispute {dispute} could be requested only through {last}.")
    usual = dispute.data_due or rules.answer_by(day.date)
    if due and due < day.date:
        raise UserError(f"{due} has passed.")
    if due and due > usual and dispute.first_day and due > (latest := rules.latest_agreed(dispute.first_day)):
        raise UserError(f"An agreed date can be no later than {latest}, because of the True-Up.")
    dispute.status, dispute.data_due = DisputeStatus.OPEN, due or usual
    note = (
        f"{require_text(note, 'the data that is needed')} With no answer by {dispute.data_due}, it is denied."
    )
    return record(dispute, day, "data requested", note, by)


@transaction.atomic
def answer(dispute: Dispute, note: str, by: str = "") -> Dispute:
    day = take_up(dispute)
    if not dispute.data_due:
        raise UserError(f"No data has been requested for dispute {dispute}.")
    dispute.data_due = None
    return record(dispute, day, "data given", require_text(note, "your answer"), by)


@transaction.atomic
def add_evidence(dispute: Dispute, name: str, content: bytes, note: str = "", by: str = "") -> Evidence:
    day = open_day(dispute.market)
    dispute.refresh_from_db()
    if not dispute.incomplete:
        take_up(dispute)
    if not 0 < len(content) <= LARGEST_FILE:
        raise UserError(f"A file of evidence holds from 1 byte to {LARGEST_FILE // 2**20} MiB.")
    digest = hashlib.sha256(content).hexdigest()
    if stored := dispute.evidence.filter(sha256=digest).first():
        return stored
    if dispute.evidence.count() >= MOST_FILES:
        raise UserError(f"A dispute holds at most {MOST_FILES} files. Put further ones in one archive.")
    name = "".join(filter(str.isprintable, name))[-255:]
    record(dispute, day, "evidence added", f"{name} {note}".strip(), by)
    return dispute.evidence.create(
        date=day.date, name=name, note=note, size=len(content), sha256=digest, content=content
    )


@transaction.atomic
def deny(dispute: Dispute, note: str, by: str = "") -> Dispute:
    day = take_up(dispute)
    require_undecided(dispute)
    if dispute.resolution:
        raise UserError(f"Part of dispute {dispute} has been granted. Grant 0 to keep the exceptions.")
    return record_denial(dispute, day, require_text(note, "the reasons"), by)


def record_denial(dispute: Dispute, day: Day, note: str, by: str = "") -> Dispute:
    dispute.status, dispute.resolution, dispute.resolved = DisputeStatus.OPEN, Resolution.DENIED, day.date
    dispute.data_due, dispute.closes_on = None, deadlines(day).denial_closes(day.date)
    return record(
        dispute, day, "denied", f"{note} It closes on {dispute.closes_on}, unless ADR has begun.", by
    )


@transaction.atomic
def accept_exceptions(dispute: Dispute, by: str = "") -> Dispute:
    day = _with_exceptions(dispute)
    dispute.answer_by = None
    return record(dispute, day, "exceptions accepted", by=by)


@transaction.atomic
def reject_exceptions(dispute: Dispute, note: str, by: str = "") -> Dispute:
    day = _with_exceptions(dispute)
    if dispute.exceptions_rejected:
        raise UserError(f"Staff have looked at dispute {dispute} again. Accept what remains, or ask for ADR.")
    dispute.exceptions_rejected, dispute.answer_by, dispute.closes_on = True, None, None
    return record(dispute, day, "exceptions rejected", require_text(note, "your reasons"), by)


@transaction.atomic
def request_adr(dispute: Dispute, note: str, by: str = "") -> Dispute:
    day = take_up(dispute)
    if dispute.status == DisputeStatus.ADR:
        raise UserError(f"Dispute {dispute} is already in ADR.")
    if dispute.resolution == Resolution.GRANTED:
        raise UserError(f"Dispute {dispute} was granted in full.")
    dispute.status = DisputeStatus.ADR
    dispute.data_due = dispute.answer_by = dispute.closes_on = None
    return record(dispute, day, "ADR requested", require_text(note, "your request in writing"), by)


@transaction.atomic
def withdraw(dispute: Dispute, note: str = "", by: str = "") -> Dispute:
    """What has been granted already is still billed."""
    day = open_day(dispute.market)
    dispute.refresh_from_db()
    if not dispute.incomplete:
        take_up(dispute)
    dispute.incomplete = False
    return end(dispute, day, DisputeStatus.WITHDRAWN, note, by)


def end(dispute: Dispute, day: Day, status: DisputeStatus, note: str = "", by: str = "") -> Dispute:
    dispute.status, dispute.ended = status, day.date
    dispute.data_due = dispute.answer_by = dispute.closes_on = None
    return record(dispute, day, status.value, note, by)


def require_undecided(dispute: Dispute) -> None:
    if dispute.status == DisputeStatus.ADR:
        raise UserError(f"Dispute {dispute} is in ADR, and ends with that.")
    if not dispute.is_undecided:
        raise UserError(
            f"Dispute {dispute} was {dispute.get_resolution_display().lower()} on {dispute.resolved}."
        )


def _with_exceptions(dispute: Dispute) -> Day:
    day = take_up(dispute)
    if not dispute.answer_by:
        raise UserError(f"Dispute {dispute} has no exceptions that wait for an answer.")
    return day
