"""Opening an amount, and comparing two runs, as staff and as a participant."""

import re
from decimal import Decimal
from html import unescape

import pytest

from settlements.energy.models import ComputedStatement
from settlements.energy.rules.periods import Period, periods_in
from settlements.energy.rules.stored import unpack_amounts
from settlements.energy.services.explaining import explain_amount
from settlements.files.reporting import build
from settlements.kernel.errors import UserError
from tests.support.access import Api, approve, browser_for
from tests.support.energy import price, put
from tests.support.energy_books import DAY, Books

pytestmark = pytest.mark.django_db
FIRST = Period(1, 1, False)


@pytest.fixture
def books():
    books = Books(DAY.replace(day=6), energy__admin_fee="0.63")
    books.put()
    return books


def computed(who, stream="RTM"):
    return ComputedStatement.objects.filter(participant__code=who, run__stream=stream).latest("pk")


def values(figure):
    return {one.name.removesuffix(", hour ending 1, interval 1"): str(one.value) for one in figure.walk()}


def test_an_amount_opens_down_to_the_rows_that_its_run_read(books):
    initial = books.run(6) and computed("L")
    books.put("L,RTAML,1,1,LZ_A,,99", version=2, name="later.csv")
    price(books.market, DAY, "RTSPP", LZ_A=1)
    figure = explain_amount(initial, "rteiamt", FIRST, staff=True)
    assert values(figure) == {
        "RTEIAMT at LZ_A": "-130.20",
        "RTSPP at LZ_A": "45.00",
        "S at LZ_A": "27.00",
        "DAEP at LZ_A, hour ending 1": "100.00",
        "RTQQEP at LZ_A": "8.00",
        "RTSPPEW at LZ_A": "45.20",
        "RTAML at LZ_A": "24.00",
    }
    assert figure.parts[-1].note.endswith("initial version 1, from meters.csv, row 6.")
    share = explain_amount(initial, "LARTRNAMT", FIRST)
    assert (share.value, share.inputs["RTAMLTOT"], share.inputs["RTOBLAMTTOT"]) == (
        Decimal("-25.08"),
        29,
        -90,
    )


def test_every_charge_type_opens_and_a_co_owner_stays_private(books):
    market = books.market
    price(market, DAY, "MCPC", RU=8)
    for who, name, value, *place in (
        ("G", "SSQ", 12, "N", "LZ_A"),
        ("L", "DARUO", 5),
        ("G", "BLTRAMT", "1.005"),
    ):
        put(market, DAY, who, name, value, *place)
    offers = {"DASUO": 9000, "DASUCAP": 8000, "SUFLAG": 1, "DAMWENEFLAG": 1, "PCRUR": {0: 10}}
    for name, value in offers.items():
        put(market, DAY, "G", name, value, resource="U1")
    put(market, DAY, "G", "DAESR", {0: 100, 1: 60, 5: 7}, "N", resource="U1")
    put(market, DAY, "G", "MEBL", -2, "N", resource="B1")
    put(market, DAY, "I", "MEB", "7.777", "N", site="X", bus="B")
    for who, output in (("G", 1), ("I", 2)):
        put(market, DAY, who, "GSSPLITSCA", output, "N", site="X", resource=f"{who}1")
    books.state("G", "RTM", 4, "OTHERAMT")
    books.run(6)
    for row in ComputedStatement.objects.all():
        for name, cents in unpack_amounts(row.layout, bytes(row.values)).items():
            figure = explain_amount(row, name, periods_in(DAY, len(cents))[0])
            assert figure.value * 100 == int(cents[0])
            assert figure.parts or name == "OTHERAMT"
    own, staff = (values(explain_amount(computed("G"), "RTEIAMT", FIRST, staff)) for staff in (False, True))
    assert own["RESREV at N resource G1 site X"] == "67.4006666667"
    assert staff.keys() - own.keys() == {
        "MEB of I at N site X bus B",
        "RTRMPR at B",
        "GSSPLITSCA of I at N resource I1 site X",
    }
    whole = values(explain_amount(computed("G", "DAM"), "DAMWAMT", Period(1, None, False)))
    assert [name[-1] for name in whole if name.startswith("DAESR")] == ["1", "2"]


@pytest.mark.slow
def test_two_runs_are_compared_with_the_inputs_that_differ(books):
    books.put("M,RTAML,1,1,LZ_A,,6", run="final")
    price(books.run(6).market, DAY, "RTSPP", N={95: 26})
    books.run(11)
    changes = {
        (r["participant"], r["charge_type"]): str(r["change"]) for r in books.rows("energy-comparison")
    }
    assert changes == {
        ("L", "LARTRNAMT"): "-35.32",
        ("M", "ESACAMT"): "0.63",
        ("M", "LARTRNAMT"): "-9.88",
        ("M", "RTEIAMT"): "45.20",
    }

    def inputs(party=None):
        report = build(
            "energy-input-changes", books.market, counter_party=party, params={"before": "initial"}
        )
        return [(r["participant"], r["name"], str(r["before"]), str(r["after"])) for r in report.records()]

    public = [
        (None, "RTSPP", "25", "26"),
        (None, "RTAMLTOT", "29", "30"),
        (None, "RTEIAMTTOT", "108.8", "154"),
    ]
    assert inputs() == [("M", "RTAML", "5", "6"), *public]
    assert inputs(books.market.counter_parties.get(code="L")) == public
    with pytest.raises(UserError, match="There are: initial:1, final:1"):
        books.rows("energy-comparison", run="final:2")


def test_reports_show_a_participant_only_its_own(books):
    party = books.run(6).market.counter_parties.get(code="M")
    assert {row[1] for row in build("energy-amounts", books.market, counter_party=party).rows} == {"M"}
    asked = {"charge_type": "RTEIAMT", "hour_ending": "1", "interval": "1"}
    [top, *_] = rows = build("energy-explanation", books.market, counter_party=party, params=asked).records()
    assert top["value"] == 226 and "meters.csv" not in str(rows)
    with pytest.raises(UserError, match="There is no participant L"):
        build("energy-explanation", books.market, counter_party=party, params=asked | {"participant": "L"})
    with pytest.raises(UserError, match="4 statements have RTEIAMT"):
        books.rows("energy-explanation", **asked)


@pytest.mark.slow
def test_a_statements_page_leads_to_each_explanation(books):
    party, row = books.run(6).market.counter_parties.get(code="L"), computed("L")
    browser = browser_for("participant", party)
    page = browser.get(f"/admin/billing/statement/{row.statement_id}/change/").content.decode()
    assert all(text in page for text in ("Summary", "Revenue neutrality", "Hour ending 24, interval 4"))
    [_, link] = re.findall(r'href="([^"]+)">−130.20<', page)
    assert "RTSPPEW at LZ_A" in browser.get(unescape(link)).content.decode()
    api = Api("participant", party)
    assert len(api.get(f"computed-statements/{row.pk}/intervals").json()) == 3 * 96
    assert (
        api.get(f"computed-statements/{row.pk}/explain", charge_type="RTEIAMT", hour_ending=1).status_code
        == 400
    )
    assert (
        api.get(f"computed-statements/{computed('M').pk}/explain", charge_type="RTEIAMT").status_code == 404
    )


@pytest.mark.slow
def test_resettling_from_the_api_needs_a_second_person(books):
    price(books.run(6).market, DAY, "RTSPP", DC_E=29)
    api = Api("settlement-analyst")
    proposed = api.post("settlement-runs/resettle", operating_day=DAY, stream="RTM", reason="A price")
    assert len(books.runs()) == 2
    assert approve(proposed).status_code == 200
    answer = api.get(f"settlement-runs/{books.market.energy_runs.latest('pk').pk}/compare").json()
    assert [row["participant"] for row in answer["amounts"]] == ["I", "L", "M"]
