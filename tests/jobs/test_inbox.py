"""Writes that arrive while the books are busy. Each comes on a connection of its own."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import date
from decimal import Decimal

import pytest
from django.db import connection, transaction

from config.plan import PLAN
from settlements.access.models import AuditEntry
from settlements.billing.services import collateral_held
from settlements.jobs.services import ask_to_close, closing, inbox, perform, run_due, run_through
from settlements.markets.checks import check_books
from settlements.markets.services import change_setting, lock
from settlements.store import fetch
from tests.faults import scenario
from tests.support.access import Api
from tests.support.billing import bill, pay
from tests.support.effort import slow_except
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db(transaction=True)
ASYNC = {"Prefer": "respond-async"}
DAY = date(2025, 6, 5)


def elsewhere(function, *arguments, **named):
    def call():
        try:
            return function(*arguments, **named)
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as other:
        return other.submit(call).result()


@pytest.fixture
def market(settings):
    """A owes $100 on M-000001, and 5 June is open."""
    settings.WEB_LOCK_WAIT_SECONDS = 0.05
    market = make_market()
    bill(make_participant(market, "A"), date(2025, 6, 2), 100)
    run_through(market, date(2025, 6, 4))
    return market


@contextmanager
def busy(market):
    with transaction.atomic():
        lock(market)
        yield


def post_payment(api, reference="P1", amount="40.00"):
    return elsewhere(api.post, "payments", reference=reference, participant="A", date=DAY, amount=amount)


def paid(market):
    return market.invoices.get().paid


def test_a_payment_is_a_201_while_the_books_are_busy_and_is_booked_once_they_are_free(market):
    api = Api("settlement-analyst")
    with busy(market):
        answer = post_payment(api)
        assert (answer.status_code, answer.json()["taken"]) == (201, None)
        assert post_payment(api).json()["id"] == answer.json()["id"]
        assert post_payment(api, amount="41.00").status_code == 409
        assert paid(market) == 0
    run_due(market)
    assert (paid(market), market.payments.get().taken) == (40, DAY)
    assert [(row["number"], row["status"]) for row in api.rows("inbox")] == [(1, "applied")]
    assert check_books(market) == []


def test_a_payment_that_comes_as_the_inbox_is_being_drained_needs_no_tick(market, monkeypatch):
    payer, book = market.participants.get(), inbox.HANDLERS["payment"]
    with busy(market):
        elsewhere(pay, payer, DAY, 40)

    def book_as_another_comes(entry):
        if entry.number == 1:
            elsewhere(pay, market.participants.get(), DAY, 25)
        return book(entry)

    monkeypatch.setitem(inbox.HANDLERS, "payment", book_as_another_comes)
    while drain := market.jobs.filter(kind=inbox.DRAIN, status="pending").first():
        perform(drain.pk)
    assert paid(market) == 65


def test_the_next_writer_drains_the_inbox_before_its_own_work(market):
    api = Api("superuser")
    deposit = {"counter_party": "A", "date": DAY, "reference": "C1", "amount": "5000.00"}
    with busy(market):
        assert elsewhere(api.post, "collateral", **deposit).status_code == 201
        assert collateral_held(market) == {}
    # A withdrawal of collateral that is not in hand would be refused.
    release = api.post("collateral", **deposit | {"reference": "C2", "amount": "-1.00"})
    assert release.json()["status"] == "awaiting_approval"
    run_due(market)
    assert collateral_held(market) == {"A": 5000}


def test_a_payment_does_not_overtake_one_that_is_still_in_the_inbox(market):
    api = Api("settlement-analyst")
    with busy(market):
        post_payment(api, "Z-first", "70.00")
    post_payment(api, "A-second", "70.00")
    run_due(market)
    assert dict(market.payments.values_list("reference", "unapplied")) == {"Z-first": 0, "A-second": 40}


def test_another_write_gets_a_503_or_with_prefer_a_202_and_its_outcome_later(market):
    api = Api("settlement-analyst")
    statement = {"participant": "A", "stream": "DAM", "operating_day": DAY}
    with busy(market):
        refused = elsewhere(api.post, "statements", **statement, amount="1.00")
        assert (refused.status_code, "Retry-After" in refused) == (503, True)
        answers = [elsewhere(api.post, "statements", ASYNC, **statement, amount=n) for n in ("2.00", "3.00")]
        assert [answer.status_code for answer in answers] == [202, 202]
        assert elsewhere(api.post, "statements", ASYNC, **statement, amount="x").status_code == 400
        assert elsewhere(api.get, answers[0]["Location"]).json()["status"] == "pending"
    run_due(market)
    first, second = (api.get(answer["Location"]).json() for answer in answers)
    assert api.get(first["outcome"]["url"]).json()["amount"] == "2.00"
    assert (second["status"], "already on file with amount 2.00" in second["error"]) == ("refused", True)
    assert api.post("statements", ASYNC, **statement, amount="2.00").status_code == 201


def test_a_deferred_write_is_its_senders_and_needs_its_roles_when_its_turn_comes(market):
    sender, leaver = Api("credit-analyst"), Api("credit-analyst")
    with busy(market):
        for code, api in (("NEW", sender), ("LATE", leaver)):
            assert elsewhere(api.post, "counter-parties", ASYNC, code=code).status_code == 202
    leaver.user.is_active = False
    leaver.user.save()
    other = Api("credit-analyst")
    assert other.post("counter-parties", code="OTHER").status_code == 201
    added = AuditEntry.objects.filter(subject="markets_counterparty", event="insert").order_by("pk")
    assert [(entry.after["code"], entry.actor) for entry in added][1:] == [
        ("NEW", sender.user.username),
        ("OTHER", other.user.username),
    ]
    assert "may no longer do this" in market.inbox.get(number=2).error


def test_an_upload_that_meets_a_close_lands_before_the_next_day_closes(market):
    api = Api("settlement-analyst")
    bill(make_participant(market, "B"), DAY, 1)
    bill(market.participants.get(code="A"), DAY, 1)
    change_setting(market, "billing.part_size", "1")
    perform(ask_to_close(market, date(2025, 6, 9)).pk)
    upload = api.upload("payments", f"reference,participant,date,amount\nP1,A,{DAY},40\n").json()
    perform(upload["id"])
    assert api.get(upload["result"]).json()["status"] == "queued"
    run_through(market, date(2025, 6, 9))
    assert market.payments.get().taken == date(2025, 6, 6)
    assert api.get(upload["url"]).json()["status"] == api.get(upload["result"]).json()["status"] == "done"


@pytest.mark.parametrize(
    "crash",
    [lambda entry: 1 / 0, lambda entry: fetch("SELECT repeat('long', 1000000000)")],
    ids=["in Python", "at one of PostgreSQL's limits"],
)
def test_an_entry_that_crashes_holds_up_no_other(market, monkeypatch, crash):
    monkeypatch.setitem(inbox.HANDLERS, "bad", crash)
    with busy(market):
        elsewhere(inbox.accept, market, "bad", {}, "A bad entry")
        elsewhere(pay, market.participants.get(), DAY, 40)
    run_due(market)
    assert list(market.inbox.order_by("number").values_list("status", flat=True)) == ["failed", "applied"]
    assert paid(market) == 40


STORY = scenario.ercot(seed=3, days=10)
DUE = scenario.day(8)  # DELTA's first invoice falls due, and a payment that came in time would meet it
FIRST_STEPS = {phase.stages[0][0].summary: phase.name for phase in PLAN.closing}
after_the_close = {}


def up_to_the_due_date(code, settings):
    market = STORY.create(code, settings)
    for file in sorted(STORY.files, key=lambda file: file.arrives):
        file.load(market)
    run_through(market, scenario.day(7))
    return market


def send_writes(api, market):
    common = {"market": market.code, "date": DUE}
    statement = {"participant": "ALPHA_Q", "stream": "DAM", "operating_day": scenario.day(1), "run": "final"}
    answers = [
        api.post("payments", reference="LATE", participant="DELTA_Q", amount="9000.00", **common),
        api.post("collateral", reference="MORE", counter_party="DELTA", amount="1234.56", **common),
        api.post("statements", ASYNC, market=market.code, amount="77.00", **statement),
        api.post("payments", reference="ALSO", participant="DELTA_Q", amount="500.00", **common),
    ]
    return [answer.status_code for answer in answers]


def books_a_day_later(market):
    run_through(market, scenario.day(9))
    assert check_books(market) == []
    return STORY.books(market)


@pytest.mark.parametrize("settings_", [{}, scenario.IN_SHARDS], ids=["whole", "sharded"])
@pytest.mark.parametrize("boundary", slow_except([*FIRST_STEPS.values(), "between jobs"], "between jobs"))
def test_writes_at_any_boundary_give_the_books_of_the_same_writes_after_the_close(
    monkeypatch, boundary, settings_
):
    if boundary == "between jobs" and not settings_:
        settings_ = {"credit.part_size": "7"}
    api = Api("superuser")
    if not after_the_close:
        calm = up_to_the_due_date("CALM", {})
        run_through(calm, DUE)
        assert send_writes(api, calm) == [201] * 4
        after_the_close.update(books_a_day_later(calm))
        assert calm.payments.get(reference="LATE").unapplied < Decimal(9000)
    market, answers = up_to_the_due_date("BUSY", settings_), []

    def at_a_step(fraction, summary):
        if FIRST_STEPS.get(summary) == boundary and not answers:
            answers.extend(elsewhere(send_writes, api, market))

    monkeypatch.setattr(closing, "report_progress", at_a_step)
    perform(ask_to_close(market, DUE).pk)
    if boundary == "between jobs":
        answers.extend(send_writes(api, market))
    run_through(market, DUE)
    assert answers == [201, 201, 202, 201]
    assert books_a_day_later(market) == after_the_close
