"""Errors that staff find, and corrections to final prices."""

from datetime import date
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command

from settlements.billing.services.corrections import record_correction
from settlements.disputes.services.errors import record_error, resettle_errors
from settlements.disputes.services.prices import approve_prices
from settlements.files.reporting import build
from settlements.kernel.errors import UserError
from tests.support.access import Api, approve
from tests.support.auctions import HOLDINGS
from tests.support.billing import bill
from tests.support.crr import load
from tests.support.disputes import DAY, august, billed, books, open_on
from tests.support.markets import make_participant

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
D = Decimal
ERRORS = "reference,participant,stream,operating_day,amount,reason"
PRICES = "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice"
CORRECTION = "DeliveryDate,DeliveryHour,SettlementPoint,SPPOriginal,SPPCorrected,PriceCorrectionTime"


def rows(market, report, *columns):
    return [tuple(row[name] for name in columns) for row in build(report, market).records()]


def test_one_recipient_over_the_threshold_resettles_the_day_for_all():
    market, first = books(august(10))
    second = make_participant(market, "QB")
    bill(first, DAY, 10_000), bill(first, DAY, 10_000, "RTM"), bill(second, DAY, 20_000)
    open_on(market, august(11))
    wrong = ["E1,QA,DAM,2026-08-03,150", "E2,QA,DAM,2026-08-03,150", "E1,QB,DAM,2026-08-03,-300"]
    log = load(market, "statement-errors", ERRORS, *(f"{row},A wrong factor." for row in wrong))
    record_error(first, "E1", "RTM", DAY, D(300), "A wrong factor.")
    with pytest.raises(UserError, match="cannot name QB"):
        record_error(first, "E3", "DAM", DAY, D(1), "QB's meter")
    assert [one for (one,) in rows(market, "resettlement-tests", "trigger")] == [
        "threshold",
        "threshold",
        None,
    ]
    approve(Api("settlement-analyst").post("statement-errors/resettle"))
    with pytest.raises(UserError, match="Nothing was resettled"):
        resettle_errors(market)
    with pytest.raises(UserError, match="has been resettled"):
        record_correction(market, "U1", "undo_import", str(log.pk), "The wrong file")
    call_command("resettle", "errors", "--board-day=2026-08-03", stdout=StringIO())
    open_on(market, august(12))
    assert [amount for _, amount in billed(market)[3:]] == [300, 300, -300]
    assert set(market.market_notices.values_list("reason", flat=True)) == {"A wrong factor."}


def test_smaller_errors_accumulate_any_imbalance_resettles_and_the_final_is_waited_for():
    market, buyer = books(date(2026, 9, 8))
    other = make_participant(market, "QB")
    bill(buyer, DAY, 250_000), bill(buyer, august(4), 250_000)
    bill(other, august(5), 100), bill(other, DAY, 100, "RTM")
    open_on(market, date(2026, 9, 9))
    for day in (DAY, august(4)):
        record_error(buyer, "E1", "DAM", day, D(3000), "A wrong factor.")
    record_error(other, "E2", "DAM", august(5), D("0.01"), "Rounding.", unbalanced=True)
    record_error(other, "E3", "RTM", DAY, D(500), "A meter.")
    assert rows(market, "resettlement-tests", "trigger", "waits_for") == [
        ("accumulated", None),
        ("threshold", "final"),
        ("accumulated", None),
        ("neutrality", None),
    ]
    assert [one.amount for one in resettle_errors(market)] == [253_000, 253_000, D("100.01")]


def prices(market, sink):
    hours = [(hour, point, price) for hour in range(1, 25) for point, price in (("A", 20), ("HB_B", sink))]
    return load(market, "dam-prices", PRICES, *(f"2026-08-03,{h},{p},{price}" for h, p, price in hours))


@pytest.mark.parametrize("timed", [False, True])
def test_a_change_to_final_prices_is_held_with_its_impact_until_it_is_approved(timed):
    market, _ = books(DAY, prices__hold_corrections="true", prices__notice_days=2)
    make_participant(market, "HA", "CRRAH")
    load(market, "crr-holdings", HOLDINGS, "1,HA,OBL,A,HB_B,2026-08-03,2026-08-03,PeakWD,100,0")
    prices(market, 24), prices(market, 25)  # they are not yet final
    open_on(market, august(6))
    for _ in range(2):
        if timed:
            load(market, "dam-prices", CORRECTION, "2026-08-03,8,HB_B,25,57,2026-08-05 10:01")
        else:
            prices(market, 27)
    # 100 MW for 16 hours at $5, and then $32 more in one hour or $2 more in each.
    assert rows(market, "held-prices", "stated", "impact", "for_board") == [(-8000, -3200, True)]
    open_on(market, august(7))
    assert billed(market) == [("", -8000)]
    held = market.held_prices.get()
    with pytest.raises(UserError, match="Notice was due by 2026-08-05"):
        approve_prices(held, "Resolved")
    path = f"held-price-corrections/{held.pk}/approve"
    approve(Api("settlement-analyst").post(path, note="Ordered", authority="regulator"))
    open_on(market, august(8))
    assert billed(market) == [("", -8000), ("", -3200)]
    changes = rows(market, "price-changes", "hub_move", "significant", "after_final")
    assert changes == [(1, True, False), (32 if timed else 2, True, True)]
