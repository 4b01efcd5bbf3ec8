"""Errors that staff find in determinants, and what they do to each recipient's statement."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby

from django.db import transaction

from settlements.billing.models import Statement
from settlements.disputes.models import ReadingError
from settlements.disputes.services.computed import totals_by_type
from settlements.disputes.services.record import open_day, require_anonymous, require_text
from settlements.disputes.services.statements import on_file
from settlements.energy.rules.catalog import CATALOG, DAM, RTM
from settlements.energy.rules.series import Series
from settlements.energy.services.correcting import Corrected, as_series, parse_corrected
from settlements.energy.services.determinants import load_determinants
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.money import total
from settlements.markets.models import Market, Participant
from settlements.store import require_same


@transaction.atomic
def record_reading_error(
    participant: Participant, reference: str, right: Corrected, reason: str
) -> tuple[ReadingError, bool]:
    day, reason = open_day(participant.market), require_text(reason, "the reason")
    on, errors = right.operating_day, day.market.reading_errors
    right = right._replace(operating_day=None, name=right.name.upper())
    key = {"reference": reference, "participant": participant, "operating_day": on, "reading": str(right)}
    if stored := errors.filter(withdrawn=None, **key).first():
        require_same(stored, {"reason": reason})
        return stored, False
    if not (on and day.market.energy_runs.filter(operating_day=on, statements__gt=0).exists()):
        raise UserError(f"No statement for {on} has been computed. Import the right determinants instead.")
    error = ReadingError(market=day.market, reason=reason, found=day.date, **key)
    if not _differs(day.market, error):
        raise UserError(f"That value of {right.name} is {right.value.normalize():f} already.")
    if not errors.filter(reason=reason).exists():
        require_anonymous(day.market, reason)
    error.save()
    return error, True


@transaction.atomic
def withdraw_reading_error(error: ReadingError) -> ReadingError:
    day = open_day(error.market)
    error.refresh_from_db()
    if error.withdrawn or error.resettled:
        raise UserError(f"{error} has already been {'withdrawn' if error.withdrawn else 'resettled'}.")
    error.withdrawn = day.date
    error.save(update_fields=["withdrawn"])
    return error


def changes_of(market: Market, on: date, errors: Sequence[ReadingError]) -> dict[str, Series]:
    return as_series(market, on, [(one.participant, parse_corrected(one.reading)[0]) for one in errors])


def impacts(day: Day) -> Iterator[tuple[Statement, list[ReadingError], Decimal]]:
    """Each statement that a day's open errors move, all taken together, and by how much."""
    found = day.market.reading_errors.filter(resettled=None, withdrawn=None).select_related("participant")
    for on, group in groupby(found.order_by("operating_day", "pk"), lambda one: one.operating_day):
        same_day = list(group)
        for stream in (DAM, RTM):
            run = day.market.energy_runs.filter(operating_day=on, stream=stream).order_by("pk").last()
            errors = [one for one in same_day if stream in (RTM, CATALOG[one.reading.split()[0]].stream)]
            if not (run and errors):
                continue
            changes = changes_of(day.market, on, errors)
            before, after = (totals_by_type(day, stream, on, run.inputs, one) for one in (None, changes))
            for who in day.market.participants.filter(pk__in=before):
                impact = total(after.get(who.pk, {}).values()) - total(before[who.pk].values())
                if impact and (statements := on_file(who, stream, on)):
                    yield statements[-1], errors, impact


def _differs(market: Market, error: ReadingError) -> bool:
    [(name, right)] = changes_of(market, error.operating_day, [error]).items()
    run = (
        market.energy_runs.filter(operating_day=error.operating_day, stream=CATALOG[name].stream)
        .order_by("pk")
        .last()
    )
    batches = run.inputs["batches"] if run else None
    held = load_determinants(market, error.operating_day, None, [name], [error.participant_id], batches)
    values, _ = held.get(name, Series.empty(right.periods)).at(right.keys())
    return bool((right.given & (values != right.values)).any())
