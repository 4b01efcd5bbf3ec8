import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone

from settlements.jobs import registry
from settlements.jobs.models import Job
from settlements.jobs.services import (
    Parts,
    Waiting,
    ask_to_close,
    day_step,
    enqueue,
    execution,
    job,
    perform,
    retry,
    run_due,
    run_through,
    tick,
    wake,
)
from settlements.kernel.errors import UserError
from settlements.markets.services import lock, save_counter_party, today
from tests.support.markets import make_market

MONDAY, TUESDAY, WEDNESDAY = (date(2025, 6, day) for day in (2, 3, 4))


@pytest.fixture
def market(db, settings):
    """A market whose only steps are the test's own."""
    settings.JOB_RETRY_SECONDS = 0
    steps, kinds = dict(registry.STEPS), dict(registry.JOB_KINDS)
    registry.STEPS.clear()
    yield make_market()
    for table, saved in ((registry.STEPS, steps), (registry.JOB_KINDS, kinds)):
        table.clear()
        table.update(saved)


def test_a_job_runs_once_however_often_it_is_queued_or_announced(market):
    runs = []
    job("note")(lambda job: runs.append(job.args) or {"ok": True})
    first = enqueue(market, "note", "a", {"day": MONDAY})
    assert enqueue(market, "note", "a").pk == first.pk
    assert [perform(first.pk), perform(first.pk)] == [True, False]
    enqueue(market, "note", "a")
    run_due(market)
    assert runs == [{"day": "2025-06-02"}]
    assert market.jobs.get().result == {"ok": True}


def test_a_job_asked_for_again_while_it_runs_runs_once_more(market):
    runs = []

    @job("note")
    def note(job):
        runs.append(1)
        if len(runs) == 1:
            enqueue(market, "note", "a", again=True)
            enqueue(market, "note", "a", again=True)

    enqueue(market, "note", "a")
    run_due(market)
    assert len(runs) == 2


def test_a_job_is_forgotten_with_the_transaction_that_caused_it(market):
    job("note")(lambda job: None)
    with pytest.raises(UserError), transaction.atomic():
        enqueue(market, "note", "a")
        raise UserError("no")
    assert not market.jobs.exists()


def test_a_failing_job_leaves_nothing_behind_ends_as_failed_and_can_be_retried(market):
    broken = [True]

    @job("add")
    def add(job):
        save_counter_party(market, "NEW")
        if broken:
            raise RuntimeError("disk on fire")

    enqueue(market, "add", "a")
    run_due(market)
    failed = market.jobs.get()
    assert (failed.status, failed.attempts, failed.error) == ("failed", 5, "RuntimeError: disk on fire")
    assert not market.counter_parties.exists()
    broken.clear()
    retry(failed)
    run_due(market)
    assert (market.jobs.get(kind="add").status, market.counter_parties.count()) == ("done", 1)


def test_a_job_whose_process_died_is_taken_over_only_after_its_lease_and_not_for_ever(market):
    job("note")(lambda job: None)
    lost = enqueue(market, "note", "a")
    market.jobs.update(status="running", attempts=1, due_at=timezone.now() + timedelta(seconds=9))
    assert not perform(lost.pk)
    market.jobs.update(due_at=timezone.now())
    assert perform(lost.pk)
    market.jobs.update(status="running", attempts=5, due_at=timezone.now())
    assert not perform(lost.pk)
    assert market.jobs.get().status == "failed"


def in_another_session(function, *arguments):
    def call():
        try:
            return function(*arguments)
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as other:
        return other.submit(call).result()


def advisory_locks():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()")
        return cursor.fetchone()[0]


@pytest.mark.django_db(transaction=True)
def test_a_job_prepares_outside_any_transaction_and_is_not_taken_over_meanwhile(market, settings):
    settings.JOB_LEASE_SECONDS = 0

    def solve(job):
        return {"in transaction": connection.in_atomic_block, "taken": in_another_session(perform, job.pk)}

    job("solve", prepare=solve)(lambda job, solved: [solved, connection.in_atomic_block])
    assert perform(enqueue(market, "solve", "a").pk)
    assert market.jobs.get().result == [{"in transaction": False, "taken": False}, True]
    assert advisory_locks() == 0


@pytest.mark.parametrize(
    ("error", "outcome"),
    [
        (Waiting("a network"), ("waiting", "a network", "")),
        (UserError("No bids."), ("failed", "", "No bids.")),
        (RuntimeError("no memory"), ("pending", "", "RuntimeError: no memory")),
    ],
)
def test_an_error_in_preparing_acts_as_one_in_the_handler(market, error, outcome):
    def solve(job):
        raise error

    job("solve", prepare=solve)(lambda job, solved: save_counter_party(market, "NEW") and None)
    perform(enqueue(market, "solve", "a").pk)
    assert market.jobs.values_list("status", "waiting_for", "error").get() == outcome
    assert not market.counter_parties.exists()


def test_days_close_one_by_one_with_their_steps_in_order(market):
    seen = []
    day_step("second", 20)(lambda day: seen.append((day.date, 2)))
    day_step("first", 10)(lambda day: seen.append((day.date, 1)))
    run_through(market, TUESDAY)
    run_through(market, TUESDAY)
    assert seen == [(MONDAY, 1), (MONDAY, 2), (TUESDAY, 1), (TUESDAY, 2)]
    assert market.business_date == WEDNESDAY


def test_a_day_that_lacks_an_input_names_it_keeps_nothing_and_resumes_when_woken(market):
    prices = {MONDAY}
    day_step("write", 10)(lambda day: save_counter_party(market, str(day.date)) and None)

    @day_step("settle", 20)
    def settle(day):
        if day.date not in prices:
            raise Waiting(f"prices for {day.date}")

    with pytest.raises(UserError, match="2025-06-03 is waiting for prices for 2025-06-03"):
        run_through(market, WEDNESDAY)
    assert [party.code for party in market.counter_parties.all()] == ["2025-06-02"]
    prices.add(TUESDAY)
    wake(market)
    assert perform(market.jobs.get(kind="day", key=TUESDAY).pk)
    market.refresh_from_db()
    assert market.business_date == WEDNESDAY


@pytest.mark.django_db(transaction=True)
def test_an_input_that_comes_just_as_a_day_finds_it_missing_still_wakes_the_day(market, monkeypatch):
    prices, mark_as_waiting = set(), execution._wait

    def bring_prices():
        with transaction.atomic():
            prices.add(MONDAY)
            wake(lock(market))
        connection.close()

    def bring_them_first(*arguments):
        importer.start()
        importer.join(0.5)  # it gets through only if the day has let go of the lock
        mark_as_waiting(*arguments)

    @day_step("settle", 20)
    def settle(day):
        if day.date not in prices:
            raise Waiting("prices")

    importer = threading.Thread(target=bring_prices)
    monkeypatch.setattr(execution, "_wait", bring_them_first)
    day = ask_to_close(market, MONDAY)
    perform(day.pk)
    importer.join()
    assert perform(day.pk)
    market.refresh_from_db()
    assert market.business_date == TUESDAY


def test_a_split_step_goes_on_only_when_its_last_part_is_done(market):
    seen = []
    job("part")(lambda job: seen.append(job.args))
    day_step("split", 10)(lambda day: Parts("part", [{"n": 1}, {"n": 2}]))
    day_step("after", 20)(lambda day: seen.append("after"))
    run_through(market, MONDAY)
    assert seen == [{"date": "2025-06-02", "n": 1}, {"date": "2025-06-02", "n": 2}, "after"]


def test_a_failed_part_stops_the_day_and_says_why(market):
    @job("part")
    def part(job):
        raise UserError("No such point.")

    day_step("split", 10)(lambda day: Parts("part", [{}]))
    with pytest.raises(UserError, match=r"2025-06-02 cannot close.*No such point"):
        run_through(market, MONDAY)


def test_a_day_does_not_overtake_a_job_that_holds_it(market):
    job("first", holds_day=True)(lambda job: None)
    holder = enqueue(market, "first", "a")
    market.close_through = MONDAY
    market.save()
    day = enqueue(market, "day", MONDAY)
    perform(day.pk)
    assert Job.objects.get(pk=day.pk).waiting_for == "job first a"
    perform(holder.pk)
    perform(day.pk)
    assert Job.objects.get(pk=day.pk).status == "done"


def test_the_tick_queues_a_live_markets_missed_days_and_leaves_a_replay_alone(market):
    live = make_market(today(market) - timedelta(days=3), code="LIVE", live=True)
    closed = []
    day_step("note", 10)(lambda day: closed.append(day.date))
    tick()
    while pending := Job.objects.filter(status="pending").first():
        perform(pending.pk)
    live.refresh_from_db()
    assert (live.business_date, closed) == (today(live), [live.start + timedelta(n) for n in range(3)])
    assert not market.jobs.exists()
    with pytest.raises(UserError, match="has not come yet"):
        run_through(live, today(live) + timedelta(days=1))
