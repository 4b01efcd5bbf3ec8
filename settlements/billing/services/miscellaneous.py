"""Miscellaneous invoices: amounts that staff bill by hand, on the MISC stream."""

from datetime import date, timedelta
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from settlements.billing import rules
from settlements.billing.models import Item, MiscellaneousCharge, Source, Stream
from settlements.billing.services.invoicing import add_items
from settlements.jobs.services import Day
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import dollars, require_amount
from settlements.markets.models import Participant
from settlements.markets.services import lock
from settlements.store import require_same

ITEM_KIND = "miscellaneous"
LONGEST_TERM = timedelta(days=366)


@transaction.atomic
def record_miscellaneous(
    participant: Participant,
    reference: str,
    amount: Decimal,
    reason: str,
    issued: date | None = None,
    due: date | None = None,
    *,
    requested_by: User | None = None,
    approved_by: User | None = None,
) -> tuple[MiscellaneousCharge, bool]:
    """The charge, and whether it is new. The close of `issued`, by default the open day, invoices it."""
    market, reason = lock(participant.market), reason.strip()
    content = {"participant": participant, "amount": require_amount(amount), "reason": reason}
    day = Day(market, market.business_date)
    due = due and day.calendars.both.roll(due)
    if stored := market.miscellaneous_charges.filter(reference=reference).first():
        require_same(stored, content | ({"due": due} if due else {}))
        return stored, False
    if not (reason and amount):
        raise UserError("A miscellaneous invoice needs a reason, and an amount other than 0.")
    issued, due = _dates(day, issued, due)
    needs_approval(
        f"{'Charge' if amount > 0 else 'Pay'} {participant} {dollars(abs(amount))} "
        f"on a miscellaneous invoice of {issued}, due on {due}, as {reference}. Reason: {reason}",
        "billing.miscellaneous",
        reference=reference,
        due=due,
        **content,
    )
    item = Item(
        participant=participant,
        source=Source.MISC,
        kind=ITEM_KIND,
        operating_day=issued,
        amount=amount,
        description=reason,
        explanation=Figure(f"Miscellaneous invoice {reference}", amount, "as entered", note=reason).to_json(),
        bill_on=issued,
    )
    add_items(market, [item], day)
    people = {"requested_by": requested_by, "approved_by": approved_by}
    terms = {"reference": reference, "issued": issued, "due": due, "item": item}
    return market.miscellaneous_charges.create(**terms, **people, **content), True


def _dates(day: Day, asked: date | None, asked_due: date | None) -> tuple[date, date]:
    """One issue date has one due date, so with no date asked for, the first that fits is taken."""
    business = day.calendars.business
    waiting = day.market.miscellaneous_charges.filter(issued__gte=day.date, item__cancelled=None)
    taken = dict(waiting.values_list("issued", "due"))
    issued = business.roll(max(asked or day.date, day.date))
    while True:
        due = asked_due or rules.due_date(Stream.MISC, issued, day.rules, day.calendars)
        if not issued < due <= issued + LONGEST_TERM:
            raise UserError(f"An invoice issued on {issued} must be due after that day, and within a year.")
        if taken.get(issued, due) == due:
            return issued, due
        if asked:
            raise UserError(
                f"The miscellaneous invoices of {issued} are due on {taken[issued]}. "
                "Give that due date, or another issue date."
            )
        issued = business.add(issued, 1)
