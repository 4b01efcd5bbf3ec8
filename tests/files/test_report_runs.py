"""Reports that run as jobs."""

import re
from datetime import date, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client
from django.utils import timezone

from settlements.access.models import Grant
from settlements.files import limits, reporting
from settlements.files.models import ReportRun
from settlements.jobs.services import perform, run_due, tick
from settlements.markets.models import Market
from settlements.markets.services import lock
from tests.support.access import Api, make_user
from tests.support.billing import pay
from tests.support.concurrency import elsewhere
from tests.support.markets import make_market, make_participant

MON = date(2025, 6, 2)
ASYNC = {"Prefer": "wait=5, Respond-Async"}


def two_payers():
    market = make_market()
    for code, amount in (("A", "11.11"), ("B", "22.22")):
        pay(make_participant(market, code), MON, amount)
    return market


@pytest.fixture
def market(db):
    return two_payers()


def ask(api, name="payments", **query):
    return api.client.get(f"/api/v1/reports/{name}/", {"format": "csv", **query}, headers=ASYNC)


def built(api, market, **query):
    answer = ask(api, **query)
    assert answer.status_code == 202, answer.content
    run_due(market)
    return answer.json()["result"]


def test_a_report_job_gives_the_same_file_as_asking_at_once(market):
    api = Api("viewer")
    answer = ask(api, date="2025-06-02")
    assert (answer.status_code, answer["Preference-Applied"]) == (202, "respond-async")
    url = answer.json()["result"]
    assert api.get(url).json()["status"] == "queued" and api.get(f"{url}download/").status_code == 400

    run_due(market)

    assert api.get(answer["Location"]).json()["status"] == "done"
    assert [api.get(url).json()[name] for name in ("status", "rows")] == ["done", 2]
    stored, direct = api.get(f"{url}download/"), api.get("reports/payments", format="csv", date="2025-06-02")
    assert stored.content == direct.content and b"11.11" in stored.content and b"22.22" in stored.content
    for header in ("Content-Type", "Content-Disposition", "Report-Warnings"):
        assert stored.get(header) == direct.get(header)


def test_it_has_the_callers_rows_and_nobody_else_may_see_it(market):
    party = market.counter_parties.get(code="A")
    api = Api("participant", party)
    url = built(api, market)

    content = api.get(f"{url}download/").content
    assert b"11.11" in content and b"22.22" not in content
    for other in (Api("participant", party), Api("superuser")):
        assert other.rows("report-runs") == []
        assert [other.get(url).status_code, other.get(f"{url}download/").status_code] == [404, 404]
    assert ask(api, "trial-balance").status_code == 403


def test_a_user_who_leaves_the_staff_gets_no_report_built_for_the_staff(market):
    api = Api("viewer")
    url, queued = built(api, market), ask(api).json()
    Grant.objects.filter(user=api.user).delete()
    Grant.objects.create(
        user=api.user, role="participant", counter_party=market.counter_parties.get(code="A")
    )
    perform(queued["id"])

    assert api.get(f"{url}download/").status_code == 404
    late = ReportRun.objects.latest("pk")
    assert late.content is None and "role has changed" in late.error


def test_bad_options_are_refused_at_once_and_a_later_refusal_is_kept_with_the_run(market):
    api = Api("viewer")
    assert ask(api, "drill", drill="first").status_code == ask(api, format="doc").status_code == 400
    assert not ReportRun.objects.exists()

    url = built(api, market, name="drill")
    run = api.get(url).json()
    assert run["status"] == "failed" and "no finished drill" in run["error"]
    assert api.get(f"{url}download/").status_code == 400 and ReportRun.objects.get().job.error == ""


def test_a_file_given_as_an_option_reaches_the_worker(market):
    api = Api("viewer")
    file = SimpleUploadedFile("mine.csv", b"these,are\nnot,paths\n")
    answer = api.client.post("/api/v1/reports/adders/", {"paths": file}, headers=ASYNC)
    run_due(market)
    assert api.get(answer.json()["result"]).json()["error"].startswith("mine.csv")
    assert ReportRun.objects.get().uploads is None


def test_old_results_are_removed_and_a_user_has_only_so_many(market, monkeypatch):
    api = Api("viewer")
    url = built(api, market)
    assert ReportRun.objects.get().expires > timezone.now() + timedelta(days=6)
    ReportRun.objects.update(expires=timezone.now() - timedelta(minutes=1))
    assert api.get(f"{url}download/").status_code == 404
    tick()
    assert not ReportRun.objects.exists()

    monkeypatch.setattr(limits, "REPORTS_KEPT", 3)
    monkeypatch.setattr(limits, "REPORTS_QUEUED", 2)
    urls = [built(api, market) for _ in range(4)]
    assert [api.get(each).status_code for each in urls] == [404, 200, 200, 200]
    assert [ask(api).status_code for _ in range(3)] == [202, 202, 400]


def test_the_admin_queues_a_report_and_offers_the_download(market):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(make_user("viewer"))
    page = browser.get("/admin/reports/payments/").text
    token = re.search(r'formaction="\?background=csv" name="csrfmiddlewaretoken" value="(\w+)"', page)[1]

    form = {"market": market.code, "csrfmiddlewaretoken": token}
    address = browser.post("/admin/reports/payments/?background=csv", form)["Location"]
    assert "Waiting for a worker" in browser.get(address).text
    run_due(market)

    link = re.search(r'href="([^"]*/reportrun/[^"]*/download/[^"]*)"', browser.get(address).text)[1]
    assert b"22.22" in browser.get(link).content


def test_a_report_job_reads_one_moment_and_waits_for_no_writer(transactional_db, monkeypatch):
    market, api = two_payers(), Api("viewer")

    def counts(request):
        yield (request.market.payments.count(),)
        elsewhere(lambda: pay(Market.objects.get().participants.get(code="A"), MON, 1))
        yield (request.market.payments.count(),)

    with transaction.atomic():
        lock(market)
        url = elsewhere(lambda: ask(api)).json()["result"]
    report = reporting.Report("payments", counts, ["count"], [], reporting.STAFF, "", {})
    monkeypatch.setitem(reporting._REPORTS, "payments", report)
    perform(ReportRun.objects.get().job_id)

    assert api.get(f"{url}download/").content.split() == [b"count", b"2", b"2"]
    assert market.payments.count() == 3
