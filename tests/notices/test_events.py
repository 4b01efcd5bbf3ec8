import threading
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django.db import DatabaseError, connection, transaction

from credit.models import Call
from crr.auctions.models import AwardBill
from settlements.billing.services import record_payment
from settlements.jobs.services import run_due, run_through
from settlements.notices import feed
from settlements.notices.catalogue import OF_NOTICE, TYPES
from settlements.notices.models import Event
from settlements.notices.sender import Sender
from settlements.notices.services import notify
from settlements.store.snapshot import scratch_books
from tests.access import world
from tests.support.access import Api, browser_for
from tests.support.collateral import Vault
from tests.support.concurrency import elsewhere
from tests.support.defaults import Desk
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db


def of_type(events, type):
    return [(one["counter_party"], one["data"].get("amount")) for one in events if one["type"] == type]


def short_cycle(**settings):
    """A owes 1,000 and pays 600. B and C are owed 750 and 250, so they are cut by 300 and 100."""
    desk = Desk("A B C", **settings)
    desk.bill("06-02", A=1000, B=-750, C=-250)
    desk.run("06-04", check=False)
    desk.pay("06-05", desk.invoice("A"), A=600)
    desk.run("06-11", check=False)
    return desk


def test_a_short_payment_and_its_recovery_reach_each_party_with_its_own_amounts():
    desk, staff = short_cycle(), Api("viewer")
    desk.pay("06-12", A=100)
    desk.run("06-12")
    events = staff.rows("events", after=0)
    assert [one["id"] for one in events] == list(range(1, len(events) + 1))
    assert of_type(events, "invoice.issued") == [("A", "1000.00"), ("B", "-750.00"), ("C", "-250.00")]
    assert of_type(events, "payment.received") == [("A", "600.00"), ("A", "100.00")]
    assert of_type(events, "invoice.short_paid") == of_type(events, "breach.recorded") == [("A", "400.00")]
    assert of_type(events, "payout.cut") == [("B", "300.00"), ("C", "100.00")]
    recovered = [("B", "75.00"), ("C", "25.00")]
    assert of_type(events, "payout.made") == [("B", "450.00"), ("C", "150.00"), *recovered]
    assert of_type(events, "payout.recovered") == recovered
    assert "Still short: $225.00" in desk.party("B").notices.get(kind="recovery").body
    closed = [one["reference"] for one in events if one["type"] == "day.closed"]
    assert closed == [f"2025-06-{day:02}" for day in range(2, 13)]

    creditor = Api("participant", desk.party("B"))
    own = creditor.rows("events")
    assert own == [one for one in events if one["counter_party"] == "B" or one["type"] == "day.closed"]
    for link in {one["type"]: one["link"] for one in own}.values():
        assert creditor.get(link).status_code == 200
    assert creditor.rows("events", after=own[-3]["id"]) == own[-2:]
    assert creditor.get("events", after="x").status_code == 400
    reported = creditor.get("reports/events", format="csv").text.splitlines()[1:]
    assert [int(line.split(",")[0]) for line in reported] == [one["id"] for one in own]

    desk.declare("A", "06-13")
    desk.run("06-13", check=False)
    [told] = creditor.rows("events", after=own[-1]["id"], type="default.announced")
    assert told["data"] == {"default": "D-A", "defaulter": "A"}
    assert creditor.rows("events", type="default.declared") == []
    assert staff.rows("events", type="default.declared")[0]["data"]["owed"] == "300.00"


@pytest.mark.slow
def test_events_do_not_depend_on_how_the_close_is_split():
    def events(**settings):
        with transaction.atomic():
            rows = short_cycle(**settings).report("events")
            transaction.set_rollback(True)
        return [{**row, "link": None} for row in rows]

    assert events(billing__part_size=1) == events()


@pytest.mark.slow
def test_each_record_of_a_busy_market_has_its_event_and_a_party_can_follow_its_links():
    market, _ = world.build()
    for type, rows in {
        "invoice.issued": market.invoices.filter(moved_in=False),
        "award.posted": AwardBill.objects.filter(auction__market=market),
        "uplift.issued": market.uplift_sets.all(),
        "warning.issued": market.credit_warnings.all(),
        "call.issued": Call.objects.filter(market=market),
        "breach.recorded": market.breaches.all(),
        "dispute.changed": market.disputes.all(),
        "correction.made": market.corrections.exclude(booked=None),
        "day.closed": market.day_closes.exclude(closed=None),
    }.items():
        assert {event.record for event in market.events.filter(type=type)} == set(rows) != set(), type
    api = Api("participant", market.counter_parties.get(code="MINE"))
    for type, link in {one["type"]: one["link"] for one in api.rows("events", page_size=1000)}.items():
        assert api.get(link).status_code == 200, type


def test_a_refused_withdrawal_and_a_correction_are_events():
    desk = Desk("A")
    desk.post("06-03", A=-50)
    desk.pay("06-02", A=7)
    desk.run("06-02")
    desk.load(
        "corrections",
        "FIX,2025-06-03,reverse_payment,P00002,A secret",
        header="reference,date,kind,target,reason",
    )
    response = Api("participant", desk.party("A")).get("events")
    events = {one["type"]: one["data"] for one in response.json()["results"]}
    assert events["withdrawal.refused"]["amount"] == "50.00"
    assert events["payment.reversed"] == {"reversed": [{"reference": "P00002", "amount": "7.00"}]}
    assert events["correction.made"] == {"kind": "reverse_payment", "target": "P00002", "total": "7.00"}
    assert "secret" not in response.text


def test_a_withdrawn_default_is_told_to_all_and_a_refused_correction_only_to_staff():
    vault = Vault("A B")
    vault.declare("A", "06-02")
    vault.correct("refund", "B", 1, on="06-03", reference="AHEAD")
    vault.run("06-03", check=False)
    vault.correct("withdraw_default", "D-A")
    staff, own, other = (
        {one["type"]: one["data"] for one in api.rows("events")}
        for api in (Api("viewer"), *(Api("participant", vault.party(code)) for code in "AB"))
    )
    assert staff["correction.refused"]["reason"] == "B has no credit to refund."
    assert own["default.withdrawn"] == {"default": "D-A", "owed": "0.00"}
    assert own["default.retracted"] == other["default.retracted"] == {"default": "D-A", "defaulter": "A"}
    assert set(other) == {"day.closed", "default.announced", "default.retracted"}


def test_a_party_hears_of_an_expiry_and_of_collateral_that_is_refused_on_its_day():
    vault = Vault("A")
    vault.issuer("WEAK", "BBB")
    vault.letter("L", 100, "06-03", "GOOD")
    vault.letter("NEW", 100, issuer="WEAK", when="06-03")
    vault.amend("MOVE", "L", "06-03", issuer="WEAK")
    vault.run("06-02")
    own = Api("participant", vault.party("A"))
    events = [one for one in own.rows("events") if one["type"].startswith("collateral")]
    assert [(one["type"], one["data"]["instrument"]) for one in events] == [
        ("collateral.expiring", "L"),
        ("collateral.refused", "L"),
        ("collateral.expired", "L"),
        ("collateral.refused", "NEW"),
    ]
    assert {own.get(one["link"]).status_code for one in events} == {200}


def test_any_notice_is_one_event_and_a_mailed_invoice_is_no_second_one(settings):
    settings.SEND_NOTICES = True
    desk = Desk("A")
    desk.market.counter_parties.update(email="a@example.com")
    for _ in range(2):
        notify(desk.party("A"), "new-kind", 1, "Hello", "Text.")
    desk.bill("06-02", A=5)
    run_through(desk.market, date(2025, 6, 4))
    api = Api("viewer")
    [event] = api.rows("events", type="new-kind")
    assert api.get(event["link"]).json()["body"] == event["body"] == "Text."
    assert of_type(api.rows("events"), "invoice.issued") == [("A", "5.00")]


def test_the_manual_lists_every_type():
    page = (Path(__file__).parents[2] / "docs/concepts/events.md").read_text()
    assert [type for type in TYPES if f"`{type}`" not in page] == []
    assert set(OF_NOTICE.values()) <= set(TYPES)


def test_scratch_books_and_a_rolled_back_write_leave_no_event():
    desk = Desk("A")
    desk.bill("06-02", A=5)
    with scratch_books(desk.market) as copy:
        record_payment(copy.participants.get(), "P", copy.business_date, Decimal(5))
        notify(copy.counter_parties.get(), "call", 1, "Call", "Pay.")
        assert not Event.objects.exists()
    with transaction.atomic():
        desk.pay("06-02", A=5)
        assert Event.objects.count() == 1
        transaction.set_rollback(True)
    assert not Event.objects.exists()


def test_many_payments_make_their_events_in_one_query(django_assert_max_num_queries):
    desk = Desk("A B C")
    with django_assert_max_num_queries(200) as queries:
        desk.pay("06-02", A=1, B=2, C=3)
    assert Event.objects.count() == 3
    assert sum("notices_event" in query["sql"] for query in queries) == 1


def test_a_numbered_event_cannot_change():
    notify(make_participant(make_market(), "A").counter_party, "call", 1, "Call", "Pay.")
    feed.publish()
    with pytest.raises(DatabaseError), transaction.atomic():
        Event.objects.update(id=9)


@pytest.mark.django_db(transaction=True)
def test_a_long_transaction_holds_up_no_writer_and_its_event_comes_after_theirs():
    slow, quick = (make_participant(make_market(code=code), "A").counter_party for code in ("M", "N"))
    api = Api("viewer")
    with transaction.atomic():
        notify(slow, "test", "began first", "Subject", "")
        elsewhere(lambda: notify(quick, "test", "read", "Subject", ""))
        [seen] = elsewhere(lambda: api.rows("events", after=0))
        elsewhere(lambda: notify(quick, "test", "unread", "Subject", ""))
    assert seen["reference"] == "read"
    assert [one["reference"] for one in api.rows("events", after=seen["id"])] == ["unread", "began first"]


@pytest.mark.django_db(transaction=True)
def test_a_reader_among_concurrent_writers_misses_nothing():
    party = make_participant(make_market(), "A").counter_party

    def write(name):
        for number in range(25):
            with transaction.atomic(), connection.cursor() as cursor:
                notify(party, "test", f"{name}{number}", "Subject", "")
                cursor.execute("SELECT pg_sleep(%s)", [(number * ord(name)) % 7 / 1000])
        connection.close()

    writers, seen = [threading.Thread(target=write, args=[name]) for name in "abcd"], []
    for writer in writers:
        writer.start()
    writing = True
    while writing:
        writing = any(writer.is_alive() for writer in writers)
        feed.publish()
        new = Event.objects.filter(pk__gt=seen[-1][0] if seen else 0)
        seen += new.order_by("pk").values_list("pk", "reference")
    assert sorted(name for _, name in seen) == sorted(f"{name}{n}" for name in "abcd" for n in range(25))


def test_a_user_is_mailed_what_it_chose_and_may_see(settings, mailoutbox):
    settings.SEND_NOTICES = True
    desk = Desk("A B")
    desk.pay("06-02", A=9)
    browser, page = browser_for("participant", desk.party("A")), "/admin/notices/subscription/create/"
    assert "Give the e-mail address" in browser.post(page, {"types": ["payment.received"]}).text
    browser.post(page, {"types": ["payment.received", "other"], "address": "me@example.com"})

    def happen(number):
        desk.pay("06-02", A=1, B=2)
        notify(desk.party("A"), "new-kind", number, "Hello", "Text.")
        notify(desk.party("A"), "collateral-call", number, "Call", "Pay.")
        Sender().drain()
        run_due(desk.market)

    happen(1)
    [mail] = mailoutbox
    assert mail.to == ["me@example.com"]
    assert mail.subject == "[M] Payment P00002 of $1.00 from A is booked, and 1 more"
    assert "Hello\nText." in mail.body
    browser.post(page, {})
    happen(2)
    assert len(mailoutbox) == 1
