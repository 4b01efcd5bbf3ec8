"""Archives that hold more than the table wanted."""

from datetime import date

import pytest

from settlements.files.problems import BadFile
from settlements.files.reading.reader import read_tables
from settlements.files.services import SourceFile, run_import
from settlements.markets.services import create_market
from tests.support.files import PAYMENTS, zipped

AUCTION = "2025.JUL.Monthly.Auction_AUCTION"
RESULTS = (
    "CRR_ID,OriginalCRR_ID,AccountHolder,HedgeType,BidType,CRRType,Source,Sink,StartDate,EndDate,TimeOfUse,"
    "Bid24Hour,MW,ShadowPricePerMWH\n7,,A,OBL,BUY,STANDARD,N,S,07/01/2025,07/31/2025,PeakWE,No,2,1\n"
)
BUNDLE = {
    f"Common_AuctionBidsAndOffers_{AUCTION}.csv": (
        "Source,Sink,BidType,StartDate,EndDate,HedgeType,TimeOfUse,MW,BidPricePerMWH,ShadowPricePerMWH\n"
        "N,S,BUY,07/01/2025,07/31/2025,OBL,PeakWE,9,2,1\n"
    ),
    f"Common_AuctionBidsAndOffers_{AUCTION}.xml": "<bids/>",
    f"Common_BaseLoading_{AUCTION}_JUL_2025.csv": (
        "CRR_ID,AccountHolder,Source,Sink,HedgeType,TimeOfUse,MW,ShadowPricePerMWH\n"
        "1,A,N,S,OBL,PeakWE,4,1\n2,B,N,S,OPT,PeakWE,4,1\n"
    ),
    f"Common_BindingConstraint_{AUCTION}.csv": "DeviceName,CalendarPeriod,TimeOfUse\nL,JUL_2025,PeakWE\n",
    f"Common_MarketResults_{AUCTION}.csv": RESULTS,
    f"Common_SourceAndSinkShadowPrices_{AUCTION}.csv": (
        "SourceSink,CalendarPeriod,TimeOfUse,ShadowPricePerMWH\n"
        "N,JUL_2025,PeakWE,1\nS,JUL_2025,PeakWE,2\nW,JUL_2025,PeakWE,3\n"
    ),
}
CSV = "reference,date,amount\nP1,06/27/2025,1.50\nP2,06/27/2025,2\n"
XML = '<a><p reference="P2" date="2025-06-27" amount="2"/>'
XML += '<p reference="P1" date="2025-06-27" amount="1.5"/></a>'


@pytest.fixture
def market(db):
    return create_market("M", "ercot-classic", date(2025, 6, 2))


def names(members):
    return [table.name for table in read_tables(SourceFile("z", zipped(members)), [PAYMENTS], print)]


@pytest.mark.parametrize(("kind", "rows"), [("crr-awards", 1), ("crr-holdings", 2), ("auction-prices", 3)])
def test_each_kind_takes_its_own_table_and_notes_the_rest(market, kind, rows):
    log = run_import(market, kind, [SourceFile("auction.zip", zipped(BUNDLE))])
    assert log.rows == rows
    assert sum("left out, as" in warning for warning in log.warnings) == len(BUNDLE) - 1


def test_a_bundle_without_the_kinds_table_is_refused(market):
    with pytest.raises(BadFile, match="expected"):
        run_import(market, "payments", [SourceFile("auction.zip", zipped(BUNDLE))])


def test_a_lone_table_is_taken_though_another_kind_knows_it_better(market):
    assert run_import(market, "crr-holdings", [SourceFile("z.zip", zipped({"r.csv": RESULTS}))]).rows == 1


def test_a_table_given_as_csv_and_as_xml_is_taken_once():
    assert names({"a.XML": XML, "a.csv": CSV, "b.xml": XML}) == ["z/a.csv", "z/b.xml"]


def test_an_xml_file_of_the_same_name_with_other_rows_is_not_lost():
    assert names({"a.csv": CSV, "a.xml": XML.replace("P2", "P3")}) == ["z/a.csv", "z/a.xml"]


@pytest.mark.parametrize("faulty", [CSV.replace("amount", "sum"), CSV.partition("\n")[2]])
def test_a_faulty_table_of_the_kind_is_not_passed_over(faulty):
    with pytest.raises(BadFile, match=r"z/b\.csv"):
        names({"a.csv": CSV, "b.csv": faulty})


@pytest.mark.parametrize(
    "tables", [{}, {"A.CSV": "TargetDate,Source,Sink,TimeOfUse,StartDate,ACI99,ACP\n", "A.XML": "<a>\n</a>"}]
)
def test_an_empty_posting_gives_no_rows_and_no_error(market, tables):
    posting = zipped({**tables, "Seq6_NoRecords.txt": "There are none, this time."})
    log = run_import(market, "adders", [SourceFile("adders.zip", posting)])
    assert (log.status, log.rows) == ("done", 0)
