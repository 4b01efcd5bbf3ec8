"""Every list, row and report, on books in which every kind of row exists."""

import json
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from settlements.access.callers import caller_for
from settlements.files.reporting import reports
from settlements.jobs.services import perform
from settlements.markets.models import CounterParty
from settlements.web.display import admin_url
from settlements.web.filters import filters_for
from settlements.web.resources import resources
from settlements.web.site import site
from tests.access import policy
from tests.access.world import listen, report_for
from tests.support.access import Api, browser_for

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("books")]

OWN = policy.LISTS["its own"].split()
SEALED_PRICE = "7.654321"


def by_path():
    return {resource.path: resource for resource in resources().values()}


def party(code, market="HOME"):
    return CounterParty.objects.get(market__code=market, code=code)


def ends(rows):
    """The first and the last of a list stand for the rest."""
    return rows[:1] + rows[1:][-1:]


def reading(resource, on_row):
    return [each for each in resource.actions.values() if each.reads and each.on_row == on_row]


@pytest.fixture
def without_sidebar(monkeypatch):
    """It is the same on every page, and half the cost of drawing one."""
    monkeypatch.setattr(site, "get_sidebar_list", lambda request: [])
    monkeypatch.setattr(site, "get_app_list", lambda request, app_label=None: [])


def test_the_books_hold_every_kind_of_row():
    assert [path for path, resource in by_path().items() if not resource.model.objects.exists()] == []


def test_every_page_of_the_admin_is_drawn_in_a_pinned_number_of_queries(without_sidebar):
    browser, counts = browser_for("superuser"), {}
    perform(report_for(browser.user).job_id)  # nobody else's is shown
    listen(browser.user)
    for path, resource in by_path().items():
        with CaptureQueriesContext(connection) as queries:
            assert browser.get(admin_url(resource.model)).status_code == 200, path
        counts[path] = len(queries)
        row = resource.rows(caller_for(browser.user)).first()
        assert browser.get(admin_url(resource.model, row.pk)).status_code == 200, path
        for action in resource.actions.values():
            if action.listed and caller_for(browser.user).has(action.roles):
                form = f"{admin_url(resource.model)}{f'{row.pk}/' * action.on_row}{action.slug}/"
                assert browser.get(form).status_code == 200, form
    assert {path: count for path, count in counts.items() if count > policy.ADMIN_QUERIES} == {}


@pytest.mark.parametrize("role", ["viewer", "participant"])
def test_every_list_of_the_api_takes_a_pinned_number_of_queries(role):
    api, over = Api(role, party("MINE") if role == "participant" else None), {}
    for path in by_path():
        with CaptureQueriesContext(connection) as queries:
            api.get(path)
        if len(queries) > policy.API_QUERIES + policy.FURTHER_QUERIES.get(path, 0):
            over[path] = len(queries)
    assert over == {}


def everything_seen(api, **asked):
    """What a user gets from the API's lists, rows, readings and reports, by address.

    `asked` holds values for the inputs that a reading or a report requires.
    """
    seen = {}

    def read(address, inputs=()):
        query = {name: asked[name] for name in inputs if name in asked}
        response = api.get(address, **query)
        seen[address] = response.content.decode("latin-1") + response.get("Report-Warnings", "")
        return response

    for path, resource in by_path().items():
        if (response := api.get(path, page_size=1000)).status_code == 403:
            continue
        seen[path] = response.text
        for action in reading(resource, on_row=False):
            read(action.address, ["market", *action.inputs])
        for row in ends(response.json()["results"]):
            assert read(f"{path}/{row['id']}").status_code == 200
            for action in reading(resource, on_row=True):
                read(f"{path}/{row['id']}/{action.slug}", action.inputs)
    for name, report in reports().items():
        read(f"reports/{name}", ["market", *(each.name for each in report.parameters if each.required)])
    return seen


def holding(pattern, seen):
    """The addresses at which `pattern` is found, each with the text around it."""
    found = {address: re.search(pattern, text) for address, text in seen.items()}
    return {key: hit.string[max(0, hit.start() - 60) : hit.end() + 20] for key, hit in found.items() if hit}


@pytest.mark.parametrize(("home", "away"), [("HOME", "AWAY"), ("AWAY", "HOME")])
def test_a_participant_finds_no_trace_of_a_rival_or_of_another_market(home, away):
    seen = everything_seen(
        Api("participant", party("MINE", home)),
        counter_party="MINE",
        participant="MINE-Q" if home == "HOME" else "MINE",
        default="D1",
        crr="9",
    )
    assert len(holding("MINE", seen)) > 20
    assert holding("RIVAL", seen) == {}
    assert holding(away, seen) == {}


def test_no_explanation_that_a_participant_sees_names_a_rival():
    found = 0
    for market in ("HOME", "AWAY"):
        caller = caller_for(Api("participant", party("MINE", market)).user)
        for path, resource in by_path().items():
            if "explanation" in resource.names(detail=True) and resource.shows(caller, "explanation"):
                trees = [row.explanation for row in resource.rows(caller)]
                assert "RIVAL" not in json.dumps(trees), path
                found += len(trees)
    assert found > 20


@pytest.mark.slow
def test_a_participants_admin_has_no_trace_of_a_rival(without_sidebar):
    browser = browser_for("participant", party("MINE"))
    caller, pages = caller_for(browser.user), ["/admin/"]
    for resource in resources().values():
        if row := resource.rows(caller).last():
            address = admin_url(resource.model)
            pages += [address, admin_url(resource.model, row.pk)]
            usable = [each for each in resource.actions.values() if caller.has(each.roles)]
            pages += [f"{address}{f'{row.pk}/' * each.on_row}{each.slug}/" for each in usable]
    seen = {page: browser.get(page) for page in pages}
    assert {page for page, response in seen.items() if response.status_code != 200} == set()
    assert holding("(RIVAL|AWAY)", {page: got.content.decode("latin-1") for page, got in seen.items()}) == {}


@pytest.mark.slow
def test_two_participants_share_no_row_of_their_own_and_cannot_open_each_others():
    mine = Api("participant", party("MINE"))
    browser, unshared = browser_for("participant", party("MINE")), 0
    rival = caller_for(Api("participant", party("RIVAL")).user)
    for path in OWN:
        resource = by_path()[path]
        theirs = set(resource.rows(rival).values_list("pk", flat=True))
        assert not theirs & {row["id"] for row in mine.rows(path, page_size=1000)}, path
        if theirs:
            unshared += 1
            assert mine.get(f"{path}/{min(theirs)}").status_code == 404
            assert browser.get(admin_url(resource.model, min(theirs))).status_code == 404
    assert unshared > 25


@pytest.mark.slow
def test_no_filter_or_search_tells_a_participant_anything_of_a_rival():
    api, rival = Api("participant", party("MINE")), party("RIVAL")
    caller, member = caller_for(api.user), rival.participants.get(role="CRRAH")
    asked = {"counter_party": rival.code, "counter_party_id": rival.pk}
    asked |= {"participant": member.code, "participant_id": member.pk, "owner": member.code}
    for path, resource in by_path().items():
        if resource.open_to(caller):
            assert api.rows(path, search="RIVAL") == [], path
            for name in asked.keys() & filters_for(resource).keys():
                assert not filters_for(resource)[name].apply(resource.rows(caller), caller, asked[name]), path


def test_a_report_asked_about_a_rival_gives_a_participant_no_rows():
    api, asked = Api("participant", party("MINE")), {"counter_party": "RIVAL", "participant": "RIVAL-H"}
    answers = {
        (name, each.name): api.get(f"reports/{name}", **{each.name: asked[each.name]})
        for name, report in reports().items()
        for each in report.parameters
        if each.name in asked
    }
    assert len(answers) > 5
    assert holding("RIVAL", {key: got.text for key, got in answers.items() if got.status_code == 200}) == {}


def test_the_admins_address_bar_cannot_filter_on_what_is_hidden():
    browser = browser_for("participant", party("MINE"))
    for query in ("reason__contains=RIVAL", "market__counter_parties__code=RIVAL"):
        assert browser.get(f"/admin/markets/settingchange/?{query}").status_code == 400
    assert browser_for("viewer").get("/admin/auth/user/?password__startswith=p").status_code == 400


def test_a_participant_cannot_act_in_a_rivals_name():
    mine = Api("participant", party("MINE"))
    bid = {"auction": "AUG", "reference": "X", "side": "BUY", "hedge_type": "OBL", "source": "A", "sink": "B"}
    bid |= {"tou": "PeakWD", "mw": "1", "price": "2"}
    assert (
        mine.post("auction-bids", participant="RIVAL-H", **bid).json()["errors"][0]["code"]
        == "does_not_exist"
    )
    theirs = by_path()["auction-bids"].model.objects.get(reference="RIVAL-SEALED")
    assert mine.post(f"auction-bids/{theirs.pk}/withdraw").status_code == 404
    assert mine.post("auction-bids", participant="MINE-H", **bid).status_code == 201


@pytest.mark.slow
def test_an_open_auctions_bids_are_sealed_even_from_a_superuser():
    mine = Api("participant", party("MINE"))
    bid = {
        "auction": "AUG",
        "reference": "NEW-SEALED",
        "participant": "MINE-H",
        "side": "BUY",
        "hedge_type": "OBL",
    }
    assert (
        mine.post(
            "auction-bids", **bid, source="A", sink="B", tou="PeakWD", mw=1, price=SEALED_PRICE
        ).status_code
        == 201
    )
    assert SEALED_PRICE in mine.get("auction-bids").text
    seen = everything_seen(Api("superuser"), market="HOME")
    assert "RIVAL-BUY" in seen["auction-bids"]  # that auction has closed
    assert holding(f"({SEALED_PRICE}|-SEALED)", seen) == {}
