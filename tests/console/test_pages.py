"""The figures on the control room's pages, worked by hand from tests/support/console.py."""

import re
from datetime import date
from decimal import Decimal

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils.html import escape

from config.console.pages.counter_party import largest_causes
from config.console.templatetags.console import dollars
from credit.rules.changes import changes
from settlements.access.callers import caller_for
from settlements.defaults.models import Breach
from settlements.jobs.models import Job
from settlements.jobs.services import run_through
from settlements.kernel.explain import Figure
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import change_setting, create_market
from settlements.web.display import admin_url, prose, words
from settlements.web.resources import resources
from tests.support.access import browser_for
from tests.support.console import NAME, troubled_market

pytestmark = pytest.mark.django_db
MADE_UP = "Made-up data."
QUERIES = {
    "dashboard": 31,
    "exposure": 10,
    "rulebook": 8,
    "counter-party": 23,
    "default": 55,
    "drill form": 12,
}


def page_of(row):
    return admin_url(type(row), row.pk)


def steps(response):
    return [(step.label, step.amount) for step in response.context["waterfall"]]


def test_an_empty_installation_says_how_to_begin():
    browser = browser_for("superuser")
    assert "There is no market yet" in browser.get("/admin/").text
    for page in ("exposure", "rulebook", "upload", "reports", "reports/credit", "drill/drill/create"):
        assert browser.get(f"/admin/{page}/", follow=True).status_code == 200, page


@pytest.mark.parametrize(
    ("page", "status", "reason"),
    [
        ("billing/invoice/1/change/", 404, "There is no such page"),
        ("billing/invoice/?nope=1", 400, "cannot be filtered"),
        ("nowhere/", 404, "There is no such page"),
        ("billing/payment/create/", 403, "This needs the role settlement-analyst."),
        ("upload/", 403, "Your roles do not allow this."),
    ],
)
def test_a_refusal_says_why_and_keeps_the_menu(page, status, reason):
    response = browser_for("viewer").get(f"/admin/{page}")
    assert response.status_code == status
    assert reason in response.text and 'id="nav-sidebar"' in response.text


def test_a_form_starts_in_the_market_that_the_header_names():
    create_market("FAKE", "pjm", date(2025, 6, 2), made_up=True)
    create_market("REAL", "pjm", date(2025, 6, 2))
    text = browser_for("settlement-analyst").get("/admin/billing/payment/create/").text
    assert re.search(r'aria-label="Switch market">(\w+)', text)[1] == "REAL"
    assert re.search(r'<select name="market".*?<option value="(\w+)"', text, re.DOTALL)[1] == "REAL"


def test_labels_keep_the_trades_spelling_and_help_shows_code_as_code():
    assert [words(name) for name in ("Mw", "dam_net", "crr_id")] == ["MW", "DAM net", "CRR ID"]
    assert prose("`a` is < b") == "<code>a</code> is &lt; b"


@pytest.mark.parametrize(("rulebook", "has_events"), [("ercot-2026", False), ("pjm", True)])
def test_a_new_market_has_a_dashboard_that_fits_its_rulebook(rulebook, has_events):
    create_market("NEW", rulebook, date(2025, 6, 2))
    text = browser_for("viewer").get("/admin/").text
    assert "No credit has been calculated yet" in text
    assert ("Performance events<a class=" in text) == has_events


@pytest.mark.parametrize(
    ("amount", "text"),
    [("0", "$0"), ("898.40", "$898"), ("999999", "$1M"), ("-1254000", "−$1.25M"), ("20e9", "$20B")],
)
def test_a_headline_amount_has_three_digits(amount, text):
    assert dollars(Decimal(amount)) == text


def test_a_maximum_that_passes_to_another_day_is_named_for_its_own_move():
    def tpe(day, highest, unpaid):
        maximum = Figure("Highest", Decimal(highest), parts=[Figure(f"RTLE of {day}", Decimal(highest))])
        return Figure("TPE", Decimal(highest + unpaid), parts=[maximum, Figure("Unpaid", Decimal(unpaid))])

    causes = largest_causes(list(changes(tpe("Monday", 900, 0), tpe("Friday", 930, 200))))
    assert [(one.name, one.difference) for one in causes] == [("Unpaid", 200), ("Highest", 30)]


@pytest.fixture(scope="class")
def desk(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield troubled_market()
        transaction.set_rollback(True)


class TestTroubledMarket:
    def test_the_dashboard_puts_the_short_first_then_the_breach_then_the_nearest(self, desk):
        credit = browser_for("viewer").get("/admin/").context["credit"]
        first = [(one.result.counter_party.code, one.trouble) for one in credit["nearest"][:3]]
        assert first == [("E", ""), ("A", "In breach"), ("D", "")]
        assert (credit["short"], credit["shortage"], credit["near"]) == (1, 500, 1)
        assert credit["nearest"][0].moved == 1500

    def test_the_dashboard_adds_up_calls_money_defaults_and_uplift(self, desk):
        shown = browser_for("viewer").get("/admin/").context
        assert shown["demands"]["called"] == {"count": 1, "amount": 500}
        assert shown["demands"]["breached"] == {"count": 1, "amount": 600}  # less 300 drawn and 100 paid
        money = [shown["money"][term] for term in ("due_in", "overdue", "held_back")]
        assert money == [250, 600, 600]
        assert (shown["defaults"]["count"], shown["defaults"]["outstanding"]) == (1, 600)
        assert shown["uplift"]["next"].amount == 600

    def test_the_dashboard_counts_a_missed_call_once_as_a_breach(self, desk):
        market = Market.objects.get(pk=desk.market.pk)
        run_through(market, market.collateral_calls.get().due)
        demands = browser_for("viewer").get("/admin/").context["demands"]
        shown = [*demands["calls"], *demands["breaches"]]
        assert [(type(one), one.amount) for one in shown if one.counter_party.code == "E"] == [(Breach, 500)]

    def test_a_waiting_job_names_its_input_to_staff_alone(self, desk):
        own = {"market": desk.market, "counter_party": desk.party("B")}
        Job.objects.create(**own, kind="close", key="1", status="waiting", waiting_for="the prices of C")
        assert "Waiting for the prices of C" in browser_for("viewer").get("/admin/").text
        theirs = browser_for("participant", desk.party("B")).get("/admin/")
        assert theirs.context["jobs"]["waiting"] == 1
        assert "the prices of C" not in theirs.text

    def test_a_counter_partys_page_says_what_moved_since_yesterday(self, desk):
        shown = browser_for("viewer").get(page_of(desk.party("E"))).context
        tiles = {tile.path[-1]: (tile.amount, tile.moved) for tile in shown["tiles"]}
        assert (tiles["TPE"], tiles["Collateral"], tiles["ACL"]) == ((1500, 1500), (1000, 0), (-500, -1500))
        assert shown["before"].date == date(2025, 6, 11)
        [mover] = shown["movers"]
        assert mover.difference == 1500
        assert "FOR-E" in " ".join(mover.causes)

    def test_a_counter_partys_page_counts_the_breaches_that_it_leaves_out(self, desk, monkeypatch):
        monkeypatch.setattr("config.console.pages.counter_party.NOTICES", 0)
        assert ">1 more open breach<" in browser_for("viewer").get(page_of(desk.party("A"))).text

    def test_a_counter_partys_page_goes_back_to_any_day(self, desk):
        browser, page = browser_for("viewer"), page_of(desk.party("E"))
        assert browser.get(page, {"date": "2025-06-11"}).context["result"].tpe == 0
        assert "No credit had been calculated by" in browser.get(page, {"date": "0001-01-01"}).text
        assert "is not a date" in browser.get(page, {"since": "soon"}).text

    def test_a_defaults_page_follows_the_money_to_those_who_bear_it(self, desk):
        response = browser_for("viewer").get(page_of(desk.party("A").default_cases.get()))
        assert steps(response) == [
            ("Unpaid", 1000),
            ("Collateral drawn", -300),
            ("Short-paid", 700),
            ("Recovered", -100),
            ("Remaining loss", 600),
        ]
        drawn = response.context["waterfall"][1]
        assert (drawn.left, drawn.width) == (0.7, 0.3)
        bearers = [(one.name, one.short, one.share) for one in response.context["bearers"]["rows"]]
        assert bearers == [("B", 360, 450), ("C", 240, 150), ("Total", 600, 600)]

    def test_a_participant_sees_only_itself_on_the_dashboard(self, desk):
        browser = browser_for("participant", desk.party("D"))
        shown = browser.get("/admin/").context
        assert [one.result.counter_party.code for one in shown["credit"]["nearest"]] == ["D"]
        assert [line["values"][-1] for line in shown["chart"]["lines"]] == [950, 1000]
        counts = shown["demands"]["called"]["count"], shown["demands"]["breached"]["count"]
        assert (*counts, shown["defaults"]["count"], shown["money"]["due_in"]) == (0, 0, 0, 0)
        assert len(browser.get("/admin/exposure/").context["watched"]) == 1
        assert browser.get(page_of(desk.party("E"))).status_code == 404
        assert browser.get(page_of(desk.party("A").default_cases.get())).status_code == 404

    def test_a_declared_default_shows_a_participant_its_own_share_and_no_collateral(self, desk):
        desk.declare("A", "06-13")
        desk.run("06-13", check=False)
        response = browser_for("participant", desk.party("C")).get(
            page_of(desk.party("A").default_cases.get())
        )
        assert steps(response) == [("Short-paid", 700), ("Recovered", -100), ("Remaining loss", 600)]
        assert [(one.name, one.share) for one in response.context["bearers"]["rows"]] == [("C", 150)]
        assert "Collateral drawn" not in response.text

    def test_the_chosen_market_is_remembered_and_marked_if_made_up(self, desk):
        create_market("FAKE", "pjm", date(2025, 6, 2), made_up=True)
        browser = browser_for("superuser")
        assert MADE_UP not in browser.get("/admin/").text
        assert MADE_UP in browser.get("/admin/?market=FAKE").text
        for page in ("", "rulebook/", "upload/", "reports/credit/", "billing/invoice/"):
            assert MADE_UP in browser.get(f"/admin/{page}").text, page
        assert MADE_UP not in browser.get(page_of(desk.party("E"))).text
        assert browser.get("/admin/?market=NONE").status_code == 404
        assert browser_for("participant", desk.party("D")).get("/admin/?market=FAKE").status_code == 404

    def test_the_rulebook_shows_a_dated_change_as_coming_and_then_in_force(self, desk):
        change_setting(desk.market, "uplift.cap", "123", date(2025, 7, 1))
        browser = browser_for("viewer")

        def line(day):
            groups = dict(browser.get("/admin/rulebook/", {"date": day}).context["groups"])
            return next(one for one in groups["uplift"] if one.setting.key == "uplift.cap")

        before, after = line("2025-06-30"), line("2025-07-01")
        assert (before.value, [one.value for one in before.coming]) == (before.preset, ["123"])
        assert (after.value, after.coming) == ("123", [])

    @pytest.mark.parametrize("role", ["superuser", "participant"])
    def test_the_sidebar_leads_to_every_list_that_a_user_may_open(self, desk, role):
        browser = browser_for(role, desk.party("D") if role == "participant" else None)
        text, caller = browser.get("/admin/").text, caller_for(browser.user)
        linked = {model for model in resources() if f'href="{admin_url(model)}"' in text}
        assert linked == {model for model, each in resources().items() if each.open_to(caller)}

    def test_a_name_stays_text(self, desk):
        browser = browser_for("credit-analyst")
        for page in ("/admin/", "/admin/exposure/", page_of(desk.party("E")), "/admin/drill/drill/create/"):
            text = browser.get(page).text
            assert escape(NAME) in text and NAME not in text, page

    def test_query_counts_are_pinned(self, desk):
        browser, counts = browser_for("credit-analyst"), {}
        pages = {
            "dashboard": "/admin/",
            "exposure": "/admin/exposure/",
            "rulebook": "/admin/rulebook/",
            "counter-party": admin_url(CounterParty, desk.party("E").pk),
            "default": page_of(desk.party("A").default_cases.get()),
            "drill form": "/admin/drill/drill/create/",
        }
        for name, page in pages.items():
            with CaptureQueriesContext(connection) as queries:
                assert browser.get(page).status_code == 200
            counts[name] = len(queries)
        assert {name: count for name, count in counts.items() if count > QUERIES[name]} == {}
