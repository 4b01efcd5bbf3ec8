"""What the tick sends, and when failed jobs come back. The broker is a real one, with no worker on it."""

from datetime import timedelta

import pytest
import redis
from celery import Celery
from django.utils import timezone

from config.celery import app
from config.runtime.embedded import Valkey
from settlements.jobs import registry
from settlements.jobs.beat import TickScheduler
from settlements.jobs.models import Heartbeat
from settlements.jobs.services import RetrySchedule, enqueue, job, messages, perform, tick
from settlements.jobs.services.heartbeats import record_heartbeat
from tests.support.markets import make_market
from tests.support.processes import temporary_home


@pytest.fixture
def market(db):
    kinds = dict(registry.JOB_KINDS)
    yield make_market()
    registry.JOB_KINDS.clear()
    registry.JOB_KINDS.update(kinds)


@pytest.fixture
def broker(market, monkeypatch, settings):
    settings.HEARTBEAT_SECONDS = 600
    record_heartbeat("w", Heartbeat.Role.WORKER, ["daily", "background"])
    with temporary_home() as home, Valkey(home).held() as server:
        options = app.conf.broker_transport_options | {"global_keyprefix": ""}
        with Celery(set_as_current=False, broker=server.url, broker_transport_options=options) as own:
            monkeypatch.setattr(messages, "current_app", own)
            client = redis.Redis(unix_socket_path=str(server.socket))
            client.app = own
            yield client


def pile_up(market, count):
    job("note")(lambda job: None)
    jobs = [enqueue(market, "note", number) for number in range(count)]
    tick()
    return jobs


def tick_a_minute_later(market):
    """The jobs whose message it sent."""
    long_ago = timezone.now() - timedelta(minutes=1)
    market.jobs.update(sent_at=long_ago)
    tick()
    return list(market.jobs.filter(sent_at__gt=long_ago).order_by("pk"))


def test_a_backlog_is_not_sent_again_until_the_broker_has_lost_it(market, broker):
    jobs = pile_up(market, 50)
    tick()
    assert broker.llen("daily") == 50
    assert tick_a_minute_later(market) == jobs[:1]
    assert broker.llen("daily") == 51
    broker.flushall()
    assert tick_a_minute_later(market) == jobs
    assert broker.llen("daily") == 50


def test_a_backlog_delays_neither_a_dead_workers_job_nor_a_lost_message_on_another_queue(market, broker):
    jobs = pile_up(market, 5)
    job("mail", "background")(lambda job: None)
    lost = [enqueue(market, "mail", number) for number in range(2)]
    market.jobs.filter(pk=jobs[3].pk).update(status="running", started=timezone.now())
    assert tick_a_minute_later(market) == [jobs[0], jobs[3], *lost]


def test_the_tick_does_not_queue_behind_a_backlog(market, broker):
    pile_up(market, 5)
    beat = TickScheduler(broker.app)
    beat.apply_entry(beat.schedule["tick"])
    assert (broker.llen("daily"), broker.llen("background")) == (5, 1)


@pytest.mark.parametrize(
    ("declared", "pauses"),
    [
        ({}, [1, 2, 4, 8]),
        ({"retries": RetrySchedule((30, 600))}, [30, 600, 600, 600]),
        ({"retries": RetrySchedule((10,), attempts=7)}, [10] * 6),
        ({"retries": RetrySchedule(attempts=1)}, []),
    ],
)
def test_each_kind_of_job_is_retried_on_its_own_schedule(market, monkeypatch, declared, pauses):
    now = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: now)
    job("flaky", **declared)(lambda job: 1 / 0)
    queued, seen = enqueue(market, "flaky", "a"), []
    while perform(queued.pk) and (again := market.jobs.filter(status="pending").first()):
        assert not perform(queued.pk)
        seen.append((again.due_at - now).total_seconds())
        now = again.due_at
    assert seen == pauses
    assert market.jobs.get().status == "failed"
