"""The reference files, read where they lie."""

from datetime import date

import pytest

from crr import services
from settlements.files.services import run_import
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from tests.support.crr import amounts, real_files, rows_of

MON = date(2025, 6, 2)


def give(market, kind, *patterns):
    return run_import(market, kind, [file for each in patterns for file in real_files(f"cases/files/{each}")])


def test_a_base_loading_drops_a_crr(market):
    give(market, "dam-prices", "base-dam-*")
    give(market, "crr-holdings", "base-loading-*/*Annual*", "base-loading-*/*Monthly*")
    run_through(market, MON)
    assert amounts(market) == {"XONE": -160, "XTWO": -800}


def test_an_auction_bundle(market):
    for kind in ("crr-awards", "crr-holdings", "auction-prices"):
        assert sum("left out" in line for line in give(market, kind, "auction-bundle.zip").warnings) == 4
    assert [(row["participant"], row["mw"]) for row in rows_of(market, "crr-positions")] == [
        ("XONE", 6),
        ("XTWO", 5),
    ]
    source, sink = services.load_auction_prices(market).layers[0, 0, 0]
    assert source - sink == 3


def test_a_dam_correction(market):
    give(market, "crr-holdings", "base-holding.csv")
    give(market, "dam-prices", "base-dam-*", "dam-correction-*", "base-dam-*")
    run_through(market, MON)
    assert rows_of(market, "prices", MON, point="HB_B")[16]["price"] == 31.5
    assert amounts(market) == {"XONE": -865}


def test_a_real_time_correction(market):
    give(market, "rt-prices", "rt-correction-*")
    [row] = rows_of(market, "prices", MON, kind="real_time")
    assert (row["point"], row["hour_ending"], row["interval"], row["price"]) == ("HB_B", 17, 2, 31.5)


def test_a_gridstatus_frame(market):
    give(market, "dam-prices", "dam-gridstatus-frame.csv")
    shown = [(row["hour_ending"], row["price"]) for row in rows_of(market, "prices", date(2025, 11, 2))]
    assert (len(shown), shown[:3], shown[-1]) == (25, [(1, 20), (2, 21), (2, 22)], (24, 44))


def test_a_posting_of_no_adders(market):
    assert give(market, "adders", "adders-no-records.zip").status == "done"
    assert not market.posted_adders.exists()


def test_a_crr_that_would_overflow(market):
    with pytest.raises(UserError, match="CRR 1 comes to"):
        give(market, "crr-holdings", "crr-overflow.csv")
