"""Closing days: on the reference market, on a small one, and on ten times the CRRs with real workers."""

import heapq
from collections import defaultdict
from datetime import timedelta

from django.conf import settings

from config.runtime.embedded import Valkey
from credit.rulebook import PART_SIZE as CREDIT_PART_SIZE
from crr.rulebook import PART_SIZE as CRR_PART_SIZE
from settlements.jobs.services import run_due, run_through
from settlements.kernel.months import ONE_DAY
from settlements.markets.checks import check_books
from settlements.markets.services import change_setting, rulebook_for
from tests.bench._services import workers
from tests.bench.harness import CLASSIC, benchmark, stopwatch
from tests.bench.reference import DAY, Shape
from tests.bench.reference.market import add_crrs, add_prices, add_statements, open_market

WHOLE_DAY = "A whole day's close"
REPLAY_DAYS = 90
PART_SIZES = (CRR_PART_SIZE, CREDIT_PART_SIZE)
SMALL_PART = 150_000  # CRRs; it gives credit a shard for each of 32 workers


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
    split_as_at_full_size(bench)
    with bench.timed("The close at ten times the CRRs") as timing:
        run_through(bench.market, DAY)
    bench.memory("Peak memory at ten times the CRRs", 2000)
    show_steps(bench)
    show_serial_part(bench, timing.seconds, at_most=20)
    if WHOLE_DAY in bench.earlier:
        bench.figure(
            "Beside the reference market's", timing.seconds / bench.earlier[WHOLE_DAY], "times", at_most=11
        )


@benchmark("scale-small-parts", scale=True)
def small_parts(bench):
    """That close in one process, in parts small enough for 32 workers."""
    for key in PART_SIZES:
        change_setting(bench.market, key.key, str(round(SMALL_PART * bench.size)))
    run_due(bench.market)
    with bench.timed("The close in small parts") as timing:
        run_through(bench.market, DAY)
    show_serial_part(bench, timing.seconds)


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


def split_as_at_full_size(bench):
    if bench.size < 1:
        rules = rulebook_for(bench.market, DAY)
        for key in PART_SIZES:
            change_setting(bench.market, key.key, str(round(rules[key] * bench.size)))
        run_due(bench.market)


def parts_by_step(market):
    """When each shard's job began and ended, in the order in which they were handed out."""
    found = defaultdict(list)
    for part in market.jobs.filter(parent__key=DAY).order_by("pk"):
        found[part.args["step"]].append((part.started, part.finished))
    return found


def show_serial_part(bench, seconds, at_most=None):
    """The serial share of a close that took `seconds` in one process, and what more workers would give."""
    record = bench.market.day_closes.get(date=DAY)
    shared = sum(sum(step["seconds"]) for step in record.shards.values())
    serial = sum(record.steps.values()) + sum(step["split_seconds"] for step in record.shards.values())
    bench.figure("The serial part of its work", 100 * serial / (serial + shared), "%", at_most=at_most)
    stages = {
        step: [(end - start).total_seconds() for start, end in parts]
        for step, parts in parts_by_step(bench.market).items()
    }
    for step, shards in stages.items():
        bench.figure(f"  {step}: {len(shards)} shards, in all", sum(shards), "s")
        bench.figure(f"  {step}: the longest shard", max(shards), "s")
    rest = seconds - sum(map(sum, stages.values()))
    bench.figure("  the serial steps", serial, "s")
    bench.figure("  all but the shards, with commits and the queue", rest, "s")
    bench.figure("  that as a share of the elapsed time", 100 * rest / seconds, "%")
    sizes = " and ".join(sorted({f"{int(record.settings[key.key]):,}" for key in PART_SIZES}))
    for count in (2, 8, 32):
        projected = rest + sum(makespan(shards, count) for shards in stages.values())
        bench.figure(f"Projected for {count} workers, in parts of {sizes} CRRs", projected, "s")


def makespan(shards, workers):
    """The seconds until the last shard ends, if each goes in turn to the first free worker.

    It supposes a core for each worker, and a database that keeps up with them all.
    """
    free_at = [0.0] * workers
    for seconds in shards:
        heapq.heapreplace(free_at, free_at[0] + seconds)
    return max(free_at)


def close_on_workers(bench, count):
    split_as_at_full_size(bench)
    with Valkey(settings.HOME).held() as broker, workers(count, broker.url) as peaks, stopwatch() as timing:
        run_through(bench.market, DAY)
    assert bench.market.business_date == DAY + ONE_DAY
    name = f"{count} worker{'s' if count > 1 else ''}"
    bench.figure(f"The close on {name}", timing.seconds, "s")
    rest = timing.seconds
    for step, parts in parts_by_step(bench.market).items():
        shared = (max(end for _, end in parts) - min(start for start, _ in parts)).total_seconds()
        bench.figure(f"  of which: the {len(parts)} shards of {step} on {name}", shared, "s")
        rest -= shared
    bench.figure(f"  of which: all else on {name}", rest, "s")
    bench.figure(f"Peak memory of a process, with {name}", max(peaks) / 2**20, "MB", at_most=2000)
    return timing.seconds
