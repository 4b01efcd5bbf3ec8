"""Every wait has a limit, but for migrations, backups and restores."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import timedelta

import psycopg
import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import Error, connection, connections
from django.db.models.signals import pre_migrate
from django.urls import reverse
from django.utils import timezone

from config.runtime.embedded import Postgres
from config.runtime.errors import explain
from config.settings.numbers import seconds_by_name
from settlements.jobs import registry
from settlements.jobs.limits import time_limit
from settlements.jobs.services import enqueue, job, perform, tick
from settlements.kernel.errors import Busy
from settlements.markets.services import lock, save_counter_party
from tests.support.access import Api, browser_for
from tests.support.markets import make_market
from tests.support.processes import PATIENCE, environment, eventually, finish, gridsettle, start


@pytest.fixture
def market(db, settings):
    settings.LOCK_WAIT_SECONDS = 0.05
    kinds = dict(registry.JOB_KINDS)
    yield make_market()
    registry.JOB_KINDS.clear()
    registry.JOB_KINDS.update(kinds)


@contextmanager
def another_session():
    with closing(connections.create_connection("default")) as other, other.cursor() as cursor:
        yield cursor


@contextmanager
def held_by_another(market):
    with another_session() as cursor:
        cursor.execute("SELECT pg_advisory_lock(1, %s::int)", [market.pk])
        yield
        cursor.execute("SELECT pg_advisory_unlock_all()")


def shown(name, session=None):
    with connection.cursor() as own:
        cursor = session or own
        cursor.execute(f"SHOW {name}")
        return cursor.fetchone()[0]


@pytest.mark.parametrize("shared", [False, True])
def test_a_lock_that_is_not_had_in_time_is_a_typed_error_and_leaves_the_transaction_usable(market, shared):
    usual = shown("lock_timeout")
    with held_by_another(market), pytest.raises(Busy, match=r"Market M is busy .* within 0\.05 s"):
        lock(market, shared=shared)
    assert shown("lock_timeout") == usual
    lock(market, shared=shared)


def test_a_job_that_finds_its_market_busy_uses_up_no_attempt(market):
    job("write")(lambda job: lock(job.market) and None)
    queued = enqueue(market, "write", "a")
    with held_by_another(market):
        assert all(perform(queued.pk) for _ in range(7))
    assert market.jobs.values_list("status", "attempts", "error").get() == ("pending", 0, "")
    perform(queued.pk)
    assert market.jobs.get().status == "done"


def test_the_api_and_the_admin_answer_503_and_the_same_request_succeeds_later(market, settings):
    settings.LOCK_WAIT_SECONDS, settings.WEB_LOCK_WAIT_SECONDS = PATIENCE, 0.05
    api, browser = Api("superuser"), browser_for("superuser")

    def close():
        return api.post("day-closes", {"Idempotency-Key": "k"}, through="2025-06-02")

    with held_by_another(market):
        answer = close()
        page = browser.post(
            reverse("admin:jobs_dayclose_do_create"), {"market": "M", "through": "2025-06-02"}
        )
    assert (answer.status_code, answer["Retry-After"]) == (503, "5")
    assert answer.json()["errors"][0]["code"] == "busy"
    assert (page.status_code, page["Retry-After"]) == (503, "5")
    assert b"Market M is busy" in page.content
    assert not market.jobs.exists()
    assert close().status_code == 202


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("where", ["handler", "prepare"])
def test_a_hung_job_loses_its_locks_at_its_time_limit_and_changes_nothing_when_it_wakes(
    market, settings, where
):
    settings.JOB_RETRY_SECONDS = 0
    hanging, wake_up = threading.Event(), threading.Event()

    def hang(place):
        if place == where and not hanging.is_set():
            hanging.set()
            wake_up.wait(PATIENCE)

    @job("write", prepare=lambda job: hang("prepare"), time_limit=60)
    def write(job, prepared):
        lock(job.market)
        hang("handler")
        save_counter_party(job.market, f"CLAIM{job.claims}")

    def work():
        with closing(connection):
            perform(queued.pk)

    queued = enqueue(market, "write", "a")
    own = market.jobs.filter(kind="write")
    with ThreadPoolExecutor(1) as worker:
        try:
            first = worker.submit(work)
            assert hanging.wait(PATIENCE)
            own.update(started=timezone.now() - timedelta(seconds=40), due_at=timezone.now())
            tick()
            assert not perform(queued.pk)
            own.update(started=timezone.now() - timedelta(seconds=61))
            tick()
            assert own.get().error == "It was stopped at its time limit of 60 s."
            assert perform(queued.pk)
        finally:
            wake_up.set()
    first.result()
    assert own.values_list("status", "error").get() == ("done", "")
    assert [party.code for party in market.counter_parties.all()] == ["CLAIM2"]


def test_a_kinds_time_limit_goes_before_its_queues(market, settings, monkeypatch):
    job("declared", time_limit=5)(job("plain")(job("chosen", time_limit=5)(lambda job: None)))
    monkeypatch.setenv("LIMITS", "daily=100, chosen=7.5")
    settings.JOB_TIME_LIMITS = seconds_by_name("LIMITS")
    limits = [time_limit(kind, "daily").total_seconds() for kind in ("declared", "plain", "chosen")]
    assert limits == [5, 100, 7.5]
    for mistake in ("day", "day=5m", "day=0"):
        monkeypatch.setenv("LIMITS", mistake)
        with pytest.raises(ImproperlyConfigured, match="day in LIMITS must be a number of seconds above 0"):
            seconds_by_name("LIMITS")


def test_a_long_statement_is_cancelled(db, settings):
    settings.STATEMENT_SECONDS = 0.05
    with another_session() as cursor, pytest.raises(Error) as caught:
        cursor.execute("SELECT pg_sleep(5)")
    assert "GRIDSETTLE_STATEMENT_SECONDS" in explain(caught.value)


def test_an_idle_transaction_loses_the_markets_lock(market, settings):
    settings.IDLE_TRANSACTION_SECONDS, settings.LOCK_WAIT_SECONDS = 0.1, 10
    with another_session() as cursor:
        cursor.execute(f"BEGIN; SELECT pg_advisory_xact_lock(1, {market.pk})")
        lock(market)
        with pytest.raises(Error) as caught:
            cursor.execute("COMMIT")
    assert explain(caught.value)


def test_sessions_read_committed_whatever_the_servers_default(db, monkeypatch):
    monkeypatch.setitem(
        connection.settings_dict["OPTIONS"], "options", "-c default_transaction_isolation=serializable"
    )
    with another_session() as cursor:
        assert shown("transaction_isolation", cursor) == "read committed"


def test_a_server_that_is_too_old_is_refused_each_time(db, monkeypatch):
    monkeypatch.setattr(psycopg.ConnectionInfo, "server_version", 140_012)
    with closing(connections.create_connection("default")) as other:
        for _ in range(2):
            with pytest.raises(Error) as caught:
                other.cursor()
            assert explain(caught.value).startswith("PostgreSQL 15 or later is required (found 14")


def test_migrating_lifts_the_limits_and_puts_them_back(db):
    names, seen = ("statement_timeout", "lock_timeout", "idle_in_transaction_session_timeout"), set()

    def note(**kwargs):
        seen.update(map(shown, names))

    pre_migrate.connect(note)
    try:
        call_command("migrate", verbosity=0)
    finally:
        pre_migrate.disconnect(note)
    assert seen == {"0"}
    assert [*map(shown, names)] == ["10min", "1min", "5min"]


def test_a_command_says_that_the_market_is_busy_while_a_backup_and_a_restore_outwait_the_limits(
    home, tmp_path
):
    env = environment(home, GRIDSETTLE_LOCK_WAIT_SECONDS=0.05)
    strict = env | {"GRIDSETTLE_STATEMENT_SECONDS": "0.4", "GRIDSETTLE_IDLE_TRANSACTION_SECONDS": "0.01"}
    with Postgres(home).held() as server, psycopg.connect(server.url) as session:
        for command in ("backup", "restore"):
            session.execute("LOCK markets_market")
            running = start(strict, command, tmp_path / "books.dump")
            eventually(lambda: session.execute("SELECT FROM pg_locks WHERE NOT granted").rowcount)
            time.sleep(0.6)
            session.commit()
            finish(running)

        gridsettle(env, "market", "create", "M", "--rulebook=pjm", "--start=2025-01-01")
        session.execute("SELECT pg_advisory_xact_lock(1, id::int) FROM markets_market")
        said = gridsettle(env, "run", "--through=2025-01-01", succeeds=False).stderr
    assert said.startswith("gridsettle: Market M is busy") and said.count("\n") == 1
