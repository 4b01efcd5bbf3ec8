import re
from datetime import timedelta
from html import unescape
from itertools import islice
from pathlib import Path
from random import Random

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client

from config import demo
from config.demo import energy, rights
from config.demo.cast import CODE, LAST_DAY, MISREAD_DAY, OUTAGE, PLANTS, START, make_cast
from config.demo.files import load
from config.demo.logins import share_password
from config.demo.stories import STORIES
from credit.services import latest_results
from crr.models import Crr
from settlements.banking.services.reconciliation import reconcile
from settlements.files.reporting import build
from settlements.jobs.services import run_due, run_through
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from tests.support.markets import make_market

TITLES = [story.title for told in STORIES.values() for story in told]


def rows(market, report, **asked):
    return list(build(report, market, **asked).records())


def column(market, report, name, **asked):
    return {row[name] for row in rows(market, report, **asked)}


def stories_for(username):
    client = Client()
    client.force_login(User.objects.get(username=username))
    page = client.get("/admin/stories/").content.decode()
    links = re.findall(r'<div data-item><a [^>]*href="([^"]+)">([^<]+)</a>', page)
    return client, {title: unescape(url) for url, title in links}


def assert_the_books_are_in_order(ercot, pjm):
    assert (ercot.counter_parties.count(), pjm.rulebook) == (20, "pjm")
    assert check_books(ercot) + check_books(pjm) == []
    assert not ercot.jobs.exclude(status="done").exists()
    assert not column(ercot, "invoices", "participant") & column(pjm, "invoices", "participant")
    assert column(pjm, "performance", "kind") == {"initial", "interest", "true_up", "default"}
    assert column(ercot, "performance", "event") == set()


def assert_credit_and_defaults_have_stories(ercot):
    standing = dict(latest_results(ercot).values_list("counter_party__code", "standing"))
    assert [standing[code] for code in ("JUNIPER", "BLUEBONNET", "PECAN")] == ["short", "warning", "ok"]
    assert column(ercot, "collateral-calls", "status") >= {"open", "met", "missed"}
    cases = {row["counter_party"]: row["status"] for row in rows(ercot, "defaults")}
    assert cases == {"MESQUITE": "declared", "YUCCA": "cured", "AGAVE": "breach"}
    assert column(ercot, "uplift-schedule", "status") == {"issued", "planned"}
    assert column(ercot, "liquidation", "disposition") >= {"settle", "sold", "offer"}
    screened = {(row["participant"], row["status"]) for row in rows(ercot, "dam-submissions")}
    assert screened == {("PECAN-Q", "accepted"), ("JUNIPER-Q", "rejected")}
    assert min(column(ercot, "drill", "loss")) > 0
    assert ercot.notices.filter(kind="collateral-expiring", counter_party__code="LANTANA").exists()


def assert_settlement_has_stories(ercot):
    assert column(ercot, "charges", "charge_type") >= {
        *("DAESAMT", "DAEPAMT", "DARTOBLAMT", "PCRUAMT", "DARRAMT", "RTEIAMT", "RTOBLAMT", "LARTRNAMT"),
        *("DACRRSAMT", "CRRRAMT", "LACRRAMT", "LACMRZAMT", "LACMRNZAMT"),
    }
    assert column(ercot, "energy-runs", "warnings") == {None}
    assert any(column(ercot, "crr-deration", "derated", date=OUTAGE[0]))
    resettled = ercot.energy_runs.get(run="resettlement")
    assert (resettled.operating_day, resettled.statements) == (MISREAD_DAY, 9)  # every load that is left
    (dispute,) = ercot.disputes.all()
    assert (dispute.amount, dispute.rejection) == (-7361, "")  # four intervals of 1,840.25
    assert_the_bank_agrees(ercot)


def assert_the_bank_agrees(ercot):
    assert set(ercot.bank_entries.exclude(status="matched").values_list("amount", flat=True)) == {48250, -35}
    found = reconcile(ercot, ercot.last_closed)
    assert found.unexplained == 0
    assert {item.reference[:3] for item in found.items} == {"PAY"}  # the latest run's wires


def assert_each_login_can_open_its_stories():
    names = share_password(User.objects.create_superuser("admin"))
    assert names == ["credit", "settlement", "approver", "juniper"]
    assert all(list(stories_for(name)[1]) == TITLES for name in names[:2])
    for name in ("approver", "juniper"):
        client, links = stories_for(name)
        assert "A collateral call" in links
        assert ("A corrected meter" in links) == (name == "approver")
        assert [title for title, url in links.items() if client.get(url).status_code != 200] == []
    assert 'href="/admin/stories/"' in client.get("/admin/").content.decode()


def assert_a_further_month_is_uneventful(ercot, foreseen):
    run_through(ercot, LAST_DAY + timedelta(30))  # a day that waited would raise
    run_due(ercot)
    assert check_books(ercot) == []
    assert not ercot.jobs.exclude(status="done").exists()
    cases = {row["counter_party"]: row["status"] for row in rows(ercot, "defaults")}
    assert cases == {"MESQUITE": "declared", "YUCCA": "cured", "AGAVE": "cured"}
    calls = rows(ercot, "collateral-calls")
    assert {row["counter_party"] for row in calls if row["status"] in ("missed", "cured")} == {"MESQUITE"}
    later = [row for row in calls if row["date"] > LAST_DAY]
    assert min(row["date"] for row in later if row["counter_party"] == "CYPRESS") == foreseen
    assert "LANTANA" in {row["counter_party"] for row in later}
    assert ercot.energy_runs.filter(stream="DAM").count() == (LAST_DAY - START).days + 31
    assert_the_bank_agrees(ercot)


@pytest.mark.example
@pytest.mark.django_db
def test_the_demo_tells_every_story_and_stays_sensible_for_a_month():
    demo.build()
    connection.cursor().execute("ANALYZE")  # as autovacuum would, had the rows been committed
    ercot, pjm = Market.objects.filter(made_up=True)
    run_due(ercot)
    forecast = ercot.forecasts.get()
    assert_the_books_are_in_order(ercot, pjm)
    assert_credit_and_defaults_have_stories(ercot)
    assert_settlement_has_stories(ercot)
    assert_each_login_can_open_its_stories()
    assert_a_further_month_is_uneventful(ercot, forecast.days.filter(call__gt=0).earliest("date").date)


def test_a_real_market_with_the_demos_code_is_given_nothing(db, admin_client):
    market = make_market(LAST_DAY, code=CODE)
    run_through(market, LAST_DAY)
    assert not market.price_days.exists()
    assert "no stories to tell" in admin_client.get("/admin/stories/").content.decode()


def test_the_manual_lists_every_story():
    page = (Path(__file__).parents[2] / "docs/operating/demo.md").read_text()
    assert [title for title in TITLES if f"| {title} |" not in page] == []


def test_the_released_makers_still_give_files_that_import(db):
    rng = Random(1)
    market, parties = make_market(START), make_cast(rng)
    assert [party.code for party in parties if party.mwh < 0] == [party.code for party in PLANTS]
    load(market, "counter-parties", ({"code": party.code} for party in parties))
    members = ((party.code, *each) for party in parties for each in party.participants.items())
    load(market, "participants", ({"counter_party": a, "code": b, "role": c} for a, b, c in members))
    first_day = [row for row in energy.statements(rng, parties) if row["operating_day"] == START]
    load(market, "statements", first_day)
    load(market, "activity", energy.activity(rng, parties))
    load(market, "dam-prices", islice(energy.prices(rng), 24 * 8))
    load(market, "crr-holdings", rights.holdings(rng, parties[:1]))
    assert (market.statements.count(), market.price_days.count()) == (60, 1)
    assert Crr.objects.count() == 24
    assert abs(sum(float(row["amount"]) for row in first_day if row["stream"] == "RTM")) < 0.2
