"""Small books for disputes. 3 August 2026 is a Monday, and its DAM statement is issued on the 5th."""

from datetime import date
from decimal import Decimal

from settlements.disputes.services.filing import file_dispute
from settlements.jobs.services import run_through
from settlements.kernel.months import ONE_DAY
from settlements.markets.checks import check_books
from tests.support.markets import make_market, make_participant

DAY = date(2026, 8, 3)
PARTICULARS = {
    "type": "dam",
    "first_day": DAY,
    "contact_name": "Ana Ruiz",
    "contact_details": "ana@example.com",
    "charge_type": "DAEPAMT",
    "period": "all day",
    "amount": Decimal(-300),
    "reasons": "The award was 20 MW.",
}


def august(number):
    return date(2026, 8, number)


def books(start=date(2026, 8, 5), **settings):
    given = {name.replace("__", "."): str(value) for name, value in settings.items()}
    market = make_market(start, "ercot-2026", settings={"payments.assume_paid": "true", **given})
    return market, make_participant(market, "QA")


def open_on(market, day):
    run_through(market, day - ONE_DAY)
    market.refresh_from_db()


def file(participant, **given):
    return file_dispute(participant, f"R{participant.disputes.count()}", **PARTICULARS | given)[0]


def state(dispute):
    dispute.refresh_from_db()
    return dispute.status, dispute.resolution


def billed(market):
    assert not check_books(market)
    lines = market.items.exclude(invoice=None).order_by("invoice", "pk")
    return list(lines.values_list("run", "amount"))
