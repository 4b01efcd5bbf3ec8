"""A Counter-Party's page: why its credit moved, the rows behind each figure, and its state on a day."""

from html import unescape

import pytest
from django.apps import apps

from config.console.pages import sources
from credit.models import Result
from settlements.billing.models import Statement
from settlements.web.display import admin_url
from settlements.web.filters import filters_for
from settlements.web.resources import resource_for
from tests.support.access import Api, browser_for
from tests.support.console import troubled_market
from tests.support.credit import CreditDesk, flat_prices, store_prices
from tests.support.crr import hold
from tests.support.defaults import day

pytestmark = pytest.mark.django_db


def page_of(row):
    return admin_url(type(row), row.pk)


def nodes(node):
    yield node
    for part in node.parts:
        yield from nodes(part)


def trading(rulebook):
    """On 4 June the statement for the 2nd is invoiced, and that for the 4th comes in."""
    desk = CreditDesk("A AH B", rulebook)
    desk.post("06-02", A=90_000_000)
    desk.bill("06-02", A=1000, B=-1000)
    desk.bill("06-04", A=5000, B=-5000)
    desk.owe("06-02", 40)
    store_prices(desk.market, flat_prices("06-02", "06-04", X=30, Y=lambda on: on.day))
    hold(desk.market, "AH", day("07-01"), day("07-31"), source="X", sink="Y", mw=1, price=-2)
    if rulebook == "ercot-2026":
        desk.given("06-02", ILE=7)
    desk.run("06-04")
    return desk


@pytest.mark.parametrize("rulebook", ["ercot-classic", "ercot-2026"])
def test_a_move_names_its_statements_and_every_leaf_leads_to_rows(rulebook):
    desk = trading(rulebook)
    browser = browser_for("participant", desk.party("A"))
    response = browser.get(page_of(desk.party("A")))
    shown, invoice = response.context, desk.market.invoices.get(participant__code="A")
    assert sum(one.effect for one in shown["movers"]) == shown["result"].tpe - shown["before"].tpe != 0
    [(cause, because)] = [row for row in shown["cause_rows"] if row[0].name == "Unbilled DAM statements"]
    old, new = Statement.objects.filter(participant__code="A").order_by("operating_day")
    assert cause.effect == 4000
    assert [(one["url"], one["text"], one["invoice"]) for one in because] == [
        (page_of(new), "5000.00 came in", None),
        (page_of(old), "1000.00 is no longer unbilled", (invoice.number, page_of(invoice))),
    ]
    urls = set()
    for node in nodes(shown["tree"]):
        own = {url for _, url in node.links} | {url for _, url, _ in (*node.inputs, *node.settings) if url}
        assert own or node.parts, node.figure.name
        urls |= own
    assert {page_of(new), page_of(invoice), page_of(desk.market.credit_estimates.get())} <= urls
    assert all(f'href="{url}"' in unescape(response.text) for url in urls)
    for url in {url.partition("#")[0] for url in urls}:
        found = browser.get(url)
        assert found.status_code == 200, url
        if any(word in url for word in ("source=X", "kind=cash", "term=ILE")):
            assert found.context["cl"].result_count == 1, url
    assert any("source=X" in url for url in urls)
    assert page_of(new) in browser.get(page_of(shown["result"])).text


def test_the_reports_and_the_api_add_up():
    desk = trading("ercot-classic")
    desk.details("A", unsecured_limit=500)
    desk.run("06-05")
    row, before = desk.credit("06-05"), desk.credit("06-04")
    assert list(row)[-1] == "unsecured_limit" and row["unsecured_limit"] == 500
    assert row["acl"] == row["unsecured_limit"] + row["collateral"] - row["tpe"]
    moved = before["tpe"] - desk.credit("06-03")["tpe"]
    changes = desk.report("credit-changes", "06-04", counter_party="A")
    assert sum(one["effect_on_tpe"] or 0 for one in changes) == moved
    result = Result.objects.get(counter_party__code="A", date=day("06-04"), closing=True)
    causes = Api("viewer").get(f"credit-results/{result.pk}/changes").json()["causes"]
    assert sum(float(one["effect_on_tpe"]) for one in causes) == pytest.approx(float(moved))


def test_a_page_shows_the_state_of_its_day_and_what_is_left():
    desk, browser = troubled_market(), browser_for("credit-analyst")

    def shown(code, **query):
        return browser.get(page_of(desk.party(code)), query)

    assert len(shown("E").context["calls"]) == len(shown("E", date="2025-06-12").context["calls"]) == 1
    assert shown("E", date="2025-06-11").context["calls"] == []
    early, then = (shown("A", date=on).context for on in ("2025-06-03", "2025-06-10"))
    assert (early["cases"], early["breaches"]) == ([], []) and "M-0000" not in early["invoices"]
    assert (len(then["cases"]), len(then["breaches"])) == (1, 1)
    assert "of which 600.00 is still late" in shown("A").text
    exposure = browser.get("/admin/exposure/")
    assert "Short by" in exposure.text and exposure.context["watched"][0].shortage == 500

    desk.post("06-13", E=200)
    assert "of which 300.00 is still to post" in shown("E").text
    assert browser.get("/admin/").context["demands"]["called"] == {"count": 1, "amount": 300}
    desk.post("06-13", E=300)
    call = desk.market.collateral_calls.get()
    assert call.status == "open" and shown("E").context["covered"] == [call]
    dashboard = browser.get("/admin/")
    assert dashboard.context["demands"]["called"]["count"] == 0 and "Call covered" in dashboard.text
    assert Api("viewer").get(f"collateral-calls/{call.pk}").json()["still_to_post"] == "0.00"
    assert shown("E", date="2025-06-12").context["calls"][0].left == 500
    desk.declare("A", "06-13")
    desk.run("06-13", check=False)
    assert "In default since" in shown("A").text
    assert "In default since" not in shown("A", date="2025-06-12").text


def test_every_list_that_an_explanation_can_link_to_has_its_filters():
    named = [(label, filters) for lists in sources._LISTS.values() for _, label, filters in lists]
    for label, filters in [*named, ("energy.determinant", {"day": 1, "participant": 1})]:
        assert filters.keys() <= filters_for(resource_for(apps.get_model(label))).keys(), label
