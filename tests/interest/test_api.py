import re

import pytest

from interest.models import Event, Line
from tests.support.access import Api, browser_for
from tests.support.interest import JUNE_2016, Pjm

pytestmark = pytest.mark.django_db


@pytest.fixture
def pjm():
    pjm = Pjm("2016-10-01")
    pjm.load("performance", JUNE_2016)
    return pjm


def test_an_analyst_adds_a_rate_records_an_election_and_revises_a_total(pjm):
    api, event = Api("settlement-analyst"), f"performance-events/{Event.objects.get().pk}"
    refused = api.post(f"{event}/elect", participant="A", instalments=10)
    assert (refused.status_code, "no FERC rate on file for 2016-Q4" in refused.text) == (400, True)
    assert api.post("ferc-rates", quarter="2016-10-01", annual_rate="12").status_code == 201
    assert api.post(f"{event}/elect", participant="A", instalments=10).status_code == 200
    assert api.post(f"{event}/revise", participant="A", charge="120000").status_code == 200
    assert api.post(f"{event}/revise", participant="D", bonus="100000").status_code == 400
    pjm.issue("2016-09")
    lines = api.rows("performance-lines", participant="A")
    assert sorted((line["kind"], line["amount"], line["for_month"]) for line in lines) == [
        ("initial", "12000.00", "2016-09"),
        ("interest", "12.00", "2016-09"),  # 1% of the 12,000 left for the tenth bill, over ten bills
    ]
    assert api.post(f"{event}/elect", participant="B", instalments=10).status_code == 400
    figure = api.get(
        "ferc-rates/calculate", principal="1000", after="2016-10-31", through="2016-11-30"
    ).json()
    assert figure["interest"] == "9.90"


def test_a_member_sees_only_its_own_figures_and_changes_none(pjm):
    pjm.issue("2016-09")
    api = Api("participant", pjm.market.counter_parties.get(code="D"))
    for path in ("performance-totals", "performance-lines", "billing-month-totals"):
        assert [row["participant"] for row in api.rows(path)] == ["D"]
    own, other = (Line.objects.get(participant__code=code).pk for code in "DE")
    assert api.get(f"performance-lines/{own}").json()["explanation"]["value"] == "-7777.78"
    assert api.get(f"performance-lines/{other}").status_code == 404
    assert api.get("billing-month-totals/download", layout="xml").text.count("<ROW>") == 1
    revise = f"performance-events/{Event.objects.get().pk}/revise"
    assert api.post(revise, participant="D", bonus="1").status_code == 403


def test_the_admin_shows_the_msrs_report_and_opens_a_line_into_its_formula(pjm):
    pjm.issue("2016-09")
    browser = browser_for("viewer")
    listing = browser.get("/admin/interest/monthtotal/").text
    assert "Non-Performance Monthly Charge ($)" in listing
    record = browser.get(re.search(r"/admin/interest/monthtotal/\d+/change/", listing)[0]).text
    assert "Total PJM Non-Performance Monthly Charge ($)" in record
    assert "20,555.56" in record
    download = browser.get("/admin/interest/monthtotal/download/", {"layout": "csv"})
    assert download.text.endswith("End of Report\n")
    line = Line.objects.get(participant__code="D")
    assert "own potential bonus" in browser.get(f"/admin/interest/line/{line.pk}/change/").text


def test_the_lists_download_has_only_the_member_that_was_searched_for(pjm):
    pjm.issue("2016-09")
    browser = browser_for("viewer")
    [button] = browser.get("/admin/interest/monthtotal/", {"participant": "D"}).context["actions_list"]
    assert browser.get(f"{button['path']}&layout=xml").text.count("<ROW>") == 1
    assert browser.get(button["path"].partition("?")[0], {"layout": "xml"}).text.count("<ROW>") > 1
