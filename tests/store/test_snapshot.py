from datetime import date

import pytest
from django.apps import apps
from django.conf import settings
from django.db import IntegrityError, OperationalError, connection, transaction

from crr.liquidation.services import outlook
from crr.models import Crr, Pack
from settlements.billing.models import Payment
from settlements.jobs.services import run_through
from settlements.ledger.models import Entry
from settlements.ledger.services import balances
from settlements.markets import checks
from settlements.markets.models import Market, Participant
from settlements.store import copies, fetch
from settlements.store.paths import paths_to
from settlements.store.snapshot import WriteRefused, in_snapshot, scratch_books, snapshot
from tests.support.access import Api
from tests.support.auctions import HOLDINGS
from tests.support.billing import bill, pay, post_collateral
from tests.support.concurrency import elsewhere, locks_that_block_writers
from tests.support.crr import load
from tests.support.markets import make_market, make_participant

MON, TUE, WED, THU, FRI = (date(2025, 6, day) for day in range(2, 7))


def billed_market(code="M"):
    market = make_market(code=code)
    bill(make_participant(market, "A"), MON, 100)
    bill(make_participant(market, "B"), MON, -100)
    post_collateral(market.counter_parties.get(code="A"), MON, 40)
    run_through(market, TUE)
    return market


def pay_and_close():
    market = Market.objects.get()
    pay(market.participants.get(code="A"), WED, 100)
    run_through(market, FRI)


def test_every_table_is_copied_or_is_known_not_to_be():
    """A new table is copied if it leads to a market by a foreign key. If it does not, decide here."""
    ours = {
        model._meta.label
        for model in apps.get_models()
        if model.__module__.split(".")[0] in ("settlements", "crr", "credit", "interest")
    }
    owned = {model._meta.label for model in paths_to(Market)}
    outside_any_market = {"access.Grant", "access.AuditEntry", "access.Replay", "access.RequestCount"}
    outside_any_market |= {"access.Custody", "access.Identity", "access.OneTimeKey"}
    outside_any_market |= {"notices.Subscription", "notices.Webhook", "notices.Delivery"}
    assert ours - owned == outside_any_market | {"jobs.Heartbeat"}
    assert owned >= settings.BULK_MODELS


def test_scratch_books_hold_one_markets_rows_and_keep_nothing(db):
    market, other = billed_market(), billed_market("OTHER")
    before, entries = balances(market), Entry.objects.filter(account__market=market).count()
    sequences = "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = 'public' ORDER BY 1"
    used, highest = fetch(sequences), Participant.objects.latest("pk").pk

    with scratch_books(market) as copy:
        assert in_snapshot() and balances(copy) == before and Entry.objects.count() == entries > 0
        assert not other.participants.exists()
        assert make_participant(copy, "NEW").pk > highest
        pay(copy.participants.get(code="A"), WED, 100)
        assert copy.payments.count() == 1
        with pytest.raises(IntegrityError), transaction.atomic():
            copy.counter_parties.create(code="NEW")

    assert not in_snapshot() and fetch(sequences) == used
    assert balances(market) == before and not Payment.objects.exists() and other.participants.count() == 2
    pay(market.participants.get(code="A"), WED, 100)  # the caller's transaction may write again


@pytest.mark.slow
def test_whole_days_close_on_scratch_books_as_they_then_do_on_the_real_ones(db):
    market = billed_market()
    written = [apps.get_model(label) for label in ("credit.Result", "crr.Settlement")]
    with scratch_books(market, *written) as copy:
        run_through(copy, date(2025, 6, 12))
        forecast = balances(copy), copy.default_cases.count()
    market.refresh_from_db()
    assert market.business_date == WED and balances(market) != forecast[0]

    run_through(market, date(2025, 6, 12))
    assert (balances(market), market.default_cases.count()) == forecast


def test_a_write_to_a_real_table_is_refused(db):
    market = make_market()
    with pytest.raises(WriteRefused, match="cannot execute INSERT"), snapshot():
        make_participant(market, "A")
    with pytest.raises(WriteRefused, match="name the bulk tables"), scratch_books(market):
        list(Pack.objects.select_for_update())
    with pytest.raises(RuntimeError, match="inside a snapshot"), snapshot(), scratch_books(market):
        pass
    assert not in_snapshot() and not market.participants.exists()


def holder():
    market = billed_market()
    load(
        market,
        "crr-holdings",
        HOLDINGS,
        "1,A,OBL,N,S,2025-06-20,2025-06-30,PeakWD,5,0",
        "2,B,OBL,N,S,2025-06-20,2025-06-30,PeakWD,7,0",
    )
    return market


@pytest.mark.slow
def test_a_bulk_table_is_read_in_place_unless_it_is_named(db):
    market = holder()
    with scratch_books(market):
        assert Crr.objects.count() == 2 and fetch("SELECT to_regclass('pg_temp.crr_crr')") == [(None,)]
    with scratch_books(market, Crr.objects.filter(owner__code="B")):
        assert [crr.reference for crr in Crr.objects.all()] == ["2"]
    with scratch_books(market, Crr.objects.none()):
        assert not Crr.objects.exists()


@pytest.mark.parametrize("via", ["shell", "api"])
def test_a_payment_and_a_close_go_through_during_a_check_which_sees_neither(
    transactional_db, monkeypatch, via
):
    market, seen = billed_market(), []

    def interrupted(market):
        seen.append(locks_that_block_writers() if via == "shell" else [])
        elsewhere(pay_and_close)
        seen.append(market.payments.count())
        seen.extend(fetch("SHOW transaction_isolation")[0] + fetch("SHOW transaction_read_only")[0])
        return []

    monkeypatch.setattr(checks, "CHECKS", {"interrupted": interrupted, **checks.CHECKS})
    if via == "shell":
        assert checks.check_books(market) == []
    else:
        assert Api("viewer").get(f"markets/{market.pk}/check").json() == {"in_order": True, "problems": []}

    assert seen == [[], 0, "repeatable read", "on"]
    market.refresh_from_db()
    assert (market.last_closed, market.payments.count()) == (FRI, 1)


@pytest.mark.slow
def test_a_payment_and_a_close_go_through_during_a_liquidation_preview(transactional_db, monkeypatch):
    party = holder().counter_parties.get(code="A")
    [alone] = outlook.preview(party, methods=["aggregated"])
    real, held = outlook.outlook, []

    def interrupted(*args):
        held.extend(locks_that_block_writers())
        elsewhere(pay_and_close)
        return real(*args)

    monkeypatch.setattr(outlook, "outlook", interrupted)
    [found] = outlook.preview(party, methods=["aggregated"])

    assert held == [] and found.summary() == alone.summary() and found.mw["settle"] == 5
    assert Market.objects.get().last_closed == FRI and Crr.objects.count() == 2


@pytest.mark.slow
def test_scratch_books_survive_an_error_and_leave_no_table_behind(transactional_db):
    market = billed_market()
    with pytest.raises(ZeroDivisionError), scratch_books(market):
        raise ZeroDivisionError
    assert fetch("SELECT count(*) FROM pg_class WHERE relpersistence = 't'") == [(0,)]
    assert not connection.in_atomic_block and not in_snapshot()
    pay_and_close()
    assert Payment.objects.count() == 1


@pytest.mark.slow
def test_no_more_scratch_books_are_open_than_the_lock_table_has_room_for(transactional_db, monkeypatch):
    market = make_market()
    monkeypatch.setattr(copies, "LOCKS_PER_SET", 10**9)

    def another():
        fetch("SELECT set_config('lock_timeout', '50ms', false)")
        with scratch_books(market) as copy:
            return copy.code

    with scratch_books(market), pytest.raises(OperationalError, match="lock timeout"):
        elsewhere(another)
    assert elsewhere(another) == market.code
