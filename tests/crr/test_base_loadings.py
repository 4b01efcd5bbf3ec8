"""A base loading is its holders' whole book for a month."""

from datetime import date
from itertools import permutations

import pytest

from crr import services
from settlements.files.services import run_import
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from tests.support.crr import amounts, load, real_files, rows_of, set_prices, zipped
from tests.support.markets import make_market

MON, TUE = date(2025, 6, 2), date(2025, 6, 3)
BASE = "CRR_ID,AccountHolder,Source,Sink,HedgeType,TimeOfUse,MW,ShadowPricePerMWH"
HOLDINGS = "CRR_ID,AccountHolder,HedgeType,Source,Sink,StartDate,EndDate,TimeOfUse,MW"
AWARDS = f"{HOLDINGS},BidType,ShadowPricePerMWH,OriginalCRR_ID"
SEQ2, SEQ1, MONTHLY = (
    "2025.1st6.AnnualAuction.Seq2",
    "2025.1st6.AnnualAuction.Seq1",
    "2025.JUN.Monthly.Auction",
)


def loading(market, auction, *crrs, **options):
    """Each CRR is "id,holder", of 10 MW."""
    rows = (f"{crr},A,B,OBL,PeakWD,10,3" for crr in crrs)
    name = f"Common_BaseLoading_{auction}_AUCTION_JUN_2025.csv"
    return load(market, "crr-holdings", BASE, *rows, name=name, **options)


def award(market, auction, crr):
    return load(
        market, "crr-awards", AWARDS, f"{crr},OBL,A,B,2025-06-01,2025-07-31,PeakWD,10,BUY,3,", auction=auction
    )


def held(market, month=6):
    assert check_books(market) == []
    rows = rows_of(market, "crr-positions")
    return [
        row["crr_id"] for row in rows if row["start"].month <= month <= row["end"].month and row["mw"] == 10
    ]


def test_a_newer_loading_ends_what_it_leaves_out_and_closed_days_are_resettled(market):
    set_prices(market, MON, A=20, B=25)
    set_prices(market, TUE, A=20, B=20)
    loading(market, SEQ1, "1,X", "2,X")
    run_through(market, MON)
    log = loading(market, MONTHLY, "2,X", "3,Y")
    run_through(market, TUE)
    assert log.counts["CRRs ended for 2025-06, as they are left out"] == 1
    assert amounts(market) == {"X": -800, "Y": -800}


@pytest.mark.slow
def test_only_older_awards_end_and_only_for_that_month_in_any_order(db):
    files = [
        (award, SEQ2, "1,X"),
        (award, SEQ1, "2,X"),
        (loading, SEQ1, "3,X"),
        (loading, SEQ2, "3,X", "4,X"),
    ]
    for number, order in enumerate(list(permutations(files))[::5]):
        market = make_market(code=f"M{number}")
        for give, *terms in (*order, order[0]):
            give(market, *terms)
        assert (held(market), held(market, 7)) == (["2", "3"], ["1", "2"])


def test_a_holder_that_is_not_named_is_counted_and_ends_only_on_request(market):
    loading(market, SEQ1, "1,X", "2,Y", "3,Y", "4,Y")
    log = loading(market, MONTHLY, "1,X", "4,X")  # 4 has changed hands
    assert "2 older CRRs of holders that it does not name stay" in log.warnings[0]
    assert held(market) == ["1", "4", "2", "3"]

    assert loading(market, MONTHLY, "1,X", "4,X", whole_market=True).warnings == []
    assert held(market) == ["1", "4"]


@pytest.mark.slow
def test_a_loading_that_was_cut_short_is_put_right_by_the_whole_one(market):
    for crrs, left in ((("1,X", "2,X"), ["1", "2"]), (("1,X",), ["1"])) * 2:
        loading(market, MONTHLY, *crrs)
        assert held(market) == left
    assert loading(market, MONTHLY, "1,X", "2,X").counts["CRRs held again for 2025-06"] == 1
    batches = market.crr_batches.count()
    loading(market, MONTHLY, "2,X", "1,X")
    assert (held(market), market.crr_batches.count()) == (["1", "2"], batches)


def test_a_list_of_holdings_is_as_old_as_its_import_unless_it_names_its_auction(market):
    def holding(crr, **options):
        load(market, "crr-holdings", HOLDINGS, f"{crr},X,OBL,A,B,2025-06-01,2025-06-30,PeakWD,10", **options)

    holding(1)
    holding(2, auction=MONTHLY)
    loading(market, MONTHLY, "3,X")
    holding(4)
    assert held(market) == ["2", "3", "4"]
    with pytest.raises(UserError, match="only for a base loading"):
        holding(5, whole_market=True)


@pytest.mark.parametrize("order", list(permutations(["crr-awards", "crr-holdings", "auction-prices"]))[::3])
def test_each_kind_takes_its_own_table_from_an_auctions_download(market, order):
    tables = {
        "AuctionBidsAndOffers": [
            "Source,Sink,BidType,StartDate,EndDate,HedgeType,TimeOfUse,MW,BidPricePerMWH,ShadowPricePerMWH",
            "A,B,BUY,06/01/2025,06/30/2025,OBL,PeakWD,9,2,1.5",
        ],
        "BaseLoading": [BASE, "1,X,A,B,OBL,PeakWD,7,1"],
        "MarketResults": [
            AWARDS,
            "2,Y,OBL,A,B,06/01/2025,06/30/2025,PeakWD,9,BUY,1.5,",
            "3,X,OBL,A,B,06/01/2025,06/30/2025,PeakWD,3,SELL,1.5,1",
        ],
        "SourceAndSinkShadowPrices": [
            "SourceSink,CalendarPeriod,TimeOfUse,ShadowPricePerMWH",
            "A,JUN_2025,PeakWD,2",
            "B,JUN_2025,PeakWD,0.5",
        ],
    }
    download = zipped(
        "1.zip", {f"Common_{name}_{MONTHLY}_AUCTION.csv": rows for name, rows in tables.items()}
    )
    for kind in order:
        assert sum("left out" in line for line in run_import(market, kind, [download]).warnings) == 3
    assert [(row["participant"], row["mw"]) for row in rows_of(market, "crr-positions")] == [
        ("X", 4),
        ("Y", 9),
    ]
    assert services.load_auction_prices(market).layers[0, 0, 0].tolist() == [2, 0.5]


@pytest.mark.slow
def test_ercots_own_loading_ends_the_seq6_awards_that_it_leaves_out(market):
    [base] = real_files("data/auctions/*BaseLoading*")
    run_import(market, "crr-awards", real_files("data/auctions/*MarketResults*Seq6*"))
    run_import(market, "crr-holdings", [base], options={"whole_market": True})
    july = services.load_crrs(market, first=date(2025, 7, 1), last=date(2025, 7, 31))
    listed = [line.split(",")[0] for line in base.read_text().splitlines()[1:]]
    assert sorted(services.references_of(july.id.tolist()).values()) == sorted(listed)
