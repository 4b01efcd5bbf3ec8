"""A worked case for each charge. The figures are worked by hand from the protocols' formulas."""

from decimal import Decimal

import pytest

from settlements.energy import rulebook
from settlements.energy.rules import engine
from settlements.energy.rules.catalog import RESERVES
from settlements.energy.rules.formulas import FORMULAS, charge
from settlements.energy.rules.inputs import MissingPrice
from settlements.energy.services.totals import given_totals
from tests.support.charges import Sheet


def example(**options):
    """G generates at a node, L and M serve load in a zone, T trades, and I imports."""
    sheet = Sheet(**options).price("DASPP", N=30, Z=40).price("RTRMPR", N=26).price("RTSPPEW", Z="45.20")
    sheet.price("RTSPP", N=25, Z=[45, 37, 21, 33] * 24, DC=28)
    sheet.put("G", "DAES", 100, "N").put("L", "DAEP", 100, "Z").put("T", "RTOBL", 10, "N", "Z")
    sheet.put("G", "RTMG", 27, "N").put("L", "RTQQEP", 8, "Z").put("T", "RTQQES", 8, "Z")
    return sheet.put("L", "RTAML", 24, "Z").put("M", "RTAML", 5, "Z").put("I", "RTDCIMP", 8, "DC")


def test_day_ahead_energy_and_obligations():
    sheet = example().put("T", "RTOBLLO", 10, "Z", "N").put("U", "RTOBLLO", 10, "N", "Z")
    assert sheet.amounts("DAM", "DAESAMT") == {"G": "-3000.00"}
    assert sheet.amounts("DAM", "DAEPAMT") == {"L": "4000.00"}
    assert sheet.amounts("DAM", "DARTOBLAMT") == {"T": "100.00"}
    assert sheet.amounts("DAM", "DARTOBLLOAMT") == {"T": "0.00", "U": "100.00"}


@pytest.mark.parametrize("x", RESERVES)
def test_reserves(x):
    sheet = Sheet().price("MCPC", **{x: 8}).put("G", f"PC{x}", 50).put("H", f"DA{x}OAWD", 10)
    sheet.put("A", f"DA{x}O", 40).put("B", f"DA{x}O", 30).put("B", f"DASA{x}Q", 5).put("C", f"DASA{x}Q", 5)
    assert sheet.amounts("DAM", f"PC{x}AMT") == {"G": "-400.00"}
    assert sheet.amounts("DAM", f"DAPC{x}OAMT") == {"H": "-80.00"}
    assert sheet.amounts("DAM", f"DA{x}AMT") == {"A": "320.00", "B": "200.00", "C": "-40.00"}


def committed(flags=True):
    sheet = Sheet().price("DASPP", N={0: 30, 1: 28}, Z=40).price("MCPC", RU=8)
    sheet.put("G", "DAESR", {0: 100, 1: 60}, "N", resource="U1")
    offers = {"DASUO": 5000, "DASUCAP": 4000, "DAMEO": 25, "DAMECAP": 28, "DALSL": 50, "PCRUR": {0: 10}}
    offers |= {"DAAIEC": {0: 35, 1: 32}} | ({"SUFLAG": 1, "DAMWENEFLAG": 1} if flags else {})
    for name, value in offers.items():
        sheet.put("G", name, value, resource="U1")
    return sheet.put("L", "DAEP", 100, "Z").put("T", "RTOBL", {0: 10}, "N", "Z").put("L", "DARUO", 10)


def test_make_whole():
    sheet = committed()
    assert sheet.amounts("DAM", "DAMWAMT") == {"G": "-2381.25"}
    assert sheet.amounts("DAM", "DAMWAMT", 1) == {"G": "-1428.75"}
    assert sheet.amounts("DAM", "LADAMWAMT") == {"L": "2164.77", "T": "216.48"}
    assert sheet.amounts("DAM", "PCRUAMT") == {"G": "-80.00"}
    assert sheet.settle("DAM").warnings == []


def test_make_whole_without_its_flags_says_so():
    amounts = committed(flags=False).settle("DAM")
    assert not any(amounts.by_period("DAMWAMT"))
    assert amounts.warnings == ["Make-whole leaves out a cost, as DAMWENEFLAG is 0 or not on file for: U1."]


def test_real_time_energy_neutrality_and_the_fee():
    sheet = example(fee="0.63")
    assert sheet.amounts("RTM", "RTEIAMT") == {"G": "-77.00", "L": "-130.20", "T": "90.00", "M": "226.00"}
    assert sheet.amounts("RTM", "RTDCIMPAMT") == {"I": "-56.00"}
    assert sheet.amounts("RTM", "RTOBLAMT") == {"T": "-90.00"}
    assert sheet.amounts("RTM", "LARTRNAMT") == {"L": "-25.08", "M": "-5.22"}
    assert sheet.amounts("RTM", "ESACAMT") == {"L": "15.12", "M": "3.15"}
    assert "ESACAMT" not in example().settle("RTM").charges


def test_a_linked_obligation_is_floored_on_the_hours_mean():
    sheet = example().put("U", "RTOBLLO", 10, "N", "Z").put("V", "RTOBLLO", 10, "Z", "N")
    assert sheet.amounts("RTM", "RTOBLLOAMT") == {"U": "-90.00", "V": "0.00"}


def test_a_hub_storage_and_a_self_schedule():
    sheet = Sheet().price("RTSPP", HUB=35, N=25, Z=45).price("RTRMPRESR", N=22)
    sheet.put("H", "RTQQES", 8, "HUB").put("B", "MEBL", -5, "N", resource="B1").put("S", "SSQ", 12, "N", "Z")
    assert sheet.amounts("RTM", "RTEIAMT") == {"H": "70.00", "B": "110.00", "S": "-60.00"}
    assert sheet.amounts("RTM", "RTCCAMT") == {"S": "60.00"}


def test_a_site_is_split_exactly_among_its_owners():
    # The site earns 3 cents. A's three units have shares that do not end, and together exactly half.
    sheet = Sheet().price("RTSPP", N=99).price("RTRMPR", B1="0.01")
    sheet.put("A", "MEB", {0: 3, 1: -3, 2: 1}, "N", site="X", bus="B1")
    for who, unit, output in (("A", "1", 1), ("A", "2", 1), ("A", "3", 7), ("B", "4", 9), ("B", "5", -2)):
        sheet.put(who, "GSSPLITSCA", {0: output, 1: 1}, "N", site="X", resource=unit)
    assert sheet.amounts("RTM", "RTEIAMT") == {"A": "-0.02", "B": "-0.02"}
    assert sheet.amounts("RTM", "RTEIAMT", 1) == {"A": "0.00", "B": "0.00"}
    assert "no resource has a positive GSSPLITSCA at: X." in sheet.settle("RTM").warnings[-1]


def test_a_meter_with_no_price_takes_its_points_and_says_so():
    sheet = Sheet().price("RTSPP", N=25).put("G", "RTMG", 2, "N").put("L", "RTAML", 0, "Z")
    assert sheet.amounts("RTM", "RTEIAMT")["G"] == "-50.00"
    amounts = sheet.settle("RTM")
    assert "RTSPP stands in for RTRMPR, which is not on file at: N." in amounts.warnings
    assert amounts.unallocated == {"LARTRNAMT": [5000] * 96}


def test_a_price_is_needed_only_where_there_is_a_quantity():
    sheet = (
        Sheet().price("RTSPP", N=25, Z={n: 30 for n in range(96) if n != 6}).put("T", "RTQQES", {5: 4}, "Z")
    )
    assert sheet.amounts("RTM", "RTEIAMT", 5) == {"T": "30.00"}
    with pytest.raises(MissingPrice) as missing:
        sheet.put("T", "RTOBL", 1, "N", "Z").settle("RTM")
    assert (missing.value.name, missing.value.place, missing.value.period) == ("RTSPP", "Z", 6)


def test_with_no_dam_crrs_take_the_place_of_obligations():
    sheet = Sheet(dam_ran=False).price("RTSPPEW", Z=10).put("L", "RTAML", 1, "Z").put("L", "DAEP", 9, "Z")
    amounts = sheet.settle("RTM", crr_cents=[-9002] + [0] * 23)
    assert list(map(str, amounts.by_period("LARTRNAMT")[:5])) == [
        "12.51",
        "12.51",
        "12.50",
        "12.50",
        "-10.00",
    ]
    assert amounts.warnings == ["The DAM did not run, so these determinants were left out: DAEP."]


def test_an_own_book_takes_its_share_from_market_totals():
    sheet = Sheet().price("RTSPPEW", Z="45.20").put("M", "RTAML", 5, "Z")
    cells = {"RTAMLTOT": [29_000_000] * 96, "LARTRNAMTTOT": [-30_300_000] * 95 + [None]}
    amounts = sheet.settle("RTM", given=given_totals(cells))
    assert amounts.by_period("LARTRNAMT") == [Decimal("-5.22")] * 95 + [0]
    assert amounts.warnings[0].startswith("LARTRNAMT is left out of 1 of the day's periods")
    parts = {
        "RTEIAMTTOT": [52_800_000] * 96,
        "RTOBLAMTTOT": [-90_000_000] * 24,
        "RTAMLTOT": cells["RTAMLTOT"],
    }
    assert sheet.amounts("RTM", "LARTRNAMT", given=given_totals(parts)) == {"M": "-5.22"}
    assert "LARTRNAMT" not in sheet.settle("RTM", given={}).charges


def test_amounts_beyond_64_bits_stay_exact():
    sheet = Sheet().price("DASPP", N="9999.999999").put("G", "DAES", "999999999.999999", "N")
    assert sheet.amounts("DAM", "DAESAMT") == {"G": "-9999999998999.99"}


def test_a_new_charge_takes_one_function():
    try:

        @charge("VIRTAMT", section="0", stream="DAM")
        def fee_on_sales(daesamt, laff):
            return -daesamt * laff

        assert example(fee="0.001").amounts("DAM", "VIRTAMT") == {"G": "3.00"}
        assert FORMULAS["VIRTAMT"].text == "-daesamt * laff"
    finally:
        del FORMULAS["VIRTAMT"]


def test_the_import_knows_every_total_that_is_read():
    assert engine.totals_read("DAM") | engine.totals_read("RTM") == rulebook.TOTALS
