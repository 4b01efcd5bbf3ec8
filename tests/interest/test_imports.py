from decimal import Decimal as D

import pytest

from interest.models import Election, Event, Total
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.kernel.errors import UserError
from tests.support.interest import JUNE_2016, Pjm
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db

HEADER = "event,date,participant,charge,bonus,area,instalments,annual_rate,elected,revised\n"


@pytest.fixture
def pjm():
    return Pjm("2016-09-01")


def stored():
    return [list(model.objects.values()) for model in (Event, Total, Election)]


def schedule(pjm, member, **params):
    return next(row for row in pjm.report("performance-schedule", **params) if row["participant"] == member)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("N,2016-07-01,A,100\nN,2016-07-01,B,,100.01", r"bonuses of event N add up to \$100.01.*\$100.00"),
        ("N,2016-07-01,A,100,,East\nN,2016-07-01,B,,50,West", r"row 3, column bonus: .*N \(West\)"),
        ("PAH,2016-06-05,A,99999.99", "more than its charges"),
        ("PAH,2016-06-05,A,1,,,,,,2017-01-01", "as revised on 2017-01-01"),
        ("N,2016-07-01,A,100,,,12", "row 2, column annual_rate: .*no FERC rate on file for 2016-Q3"),
        ("N,2016-07-01,A,100,,,12,5,2016-11-08", "begins on 2016-11-07, so the election of A comes too late"),
        ("N,2016-07-01,Z,100", "there is no participant 'Z'"),
        ("N,2016-07-01,A,-100", "column charge"),
        ("N,2016-07-01,A,100,,,0", "column instalments"),
        ("N,2016-07-01,A,100\nN,2016-07-01,A,101", "row 3, column charge: 101.00 conflicts with 100.00"),
        ("N,2016-07-01,A,100\nN,2016-07-02,B,100", "row 3, column date"),
        ("PAH,2016-06-06,A,100000", "already on file with date 2016-06-05"),
        ("N,2016-07-01,A,100,,,,,,2016-08-01", "no event N in RTO to revise"),
        ("PAH,2016-06-05,A,200000,,,,,,2016-06-01", "before it happened"),
    ],
)
def test_a_bad_file_names_the_cause_and_changes_nothing(pjm, rows, message):
    pjm.load("performance", JUNE_2016)
    before = stored()
    rows = "".join(
        row + "," * (9 - row.count(",")) + "\n" for row in f"{rows}\nOK,2016-08-01,A,5".split("\n")
    )
    with pytest.raises(UserError, match=message):
        pjm.load("performance", HEADER + rows)
    assert stored() == before


def test_an_election_after_billing_has_begun_is_refused(pjm):
    pjm.load("performance", JUNE_2016)
    election = "event,date,participant,instalments,annual_rate\nPAH,2016-06-05,{},{},{}"
    pjm.load("performance", election.format("A", 15, 5))
    pjm.load("performance", election.format("A", 12, 4))
    pjm.issue("2016-09")
    before = stored()
    for late in (("B", 12, 4), ("A", 9, ""), ("A", 12, 3)):
        with pytest.raises(UserError, match="Billing of PAH began on 2016-10-07"):
            pjm.load("performance", election.format(*late))
    pjm.load("performance", election.format("A", 12, 4))
    pjm.load("performance", JUNE_2016)
    assert stored() == before
    assert pjm.amounts("2016-09", 1667, "initial")["A"] == "8333.33"


def test_an_election_takes_the_ferc_rate_in_force_on_its_day():
    pjm = Pjm("2022-12-01")
    pjm.load("ferc-rates", "quarter,annual_rate\n2022-Q4,4.91\n2023-Q1,6.31\n2023-Q2,7.50")
    pjm.load(
        "performance", "event,date,participant,charge,instalments,elected\nW,2022-12-23,A,900000,9,2023-03-17"
    )
    row = schedule(pjm, "A")
    assert (row["annual_rate"], row["interest"]) == (D("6.31"), D("11042.50"))
    assert (row["first_month"], row["last_month"]) == ("2023-03", "2023-11")


def test_a_members_charge_and_bonus_may_stand_on_separate_rows(pjm):
    pjm.load("performance", "event,date,participant,charge,bonus\nE,6/5/2016,A,100,\nE,6/5/2016,A,,40")
    assert (schedule(pjm, "A")["charge"], schedule(pjm, "A")["bonus"]) == (100, 40)


def test_importing_the_first_file_again_does_not_undo_a_revision(pjm):
    pjm.load("performance", JUNE_2016)
    pjm.load("performance", "event,date,participant,charge\nPAH,2016-06-05,A,150000")
    before = stored()
    assert "the revision stands" in pjm.load("performance", JUNE_2016).warnings[0]
    assert stored() == before
    pjm.load("performance", "event,date,participant,charge,revised\nPAH,2016-06-05,A,100000,2016-09-02")
    pjm.run("2016-09-01")
    assert schedule(pjm, "A")["charge"] == 100000


def test_a_dated_revision_may_be_repeated_but_not_contradicted(pjm):
    pjm.load("performance", JUNE_2016)
    revision = "event,date,participant,charge,revised\nPAH,2016-06-05,B,{},2017-01-01"
    pjm.load("performance", revision.format(70000))
    before = stored()
    pjm.load("performance", revision.format(70000))
    with pytest.raises(UserError, match=r"column charge: .*already revised on 2017-01-01 to charge 70000.00"):
        pjm.load("performance", revision.format(80000))
    assert stored() == before
    later = schedule(pjm, "B", date=Total.objects.latest("pk").effective)
    assert (schedule(pjm, "B")["charge"], later["charge"], later["bonus"]) == (60000, 70000, 7500)


def test_an_events_code_in_another_letter_case_is_not_a_second_event(pjm):
    pjm.load("performance", JUNE_2016)
    before = stored()
    pjm.load("performance", JUNE_2016.replace("PAH", "pah", 3))
    assert stored() == before


def test_a_file_with_no_area_means_the_events_only_one(pjm):
    pjm.load("performance", "event,date,participant,charge,area\nE,2016-06-05,A,100,East")
    pjm.load("performance", "event,date,participant,charge\nE,2016-06-05,A,90")
    assert (schedule(pjm, "A")["area"], schedule(pjm, "A")["charge"]) == ("East", 90)
    pjm.load("performance", "event,date,participant,charge,area\nE,2016-06-05,B,100,West")
    with pytest.raises(UserError, match=r"several areas \(East, West\)"):
        pjm.load("performance", "event,date,participant,charge\nE,2016-06-05,A,80")


def test_an_ercot_market_has_no_performance_events():
    market = make_market()
    make_participant(market, "A")
    with pytest.raises(UserError, match="only a pjm market"):
        run_import(
            market, "performance", [SourceFile("p.csv", b"event,date,participant,charge\nE,2025-06-05,A,1")]
        )


def test_a_quarter_may_be_written_in_several_ways(pjm):
    pjm.load(
        "ferc-rates", "quarter,rate\n2025-Q1,8.04%\nQ2 2025,7.55\n2025-07,7.5\n10/01/2025,7.50\n1Q2026,7.2"
    )
    assert [(row["quarter"], row["annual_rate"]) for row in pjm.report("ferc-rates")] == [
        ("2025-Q1", D("8.04")),
        ("2025-Q2", D("7.55")),
        ("2025-Q3", D("7.50")),
        ("2025-Q4", D("7.50")),
        ("2026-Q1", D("7.20")),
    ]
    for unclear in ("2025-Q5", "01/04/2026"):
        with pytest.raises(UserError, match="is not a quarter"):
            pjm.load("ferc-rates", f"quarter,rate\n{unclear},8")


def test_a_rate_on_file_changes_only_as_a_correction(pjm):
    pjm.load("ferc-rates", "quarter,annual_rate\n2025-Q1,80.4")
    with pytest.raises(UserError, match=r"2025-Q1 is already on file with annual_rate 80\.4, not 8\.04"):
        pjm.load("ferc-rates", "quarter,annual_rate\n2025-Q1,8.04")
    pjm.load("ferc-rates", "quarter,annual_rate\n2025-Q1,8.04", correct="yes")
    assert pjm.report("ferc-rates") == [{"quarter": "2025-Q1", "annual_rate": D("8.04")}]
