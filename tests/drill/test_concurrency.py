"""A drill beside the day's real work."""

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction

from config.runtime.management.commands.worker import queues_to_serve
from credit.drill.services import request_drill, running
from settlements.jobs.models import Job
from settlements.jobs.registry import QUEUES
from settlements.jobs.services import ask_to_close, perform, run_due, run_through, wake
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from settlements.markets.services import lock
from tests.drill.test_drill import THU, three_parties
from tests.support.access import Api
from tests.support.auctions import HOLDINGS
from tests.support.billing import pay
from tests.support.concurrency import elsewhere, locks_that_block_writers
from tests.support.crr import load


def ask(market):
    return request_drill(market, [market.counter_parties.get(code="BAD")])


def pay_and_close():
    """This numbers invoices and posts journals, as the drill does."""
    market = Market.objects.get()
    pay(market.participants.get(code="BAD"), THU, 1000)
    job = ask_to_close(market, THU)
    assert perform(job.pk)


@pytest.mark.slow
@pytest.mark.parametrize("moment", ["assess", "costs_by_method"])  # before its waterfall, and after
def test_a_payment_and_a_close_go_through_during_a_drill_and_do_not_change_it(
    transactional_db, monkeypatch, moment
):
    market = three_parties()
    run_due(market)
    drill, real, held = ask(market), getattr(running, moment), []

    def interrupted(*args):
        held.extend(locks_that_block_writers())
        elsewhere(pay_and_close)
        return real(*args)

    monkeypatch.setattr(running, moment, interrupted)
    perform(drill.job_id)

    drill.refresh_from_db()
    market.refresh_from_db()
    assert (drill.job.error, drill.date, drill.loss, held) == ("", THU, 1000, [])
    assert (market.last_closed, market.payments.count(), check_books(market)) == (THU, 1, [])


@pytest.mark.slow
def test_a_drill_is_asked_for_and_runs_while_a_writer_holds_the_books(transactional_db):
    market, api = three_parties(), Api("credit-analyst")

    def ask_and_run():
        answer = api.post("drills", defaulters=["BAD"])
        assert answer.status_code == 202, answer.content
        perform(answer.json()["id"])

    with transaction.atomic():
        lock(market)
        pay(market.participants.get(code="BAD"), THU, 1000)
        market.save(update_fields=["business_date"])
        elsewhere(ask_and_run)

    assert market.drills.get().loss == 1000


def half_closed():
    market = three_parties(**{"credit.part_size": "1"})
    rows = (f"{code},{code},OBL,N,S,2025-07-01,2025-07-31,PeakWD,1,0" for code in ("BIG", "SMALL"))
    load(market, "crr-holdings", HOLDINGS, *rows)
    run_due(market)
    perform(ask_to_close(market, THU).pk)
    assert market.day_closes.get(date=THU).closed is None
    return market


@pytest.mark.slow
def test_a_drill_waits_while_a_day_is_half_closed(db):
    market = half_closed()
    with pytest.raises(CommandError, match="is waiting for the day's close"):
        call_command("drill", "BAD")
    drill = market.drills.get()
    assert (drill.status, drill.job.status, drill.loss) == ("queued", Job.Status.WAITING, None)

    run_through(market, THU)
    wake(market)
    run_due(market)
    drill.refresh_from_db()
    assert (drill.status, drill.date) == ("done", market.business_date)


@pytest.mark.slow
def test_a_drill_outlasts_a_close_that_workers_are_finishing(db, monkeypatch):
    market = half_closed()
    drill = ask(market)
    monkeypatch.setattr(running, "served_queues", lambda: set(QUEUES))

    def workers_go_on(seconds):
        for job in market.jobs.filter(queue="daily", status=Job.Status.PENDING):
            perform(job.pk)

    monkeypatch.setattr(running.time, "sleep", workers_go_on)
    perform(drill.job_id)
    drill.refresh_from_db()
    assert drill.status == "done" and drill.date > THU


def test_drills_have_their_own_queue_which_a_background_worker_serves_too(db):
    assert ask(three_parties()).job.queue == "analysis" and "analysis" in QUEUES
    assert queues_to_serve(["background"], exact=False) == ["background", "analysis"]
    assert queues_to_serve(["background"], exact=True) == ["background"]
    assert queues_to_serve(["daily", "auctions"], exact=False) == ["daily", "auctions"]
