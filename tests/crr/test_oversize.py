"""No CRR or price may stop a close for good."""

from datetime import date

import pytest

from crr import services
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from settlements.markets.services import change_setting
from tests.support.access import Api
from tests.support.crr import amounts, crr, hold, load, rows_of, set_prices
from tests.support.markets import make_market

MON, TUE, FAR = date(2025, 6, 2), date(2025, 6, 3), date(2099, 12, 31)
HOLDINGS = "CRR_ID,AccountHolder,HedgeType,Source,Sink,StartDate,EndDate,TimeOfUse,MW,ShadowPricePerMWH"
AWARDS = f"{HOLDINGS},BidType,OriginalCRR_ID"


def void(market, reference):
    return load(market, "crr-voids", "CRR_ID,reason", f"{reference},a slip")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["7,X,OBL,A,B,2025-06-01,2099-12-31,Off-peak,1000000,0"], "row 2, column MW: CRR 7 comes to 217,"),
        (
            [f"{n},X,OBL,A,B,2025-06-01,2025-06-30,Off-peak,{1000 * n},-9999999" for n in (2, 3)],
            "row 3.*X's CRRs cost more than the books' largest amount.*CRR 3",
        ),
    ],
)
def test_terms_that_multiply_to_too_much_are_refused(market, rows, message):
    with pytest.raises(UserError, match=message):
        load(market, "crr-holdings", HOLDINGS, *rows)
    assert not market.crr_batches.exists()


@pytest.mark.parametrize("part_size", ["1", "1000"])
def test_one_that_is_on_file_is_named_and_the_day_closes_once_it_is_voided(market, part_size):
    change_setting(market, "credit.part_size", part_size)
    hold(market, "Y", MON, MON)
    hold(market, "X", MON, MON)
    hold(market, "X", MON, FAR, block="Off-peak", mw=1_000_000, price=-9_999_999)
    set_prices(market, MON, A=10, B=11)
    set_prices(market, TUE, A=10, B=11)
    with pytest.raises(UserError, match=r"crr-voids.*FCE of X.*largest CRRs: CRR GS-000000003 of X"):
        run_through(market, MON)

    assert void(market, "GS-000000003").counts == {"CRRs voided": 1}
    run_through(market, TUE)

    assert amounts(market) == {"X": -16, "Y": -16}
    assert void(market, "GS-000000003").counts["CRRs void already"] == 1
    assert check_books(market) == []


def test_a_price_that_makes_too_large_a_settlement_is_waited_on_until_it_is_corrected(market):
    hold(market, "X", MON, MON, mw=100_000)
    set_prices(market, MON, A=0, B=9_999_999)
    with pytest.raises(UserError, match=r"settlement of 2025-06-02.*CRR GS-000000001 of X"):
        run_through(market, MON)
    set_prices(market, MON, B=1)
    run_through(market, MON)
    assert amounts(market) == {"X": -1_600_000}


def test_an_award_too_large_to_bill_is_named_and_is_not_billed_once_voided(db):
    market = make_market()
    calendar = "auction,kind,start,end,bids_open,bids_close,results_date"
    load(market, "auctions", calendar, "JUL,monthly,2025-07-01,2025-07-31,2025-06-02,2025-06-02,2025-06-02")
    july = (date(2025, 7, 1), date(2025, 7, 31))
    for mw, price in ((1_000_000, 9_999_999), (1, 2)):
        entries = services.NewCrrs(crr(market, "X", *july, block="Off-peak", mw=mw, price=price))
        services.record_crrs(market, "awards", entries, auction="JUL")
    with pytest.raises(UserError, match=r"bill for Auction awards JUL.*CRR GS-000000001"):
        run_through(market, MON)
    assert void(market, "GS-000000001").warnings == []
    run_through(market, MON)
    assert [item.amount for item in market.items.all()] == [2 * 31 * 8]

    assert "has been billed" in void(market, "GS-000000002").warnings[0]
    assert (rows_of(market, "crr-positions"), check_books(market)) == ([], [])


@pytest.mark.parametrize("original_first", [True, False])
def test_a_voided_sale_gives_its_mw_back(market, original_first):
    purchase, sale = (
        f"{n},X,OBL,A,B,2025-07-01,2025-07-31,PeakWD,{rest}"
        for n, rest in ((1, "9,1,BUY,"), (2, "4,1,SELL,1"))
    )
    load(market, "crr-awards", AWARDS, sale, *[purchase] * original_first)
    void(market, 2)
    load(market, "crr-awards", AWARDS, purchase)
    assert ([row["mw"] for row in rows_of(market, "crr-positions")], check_books(market)) == ([9], [])
    with pytest.raises(UserError, match="row 2, column CRR_ID: there is no CRR '3'"):
        void(market, 3)


def test_voiding_from_the_api_needs_a_second_person(market):
    pk = hold(market, "X", MON, TUE)
    proposal = Api("settlement-analyst").post(f"crrs/{pk}/void", reason="a slip")
    assert (proposal.status_code, len(rows_of(market, "crr-positions"))) == (202, 1)
    Api("approver").post(f"proposals/{proposal.json()['id']}/approve")
    assert rows_of(market, "crr-positions") == []
