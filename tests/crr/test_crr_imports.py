from datetime import date
from decimal import Decimal
from itertools import permutations

import pytest

from crr import services
from crr.services.activity import monthly_activity
from settlements.files.services import attempts, run_import
from settlements.files.sources import SourceFile
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from tests.support.crr import load, real_files, rows_of
from tests.support.files import imported
from tests.support.markets import make_market

AWARDS = (
    "CRR_ID,OriginalCRR_ID,AccountHolder,HedgeType,BidType,Source,Sink,StartDate,EndDate,TimeOfUse,MW,"
    "ShadowPricePerMWH"
)
HOLDINGS = (
    "CRR_ID,AccountHolder,HedgeType,Source,Sink,StartDate,EndDate,TimeOfUse,MW,ShadowPricePerMWH,Flowgate"
)
BASE = "CRR_ID,AccountHolder,Source,Sink,HedgeType,TimeOfUse,MW,ShadowPricePerMWH"
PURCHASE = "1,,X,OBL,BUY,A,B,07/01/2025,8/31/2025,OffPeak,10,-1.5"


def sale(reference, mw, holder="X"):
    return f"{reference},1.0,{holder},OBL,SELL,A,B,07/01/2025,07/31/2025,Off-peak,{mw},2"


def positions(market):
    return [
        (row["crr_id"], row["start"].month, row["end"].month, row["mw"])
        for row in rows_of(market, "crr-positions")
    ]


def test_holders_and_points_are_created_as_they_appear_and_a_repeat_changes_nothing(market):
    first, again = (load(market, "crr-awards", AWARDS, PURCHASE, PURCHASE) for _ in range(2))
    assert (first.counts["account holders created"], first.counts["settlement points created"]) == (1, 2)
    assert (again.counts["CRRs recorded"], again.counts["CRRs already on file"]) == (0, 1)
    assert positions(market) == [("1", 7, 8, 10)]
    assert market.participants.get().role == "CRRAH"


def test_the_same_awards_file_is_not_read_again_and_counts_as_if_it_were(market, monkeypatch):
    rows = [AWARDS, PURCHASE, PURCHASE, sale(2, 4), sale(3, 1)]
    load(market, "crr-awards", AWARDS, sale(3, 1))
    load(market, "crr-awards", *rows)
    load(market, "crr-voids", "CRR_ID,reason", "2,a mistake")
    read = load(market, "crr-awards", *rows, name="copy.csv")
    monkeypatch.setattr(attempts, "read_tables", None)
    for _ in range(2):
        again = load(market, "crr-awards", *rows)
        assert (again.rows, again.counts, again.can_be_undone) == (4, read.counts, False)
    assert read.counts["CRRs already on file"] == 3
    assert positions(market) == [("1", 7, 7, 9), ("1", 8, 8, 10)]


def test_a_dry_run_a_refusal_or_another_markets_import_does_not_make_a_file_a_repeat(market):
    good, bad = (
        SourceFile(name, f"{AWARDS}\n{row}\n".encode()) for name, row in (("a", PURCHASE), ("b", "1"))
    )
    run_import(make_market(code="OTHER"), "crr-awards", [good])
    run_import(market, "crr-awards", [good], dry_run=True)
    for files in ([good, bad], [bad], [bad]):
        with pytest.raises(UserError):
            run_import(market, "crr-awards", files)
    assert run_import(market, "crr-awards", [good]).counts["CRRs recorded"] == 1


def test_holdings_that_lack_one_date_column_do_not_pass_for_a_base_loading(market):
    header, row = HOLDINGS.replace("EndDate", "Until"), "1,X,OBL,A,B,2025-07-01,2025-12-31,PeakWD,10,1,"
    with pytest.raises(UserError, match="the header has no column EndDate"):
        imported(market, "crr-holdings", f"{header}\n{row}\n", options={"month": "2025-07"})


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("adders", "TargetDate,Source,Sink,TimeOfUse,ACI99\n2025-06-04,a,B,PeakWD,-1"),
        ("proxy-points", "point,proxy\nNEW,a"),
        ("shift-factors", "constraint,point,factor\nLINE,a,1"),
    ],
)
def test_no_kind_makes_a_second_point_of_a_slip_in_its_code(market, kind, text):
    load(market, "crr-awards", AWARDS, PURCHASE)
    with pytest.raises(UserError, match=r"row 2, column \w+: 'a' looks like 'A'"):
        imported(market, kind, text)


@pytest.mark.parametrize("slip", ["n-s", "N-S.", "N\N{EN DASH}S"])
def test_a_slip_in_a_constraints_name_does_not_part_its_factors_from_its_limit(market, slip):
    imported(market, "constraints", "constraint,limit\nN-S,100")
    with pytest.raises(UserError, match=r"row 3, column constraint: .* looks like 'N-S'"):
        imported(market, "shift-factors", f"constraint,point,factor\nN-S,A,1\n{slip},B,0.5")
    with pytest.raises(UserError, match="looks like 'N-S'"):
        imported(market, "constraints", f"constraint,limit\n{slip},90")


def test_a_crr_id_on_file_with_other_terms_is_an_error_that_names_the_column(market):
    load(market, "crr-awards", AWARDS, PURCHASE)
    with pytest.raises(UserError, match=r"row 2.*CRR 1 is already on file with MW 10\.0"):
        load(market, "crr-awards", AWARDS, PURCHASE.replace(",10,", ",11,"))


@pytest.mark.parametrize("holder", ["X", "Y"])
def test_a_sale_of_an_unknown_crr_warns_and_makes_no_position(market, holder):
    rows = [sale(2, 4, holder)] + ([PURCHASE] if holder == "Y" else [])
    log = load(market, "crr-awards", AWARDS, *rows)
    assert "1 sales reduce nothing" in log.warnings[-1]
    assert positions(market) == ([("1", 7, 8, 10)] if holder == "Y" else [])


def test_selling_more_than_is_held_warns_and_leaves_nothing(market):
    log = load(market, "crr-awards", AWARDS, PURCHASE, sale(2, 6), sale(3, 6))
    assert "more MW are sold than were held" in log.warnings[-1]
    assert positions(market) == [("1", 8, 8, 10)]


@pytest.mark.slow
def test_awards_and_a_base_loading_give_one_book_in_any_order(db):
    """10 MW bought, 3 sold in Seq2, restated as 7 when July's auction opens, and 2 more sold there."""
    files = [
        ("crr-awards", "Common_MarketResults_2025.2nd6.AnnualAuction.Seq6_AUCTION.csv", AWARDS, PURCHASE),
        ("crr-awards", "Common_MarketResults_2025.2nd6.AnnualAuction.Seq2_AUCTION.csv", AWARDS, sale(2, 3)),
        (
            "crr-holdings",
            "Common_BaseLoading_2025.JUL.Monthly.Auction_AUCTION_JUL_2025.csv",
            BASE,
            "1,X,A,B,OBL,Off-peak,7,0",
        ),
        ("crr-awards", "Common_MarketResults_2025.JUL.Monthly.Auction_AUCTION.csv", AWARDS, sale(3, 2)),
    ]
    for number, order in enumerate(list(permutations(files))[::5]):
        market = make_market(code=f"M{number}")
        for kind, name, *lines in order:
            load(market, kind, *lines, name=name)
        assert positions(market) == [("1", 7, 7, 5), ("1", 8, 8, 10)]
        assert check_books(market) == []


def test_a_base_loading_takes_its_month_from_its_name_or_from_an_option(market):
    row = "1,X,A,B,OPT,PeakWE,40.0,-0.53"
    with pytest.raises(UserError, match="give --month"):
        load(market, "crr-holdings", BASE, row)
    load(market, "crr-holdings", BASE, row, month="2025-07")
    load(
        market,
        "crr-holdings",
        BASE,
        row,
        name="Common_BaseLoading_2025.2nd6.AnnualAuction.Seq1_AUCTION_AUG_2025.CSV",
    )
    assert positions(market) == [("1", 7, 7, 40), ("1", 8, 8, 40)]


def test_a_flowgate_right_needs_no_path(market):
    load(market, "crr-holdings", HOLDINGS, "F1,X,FGR,,,2025-07-01,2025-07-31,PeakWD,2.5,,LINE")
    [row] = rows_of(market, "crr-positions")
    assert (row["flowgate"], row["source"], row["price"]) == ("LINE", None, 0)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1,X,OBL,A,B,2025-07-01,2025-07-31,PeakWD,0.25,1,", "MW.*decimals"),
        ("1,X,OBL,A,B,2025-07-01,2025-07-31,PeakWD,-1,1,", "MW.*not above 0"),
        ("1,X,OBL,A,B,2025-07-31,2025-07-01,PeakWD,1,1,", "EndDate.*before the start"),
        ("1,X,OBL,A,,2025-07-01,2025-07-31,PeakWD,1,1,", "Sink.*is empty"),
        ("1,X,OBL,A,A,2025-07-01,2025-07-31,PeakWD,1,1,", "Sink.*also the source"),
        ("1,X,FGR,A,B,2025-07-01,2025-07-31,PeakWD,1,1,", "Flowgate.*is empty"),
        ("1,X,OPT,A,B,2025-07-01,2025-07-31,PeakWD,1,1,LINE", "Flowgate.*only for"),
        ("1,X,OBL,A,B,2025-07-01,2025-07-31,Peak,1,1,", "TimeOfUse.*not one of"),
    ],
)
def test_impossible_terms_are_refused(market, row, message):
    with pytest.raises(UserError, match=f"row 2.*{message}"):
        load(market, "crr-holdings", HOLDINGS, row)
    assert not market.participants.exists()


def test_a_slip_in_a_holders_code_makes_no_second_holder(market):
    load(market, "crr-awards", AWARDS, PURCHASE)
    with pytest.raises(UserError, match=r"AccountHolder.*'x' looks like 'X'"):
        load(market, "crr-awards", AWARDS, sale(2, 1, holder="x"))


def test_a_sale_is_never_read_as_a_holding(market):
    with pytest.raises(UserError, match="import this file as crr-awards"):
        load(market, "crr-holdings", AWARDS, sale(2, 4))


def test_a_months_activity_is_mw_times_its_block_hours(market):
    load(market, "crr-awards", AWARDS, PURCHASE, sale(2, 4))
    found = {category: mwh for (_, category), mwh in monthly_activity(market, date(2025, 7, 1)).items()}
    assert found == {"crr_purchases": 10 * 248, "crr_sales": 4 * 248, "crr_owned": 6 * 248}


@pytest.mark.slow
def test_ercots_own_awards_and_base_loading_overlap_without_doubling(market):
    log = run_import(market, "crr-awards", real_files("data/auctions/*MarketResults*"))
    assert (log.counts["CRRs recorded"], log.counts["sales recorded"]) == (30_545 + 21, 209)
    assert "209 sales reduce nothing" in log.warnings[0]

    log = run_import(market, "crr-holdings", real_files("data/auctions/*BaseLoading*"))

    assert log.counts["CRRs recorded"] == 63_859
    july = services.load_crrs(market, first=date(2025, 7, 1), last=date(2025, 7, 31))
    references = services.references_of(july.id.tolist())
    assert len(set(references.values())) == len(july)
    [net_of_a_seq6_sale] = (pk for pk, reference in references.items() if reference == "135157117")
    assert Decimal(int(july.tenths[july.id == net_of_a_seq6_sale][0])) / 10 == Decimal("271.8")
