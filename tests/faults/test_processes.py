"""Faults in real processes. Twin markets get the same files, and only one is closed under the fault."""

import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from datetime import date, timedelta
from decimal import Decimal
from types import SimpleNamespace

import psutil
import pytest
import redis
from django.db import connection
from django.db.models import Count
from django.utils import timezone

from settlements.jobs.models import Heartbeat, Job
from settlements.jobs.services import ask_to_close
from settlements.ledger.models import Entry
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from settlements.markets.services import today
from tests.faults import scenario
from tests.support.access import Api
from tests.support.billing import bill, post_collateral
from tests.support.markets import make_market, make_participant
from tests.support.processes import eventually

STORY = scenario.ercot(seed=1, days=28)
WAITERS = "SELECT pid FROM pg_locks WHERE relation = 'jobs_dayclose'::regclass AND NOT granted"


@pytest.fixture(scope="module")
def token(cluster):
    return Api("superuser").token


@pytest.fixture(scope="module")
def twins(cluster):
    pair = STORY.load_ahead("HURT"), STORY.load_ahead("CALM")
    for market in pair:
        ask_to_close(market, scenario.day(6))
    for market in pair:
        wait_until_closed(market, scenario.day(6))
    return pair


@pytest.fixture
def days(cluster, twins):
    """The next two days. After the test they must close unaided, to the same books as the twin's."""
    hurt, calm = twins
    hurt.refresh_from_db()
    through = hurt.business_date + timedelta(1)
    ask_to_close(calm, through)
    wait_until_closed(calm, through)

    def end_like_the_twins():
        wait_until_closed(hurt, through)
        assert STORY.books(hurt) == STORY.books(calm)
        assert check_books(hurt) == []
        cluster.wait_until_healthy()

    return SimpleNamespace(market=hurt, through=through, end_like_the_twins=end_like_the_twins)


def wait_until_closed(market, through):
    eventually(
        Market.objects.filter(pk=market.pk, business_date__gt=through).exists, f"the close of {through}"
    )
    busy = market.jobs.filter(status__in=(Job.Status.PENDING, Job.Status.RUNNING))
    eventually(lambda: not busy.exists(), "the end of the day's jobs")


def held_up():
    with connection.cursor() as cursor:
        cursor.execute(WAITERS)
        return {pid for (pid,) in cursor.fetchall()}


@contextmanager
def mid_job(cluster, market, through):
    """Hold a day's job at its last write, with its invoices and journals made but not committed."""
    gate = cluster.sql()
    try:
        gate.execute("LOCK jobs_dayclose IN SHARE MODE")
        job = ask_to_close(market, through)
        eventually(held_up, "the day's job")
        yield job
    finally:
        gate.close()


def kill(*processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def claims(job):
    job.refresh_from_db()
    return job.claims


def test_the_tick_closes_a_live_day_and_a_payment_over_rest_frees_credit(cluster, token):
    # Not due for weeks, whatever today is: once due it is paid from collateral, and leaves nothing to free.
    market = make_market(date.today() - timedelta(10), code="LIVE", settings={"billing.due_days.dam": "30"})
    buyer = make_participant(market, "BUYER")
    post_collateral(buyer.counter_party, market.start, "5000000")
    bill(buyer, market.start, "1000.00")
    Market.objects.filter(pk=market.pk).update(live=True)  # and no job is queued: that is the tick's to do
    wait_until_closed(market, today(market) - timedelta(1))

    def available():
        latest = "/api/v1/credit-results/latest/?market=LIVE&counter_party=BUYER"
        return Decimal(cluster.request(latest, token=token)[1]["acl"])

    before = available()
    payment = {"market": "LIVE", "reference": "P-1", "participant": "BUYER", "date": str(today(market))}
    assert cluster.request("/api/v1/payments/", {**payment, "amount": "400.00"}, token)[0] == 201
    eventually(lambda: available() != before, "the new credit figure")
    assert available() == before + 400


def test_a_worker_killed_mid_job(cluster, days):
    with mid_job(cluster, days.market, days.through) as job:
        before = claims(job)
        cluster.worker.restart()  # by SIGKILL, and then as its process manager would
    days.end_like_the_twins()
    assert claims(job) > before


@pytest.mark.parametrize("suspended", ["the whole worker", "its children"])
def test_a_suspended_worker_loses_the_market_and_its_job_at_the_time_limit(cluster, days, suspended):
    usual, cluster.env = cluster.env, cluster.env | {"GRIDSETTLE_JOB_TIME_LIMITS": "day=6"}
    cluster.stop(cluster.worker)
    hung = cluster.start("worker", "--concurrency=1", "--name=hung")
    cluster.wait_until_healthy()
    parent = psutil.Process(hung.process.pid)
    try:
        with mid_job(cluster, days.market, days.through) as job:
            before, frozen = claims(job), parent.children()
            if suspended == "the whole worker":
                frozen.append(parent)
            for process in frozen:
                process.suspend()
        # A worker whose only child is suspended must replace it unaided.
        if suspended == "the whole worker":
            cluster.worker = cluster.start("worker", "--concurrency=2", "--name=first")
        wait_until_closed(days.market, days.through)
        assert claims(job) > before
        for process in frozen:  # and when it wakes, it changes nothing
            with suppress(psutil.NoSuchProcess):
                process.resume()
        days.end_like_the_twins()
    finally:
        cluster.stop(*{hung, cluster.worker} & {*cluster.running})
        cluster.env = usual
        cluster.worker = cluster.start("worker", "--concurrency=2", "--name=first")
        cluster.wait_until_healthy()


def test_a_broker_that_is_killed_and_restarted(cluster, days):
    with mid_job(cluster, days.market, days.through):
        kill(psutil.Process(cluster.broker.pid))
        eventually(lambda: cluster.health()["broker"] == "unreachable")
    eventually(lambda: not days.market.jobs.filter(status=Job.Status.RUNNING).exists())
    cluster.broker.start()
    days.end_like_the_twins()


def test_a_broker_that_is_emptied(cluster, days, token):
    broker = redis.Redis(unix_socket_path=str(cluster.broker.socket))
    queue = "gridsettle:gridsettle:daily"
    # The worker is held still, and vouched for, so that the job's message is sent and stays in the broker.
    seen = timezone.now() + timedelta(hours=1)
    stand_in = Heartbeat.objects.create(name="stand-in", role="worker", queues=["daily"], seen=seen)
    cluster.worker.process.send_signal(signal.SIGSTOP)
    try:
        eventually(lambda: broker.llen(queue) > 1, "a backlog of ticks")
        asked = {"market": days.market.code, "through": str(days.through)}
        assert cluster.request("/api/v1/day-closes/", asked, token)[0] == 202
        assert any(b"jobs.run" in message for message in broker.lrange(queue, 0, -1))
        broker.flushall()
    finally:
        cluster.worker.process.send_signal(signal.SIGCONT)
        stand_in.delete()
    days.end_like_the_twins()


def test_a_database_that_crashes_mid_job(cluster, days):
    with mid_job(cluster, days.market, days.through) as job:
        before = claims(job)
        postmaster = psutil.Process(cluster.postgres.pid)
        kill(postmaster, *postmaster.children())
    connection.close()
    eventually(lambda: cluster.health()["database"] == "unreachable")
    cluster.postgres.start()
    days.end_like_the_twins()
    assert claims(job) > before


def test_two_beats_and_four_workers(cluster, days):
    more = [cluster.start("beat"), *(cluster.start("worker", "--concurrency=1") for _ in range(3))]
    roles = Heartbeat.objects.values_list("role").annotate(Count("pk"))
    eventually(lambda: dict(roles.all()) == {"beat": 2, "worker": 4}, "every heartbeat")
    gate = cluster.sql()
    with gate:
        gate.execute("LOCK jobs_dayclose IN SHARE MODE")
        Market.objects.filter(pk=days.market.pk).update(
            close_through=days.through
        )  # the ticks race to queue it
        eventually(held_up, "the day's job")
        job = days.market.jobs.get(kind="day", key=days.market.business_date)
        # Its lease runs out, and it is announced again and again, but no second worker takes it.
        eventually(Job.objects.filter(pk=job.pk, sent_at__gt=job.due_at + timedelta(seconds=1)).exists)
        assert claims(job) == 1
    days.end_like_the_twins()
    cluster.stop(*more)


def test_a_job_that_always_crashes_its_process_ends_as_failed_is_shown_and_can_be_retried(
    cluster, days, token
):
    with mid_job(cluster, days.market, days.through) as job:
        crashed = set()
        for _ in range(5):
            eventually(lambda: held_up() - crashed, "the next attempt")
            crashed.update(held_up())
            kill(*psutil.Process(cluster.worker.process.pid).children())
        eventually(Job.objects.filter(pk=job.pk, status=Job.Status.FAILED).exists, "the job's failure")
    (shown,) = cluster.request("/api/v1/jobs/?status=failed", token=token)[1]["results"]
    assert (shown["id"], shown["error"]) == (job.pk, "Its process ended without a result, after 5 attempts.")
    assert 'gridsettle_jobs_failed{market="HURT"} 1.0' in cluster.request("/metrics", token=token)[1]
    assert cluster.request(f"/api/v1/jobs/{job.pk}/retry/", {}, token)[0] == 202
    days.end_like_the_twins()


def test_twenty_clients_paying_during_a_close_are_answered_at_once_and_each_booked_once(cluster, token):
    market = STORY.load_ahead("BUSY")
    through = scenario.day(9)

    def client(number):
        # Each payment is sent by two clients, as a retry after a time-out would be.
        answers = []
        for serial in range(number // 2 * 5 + 1, number // 2 * 5 + 6):
            payer = ("ALPHA_Q", "DELTA_Q")[serial % 2]
            payment = {"reference": f"REST-{serial}", "participant": payer, "amount": f"{serial}.01"}
            body = {"market": "BUSY", "date": str(market.start), **payment}
            answers.append(cluster.request("/api/v1/payments/", body, token)[0])
        return answers

    with ThreadPoolExecutor(20) as clients, mid_job(cluster, market, through):
        statuses = [status for answers in clients.map(client, range(20)) for status in answers]
        assert set(statuses) <= {200, 201}
        assert held_up()
        assert market.payments.filter(reference__startswith="REST-", taken=None).count() == 50
    wait_until_closed(market, through)

    applied = market.inbox.order_by("number").values_list("number", "status", "applied_on")
    assert list(applied) == [(number, "applied", scenario.day(1)) for number in range(1, 51)]

    receipts = Entry.objects.filter(
        journal__market=market, journal__kind="receipt", account__code__startswith="prepaid:"
    )
    booked = sorted(receipts.filter(memo__startswith="REST-").values_list("memo", "amount"))
    assert booked == sorted((f"REST-{serial}", -Decimal(f"{serial}.01")) for serial in range(1, 51))
    assert check_books(market) == []
