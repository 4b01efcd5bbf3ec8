"""Closing days: on the reference market, on a small one, and on ten times the CRRs with real workers."""

import os
import threading
from contextlib import contextmanager, suppress
from datetime import timedelta

import psutil
from django.conf import settings
from django.db import connection

from config.embedded import Valkey
from config.processes import wait_until
from config.services import Service, stop
from settlements.jobs.models import Heartbeat
from settlements.jobs.services import run_through
from settlements.jobs.services.presence import served_queues
from settlements.kernel.months import ONE_DAY
from settlements.markets.checks import check_books
from tests.bench.harness import CLASSIC, benchmark, stopwatch
from tests.bench.reference import DAY, Shape
from tests.bench.reference.market import add_crrs, add_prices, add_statements, open_market

WHOLE_DAY = "A whole day's close"
REPLAY_DAYS = 90


@benchmark("close")
def close(bench):
    """A Thursday of the reference market: CRRs, two invoice cycles, two due dates, a payout and credit."""
    with bench.timed(WHOLE_DAY, target=15):
        run_through(bench.market, DAY)
    bench.memory("Peak memory", 1500)
    show_steps(bench)
    with bench.timed("gridsettle check"):
        assert check_books(bench.market) == []


@benchmark("replay", reference=None)
def replay(bench):
    """Ninety days of a small market with statements, CRRs, invoices and credit."""
    shape, last = Shape(parties=4, points=15, paths=50, crrs=2000), DAY + timedelta(REPLAY_DAYS - 1)
    market = open_market(shape, CLASSIC, start=DAY)
    add_prices(market, shape, DAY - timedelta(40), last)
    add_statements(market, DAY, last)
    add_crrs(market, shape)
    with bench.timed(f"Replay {REPLAY_DAYS} days of {market.participants.count()} participants") as timing:
        run_through(market, last)
    bench.figure("Replay", REPLAY_DAYS / timing.seconds, "days/s", at_least=10)
    assert check_books(market) == []


@benchmark("scale-close", scale=True)
def scale_close(bench):
    """The same Thursday with 5,000,000 CRRs, in one process."""
    with bench.timed("The close at ten times the CRRs") as timing:
        run_through(bench.market, DAY)
    bench.memory("Peak memory at ten times the CRRs", 2000)
    show_steps(bench)
    if WHOLE_DAY in bench.earlier:
        bench.figure(
            "Beside the reference market's", timing.seconds / bench.earlier[WHOLE_DAY], "times", at_most=11
        )


@benchmark("scale-one-worker", scale=True)
def one_worker(bench):
    """That close on one Celery worker."""
    close_on_workers(bench, 1)


@benchmark("scale-two-workers", scale=True)
def two_workers(bench):
    """That close on two Celery workers."""
    seconds = close_on_workers(bench, 2)
    if alone := bench.earlier.get("The close on 1 worker"):
        bench.figure("Two workers beside one", alone / seconds, "times", at_least=1.5)


def show_steps(bench):
    steps = bench.market.day_closes.get(date=DAY).steps
    for step, seconds in sorted(steps.items(), key=lambda pair: -pair[1]):
        if seconds >= 0.05:
            bench.figure(f"  of which: {step}", seconds, "s")


def close_on_workers(bench, count):
    with Valkey(settings.HOME).held() as broker, workers(count, broker.url) as peaks, stopwatch() as timing:
        run_through(bench.market, DAY)
    assert bench.market.business_date == DAY + ONE_DAY
    name = f"{count} worker{'s' if count > 1 else ''}"
    bench.figure(f"The close on {name}", timing.seconds, "s")
    parts = list(bench.market.jobs.filter(parent__key=DAY).values_list("started", "finished"))
    shared = (max(end for _, end in parts) - min(start for start, _ in parts)).total_seconds()
    bench.figure(f"  of which: the {len(parts)} parts of credit on {name}", shared, "s")
    bench.figure(f"  of which: all else on {name}", timing.seconds - shared, "s")
    bench.figure(f"Peak memory of a process, with {name}", max(peaks) / 2**20, "MB", at_most=2000)
    return timing.seconds


@contextmanager
def workers(count, broker_url):
    """Real workers, each one process. Yields their memory, sampled ten times a second."""
    env = os.environ | {"REDIS_URL": broker_url}
    started = [Service("worker", "--concurrency=1", f"--name=bench-{n}", env=env) for n in range(count)]
    samples, done = [], threading.Event()

    def sample():
        processes = [psutil.Process(service.process.pid) for service in started]
        processes += [child for process in processes for child in process.children(recursive=True)]
        while not done.wait(0.1):
            with suppress(psutil.Error):
                samples.append(max(process.memory_info().rss for process in processes))

    try:
        assert wait_until(lambda: Heartbeat.objects.count() == count and bool(served_queues()), 120)
        connection.cursor().execute("CHECKPOINT")
        threading.Thread(target=sample, daemon=True).start()
        yield samples
    finally:
        done.set()
        stop(started)
