import json
import logging
from datetime import UTC, date, datetime, timedelta

from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from config.runtime.monitoring import health
from config.runtime.monitoring.logs import Formatter
from settlements.jobs.models import Heartbeat, Job
from settlements.jobs.services import run_through
from settlements.jobs.services.heartbeats import record_heartbeat
from tests.support.access import Api
from tests.support.markets import make_market, make_participant


def queued(market, key, minutes_ago, **fields):
    due = timezone.now() - timedelta(minutes=minutes_ago)
    return Job.objects.create(market=market, kind="any", key=key, queue="auctions", due_at=due, **fields)


def test_metrics_give_queue_age_failures_and_the_last_closed_day(db, monkeypatch):
    monkeypatch.setattr(health, "broker_trouble", lambda: None)
    market = make_market()
    run_through(market, date(2025, 6, 3))
    queued(market, "old", 10)
    queued(market, "young", 1, error="once")
    queued(market, "broken", 60, status="failed", error="always")
    text = Api("viewer").get("/metrics").content.decode()
    found = {
        (sample.name.removeprefix("gridsettle_"), *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }
    assert 600 <= found["queue_age_seconds", "auctions"] < 900
    assert found["queue_age_seconds", "daily"] == 0
    assert (found["jobs_failed", "M"], found["jobs_retrying", "M"]) == (1, 1)
    assert found["jobs", "M", "auctions", "pending"] == 2
    assert found["last_closed_day_timestamp_seconds", "M"] == datetime(2025, 6, 3, tzinfo=UTC).timestamp()
    assert (found["healthy", "database"], found["healthy", "beat"]) == (1, 0)


def test_metrics_are_for_staff_only(db, client):
    party = make_participant(make_market(), "Q").counter_party
    assert client.get("/metrics").status_code == 401
    assert Api("participant", party).get("/metrics").status_code == 403


def test_a_worker_that_beats_but_takes_no_work_is_noticed_and_a_busy_one_is_not(db, settings):
    settings.HEARTBEAT_SECONDS = 600
    market = make_market()
    record_heartbeat("w", Heartbeat.Role.WORKER, ["auctions"])
    queued(market, "overdue", 10)
    assert health.check_health(["auctions"]) == {"auctions": "stalled"}
    queued(market, "long", 30, status="running")
    assert health.check_health(["auctions"]) == {"auctions": "ok"}


def test_a_job_five_hours_past_its_lease_is_not_ok(db, settings):
    settings.HEARTBEAT_SECONDS = 600
    record_heartbeat("w", Heartbeat.Role.WORKER, ["auctions", "daily"])
    queued(make_market(), "hung", 300, status="running")
    assert health.check_health(["auctions", "daily"]) == {"auctions": "stalled", "daily": "ok"}


def test_log_lines_tie_a_request_to_the_job_that_it_queued(db, caplog):
    market = make_market()
    caplog.set_level(logging.INFO)
    caplog.handler.setFormatter(Formatter(as_json=True))
    job = Api("settlement-analyst").post("day-closes", {"X-Request-ID": "r-1"}, through="2025-06-02").json()
    run_through(market, date(2025, 6, 2))
    lines = [json.loads(line) for line in caplog.text.splitlines()]
    caused = next(line for line in lines if line["message"] == "queued")
    assert (caused["request_id"], caused["queued_job_id"]) == ("r-1", job["id"])
    ended = [line for line in lines if line["message"] == "job" and line["job_id"] == job["id"]]
    assert (ended[-1]["status"], ended[-1]["key"]) == ("done", "2025-06-02")


def test_an_error_is_logged_with_its_traceback_and_without_the_query_string(rf):
    request = rf.get("/page?token=secret")
    request.request_id = "r-1"
    error = ValueError("no")
    line = {"name": "django.request", "levelname": "ERROR", "msg": "Failed: %s", "args": ("/page",)}
    line |= {"created": 0, "process": 7, "exc_info": (ValueError, error, None), "request": request}
    record = logging.makeLogRecord(line | {"fields": {"day": date(2025, 6, 2)}})
    assert json.loads(Formatter(as_json=True).format(record)) == {
        "time": "1970-01-01T00:00:00.000+00:00",
        "level": "ERROR",
        "logger": "django.request",
        "pid": 7,
        "message": "Failed: /page",
        "day": "2025-06-02",
        "request_id": "r-1",
        "exception": "ValueError: no",
    }
    assert Formatter(as_json=False).format(record) == (
        "1970-01-01T00:00:00.000+00:00 ERROR Failed: /page day=2025-06-02 request_id=r-1\nValueError: no"
    )


def test_a_request_id_that_could_forge_a_log_line_is_replaced(db, client):
    assert " " not in client.get("/admin/login/", headers={"X-Request-ID": "x status=200"})["X-Request-ID"]
