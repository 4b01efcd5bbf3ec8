"""One month in shards leaves the same books in one process, on any number of workers, and if they die."""

import hashlib
from collections import defaultdict
from pathlib import Path

import pytest

from config.plan import PLAN
from settlements.jobs.models import Heartbeat, Job
from settlements.jobs.services import run_due, run_through
from settlements.kernel.months import ONE_DAY
from settlements.ledger.models import Entry
from settlements.markets.checks import check_books
from tests.faults import scenario
from tests.faults.kill_points import kill_point
from tests.support.processes import eventually

pytestmark = pytest.mark.slow
STORY = scenario.with_an_auction(scenario.ercot(seed=2, days=31), seed=2, auction="AUG25")
PARTS = {"statement-part", "crr-part", "credit-part", "liquidation.repossess"}
# Each on a day when its step has work to lose.
KILLS = [
    (7, "book_opening_money", "run"),  # the date has just advanced to this day
    (8, "close_cycles", "run"),  # DELTA misses its first due date
    (9, "post_statements", "compute"),
    (9, "post_statements", "post"),
    (17, "take_declarations", "run"),
    (17, "calculate_credit", "compute"),
    (17, "calculate_credit", "post"),
    (18, "make_calls", "run"),
    (20, "settle_crrs", "compute"),  # corrected prices settle an earlier day again
    (20, "settle_crrs", "post"),
    (24, "post_auctions", "run"),
    (24, "record_closing_balances", "run"),
]


def play(market):
    """Each file is loaded on the day that it arrives, and the days between them close in one go."""
    for file in sorted(STORY.files, key=lambda file: file.arrives):
        if file.arrives > market.business_date:
            run_through(market, file.arrives - ONE_DAY)
        file.load(market)
    run_through(market, STORY.last)
    run_due(market)
    assert set(market.jobs.exclude(parent=None).values_list("kind", flat=True)) == PARTS
    assert not market.jobs.filter(status=Job.Status.FAILED).exists()
    assert check_books(market) == []
    return books(market)


def books(market):
    journals = defaultdict(list)
    journal = ("journal__key", "journal__date", "journal__kind", "journal__memo", "journal__cause_type")
    entries = Entry.objects.filter(journal__market=market)
    for row in entries.values_list(*journal, "account__code", "amount", "memo"):
        journals[row[: len(journal)]].append(row[len(journal) :])
    lines = (repr((head, sorted(rows))).replace(f"{market.code}-", "") for head, rows in journals.items())
    return STORY.books(market) | {"journals": sorted(lines)}


def digest(found):
    return hashlib.sha256(repr(sorted(found.items())).encode()).hexdigest()


def assert_same(found, expected):
    for name, lines in expected.items():
        assert found[name] == lines, name
    assert digest(found) == digest(expected)


@pytest.fixture(scope="module")
def use_workers(cluster):
    """Sets the number of workers, each of one process."""
    cluster.stop(cluster.worker, cluster.web)
    root = Path(__file__).parents[2]
    cluster.env |= {"DJANGO_SETTINGS_MODULE": "tests.faults.kill_point_settings", "PYTHONPATH": str(root)}
    workers = []

    def use(count):
        cluster.stop(*workers[count:])
        del workers[count:]
        workers.extend(cluster.start("worker", "--concurrency=1") for _ in range(count - len(workers)))
        alive = Heartbeat.objects.filter(role=Heartbeat.Role.WORKER)
        eventually(lambda: alive.count() == count, f"{count} workers")

    return use


@pytest.fixture(scope="module")
def in_one_process(use_workers):
    use_workers(0)
    expected = play(STORY.create("ALONE", scenario.IN_SHARDS))
    assert all(len(lines) > 1 for lines in expected.values()), "every report must have rows to compare"
    return expected


@pytest.mark.parametrize("count", [1, 2, 4])
def test_the_books_do_not_depend_on_the_number_of_workers(in_one_process, use_workers, count):
    use_workers(count)
    assert_same(play(STORY.create(f"ON{count}", scenario.IN_SHARDS)), in_one_process)


def test_the_books_are_the_same_with_a_worker_killed_in_each_phase(cluster, in_one_process, use_workers):
    killed = {step_id for _, step_id, _ in KILLS}
    for phase in PLAN.closing:
        assert killed & {step.id for stage in phase.stages for step in stage}, f"none is in {phase.name}"
    use_workers(2)
    market, home = STORY.create("KILLED", scenario.IN_SHARDS), cluster.env["GRIDSETTLE_HOME"]
    points = [kill_point(home, market, scenario.day(number), *place) for number, *place in KILLS]
    for point in points:
        point.touch()
    assert_same(play(market), in_one_process)
    assert [point.name for point in points if point.exists()] == []
