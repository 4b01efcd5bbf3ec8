"""A day whose close has split into parts, and is not yet finished."""

import pytest
from django.db import connection

from credit.services import running
from settlements.jobs import registry
from settlements.jobs.models import StagedShard
from settlements.jobs.services import ask_to_close, enqueue, job, perform, run_due, tick
from settlements.kernel.errors import BooksSealed, UserError
from settlements.markets.checks import check_books
from settlements.markets.services import change_setting, lock, save_counter_party, set_holiday
from tests.credit.test_running import booked
from tests.support.defaults import day

pytestmark = pytest.mark.django_db


@pytest.fixture
def desk(settings):
    """Friday 27 June is sealed, and one of credit's three parts is done."""
    settings.LOCK_WAIT_SECONDS = 0.01
    desk = booked(credit__part_size=2)
    perform(ask_to_close(desk.market, day("06-27")).pk)
    assert perform(parts(desk).first().pk)
    return desk


def parts(desk, **filters):
    return desk.market.jobs.filter(kind="credit-part", **filters).order_by("pk")


def stall(desk, monkeypatch):
    """The next part fails for good."""
    with monkeypatch.context() as patch:
        patch.setattr(running, "assess", lambda *_: (_ for _ in ()).throw(UserError("No good.")))
        perform(parts(desk, status="pending").first().pk)
    tick()


def closing_values(desk, key):
    return [run.settings[key] for run in desk.market.credit_runs.filter(closing=True)]


def test_a_shard_stages_its_results_and_only_the_close_posts_them(desk):
    assert (StagedShard.objects.count(), desk.market.credit_results.count()) == (1, 0)
    desk.run("06-27")
    assert (StagedShard.objects.count(), desk.market.credit_results.count()) == (0, 5)
    record = desk.market.day_closes.get()
    assert len(record.shards["calculate_credit"]["seconds"]) == 3
    assert record.inputs["rulebook"]["overrides"]["credit.part_size"] == "2"


def test_no_rule_can_change_between_the_parts_of_a_close(desk):
    with pytest.raises(BooksSealed, match="2025-06-27 is being closed"):
        change_setting(desk.market, "credit.dale.days", "10")
    desk.run("06-27")
    assert closing_values(desk, "credit.dale.days") == ["16"] * 3
    assert change_setting(desk.market, "credit.dale.days", "10").effective == day("06-28")


def test_a_stalled_close_lets_a_fix_in_and_computes_every_shard_again(desk, monkeypatch):
    stall(desk, monkeypatch)
    assert change_setting(desk.market, "credit.dale.days", "10").effective == day("06-27")
    desk.run("06-27")
    assert closing_values(desk, "credit.dale.days") == ["10"] * 3
    assert desk.market.day_closes.get().seals == 2
    assert check_books(desk.market) == []


def test_what_a_stalled_close_has_already_used_cannot_change_for_its_day(desk, monkeypatch):
    stall(desk, monkeypatch)
    assert change_setting(desk.market, "billing.rtm_statement_days", "9,59,180").effective == day("06-28")
    with pytest.raises(UserError, match="2025-06-27 is being closed"):
        change_setting(desk.market, "billing.rtm_statement_days", "9,59,180", day("06-27"))
    with pytest.raises(UserError, match="2025-06-27 is being closed"):
        set_holiday(desk.market, "business", day("06-27"))


def test_another_job_gives_way_to_the_close_and_runs_after_it(desk, monkeypatch):
    monkeypatch.setitem(registry.JOB_KINDS, "add", None)
    job("add")(lambda job: save_counter_party(lock(job.market), str(job.market.business_date)) and None)
    added = enqueue(desk.market, "add", "a")
    run_due(desk.market)
    added.refresh_from_db()
    assert (added.status, added.waiting_for) == ("waiting", "the day's close")
    desk.run("06-27")
    assert desk.market.counter_parties.filter(code="2025-06-28").exists()


def test_check_finds_a_day_that_closed_under_two_rulebooks(desk):
    desk.run("06-27")
    assert check_books(desk.market) == []
    with connection.cursor() as cursor:
        cursor.execute(
            "SET LOCAL session_replication_role = replica;"
            """UPDATE credit_run SET settings = settings || '{"credit.dale.days": "10"}'"""
            " WHERE id = (SELECT min(id) FROM credit_run)"
        )
    assert "2025-06-27 was closed with credit.dale.days as both 10 and 16" in str(*check_books(desk.market))
