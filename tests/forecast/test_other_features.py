"""Forecasts of books, and with files, that use the rest of the product."""

from datetime import timedelta
from decimal import Decimal

import pytest

from credit.forecast.reports import table
from credit.forecast.services import requests
from credit.forecast.services.scenarios import Scenario
from settlements.files.sources import SourceFile
from settlements.kernel.errors import UserError
from tests.disputes.test_statement_files import xml
from tests.support.bank_files import bai2, take
from tests.support.crr import load
from tests.support.energy import price, put
from tests.support.forecast import FRI, MON, THU, TUE, ahead, column, every_table, file, retailer
from tests.support.markets import make_market, make_participant
from tests.support.screening import HEADER

pytestmark = [pytest.mark.slow, pytest.mark.django_db]


def test_a_participants_determinants_bring_no_word_of_anothers_gaps():
    market = retailer()
    for name in ("DASPP", "RTSPP", "RTSPPEW"):
        price(market, MON, name, LZ_A=25, LZ_RIVAL=25)
    put(market, MON, "RIVAL", "RTAML", {0: 5}, "LZ_RIVAL")
    header = "participant,name,operating_day,hour_ending,interval,point,value"
    own = file("determinants", header, f"A,RTAML,{MON},1,1,LZ_A,1")
    assert "RIVAL" in " ".join(ahead(market, MON, files=[own]).notes)
    assert "RIVAL" not in " ".join(ahead(market, MON, as_participant=True, files=[own]).notes)


def test_a_receipt_that_could_be_anyones_is_not_taken_for_the_partys_own():
    market = retailer()
    take(market, bai2(THU, (100, "W1", "THANKS")))  # A and B will each have an invoice of $100 by then
    everyone = [day.tpe for day in ahead(market, FRI, None).days if day.counter_party.code == "A"]
    assert column(ahead(market, FRI), "tpe") == everyone == [100, 200, 300, 400, 500]


def test_a_scenario_can_import_adders_and_dam_submissions():
    market = retailer()
    adders = "TargetDate,Source,Sink,TimeOfUse,StartDate,ACI99"
    posted = f"{MON},N,HB_HUBAVG,PeakWD,2025-07-01,"
    load(market, "adders", adders, f"{posted}-1")
    files = [
        file("adders", adders, f"{posted}-2"),
        file("dam-submissions", HEADER, f"L1,A,{MON + timedelta(1)},10,energy_bid,1,30,N,"),
    ]
    before = every_table()
    for one in files:
        outlook = ahead(market, TUE, files=[one])
        assert column(outlook, "tpe") == [100, 200]
    assert "L1 of A is rejected" in " ".join(outlook.notes) and every_table() == before


def test_a_participants_xml_statement_may_give_its_customer_id_but_not_anothers():
    market = retailer()
    for code, customer in (("A", 11), ("B", 22)):
        market.participants.filter(code=code).update(customer_id=customer)

    def tpe(customer):
        text = xml(70, "DAM SETTLEMENT").replace("XONE", customer)
        files = [("statements", SourceFile("mine.xml", text.encode()))]
        return column(ahead(market, MON, as_participant=True, files=files), "tpe")

    assert tpe("11") == [70]
    with pytest.raises(UserError, match="not one of A's own"):
        tpe("22")


def test_old_forecasts_are_dropped_but_not_a_saved_scenario_or_anothers(monkeypatch):
    monkeypatch.setattr(requests, "KEPT", 2)
    market = make_market(MON)
    party = make_participant(market, "A").counter_party
    scenario = Scenario([file("statements", "participant")])
    queued = requests.request_forecast(market, MON, None, Scenario())
    own = requests.record(market, MON, party, scenario, "", owner=party)
    staff = [requests.record(market, MON, None, scenario, name) for name in ("hot", "hot", "", "", "")]
    assert list(market.forecasts.order_by("pk")) == [queued, own, staff[1], *staff[3:]]


def test_a_forward_factor_is_not_rounded_as_if_it_were_dollars():
    market = retailer(**{"credit.method": "2026"})
    load(market, "credit-inputs", "date,counter_party,term,value", f"{MON},A,RFAF,1.2345")
    columns, [row] = table(ahead(market, MON).days)
    assert row[columns.index("rfaf")] == Decimal("1.2345")
